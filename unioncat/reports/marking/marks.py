"""The issues of one file, each with the cells that are to be marked for it."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace

from unioncat.catalogue import runs
from unioncat.catalogue.places import Place
from unioncat.errors import UsageError
from unioncat.harvester.files.tables.coordinates import coordinates_of
from unioncat.messages import Message
from unioncat.native import Native
from unioncat.record import Issue
from unioncat.reports.positions import Arrived, Position, Positions
from unioncat.reports.selection import RecordQuery
from unioncat.store import chunks, held_updates, reports
from unioncat.stored import Hold, Stored

CHANGED = Message(
    "The files have changed since the last harvest, so the marks might land on the wrong cells. "
    "Harvest the source, and then download the spreadsheet."
)


@dataclass(frozen=True, slots=True)
class Mark:
    issue: Issue
    position: Position


def marks_in(query: RecordQuery, positions: Positions, file: str, rows: list[Native]) -> list[Mark]:
    """Return the file's marks in reading order. `rows` are its payloads now, and must be as harvested."""
    waiting: dict[str, list[Native]] = defaultdict(list)
    for native in rows:
        waiting[native.place].append(native)

    def take(held: Native) -> Native | None:
        for each in waiting.get(held.place, ()):
            # A row that was cut short is found to be unreadable only when it is compared with what is held.
            if each.payload == held.payload or (held.kind == "unreadable" and each.unterminated):
                waiting[held.place].remove(each)
                return each
        return None

    marks: dict[Mark, None] = {}
    taken: dict[str | None, Native | None] = {}
    for stored, native in _harvested(query, positions, file):
        now = taken[stored.payload] = taken.get(stored.payload) or take(native)
        if now:
            marks |= dict.fromkeys(_mark(positions, now, issue) for issue in query.issues(stored))
    for native in _held(query):
        take(native)
    # After a run that failed or was undone, records may be held whose rows have gone.
    was_whole = any(
        (run.kind, run.outcome) == ("harvest", "ok") for run in runs.history(query.catalogue, query.source.name)
    )
    if not rows or any(waiting.values()) or (was_whole and not all(taken.values())):
        raise UsageError(CHANGED)
    sheets = {each.corner.sheet: None for native in rows if (each := coordinates_of(native))}
    order = {sheet: turn for turn, sheet in enumerate(sheets)}

    def reading_order(mark: Mark) -> tuple[int, int, list[int]]:
        place = mark.position.place
        return order.get(place.sheet, len(order)), place.number, [cell.column for cell in mark.position.cells]

    return sorted(marks, key=reading_order)


def _mark(positions: Positions, native: Native, issue: Issue) -> Mark:
    """Return an issue's mark. What is wrong with a whole column is marked once, in the header."""
    position, coordinates = positions.of(Arrived(native, False), issue), coordinates_of(native)
    lacks_column = issue.rule == "required" and issue.severity != "error" and not position.cells
    if coordinates and position.place.number and (lacks_column or issue.rule == "unmapped"):
        row = coordinates.corner.row
        cells = tuple(cell._replace(row=row, text="") for cell in position.cells[:1])
        position = Position(replace(position.place, number=row), cells)
    return Mark(issue, position)


def _harvested(query: RecordQuery, positions: Positions, file: str) -> Iterator[tuple[Stored, Native]]:
    """Yield the records that the last harvest made of the file's rows, each with its payload."""
    database = query.catalogue.database
    with database.read() as connection:
        serials = reports.from_file(connection, query.source.name, file)
    for chunk in chunks(serials):
        with database.read() as connection:
            batch = reports.numbered(connection, chunk).values()
        payloads = positions.payloads(batch)
        for stored in batch:
            arrived = payloads.get(stored.id)
            if arrived and not arrived.is_earlier and Place.parse(arrived.native.place).file == file:
                yield stored, arrived.native


def _held(query: RecordQuery) -> Iterator[Native]:
    after = 0
    while True:
        with query.catalogue.database.read() as connection:
            updates, after = held_updates.page(connection, query.source.name, Hold, after)
        if not updates:
            return
        yield from (each.native for each in updates)
