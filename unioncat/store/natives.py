"""Payloads as they were received, and which items the list in progress has brought."""

from __future__ import annotations

from collections.abc import Collection, Iterable
from itertools import accumulate
from typing import Any

import orjson
import sqlalchemy as sa

from unioncat.native import Native
from unioncat.record import Origin
from unioncat.store.database import chunks, has_any_of, insert
from unioncat.store.encoding import issue_from, issue_row
from unioncat.store.schema import natives, records, seen, sources
from unioncat.stored import StoredPayload, Version

_PAGE_BYTES = 4_000_000
_ITEM = sa.func.coalesce(natives.c.item, natives.c.id)
_VERSION = sa.select(natives.c.id, _ITEM, natives.c.number, natives.c.records, natives.c.digest)


def versions(connection: sa.Connection, ids: Iterable[str]) -> dict[str, Version]:
    found = (connection.execute(_VERSION.where(natives.c.id.in_(chunk))).all() for chunk in chunks(ids))
    return {row[0]: Version(*row) for rows in found for row in rows}


def versions_of(connection: sa.Connection, source: str, items: Collection[str]) -> dict[str, Version]:
    """Return every version of these items, by payload id."""
    found = versions(connection, items)
    for chunk in chunks(items) if has_any_of(connection, natives.c.item, source) else ():
        found |= {row[0]: Version(*row) for row in connection.execute(_VERSION.where(natives.c.item.in_(chunk)))}
    return found


def unchanged_digests(connection: sa.Connection, source: str, items: Collection[str]) -> dict[str, tuple[bytes, int]]:
    """Return, for each item that needs no second look if it comes again, its digest and its number of records."""
    found: dict[str, tuple[bytes, int]] = {}
    for name in (natives.c.id, natives.c.item) if has_any_of(connection, natives.c.item, source) else (natives.c.id,):
        query = sa.select(name, natives.c.digest, natives.c.records).where(natives.c.digest.is_not(None))
        for chunk in chunks(items):
            found |= {item: (digest, n) for item, digest, n in connection.execute(query.where(name.in_(chunk))).all()}
    return found


def add(connection: sa.Connection, source: str, payloads: Iterable[StoredPayload]) -> None:
    insert(connection, natives, [_row(source, each) for each in payloads])


def replace(connection: sa.Connection, source: str, payloads: Iterable[StoredPayload]) -> None:
    _update(connection, [_row(source, each) for each in payloads])


def describe(connection: sa.Connection, changed: Iterable[Version]) -> None:
    """Update what is known about payloads, and leave the payloads as they are."""
    _update(connection, [{"id": v.id, "records": v.records, "digest": v.unchanged_digest} for v in changed])


def _update(connection: sa.Connection, rows: list[dict[str, Any]]) -> None:
    if rows:
        change = natives.update().where(natives.c.id == sa.bindparam("known"))
        connection.execute(change, [row | {"known": row["id"]} for row in rows])


def discard(connection: sa.Connection, ids: Iterable[str]) -> None:
    for chunk in chunks(ids):
        connection.execute(natives.delete().where(natives.c.id.in_(chunk)))


def discard_source(connection: sa.Connection, source: str) -> None:
    connection.execute(natives.delete().where(natives.c.source == source))
    connection.execute(records.update().where(records.c.source == source, records.c.native != "").values(native=""))


def get(connection: sa.Connection, ids: Iterable[str]) -> dict[str, StoredPayload]:
    found = (connection.execute(sa.select(natives).where(natives.c.id.in_(chunk))) for chunk in chunks(ids))
    return {row.id: _payload(row) for rows in found for row in rows}


def places(connection: sa.Connection, ids: Iterable[str]) -> dict[str, str]:
    query = sa.select(natives.c.id, natives.c.place)
    return {
        row.id: row.place for chunk in chunks(ids) for row in connection.execute(query.where(natives.c.id.in_(chunk)))
    }


def page(connection: sa.Connection, source: str, after: int, limit: int) -> tuple[list[Version], int]:
    """Return versions in order of arrival, and the `after` of the next page. A page ends at about 4 MB of payloads."""
    query = _VERSION.add_columns(natives.c.n, sa.func.length(natives.c.payload)).order_by(natives.c.n).limit(limit)
    rows = connection.execute(query.where(natives.c.source == source, natives.c.n > after)).all()
    sizes = accumulate((row[-1] for row in rows), initial=0)
    rows = [row for row, before in zip(rows, sizes, strict=False) if before < _PAGE_BYTES]
    return [Version(*row[:-2]) for row in rows], rows[-1].n if rows else after


def origins(connection: sa.Connection, ids: list[str]) -> dict[str, Origin]:
    """Return where each of these records was harvested from, if from an OAI-PMH endpoint."""
    columns = (natives.c[name] for name in ("identifier", "datestamp", "namespace", "harvested", "provenance"))
    query = sa.select(records.c.id, sources.c.location, *columns).select_from(records)
    query = query.join(natives, records.c.native == natives.c.id).join(sources, records.c.source == sources.c.name)
    query = query.where(sa.func.lower(sources.c.location).startswith("http"))
    found = (connection.execute(query.where(records.c.id.in_(chunk))) for chunk in chunks(ids))
    return {id: Origin(*origin) for rows in found for id, *origin in rows}


def mark_listed(connection: sa.Connection, source: str, items: Iterable[str]) -> None:
    insert(connection, seen, [{"source": source, "id": item} for item in sorted(items)], missing=True)


def listed_among(connection: sa.Connection, source: str, items: Iterable[str]) -> set[str]:
    query = sa.select(seen.c.id).where(seen.c.source == source)
    return {item for chunk in chunks(items) for item in connection.scalars(query.where(seen.c.id.in_(chunk)))}


def is_unlisted(source: str) -> sa.ColumnElement[bool]:
    """Return the condition that a payload is this source's, and that the list in progress has not brought its item."""
    return sa.and_(natives.c.source == source, ~sa.exists().where(seen.c.source == source, seen.c.id == _ITEM))


def count_unlisted(connection: sa.Connection, source: str, limit: int) -> int:
    """Count the items that the list in progress has not brought, up to `limit`."""
    return len(connection.execute(sa.select(_ITEM).where(is_unlisted(source)).distinct().limit(limit)).all())


def forget_listed(connection: sa.Connection, source: str) -> None:
    connection.execute(seen.delete().where(seen.c.source == source))


def _row(source: str, stored: StoredPayload) -> dict[str, Any]:
    version, native = stored.version, stored.native
    salvaged = [(each.kind, each.payload.decode(errors="replace"), each.truncated) for each in native.salvaged]
    return {
        "id": version.id,
        "source": source,
        "item": None if version.item == version.id else version.item,
        "number": version.number,
        "digest": version.unchanged_digest,
        "records": version.records,
        "kind": native.kind,
        "identifier": native.identifier,
        "datestamp": native.datestamp,
        "namespace": native.namespace,
        "harvested": native.harvested,
        "place": native.place,
        "provenance": native.provenance,
        "issues": orjson.dumps([issue_row(issue) for issue in native.issues]) if native.issues else None,
        "received": native.received,
        "salvaged": orjson.dumps(salvaged) if salvaged else None,
        "payload": native.payload,
    }


def _payload(row: sa.Row[Any]) -> StoredPayload:
    issues = [issue_from(issue) for issue in orjson.loads(row.issues or b"[]")]
    native = Native(
        row.kind, row.payload, row.identifier, row.datestamp, row.place, issues, row.received, row.provenance
    )
    native.harvested = row.harvested
    native.salvaged = [
        Native(kind, text.encode(), row.identifier, truncated=truncated)
        for kind, text, truncated in orjson.loads(row.salvaged or b"[]")
    ]
    return StoredPayload(Version(row.id, row.item or row.id, row.number, row.records, row.digest), native)
