"""What a mapping says about each of the partner's fields, as far as a form can show it."""

from __future__ import annotations

import re
from dataclasses import dataclass, field

from unioncat.mappings.document import Value
from unioncat.mappings.form.field_values import FieldValues, LevelValues
from unioncat.mappings.levels import LevelRules
from unioncat.mappings.loading import load, merged_document
from unioncat.profile import Field, Label

ROLES = ("id", "link", "thumbnail")  # each is read from one field
DIGEST = "#"  # in place of a field's path: an id made from the whole record
OTHER_RULE = "*"  # in place of a field's path: a rule that only the YAML can show

_PLAIN = re.compile(r"\{([^{}|\[\],*]+)\}")


@dataclass(slots=True)
class Row:
    path: str
    label: Label
    values: FieldValues
    public: bool
    common: str = ""  # the first common field that simply copies it
    also: list[str] = field(default_factory=list)  # the other common fields that read it, and "dates"
    split: str | None = None  # None where there is no field table to say it in
    open_values: list[str] | None = None  # None unless the field says whether a record is open


@dataclass(slots=True)
class LevelChoices:
    name: str
    label: Label
    records: int
    rows: list[Row]
    roles: dict[str, str]  # a path, nothing or `OTHER_RULE` for each of `ROLES`
    withheld_by: list[str] | None  # the fields that its `withheld_if` reads, if it has one
    can_restrict: bool  # its `public_if` is a table of open values, or it has none


def copied_path(rule: Value) -> str:
    """Return the path of the one field that the rule copies, or an empty text if it does more than that."""
    found = _PLAIN.fullmatch(rule.content) if isinstance(rule.content, str) else None
    return found[1].strip() if found else ""


def staff_path(path: str) -> str:
    """Return the entry for the file's `staff` that hides a field of a level without a field table."""
    return f"**/{path}"


def level_keys(document: Value, name: str) -> dict[str, Value]:
    keys = document.table()
    return keys["levels"].table()[name].table() if "levels" in keys else keys


def field_keys(level: dict[str, Value], path: str) -> dict[str, Value]:
    """Return what the level's field table says of the field; nothing if it is not listed."""
    for step in path.split("/"):
        fields = level["fields"].table() if "fields" in level else {}
        level = fields[step].table() if step in fields else {}
    return level


def choices_of(name: str, text: str | None, values: dict[str, LevelValues]) -> list[LevelChoices]:
    """Return the choices at each level that has records, or at all of them if none has."""
    document, levels = merged_document(name, text), load(name, text).levels
    staff = document.table()["staff"].texts() if "staff" in document.table() else []
    return [
        _level(rules, level_keys(document, rules.level.name), staff, values.get(rules.level.name) or LevelValues())
        for rules in [each for each in levels if each.level.name in values] or levels
    ]


def _level(rules: LevelRules, keys: dict[str, Value], staff: list[str], seen: LevelValues) -> LevelChoices:
    listed = {row.path: row for row in rules.level.walk()}
    leaves = [path for path, row in listed.items() if all(name[0] == "@" for name in row.fields)]
    condition = keys["public_if"].content if "public_if" in keys else {}
    allowed = {path: each.texts() for path, each in condition.items()} if isinstance(condition, dict) else {}
    copies = [(copied_path(item), name) for name, rule in keys["common"].table().items() for item in rule.items()]
    reads = {name: [path for each in branches for path in each.reads] for name, branches in rules.common.items()}
    reads["dates"] = [path for each in rules.dates or () for path in each.reads]
    other_reads = [path for rule in rules.rules.values() for _, paths in rule.branches for path in paths]
    rows = []
    for path in dict.fromkeys([*leaves, *seen.fields]):
        common = next((name for copied, name in copies if copied == path), "")
        also = [name for name, paths in reads.items() if name != common and _is_among(path, paths)]
        if listed:
            public = _is_public(path, listed)
        else:
            public = bool(common or also or _is_among(path, other_reads)) and not {path, staff_path(path)} & {*staff}
        label = listed[path].label if path in listed else Label(path, path)
        split = field_keys(keys, path).get("split")
        row = Row(path, label, seen.fields.get(path) or FieldValues(), public, common, also)
        row.split, row.open_values = (split.text() if split else "") if listed else None, allowed.get(path)
        rows.append(row)
    paths = {row.path for row in rows}
    copied = {role: copied_path(keys[role]) for role in ROLES if role in keys and keys[role].content}
    roles = dict.fromkeys(ROLES, "") | {role: path if path in paths else OTHER_RULE for role, path in copied.items()}
    withheld_by = None
    if "withheld_if" in keys:
        withheld_by = sorted({"/".join(path) for path in rules.restricting_paths} - allowed.keys())
    level = rules.level
    return LevelChoices(level.name, level.label, seen.records, rows, roles, withheld_by, isinstance(condition, dict))


def _is_public(path: str, listed: dict[str, Field]) -> bool:
    return (
        path in listed and not listed[path].staff and ("/" not in path or _is_public(path.rpartition("/")[0], listed))
    )


def _is_among(path: str, reads: list[tuple[str, ...]]) -> bool:
    """Return whether a rule that reads these paths gets the field's value, by itself or as part of a group's text."""
    steps = tuple(path.split("/"))
    groups = (read[:-1] if read[-1:] == ("*",) else read for read in reads)
    return any(steps == group or (steps[: len(group)] == group and steps[-1][0] != "@") for group in groups)
