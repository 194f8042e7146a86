"""The reports' SQL, on both databases."""

from tests.reports.support import LETTERS, add_letters, as_json, write_table
from tests.support import harvest
from unioncat.catalogue import authorities
from unioncat.reports import duplicates, inspection, lists
from unioncat.reports.conditions import Selection
from unioncat.reports.marking import workbooks
from unioncat.reports.selection import RecordQuery
from unioncat.reports.validation import Validation


def test_every_report_gives_the_same(either_catalogue, tmp_path):
    catalogue = either_catalogue
    write_table(add_letters(catalogue), LETTERS[:-1])
    harvest(catalogue, "letters")
    add_letters(catalogue, name="copies")
    write_table(
        tmp_path / "people.csv", [{"權威名稱": "張廷玉", "生卒年": life} for life in ("1672/1755", "1850/1910")]
    )
    authorities.import_file(catalogue, tmp_path / "people.csv")

    report = as_json(Validation(catalogue, "letters").report())
    assert report == as_json(Validation(catalogue, "letters").report())
    assert [(row["rule"], row["records"]) for row in report["issues"]] == [
        ("vocabulary", 2), ("unmapped", 1), ("vocabulary", 1), ("authority", 1),
    ]  # fmt: skip
    assert [(row["change"], row["field"]) for row in report["changes"]] == [("fixed", "name")]
    query = RecordQuery(catalogue, "letters", Selection(rule="unmapped", field="shelf", value="", system_from=1))
    assert [row["number"] for row in as_json(lists.worklist(query))["records"]] == ["010", "010"]
    assert [answer.record.number for answer in inspection.why(catalogue, "copies", "無題")] == ["004"]
    copies = catalogue.source("copies")
    assert workbooks.has_spreadsheets(catalogue, copies) and workbooks.marked(catalogue, "copies").content
    assert [each.faulty_rows for each in workbooks.spreadsheets(catalogue, copies)] == [4]
    rows = as_json(duplicates.report(catalogue, ["letters", "copies"], "copies"))["duplicates"]
    assert [(row["group"], row["source"]) for row in rows] == [(1, "copies"), (1, "letters")]
