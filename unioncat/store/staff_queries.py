"""Asking the tables of the staff's search. Fields are given by their numbers, and texts are already folded."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from typing import Any, TypeAlias

import sqlalchemy as sa

from unioncat.store import records as stored_records
from unioncat.store.schema import records, staff_records, staff_values, takedown_marks, takedowns
from unioncat.store.staff_index import digest
from unioncat.stored import LIVE, Stored

Test: TypeAlias = sa.ColumnElement[bool]

_HEAD, _VALUE = staff_records.c, staff_values.c
_MOST_SOUGHT = 8


def _equal(text: str) -> Test:
    return sa.and_(_VALUE.digest == digest(text), _VALUE.folded == text)


def _live(*columns: sa.ColumnElement[Any]) -> sa.Select[Any]:
    status = sa.select(_HEAD.status).where(_HEAD.n == _VALUE.record).scalar_subquery()
    return sa.select(*columns).where(status.in_(LIVE))


def with_value(connection: sa.Connection, field: int, text: str, limit: int) -> list[Stored]:
    """Return the first live records, in order of arrival, that have the value in the field."""
    query = _live(_VALUE.record).where(_VALUE.field == field, _equal(text)).distinct().order_by(_VALUE.record)
    return _numbered(connection, connection.scalars(query.limit(limit)).all())


def _numbered(connection: sa.Connection, numbers: Sequence[int]) -> list[Stored]:
    found = {each.row.n: each for each in stored_records.select(connection, records.c.n.in_(numbers))}
    return [found[n] for n in numbers if n in found]


def values_of(connection: sa.Connection, field: int, limit: int) -> list[str]:
    """Return the first distinct values that live records have in the field, as they are written."""
    written = sa.func.coalesce(_VALUE.written, _VALUE.folded)
    query = _live(written).where(_VALUE.field == field).distinct().order_by(written)
    return list(map(str, connection.scalars(query.limit(limit))))


def _has(fields: Collection[int], *tests: Test) -> Test:
    # With many fields, reading all of a record's values is quicker than seeking each field among them.
    field = _VALUE.field if len(fields) <= _MOST_SOUGHT else _VALUE.field + 0
    return sa.exists().where(_VALUE.record == _HEAD.n, field.in_(_written_out(fields)), *tests)


def _written_out(fields: Collection[int]) -> sa.BindParameter[Any]:
    """Return the numbers as part of the statement's text, since a statement takes only so many parameters."""
    return sa.bindparam(None, sorted(fields), sa.Integer, expanding=True, literal_execute=True)


def contains(connection: sa.Connection, fields: Collection[int], text: str) -> Test:
    place = sa.func.instr if connection.dialect.name == "sqlite" else sa.func.strpos
    return _has(fields, place(_VALUE.folded, text) > 0)


def equals(fields: Collection[int], text: str) -> Test:
    return _HEAD.n.in_(sa.select(_VALUE.record).where(_VALUE.field.in_(_written_out(fields)), _equal(text)))


def is_blank(levels: Collection[str], fields: Collection[int]) -> Test:
    return sa.and_(of_levels(levels), ~_has(fields))


def of_levels(levels: Collection[str]) -> Test:
    return _HEAD.level.in_(levels)


def has_status(status: str) -> Test:
    return _HEAD.status == status


def is_taken_down(source: str) -> Test:
    own = takedowns.c.source == source, takedowns.c.state != "lifting"
    marks = sa.select(takedown_marks.c.mark).where(takedown_marks.c.takedown == takedowns.c.id, *own)
    marked = _HEAD.n.in_(sa.select(records.c.n).where(records.c.id.in_(marks)).correlate(None))
    return sa.and_(has_status("withheld"), sa.or_(marked, sa.exists().where(*own, takedowns.c.scope == "source")))


def page(connection: sa.Connection, source: str, tests: list[Test], start: int, limit: int) -> tuple[int, list[Stored]]:
    """Return how many of the source's records pass the tests, and some of them, the latest changed first."""
    query = sa.select(_HEAD.n).where(_HEAD.source == source, *tests).order_by(_HEAD.updated.desc(), _HEAD.n.desc())
    numbers = connection.scalars(query).all()  # one pass gives both the count and the page
    return len(numbers), _numbered(connection, numbers[start : start + limit])


def ids_by_level(connection: sa.Connection, source: str, tests: list[Test]) -> dict[str, list[str]]:
    query = sa.select(_HEAD.level, records.c.id).where(_HEAD.source == source, records.c.n == _HEAD.n, *tests)
    found: dict[str, list[str]] = {}
    for level, id in connection.execute(query.order_by(records.c.shelf, records.c.n)):
        found.setdefault(level, []).append(id)
    return found
