"""The levels and fields of a source that one rank may see in the staff's search."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from unioncat.account import Account
from unioncat.catalogue.staff_reading import NUMBER, TITLE
from unioncat.errors import UsageError
from unioncat.messages import Message
from unioncat.profile import AccessPoint, Label, Level, Profile
from unioncat.record import Record


def is_within(path: str, groups: Iterable[str]) -> bool:
    """Whether the path is one of these, or lies inside one."""
    return any(path == group or path.startswith(f"{group}/") for group in groups)


def label_of(level: Level, path: str) -> Label:
    """Return a field's name after those of the groups around it. A field that is not in the table keeps its own."""
    labels, fields = [], level.fields
    for name in path.split("/"):
        labels.append(fields[name].label if name in fields else Label(name, name))
        fields = fields[name].fields if name in fields else {}
    return Label("／".join(each.zh for each in labels), " / ".join(each.en for each in labels))


def key_of(level: Level, point: AccessPoint) -> str:
    """Return how a search names the access point: `level|path,path`. No field's name has either mark."""
    return f"{level.name}|{','.join(point.paths)}"


class Sight:
    def __init__(self, profile: Profile, by: Account, numbers: dict[tuple[str, str], int]) -> None:
        """`numbers` has the number of each level and path at which the source has had a value."""
        self._profile = profile
        names = dict.fromkeys([*profile.levels, *(level for level, _ in numbers), ""])  # an unreadable record has none
        self.levels = {level.name: level for level in map(profile.level, names) if by.has_rank(level.rank)}
        self._hidden = {
            name: [row.path for row in level.walk() if not by.has_rank(row.rank)] for name, level in self.levels.items()
        }
        self._numbers = {place: number for place, number in numbers.items() if self.sees(*place)}

    def sees(self, level: str, path: str) -> bool:
        return level in self.levels and not is_within(path, self._hidden[level])

    def level(self, name: str) -> Level:
        if name not in self.levels:
            raise UsageError(Message("this source has no level “{name}”", name=name))
        return self.levels[name]

    def level_of(self, record: Record) -> Level:
        return self._profile.level(record.level)

    def paths(self, level: Level) -> list[str]:
        """Return the level's groups and fields in table order, and then those that only its records have."""
        listed = [row.path for row in level.walk() if self.sees(level.name, row.path)]
        used = [path for name, path in self._numbers if name == level.name and path not in (NUMBER, TITLE)]
        return list(dict.fromkeys([*listed, *used]))

    def access_points(self, level: Level) -> list[AccessPoint]:
        """Return what the advanced search offers for the level: its own access points, or else every field."""
        own = (
            AccessPoint(point.label, tuple(path for path in point.paths if self.sees(level.name, path)))
            for point in level.advanced_search
        )
        every = (AccessPoint(label_of(level, path), (path,)) for path in self.paths(level))
        return [point for point in own if point.paths] or list(every)

    def chosen(self, key: str) -> tuple[list[str], list[int]]:
        """Return the levels that have the fields which the key names, and the fields' numbers.

        The key is as `key_of` writes it, or only the paths, for every level. An empty one names every field.
        """
        if not key:
            return list(self.levels), list(self._numbers.values())
        name, bar, listed = key.rpartition("|")
        paths = listed.split(",")
        levels = [
            level.name
            for level in ([self.level(name)] if bar else self.levels.values())
            if any(is_within(path, paths) for path in self.paths(level))
        ]
        if not levels:  # the same for a hidden field as for an unknown one
            raise UsageError(Message("this source has no field “{path}”", path=listed))
        return levels, [n for (level, path), n in self._numbers.items() if level in levels and is_within(path, paths)]

    def simple_fields(self) -> list[int]:
        """Return the numbers of each level's `simple_search` fields, or of all its fields if it lists none."""
        listed = {name: level.simple_search for name, level in self.levels.items()}
        return [n for (level, path), n in self._numbers.items() if not listed[level] or is_within(path, listed[level])]

    def gathered(self, level: Level, paths: Sequence[str], values: list[tuple[str, str]]) -> dict[str, list[str]]:
        """Return the visible values within each of the paths that has any."""
        found = {
            group: [text for path, text in values if text and is_within(path, [group]) and self.sees(level.name, path)]
            for group in paths
        }
        return {group: texts for group, texts in found.items() if texts}
