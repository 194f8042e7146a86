"""One record of a table: which rows belong to it, and the payload that they make."""

from __future__ import annotations

import re
from itertools import chain, repeat, zip_longest
from typing import Any

import orjson

from unioncat.harvester.faults import unreadable
from unioncat.harvester.files.tables.columns import Columns, cell_at, closes_access
from unioncat.harvester.files.tables.coordinates import as_provenance
from unioncat.harvester.files.tables.marks import DITTOS, MARKS, may_have_partial_mark, name_partial_marks
from unioncat.harvester.files.tables.rows import Row, unwrapped
from unioncat.harvester.limits import LARGEST_VALUE, exceeded_by
from unioncat.harvester.salvage.rows import salvage_row
from unioncat.messages import Message
from unioncat.native import RESTRICTED_MARK, Native
from unioncat.record import Issue
from unioncat.xmltext import FORBIDDEN

_SPREADSHEET_DAMAGE = re.compile(r"#(?:N/A|REF!|VALUE!|NAME\?|DIV/0!|NUM!|NULL!|####+)|\d\.(\d+)E\+(\d\d)")
_NUMBER = re.compile(r"[\d.,\s-]*")
_ROUNDED = Message("A spreadsheet has rounded this number; format the column as text and enter it again.")
_ERROR_VALUE = Message("A spreadsheet has left an error.")
_CONTINUED = Message("A row below has no id or title of its own, and was read as more of this record.")
_RESTRICTED_BELOW = Message("The row below cannot be read, and may restrict this record.")


def continues(row: Row, record: list[Row], columns: Columns) -> bool:
    """Return whether the row holds more of the record above it, and is not a record by itself."""
    own, first = row.own_cells, record[0].cells
    if any(cell_at(own, index) not in DITTOS and cell_at(own, index) for index in columns.ids):
        return False
    ids = [index for index in columns.ids if cell_at(first, index)]
    if ids and row.merged.issuperset(ids):
        return True
    title = columns.title_in(own)
    if columns.title is None or (title and not (title in DITTOS and columns.id_in(own))):
        return False
    if columns.title in row.merged:
        return not ids  # otherwise it is one of several records with that title, and lacks its id
    added = {index: cell for index, cell in enumerate(own) if cell and cell not in DITTOS}
    if any(map(closes_access, added.values())):
        return True
    # Only the lack of a title tells the row from a new record that lacks its id, so the title's column must be known.
    if not any(cell_at(first, index) for index in columns.titles) or not added.keys().isdisjoint(columns.titles):
        return False
    # A record without an id has nothing to show that the row is not the next one, unless the row is much emptier.
    if not ids and 2 * len(added) > sum(map(bool, first)):
        return False
    if any(columns.may_restrict(index, cell) and cell != cell_at(first, index) for index, cell in added.items()):
        return True
    has_own_date = any(cell_at(first, index) not in ("", added[index]) for index in columns.dates if index in added)
    is_sum = bool(added) and all(map(_NUMBER.fullmatch, added.values()))
    return row.number == record[-1].number + 1 and not has_own_date and not is_sum


def repeats_record(row: Row, record: list[Row], columns: Columns) -> bool:
    """Return whether a row has the id of the record above it only to add a value. Any other is a duplicate."""
    first = record[0].cells
    if not columns.ids_are_known or row.number != record[-1].number + 1:
        return False
    if any(cell_at(row.cells, i) != cell_at(first, i) for i in columns.ids):
        return False
    added = {index: cell for index, cell in enumerate(row.cells) if cell not in ("", cell_at(first, index))}
    added = {index: cell for index, cell in added.items() if cell not in MARKS}
    if not (added and columns.title_in(first)) or any(row.cells == each.cells for each in record[-20:]):
        return False
    if not added.keys().isdisjoint((columns.title, *columns.titles, *columns.dates)):
        return False
    if not columns.title_in(row.cells):
        return True
    return len(added) == 1 and not any(
        _NUMBER.fullmatch(cell) or columns.may_restrict(i, cell) for i, cell in added.items()
    )


def share_fault(row: Row, first: Row, columns: Columns) -> None:
    """Make a record unreadable too if the unreadable row below it may be a part of it, and holds a restriction."""
    cells = [cell.strip() for cell in row.loose_cells]
    closing = next(filter(closes_access, cells), None)
    if closing and not (first.fault or columns.id_in(cells) or columns.title_in(cells)):
        padded = [cell_at(first.cells, index) for index in range(len(columns.names))]
        first.loose_cells = [closing if columns.may_restrict(i, cell) else cell for i, cell in enumerate(padded)]
        first.fault, first.received = _RESTRICTED_BELOW, first.as_received()


def make_record(rows: list[Row], columns: Columns, name: str) -> Native:
    """Return the payload of the record that these rows hold."""
    native, quoted = _payload(rows, columns, name), rows[0].quoted_rows or {}
    if len(rows) > 1 and native.issues:
        quoted |= {row.text: row.number for row in rows[1:50]}
    native.provenance = as_provenance(columns.corner, [row.number for row in rows], columns.by_name, quoted)
    return native


def _payload(rows: list[Row], columns: Columns, name: str) -> Native:
    row, names = rows[0], columns.names
    place = f"{name}, row {row.number}"
    if row.fault:
        return _unreadable(row, columns, place)
    values: dict[str, Any]
    if len(rows) == 1 and columns.are_distinct and len(row.cells) == len(names):
        values = dict(zip(names, row.cells, strict=True))
    elif len(rows) == 1:
        values = _as_object(row.cells + [""] * (len(names) - len(row.cells)), names, columns.repeating)
    else:
        values = _joined(rows, columns)
        _note_joining(rows, columns)
    payload = orjson.dumps(_with_restriction(values, row))
    if len(payload) > LARGEST_VALUE and (exceeded := exceeded_by(values)):
        row.fault, row.loose_cells = exceeded, row.cells[: len(names)] + [""] * (len(names) - len(row.cells))
        return _unreadable(row, columns, place)
    if b"#" in payload or b"E+" in payload:
        for column, cell in chain.from_iterable(zip_longest(names, each.cells, fillvalue="") for each in rows):
            damage = _SPREADSHEET_DAMAGE.fullmatch(cell)
            if damage and (not damage[1] or len(damage[1]) < int(damage[2]) > 10):
                row.issues.append(Issue("pattern", "warning", _ROUNDED if damage[1] else _ERROR_VALUE, column, cell))
    if may_have_partial_mark(payload):
        row.issues += [issue for each in rows[:50] for issue in name_partial_marks(each.cells, columns)]
    unterminated = rows[-1].unterminated
    return Native("json", payload, place=place, issues=row.issues, received=row.received, unterminated=unterminated)


def _with_restriction(values: dict[str, Any], row: Row) -> dict[str, Any]:
    return {RESTRICTED_MARK: row.restricted_by} | values if row.restricted_by else values


def _as_object(cells: list[str], names: list[str], repeating: set[str]) -> dict[str, Any]:
    """Return the cells by their columns' names. A column beyond the last cell is left out."""
    record: dict[str, Any] = {}
    for number, (column, cell) in enumerate(zip(chain(names, repeat("")), cells, strict=False), 1):
        if not column:
            if cell:
                record[f"(column {number})"] = cell
        elif column in repeating:
            record.setdefault(column, []).append(cell)
        else:
            record[column] = cell
    return record


def _joined(rows: list[Row], columns: Columns) -> dict[str, list[str | None]]:
    """Return a list for each column, with an item for each row, so that the columns of a group stay aligned.

    An empty cell below the first row is None. A cell that is merged down all the rows is a list of one.
    """
    first, *later = rows
    width = max(len(columns.names), *(len(row.cells) for row in rows))
    used = [i for i in range(width) if cell_at(columns.names, i) or any(cell_at(row.cells, i) for row in rows)]
    record: dict[str, list[str | None]] = {}
    for index in used:
        record.setdefault(columns.name(index), []).append(cell_at(first.cells, index))
    varying = [i for i in used if columns.name(i) in columns.repeating or not all(i in row.merged for row in later)]
    for row in later:
        for index in varying:
            record[columns.name(index)].append(cell_at(row.cells, index) or None)
    return record


def _note_joining(rows: list[Row], columns: Columns) -> None:
    """Give the first row the issues and bytes of them all. A merged id leaves no doubt, and needs no issue."""
    first, *later = rows
    issues = [issue for row in later[:50] for issue in row.issues]
    if guessed := [row for row in later if row.merged.isdisjoint((*columns.ids, columns.title))]:
        issues.append(Issue("repaired", "warning", _CONTINUED, value=" / ".join(row.text for row in guessed[:10])))
    first.issues += issues
    if first.issues:
        first.received = b"".join(row.as_received() for row in rows)


def _unreadable(row: Row, columns: Columns, place: str) -> Native:
    native = unreadable(row.fault, row.received or orjson.dumps(row.cells), place=place)
    loose = [unwrapped(FORBIDDEN.sub("", cell).strip()) for cell in row.loose_cells]

    def to_object(cells: list[str]) -> dict[str, Any]:
        return _with_restriction(_as_object(cells, columns.names, columns.repeating), row)

    native.salvaged = salvage_row(loose, len(columns.names), row.separator, to_object, truncated=row.truncated)
    return native
