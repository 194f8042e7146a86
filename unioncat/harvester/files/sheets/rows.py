"""Turn a sheet's rows of cells into rows of text, with the merges filled in and an issue for whatever is left out."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice

from unioncat.harvester.files.sheets.annotations import SIGN
from unioncat.harvester.files.sheets.cells import Area, Sheet, SheetRow, column_letters
from unioncat.harvester.files.sheets.columns import Column
from unioncat.harvester.files.sheets.day_numbers import DateColumn
from unioncat.harvester.files.sheets.values import Note, shown
from unioncat.harvester.files.tables.columns import known_key
from unioncat.harvester.files.tables.rows import Row
from unioncat.messages import Message
from unioncat.native import Layout, column_key
from unioncat.record import Issue
from unioncat.xmltext import writable

_SAMPLE = 200  # rows from which a column is taken to hold dates
_UNNAMED = Column()
_HIDDEN_ROW = Message("The row is hidden, and was read all the same; delete it if it is not a record.")
_STRUCK_ROW = Message("The row is struck through, and was read all the same; delete it if it is not a record.")
_STRUCK_CELL = Message("The cell is struck through, and was read all the same.")
_COVERED = Message("A merged cell covers this value, which was not read.")
_STILL_SIGNED = Message(
    "This row could not be read before. Put each value under its own heading, then remove the ※※ from its start."
)


class SheetText:
    """Reads one sheet. Until it is told the header, it knows of no column's use."""

    def __init__(self, sheet: Sheet, layout: Layout, names: Sequence[str] = (), header_row: int = 0) -> None:
        self._sheet, self._layout = sheet, layout
        self._names, self._header_row = names, header_row
        self._named = frozenset(filter(None, names))
        self._columns: dict[int, Column] = {}
        self._merges: dict[int, tuple[Area, str]] = {}  # those that reach this row, by their first column

    def rows(self) -> Iterator[Row]:
        """Yield the rows that have a value of their own."""
        unread, ahead = iter(self._sheet.rows()), deque[SheetRow]()
        while cells := ahead.popleft() if ahead else next(unread, None):
            if not (row := self._row(cells)):
                continue
            if row.number == self._header_row or (self._columns and self._is_later_header(row)):
                ahead += islice(unread, _SAMPLE - len(ahead))
                names = self._names if row.number == self._header_row else row.cells
                self._columns = {at: self._column(at, name, ahead) for at, name in enumerate(names) if name}
            yield row

    def _is_later_header(self, row: Row) -> bool:
        """Return whether the row names other columns, as where two tables stand on one sheet."""
        if self._named.isdisjoint(row.cells) and column_key(row.cells[0][:80]) not in self._layout.columns:
            return False
        names = {at: name for at, name in enumerate(row.cells) if name and at not in row.merged}
        known = sum(
            name in self._named or known_key(name, self._layout) in self._layout.columns for name in names.values()
        )
        moved = any(self._columns.get(at, _UNNAMED).name != name for at, name in names.items())
        return moved and known > 1 and 2 * known > len(names)

    def _column(self, index: int, name: str, sample: Iterable[SheetRow]) -> Column:
        layout, date1904 = self._layout, self._sheet.date1904
        key = known_key(name, layout)
        cells = (row.cells[index] for row in sample if index in row.cells)
        dates = DateColumn(((cell, shown(cell.value, cell.number_format, date1904)) for cell in cells), date1904)
        is_id = key in layout.id_columns
        holds_dates = key in layout.date_columns or (dates.mostly_dates and not is_id)
        return Column(writable(name), is_id, key in layout.link_columns, dates if holds_dates else None)

    def _row(self, cells: SheetRow) -> Row | None:
        row = Row(cells.number, [""] * (max(cells.cells, default=-1) + 1), cells.issues[:], may_shift=False)
        struck = []
        for index, cell in cells.cells.items():
            column = self._columns.get(index, _UNNAMED)
            text, notes = column.read(cell, shown(cell.value, cell.number_format, self._sheet.date1904), cells)
            row.cells[index] = text
            if cell.struck and text:
                struck.append(index)
            for note in notes:
                self._note(row, index, note)
        if cells.merges or self._merges:
            self._merge(row, cells.merges)
        if not any(text.strip() for index, text in enumerate(row.cells) if index not in row.merged):
            return None
        if row.cells[0].startswith(SIGN):  # its values may have shifted, a restricted one into a public column
            row.fault, row.loose_cells = _STILL_SIGNED, [row.cells[0].removeprefix(SIGN), *row.cells[1:]]
        if len(struck) > 1 and 2 * len(struck) > sum(map(bool, row.cells)):
            row.issues.append(Issue("pattern", "warning", _STRUCK_ROW))
        else:
            for index in struck:
                self._note(row, index, (_STRUCK_CELL, "warning"))
        if cells.hidden:
            row.issues.append(Issue("pattern", "warning", _HIDDEN_ROW))
        return row

    def _merge(self, row: Row, begun: list[Area]) -> None:
        """Give the cells that continue a merge its value, and empty the others that it covers."""
        texts = row.cells
        for area in begun:
            text = texts[area.left] if area.top == row.number and area.left < len(texts) else ""
            self._merges[area.left] = area, text
        self._merges = {left: merge for left, merge in self._merges.items() if merge[0].bottom >= row.number}
        if not texts:
            return
        texts += [""] * (max((left + 1 for left, merge in self._merges.items() if merge[1]), default=0) - len(texts))
        continued: set[int] = set()
        reached = 0  # merges that overlap are not valid, and must not multiply the work
        for left, (area, text) in sorted(self._merges.items()):
            for index in range(max(left, reached), min(area.right + 1, len(texts))):
                if texts[index].strip() and texts[index] != text:
                    self._note(row, index, (_COVERED, "warning"))
                texts[index] = text if index == left else ""
                if area.top < row.number:
                    continued.add(index)
            reached = max(reached, area.right + 1)
        row.merged = frozenset(continued)

    def _note(self, row: Row, index: int, note: Note) -> None:
        message = Message("Cell {cell}: {doubt}", cell=f"{column_letters(index)}{row.number}", doubt=note[0])
        name = self._columns.get(index, _UNNAMED).name
        row.issues.append(Issue("pattern", note[1], message, name or None, writable(row.cells[index])))
