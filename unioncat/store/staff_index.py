"""Keeping the tables of the staff's search in step with the records.

Nothing is kept for a source until it is searched. From then on, the transaction that saves a record also notes it as
unread, and the next search reads it. Every function that writes needs the clock's lock, which orders it with the saves.
"""

from __future__ import annotations

import secrets
import zlib
from collections.abc import Collection, Mapping, Sequence

import sqlalchemy as sa

from unioncat.store.bulk import chunks, insert
from unioncat.store.schema import records, staff_fields, staff_records, staff_sources, staff_unread, staff_values
from unioncat.stored import Stored

Value = tuple[str, str, str]  # a path, the text as it is written, and the same folded

_BASIS = sa.select(staff_sources.c.basis).where(staff_sources.c.source == sa.bindparam("source"))


def basis(connection: sa.Connection, source: str) -> str | None:
    """Return what the source's values were read with, or None if it has never been searched."""
    found: str | None = connection.scalar(_BASIS, {"source": source})
    return found


def begin(connection: sa.Connection, source: str, new_basis: str) -> None:
    """Note all the source's records as unread."""
    for table in (staff_sources, staff_unread):
        connection.execute(table.delete().where(table.c.source == source))
    connection.execute(staff_sources.insert().values(source=source, basis=new_basis))
    every = sa.select(records.c.source, records.c.id, sa.literal(_ticket(), sa.BigInteger))
    every = every.where(records.c.source == source, records.c.status != "deleted")
    connection.execute(staff_unread.insert().from_select(["source", "record", "ticket"], every))


def note_saved(connection: sa.Connection, source: str, batch: Sequence[Stored], written: Collection[str]) -> None:
    """Note the records as unread, and drop the deleted ones at once. `written` are those whose rows have changed."""
    if basis(connection, source) is None:
        return
    # A record without a field table is read from its payload, which can change while its row does not.
    changed = [each for each in batch if each.id in written or not each.record.native]
    _mark_read(connection, source, [each.id for each in changed])
    _drop(connection, [each.row.n for each in changed if each.row is not None and each.record.status == "deleted"])
    ticket, staying = _ticket(), {each.id for each in changed if each.record.status != "deleted"}
    insert(connection, staff_unread, [{"source": source, "record": id, "ticket": ticket} for id in staying])


def unread(connection: sa.Connection, source: str, after: str, limit: int) -> dict[str, int]:
    """Return the next unread records' ids in order, each with its ticket."""
    c = staff_unread.c
    query = sa.select(c.record, c.ticket).where(c.source == source, c.record > after).order_by(c.record).limit(limit)
    return {row.record: row.ticket for row in connection.execute(query)}


def count_unread(connection: sa.Connection, source: str) -> int:
    return connection.scalar(sa.select(sa.func.count()).where(staff_unread.c.source == source)) or 0


def put(
    connection: sa.Connection, source: str, tickets: Mapping[str, int], read: Sequence[tuple[Stored, list[Value]]]
) -> bool:
    """Store what was read under these tickets; return False if a record has changed since, and is still unread."""
    c = staff_unread.c
    waiting = connection.execute(sa.select(c.record, c.ticket).where(c.source == source, c.record.in_(tickets))).all()
    valid = {id for id, ticket in waiting if tickets[id] == ticket}
    read = [(each, values) for each, values in read if each.id in valid]
    _mark_read(connection, source, valid)
    _drop(connection, [each.row.n for each, _ in read])
    known = fields(connection, source)
    used = dict.fromkeys((each.record.level or "", value[0]) for each, values in read for value in values)
    if new := [{"source": source, "level": level, "path": path} for level, path in used if (level, path) not in known]:
        insert(connection, staff_fields, new)
        known = fields(connection, source)
    heads, rows = [], []
    for each, values in read:
        n, level = each.row.n, each.record.level or ""
        heads.append({"n": n, "source": source, "level": level, "status": each.row.status, "updated": each.row.updated})
        rows += [
            {"record": n, "field": known[level, path], "place": place, "digest": digest(folded), "folded": folded,
             "written": None if written == folded else written}
            for place, (path, written, folded) in enumerate(values)
        ]  # fmt: skip
    insert(connection, staff_records, heads)
    insert(connection, staff_values, rows)
    return len(valid) == len(waiting)


def fields(connection: sa.Connection, source: str) -> dict[tuple[str, str], int]:
    """Return the number of each level and path at which the source has had a value, in order of first use."""
    c = staff_fields.c
    found = connection.execute(sa.select(c.level, c.path, c.id).where(c.source == source).order_by(c.id))
    return {(level, path): id for level, path, id in found}


def digest(folded: str) -> int:
    return zlib.crc32(folded.encode()) >> 1


def discard_source(connection: sa.Connection, source: str) -> None:
    own = sa.select(staff_records.c.n).where(staff_records.c.source == source)
    connection.execute(staff_values.delete().where(staff_values.c.record.in_(own)))
    for table in (staff_records, staff_fields, staff_unread, staff_sources):
        connection.execute(table.delete().where(table.c.source == source))


def _ticket() -> int:
    # Neither a datestamp nor the change sequence tells two changes of a restricted record apart.
    return secrets.randbits(62)


def _mark_read(connection: sa.Connection, source: str, ids: Collection[str]) -> None:
    for chunk in chunks(ids):
        connection.execute(
            staff_unread.delete().where(staff_unread.c.source == source, staff_unread.c.record.in_(chunk))
        )


def _drop(connection: sa.Connection, numbers: list[int]) -> None:
    for chunk in chunks(numbers):
        connection.execute(staff_values.delete().where(staff_values.c.record.in_(chunk)))
        connection.execute(staff_records.delete().where(staff_records.c.n.in_(chunk)))
