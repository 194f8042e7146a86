"""Reading records of every status, with their staff-only side: for the catalogue's own work, never for the public."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator

import sqlalchemy as sa

from unioncat.packed import from_json
from unioncat.record import Record
from unioncat.store.bulk import among, chunks, has_any_of
from unioncat.store.compression import Codecs
from unioncat.store.encoding import from_row
from unioncat.store.schema import issues, links, records
from unioncat.stored import LIVE, Stored


def select(connection: sa.Connection, *conditions: sa.ColumnElement[bool], limit: int | None = None) -> list[Stored]:
    return _found(connection, sa.select(records).where(*conditions).limit(limit))


def _found(connection: sa.Connection, query: sa.Executable) -> list[Stored]:
    codecs = Codecs(connection)
    return [from_row(row, codecs) for row in connection.execute(query).all()]


def _among(connection: sa.Connection, column: sa.Column[str], values: Iterable[str]) -> dict[str, Stored]:
    codecs = Codecs(connection)
    found = (from_row(row, codecs) for row in among(connection, records.columns, column, values))
    return {each.id: each for each in found}


def get(connection: sa.Connection, ids: Iterable[str]) -> dict[str, Stored]:
    return _among(connection, records.c.id, ids)


def of_payloads(connection: sa.Connection, ids: Iterable[str], without: Collection[str] = ()) -> dict[str, Stored]:
    """Return the records made from these payloads, less those that the caller already has."""
    found = among(connection, [records.c.id], records.c.native, ids)
    return get(connection, [row[0] for row in found if row[0] not in without])


def implied_among(connection: sa.Connection, ids: Iterable[str]) -> list[Stored]:
    implied = records.c.native.concat("").is_(None)  # the expression keeps the planner on the ids
    return [each for chunk in chunks(ids) for each in select(connection, records.c.id.in_(chunk), implied)]


def elsewhere(connection: sa.Connection, source: str, keys: Iterable[str]) -> dict[str, Stored]:
    """Return the records that have one of these keys but another id: rejected ones, and those whose key changed."""
    return _among(connection, records.c.key, keys) if has_any_of(connection, records.c.key, source) else {}


def known_as(connection: sa.Connection, source: str, keys: Collection[str]) -> dict[str, Stored]:
    """Return the records of any status that have one of these keys, or have one as their id."""
    return get(connection, keys) | elsewhere(connection, source, keys)


def with_alias(connection: sa.Connection, keys: Iterable[str]) -> dict[str, Stored]:
    return get(connection, _linked(connection, "alias", keys))


def named(connection: sa.Connection, source: str, keys: Collection[str]) -> list[Stored]:
    """Return the live records that go by one of these keys, as their own or as an alias."""
    own = {id: each for id, each in known_as(connection, source, keys).items() if each.is_live and each.key in keys}
    return list((own | with_alias(connection, keys)).values())


def has_links(connection: sa.Connection, source: str) -> bool:
    """Whether any record of the source names a parent, or has an alias."""
    return has_any_of(connection, links.c.target, source)


def records_naming_parent(connection: sa.Connection, keys: Iterable[str]) -> set[str]:
    """Return the ids of the records that name any of these keys as a possible parent or ancestor."""
    return _linked(connection, "parent", keys)


def _linked(connection: sa.Connection, role: str, keys: Iterable[str]) -> set[str]:
    query = sa.select(links.c.record).where(links.c.role == role)
    return {id for chunk in chunks(keys) for id in connection.scalars(query.where(links.c.target.in_(chunk)))}


def parents_of(connection: sa.Connection, ids: Iterable[str]) -> dict[str, str | None]:
    return {row[0]: row[1] for row in among(connection, records.c["id", "parent"], records.c.id, ids)}


def first_children(connection: sa.Connection, source: str, parent: str, limit: int) -> list[Stored]:
    """Return a record's published children in shelf order."""
    under = records.c.source == source, records.c.status == "published", records.c.parent == parent
    query = sa.select(records).where(*under).order_by(records.c.shelf, records.c.n).limit(limit)
    return _found(connection, query)


def duplicates(connection: sa.Connection, source: str) -> Iterator[tuple[str, str]]:
    """Yield the key and the payload of each record that was rejected because another has its id."""
    rejected = sa.select(issues.c.record).where(issues.c.source == source, issues.c.rule == "duplicate")
    query = sa.select(records.c.key, records.c.native).where(records.c.id.in_(rejected), ~records.c.pending_deletion)
    return ((row.key, row.native) for row in connection.execute(query.order_by(records.c.n)).all())


def page(connection: sa.Connection, source: str, after: int, limit: int = 1000) -> list[Stored]:
    """Return a source's records in order of arrival; `after` is the last one's `row.n`."""
    # Walking the primary key keeps each page cheap; the expression stops the planner from sorting the source.
    query = sa.select(records).where(records.c.source.concat("") == source, records.c.n > after)
    return _found(connection, query.order_by(records.c.n).limit(limit))


def ids(connection: sa.Connection, source: str, status: str) -> list[str]:
    return list(
        connection.scalars(sa.select(records.c.id).where(records.c.source == source, records.c.status == status))
    )


def totals(connection: sa.Connection, source: str) -> dict[str, int]:
    """Count a source's records by status."""
    query = sa.select(records.c.status, sa.func.count()).where(records.c.source == source)
    found = connection.execute(query.group_by(records.c.status))
    return dict.fromkeys(("published", "withheld", "rejected", "deleted"), 0) | {row[0]: row[1] for row in found}


def count_live(connection: sa.Connection, source: str) -> int:
    """Count a source's published and withheld records, less the implied ancestors."""
    own = records.c.source == source, records.c.status.in_(LIVE)
    implied = records.c.native.is_(None), records.c.source.concat("") == source, records.c.status != "deleted"
    counts = [connection.scalar(sa.select(sa.func.count()).where(*wanted)) or 0 for wanted in (own, implied)]
    return counts[0] - counts[1]


def live(connection: sa.Connection, source: str) -> Iterator[Record]:
    """Yield a source's published and withheld records."""
    decompress = Codecs(connection).decompress
    query = sa.select(records.c.public).where(records.c.source == source, records.c.status.in_(LIVE))
    for public in connection.scalars(query.execution_options(yield_per=1000)):
        yield from_json(decompress(public))
