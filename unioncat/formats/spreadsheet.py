"""CSV and XLSX that open in Excel with their text intact, and in which no text runs as a formula."""

import codecs
import csv
import io
import re
import tempfile
from collections.abc import Iterable, Iterator, Mapping, Sequence

from unioncat.xmltext import writable

Rows = Iterable[Sequence[str | int]]

_CHUNK = 1 << 16
_FORMULA = re.compile(r"[\t\r]|\s*[=+\-@＝＋－＠]")
# What Excel would retype: 00123, a number too long for a float, 12E3, and 3-12 or 1/2, which it takes for dates.
_RETYPED = re.compile(r"0[0-9]+(\.[0-9]+)?|[0-9]{12,}|[0-9]+[Ee][0-9]+|[0-9]{1,4}[-/][0-9]{1,4}")
_MAX_CELL = 32_767
_MAX_ROWS = 1_048_576


def _csv_cell(value: str | int, keep_zeros: bool) -> str | int:
    if isinstance(value, int):
        return value
    if keep_zeros and len(value) <= 255 and _RETYPED.fullmatch(value):
        return f'="{value}"'
    return f"'{value}" if _FORMULA.match(value) else value


def csv_chunks(rows: Rows, *, keep_zeros: bool = False) -> Iterator[bytes]:
    """Yield CSV in UTF-8 with a BOM. With `keep_zeros`, for people to open, `00123` is written `="00123"`."""
    yield codecs.BOM_UTF8
    buffer = io.StringIO()
    writer = csv.writer(buffer)
    for row in rows:
        writer.writerow([_csv_cell(value, keep_zeros) for value in row])
        if buffer.tell() >= _CHUNK:
            yield buffer.getvalue().encode(errors="replace")
            buffer.seek(0)
            buffer.truncate()
    yield buffer.getvalue().encode(errors="replace")


def xlsx_chunks(sheets: Mapping[str, Rows]) -> Iterator[bytes]:
    """Yield a workbook in which every text is a text cell. Rows beyond a sheet's limit go into a further sheet."""
    from openpyxl import Workbook
    from openpyxl.cell import Cell, WriteOnlyCell

    book = Workbook(write_only=True)

    def text_cell(text: str) -> Cell:
        text = writable(text)
        cell = WriteOnlyCell(sheet, text if len(text) <= _MAX_CELL else text[: _MAX_CELL - 1] + "…")
        cell.data_type, cell.number_format = "s", "@"
        return cell

    for name, rows in sheets.items():
        title = re.sub(r"[\[\]:*?/\\]", " ", name)[:29]
        sheet = book.create_sheet(title)
        sheet.freeze_panes = "A2"
        for number, row in enumerate(rows):
            if number and not number % _MAX_ROWS:
                sheet = book.create_sheet(title)
            sheet.append([text_cell(value) if isinstance(value, str) else value for value in row])
    with tempfile.TemporaryFile() as output:
        book.save(output)
        output.seek(0)
        yield from iter(lambda: output.read(_CHUNK), b"")
