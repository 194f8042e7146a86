"""What a project's own search offers, from its mapping. It knows no staff-only field or level."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

from unioncat.catalogue.catalogue import Catalogue
from unioncat.catalogue.public_fields import Chosen, PublicFields, joined
from unioncat.index.analysis import tokens
from unioncat.mappings import Mapping, MappingError, load
from unioncat.profile import AccessPoint, Codes, Field, Label, Level
from unioncat.query import LevelFields, OwnFields

_LONGEST_MENU = 50
_NOT_IN_NAMES = str.maketrans(dict.fromkeys('"＂“”「」『』()（）:：=＝', " "))


@dataclass(frozen=True, slots=True)
class Box:
    """One access point of a collection's advanced search, over all its levels."""

    label: Label
    fields: OwnFields
    menu: tuple[str, ...]  # empty unless all its fields have a short code table

    @property
    def key(self) -> str:
        return _as_name(self.label.zh)


def own_search(catalogue: Catalogue, name: str) -> OwnSearch:
    """Return the search of a collection. One whose mapping cannot be read any more offers nothing of its own."""
    try:
        return _own_search(catalogue.mapping(catalogue.source(name)), name)
    except MappingError:
        return _own_search(load("oai-dc"), name)


@lru_cache(maxsize=256)
def _own_search(mapping: Mapping, source: str) -> OwnSearch:
    return OwnSearch(mapping, source)


class OwnSearch:
    def __init__(self, mapping: Mapping, source: str) -> None:
        self.source, table = source, PublicFields(mapping, source)
        self._levels = [level for level in mapping.profile.levels.values() if level.searchable and not level.staff]
        self._rows, self.fields = table.rows, table.choose

    @cached_property
    def marked(self) -> OwnFields:
        """Return what the collection's search box covers. A level that marks no fields is searched whole."""
        chosen = self.fields({level.name: list(level.simple_search) for level in self._levels}).levels
        whole = (LevelFields(self.source, each.name, is_all=True) for each in self._levels if not each.simple_search)
        return OwnFields((*(replace(each, dates=(), dates_record=False) for each in chosen), *whole))

    @property
    def has_marked(self) -> bool:
        return any(level.simple_search for level in self._levels)

    @cached_property
    def boxes(self) -> list[Box]:
        """Return the access points in order. Those of several levels that have the same label are one."""
        has_lists = any(level.advanced_search for level in self._levels)
        points = [(level, point) for level in self._levels for point in self._points(level, has_lists)]
        labels: dict[str, Label] = {}
        chosen: dict[str, Chosen] = defaultdict(dict)
        for level, point, label in self._told_apart(points):
            labels.setdefault(_key(label.zh), label)
            chosen[_key(label.zh)].setdefault(level.name, []).extend(point.paths)
        for level in self._levels:  # one without a list is searched in the fields that it shares with the others
            for key, paths in chosen.items() if has_lists and not level.advanced_search else ():
                paths[level.name] = [path for each in chosen[key].values() for path in each]
        boxes = (Box(labels[key], self.fields(paths), self._menu(paths)) for key, paths in chosen.items())
        return [box for box in boxes if box.fields.levels]

    def name_of(self, box: Box, language: str) -> str:
        """Return what stands for the box in a query: its label in this language, unless another box has that too."""
        name = _as_name(box.label.in_language(language))
        return name if self.named(name) == box.fields else box.key

    def named(self, name: str) -> OwnFields | None:
        """Return the access point with this label; failing that, the fields with this path, name or label."""
        key = _key(name)
        for language in ("zh", "en"):
            if boxes := [box for box in self.boxes if _key(box.label.in_language(language)) == key]:
                return joined(box.fields for box in boxes)
        for names in (_path, _names):
            chosen = {
                level.name: [path for path, row in self._rows[level.name].items() if key in map(_key, names(row))]
                for level in self._levels
            }
            if (fields := self.fields(chosen)).levels:
                return fields
        return None

    def _points(self, level: Level, has_lists: bool) -> Iterable[AccessPoint]:
        if has_lists:
            return level.advanced_search
        return (AccessPoint(row.label, (row.path,)) for row in level.fields.values())

    def _told_apart(self, points: list[tuple[Level, AccessPoint]]) -> Iterator[tuple[Level, AccessPoint, Label]]:
        """Yield each point with its label. Fields of different groups that have one label get their groups' too."""
        bare = {(level.name, point.paths[0]): point.label.zh for level, point in points if self._is_bare(level, point)}

        def is_unclear(level: str, path: str) -> bool:
            others = [place for place, label in bare.items() if label == bare[level, path] and place[1] != path]
            return any(at == level or _group(other) not in ("", _group(path)) for at, other in others)

        for level, point in points:
            label = point.label
            if self._is_bare(level, point) and _group(point.paths[0]) and is_unclear(level.name, point.paths[0]):
                steps = point.paths[0].split("/")
                line = [self._rows[level.name]["/".join(steps[:n])].label for n in range(1, len(steps) + 1)]
                label = Label("／".join(each.zh for each in line), " / ".join(each.en for each in line))
            yield level, point, label

    def _is_bare(self, level: Level, point: AccessPoint) -> bool:
        """Return whether the point is one public field under its own label."""
        row = self._rows[level.name].get(point.paths[0]) if len(point.paths) == 1 else None
        return row is not None and row.label == point.label

    def _menu(self, chosen: Chosen) -> tuple[str, ...]:
        rows = [row for level, paths in chosen.items() for path in paths if (row := self._rows[level].get(path))]
        rows = list(map(_with_menu, rows))
        if not all(row.codes for row in rows):
            return ()
        codes = dict.fromkeys(code for row in rows for code in _codes(row.codes, len(row.by)) if tokens(code))
        return tuple(codes) if len(codes) <= _LONGEST_MENU else ()


def _codes(table: Codes | str | None, depth: int) -> Iterable[str]:
    """Return the codes at this depth of a cascade, under any of the upper ones."""
    if not isinstance(table, dict):
        return [table] if table and not depth else []
    return [code for under in table.values() for code in _codes(under, depth - 1)] if depth else table


def _group(path: str) -> str:
    """Return the name of the group that the field stands in."""
    return path.rpartition("/")[0].rpartition("/")[2]


def _with_menu(row: Field) -> Field:
    """Return the field whose codes stand for this one. That of a pair, as a language and its code are, is the first."""
    first = next(iter(row.fields.values()), row)
    is_pair = len(row.fields) == 2 and not first.staff and first.codes and all(map(_is_text, first.codes.values()))
    return first if is_pair else row


def _is_text(value: object) -> bool:
    return isinstance(value, str)


def _path(row: Field) -> list[str]:
    return [row.path]


def _names(row: Field) -> list[str]:
    return [row.name, row.label.zh, row.label.en]


def _as_name(label: str) -> str:
    return "_".join(label.translate(_NOT_IN_NAMES).split())


def _key(name: str) -> str:
    return "".join(tokens(name)) or name
