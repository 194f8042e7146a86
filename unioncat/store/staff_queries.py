"""Asking the tables of the staff's search. Fields are given by their numbers, and texts are already folded."""

from __future__ import annotations

from typing import Any

import sqlalchemy as sa

from unioncat.store import records as stored_records
from unioncat.store.schema import records, staff_records, staff_values
from unioncat.store.staff_index import digest
from unioncat.stored import LIVE, Stored

_HEAD, _VALUE = staff_records.c, staff_values.c


def _equal(text: str) -> sa.ColumnElement[bool]:
    return sa.and_(_VALUE.digest == digest(text), _VALUE.folded == text)


def _live(*columns: sa.ColumnElement[Any]) -> sa.Select[Any]:
    status = sa.select(_HEAD.status).where(_HEAD.n == _VALUE.record).scalar_subquery()
    return sa.select(*columns).where(status.in_(LIVE))


def with_value(connection: sa.Connection, field: int, text: str, limit: int) -> list[Stored]:
    """Return the first live records, in order of arrival, that have the value in the field."""
    query = _live(_VALUE.record).where(_VALUE.field == field, _equal(text)).distinct().order_by(_VALUE.record)
    numbers = connection.scalars(query.limit(limit)).all()
    return sorted(stored_records.select(connection, records.c.n.in_(numbers)), key=lambda each: each.row.n)


def values_of(connection: sa.Connection, field: int, limit: int) -> list[str]:
    """Return the first distinct values that live records have in the field, as they are written."""
    written = sa.func.coalesce(_VALUE.written, _VALUE.folded)
    query = _live(written).where(_VALUE.field == field).distinct().order_by(written)
    return list(map(str, connection.scalars(query.limit(limit))))
