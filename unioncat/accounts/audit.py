"""The audit log: who changed what."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from unioncat import addresses
from unioncat.account import Account, AuditEntry
from unioncat.catalogue.catalogue import Catalogue
from unioncat.store import accounts

PAGE = 100


def one_line(text: str, most: int = 500) -> str:
    """Return the text as one printable line of at most `most` characters."""
    return " ".join("".join(c if c.isprintable() or c > "\uffff" else " " for c in text).split())[:most]


def differences(before: object, changes: dict[str, Any]) -> str:
    def shown(value: object) -> str:
        if isinstance(value, str):
            value = addresses.shown(value)  # as a whole, since a password may have a space in it
        return (", ".join(value) if isinstance(value, list) else str(value)) or "(none)"

    return "; ".join(f"{key}: {shown(getattr(before, key))} → {shown(value)}" for key, value in changes.items())


def log(catalogue: Catalogue, by: Account, action: str, subject: str, detail: str = "") -> None:
    """Add an entry to the log, with the addresses in it masked."""
    with catalogue.database.atomic() as connection:
        accounts.log(connection, by, action, one_line(subject), one_line(addresses.shown_within(detail), 5000))


def entries(catalogue: Catalogue, about: str = "", before: int | None = None) -> list[AuditEntry]:
    """Return a page of the log, newest first. `about` is an account or a source; `before` is an entry's id."""
    with catalogue.database.read() as connection:
        found = accounts.entries(connection, one_line(about), before, PAGE)
    # An entry written by an earlier release may hold a whole address.
    return [replace(entry, detail=addresses.shown_within(entry.detail)) for entry in found]
