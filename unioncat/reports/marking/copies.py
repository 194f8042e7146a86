"""A partner's table as a workbook that can be written to: their own XLSX, or one that is built from its cells."""

from __future__ import annotations

import io
import warnings
from collections.abc import Collection
from dataclasses import dataclass, field
from datetime import datetime
from pathlib import Path
from typing import Any
from zipfile import ZIP_DEFLATED, ZipFile

import openpyxl
from lxml import etree
from openpyxl.styles import Font
from openpyxl.utils.datetime import CALENDAR_MAC_1904
from openpyxl.worksheet.cell_range import CellRange

from unioncat.errors import UsageError
from unioncat.formats.spreadsheet import MAX_CELL, fit_columns, set_text, sheet_title
from unioncat.harvester.files.sheets.annotations import SIGN
from unioncat.harvester.files.sheets.cells import MOST_COLUMNS, MOST_ROWS, Cell, Sheet, SheetRow, Value, column_letters
from unioncat.harvester.files.sheets.columns import addresses_of
from unioncat.harvester.files.sheets.values import shown
from unioncat.messages import Message
from unioncat.xmltext import writable

MOST_CELLS = 300_000
LARGEST_FILE = 40 << 20  # also of an XLSX once unpacked, since its empty but formatted cells are loaded too
TOO_LARGE = Message(
    "The file is too large to be marked: the limits are {cells:,} cells and {size} MB. "
    "The list of records gives each issue's position.",
    cells=MOST_CELLS,
    size=LARGEST_FILE >> 20,
)


@dataclass(slots=True)
class Copy:
    book: Any
    sheets: dict[str, Any]  # by the title in the partner's file
    results: dict[str, dict[str, Value]] = field(default_factory=dict)  # of the formulas, by title and cell

    def saved(self) -> bytes:
        self.book.save(output := io.BytesIO())
        parts = {self.sheets[title].path.lstrip("/"): found for title, found in self.results.items() if found}
        if not parts:
            return output.getvalue()
        with ZipFile(output) as before, ZipFile(result := io.BytesIO(), "w", ZIP_DEFLATED) as after:
            for name in before.namelist():
                content = before.read(name)
                after.writestr(name, _with_results(content, parts[name]) if name in parts else content)
        return result.getvalue()


def _with_results(sheet: bytes, results: dict[str, Value]) -> bytes:
    """Put back the saved results of the formulas, which openpyxl leaves out, and which a harvest reads."""
    root = etree.fromstring(sheet)
    for cell in root.iter("{*}c"):
        if (value := results.get(cell.get("r", ""))) is not None and (saved := cell.find("{*}v")) is not None:
            cell.set("t", "b" if isinstance(value, bool) else "n" if isinstance(value, int | float) else "str")
            saved.text = writable(str(int(value) if isinstance(value, bool) else value))
    return etree.tostring(root, encoding="utf-8")


def check_size(sheets: list[Sheet]) -> None:
    """Refuse sheets that would take too much memory. Each cell that a merge covers takes some too."""
    cells = 0
    for row in (row for sheet in sheets for row in sheet.rows()):
        cells += len(row.cells) + sum((a.bottom - a.top + 1) * (a.right - a.left + 1) for a in row.merges)
        if cells > MOST_CELLS or row.number > MOST_ROWS or max(row.cells, default=0) >= MOST_COLUMNS:
            raise UsageError(TOO_LARGE)


def kept(path: Path, sheets: list[Sheet]) -> Copy | None:
    """Return the partner's own workbook, or None if the file is not one that openpyxl can load."""
    try:
        with path.open("rb") as file, warnings.catch_warnings(action="ignore"):
            if sum(part.file_size for part in ZipFile(file).infolist()) > LARGEST_FILE:
                return None
            book = openpyxl.load_workbook(file, rich_text=True)
        copy = Copy(book, {writable(sheet.title): book[sheet.title] for sheet in sheets})
    except Exception:  # it raises errors of every kind for the odd files that our own reader bears
        return None
    for sheet in sheets:
        title = writable(sheet.title)
        results = copy.results[title] = {}
        for row in sheet.rows():
            for index, cell in row.cells.items():
                target = copy.sheets[title].cell(row.number, index + 1)
                if target.data_type == "f" and not cell.lacks_result:
                    results[target.coordinate] = cell.value
                elif target.data_type in ("d", "e") and isinstance(cell.value, int | float):
                    target.value = cell.value  # not every number survives being made a date
    return copy


def rebuilt(sheets: list[Sheet], unreadable_rows: Collection[int], untitled: str) -> Copy:
    """Return a new workbook with the same sheets, rows and columns.

    A sheet has no separators, so it would hide that a row's values have shifted. Such a row is given a sign.
    """
    copy = Copy(openpyxl.Workbook(), {})
    copy.book.remove(copy.book.active)
    for sheet in sheets:
        title = sheet.title if len(sheet.title) <= 31 and sheet_title(sheet.title) == sheet.title[:29] else ""
        target = copy.book.create_sheet(title or sheet_title(sheet.title) or untitled)
        copy.sheets.setdefault(writable(sheet.title), target)
        target.sheet_state = "hidden" if sheet.hidden else "visible"
        if sheet.date1904:
            copy.book.epoch = CALENDAR_MAC_1904
        merges = []
        for row in sheet.rows():
            if not sheet.title and row.number in unreadable_rows:
                row.cells[0] = Cell(f"{SIGN} {row.cells[0].value if 0 in row.cells else ''}")
            for index, cell in row.cells.items():
                _write(target.cell(row.number, index + 1), cell, row)
            if row.hidden:
                target.row_dimensions[row.number].hidden = True
            merges += row.merges
        if target.max_column <= 200:
            fit_columns(target, ([each or "" for each in row] for row in _first_rows(target)))
        # `merge_cells` would compare each area with all the others.
        target.merged_cells.ranges.update(CellRange(None, a.left + 1, a.top, a.right + 1, a.bottom) for a in merges)
        for index in sheet.hidden_columns:
            target.column_dimensions[column_letters(index)].hidden = True
    return copy


def _first_rows(target: Any) -> list[tuple[Any, ...]]:
    return list(target.iter_rows(max_row=min(target.max_row, 50), values_only=True))


def _write(target: Any, cell: Cell, row: SheetRow) -> None:
    value, number_format = cell.value, cell.number_format
    if isinstance(value, datetime) and (value.year < 1905 or not number_format):  # Excel has no earlier days
        value, number_format = shown(value, number_format).text, ""
    if not isinstance(value, str):
        target.value = value
    elif len(value) > MAX_CELL:
        raise UsageError(Message("Cell {cell} holds more text than a workbook can.", cell=target.coordinate))
    elif value:
        set_text(target, value)
    if number_format and number_format != "General":
        target.number_format = writable(number_format)
    if cell.struck:
        target.font = Font(strike=True)
    if value != "" and (addresses := addresses_of(cell, row)):
        target.hyperlink = addresses[0]
