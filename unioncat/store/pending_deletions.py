"""The records that wait to be deleted when their run ends, or when a person releases it."""

from __future__ import annotations

from collections.abc import Iterable

import sqlalchemy as sa

from unioncat.store import records as stored_records
from unioncat.store.natives import is_unlisted
from unioncat.store.schema import natives, records
from unioncat.stored import LIVE, Deletion, Stored

_PENDING = records.c.pending_deletion == sa.true()


def _pending(cause: Deletion | None) -> sa.ColumnElement[bool]:
    return sa.and_(_PENDING, records.c.deletion_cause == cause.value) if cause else _PENDING


def _unlisted(source: str) -> sa.ColumnElement[bool]:
    """The condition that a record has a payload, and that the list in progress has not brought its item."""
    return records.c.native.in_(sa.select(natives.c.id).where(is_unlisted(source)))


def totals(connection: sa.Connection, source: str, cause: Deletion | None = None) -> dict[str, int]:
    """Count them by status. `cause` counts only those that wait for that reason."""
    query = sa.select(records.c.status.concat("").label("status")).where(records.c.source == source, _pending(cause))
    status = query.subquery().c.status  # the expression keeps the planner on the index of pending deletions
    found = connection.execute(sa.select(status, sa.func.count()).group_by(status))
    return dict.fromkeys(("published", "withheld", "rejected"), 0) | {row[0]: row[1] for row in found}


def page(
    connection: sa.Connection, source: str, statuses: Iterable[str], limit: int, cause: Deletion | None = None
) -> list[Stored]:
    wanted = records.c.source == source, _pending(cause), records.c.status.concat("").in_(statuses)
    return stored_records.select(connection, *wanted, limit=limit)


def ids(connection: sa.Connection, source: str) -> list[str]:
    """Return, in order, the ids of the published and withheld records that wait."""
    query = sa.select(records.c.id).where(records.c.source == source, _PENDING, records.c.status.concat("").in_(LIVE))
    return sorted(connection.scalars(query))


def missing(connection: sa.Connection, source: str, *, unlisted: bool) -> list[str]:
    """Return the ids of the published records that wait to be deleted and, if asked, of those not listed so far."""
    published = sa.select(records.c.id).where(records.c.status.concat("") == "published")
    found = set(connection.scalars(published.where(records.c.source == source, _PENDING)))
    return sorted(found.union(connection.scalars(published.where(_unlisted(source))) if unlisted else ()))


def mark_unlisted(connection: sa.Connection, source: str, statuses: Iterable[str]) -> None:
    """Mark the records of the items that the finished list did not bring."""
    gone = records.update().where(_unlisted(source), records.c.status.concat("").in_(statuses))
    connection.execute(gone.values(pending_deletion=True, deletion_cause=Deletion.UNLISTED.value))
    marked = sa.select(records.c.native).where(records.c.source == source, _PENDING)
    connection.execute(natives.update().where(natives.c.id.in_(marked)).values(digest=None))


def cancel_deletion(connection: sa.Connection, source: str) -> None:
    kept = records.update().where(records.c.source == source, _PENDING)
    connection.execute(kept.values(pending_deletion=False, deletion_cause=None))
