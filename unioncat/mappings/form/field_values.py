"""The values that some records have in each field, as the partner sent them."""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field

from unioncat.mappings.limits import RuleError
from unioncat.mappings.mapping import Mapping
from unioncat.native import Native

MOST_CODES = 20  # a field with more different values is free text
_MOST_FIELDS = 300  # of one level
_PATH_SYNTAX = re.compile(r"""[\[\]{},|*\\"'=!^]""")


@dataclass(slots=True)
class FieldValues:
    filled: int = 0  # records
    counts: Counter[str] = field(default_factory=Counter)  # of the first different values, one more than `MOST_CODES`

    @property
    def are_codes(self) -> bool:
        return len(self.counts) <= MOST_CODES and all(len(value) <= 60 for value in self.counts)


@dataclass(slots=True)
class LevelValues:
    records: int = 0
    fields: dict[str, FieldValues] = field(default_factory=dict)

    def add(self, values: Iterable[tuple[str, str]]) -> None:
        self.records += 1
        filled = set()
        for path, text in values:
            if path and (path in self.fields or len(self.fields) < _MOST_FIELDS):
                seen = self.fields.get(path) or self.fields.setdefault(path, FieldValues())
                filled.add(path)
                if text in seen.counts or len(seen.counts) <= MOST_CODES:
                    seen.counts[text] += 1
        for path in filled:
            self.fields[path].filled += 1


def field_values(mapping: Mapping, payloads: Iterable[Native]) -> dict[str, LevelValues]:
    """Return the values at each level, under paths that a mapping can name."""
    levels: dict[str, LevelValues] = defaultdict(LevelValues)
    for native in (each for each in payloads if each.kind in ("xml", "json")):
        try:
            found = mapping.values_by_record(native)
        except (RuleError, TimeoutError):  # the preview reports it
            continue
        for level, values in found:
            levels[level].add(values)
    for name, each in levels.items():
        listed = {row.path for row in mapping.profile.level(name).walk()}
        each.fields = {path if path in listed else _nameable(path): values for path, values in each.fields.items()}
    return levels


def _nameable(path: str) -> str:
    """Return the path without the marks that a mapping reads as syntax. A column is matched without them too."""
    steps = (" ".join(_PATH_SYNTAX.sub(" ", step).split()).strip(".") for step in path.split("/"))
    return "/".join(filter(None, steps)) or "_"
