"""Where a record's cells stand in its table. A payload has only names and texts, so this is kept beside it.

It is no part of the payload, because a record must not count as changed when its row or its columns move.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import orjson

from unioncat.native import RESTRICTED_MARK, Native

UNNAMED_COLUMN = re.compile(r"\(column ([0-9]+)\)")


class Corner(NamedTuple):
    """Where a header begins. Rows count from 1 and columns from 0."""

    sheet: str = ""  # empty in a delimited file
    row: int = 0
    column: int = 0


class PlacedCell(NamedTuple):
    row: int
    column: int
    header: str
    text: str


class Coordinates(NamedTuple):
    corner: Corner
    rows: list[int]
    columns: list[list[int]] | None  # under each name in turn; None if each name has just the next column
    quoted_rows: dict[str, int]  # the other rows that its issues quote, by their text

    def cells(self, native: Native) -> Iterator[PlacedCell]:
        """Yield each cell of the record's payload, the empty ones too."""
        values = orjson.loads(native.payload) if native.kind == "json" else {}
        values.pop(RESTRICTED_MARK, None)
        named = iter(self.columns or ([index] for index in range(len(values))))
        for header, content in values.items():
            unnamed = UNNAMED_COLUMN.fullmatch(header)
            indexes = [int(unnamed[1]) - 1] if unnamed else next(named, [])
            places = ((row, self.corner.column + index) for row in self.rows for index in indexes)
            for (row, column), text in zip(places, content if isinstance(content, list) else [content], strict=False):
                yield PlacedCell(row, column, header, text or "")


def columns_by_name(names: Sequence[str]) -> list[list[int]] | None:
    """Return the `columns` of the coordinates under a header with these names."""
    found: dict[str, list[int]] = {}
    for index, name in enumerate(names):
        if name and not UNNAMED_COLUMN.fullmatch(name):
            found.setdefault(name, []).append(index)
    columns = list(found.values())
    return None if all(indexes == [turn] for turn, indexes in enumerate(columns)) else columns


def as_provenance(corner: Corner, rows: list[int], columns: list[list[int]] | None, quoted: dict[str, int]) -> str:
    """Return coordinates as they are kept in the payload's `provenance`."""
    return orjson.dumps((*corner, rows, columns, quoted)).decode()


def coordinates_of(native: Native) -> Coordinates | None:
    """Return the payload's coordinates, or None if it is no row of a table, or an earlier release harvested it."""
    if not native.provenance.startswith("["):
        return None
    sheet, row, column, *rest = orjson.loads(native.provenance)
    return Coordinates(Corner(sheet, row, column), *rest)
