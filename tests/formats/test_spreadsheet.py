import csv
import io
import json

import openpyxl
import pytest

from tests.formats.support import context, make
from unioncat import formats
from unioncat.formats.spreadsheet import csv_chunks, xlsx_chunks


def cells(chunks):
    document = b"".join(chunks)
    assert document.startswith(b"\xef\xbb\xbf")
    return list(csv.reader(io.StringIO(document.decode("utf-8-sig"), newline="")))


@pytest.mark.parametrize("text", ["=1+1", "+1", "-1+1", "@SUM(A1)", " =1", "\t1", "＝1", '="001"&A1'])
@pytest.mark.parametrize("keep_zeros", [False, True])
def test_no_csv_cell_is_a_formula(text, keep_zeros):
    assert cells(csv_chunks([[text]], keep_zeros=keep_zeros)) == [[f"'{text}"]]


def test_csv_keeps_zeros_for_excel_on_request():
    row = ["00012", "12", "3-12", "00100012000040057", '甲,"乙"\n丙', -3]
    assert cells(csv_chunks([row])) == [list(map(str, row))]
    assert cells(csv_chunks([row], keep_zeros=True)) == [
        ['="00012"', "12", '="3-12"', '="00100012000040057"', row[4], "-3"]
    ]


def test_a_long_csv_comes_in_chunks():
    rows = [[str(number), "文" * 50] for number in range(3000)]
    chunks = list(csv_chunks(rows))
    assert len(chunks) > 3
    assert cells(chunks) == rows


def test_xlsx_text_stays_text():
    book = openpyxl.load_workbook(
        io.BytesIO(b"".join(xlsx_chunks({"問題/1": [["00012", "=1+1", "#N/A", "a\x00b", 7]], "空": []})))
    )
    assert book.sheetnames == ["問題 1", "空"]
    assert [(cell.value, cell.data_type) for cell in book.worksheets[0][1]] == [
        ("00012", "s"), ("=1+1", "s"), ("#N/A", "s"), ("a\ufffdb", "s"), (7, "n")
    ]  # fmt: skip


def test_the_csv_export_has_a_column_for_each_element():
    record = make(fields={"subject": ["海"], "subject.place": ["淡水"]})
    row = dict(zip(*cells([formats.get("csv").record(record, context())]), strict=True))
    assert (row["title"], row["subject"], row["collection"], row["source"]) == ("潮汐表", "海 | 淡水", "s", "")


def test_json_lines_has_one_line_a_record():
    record = make(fields={"description": ["a\u2028b\x85c"]})
    (line,) = formats.get("jsonl").record(record, context()).decode().splitlines()
    assert json.loads(line) == record.as_dict()
