"""XLSX workbooks: which sheets hold records, and each cell as the text that was typed."""

from __future__ import annotations

import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import ExitStack, closing
from datetime import date, datetime, time
from decimal import Decimal
from itertools import islice
from pathlib import Path
from typing import Any

from openpyxl import load_workbook

from unioncat.harvester.faults import UnreadableError
from unioncat.harvester.files.tables import HEADER_WITHIN, Row, clean_rows, find_header, read_table
from unioncat.messages import Message
from unioncat.native import Layout, Native
from unioncat.record import Issue
from unioncat.xmltext import writable

LARGEST_SHEET = 2 << 30
LARGEST_PART = 256 << 20  # shared strings and styles, which are held in memory
_NO_RESULT = Message("The formula has no saved result; open the workbook and save it again.")
_DIGITS_LOST = Message("A spreadsheet keeps only 15 digits of a number; format the column as text and enter it again.")
_NO_YEAR = Message("The spreadsheet made a date of something typed without a year; check it.")


def read_workbook(path: Path, name: str, layout: Layout) -> Iterator[Native]:
    # Notices about styles and validation lists say nothing about the data.
    warnings.filterwarnings("ignore", module="openpyxl")
    try:
        _check_size(path)
        with ExitStack() as stack:
            yield from _records(_Workbook(path, stack), name, layout)
    except (UnreadableError, PermissionError):
        raise
    except Exception as error:  # openpyxl has no error of its own for a damaged file
        raise UnreadableError(
            Message("The file is not a readable XLSX workbook ({cause}); save it as XLSX or CSV.", cause=error)
        ) from None


def _check_size(path: Path) -> None:
    with zipfile.ZipFile(path) as archive:
        for part in archive.infolist():
            limit = LARGEST_SHEET if "worksheets/" in part.filename else LARGEST_PART
            if part.file_size > limit:
                raise UnreadableError(
                    Message(
                        "The workbook's {part} unpacks to over the limit of {limit} MB.",
                        part=part.filename,
                        limit=limit >> 20,
                    )
                )


def _records(book: _Workbook, name: str, layout: Layout) -> Iterator[Native]:
    headers = {
        title: find_header(list(islice(clean_rows(book.rows(title)), HEADER_WITHIN)), layout) for title in book.titles
    }
    best = max(headers.values(), key=lambda header: (header.known, len(header.names)))
    if not best.names:
        raise UnreadableError(Message("The workbook is empty."))
    for title, header in headers.items():
        # A sheet of notes or code lists may name one column by chance.
        if header.known > 1 or header.names == best.names:
            place = f"{name}, sheet {writable(title)}" if len(headers) > 1 else name
            yield from read_table(header, clean_rows(book.rows(title)), place, layout)


class _Workbook:
    def __init__(self, path: Path, stack: ExitStack) -> None:
        self._path, self._stack = path, stack
        self._views: dict[bool, Any] = {}
        self.titles = [sheet.title for sheet in self._view(True).worksheets if sheet.sheet_state == "visible"]

    def rows(self, title: str) -> Iterator[Row]:
        formulas = enumerate(self._cells(title, results=False), 1)  # opened only if a cell lacks its result
        for number, cells in enumerate(self._cells(title, results=True), 1):
            row = Row(number, [], may_shift=False)
            written: tuple[Any, ...] = ()
            for index, cell in enumerate(cells):
                text, doubt = _text(cell.value, cell.number_format or "")
                if cell.value is None and hasattr(cell, "row") and cell.data_type != "str":
                    written = written or next(found for at, found in formulas if at == number)
                    text = str(written[index].value or "")
                    if text and not re.fullmatch(r'="(?:[^"]++|"")*+"', text):
                        text, doubt = "", _NO_RESULT
                if doubt:
                    row.issues.append(
                        Issue(
                            "pattern",
                            "warning",
                            Message("Cell {cell}: {doubt}", cell=cell.coordinate, doubt=doubt),
                            value=text,
                        )
                    )
                row.cells.append(text)
            yield row

    def _cells(self, title: str, *, results: bool) -> Iterator[tuple[Any, ...]]:
        sheet = self._view(results)[title]
        sheet.reset_dimensions()  # exporters often state them wrongly
        yield from sheet.iter_rows()

    def _view(self, results: bool) -> Any:
        if results not in self._views:
            stream = self._stack.enter_context(self._path.open("rb"))
            book = load_workbook(stream, read_only=True, data_only=results, keep_links=False)
            self._views[results] = self._stack.enter_context(closing(book))
        return self._views[results]


def _text(value: object, number_format: str) -> tuple[str, str]:
    """Return a cell as the text that was typed, and a warning if the spreadsheet may have changed it."""
    if value is None:
        return "", ""
    if isinstance(value, str):
        return re.sub("_x(00[01][0-9A-F])_", lambda code: chr(int(code[1], 16)), value), ""
    if isinstance(value, bool):
        return str(value).upper(), ""
    if isinstance(value, int | float):
        return _number(value, number_format)
    if isinstance(value, date):
        return _date(value, re.sub(r'"[^"]*"|\[[^]]*]', "", number_format).lower())
    return str(value), ""


def _number(value: float, number_format: str) -> tuple[str, str]:
    number = Decimal(value if isinstance(value, int) else f"{value:.15g}")
    text = f"{number:f}"
    mask = re.sub(r'[\\"]', "", number_format)
    if abs(number) >= 10**15 and text.endswith("0"):
        return text, _DIGITS_LOST
    if text.isdigit() and re.fullmatch(r"0+(?:-0+)*", mask) and len(text) <= mask.count("0"):
        digits = iter(text.zfill(mask.count("0")))
        return "".join(next(digits) if mark == "0" else mark for mark in mask), ""
    return (f"{(number * 100).normalize():f}%" if mask.endswith("%") else text), ""


def _date(value: date, parts: str) -> tuple[str, str]:
    day = value.isoformat()[:10]
    has_year = "y" in parts or "e" in parts
    if isinstance(value, datetime) and value.time() != time() and "h" in parts:
        return value.isoformat(timespec="seconds"), ""
    if "d" in parts and not has_year:
        return day, _NO_YEAR
    if has_year and "d" not in parts and value.day == 1:
        return day[:7] if "m" in parts else day[:4], ""
    return day, ""
