"""A partner's spreadsheet with its faults marked, which can be corrected and sent again."""

import io
from datetime import date

import openpyxl
import pytest
from openpyxl.comments import Comment
from openpyxl.styles import Font

from tests.harvester.files.sheets import support as formats
from tests.reports.support import add_uploads, workbook
from tests.support import harvest
from unioncat.errors import UsageError
from unioncat.reports.marking import copies, painting
from unioncat.reports.marking.workbooks import marked
from unioncat.reports.selection import RecordQuery
from unioncat.reports.wording import Wording

ROWS = [
    ["地契清冊"],
    ["編號", "題名", "語文", "日期", "架位"],
    ["001", "=1+1", "英文", "1905", "北"],
    ["002", "", "漢文", "1911", "南"],
    ["003", "許功蓋_x000D_", "漢文", "", "南"],
]


def opened(catalogue, name="deeds", file=""):
    content = marked(catalogue, name, file, Wording("zh-Hant")).content
    return content, openpyxl.load_workbook(io.BytesIO(content))


def comments(sheet):
    return {cell.coordinate: cell.comment.text for row in sheet for cell in row if cell.comment}


def held(catalogue, name):
    found = RecordQuery(catalogue, name)
    return [(r.record.source_id, r.record.status, r.record.native, [i.rule for i in r.mapped.issues]) for r in found]


def delimited(separator, encoding):
    return "".join(separator.join(row + [""] * (5 - len(row))) + "\n" for row in ROWS).encode(encoding)


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("內部.csv", lambda: delimited(",", "cp950")),
        ("甲.tsv", lambda: delimited("\t", "utf-16")),
        ("甲.xls", lambda: formats.xls({"甲": ROWS})),
        ("甲.ods", lambda: formats.ods({"甲": ROWS})),
        ("網頁.xls", lambda: formats.html({"甲": ROWS})),
        ("甲.zip", lambda: formats.zipped({"內/甲.csv": delimited(",", "utf-8")})),
    ],
)
def test_any_table_becomes_a_marked_workbook_that_gives_the_same_records(catalogue, name, content):
    add_uploads(catalogue, {name: content()})
    content, book = opened(catalogue)
    sheet, listed = book.worksheets
    said = comments(sheet)
    assert said.keys() == {"E2", "C3", "B4"}  # a column that nothing maps is marked once
    assert "不在代碼表中" in said["C3"] and "請改" in said["C3"]
    assert len({sheet[cell].fill.fgColor.rgb for cell in ("C3", "B4", "A5")}) == 3
    assert sheet["B4"].number_format == "@"
    assert [(cell.value, cell.data_type) for cell in sheet[3][:2]] == [("001", "s"), ("=1+1", "s")]
    assert listed["A7"].value.endswith("第 4 列，B 欄（題名）") and listed["A7"].hyperlink.location.endswith("!B4")
    add_uploads(catalogue, {"回傳.xlsx": content}, "again")
    assert held(catalogue, "again") == held(catalogue, "deeds")


def test_a_workbook_is_kept_and_a_second_round_clears_what_was_corrected(catalogue):
    def dress(book):
        sheet = book["甲"]
        sheet["A1"].font, sheet["C3"].comment = Font(size=20), Comment("待查", "林")
        sheet["D5"] = date(1931, 5, 2)

    parts = formats.unzipped(workbook({"甲": ROWS}, dress))
    parts["xl/worksheets/sheet1.xml"] = (
        parts["xl/worksheets/sheet1.xml"].replace(b"<v></v>", b"<v>2</v>").replace(b"<v/>", b"<v>2</v>")
    )
    folder = add_uploads(catalogue, {"甲.xlsx": formats.zipped(parts)})
    before = held(catalogue, "deeds")
    content, book = opened(catalogue)
    sheet = book["甲"]
    assert (sheet["A1"].font.size, sheet["B3"].data_type) == (20, "f")
    assert sheet["C3"].comment.text.startswith("待查\n\n※※")
    (folder / "0001.xlsx").write_bytes(content)
    harvest(catalogue, "deeds")
    assert held(catalogue, "deeds") == before and ["題名", "2"] in before[0][2]

    sheet["B3"], sheet["C3"] = "契", "漢文"
    book.save(folder / "0001.xlsx")
    harvest(catalogue, "deeds")
    book = opened(catalogue)[1]
    assert book.sheetnames == ["甲", "問題清單"]
    assert comments(book["甲"])["B4"].count("※※") == 1 and comments(book["甲"])["C3"].count("不在代碼表中") == 0


def test_a_shifted_row_stays_unreadable_until_it_is_put_right(catalogue):
    add_uploads(catalogue, {"a.csv": "編號,題名,限制\n1,甲,開放\n2,乙,丙,不開放\n3,丁,開放\n".encode()})
    content, book = opened(catalogue)
    assert all(cell.fill.fill_type for cell in book.active[3]) and comments(book.active).keys() == {"A3"}
    add_uploads(catalogue, {"a.xlsx": content}, "again")
    assert sorted(status for _, status, *_ in held(catalogue, "again")) == ["published", "published", "rejected"]


def test_a_file_is_marked_after_a_run_that_it_has_failed_or_held(catalogue):
    rows = [f"{n},契{n},英文" for n in range(1, 30)]
    folder = add_uploads(catalogue, {"a.csv": "\n".join(["編號,題名,語文", *rows, ""]).encode()})
    for last, outcome, cells in [("4,丁,多,漢文", "failed", {"C2", "A3"}), ("4,,漢文", "held", {"C2", "B3"})]:
        (folder / "0001.csv").write_text(f"編號,題名,語文\n{rows[5]}\n{last}\n", "utf-8")
        assert harvest(catalogue, "deeds").outcome == outcome
        assert comments(opened(catalogue)[1].active).keys() == cells


def test_what_cannot_be_marked_is_refused_with_the_reason(catalogue, monkeypatch):
    table = "編號,題名,語文\n1,甲,英文\n2,,漢文\n3,丙,漢文\n"
    folder = add_uploads(catalogue, {"甲.csv": table.encode(), "乙.csv": "編號,題名\n9,壬\n".encode()})
    add_uploads(catalogue, {"a.json": '{"編號": "1"}'.encode()}, "objects")
    for name, file, said in [
        ("deeds", "", "one of 甲.csv, 乙.csv"),
        ("deeds", "丙", "no spre"),
        ("objects", "", "none to"),
    ]:
        with pytest.raises(UsageError, match=said):
            marked(catalogue, name, file)
    monkeypatch.setattr(painting, "MOST_MARKS", 1)
    book = opened(catalogue, file="甲.csv")[1]
    assert comments(book.active).keys() == {"B3"} and "共有 2 個問題" in book["問題清單"]["A3"].value
    for changed in (table + "4,丁,漢文\n", table.replace("丙", "戊"), table.replace("3,丙,漢文\n", ""), ""):
        (folder / "0001.csv").write_text(changed, "utf-8")
        with pytest.raises(UsageError, match="have changed"):
            marked(catalogue, "deeds", "甲.csv")
    monkeypatch.setattr(copies, "MOST_CELLS", 3)
    with pytest.raises(UsageError, match="too large"):
        marked(catalogue, "deeds", "乙.csv")
