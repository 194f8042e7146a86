"""The authority files that have been imported, and each one's own version of its entries."""

from __future__ import annotations

import secrets
from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from typing import Any

import sqlalchemy as sa

from unioncat.authority import Authority
from unioncat.source import stamp
from unioncat.store import authorities
from unioncat.store.bulk import chunks
from unioncat.store.schema import authority_files as files
from unioncat.store.schema import authority_versions as versions


def every(connection: sa.Connection) -> Sequence[sa.Row[Any]]:
    """Return the files, the latest import first."""
    return connection.execute(sa.select(files).order_by(files.c.number.desc())).all()


def sizes(connection: sa.Connection) -> Sequence[Any]:
    """Return for each file and kind how many entries it gives, and how many of those another file gives too."""
    other = versions.alias("other")
    is_shared = sa.exists().where(other.c.authority == versions.c.authority, other.c.file != versions.c.file)
    group = versions.c.file, versions.c.kind
    query = sa.select(*group, sa.func.count(), sa.func.count(sa.case((is_shared, 1))))
    return connection.execute(query.group_by(*group).order_by(*group)).all()


def entries(connection: sa.Connection, file: str) -> dict[str, Authority]:
    """Return the entries as the file gave them."""
    found = connection.scalars(sa.select(versions.c.entry).where(versions.c.file == file))
    return {entry["id"]: Authority.from_dict(entry) for entry in found}


def from_others(connection: sa.Connection, file: str, ids: Iterable[str]) -> dict[str, tuple[str, Authority]]:
    """Return for each of these entries the latest other file that gives it, if any does, and that file's version."""
    query = sa.select(versions.c.file, versions.c.entry).join(files, files.c.id == versions.c.file)
    query = query.where(versions.c.file != file).order_by(files.c.number)
    rows = (row for chunk in chunks(ids) for row in connection.execute(query.where(versions.c.authority.in_(chunk))))
    return {entry["id"]: (other, Authority.from_dict(entry)) for other, entry in rows}


def put(connection: sa.Connection, file: str, name: str, path: str | None, given: list[Authority]) -> None:
    """Store the file as the latest import, and its versions of the entries as those in use."""
    number = (connection.scalar(sa.select(sa.func.max(files.c.number))) or 0) + 1
    forget(connection, file)
    row = {"id": file, "name": name, "path": path, "imported": stamp(), "version": secrets.token_hex(5)}
    connection.execute(files.insert().values(**row, number=number))
    for chunk in chunks(given):
        rows = [{"file": file, "authority": e.id, "kind": e.kind, "entry": e.as_dict()} for e in chunk]
        connection.execute(versions.insert(), rows)
    authorities.put(connection, given, file)


def withdraw(connection: sa.Connection, file: str, ids: Collection[str]) -> int:
    """Take the file's versions of these entries out of use, and return how many another file keeps in being."""
    others = from_others(connection, file, ids)
    authorities.delete(connection, (id for id in ids if id not in others))
    by_file = defaultdict(list)
    for other, entry in others.values():
        by_file[other].append(entry)
    for other, kept in by_file.items():
        authorities.put(connection, kept, other)
    return len(others)


def forget(connection: sa.Connection, file: str) -> None:
    connection.execute(versions.delete().where(versions.c.file == file))
    connection.execute(files.delete().where(files.c.id == file))


def forget_entry(connection: sa.Connection, id: str) -> None:
    """Delete every file's version of an entry, so that none can come back in its place."""
    connection.execute(versions.delete().where(versions.c.authority == id))
