"""Authority entries: the preferred form of a person, subject, place or period, and its other names."""

from __future__ import annotations

import hashlib
import unicodedata
from dataclasses import asdict, dataclass, replace
from typing import Any, Literal

from unioncat.dates import Span
from unioncat.han import CharacterTable, fold

KINDS = ("person", "subject", "place", "time")
LINKS = {"broader": "narrower", "narrower": "broader", "related": "related"}  # each with its reverse

_SIGNIFICANT = CharacterTable(lambda c: "" if unicodedata.category(c).startswith(("P", "Z", "Cc", "Cs")) else c)


def name_key(name: str) -> str:
    """Return the key by which names are compared: the folded characters, without spaces and punctuation."""
    return _SIGNIFICANT(fold(name))


def authority_id(kind: str, identity: str) -> str:
    """Return a stable, URL-safe id. `identity` is any text that tells the entry from others of its kind."""
    digest = hashlib.blake2b(unicodedata.normalize("NFC", identity).encode(), digest_size=8)
    return f"{kind}-{digest.hexdigest()}"


@dataclass(frozen=True, slots=True)
class Authority:
    id: str
    kind: str
    name: str
    variants: tuple[str, ...] = ()
    broader: tuple[str, ...] = ()
    narrower: tuple[str, ...] = ()
    related: tuple[str, ...] = ()
    dates: Span | None = None  # a person's life, or a period's extent
    note: str = ""
    details: tuple[tuple[str, str], ...] = ()  # the file's other fields, each with its MICI-DC label: (籍貫, 錢塘)

    @property
    def names(self) -> tuple[str, ...]:
        return (self.name, *self.variants)

    @property
    def linked_names(self) -> tuple[str, ...]:
        return (*self.broader, *self.narrower, *self.related)

    @property
    def searched_names(self) -> tuple[str, ...]:
        """The names that are worth searching for: a variant of one character would find nearly everything."""
        return (self.name, *(name for name in self.variants if len(name_key(name)) > 1))

    def as_dict(self) -> dict[str, Any]:
        return asdict(self)

    @classmethod
    def from_dict(cls, data: dict[str, Any]) -> Authority:
        lists = {key: tuple(data[key]) for key in ("variants", "broader", "narrower", "related")}
        dates = Span(**data["dates"]) if data["dates"] else None
        given: dict[str, Any] = {**data, **lists, "dates": dates, "details": tuple(map(tuple, data["details"]))}
        return cls(**given)


@dataclass(frozen=True, slots=True)
class EntryEdit:
    """How an entry differs from the version that a file gave.

    An entry that was `edited` outlasts its file. One that was only `linked` to an edited entry does not.
    """

    kind: Literal["edited", "linked", "removed"]
    base: Authority | None  # None if no file had given it
    entry: Authority

    def applied_to(self, given: Authority) -> Authority:
        """Return a file's version of the entry with the same changes made in it."""
        base, changed = self.base or Authority(given.id, given.kind, ""), dict[str, Any]()
        for field in ("name", "dates", "note"):
            if getattr(self.entry, field) != getattr(base, field):
                changed[field] = getattr(self.entry, field)
        for field in ("variants", *LINKS, "details"):
            before, ours, theirs = (getattr(each, field) for each in (base, self.entry, given))
            if ours != before:
                kept = (each for each in ours if each in theirs or each not in before)
                changed[field] = tuple(dict.fromkeys((*kept, *(each for each in theirs if each not in before))))
        merged = replace(given, **changed)
        return replace(merged, variants=tuple(name for name in merged.variants if name != merged.name))


@dataclass(frozen=True, slots=True)
class AuthorityLink:
    """A value in a record, and the entry that it names."""

    value: str
    authority_id: str
    name: str
    kind: str
