"""What managers have changed in authority entries. It is kept apart, so that no import can overwrite it."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

import sqlalchemy as sa

from unioncat.authority import Authority, EntryEdit
from unioncat.store.bulk import chunks
from unioncat.store.schema import authority_edits as edits


def _edit(row: sa.Row[Any]) -> EntryEdit:
    return EntryEdit(row.kind, Authority.from_dict(row.base) if row.base else None, Authority.from_dict(row.entry))


def get(connection: sa.Connection, ids: Iterable[str]) -> dict[str, EntryEdit]:
    pages = (connection.execute(sa.select(edits).where(edits.c.authority.in_(chunk))) for chunk in chunks(ids))
    return {row.authority: _edit(row) for page in pages for row in page}


def removed(connection: sa.Connection) -> dict[str, Authority]:
    """Return the entries that managers have removed, each as its file last gave it."""
    found = map(_edit, connection.execute(sa.select(edits).where(edits.c.kind == "removed")))
    return {edit.entry.id: edit.base or edit.entry for edit in found}


def put(connection: sa.Connection, edit: EntryEdit) -> None:
    forget(connection, edit.entry.id)
    row = {"kind": edit.kind, "base": edit.base and edit.base.as_dict(), "entry": edit.entry.as_dict()}
    connection.execute(edits.insert().values(authority=edit.entry.id, **row))


def forget(connection: sa.Connection, id: str) -> None:
    connection.execute(edits.delete().where(edits.c.authority == id))
