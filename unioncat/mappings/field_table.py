"""Reading a level's field table."""

from __future__ import annotations

import dataclasses
from collections.abc import Iterator
from dataclasses import dataclass, replace

import regex

from unioncat.mappings import transforms
from unioncat.mappings.document import Value, hint
from unioncat.mappings.form_rules import FIELD_FORM_KEYS, ControlRules, read_control
from unioncat.mappings.paths import Condition, Path, condition
from unioncat.mappings.rules import Rule, Scope, compile_rule
from unioncat.mappings.tree import Node
from unioncat.messages import Message, text_of
from unioncat.profile import Codes, Field, Label

TARGETS = ("marc", "ead", "cdwa")
FIELD_KEYS = (
    "zh", "en", "note", "fields", "required", "repeats", "split", "default", "preset", "derive", "type", "length",
    "pattern", "digits", "codes", "open", "by", "audience", "public_if", "role", "also", "agrees", "whole", "calendars",
    "synonyms", "rank", *TARGETS, *FIELD_FORM_KEYS,
)  # fmt: skip
_MOST_SPELLINGS = 32  # of one path; they multiply with each group


@dataclass(slots=True)
class FieldRules:
    """A field with its compiled rules."""

    field: Field
    rows: dict[str, FieldRules] = dataclasses.field(default_factory=dict)
    split: transforms.Transform | None = None
    split_at: str = ""  # as the mapping writes it
    pattern: regex.Pattern[str] | None = None
    by: tuple[Path, ...] = ()
    public_if: Condition | None = None
    derive: Rule | None = None
    derives_below: bool = False
    agrees: bool = False
    whole: bool = False  # its fields are derived only if those supplied are the derived ones
    calendars: tuple[tuple[Rule, Rule], ...] = ()  # a local and a Western date of one event
    always: bool = False  # it, or a field inside it, is required even when the groups around it are absent
    also: tuple[str, ...] = ()
    synonyms: dict[str, str] = dataclasses.field(default_factory=dict)  # other ways to write its codes
    is_group: bool = False  # it has fields other than attributes
    is_optional_group: bool = False  # it does not itself say `required`, whatever its fields do
    hides_text: bool = False  # a group's plain text may hold what its staff-only fields would have
    control: ControlRules = dataclasses.field(default_factory=ControlRules)


def read_label(name: str, keys: dict[str, Value]) -> Label:
    return Label(keys["zh"].text() if "zh" in keys else name, keys["en"].text() if "en" in keys else name)


def read_codes(source: Value) -> Codes:
    if isinstance(source.content, list):
        return dict.fromkeys(source.texts())
    return {
        code: (under.content or None) if isinstance(under.content, str) else read_codes(under)
        for code, under in source.table().items()
    }


def read_fields(source: Value, codes: dict[str, Codes], prefix: str = "") -> dict[str, Field]:
    fields = {}
    for name, value in source.table().items():
        if not name or any(mark in name for mark in "/[]{}|,"):
            raise value.error(
                Message(
                    "“{name}” cannot name a field: nest groups under `fields`, and leave out / [ ] {{ }} | ,", name=name
                )
            )
        fields[name] = _field(name, prefix + name, value.table(FIELD_KEYS), codes)
    return fields


def _field(name: str, path: str, keys: dict[str, Value], codes: dict[str, Codes]) -> Field:
    row = Field(name, path, read_label(name, keys))
    for key, value in keys.items():
        match key:
            case "fields":
                row.fields = read_fields(value, codes, f"{path}/")
            case "required" if value.content == "always":
                row.required = True
            case "required" | "repeats" | "open":
                setattr(row, key, value.flag())
            case "default" | "preset" | "note" | "pattern":
                setattr(row, key, value.text())
            case "length" | "digits":
                setattr(row, key, value.number(10_000_000 if key == "length" else 100))
            case "type":
                row.type = value.choice("text", "integer", "number", "date")
            case "audience":
                row.staff = value.choice("public", "staff") == "staff"
            case "role":
                row.role = value.choice("cataloguer", "created", "modifier", "updated", "checker", "checked")
            case "rank":
                row.rank = value.choice("PT", "N", "M", "S")
            case "by":
                row.by = tuple(value.texts())
                if "codes" not in keys:
                    raise value.error(Message("`by` chooses among codes, so the field needs `codes` too"))
            case "codes" if isinstance(value.content, str):
                if value.content not in codes:
                    raise value.error(
                        Message(
                            "no code table is named “{name}”; {hint}",
                            name=value.content,
                            hint=hint(value.content, codes),
                        )
                    )
                row.codes, row.codes_name = codes[value.content], value.content
            case "codes":
                row.codes = read_codes(value)
            case _ if key in TARGETS:
                row.targets[key] = value.text()
    row.repeats |= "split" in keys
    row.staff |= row.rank != "PT"
    return row


def compile_rows(source: Value, fields: dict[str, Field], scope: Scope) -> dict[str, FieldRules]:
    """Compile each field's rules. The whole table is read first, because a rule may name a later field."""
    rows = {}
    for name, value in source.table().items():
        keys, row = value.table(), FieldRules(fields[name])
        inside = replace(scope, place=tuple(row.field.path.split("/")))
        if "fields" in keys:
            row.rows = compile_rows(keys["fields"], row.field.fields, inside)
            row.is_group = any(key[0] != "@" for key in row.rows)
            row.derives_below = any(below.derive or below.derives_below for below in row.rows.values())
            private = any(below.field.staff for key, below in row.rows.items() if key[0] != "@")
            row.hides_text = private and not keys.keys() & {"audience", "codes"}
        if "required" in keys and keys["required"].content == "always":
            row.always = True
        row.is_optional_group = row.is_group and not row.field.required
        if any(below.always for below in row.rows.values()):
            row.always = row.field.required = True
        row.whole = "whole" in keys and keys["whole"].flag()
        if "calendars" in keys:
            row.calendars = tuple(_calendars(pair, inside) for pair in keys["calendars"].items())
        row.also = tuple(keys["also"].texts()) if "also" in keys else ()
        if "synonyms" in keys:
            row.synonyms = {typed: code.text() for typed, code in keys["synonyms"].table().items()}
        row.agrees = "agrees" in keys and keys["agrees"].flag()
        if row.agrees and "derive" not in keys:
            raise keys["agrees"].error(
                Message("`agrees` compares a value with the derived one, so the field needs `derive` too")
            )
        if "split" in keys and keys["split"].text():
            row.split, row.split_at = transforms.split(keys["split"].text()), keys["split"].text()
        if "public_if" in keys:
            row.public_if = condition(keys["public_if"], inside.path)
        if "derive" in keys:
            row.derive = compile_rule(keys["derive"], scope)
        if row.field.pattern:
            try:
                row.pattern = transforms.pattern(row.field.pattern)
            except ValueError as fault:
                raise keys["pattern"].error(text_of(fault)) from None
        row.by = tuple(scope.path(path, keys["by"]) for path in row.field.by)
        row.control = read_control(keys, source.table(), replace(scope, used=set()))
        rows[name] = row
    return rows


def _calendars(source: Value, scope: Scope) -> tuple[Rule, Rule]:
    keys = source.table(("local", "western"))
    if len(keys) < 2:
        raise source.error(Message("`calendars` compares two dates, so it needs `local` and `western`"))
    return compile_rule(keys["local"], scope), compile_rule(keys["western"], scope)


def walk(rows: dict[str, FieldRules]) -> Iterator[FieldRules]:
    """Yield every group and field, in table order."""
    for row in rows.values():
        yield row
        yield from walk(row.rows)


def spellings(rows: dict[str, FieldRules], prefixes: tuple[str, ...] = ("",)) -> Iterator[tuple[str, tuple[str, ...]]]:
    """Yield each way to write each field's path as a header, with that path."""
    for name, row in rows.items():
        written = tuple(prefix + spelt for prefix in prefixes for spelt in (name, *row.also))[:_MOST_SPELLINGS]
        yield from ((spelt, tuple(row.field.path.split("/"))) for spelt in written)
        yield from spellings(row.rows, written)


def rename_alternatives(group: Node, rows: dict[str, FieldRules]) -> None:
    """Rename each field that came under one of its `also` names to the name that the rules use."""
    for child in group.children:
        if child.name not in rows:
            child.rename(next((name for name, row in rows.items() if child.name in row.also), child.name))
        if child.children and child.name in rows:
            rename_alternatives(child, rows[child.name].rows)
