"""Where an issue stands in the partner's own files: the file, the sheet, the row and the column."""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import lru_cache

import orjson

from unioncat.catalogue import places, uploaded_files
from unioncat.catalogue.places import Place
from unioncat.harvester.files.sheets.cells import column_index, column_letters
from unioncat.harvester.files.tables.coordinates import UNNAMED_COLUMN, Coordinates, PlacedCell, coordinates_of
from unioncat.messages import Message, joined
from unioncat.native import Native, column_key
from unioncat.record import Issue, flatten
from unioncat.reports.field_names import OTHER_SHEET
from unioncat.reports.selection import RecordQuery
from unioncat.store import held_updates, natives
from unioncat.stored import Deletion, Hold, Stored

_CELL = re.compile("([A-Z]+)([0-9]+)")
_MOST_COLUMNS_NAMED = 3
_key = lru_cache(maxsize=4096)(column_key)


@dataclass(frozen=True, slots=True)
class Position:
    place: Place
    cells: tuple[PlacedCell, ...] = ()  # none if the fault is the whole row's, or the file is no table
    is_earlier: bool = False  # in files that have since been replaced


@dataclass(frozen=True, slots=True)
class Arrived:
    native: Native
    is_earlier: bool  # a later version of it has come, or the files no longer have it


class Positions:
    """Finds the positions of one source's records and issues."""

    def __init__(self, query: RecordQuery) -> None:
        self._query = query
        self.files = uploaded_files.files_of(query.catalogue, query.source)
        self._paths = lru_cache(maxsize=64)(self._paths_of)

    def payloads(self, batch: Iterable[Stored]) -> dict[str, Arrived]:
        """Return the payload of each record that has one, by the record's id.

        A catalogued record has no position, since the file that it was imported from is not where it is corrected.
        """
        if self._query.source.is_catalogued:
            return {}
        name, batch = self._query.source.name, list(batch)
        with self._query.catalogue.database.read() as connection:
            found = natives.get(connection, {each.payload for each in batch if each.payload})
            items = {each.version.item for each in found.values()}
            versions = sorted(natives.versions_of(connection, name, items).values(), key=lambda each: each.number)
            held = held_updates.causes_of(connection, name, items)
        latest = {each.item: each.id for each in versions if held.get(each.item, Hold.REJECTED) is Hold.REJECTED}
        return {
            each.id: Arrived(
                payload.native,
                latest.get(payload.version.item) != each.payload or each.pending_deletion is Deletion.UNLISTED,
            )
            for each in batch
            if (payload := found.get(each.payload or ""))
        }

    def of(self, arrived: Arrived, issue: Issue | None = None) -> Position:
        """Return the position of a payload, or of one of its issues."""
        native = arrived.native
        place, cells = Place.parse(native.place), list[PlacedCell]()
        if coordinates := coordinates_of(native):
            place = replace(place, sheet=coordinates.corner.sheet)
        if issue and (sheet := OTHER_SHEET.fullmatch(issue.field or "")):
            place = Place(place.file, sheet[1])
        elif issue and coordinates:
            cells = self._cells(native, coordinates, issue)
            row = cells[0].row if cells else coordinates.quoted_rows.get(issue.value or "", place.number)
            place = replace(place, number=row)
        return Position(place, tuple(cells), arrived.is_earlier)

    def described(self, position: Position) -> str:
        """Return the position as a message. It is empty for a record from an endpoint."""
        if not position.place.file:
            return ""
        in_row = [cell for cell in position.cells if cell.row == position.place.number][:_MOST_COLUMNS_NAMED]
        columns = [joined(map(_column, in_row), Message(", "))] if in_row else []
        said = places.described(position.place, self.files, *columns)
        return Message("{position} (in an earlier version of the file)", position=said) if position.is_earlier else said

    def said(self, arrived: Arrived | None, issue: Issue | None = None) -> str:
        return self.described(self.of(arrived, issue)) if arrived else ""

    def _cells(self, native: Native, coordinates: Coordinates, issue: Issue) -> list[PlacedCell]:
        """Return the cells that the issue is about."""
        every = list(coordinates.cells(native))
        if named := _CELL.fullmatch(str(getattr(issue.message, "arguments", {}).get("cell", ""))):
            row, column = int(named[2]), column_index(named[1])
            same = [cell for cell in every if (cell.row, cell.column) == (row, column)]
            return same or [PlacedCell(row, column, issue.field or "", "")]
        if not issue.field:
            return []
        headers = self._headers(tuple(dict.fromkeys(cell.header for cell in every)), issue.field, issue.rule)
        cells = [cell for cell in every if cell.header in headers]
        if issue.rule == "required":
            return [cell for cell in cells if cell.row == cells[0].row and not cell.text] or cells[:1]
        filled = [cell for cell in cells if cell.text]
        if not (value := _plain(issue.value or "")):
            return filled or cells[:1]
        # The value may be one of several in a cell, or be put together from several cells.
        return (
            [cell for cell in filled or every if _plain(cell.text) == value]
            or [cell for cell in filled if value in _plain(cell.text)]
            or [cell for cell in filled if _plain(cell.text) in value]
            or filled
        )

    def _headers(self, headers: tuple[str, ...], field: str, rule: str) -> list[str]:
        """Return the headers of the field's column, or of the columns of its group."""
        layout, paths, key = self._query.mapping.layout, self._paths(headers), _key(field)
        keys = {header: {_key(header), _key(paths.get(header, header))} for header in headers}
        ids = [header for header in headers if keys[header] & layout.id_columns]
        titles = [header for header in headers if keys[header] & layout.title_columns]
        return (
            (ids if field == "id" and rule in ("required", "duplicate") else [])
            or [header for header in headers if header == field]
            or [header for header in headers if key in keys[header]]
            or [header for header, path in paths.items() if path.startswith(f"{field}-")]
            or (titles if field == "title" else [])
        )

    def _paths_of(self, headers: tuple[str, ...]) -> dict[str, str]:
        """Return the field that the mapping takes each header for, by having it read a row of numbered cells."""
        row = Native("json", orjson.dumps({header: str(number) for number, header in enumerate(headers)}))
        try:
            pairs = list(flatten(self._query.mapping.entries(row)))
        except Exception:  # a rule of the mapping may fail on such a row, and the headers alone will mostly do
            return {}
        return {headers[int(text)]: path.replace("/", "-") for path, text in pairs if text.isdecimal()}


def _plain(text: str) -> str:
    return " ".join(text.split())


def _column(cell: PlacedCell) -> Message:
    letter = column_letters(cell.column)
    if not cell.header or UNNAMED_COLUMN.fullmatch(cell.header):
        return Message("column {letter}", letter=letter)
    return Message("column {letter} ({header})", letter=letter, header=_plain(cell.header))
