"""What a mapping tells the readers of files: which elements are records, and what each column is for."""

from __future__ import annotations

from collections.abc import Callable

from unioncat.mappings.field_table import FieldRules, walk
from unioncat.mappings.levels import LevelRules
from unioncat.mappings.rules import Rule
from unioncat.native import Layout

Paths = set[tuple[str, ...]]


def layout_of(levels: list[LevelRules], prefix: str) -> Layout:
    def columns(paths_of: Callable[[LevelRules], Paths]) -> frozenset[str]:
        chosen = ((rules, paths_of(rules)) for rules in levels)
        return frozenset(key for rules, paths in chosen for key, path in rules.columns.items() if path in paths)

    return Layout(
        frozenset(name for rules in levels for name in rules.names),
        frozenset(key for rules in levels for key in rules.columns),
        prefix,
        id_columns=columns(_id_paths),
        date_columns=columns(_date_paths),
        link_columns=columns(lambda rules: _read_by(rules.rules.get("link"), rules.rules.get("thumbnail"))),
        title_columns=columns(lambda rules: {path for branch in rules.common["title"] for path in branch.reads[:1]}),
        access_columns=columns(lambda rules: rules.restricting_paths),
    )


def _id_paths(rules: LevelRules) -> Paths:
    """Return what the id reads, with the fields from which those are derived."""
    paths = _read_by(rules.rules.get("id"))
    return paths | _read_by(*(row.derive for row in walk(rules.rows or {}) if _path(row) in paths))


def _date_paths(rules: LevelRules) -> Paths:
    typed = {_path(row) for row in walk(rules.rows or {}) if row.field.type == "date"}
    branches = (each for name, found in rules.common.items() if name.partition(".")[0] == "date" for each in found)
    return typed | _read_by(rules.rules.get("dates")) | {path for each in branches for path in each.reads}


def _read_by(*rules: Rule | None) -> Paths:
    return {path for rule in rules if rule for path in rule.reads}


def _path(row: FieldRules) -> tuple[str, ...]:
    return tuple(row.field.path.split("/"))
