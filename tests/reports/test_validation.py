"""The validation report, and the records behind its counts."""

import pytest

from tests.reports.support import LETTERS, add_letters, as_json, write_table
from tests.support import SAMPLES, add_and_harvest, harvest
from unioncat.catalogue import authorities, sources
from unioncat.reports import field_statistics, selection, validation
from unioncat.reports.conditions import Selection
from unioncat.reports.selection import RecordQuery
from unioncat.reports.validation import Validation
from unioncat.source import MappingVersion, Source


def numbers(catalogue, name="letters", **conditions):
    return [each.record.source_id for each in RecordQuery(catalogue, name, Selection(**conditions))]


def test_issues_are_grouped_most_frequent_first_with_fix_and_nearest_code(catalogue):
    add_letters(catalogue)
    made = Validation(catalogue, "letters")
    groups = list(made.issues())
    assert [(g.rule, g.field, g.value, g.records) for g in groups] == [
        ("vocabulary", "language", "蒙文", 2),
        ("required", "name", None, 1),
        ("unmapped", "shelf", None, 1),
        ("vocabulary", "language", "English", 1),
    ]
    assert groups[0].suggestion == "蒙古文" and "蒙古文" in groups[0].fix
    assert (groups[1].severity, groups[1].example) == ("error", "004")
    assert list(made.issues(1, 2)) == groups[1:3]
    assert made.unmapped == [("shelf", 1)]
    assert made.totals == {"published": 3, "withheld": 1, "rejected": 1, "deleted": 0}


def test_completeness_follows_its_formula(catalogue):
    add_letters(catalogue)
    report = as_json(Validation(catalogue, "letters").report())
    # Four titles, four identifiers, two creators, a date and a description, of 8 × 4.
    assert report["summary"][0]["completeness"] == 100 * 12 / 32
    assert validation.FORMULA in report["notes"]
    assert {row["field"]: row["percent"] for row in report["fill"]}["price"] == 25


@pytest.mark.parametrize("name", ["grand-secretariat", "monopoly-bureau", "ethnic-manuscripts"])
def test_every_count_is_the_number_of_records_that_it_leads_to(catalogue, name):
    add_and_harvest(catalogue, name, SAMPLES / name, name)
    made = Validation(catalogue, name)
    for group in made.issues():
        found = numbers(catalogue, name, rule=group.rule, field=group.field or "", value=group.value or "")
        assert len(found) == group.records
    for status, count in made.totals.items():
        assert len(numbers(catalogue, name, status=status)) == count
    partly = [each for each in [*made.core, *made.fill()] if 0 < each.filled < each.records]
    assert partly
    for each in partly:
        among = {"status": "described", "level": each.level or None}
        assert len(numbers(catalogue, name, **among, filled=each.field)) == each.filled, each
        assert len(numbers(catalogue, name, **among, empty=each.field)) == each.records - each.filled, each


def test_what_is_new_and_what_was_fixed(catalogue):
    table = add_letters(catalogue)
    assert Validation(catalogue, "letters").changes() is None
    languages = {"010": "滿文", "003": "漢文", "001": "滿州文"}
    write_table(table, [row | {"language": languages.get(row["no"], row.get("language"))} for row in LETTERS])
    harvest(catalogue, "letters")
    assert {(c.change, c.value, c.before, c.now) for c in Validation(catalogue, "letters").changes()} == {
        ("fewer", "蒙文", 2, 1),
        ("fixed", "English", 1, 0),
        ("appeared", "滿州文", 0, 1),
    }


def test_a_group_that_only_missed_the_cut_is_not_called_fixed(catalogue, monkeypatch):
    monkeypatch.setattr("unioncat.store.sources.ISSUE_GROUPS_KEPT", 2)
    monkeypatch.setattr(validation, "ISSUE_GROUPS_KEPT", 2)
    rows = [{"no": str(n), "name": "x", "language": code} for n, code in enumerate("aab")]
    table = add_letters(catalogue, rows)
    write_table(table, rows + [{"no": f"c{n}", "name": "x", "language": "c"} for n in range(3)])
    harvest(catalogue, "letters")
    assert [(c.change, c.value) for c in Validation(catalogue, "letters").changes()] == [("appeared", "c")]


def test_the_field_statistics_are_kept_until_the_next_run(catalogue, monkeypatch):
    table = add_letters(catalogue)
    first = Validation(catalogue, "letters").fill()
    with monkeypatch.context() as patched:
        patched.delattr(field_statistics, "_count")
        assert Validation(catalogue, "letters").fill() == first
    write_table(table, [*LETTERS, {"no": "020", "name": "新"}])
    harvest(catalogue, "letters")
    assert Validation(catalogue, "letters").described == 5


def test_ambiguous_names_join_the_issues_without_a_run(catalogue, tmp_path):
    add_letters(catalogue)
    assert "authority" not in Validation(catalogue, "letters").rules
    people = [{"權威名稱": "張廷玉", "生卒年": life} for life in ("1672/1755", "1850/1910")]
    write_table(tmp_path / "people.csv", people)
    authorities.import_file(catalogue, tmp_path / "people.csv")
    [group] = [group for group in Validation(catalogue, "letters").issues() if group.rule == "authority"]
    assert (group.field, group.value, group.records) == ("creator", "張廷玉", 1)
    assert numbers(catalogue, rule="authority", field="creator", value="張廷玉") == ["002"]  # 001 has a date


@pytest.mark.parametrize("most_read", [3, 1000])
def test_pages_give_each_record_once_in_the_order_of_its_number(catalogue, monkeypatch, most_read):
    monkeypatch.setattr(selection, "MOST_READ", most_read)
    add_letters(catalogue, [{"no": str(n), "name": "x", "price": "1" * (n % 3 == 0)} for n in range(20, 0, -1)])
    query, start, seen = RecordQuery(catalogue, "letters", Selection(filled="price")), 0, []
    while start is not None:
        found, start = query.page(start, 2)
        seen += [each.record.source_id for each in found]
    assert seen == ["3", "6", "9", "12", "15", "18"]


def test_a_source_never_harvested_has_no_score(catalogue, tmp_path):
    sources.add(catalogue, Source("empty", str(tmp_path)), MappingVersion("oai-dc"))
    report = as_json(Validation(catalogue, "empty").report())
    assert report["summary"][0]["completeness"] is None
    assert "not been harvested" in report["notes"][0]
