"""An issue names the partner's own file, sheet, row and column."""

import pytest

from tests.harvester.files.sheets.support import zipped
from tests.reports.support import add_uploads, as_json, workbook
from tests.support import harvest
from unioncat.catalogue import places, runs, uploaded_files
from unioncat.reports import lists
from unioncat.reports.selection import RecordQuery
from unioncat.reports.validation import Validation
from unioncat.reports.wording import Wording

CHINESE = Wording("zh-Hant")


def positions(catalogue):
    rows = as_json(lists.worklist(RecordQuery(catalogue, "deeds")))["records"]
    return {(row["rule"], row["value"] or row["field"]): row["position"] for row in rows if row["rule"]}


def test_a_workbook_with_a_title_a_gap_merged_headers_and_a_record_of_two_rows(catalogue):
    rows = [
        ["地契清冊"],
        [],
        [None, "編號", "品名", "作者", None, "語文"],
        [None, None, None, "姓名", "角色", None],
        [None, "D1", "契一", "林", "畫", "漢文"],
        [None, None, None, None, None, "英文"],
        [],
        [None, "D2", None, "陳", "撰", "滿文"],
        [None, None, "無號之契", "吳", "撰", "滿文"],
    ]

    def merge(book):
        for area in ("D3:E3", "B3:B4", "C3:C4", "F3:F4"):
            book["甲"].merge_cells(area)

    add_uploads(catalogue, {"清單.xlsx": workbook({"甲": rows, "代碼": [["漢文"], ["滿文"]]}, merge)})
    found = positions(catalogue)
    assert found["vocabulary", "畫"] == "清單.xlsx, sheet 甲, row 5, column E (作者-角色)"
    assert found["vocabulary", "英文"] == "清單.xlsx, sheet 甲, row 6, column F (語文)"
    assert found["required", "id"] == "清單.xlsx, sheet 甲, row 9, column B (編號)"
    assert found["unmapped", "(sheet 代碼)"] == "清單.xlsx, sheet 代碼"
    groups = {group.field: group.position for group in Validation(catalogue, "deeds", CHINESE).issues()}
    assert groups["題名"] == "清單.xlsx，工作表「甲」，第 8 列，C 欄（品名）"


@pytest.mark.parametrize(
    ("text", "value", "expected"),
    [
        ('編號,題名,語文\n1,"兩\n行",漢文\n\n2,乙,英文\n', "英文", "row 4, column C (語文)"),
        ("編號,語文,題名,語文\n1,漢文,甲,英文\n", "英文", "row 2, column D (語文)"),
        ("編號,題名,語文\n1,甲,漢文\n語文,,編號,題名\n英文,,2,乙\n", "英文", "row 4, column A (語文)"),
        ("編號,題名,語文,編號,題名,語文\n1,甲,漢文,2,乙,英文\n", "英文", "row 2, column F (語文)"),
        ("編號,題名, 語　文*\n1,甲,英文\n", "英文", "row 2, column C (語 文*)"),
        ("編號,,題名\n1,多的,甲\n", "(column 2)", "row 2, column B"),
        ("題名,編號\n甲,1\n乙,2\n丙,1\n", "1", "row 4, column B (編號)"),
        ("編號,題名,語文\nA1,甲,漢文\n\n註：以下待查,,\nA2,乙,漢文\n", "註：以下待查", "row 4"),
    ],
)
def test_the_cell_is_the_one_that_a_spreadsheet_shows(catalogue, text, value, expected):
    add_uploads(catalogue, {"清單.csv": text.encode()})
    assert {about: said for (_, about), said in positions(catalogue).items()}[value] == f"清單.csv, {expected}"


def test_a_position_follows_its_row_and_its_column_when_they_move(catalogue):
    folder = add_uploads(catalogue, {"a.csv": "編號,題名,語文\n1,甲,英文\n2,乙,日文\n".encode()})
    (folder / "0001.csv").write_text("清冊\n,編號,題名,語文\n,2,,漢文\n,3,丙,漢文\n,1,甲,英文\n", "utf-8")
    harvest(catalogue, "deeds")
    assert positions(catalogue) == {
        ("vocabulary", "英文"): "a.csv, row 5, column D (語文)",
        ("vocabulary", "日文"): "a.csv, row 3, column C (語文) (in an earlier version of the file)",
        ("required", "題名"): "a.csv, row 3, column C (題名)",
    }


def test_other_formats_archives_and_a_runs_cause(catalogue):
    archive = zipped({"民國/甲.xml": "<a>\n<r><編號>1</編號><題名>甲</題名><語文>英文</語文></r>\n</a>"})
    files = {
        "批次.zip": archive,
        "乙.json": '[{"編號": "2", "題名": "乙", "語文": "日文"}]'.encode(),
        "丙.pdf": b"%PDF-1",
    }
    add_uploads(catalogue, files)
    said = {group.value: group.position for group in Validation(catalogue, "deeds", CHINESE).issues()}
    assert (said["英文"], said[None]) == ("批次.zip/民國/甲.xml，第 2 行", "丙.pdf")
    assert said["日文"].startswith("乙.json，第 1 ")
    own = uploaded_files.files_of(catalogue, catalogue.source("deeds"))
    cause = CHINESE(places.with_own_places(runs.history(catalogue, "deeds")[0].cause, own))
    assert "丙.pdf：" in cause and "0003" not in cause
