"""The entries to offer a cataloguer who is typing a name."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass

from unioncat.authority import Authority, name_key
from unioncat.catalogue.authorities.entries import browse, check_kind
from unioncat.catalogue.authorities.linking import DATED_KINDS, fits
from unioncat.catalogue.catalogue import Catalogue
from unioncat.dates import Span

OFFERED = 12
_CONSIDERED = 200


@dataclass(frozen=True, slots=True)
class Term:
    id: str
    name: str
    variant: str  # the one that has what was typed, if the preferred name has not
    exact: bool  # what was typed is a whole name of it
    dates: str
    note: str
    fits: bool | None  # the record's dates, where it has a namesake and both have dates


@dataclass(frozen=True, slots=True)
class Terms:
    total: int
    terms: list[Term]


def terms(catalogue: Catalogue, kind: str, typed: str, dates: list[Span]) -> Terms:
    """Return the entries with the text in a name: whole names first, and namesakes as the dates make them likely."""
    check_kind(kind or "?")
    if not (key := name_key(typed)):
        return Terms(0, [])
    total, entries = browse(catalogue, kind, _CONSIDERED, name=typed)
    names = [
        min((name for name in each.names if key in name_key(name)), key=lambda name: _distance(key, name))
        for each in entries
    ]
    shared = Counter(map(name_key, names))
    found = []
    for entry, name in zip(entries, names, strict=True):
        fit = fits(entry, dates) if kind in DATED_KINDS and shared[name_key(name)] > 1 else None
        variant, written = "" if name == entry.name else name, entry.dates.text if entry.dates else ""
        term = Term(entry.id, entry.name, variant, name_key(name) == key, written, _note(entry), fit)
        found.append(((_distance(key, name), name_key(name), (True, None, False).index(fit), bool(variant)), term))
    found.sort(key=lambda each: each[0])
    # Every namesake is offered, however many there are.
    return Terms(total, [term for place, (_, term) in enumerate(found) if place < OFFERED or term.exact])


def _distance(key: str, name: str) -> int:
    """Return 0 for a name that is the key, 1 for one that begins with it, and 2 for any other."""
    return (name_key(name) != key) + (not name_key(name).startswith(key))


def _note(entry: Authority) -> str:
    details = (text for label, text in entry.details if label in ("朝代", "帝王", "籍貫", "分類"))
    shown = entry.dates.text if entry.dates else ""
    parts = dict.fromkeys(each for each in (*details, *entry.broader, entry.note) if each and each != shown)
    return " · ".join(parts)[:120]
