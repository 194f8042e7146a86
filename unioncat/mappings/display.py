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
            paths = _paths(keys[key], level)
            setattr(level, key, paths + (_added(keys["fields"], keys[key].file, paths) if key != "brief" else ()))
    if "advanced_search" in keys:
        level.advanced_search = tuple(_access_point(item, level) for item in keys["advanced_search"].items())
    level.side_file = "side_file" in keys and keys["side_file"].flag()
    level.searchable = keys["searchable"].flag() if "searchable" in keys else not level.side_file
    if "rank" in keys:
        level.rank = keys["rank"].choice("PT", "N", "M", "S")


def _paths(source: Value, level: Level) -> tuple[str, ...]:
    return tuple(known_path(item.text(), level, item) for item in source.items())


def _added(fields: Value, file: str, listed: tuple[str, ...], prefix: str = "") -> tuple[str, ...]:
    """Return the fields that another file than the list's has added or changed, and that the list does not cover."""
    found: tuple[str, ...] = ()
    for name, value in fields.table().items():
        path = prefix + name
        if value.file != file and path not in listed:
            inside = value.table().get("fields") if any(each.startswith(f"{path}/") for each in listed) else None
            found += _added(inside, file, listed, f"{path}/") if inside else (path,)
    return found


def _access_point(source: Value, level: Level) -> AccessPoint:
    if isinstance(source.content, str):
        (path,) = _paths(source, level)
        return AccessPoint(next(row.label for row in level.walk() if row.path == path), (path,))
    keys = source.table(("zh", "en", "fields"))
    if not {"zh", "fields"} <= keys.keys():
        raise source.error(Message("an access point needs `zh` and `fields`"))
    return AccessPoint(Label(keys["zh"].text(), keys.get("en", keys["zh"]).text()), _paths(keys["fields"], level))
