"""The updates that wait for the end of their run or for a person, and the records that they bring under new ids."""

from __future__ import annotations

import hashlib
from collections import Counter
from collections.abc import Collection, Iterable, Iterator

import sqlalchemy as sa

from unioncat.packed import from_json, to_json
from unioncat.store import natives
from unioncat.store.bulk import among, chunks, has_any_of, insert
from unioncat.store.compression import PLAIN
from unioncat.store.schema import held_updates, matches, seen
from unioncat.stored import HeldUpdate, Hold, Match

_COLUMNS = held_updates.c["n", "item", "cause", "records", "example", "replaces"]
_PAGE_BYTES = 1_000_000  # compressed


def put(connection: sa.Connection, source: str, updates: Collection[HeldUpdate]) -> None:
    """Store each update in place of any earlier one of its item."""
    if updates:
        drop(connection, source, [each.item for each in updates])
        insert(connection, held_updates, [_row(source, each) for each in updates])


def _row(source: str, update: HeldUpdate) -> dict[str, object]:
    return natives.payload_row(update.native, PLAIN.compress(update.native.payload)) | {
        "item": update.item,
        "source": source,
        "cause": update.cause.value,
        "records": update.records,
        "digest": hashlib.blake2b(update.native.payload, digest_size=8).digest(),
        "example": update.example and PLAIN.compress(to_json(update.example)),
        "replaces": update.replaces,
    }


def causes_of(connection: sa.Connection, source: str, items: Iterable[str]) -> dict[str, Hold]:
    """Return why each of these items has a held update, if it has one."""
    if not has_any_of(connection, held_updates.c.item, source):
        return {}
    rows = among(connection, held_updates.c["item", "cause"], held_updates.c.item, items)
    return {item: Hold(cause) for item, cause in rows}


def drop(connection: sa.Connection, source: str, items: Iterable[str]) -> None:
    for chunk in chunks(causes_of(connection, source, items)):
        connection.execute(held_updates.delete().where(held_updates.c.item.in_(chunk)))


def drop_all(connection: sa.Connection, source: str, causes: Iterable[Hold] = Hold) -> None:
    connection.execute(held_updates.delete().where(_held(source, causes)))


def drop_unlisted(connection: sa.Connection, source: str) -> None:
    """Drop the updates of the items that the finished list did not bring."""
    listed = sa.exists().where(seen.c.source == source, seen.c.id == held_updates.c.item)
    connection.execute(held_updates.delete().where(held_updates.c.source == source, ~listed))


def _held(source: str, causes: Iterable[Hold]) -> sa.ColumnElement[bool]:
    return sa.and_(held_updates.c.source == source, held_updates.c.cause.in_([each.value for each in causes]))


def totals(connection: sa.Connection, source: str) -> Counter[Hold]:
    """Count the records that they concern, by cause."""
    query = sa.select(held_updates.c.cause, sa.func.sum(held_updates.c.records)).where(held_updates.c.source == source)
    return Counter({Hold(row[0]): int(row[1]) for row in connection.execute(query.group_by(held_updates.c.cause))})


def last_number(connection: sa.Connection, source: str) -> int:
    """Return the place of the latest update in order of arrival, or 0 if there is none."""
    return connection.scalar(sa.select(sa.func.max(held_updates.c.n)).where(held_updates.c.source == source)) or 0


def page(
    connection: sa.Connection, source: str, causes: Iterable[Hold], after: int = 0, limit: int = 500
) -> tuple[list[HeldUpdate], int]:
    """Return updates in order of arrival, and the `after` of the next page."""
    wanted = _held(source, causes), held_updates.c.n > after
    sizes = sa.select(held_updates.c.n, sa.func.length(held_updates.c.payload)).where(*wanted)
    last, room = after, _PAGE_BYTES
    for number, size in connection.execute(sizes.order_by(held_updates.c.n).limit(limit)).all():
        if room > 0:
            last, room = number, room - size
    query = sa.select(*_COLUMNS, *held_updates.c[natives.PAYLOAD_COLUMNS]).where(*wanted, held_updates.c.n <= last)
    found = []
    for _, item, cause, records, example, replaces, *payload in connection.execute(query.order_by(held_updates.c.n)):
        record = from_json(PLAIN.decompress(example)) if example else None
        native = natives.native_from(payload, PLAIN.decompress)
        found.append(HeldUpdate(item, Hold(cause), native, records, record, replaces))
    return found, last


def digests(connection: sa.Connection, source: str) -> Iterator[bytes]:
    """Yield what tells these updates and matches from any others."""
    query = sa.select(held_updates.c.item, held_updates.c.kind, held_updates.c.digest)
    for item, kind, digest in connection.execute(query.where(_held(source, Hold)).order_by(held_updates.c.item)):
        yield f"{item} {kind} ".encode() + digest
    for each in matched(connection, source):
        yield f"{each.record} {each.key}".encode()


def set_matches(connection: sa.Connection, source: str, found: Iterable[Match] = ()) -> None:
    connection.execute(matches.delete().where(matches.c.source == source))
    for chunk in chunks(found):
        rows = [{"record": m.record, "source": source, "key": m.key, "source_id": m.source_id} for m in chunk]
        insert(connection, matches, rows)


def matched(connection: sa.Connection, source: str, limit: int | None = None) -> list[Match]:
    query = sa.select(*matches.c["record", "key", "source_id"]).where(matches.c.source == source)
    return [Match(*row) for row in connection.execute(query.order_by(matches.c.record).limit(limit))]


def count_matches(connection: sa.Connection, source: str) -> int:
    return connection.scalar(sa.select(sa.func.count()).where(matches.c.source == source)) or 0


def count_displaced(connection: sa.Connection, source: str) -> int:
    """Count the matched records whose present id a held update gives to another record."""
    taken = sa.select(held_updates.c.replaces).where(_held(source, [Hold.MOVED]))
    query = sa.select(sa.func.count()).where(matches.c.source == source, matches.c.record.in_(taken))
    return connection.scalar(query) or 0
