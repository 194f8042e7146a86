"""A partner's table as plain sheets of cells, before any header or record is looked for."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager

from unioncat.harvester.files.content import is_workbook, text_file
from unioncat.harvester.files.delimited import delimited_rows
from unioncat.harvester.files.folders import DataFile
from unioncat.harvester.files.markup_table import is_table_markup, markup_sheets
from unioncat.harvester.files.sheets.cells import Cell, Sheet, SheetRow
from unioncat.harvester.files.workbook import opened_workbook
from unioncat.native import Layout


@contextmanager
def sheets_of(file: DataFile, layout: Layout) -> Iterator[list[Sheet]]:
    """Open a file that is known to hold a table. A delimited file gives one sheet without a title."""
    if is_workbook(file.head):
        with opened_workbook(file.path) as sheets:
            yield sheets
        return
    text = text_file(file.path, layout)
    if is_table_markup(text.head().lstrip("\ufeff \t\n\0")):
        yield markup_sheets(text, [])[0]
        return

    def rows() -> Iterator[SheetRow]:
        for row in delimited_rows(text, layout)():
            cells = enumerate(row.cells or row.loose_cells)
            yield SheetRow(row.number, {index: Cell(content) for index, content in cells if content})

    yield [Sheet("", rows)]
