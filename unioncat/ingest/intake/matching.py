"""Pairing the records that a partner has given new ids with the records that they were."""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterable
from typing import NamedTuple

from unioncat.native import column_key
from unioncat.packed import unpacked
from unioncat.record import Record

_CHANGE_WITH_THE_ID = ("identifier", "relation", "source")
_LAST_PART = re.compile(r"[^\W_]*\Z")


def lasting_fields(fields: dict[str, list[str]]) -> list[tuple[str, ...]]:
    """Return each field that would not change with the record's id, as its name followed by its values."""
    return sorted((name, *values) for name, values in fields.items() if not name.startswith(_CHANGE_WITH_THE_ID))


class Features(NamedTuple):
    """What a record is known by when its id changes, with hashes in place of its texts."""

    id: str
    source_id: str
    title: int
    description: int
    marks: tuple[int, ...]  # what may outlast a new title: its links, its notes, and all its other fields together

    @classmethod
    def of(cls, record: Record) -> Features:
        whole = unpacked(record)
        fields = whole.fields
        lasting = lasting_fields(fields)
        rest = tuple(each for each in lasting if not each[0].startswith("title"))
        links = tuple(each for each in fields.get("identifier", ()) if "/" in each and each != whole.source_id)
        marks = links, tuple(fields.get("description", ())), rest if len(rest) > 1 else ()
        title, description = hash(column_key(whole.title)), hash((whole.level, *lasting))
        return cls(whole.id, whole.source_id, title, description, tuple(map(hash, filter(None, marks))))

    @property
    def number(self) -> str:
        """Return the end of the id, which a migration often keeps."""
        return found[0] if (found := _LAST_PART.search(self.source_id)) else ""


_LIKENESSES: tuple[Callable[[Features], Hashable], ...] = (
    lambda each: each.description,
    lambda each: (each.description, each.number),
    lambda each: each.title,
    lambda each: (each.title, each.number),
)


def _by_unique_mark(records: Iterable[Features]) -> dict[int, Features]:
    """Return the marks that only one of these records has, each with that record."""
    found: dict[int, Features | None] = {}
    for each in records:
        found |= {mark: None if mark in found else each for mark in each.marks}
    return {mark: each for mark, each in found.items() if each}


def pairs(old: Iterable[Features], new: Iterable[Features]) -> list[tuple[Features, Features]]:
    """Pair each old record with the one new record that is like it and like no other. Doubtful ones stay unpaired."""
    found: list[tuple[Features, Features]] = []
    olds, news = set(old), set(new)
    ids = Counter(each.id for each in news)
    news = {each for each in news if ids[each.id] == 1}  # an id that several have can keep no address
    # Taken before any is paired: a mark that many share says nothing about the last two that are left with it.
    old_marks, new_marks = _by_unique_mark(olds), _by_unique_mark(news)

    def pair(before: Features, after: Features) -> None:
        found.append((before, after))
        olds.remove(before)
        news.remove(after)

    for likeness in _LIKENESSES:
        groups: dict[Hashable, tuple[list[Features], list[Features]]] = defaultdict(lambda: ([], []))
        for side, records in enumerate((olds, news)):
            for each in records:
                groups[likeness(each)][side].append(each)
        for before, after in groups.values():
            if len(before) == len(after) == 1:
                pair(before[0], after[0])
    marked = {(old_marks[mark], new_marks[mark]) for mark in old_marks.keys() & new_marks.keys()}
    as_old, as_new = Counter(was for was, _ in marked), Counter(now for _, now in marked)
    for was, now in marked:
        if as_old[was] == as_new[now] == 1 and was in olds and now in news:
            pair(was, now)
    return found
