"""The authority files that have been imported, and each one's own version of its entries."""

from __future__ import annotations

import secrets
from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from typing import Any, Literal

import sqlalchemy as sa

from unioncat.authority import Authority, EntryEdit
from unioncat.source import stamp
from unioncat.store import authorities, authority_edits
from unioncat.store.bulk import chunks
from unioncat.store.schema import authority_edits as edits
from unioncat.store.schema import authority_files as files
from unioncat.store.schema import authority_versions as versions


def every(connection: sa.Connection) -> Sequence[sa.Row[Any]]:
    """Return the files, the latest import first."""
    return connection.execute(sa.select(files).order_by(files.c.number.desc())).all()


def sizes(connection: sa.Connection) -> Sequence[Any]:
    """Return for each file and kind how many entries it gives, and how many of those would outlast it."""
    other = versions.alias("other")
    is_shared = sa.exists().where(other.c.authority == versions.c.authority, other.c.file != versions.c.file)
    is_edited = sa.exists().where(edits.c.authority == versions.c.authority, edits.c.kind == "edited")
    group = versions.c.file, versions.c.kind
    query = sa.select(*group, sa.func.count(), sa.func.count(sa.case((is_shared | is_edited, 1))))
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


def put(connection: sa.Connection, file: str, name: str, path: str | None, given: list[Authority]) -> list[Authority]:
    """Store the file as the latest import, and put its entries into use. Return them with their edits made."""
    number = (connection.scalar(sa.select(sa.func.max(files.c.number))) or 0) + 1
    forget(connection, file)
    row = {"id": file, "name": name, "path": path, "imported": stamp(), "version": secrets.token_hex(5)}
    connection.execute(files.insert().values(**row, number=number))
    for chunk in chunks(given):
        rows = [{"file": file, "authority": e.id, "kind": e.kind, "entry": e.as_dict()} for e in chunk]
        connection.execute(versions.insert(), rows)
    return _use(connection, given, file)


def _use(connection: sa.Connection, given: list[Authority], file: str) -> list[Authority]:
    changed = authority_edits.get(connection, (entry.id for entry in given))
    used = [changed[entry.id].applied_to(entry) if entry.id in changed else entry for entry in given]
    authorities.put(connection, used, file)
    return used


def put_edited(connection: sa.Connection, entry: Authority, kind: Literal["edited", "linked", "removed"]) -> None:
    """Put an entry into use as a manager has left it, or remove it, and note how it differs from its file's version."""
    earlier = authority_edits.get(connection, [entry.id]).get(entry.id)
    last_given = earlier.base if earlier and earlier.kind != "removed" else None
    file, base = from_others(connection, "", [entry.id]).get(entry.id, ("", last_given))
    if kind == "linked" and earlier and earlier.kind == "edited":
        kind = "edited"
    if kind == "removed" and base is None:  # no file gave it, so a file that does so later is no way back for it
        authority_edits.forget(connection, entry.id)
    else:
        authority_edits.put(connection, EntryEdit(kind, base, entry))
    if kind == "removed":
        authorities.delete(connection, [entry.id])
        forget_entry(connection, entry.id)
    else:
        authorities.put(connection, [entry], file)


def withdraw(connection: sa.Connection, file: str, ids: Collection[str]) -> int:
    """Take the file's versions of these entries out of use, and return how many another file or an edit keeps."""
    others = from_others(connection, file, ids)
    edited = {id for id, edit in authority_edits.get(connection, ids).items() if edit.kind == "edited"}
    authorities.delete(connection, (id for id in ids if id not in others and id not in edited))
    by_file = defaultdict(list)
    for other, entry in others.values():
        by_file[other].append(entry)
    for other, kept in by_file.items():
        _use(connection, kept, other)
    return len(edited.union(others))


def forget(connection: sa.Connection, file: str) -> None:
    connection.execute(versions.delete().where(versions.c.file == file))
    connection.execute(files.delete().where(files.c.id == file))


def forget_entry(connection: sa.Connection, id: str) -> None:
    """Delete every file's version of an entry, so that none can come back in its place."""
    connection.execute(versions.delete().where(versions.c.authority == id))
