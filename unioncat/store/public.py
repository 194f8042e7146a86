"""What the public may read: published records, and bare tombstones for those that once were."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import sqlalchemy as sa

from unioncat.packed import from_json
from unioncat.record import MAX_DEPTH, SIDE_SHELF, Record
from unioncat.store.bulk import among, chunks
from unioncat.store.compression import Codec, Codecs
from unioncat.store.records import parents_of
from unioncat.store.schema import records, sources

_SHOWN = records.c.status == "published"
_WHOLE = sa.select(
    records.c.seq, records.c.id, records.c.source, records.c.datestamp, sa.case((_SHOWN, records.c.public))
)
_NUMBERS = sa.select(records.c.seq).order_by(records.c.seq)
_COUNT_BETWEEN = sa.select(sa.func.count()).where(
    records.c.seq > sa.bindparam("after"), records.c.seq <= sa.bindparam("last")
)


class Header(NamedTuple):
    id: str
    source: str
    datestamp: str
    published: bool


@dataclass(slots=True)
class Listed:
    seq: int
    id: str
    source: str
    datestamp: str
    record: Record | None  # None for a tombstone: deleted and withheld look the same


@dataclass(frozen=True, slots=True)
class Window:
    """A stretch of the change sequence."""

    after: int = 0
    before: int | None = None
    source: str | None = None
    only_published: bool = False

    def conditions(self) -> list[sa.ColumnElement[bool]]:
        found = [records.c.seq > self.after]
        if self.before is not None:
            found.append(records.c.seq < self.before)
        if self.source is not None:
            found.append(records.c.source == self.source)
        if self.only_published:
            found.append(records.c.status.concat("") == "published")  # keeps the planner on the sequence
        return found


def _listed(connection: sa.Connection, query: sa.Executable) -> Iterator[Listed]:
    """Read the rows at once, and unpack each only when its turn comes, while it is still in the processor's cache."""
    codecs = Codecs(connection)
    rows = connection.execute(query).all()
    return map(_unpacked, rows, [row[4] and codecs.of(row[4]) for row in rows])


def _unpacked(row: Any, codec: Codec | None) -> Listed:
    seq, id, source, datestamp, compressed = row
    record = None
    if codec:
        record = from_json(codec.decompress(compressed))
        record.datestamp = datestamp
    return Listed(seq, id, source, datestamp, record)


def get(connection: sa.Connection, ids: Iterable[str]) -> dict[str, Listed]:
    found = (_listed(connection, _WHOLE.where(records.c.id.in_(chunk))) for chunk in chunks(ids))
    return {each.id: each for chunk in found for each in chunk if each.seq is not None}


def changes(connection: sa.Connection, window: Window, limit: int) -> list[Listed]:
    return list(each_change(connection, window, limit))


def each_change(connection: sa.Connection, window: Window, limit: int) -> Iterator[Listed]:
    """Yield what `changes` returns. The connection is not needed after the call."""
    return _listed(connection, _WHOLE.where(*window.conditions()).order_by(records.c.seq).limit(limit))


def numbers(connection: sa.Connection, window: Window, limit: int) -> Sequence[int]:
    """Return the sequence numbers of the first changes in the window."""
    if window.source is None and not window.only_published:
        # Mostly no number is missing, and counting them is several times as fast as fetching them.
        last = window.after + limit if window.before is None else min(window.after + limit, window.before - 1)
        if connection.scalar(_COUNT_BETWEEN, {"after": window.after, "last": last}) == limit:
            return range(window.after + 1, last + 1)
    return connection.scalars(_NUMBERS.where(*window.conditions()).limit(limit)).all()


def headers(connection: sa.Connection, numbers: Iterable[int]) -> dict[int, Header]:
    wanted = records.c["seq", "id", "source", "datestamp", "status"]
    found = among(connection, wanted, records.c.seq, numbers)
    return {seq: Header(id, source, datestamp, status == "published") for seq, id, source, datestamp, status in found}


def withdrawn_since(connection: sa.Connection, seq: int, limit: int) -> Sequence[str]:
    """Return the ids of the records that have left public view, or lost a value, in a change after this one."""
    return connection.scalars(sa.select(records.c.id).where(records.c.withdrawn_seq > seq).limit(limit)).all()


def sources_withdrawn_since(connection: sa.Connection, seq: int) -> Sequence[str]:
    # The expression keeps the planner on the index of withdrawals.
    return connection.scalars(
        sa.select(records.c.source.concat("")).where(records.c.withdrawn_seq > seq).distinct()
    ).all()


def count(connection: sa.Connection, window: Window) -> int:
    return connection.execute(sa.select(sa.func.count()).where(*window.conditions())).scalar_one()


def _kind(side_files: bool | None) -> list[sa.ColumnElement[bool]]:
    """Return the condition for only the records of side files, for all the others, or with None for both."""
    return [] if side_files is None else [records.c.shelf >= SIDE_SHELF if side_files else records.c.shelf < SIDE_SHELF]


def _under(source: str, parent: str | None, side_files: bool | None) -> list[sa.ColumnElement[bool]]:
    return [records.c.source == source, _SHOWN, records.c.parent == parent, *_kind(side_files)]


def children(
    connection: sa.Connection,
    source: str,
    parent: str | None,
    limit: int,
    offset: int = 0,
    after: str | None = None,
    *,
    side_files: bool | None = None,
) -> list[Record]:
    """Return published children in shelf order, from a position or after the child with the id `after`."""
    query = _WHOLE.where(*_under(source, parent, side_files)).order_by(records.c.shelf, records.c.n)
    if after and (
        mark := connection.execute(sa.select(records.c.shelf, records.c.n).where(records.c.id == after)).first()
    ):
        query = query.where(sa.tuple_(records.c.shelf, records.c.n) > sa.tuple_(*map(sa.literal, mark)))
    return [each.record for each in _listed(connection, query.limit(limit).offset(offset)) if each.record]


def count_children(
    connection: sa.Connection, source: str, parent: str | None, *, side_files: bool | None = None
) -> int:
    return connection.execute(sa.select(sa.func.count()).where(*_under(source, parent, side_files))).scalar_one()


def position(connection: sa.Connection, id: str, parent: str) -> int | None:
    """Return how many published parts of the parent stand before this one, or None if it is not one of them."""
    own = sa.select(records.c.source, records.c.shelf, records.c.n).where(records.c.id == id, _SHOWN)
    if not (row := connection.execute(own.where(records.c.parent == parent, *_kind(False))).first()):
        return None
    before = sa.tuple_(records.c.shelf, records.c.n) < sa.tuple_(sa.literal(row.shelf), sa.literal(row.n))
    return connection.execute(sa.select(sa.func.count()).where(*_under(row.source, parent, False), before)).scalar_one()


def ancestors(connection: sa.Connection, parents: Iterable[str]) -> dict[str, tuple[str, ...]]:
    """Return for each of these records the ids from the top of its hierarchy down to itself."""
    above: dict[str, str | None] = {}
    wanted = set(parents := list(parents))
    while wanted:
        above |= dict.fromkeys(wanted) | parents_of(connection, wanted)
        wanted = {parent for id in wanted if (parent := above[id]) and parent not in above}

    def line(id: str | None, depth: int) -> tuple[str, ...]:
        return (*line(above[id], depth + 1), id) if id and depth < MAX_DEPTH else ()

    return {id: line(id, 0) for id in set(parents)}


def sizes(connection: sa.Connection, only: str | None, *, side_files: bool | None = None) -> dict[str, int]:
    size = (
        sa.select(sa.func.count())
        .where(records.c.source == sources.c.name, _SHOWN, *_kind(side_files))
        .scalar_subquery()
    )
    query = sa.select(sources.c.name, size)
    return {
        row[0]: row[1] for row in connection.execute(query if only is None else query.where(sources.c.name == only))
    }
