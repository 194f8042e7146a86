"""Checking a name against its authority file while a record is being entered."""

from __future__ import annotations

from unioncat.authority import Authority, name_key
from unioncat.catalogue.authorities.linking import DATED_KINDS, fits, keys_of, narrowed
from unioncat.catalogue.catalogue import Catalogue
from unioncat.dates import Span
from unioncat.messages import Message, joined
from unioncat.store import authorities
from unioncat.xmltext import writable

_MOST_NAMED = 5
_NO_NAMES = frozenset(map(name_key, ("不詳", "未詳", "不明", "佚名", "無", "unknown", "anonymous")))


def could_be_entry(name: str) -> bool:
    """Return whether the text is a name, and does not merely say that there is none."""
    return bool(keys := keys_of(name)) and keys[-1] not in _NO_NAMES


def doubt(
    catalogue: Catalogue, kind: str, name: str, dates: list[Span], *, variants_allowed: bool = False
) -> Message | None:
    """Return a warning about a name that was typed in a record with these dates, or None if there is no doubt.

    Dates only decide between namesakes: a colophon's writer or a work's subject need not have lived at the work's
    date. `variants_allowed` is for a field that keeps the name as written, beside one for the preferred name.
    """
    if not (keys := keys_of(writable(name))):
        return None
    with catalogue.database.read() as connection:
        found = authorities.by_key(connection, keys)
        by_key = ((key, [entry for entry in found.get(key, ()) if entry.kind == kind]) for key in keys)
        key, entries = next((each for each in by_key if each[1]), ("", []))
        if not entries:
            has_any = could_be_entry(name) and authorities.page(connection, [kind], None, 1, 0)
            return Message("“{name}” is not in the authority file.", name=name) if has_any else None
    if len(entries) > 1 and kind in DATED_KINDS and all(fits(entry, dates) is False for entry in entries):
        return Message("The record's date fits no entry for “{name}”: {choices}.", name=name, choices=_named(entries))
    if len(meant := narrowed(entries, key, dates)) > 1:
        return Message(
            "“{name}” may mean {choices}, and the record's date does not decide.", name=name, choices=_named(meant)
        )
    if name_key(meant[0].name) != key and not variants_allowed:
        return Message("“{name}” is another name of “{preferred}”.", name=name, preferred=meant[0].name)
    return None


def _named(entries: list[Authority]) -> Message:
    """Return the entries' names, each with what tells it from its namesakes."""
    marks = ((each.name, each.dates.text if each.dates else "、".join(each.broader)) for each in entries[:_MOST_NAMED])
    return joined((f"{name} ({mark})" if mark else name for name, mark in marks), Message(" or "))
