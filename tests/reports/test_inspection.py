"""Native beside mapped, and why a record is not in the catalogue."""

import pytest

from tests.reports.support import LETTERS, add_letters, write_table
from tests.support import SAMPLES, add_and_harvest, harvest
from unioncat import server
from unioncat.catalogue import sources
from unioncat.errors import UsageError
from unioncat.ingest.publishing import Publication
from unioncat.provider.published import FilesProvider
from unioncat.reports.conditions import Selection
from unioncat.reports.inspection import inspect, why, why_among
from unioncat.reports.selection import RecordQuery
from unioncat.source import MappingVersion, Source


def verdicts(catalogue, identifier, name="letters"):
    return [answer.verdict for answer in why(catalogue, name, identifier)]


def test_staff_values_and_faulty_ones_are_marked(catalogue):
    add_letters(catalogue)
    query = RecordQuery(catalogue, "letters")
    shown = {each.number: {value.path: value for value in each.native} for each in inspect(query, query)}
    assert shown["001"]["price"].text == "secret-price"
    assert [path for path, value in shown["001"].items() if value.staff] == ["maker", "made", "price"]
    assert [path for path, value in shown["010"].items() if value.flagged] == ["language", "shelf"]


def test_a_record_in_a_larger_payload_shows_only_its_own_part(catalogue, tmp_path):
    parts = "".join(f"<c01><did><unitid>P{n}</unitid><unittitle>Part {n}</unittitle></did></c01>" for n in (1, 2))
    whole = f"<archdesc><did><unitid>W</unitid><unittitle>Whole</unittitle></did><dsc>{parts}</dsc></archdesc>"
    (tmp_path / "ead.xml").write_text(f"<ead><eadheader><eadid>W</eadid></eadheader>{whole}</ead>")
    add_and_harvest(catalogue, "aid", tmp_path / "ead.xml", "ead")
    query = RecordQuery(catalogue, "aid")
    shown = {each.record.title: {value.text for value in each.native} for each in inspect(query, query)}
    assert shown["Part 2"] == {"P2", "Part 2"}
    assert "Part 2" not in shown["Whole"]


def test_each_fate_is_told(catalogue):
    table = add_letters(catalogue)
    assert [verdicts(catalogue, number) for number in (" 001 ", "002", "004", "999")] == [
        ["published"], ["restricted"], ["rejected"], ["unknown"],
    ]  # fmt: skip
    assert "no title" in why(catalogue, "letters", "004")[0].explanation
    write_table(table, [row | {"name": ""} if row["no"] == "001" else row for row in LETTERS if row["no"] != "003"])
    harvest(catalogue, "letters")
    assert verdicts(catalogue, "001") == ["published", "set-aside"]
    assert "stays in place" in why(catalogue, "letters", "001")[1].explanation
    assert verdicts(catalogue, "003") == ["deleted"]
    write_table(table, [LETTERS[1] | {"name": "", "access": "closed"}])
    harvest(catalogue, "letters")
    assert "the earlier one is withheld" in why(catalogue, "letters", "001")[1].explanation
    with pytest.raises(UsageError):
        why(catalogue, "letters", " ")


def test_a_held_deletion_a_failed_run_and_no_run_are_told(catalogue, tmp_path):
    rows = [{"no": f"n{n}", "name": "x"} for n in range(20)]
    table = add_letters(catalogue, rows)
    write_table(table, rows[:2])
    harvest(catalogue, "letters")
    assert verdicts(catalogue, "n9") == ["leaving"]
    table.unlink()
    harvest(catalogue, "letters")
    assert verdicts(catalogue, "n99") == ["unfinished"]
    sources.add(catalogue, Source("fresh", str(tmp_path)), MappingVersion("oai-dc"))
    assert verdicts(catalogue, "n1", "fresh") == ["unharvested"]
    assert verdicts(catalogue, "letters.n1", "fresh") == ["unharvested"]  # another source's record is not shown


def test_under_oai_pmh_the_partners_own_number_serves_too(catalogue):
    name = "grand-secretariat"
    partner = FilesProvider(Publication(catalogue.settings, SAMPLES / name, MappingVersion(name), everything=True))
    with server.in_background(server.provider_app(partner)) as address:
        add_and_harvest(catalogue, "gs", f"{address}/oai", name)
    [answer] = why(catalogue, "gs", "900101-002")
    assert (answer.verdict, answer.record.number) == ("published", "900101-002")
    assert verdicts(catalogue, answer.record.record.source_id, "gs") == ["published"]
    assert verdicts(catalogue, "900204-004", "gs") == ["rejected"]


def test_an_unreadable_payload_is_found_by_the_number_in_it(catalogue, tmp_path):
    (tmp_path / "files").mkdir()
    (tmp_path / "files" / "good.json").write_text('{"identifier": "A-1", "title": "One"}')
    (tmp_path / "files" / "bad.json").write_text('{"identifier": "A-2", "title": ')
    add_and_harvest(catalogue, "files", tmp_path / "files")
    [answer] = why(catalogue, "files", "A-2")
    assert answer.verdict == "rejected" and "A-2" in answer.record.raw
    assert len(list(RecordQuery(catalogue, "files", Selection(rule="unreadable")))) == 1


def test_a_record_is_found_across_sources_by_whatever_is_at_hand(catalogue, tmp_path):
    (tmp_path / "m.yaml").write_text('id: "{no}"\nlink: "{page}"\ncommon: {title: "{name}"}')
    page = "https://www.example.org/item/%E5%9C%B0?id=7"
    write_table(tmp_path / "a.csv", [{"no": "000010", "name": "臺灣總督府「地契」第1冊", "page": page}])
    add_and_harvest(catalogue, "deeds", tmp_path / "a.csv", tmp_path / "m.yaml")
    add_letters(catalogue, [*LETTERS, *({"no": f"N{n}", "name": "雜件"} for n in range(30))])

    def found(text):
        answers = why_among(catalogue, ["deeds", "letters"], text)
        return [f"{each.source} {each.record.number}" if each.record else each.verdict for each in answers]

    for text in (
        "台湾总督府", "總督府地契第１冊", "地契 臺灣", page, "http://example.org/item/地?id=7",
        "https://catalogue.example/records/deeds.000010?lang=en#top", "/records/deeds.000010/members",
        f"oai:{catalogue.settings.repository_id}:deeds.000010",
        f"http://x.example/oai?verb=GetRecord&identifier=oai%3A{catalogue.settings.repository_id}%3Adeeds.000010",
    ):  # fmt: skip
        assert found(text) == ["deeds 000010"], text
    assert found("１０") == found("0010") == ["deeds 000010", "letters 010"]
    assert found("密") == ["letters 002"]
    assert found("雜件")[19:] == ["letters N19", "more"]
    assert [found(text) for text in ("https://example.org/item/地?id=70", "%", "secret-price")] == [["unknown"]] * 3
