"""A row of a spreadsheet or a delimited file, as its reader hands it over."""

from __future__ import annotations

import json
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field

import orjson

from unioncat.harvester.decoding import Encoding
from unioncat.harvester.faults import repaired
from unioncat.harvester.repair import without_forbidden
from unioncat.record import Issue
from unioncat.xmltext import FORBIDDEN


@dataclass(slots=True)
class Row:
    number: int
    cells: list[str]
    issues: list[Issue] = field(default_factory=list)
    received: bytes | None = None
    fault: str = ""  # why it cannot be read
    loose_cells: list[str] = field(default_factory=list)  # of a row with a fault: its cells, as far as they can be told
    truncated: bool = False  # `loose_cells` are only those before a cut
    unterminated: bool = False  # it ends a text file, and no line break follows
    separator: str = ","
    may_shift: bool = True  # in a sheet, a value beyond the header is only in an unnamed column
    restricted_by: str = ""  # the heading above it that says so
    merged: frozenset[int] = frozenset()  # the indexes of the cells that continue a vertical merge
    lines: Sequence[str] = ()  # of a text file, as they came
    encoding: Encoding | None = None
    quoted_rows: dict[str, int] | None = None  # the number of each other row that its issues quote, by its text

    @property
    def own_cells(self) -> list[str]:
        """Return the cells, with those that only continue a merge left empty."""
        if not self.merged:
            return self.cells
        return ["" if index in self.merged else cell for index, cell in enumerate(self.cells)]

    @property
    def text(self) -> str:
        """Return the start of the row, to quote in an issue."""
        return " | ".join(dict.fromkeys(filter(None, self.own_cells)))[:200]

    def as_received(self) -> bytes:
        """Return the row's bytes in a text file, or its cells as JSON. Call this before changing a cell."""
        if self.received:
            return self.received
        return self.encoding.received("".join(self.lines)) if self.encoding else orjson.dumps(self.cells)


def clean_rows(rows: Iterable[Row]) -> Iterator[Row]:
    """Yield the rows that are not empty, with their cells trimmed and out of any ="…" wrapping."""
    for row in rows:
        if FORBIDDEN.search(text := "".join(row.cells)):
            row.issues += map(repaired, without_forbidden(text)[1])
            row.received = row.received or json.dumps(row.cells, ensure_ascii=False).encode(errors="replace")
            row.cells = [FORBIDDEN.sub("", cell) for cell in row.cells]
        row.cells = list(map(str.strip, row.cells))
        if '="' in text:
            row.cells = [unwrapped(cell) for cell in row.cells]
        if row.fault or any(row.cells):
            yield row


def unwrapped(cell: str) -> str:
    """Return a cell's text without the ="…" that keeps a spreadsheet from reading it as a number."""
    return cell[2:-1].replace('""', '"').strip() if re.fullmatch(r'="(?:[^"]++|"")*+"', cell) else cell
