"""Pairing the records that a partner has given new ids with the records that they were."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable
from typing import NamedTuple

from unioncat.native import column_key
from unioncat.packed import unpacked
from unioncat.record import Record

_CHANGE_WITH_THE_ID = ("identifier", "relation", "source")
_LAST_PART = re.compile(r"[^\W_]*\Z")


class Features(NamedTuple):
    """What a record is known by when its id changes, with hashes in place of its texts."""

    id: str
    source_id: str
    title: int
    description: int

    @classmethod
    def of(cls, record: Record) -> Features:
        whole = unpacked(record)
        lasting = [(name, *values) for name, values in whole.fields.items() if not name.startswith(_CHANGE_WITH_THE_ID)]
        return cls(whole.id, whole.source_id, hash(column_key(whole.title)), hash((whole.level, *sorted(lasting))))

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


def pairs(old: Iterable[Features], new: Iterable[Features]) -> list[tuple[Features, Features]]:
    """Pair each old record with the one new record that is like it and like no other. Doubtful ones stay unpaired."""
    found: list[tuple[Features, Features]] = []
    olds, news = set(old), set(new)
    for likeness in _LIKENESSES:
        groups: dict[Hashable, tuple[list[Features], list[Features]]] = defaultdict(lambda: ([], []))
        for side, records in enumerate((olds, news)):
            for each in records:
                groups[likeness(each)][side].append(each)
        for before, after in groups.values():
            if len(before) == len(after) == 1:
                found.append((before[0], after[0]))
                olds.remove(before[0])
                news.remove(after[0])
    return found
