"""Looking entries up, and removing one."""

from __future__ import annotations

from unioncat.authority import KINDS, Authority, name_key
from unioncat.catalogue.catalogue import Catalogue
from unioncat.errors import NotFoundError, UsageError
from unioncat.messages import Message
from unioncat.store import authorities, authority_files


def check_kind(kind: str | None) -> None:
    if kind and kind not in KINDS:
        raise UsageError(
            Message("there is no kind of entry “{kind}”; choose one of {known}", kind=kind, known=", ".join(KINDS))
        )


def get(catalogue: Catalogue, id: str) -> Authority:
    with catalogue.database.read() as connection:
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
    entry = get(catalogue, id)
    with catalogue.database.atomic() as connection:
        authorities.delete(connection, [entry.id])
        authority_files.forget_entry(connection, entry.id)
