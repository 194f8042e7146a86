"""CSV and XLSX that open in Excel with their text intact, and in which no text runs as a formula."""

import codecs
import csv
import io
import re
import tempfile
import unicodedata
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import chain, islice, zip_longest
from typing import Any

from unioncat.xmltext import writable

Rows = Iterable[Sequence[str | float]]

_CHUNK = 1 << 16
_FORMULA = re.compile(r"[\t\r]|\s*[=+\-@＝＋－＠]")
# What Excel would retype: 00123, a number too long for a float, 12E3, and 3-12 or 1/2, which it takes for dates.
_RETYPED = re.compile(r"0[0-9]+(\.[0-9]+)?|[0-9]{12,}|[0-9]+[Ee][0-9]+|[0-9]{1,4}[-/][0-9]{1,4}")
MAX_CELL = 32_767
_MAX_ROWS = 1_048_576


def _csv_cell(value: str | float, keep_zeros: bool) -> str | float:
    if not isinstance(value, str):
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


def sheet_title(name: str) -> str:
    """Return the name without what Excel forbids in a sheet's title, and with room for a number after it."""
    return re.sub(r"[\[\]:*?/\\]", " ", writable(name))[:29].strip("' ")


def set_text(cell: Any, text: str) -> Any:
    """Give an openpyxl cell a text that stays text, and return the cell."""
    text = re.sub("_(?=x[0-9A-Fa-f]{4}_)", "_x005F_", writable(text)) if "_x" in text else writable(text)
    cell.value = text if len(text) <= MAX_CELL else text[: MAX_CELL - 1] + "…"
    cell.data_type, cell.number_format = "s", "@"
    return cell


def fit_columns(sheet: Any, rows: Rows) -> None:
    """Make an openpyxl sheet's columns wide enough for these rows, within reason."""
    from openpyxl.utils import get_column_letter

    for number, cells in enumerate(zip_longest(*rows, fillvalue=""), 1):
        lines = (line for cell in cells for line in str(cell)[:200].splitlines())
        widths = (sum(1 + (unicodedata.east_asian_width(each) in "WF") for each in line) for line in lines)
        sheet.column_dimensions[get_column_letter(number)].width = min(max(widths, default=0), 60) + 3


def xlsx_chunks(sheets: Mapping[str, Rows], caption: Sequence[str] = ()) -> Iterator[bytes]:
    """Yield a workbook in which every text is a text cell. Rows beyond a sheet's limit go into a further sheet.

    The lines of the `caption` stand at the top of each sheet, and the first row below them is the header.
    """
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Font

    book, bold = Workbook(write_only=True), Font(bold=True)
    above: list[Sequence[str]] = [*([line] for line in caption), []] if caption else []
    for name, content in sheets.items():
        sheet, rows = book.create_sheet(sheet_title(name)), iter(content)
        sheet.freeze_panes = f"A{len(above) + 2}"
        fit_columns(sheet, first := list(islice(rows, 50)))
        for number, row in enumerate(chain(above, first, rows)):
            if number and not number % _MAX_ROWS:
                sheet = book.create_sheet(sheet_title(name))
            cells = [set_text(WriteOnlyCell(sheet), value) if isinstance(value, str) else value for value in row]
            for cell in cells if number in (0, len(above)) else ():
                if not isinstance(cell, int | float):
                    cell.font = bold
            sheet.append(cells)
    with tempfile.TemporaryFile() as output:
        book.save(output)
        output.seek(0)
        yield from iter(lambda: output.read(_CHUNK), b"")
