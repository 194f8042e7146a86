"""The audit log: who changed what."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from unioncat import addresses
from unioncat.account import Account, AuditEntry
from unioncat.catalogue.catalogue import Catalogue
from unioncat.messages import Message, joined
from unioncat.store import accounts

PAGE = 100

# In English, each is the stored word itself.
_WORDS = {
    str(word): word
    for words in (
        (Message("title"), Message("location"), Message("proposed"), Message("prefix"), Message("set_spec")),
        (Message("schedule"), Message("owner"), Message("public_only"), Message("role"), Message("state")),
        (Message("email"), Message("email_verified"), Message("organisation"), Message("note"), Message("sources")),
        (Message("full_name"), Message("name_code"), Message("group_name"), Message("group_code")),
        (Message("supervisor"), Message("manager"), Message("partner"), Message("cataloguer"), Message("proofreader")),
        (Message("active"), Message("disabled")),
    )
    for word in words
}


def one_line(text: str, most: int = 500) -> str:
    """Return the text as one printable line of at most `most` characters."""
    return " ".join("".join(c if c.isprintable() or c > "\uffff" else " " for c in text).split())[:most]


def differences(before: object, changes: dict[str, Any]) -> Message:
    """Return each setting's name, with what it was and what it becomes."""

    def shown(key: str, value: object) -> str:
        if key in ("role", "state"):
            return _WORDS.get(str(value), str(value))
        if isinstance(value, bool):
            return Message("yes") if value else Message("no")
        if isinstance(value, str):
            value = addresses.shown(value)  # as a whole, since a password may have a space in it
        return (", ".join(value) if isinstance(value, list) else str(value)) or Message("(none)")

    each = (
        Message(
            "{name}: {value}",
            name=_WORDS.get(key, key),
            value=joined([shown(key, getattr(before, key)), shown(key, value)], " → "),
        )
        for key, value in changes.items()
    )
    return joined(each, Message("; "))


def _masked(detail: str) -> str:
    """Return the detail as one line with its addresses masked. A message stays a message."""
    if not isinstance(detail, Message) or "://" in detail.id:  # plain text is loaded as a message's id
        return one_line(addresses.shown_within(detail), 5000)
    return detail.with_texts(lambda name, each: each if name == "between" else _masked(each))


def log(catalogue: Catalogue, by: Account, action: str, subject: str, detail: str = "") -> None:
    """Add an entry to the log, with the addresses in it masked."""
    with catalogue.database.atomic() as connection:
        accounts.log(connection, by, action, one_line(subject), _masked(detail))


def entries(catalogue: Catalogue, about: str = "", before: int | None = None) -> list[AuditEntry]:
    """Return a page of the log, newest first. `about` is an account or a source; `before` is an entry's id."""
    with catalogue.database.read() as connection:
        found = accounts.entries(connection, one_line(about), before, PAGE)
    # An entry written by an earlier release may hold a whole address.
    return [replace(entry, detail=_masked(entry.detail)) for entry in found]
