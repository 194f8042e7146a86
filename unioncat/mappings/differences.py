"""What differs between two states of a record, field by field."""

from __future__ import annotations

from dataclasses import dataclass

from unioncat import xmltext
from unioncat.mappings.native_values import flattened, values_of
from unioncat.revision import Values


@dataclass(frozen=True, slots=True)
class Difference:
    path: str
    before: list[str]
    after: list[str]


def between(before: bytes, after: bytes) -> list[Difference]:
    """Return the fields that differ between two revisions' contents. An empty content has no fields."""
    return between_values(*(values_of(xmltext.parse(each), {}) if each else {} for each in (before, after)))


def between_values(before: Values, after: Values) -> list[Difference]:
    old, new = _by_path(before), _by_path(after)
    pairs = (Difference(path, old.get(path, []), new.get(path, [])) for path in new | old)
    return [each for each in pairs if each.before != each.after]


def _by_path(values: Values) -> dict[str, list[str]]:
    found: dict[str, list[str]] = {}
    for path, text in flattened(values):
        found.setdefault(path, []).append(text)
    return found
