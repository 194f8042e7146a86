"""Reading a level's own lists of fields for searching and for showing its records."""

from __future__ import annotations

from unioncat.mappings.document import Value
from unioncat.mappings.form_rules import known_path
from unioncat.messages import Message
from unioncat.profile import AccessPoint, Label, Level

DISPLAY_KEYS = ("searchable", "simple_search", "advanced_search", "brief", "detailed", "side_file", "rank")


def read_display(level: Level, keys: dict[str, Value]) -> None:
    """Set the level's lists and flags from its keys."""
    for key in ("simple_search", "advanced_search", "brief", "detailed"):
        if key in keys and not level.fields:
            raise keys[key].error(Message("`{key}` lists fields, so the level needs `fields` too", key=key))
    for key in ("simple_search", "brief", "detailed"):
        if key in keys:
            setattr(level, key, _paths(keys[key], level))
    if "advanced_search" in keys:
        level.advanced_search = tuple(_access_point(item, level) for item in keys["advanced_search"].items())
    level.side_file = "side_file" in keys and keys["side_file"].flag()
    level.searchable = keys["searchable"].flag() if "searchable" in keys else not level.side_file
    if "rank" in keys:
        level.rank = keys["rank"].choice("PT", "N", "M", "S")


def _paths(source: Value, level: Level) -> tuple[str, ...]:
    return tuple(known_path(item.text(), level, item) for item in source.items())


def _access_point(source: Value, level: Level) -> AccessPoint:
    if isinstance(source.content, str):
        (path,) = _paths(source, level)
        return AccessPoint(next(row.label for row in level.walk() if row.path == path), (path,))
    keys = source.table(("zh", "en", "fields"))
    if not {"zh", "fields"} <= keys.keys():
        raise source.error(Message("an access point needs `zh` and `fields`"))
    return AccessPoint(Label(keys["zh"].text(), keys.get("en", keys["zh"]).text()), _paths(keys["fields"], level))
