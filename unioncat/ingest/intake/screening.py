"""Noticing the updates that would do harm if there were many: those that flatten a record, or move it to another id.

Such an update waits until its run has ended, when it is known how many there are.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass

from unioncat.ingest.intake.draft import Arrival, Held, is_usable, key_of
from unioncat.ingest.intake.lookalikes import is_digest
from unioncat.native import column_key
from unioncat.packed import unpacked
from unioncat.record import Mapped, Record
from unioncat.stored import HeldUpdate, Hold

MOST_RECORDS = 10
MOST_SHARE = 0.25
_PLACEHOLDER = re.compile(
    r"|(untitled|notitle|[無无][題题])\d*|title|unknown|none|null|nil|na|undefined|tbd|error"
    "|[無无](題名|標題|标题|名)?|未命名(文件)?|[不未]詳|不明|題名|標題|タイトルなし"
)
_SHARING = 3  # records with different titles that are given the same one
_TITLES_REMEMBERED = 5000


def is_too_many(count: int, among: int) -> bool:
    return count > MOST_RECORDS and count > among * MOST_SHARE


@dataclass(frozen=True, slots=True)
class _Outline:
    """How much a record says. It stands in for the record, which is large when it is unpacked."""

    title: str  # empty if it only repeats the id
    fields: int
    values: int
    length: int

    @classmethod
    def of(cls, record: Record) -> _Outline:
        whole = unpacked(record)
        values = [value for each in whole.fields.values() for value in each]
        return cls(
            "" if whole.title == whole.source_id else whole.title, len(whole.fields), len(values), sum(map(len, values))
        )


class Flattening:
    """Tells which changes take a record's description away. It remembers titles, to notice one that many are given."""

    def __init__(self) -> None:
        self._replaced: dict[str, set[str]] = {}  # by each new title, some of those that it replaces

    def among(self, pairs: Iterable[tuple[Record, Record]]) -> list[bool]:
        """Return, for each record and its new form, whether that flattens it."""
        return self._flatten([(_Outline.of(before), _Outline.of(after)) for before, after in pairs])

    def _flatten(self, pairs: list[tuple[_Outline, _Outline]]) -> list[bool]:
        if len(self._replaced) > _TITLES_REMEMBERED:
            self._replaced = {title: olds for title, olds in self._replaced.items() if len(olds) >= _SHARING}
        for before, after in pairs:
            if before.title != after.title and len(olds := self._replaced.setdefault(after.title, set())) < _SHARING:
                olds.add(before.title)
        return [_loses_most(before, after) or self._loses_title(before.title, after.title) for before, after in pairs]

    def _loses_title(self, before: str, after: str) -> bool:
        if before == after or _is_placeholder(before):
            return False
        return _is_placeholder(after) or len(self._replaced[after]) >= _SHARING


def _loses_most(before: _Outline, after: _Outline) -> bool:
    fewer_values = after.values * 2 <= before.values and before.values - after.values > 1
    return after.fields < before.fields and (fewer_values or after.length * 2 < before.length)


def _is_placeholder(title: str) -> bool:
    return bool(_PLACEHOLDER.fullmatch(column_key(title))) or "???" in title or "\ufffd\ufffd" in title


def title_key(title: str) -> int:
    """Return a small stand-in for a title, whatever its case, width, spacing and punctuation."""
    return hash(column_key(title))


class Screen:
    """Marks one run's arrivals that are to wait.

    `titles` gives the `title_key` of every record held. It is asked at most once, and only when most of a page is new.
    """

    def __init__(self, titles: Callable[[], Collection[int]]) -> None:
        self._flattening, self._read_titles = Flattening(), titles
        self._titles: Collection[int] | None = None
        self._most_have_moved = False
        self.looks_for_moves = True  # False while the list is known to be too short for a migration

    def mark(self, held: Held, arrivals: list[Arrival], page_length: int) -> None:
        """Set `hold` on each of a page's arrivals that flattens its records or looks like another record."""
        live = {each.key: each for each in held.records.values() if each.is_live}
        open_ones = [each for each in arrivals if not each.hold and each.records]
        changed = [
            (arrival, earlier.record, mapped.record)
            for arrival in open_ones
            for mapped in arrival.records
            if is_usable(mapped) and (earlier := live.get(key_of(mapped))) and earlier.record != mapped.record
        ]
        flattened: dict[int, list[tuple[Record, Record]]] = {}
        for (arrival, *pair), flat in zip(changed, self._flattening.among(c[1:] for c in changed), strict=True):
            if flat:
                flattened.setdefault(id(arrival), []).append((pair[0], pair[1]))
        for arrival in open_ones:
            if len(pairs := flattened.get(id(arrival), [])) > len(arrival.records) * MOST_SHARE:
                before, after = pairs[0]
                arrival.hold = HeldUpdate("", Hold.FLATTENS, arrival.native, len(pairs), after, before.id)
        if self.looks_for_moves:
            retitled = {id(a) for a, old, new in changed if new is a.records[0].record and _title(old) != _title(new)}
            firsts = ((each, each.records[0]) for each in open_ones if not each.hold and is_usable(each.records[0]))
            strangers = [a for a, first in firsts if id(a) in retitled or key_of(first) not in live]
            self._mark_moves(strangers, {key: each.id for key, each in live.items()}, page_length)

    def _mark_moves(self, strangers: list[Arrival], ids: dict[str, str], page_length: int) -> None:
        if self._titles is None and len(strangers) * 2 > page_length:
            self._titles = self._read_titles()
        if not self._titles:
            return
        known = [each for each in strangers if title_key(_title(each.records[0].record)) in self._titles]
        # Where most have moved, the rest may be taking the ids that those have left.
        self._most_have_moved |= len(known) * 2 > max(len(strangers), page_length / 2)
        for arrival in strangers if self._most_have_moved else known:
            first = arrival.records[0]
            if not _restricts_under_digest(first):
                count, replaces = len(arrival.records), ids.get(key_of(first))
                arrival.hold = HeldUpdate("", Hold.MOVED, arrival.native, count, first.record, replaces)


def _title(record: Record) -> str:
    return unpacked(record).title


def _restricts_under_digest(mapped: Mapped) -> bool:
    """Whether it must be stored at once, so that the record of which it may be the update can be withheld."""
    return is_digest(mapped.record.source_id) and bool(mapped.restricted or mapped.restricted_parts)
