"""The names that a mapping gives to its collection and levels, and which levels are searched.

They are stored beside the mapping, so that a page which lists 500 collections need not compile 500 mappings.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import lru_cache

import orjson

from unioncat import mappings
from unioncat.profile import Label, Profile


@dataclass(frozen=True, slots=True)
class Labels:
    title: Label | None  # a project's mapping is named after its collection; a standard's is not
    description: Label | None
    levels: dict[str, Label]
    browsed: tuple[str, ...] = ()  # the levels that no search finds
    side_files: tuple[str, ...] = ()
    with_brief: tuple[str, ...] = ()  # the levels that list the fields of a hit

    def dumps(self) -> str:
        return orjson.dumps(self).decode()


def labels_of(profile: Profile) -> Labels:
    own = any(level.fields for level in profile.levels.values())
    levels = {name: level.label for name, level in profile.levels.items()}
    browsed = tuple(name for name, level in profile.levels.items() if not level.searchable)
    side_files = tuple(name for name, level in profile.levels.items() if level.side_file)
    with_brief = tuple(name for name, level in profile.levels.items() if level.brief)
    title = profile.title if own and profile.has_title else None
    return Labels(title, profile.description if own else None, levels, browsed, side_files, with_brief)


@lru_cache(maxsize=4096)
def stored_labels(stored: str | None, name: str, text: str | None) -> Labels:
    """Return the labels as stored. An earlier release stored none, so until its remap the mapping is compiled."""
    if stored is None:
        return labels_of(mappings.load(name, text).profile)
    data = orjson.loads(stored)
    title, description = (data[key] and Label(**data[key]) for key in ("title", "description"))
    levels = {level: Label(**label) for level, label in data["levels"].items()}
    browsed, side_files, with_brief = (tuple(data.get(key, ())) for key in ("browsed", "side_files", "with_brief"))
    return Labels(title, description, levels, browsed, side_files, with_brief)
