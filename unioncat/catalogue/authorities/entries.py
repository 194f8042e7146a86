"""Looking entries up, and removing one."""

from __future__ import annotations

from typing import TYPE_CHECKING

from unioncat.authority import KINDS, Authority, name_key
from unioncat.catalogue.catalogue import Catalogue
from unioncat.errors import NotFoundError, UsageError
from unioncat.messages import Message
from unioncat.store import authorities, authority_edits, authority_files

if TYPE_CHECKING:
    from sqlalchemy import Connection


def check_kind(kind: str | None) -> None:
    if kind and kind not in KINDS:
        raise UsageError(
            Message("there is no kind of entry “{kind}”; choose one of {known}", kind=kind, known=", ".join(KINDS))
        )


def may_be_one(one: Authority, other: Authority) -> bool:
    """Return whether two namesakes agree in all that both of them give and that tells namesakes apart."""

    def marks(entry: Authority) -> list[set[object]]:
        days = {(entry.dates.earliest, entry.dates.latest)} if entry.dates else ()
        details = ({text for name, text in entry.details if name == label} for label in ("代碼", "籍貫", "帝王"))
        return [set(each) for each in (days, entry.broader, *details)]

    return all(ours & theirs for ours, theirs in zip(marks(one), marks(other), strict=True) if ours and theirs)


def get(catalogue: Catalogue, id: str) -> Authority:
    with catalogue.database.read() as connection:
        return stored(connection, id)


def stored(connection: Connection, id: str) -> Authority:
    found = authorities.get(connection, [id] if id.isprintable() else [])
    if id not in found:
        raise NotFoundError(Message("there is no authority entry “{id}”", id=id))
    return found[id]


def browse(
    catalogue: Catalogue, kind: str | None, limit: int | None, offset: int = 0, *, name: str | None = None
) -> tuple[int, list[Authority]]:
    """Return the number of entries, of one kind if given, and a page of them in order of name.

    With `name`, they are those that have it in any of their names, and those for which it is a whole name come first.
    """
    check_kind(kind)
    kinds, part = (kind,) if kind else KINDS, name_key(name) if name else None
    if part == "":
        return 0, []
    with catalogue.database.snapshot() as connection:
        total = authorities.count(connection, kinds, part)
        return total, authorities.page(connection, kinds, part, limit, offset) if 0 <= offset < total else []


def named(catalogue: Catalogue, name: str) -> list[Authority]:
    """Return the entries that have this name or variant, in any spelling."""
    key = name_key(name)
    with catalogue.database.read() as connection:
        return authorities.by_key(connection, [key]).get(key, [])


def remove(catalogue: Catalogue, id: str) -> None:
    """Remove an entry with its edits, until a file that gives it is imported again."""
    entry = get(catalogue, id)
    with catalogue.database.atomic() as connection:
        authorities.delete(connection, [entry.id])
        authority_files.forget_entry(connection, entry.id)
        authority_edits.forget(connection, entry.id)
