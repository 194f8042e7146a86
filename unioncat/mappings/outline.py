"""A field table for a level that has none, made of the fields that its rules read."""

from __future__ import annotations

from dataclasses import dataclass, field

from unioncat.common_fields import COMMON_FIELDS
from unioncat.mappings.document import Value
from unioncat.mappings.field_table import FieldRules
from unioncat.mappings.levels import LevelRules
from unioncat.mappings.paths import Path
from unioncat.mappings.rules import Rule
from unioncat.profile import Field, Label


@dataclass(slots=True)
class _Place:
    above: _Place | None = None
    name: str = ""
    below: dict[str, _Place] = field(default_factory=dict)
    codes: list[str] = field(default_factory=list)  # the values that a test compares it with
    is_read: bool = False  # by a rule, and not only by a test


def outline(rules: LevelRules) -> dict[str, FieldRules]:
    """Return the fields in the order that the mapping first names them, with those of the title and the id first."""
    top = _Place()
    naming = [path for branch in rules.common["title"] for path in branch.reads]
    id_rule = rules.rules.get("id", Rule())
    numbering = id_rule.reads
    for path in (*numbering[:1], *naming[:1]):
        if path[0] != "*":
            top.below.setdefault(path[0], _Place(top, path[0]))
    # A wildcard is given the name of a field that another path has named, so those paths come first.
    for *groups, last in sorted(rules.written_paths, key=_has_wildcard):
        place = top
        for group in groups:
            place = _follow(group, place, top)
        _follow(last, place, top).is_read = True
    rows = _rows(top, "")
    for key, values in rules.open_values.items():
        if (row := rows.get("/".join(rules.columns.get(key, ())))) is not None:
            row.field.codes, row.field.open, row.field.repeats = dict.fromkeys(filter(None, values)), True, False
    for paths, written in ((set(naming), rules.level.crosswalk["title"]), (set(numbering), id_rule.written)):
        if (
            len(paths) == 1
            and " or " not in "".join(written)
            and (row := rows.get("/".join(*paths))) is not None
            and not row.rows
        ):
            row.field.required = True
    return rows


def _has_wildcard(paths: tuple[Path, ...]) -> bool:
    return any(step.names[0] == "*" for path in paths for step in path.steps)


def _follow(path: Path, place: _Place, top: _Place) -> _Place:
    """Note each step of the path and of its tests, and return where it leads. Of alternatives, the first is taken."""
    place = top if path.absolute else place
    for step in path.steps:
        name = "." if "." in step.names else step.names[0]
        if name == "*" and (step.comparisons or step is not path.steps[-1]):
            name = place.name or next((each for each in place.below if each[0] != "@"), "field")
        if name == "..":
            place = place.above or top
        elif name == "*" or (step.is_computed and name not in (".", "first()")):
            return _Place()  # it leads to no one field
        elif name not in (".", "**", "text()", "first()"):
            place = place.below.setdefault(name, _Place(place, name))
        for tested, operator, compared in step.comparisons:
            found = _follow(Path(tested, Value("", "", 0)), place, top)
            found.codes += [each.strip() for each in compared.split(",")] if operator == "=" else []
    return place


def _rows(place: _Place, prefix: str) -> dict[str, FieldRules]:
    rows = {}
    for name, below in sorted(place.below.items(), key=lambda pair: pair[0][0] != "@"):
        row = FieldRules(Field(name, prefix + name, COMMON_FIELDS.get(name) or Label(*[name.lstrip("@")] * 2)))
        row.rows = _rows(below, f"{prefix}{name}/")
        row.field.fields = {key: each.field for key, each in row.rows.items()}
        row.field.repeats, row.field.open = name[0] != "@", True
        if below.codes and (name[0] == "@" or not below.is_read):
            row.field.codes = dict.fromkeys(sorted(filter(None, below.codes)))
        inside = [each for key, each in below.below.items() if key[0] != "@"]
        row.is_group = bool(inside) and (not below.is_read or any(each.is_read or each.below for each in inside))
        row.control.starts_open = True
        rows[name] = row
    return rows
