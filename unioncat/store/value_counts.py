"""Counting the values of a source's live records, from the tables of the staff's search and from its issues."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from typing import Any

import sqlalchemy as sa

from unioncat.store import records as stored_records
from unioncat.store.bulk import chunks
from unioncat.store.schema import issues, records, staff_records, staff_values
from unioncat.store.staff_index import digest
from unioncat.stored import LIVE, Stored

_HEAD, _VALUE = staff_records.c, staff_values.c
_WRITTEN = sa.func.coalesce(_VALUE.written, _VALUE.folded)


def having(connection: sa.Connection, values: Sequence[tuple[int, str, str]]) -> set[int]:
    """Return the numbers of the records that have all these values, each a field with a text as written and folded."""
    query = sa.select(_HEAD.n).where(_HEAD.status.in_(LIVE))
    for field, written, folded in values:
        equal = _VALUE.field == field, _VALUE.digest == digest(folded), _WRITTEN.in_([written])
        query = query.where(_HEAD.n.in_(sa.select(_VALUE.record).where(*equal)))
    return set(connection.scalars(query))


def of_fields(connection: sa.Connection, fields: Collection[int]) -> Sequence[Any]:
    """Return each value of these fields, with how many records have it and the number of one that is published."""
    published = sa.func.min(sa.case((_HEAD.status == "published", _HEAD.n)))
    query = sa.select(_WRITTEN, sa.func.count(_HEAD.n.distinct()), published).group_by(_WRITTEN)
    query = query.where(_VALUE.record == _HEAD.n, _VALUE.field.in_(fields), _HEAD.status.in_(LIVE))
    return connection.execute(query).all()


def numbered(connection: sa.Connection, numbers: Collection[int]) -> dict[int, Stored]:
    pages = (stored_records.select(connection, records.c.n.in_(chunk)) for chunk in chunks(numbers))
    return {each.row.n: each for page in pages for each in page}


def unknown_codes(connection: sa.Connection, source: str) -> Sequence[Any]:
    """Return the level, field, value, message and record's number of each issue about a value that a table lacks."""
    query = sa.select(_HEAD.level, issues.c.field, issues.c.value, issues.c.message, _HEAD.n)
    query = query.where(issues.c.source == source, issues.c.rule == "vocabulary", issues.c.record == records.c.id)
    return connection.execute(query.where(records.c.n == _HEAD.n, _HEAD.status.in_(LIVE))).all()


def with_unknown_codes(connection: sa.Connection, source: str, fields: Collection[str]) -> Sequence[Any]:
    """Return the value, the suggestion and the payload of each such issue in these fields, whatever its status."""
    query = sa.select(issues.c.value, issues.c.suggestion, records.c.native).distinct()
    query = query.where(issues.c.source == source, issues.c.rule == "vocabulary", issues.c.field.in_(fields))
    return connection.execute(query.where(issues.c.record == records.c.id)).all()
