"""Reading the revisions of many records at once, and discarding old ones."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterable
from typing import NamedTuple

import sqlalchemy as sa

from unioncat.revision import Action, Revision
from unioncat.store import revisions as stored_revisions
from unioncat.store.bulk import among, chunks
from unioncat.store.schema import revisions


class Head(NamedTuple):
    """A revision without its content."""

    n: int  # rises with each revision of any record
    record: str
    number: int
    action: Action
    account: str
    at: str
    level: str
    source_id: str
    title: str


_HEAD = [revisions.c[name] for name in Head._fields]


def of_records(connection: sa.Connection, ids: Iterable[str]) -> dict[str, list[Head]]:
    """Return the revisions of each record that has any, oldest first."""
    found = defaultdict(list)
    for head in sorted(map(Head._make, among(connection, _HEAD, revisions.c.record, ids)), key=lambda h: h.number):
        found[head.record].append(head)
    return dict(found)


def page(
    connection: sa.Connection,
    source: str,
    start: int,
    limit: int,
    period: tuple[str | None, str | None],
    **allowed: Collection[str] | None,
) -> list[Head]:
    """Return a source's revisions, newest first, from the one whose `n` is `start`, or with 0 from the latest.

    The period includes its first moment and not its last. `allowed` gives the values that a column may have.
    """
    query = sa.select(*_HEAD).where(revisions.c.source == source).order_by(revisions.c.n.desc()).limit(limit)
    query = query.where(*(revisions.c[name].in_(values) for name, values in allowed.items() if values is not None))
    if start:
        query = query.where(revisions.c.n <= start)
    if period[0]:
        query = query.where(revisions.c.at >= period[0])
    if period[1]:
        query = query.where(revisions.c.at < period[1])
    return list(map(Head._make, connection.execute(query)))


def whole(connection: sa.Connection, heads: Iterable[Head]) -> dict[tuple[str, int], Revision]:
    """Return these revisions with their contents, by record and number."""
    pages = (stored_revisions.select(connection, revisions.c.n.in_(chunk)) for chunk in chunks(h.n for h in heads))
    return {(each.record, each.number): each for found in pages for each in found}


def _outdated(source: str, moment: str) -> sa.ColumnElement[bool]:
    """Select the revisions that had been replaced by this moment, less those that say who entered a record."""
    other = revisions.alias()
    same = other.c.record == revisions.c.record
    return sa.and_(
        revisions.c.source == source,
        revisions.c.at < moment,
        revisions.c.action != "added",
        sa.exists().where(same, other.c.number < revisions.c.number),
        sa.exists().where(same, other.c.number > revisions.c.number, other.c.at < moment),
    )


def count_outdated(connection: sa.Connection, source: str, moment: str) -> int:
    return connection.scalar(sa.select(sa.func.count()).select_from(revisions).where(_outdated(source, moment))) or 0


def discard_outdated(connection: sa.Connection, source: str, moment: str) -> int:
    return connection.execute(revisions.delete().where(_outdated(source, moment))).rowcount
