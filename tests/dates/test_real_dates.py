"""Against the partners' samples, DILA's calendar tables and dates typed into real catalogues."""

import csv
import re

from unioncat.dates import day_number, in_reign_years, read, year_of


def table(path):
    with path.open(encoding="utf-8", newline="") as lines:
        rows = list(csv.DictReader(lines, delimiter="\t"))
    assert rows, f"{path} has no rows"
    return rows


def test_samples(shared):
    for row in table(shared / "samples/dates.tsv"):
        span = read(row["text"])
        for end in ("earliest", "latest"):
            found = getattr(span, end)
            assert found is None if row[end] == "-" else re.match(row[end], found or ""), span


def test_lunar_days(shared):
    for row in table(shared / "corpus/dates/lunar-days.tsv"):
        leap, day = "閏" * int(row["leap"]), row["gregorian_proleptic"]
        text = f"{row['dynasty']}{row['reign']}{row['reign_year']}年{leap}{row['month']}月{row['day']}日"
        span = read(f"{text}({day[:4]})" if row["reign"] == "至元" else text)  # the Yuan used 至元 twice
        assert span.earliest == span.latest == day, span
        assert day_number(day) == int(row["jdn"])
        shown = in_reign_years(day)
        if shown and not shown.startswith("民國"):
            assert read(f"{shown}({day[:4]})").earliest == day, shown


def test_dates_as_typed(shared):
    lines = (shared / "corpus/dates/as-typed.tsv").read_text(encoding="utf-8").splitlines()
    spans = [(read(text), year) for text, _, year in (line.partition("\t") for line in lines)]
    naming_a_time = [(span, year) for span, year in spans if span.edtf or span.problem]
    understood = [(span, year) for span, year in naming_a_time if span.edtf]
    assert len(naming_a_time) > 390
    assert len(understood) >= 0.95 * len(naming_a_time)
    for span, year in understood:
        assert not year or year_of(span.earliest) <= int(year[:4]) <= year_of(span.latest), span


# Where DILA counts otherwise than the usual chronologies.
DIFFERENT = {
    "西梁莒公廣運1年",  # from the accession in 585, not the New Year of 586
    "西梁莒公廣運3年",
    "遼太祖天贊1年",  # from late 921, not 922
    "吳越忠懿王乾祐13年",  # the day given is in year 4
    "明思宗崇禎268年",  # as Korean loyalists went on counting
}


def test_each_reign_begins_and_ends_in_the_years_that_dila_gives(shared):
    rows = [row for row in table(shared / "corpus/dates/reigns.tsv") if re.match(r"\w", row["reign"])]
    different = set()
    for row in rows:
        holder = "" if row["reign"] == "民國" else row["dynasty"] + row["ruler"]
        for year, day in ((row["first_reign_year"], row["first_day"]), (row["last_reign_year"], row["last_day"])):
            span = read(f"{holder}{row['reign']}{year}年")
            if span.problem or not day_number(span.earliest) <= day_number(day) <= day_number(span.latest):
                different.add(span.text)
    assert len(rows) > 850
    assert different == DIFFERENT
