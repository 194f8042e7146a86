"""The revisions of catalogued records. A row is never changed, but to follow a mended record to its address."""

from __future__ import annotations

import zlib
from collections.abc import Iterable
from dataclasses import asdict, fields, replace
from typing import Any

import sqlalchemy as sa

from unioncat.revision import Revision
from unioncat.store.bulk import chunks, insert
from unioncat.store.schema import revisions

_COLUMNS = [revisions.c[field.name] for field in fields(Revision)]


def add(connection: sa.Connection, added: Iterable[Revision]) -> None:
    rows = [asdict(each) | {"content": zlib.compress(each.content), "batch": each.batch or None} for each in added]
    insert(connection, revisions, rows)


def _revision(row: sa.Row[Any]) -> Revision:
    columns = row._asdict()
    columns.update(content=zlib.decompress(row.content), batch=row.batch or "")
    return Revision(**columns)


def select(
    connection: sa.Connection, *conditions: sa.ColumnElement[bool], start: int = 0, limit: int | None = None
) -> list[Revision]:
    """Return the revisions that meet the conditions, newest first."""
    query = sa.select(*_COLUMNS).where(*conditions).order_by(revisions.c.n.desc()).offset(start).limit(limit)
    return list(map(_revision, connection.execute(query)))


def of_record(connection: sa.Connection, id: str) -> list[Revision]:
    """Return a record's revisions, oldest first."""
    return select(connection, revisions.c.record == id)[::-1]


def of_batch(connection: sa.Connection, source: str, batch: str) -> list[Revision]:
    return select(connection, revisions.c.source == source, revisions.c.batch == batch)[::-1]


def latest(connection: sa.Connection, ids: Iterable[str]) -> dict[str, Revision]:
    """Return the latest revision of each of these records that has one."""
    newest = sa.select(sa.func.max(revisions.c.n)).group_by(revisions.c.record)
    pages = (
        select(connection, revisions.c.n.in_(newest.where(revisions.c.record.in_(chunk)))) for chunk in chunks(ids)
    )
    return {each.record: each for page in pages for each in page}


def deleted(connection: sa.Connection, source: str, start: int, limit: int) -> list[Revision]:
    """Return the deletions that are still their records' latest revisions, newest first."""
    later = revisions.alias()
    is_last = ~sa.exists().where(later.c.record == revisions.c.record, later.c.number > revisions.c.number)
    wanted = revisions.c.source == source, revisions.c.action == "deleted", is_last
    return select(connection, *wanted, start=start, limit=limit)


def move(connection: sa.Connection, old: str, new: str) -> None:
    """Give a rejected record's revisions to the address that it has got, after any that the address has had."""
    before = connection.scalar(sa.select(sa.func.max(revisions.c.number)).where(revisions.c.record == new)) or 0
    moved = of_record(connection, old)
    connection.execute(revisions.delete().where(revisions.c.record == old))
    add(connection, (replace(each, record=new, number=each.number + before) for each in moved))  # as the newest rows


def discard_source(connection: sa.Connection, source: str) -> None:
    connection.execute(revisions.delete().where(revisions.c.source == source))
