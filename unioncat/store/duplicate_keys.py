"""Digests that alike records share. They follow the change sequence, as the index does."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any

import sqlalchemy as sa

from unioncat.store import records as stored_records
from unioncat.store.schema import duplicate_keys, records
from unioncat.stored import Stored

_READ = 0  # every record has a row with this digest, so the highest `seq` tells how far the reading has come


def unread(connection: sa.Connection, limit: int) -> list[Stored]:
    done = connection.scalar(sa.select(sa.func.max(duplicate_keys.c.seq))) or 0
    ahead = sa.select(records.c.seq).where(records.c.seq > done).order_by(records.c.seq).limit(limit)
    return stored_records.select(connection, records.c.seq.in_(ahead.correlate(None)))


def replace(connection: sa.Connection, batch: Sequence[tuple[Stored, Iterable[int]]]) -> None:
    connection.execute(duplicate_keys.delete().where(duplicate_keys.c.record.in_([each.id for each, _ in batch])))
    rows = [
        {"record": each.id, "source": each.record.source, "seq": each.row.seq, "digest": digest}
        for each, digests in batch
        if each.row
        for digest in {_READ, *digests}
    ]
    connection.execute(duplicate_keys.insert(), rows)


def groups(
    connection: sa.Connection, sources: Sequence[str], including: str, start: int, limit: int | None
) -> Iterable[sa.Row[Any]]:
    """Return the `digest` and `size` of each set of records that share a digest across sources.

    A set that shares several digests comes once; sets are told apart by their size and their first and last ids.
    """
    c = duplicate_keys.c
    ends = sa.func.min(c.record).label("first"), sa.func.max(c.record).label("last"), sa.func.count().label("size")
    # The expression keeps the planner on the index of digests, which needs no sorting.
    shared = sa.select(c.digest, *ends).where(c.digest != _READ, c.source.concat("").in_(sources)).group_by(c.digest)
    shared = shared.having(sa.func.min(c.source) != sa.func.max(c.source))
    if including:
        shared = shared.having(sa.func.max(sa.case((c.source == including, 1), else_=0)) == 1)
    each = shared.subquery().c
    same = each.first, each.last, each.size
    query = sa.select(sa.func.min(each.digest).label("digest"), each.size).group_by(*same).order_by(*same)
    return connection.execute(query.offset(start).limit(limit), execution_options={"yield_per": 1000})


def members(connection: sa.Connection, digest: int, sources: Sequence[str], limit: int) -> list[Stored]:
    """Return the records with this digest, up to `limit` of each source."""
    c = duplicate_keys.c
    place = sa.func.row_number().over(partition_by=c.source, order_by=c.record).label("place")
    ranked = sa.select(c.record, place).where(c.digest == digest, c.source.in_(sources)).subquery()
    first = sa.select(ranked.c.record).where(ranked.c.place <= limit)
    return sorted(stored_records.select(connection, records.c.id.in_(first)), key=lambda each: each.id)
