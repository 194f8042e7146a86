"""Payloads as they were received, and which items the list in progress has brought."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Sequence
from itertools import accumulate
from typing import Any

import orjson
import sqlalchemy as sa

from unioncat.native import Native
from unioncat.record import Origin
from unioncat.store import compression
from unioncat.store.bulk import among, chunks, has_any_of, insert
from unioncat.store.compression import Codecs
from unioncat.store.encoding import issue_from, issue_row
from unioncat.store.schema import natives, records, seen, sources
from unioncat.stored import StoredPayload, Version

_PAGE_BYTES = 4_000_000
_ITEM = sa.func.coalesce(natives.c.item, natives.c.id)
_VERSION = natives.c["id", "item", "number", "records", "digest", "datestamp"]
PAYLOAD_COLUMNS = (
    "kind", "payload", "identifier", "datestamp", "place", "received", "provenance", "harvested", "namespace",
    "issues", "salvaged",
)  # fmt: skip


def _version(id: str, item: str | None, number: int, records: int, digest: bytes | None, datestamp: str) -> Version:
    return Version(id, item or id, number, records, digest, datestamp)


def versions(connection: sa.Connection, ids: Iterable[str]) -> dict[str, Version]:
    return {row[0]: _version(*row) for row in among(connection, _VERSION, natives.c.id, ids)}


def versions_of(connection: sa.Connection, source: str, items: Collection[str]) -> dict[str, Version]:
    """Return every version of these items, by payload id."""
    found = versions(connection, items)
    if has_any_of(connection, natives.c.item, source):
        found |= {row[0]: _version(*row) for row in among(connection, _VERSION, natives.c.item, items)}
    return found


def add(connection: sa.Connection, source: str, payloads: Iterable[StoredPayload]) -> None:
    insert(connection, natives, _rows(connection, source, list(payloads)))


def replace(connection: sa.Connection, source: str, payloads: Iterable[StoredPayload]) -> None:
    _update(connection, _rows(connection, source, list(payloads)))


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
    compression.discard_source(connection, source)


def get(connection: sa.Connection, ids: Iterable[str]) -> dict[str, StoredPayload]:
    decompress = Codecs(connection).decompress
    return {
        row[0]: StoredPayload(_version(*row[:6]), native_from(row[6:], decompress))
        for row in among(connection, (*_VERSION, *natives.c[PAYLOAD_COLUMNS]), natives.c.id, ids)
    }


def places(connection: sa.Connection, ids: Iterable[str]) -> dict[str, str]:
    return {row[0]: row[1] for row in among(connection, natives.c["id", "place"], natives.c.id, ids)}


def page(connection: sa.Connection, source: str, after: int, limit: int) -> tuple[list[Version], int]:
    """Return versions in order of arrival, and the `after` of the next page. A page ends at about 4 MB of payloads."""
    query = sa.select(*_VERSION, natives.c.n, natives.c.size).order_by(natives.c.n).limit(limit)
    rows = connection.execute(query.where(natives.c.source == source, natives.c.n > after)).all()
    sizes = accumulate((row[-1] for row in rows), initial=0)
    rows = [row for row, before in zip(rows, sizes, strict=False) if before < _PAGE_BYTES]
    return [_version(*row[:-2]) for row in rows], rows[-1].n if rows else after


def spread(connection: sa.Connection, source: str, count: int, length: int) -> list[int]:
    """Return the `after` of up to `count` pages of this length, spread evenly over the source's payloads."""
    numbers = connection.scalars(sa.select(natives.c.n).where(natives.c.source == source).order_by(natives.c.n)).all()
    return [number - 1 for number in numbers[:: max(len(numbers) // count, length)]]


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


def unlisted_identifiers(connection: sa.Connection, source: str, limit: int | None = None) -> list[str]:
    """Return, in order of arrival, the OAI identifiers of the items that the list in progress has not brought."""
    query = sa.select(natives.c.identifier).where(is_unlisted(source), natives.c.identifier != "")
    return list(dict.fromkeys(connection.scalars(query.order_by(natives.c.n).limit(limit))))


def newest_datestamp(connection: sa.Connection, source: str, until: str) -> str:
    query = sa.select(sa.func.max(natives.c.datestamp)).where(natives.c.source == source, natives.c.datestamp <= until)
    return connection.scalar(query) or ""


def has_any(connection: sa.Connection, source: str) -> bool:
    return has_any_of(connection, natives.c.id, source)


def forget_listed(connection: sa.Connection, source: str) -> None:
    connection.execute(seen.delete().where(seen.c.source == source))


def _rows(connection: sa.Connection, source: str, payloads: list[StoredPayload]) -> list[dict[str, Any]]:
    compress = Codecs(connection).for_writing(source, "payload", [each.native.payload for each in payloads]).compress
    return [_row(source, each.version, each.native, compress(each.native.payload)) for each in payloads]


def _row(source: str, version: Version, native: Native, compressed: bytes) -> dict[str, Any]:
    row = payload_row(native, compressed)
    row["id"], row["source"], row["item"] = version.id, source, None if version.item == version.id else version.item
    row["number"], row["digest"], row["records"] = version.number, version.unchanged_digest, version.records
    row["size"] = len(native.payload)
    return row


def payload_row(native: Native, compressed: bytes) -> dict[str, Any]:
    return {
        "kind": native.kind,
        "identifier": native.identifier,
        "datestamp": native.datestamp,
        "namespace": native.namespace,
        "harvested": native.harvested,
        "place": native.place,
        "provenance": native.provenance,
        "issues": orjson.dumps([issue_row(issue) for issue in native.issues]) if native.issues else None,
        "received": native.received,
        "salvaged": orjson.dumps(list(map(_reading, native.salvaged))) if native.salvaged else None,
        "payload": compressed,
    }


def _reading(salvaged: Native) -> tuple[str, str, bool]:
    return salvaged.kind, salvaged.payload.decode(errors="replace"), salvaged.truncated


def native_from(columns: Sequence[Any], decompress: Callable[[bytes], bytes]) -> Native:
    kind, payload, identifier, datestamp, place, received, provenance, harvested, namespace, issues, salvaged = columns
    native = Native(kind, decompress(payload), identifier, datestamp, place, [], received, provenance)
    native.harvested, native.known_namespace = harvested, namespace
    if issues:
        native.issues = list(map(issue_from, orjson.loads(issues)))
    if salvaged:
        native.salvaged = [
            Native(kind, text.encode(), identifier, truncated=truncated)
            for kind, text, truncated in orjson.loads(salvaged)
        ]
    return native
