"""A stored record's values by field, staff-only ones included, and the names by which a report asks for them.

A field is a native path (`責任者/名稱`), `common:NAME` for one common field, or `core:NAME` for a Dublin Core
element with its refinements.
"""

from __future__ import annotations

import difflib
from collections.abc import Iterator

from unioncat.common_fields import COMMON_FIELDS
from unioncat.errors import UsageError
from unioncat.messages import Message
from unioncat.native import column_key
from unioncat.profile import Field, Level, Profile
from unioncat.record import ELEMENTS, Mapped
from unioncat.reports.tables import Term
from unioncat.reports.wording import Wording
from unioncat.stored import Stored

COMMON, CORE = "common:", "core:"


def native_values(mapped: Mapped) -> list[tuple[str, str]]:
    return [*mapped.record.native_values(), *mapped.staff]


def values_of(mapped: Mapped, field: str) -> list[str]:
    """Return the record's values of a field, or of all the fields in a group."""
    if field.startswith(COMMON):
        return mapped.record.fields.get(field.removeprefix(COMMON), [])
    if field.startswith(CORE):
        found = mapped.record.element(field.removeprefix(CORE))
        return found or ([span.text for span in mapped.record.dates] if field == "core:date" else [])
    below = f"{field}/"
    return [
        text
        for path, text in native_values(mapped)
        if path == field or (path.startswith(below) and path[len(below)] != "@")
    ]


def serial_of(stored: Stored) -> int:
    """Return the record's system number, which the catalogue gives in order of arrival."""
    return stored.row.n if stored.row else 0


def leaves(level: Level) -> Iterator[Field]:
    return (row for row in level.walk() if all(name[0] == "@" for name in row.fields))


def labels(profile: Profile, language: str, level: str | None = None) -> dict[str, str]:
    """Return the label of every field of the mapping, or of one level. A label includes those of its groups."""
    levels = [profile.level(level)] if level else list(profile.levels.values())
    found: dict[str, str] = {}
    for each in levels:
        for row in each.walk():
            above = found.get(row.path.rpartition("/")[0])
            own = row.label.in_language(language)
            found.setdefault(row.path, f"{above} / {own}" if above else own)
    common = {name for each in levels for name in each.crosswalk}
    return found | {
        COMMON + name: label.in_language(language) for name, label in COMMON_FIELDS.items() if name in common
    }


def level_of(profile: Profile, level: str | None, words: Wording) -> Term | None:
    """Return a level's label, with its name as the code."""
    return None if level is None else Term(profile.level(level).label.in_language(words.language), level)


def label_of(profile: Profile, field: str, words: Wording) -> str:
    common = COMMON_FIELDS.get(field.partition(":")[2]) if field.startswith((COMMON, CORE)) else None
    return common.in_language(words.language) if common else labels(profile, words.language).get(field, field)


def resolve(profile: Profile, typed: str) -> str:
    """Return the field that a typed name means, or refuse the name.

    `責任者-名稱` means `責任者/名稱`, and `title` means `common:title` unless a native field has that name.
    """
    native = [row.path for level in profile.levels.values() for row in level.walk()]
    common = [COMMON + name for name in COMMON_FIELDS]
    if typed in (*native, *common, *(CORE + name for name in ELEMENTS)):
        return typed
    if found := next((path for path in native if column_key(path) == column_key(typed)), None):
        return found
    if typed in COMMON_FIELDS:
        return COMMON + typed
    close = difflib.get_close_matches(typed[:100], [*native, *COMMON_FIELDS], n=1, cutoff=0.5)
    if close:
        raise UsageError(
            Message("the mapping has no field “{field}”; did you mean “{close}”?", field=typed, close=close[0])
        )
    raise UsageError(Message("the mapping has no field “{field}”", field=typed))
