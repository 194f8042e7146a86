"""Payloads as they were received, and which of them the list in progress has brought."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import orjson
import sqlalchemy as sa

from unioncat.native import Native
from unioncat.record import Issue, Origin
from unioncat.store.database import Transaction, chunks, insert
from unioncat.store.schema import natives, records, seen, sources

ASIDE = "!"


@dataclass(slots=True)
class StoredPayload:
    id: str
    native: Native
    digest: bytes | None = None
    records: int = 0
    n: int = 0


def settled_digests(connection: sa.Connection, ids: Iterable[str]) -> dict[str, tuple[bytes, int]]:
    """For each payload that needs no second look if it comes again: its digest and its number of records."""
    query = sa.select(natives.c.id, natives.c.digest, natives.c.records).where(natives.c.digest.is_not(None))
    return {
        row[0]: (row[1], row[2])
        for chunk in chunks(ids)
        for row in connection.execute(query.where(natives.c.id.in_(chunk)))
    }


def unsettle(connection: sa.Connection, ids: Iterable[str]) -> None:
    for chunk in chunks(ids):
        connection.execute(natives.update().where(natives.c.id.in_(chunk)).values(digest=None))


def keep(connection: sa.Connection, source: str, payloads: Iterable[StoredPayload]) -> None:
    rows = {kept.id: _row(source, kept) for kept in payloads}
    known = [
        id
        for chunk in chunks(rows)
        for id in connection.scalars(sa.select(natives.c.id).where(natives.c.id.in_(chunk)))
    ]
    if known:
        change = natives.update().where(natives.c.id == sa.bindparam("known"))
        connection.execute(change, [rows.pop(id) | {"known": id} for id in known])
    insert(connection, natives, list(rows.values()))


def discard(connection: sa.Connection, ids: Iterable[str]) -> None:
    """Drop those of the payloads that no record comes from any more."""
    used = sa.exists().where(records.c.native == natives.c.id)
    for chunk in chunks(ids):
        connection.execute(natives.delete().where(natives.c.id.in_(chunk), ~used))


def get(connection: sa.Connection, ids: Iterable[str]) -> dict[str, StoredPayload]:
    found = (connection.execute(sa.select(natives).where(natives.c.id.in_(chunk))) for chunk in chunks(ids))
    return {row.id: _kept(row) for rows in found for row in rows}


def page(connection: sa.Connection, source: str, after: int, limit: int) -> list[StoredPayload]:
    query = sa.select(natives).where(natives.c.source == source, natives.c.n > after).order_by(natives.c.n)
    return [_kept(row) for row in connection.execute(query.limit(limit))]


def last(connection: sa.Connection, source: str) -> int:
    return connection.scalar(sa.select(sa.func.max(natives.c.n)).where(natives.c.source == source)) or 0


def origins(connection: sa.Connection, ids: list[str]) -> dict[str, Origin]:
    """Where each of these records was harvested from, if from an OAI-PMH endpoint."""
    columns = (natives.c[name] for name in ("identifier", "datestamp", "namespace", "harvested", "provenance"))
    query = sa.select(records.c.id, sources.c.location, *columns).select_from(records)
    query = query.join(natives, records.c.native == natives.c.id)
    query = query.join(sources, records.c.source == sources.c.name).where(records.c.id.in_(ids))
    rows = connection.execute(query.where(sa.func.lower(sources.c.location).startswith("http"))).all()
    return {id: Origin(*origin) for id, *origin in rows}


def mark_seen(transaction: Transaction, source: str, ids: Iterable[str]) -> None:
    insert(transaction.connection, seen, [{"source": source, "id": id} for id in sorted(ids)], missing=True)


def seen_among(connection: sa.Connection, source: str, ids: Iterable[str]) -> set[str]:
    query = sa.select(seen.c.id).where(seen.c.source == source)
    return {id for chunk in chunks(ids) for id in connection.scalars(query.where(seen.c.id.in_(chunk)))}


def forget_seen(connection: sa.Connection, source: str) -> None:
    connection.execute(seen.delete().where(seen.c.source == source))


def _row(source: str, kept: StoredPayload) -> dict[str, Any]:
    native = kept.native
    return {
        "id": kept.id,
        "source": source,
        "digest": kept.digest,
        "records": kept.records,
        "kind": native.kind,
        "identifier": native.identifier,
        "datestamp": native.datestamp,
        "namespace": native.namespace,
        "harvested": native.harvested,
        "place": native.place,
        "provenance": native.provenance,
        "issues": orjson.dumps(native.issues) if native.issues else None,
        "received": native.received,
        "payload": native.payload,
    }


def _kept(row: sa.Row[Any]) -> StoredPayload:
    issues = [Issue(**issue) for issue in orjson.loads(row.issues or b"[]")]
    native = Native(
        row.kind, row.payload, row.identifier, row.datestamp, row.place, issues, row.received, row.provenance
    )
    native.harvested = row.harvested
    return StoredPayload(row.id, native, row.digest, row.records, row.n)
