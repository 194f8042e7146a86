"""Items' latest headers, where their payloads do not show them: deletions, and new datestamps without a change."""

from __future__ import annotations

from collections.abc import Iterable, Mapping

import sqlalchemy as sa

from unioncat.store.bulk import among, chunks, has_any_of, insert
from unioncat.store.schema import latest_headers
from unioncat.stored import LatestHeader


def get(connection: sa.Connection, source: str, items: Iterable[str]) -> dict[str, LatestHeader]:
    if not has_any_of(connection, latest_headers.c.item, source):
        return {}
    rows = among(connection, latest_headers.columns, latest_headers.c.item, items)
    return {item: LatestHeader(datestamp, bool(deleted)) for item, datestamp, deleted in rows}


def put(connection: sa.Connection, source: str, headers: Mapping[str, LatestHeader | None]) -> None:
    """Store these items' headers. None says that the item's latest payload shows its header."""
    for chunk in chunks(get(connection, source, headers) if headers else ()):
        connection.execute(latest_headers.delete().where(latest_headers.c.item.in_(chunk)))
    rows = [{"item": item, "datestamp": h.datestamp, "deleted": h.deleted} for item, h in headers.items() if h]
    insert(connection, latest_headers, rows)


def of_source(source: str) -> sa.ColumnElement[bool]:
    return sa.and_(latest_headers.c.item > f"{source}.", latest_headers.c.item < f"{source}/")


def discard_source(connection: sa.Connection, source: str) -> None:
    connection.execute(latest_headers.delete().where(of_source(source)))
