"""Linking a record's names to authority entries. Links are worked out when read, so an import needs no harvest."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache

from unioncat.authority import KINDS, Authority, AuthorityLink, name_key
from unioncat.catalogue.catalogue import Catalogue
from unioncat.dates import Span, day_number
from unioncat.messages import Message, joined
from unioncat.record import Issue, Record
from unioncat.store import authorities

# What a common field may name, likeliest first. A refinement that is not listed follows its element.
_KINDS_IN = {
    "creator": ("person",),
    "contributor": ("person",),
    "subject": ("subject", "person", "place", "time"),
    "subject.person": ("person",),
    "subject.place": ("place",),
    "coverage": ("place", "time"),
    "coverage.spatial": ("place",),
    "coverage.temporal": ("time",),
    "description.place": ("place",),
    "publisher.place": ("place",),
}
# Around a name, cataloguers put a role, a dynasty, life dates or a remark: 抄寫者：和尚。說明, (宋)林逋 撰.
_QUALIFIERS = re.compile(
    r"^[^：]{1,12}：|。.*|[(（\[〔【][^)）\]〕】]*[)）\]〕】]|, ?\d{3,4}\??-.*|\s[編著撰譯繪書輯校註注纂等]+$"
)
DATED_KINDS = ("person", "time")  # whose namesakes a date tells apart
_LONGEST_NAME = 200
_LIFETIME = 110 * 365
_CACHE_SIZE = 50_000


class Linker:
    """Links records, and caches the names that it looks up. Make a new one for each export, report or response."""

    def __init__(self, catalogue: Catalogue) -> None:
        self._database = catalogue.database
        self._known: dict[str, list[Authority]] = {}
        self._any: bool | None = None

    def links(self, record: Record) -> list[AuthorityLink]:
        decided = {value: entries[0] for _, value, entries in self._names(record) if len(entries) == 1}
        return [AuthorityLink(value, entry.id, entry.name, entry.kind) for value, entry in decided.items()]

    def ambiguous_names(self, record: Record) -> list[Issue]:
        """Return an issue for each ambiguous name: one that several entries share and the record's date allows."""
        shared = {value: (field, entries) for field, value, entries in self._names(record) if len(entries) > 1}
        return [
            Issue("authority", "warning", _ambiguity(each), field, value) for value, (field, each) in shared.items()
        ]

    undecided = ambiguous_names  # its name in release 0.1

    def _names(self, record: Record) -> Iterator[tuple[str, str, list[Authority]]]:
        """Yield each value that names an entry, with its field and the entries that it may mean."""
        if self._any is None:
            with self._database.read() as connection:
                self._any = bool(authorities.page(connection, KINDS, None, 1, 0))
        if not self._any:
            return
        values = [
            (field, kinds, value)
            for field, texts in record.fields.items()
            if (kinds := _KINDS_IN.get(field) or _KINDS_IN.get(field.partition(".")[0]))
            for value in texts
            if len(value) <= _LONGEST_NAME
        ]
        self._look_up({key for _, _, value in values for key in keys_of(value)})
        for field, kinds, value in values:
            choices = (
                (key, [e for e in self._known[key] if e.kind == kind]) for key in keys_of(value) for kind in kinds
            )
            if found := next((narrowed(entries, key, record.dates) for key, entries in choices if entries), None):
                yield field, value, found

    def _look_up(self, keys: set[str]) -> None:
        if len(self._known) > _CACHE_SIZE:
            self._known.clear()
        if new := [key for key in keys if key not in self._known]:
            with self._database.read() as connection:
                found = authorities.by_key(connection, new)
            self._known.update({key: found.get(key, []) for key in new})


def links(catalogue: Catalogue, record: Record) -> list[AuthorityLink]:
    return Linker(catalogue).links(record)


def undecided(catalogue: Catalogue, record: Record) -> list[Issue]:
    """Return the issues about one record's ambiguous names."""
    return Linker(catalogue).ambiguous_names(record)


@lru_cache(maxsize=_CACHE_SIZE)
def keys_of(value: str) -> tuple[str, ...]:
    """Return the keys of the names that a value may be: as it stands, and without a role, brackets or dates."""
    return tuple(dict.fromkeys(filter(None, (name_key(value), name_key(_QUALIFIERS.sub("", value))))))


def narrowed(entries: list[Authority], key: str, dates: Sequence[Span]) -> list[Authority]:
    """Return those of the entries with one name that a record with these dates may mean."""
    if len(entries) == 1:
        return entries
    if entries[0].kind not in DATED_KINDS:
        return [entry for entry in entries if name_key(entry.name) == key] or entries
    # An entry without dates is never ruled out. Nor is it linked just because all the dated ones are.
    living = [entry for entry in entries if fits(entry, dates)]
    return living + [entry for entry in entries if fits(entry, dates) is None] if living else entries


def fits(entry: Authority, dates: Sequence[Span]) -> bool | None:
    """Return whether the person's life, or the period, meets any of the dates. Return None if either is unknown."""
    spans = [_days(span) for span in dates if span.earliest or span.latest]
    if not (spans and entry.dates and (entry.dates.earliest or entry.dates.latest)):
        return None
    return _overlaps(_days(entry.dates, _LIFETIME), spans)


def _days(span: Span, reach: float = float("inf")) -> tuple[float, float]:
    """Return the span's first and last day numbers. An open end is taken to lie `reach` days from the other."""
    first, last = (day_number(span.earliest or span.latest or ""), day_number(span.latest or span.earliest or ""))
    return first if span.earliest else last - reach, last if span.latest else first + reach


def _overlaps(life: tuple[float, float], spans: list[tuple[float, float]]) -> bool:
    return any(first <= life[1] and life[0] <= last for first, last in spans)


def _ambiguity(entries: list[Authority]) -> str:
    names = (f"{entry.name} ({entry.dates.text if entry.dates else entry.id})" for entry in entries[:5])
    return Message(
        "The name is not linked: it may mean {choices}, and the record's date does not decide.",
        choices=joined(names, Message(" or ")),
    )
