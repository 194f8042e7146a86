"""Writing the changes that a person made on the form into the mapping's text."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from unioncat.common_fields import COMMON_FIELDS
from unioncat.mappings.document import MappingError, Value
from unioncat.mappings.form.choices import (
    DIGEST,
    OTHER_RULE,
    choices_of,
    copied_path,
    field_keys,
    level_keys,
    staff_path,
)
from unioncat.mappings.form.field_values import FieldValues, LevelValues
from unioncat.mappings.form.yaml_text import YamlText, plain
from unioncat.mappings.loading import load, merged_document
from unioncat.mappings.records import DATE_FIELDS
from unioncat.messages import Message

Setting = Literal["common", "public", "split", "open", "id", "link", "thumbnail", "withheld_if", "code"]

RESTRICTS = "restricts"  # among the values of `open`; each of the others is an open value, after a "="
NEW_CODE = "new"  # the value of `code` that adds one to the table; any other is the code that it means, after a "="

_FILE = "mapping.yaml"


@dataclass(frozen=True, slots=True)
class Edit:
    """One control that a person has changed."""

    setting: Setting
    level: str
    path: str  # of the field; empty for a setting of the level
    before: Sequence[str]
    after: Sequence[str]
    code: str = ""  # the unknown code that `code` is about; the second of `after` is then its meaning in words


def edited(text: str, edits: Sequence[Edit]) -> str:
    """Return the mapping with the edits made, and otherwise as it was."""
    load(_FILE, text)
    if not edits:
        return text
    editor = _Editor(text)
    # Ticks come after the other edits and hiding comes last, so that where two edits disagree the private one wins.
    for edit in sorted(edits, key=lambda each: (each.setting == "public", each.setting == "public" and not each.after)):
        editor.make(edit)
    if any(not keys["common"].table()["title"].items() for keys in editor.levels()):
        raise MappingError(
            Message("every record needs a title: choose Title as the common field of one of your fields")
        )
    load(_FILE, text := str(editor.text))
    return text


class _Editor:
    def __init__(self, text: str) -> None:
        self.text, self._original = YamlText(text), text
        self._document = merged_document(_FILE, text)
        self._level, self._place = "", tuple[str, ...]()

    def levels(self) -> list[dict[str, Value]]:
        keys = self._document.table()
        return [each.table() for each in keys["levels"].table().values()] if "levels" in keys else [keys]

    @property
    def _keys(self) -> dict[str, Value]:
        return level_keys(self._document, self._level)

    def make(self, edit: Edit) -> None:
        top = self._document.table()
        if "levels" in top and edit.level not in top["levels"].table():  # the YAML was changed at the same time
            raise MappingError(Message("the mapping has no level “{level}” any more", level=edit.level))
        self._level, self._place = edit.level, ("levels", edit.level) if "levels" in top else ()
        chosen = next(iter(edit.after), "")
        match edit.setting:
            case "common":
                if chosen in COMMON_FIELDS:
                    self._keep_hidden(edit.path)
                self._move(edit.path, next(iter(edit.before), ""), chosen)
            case "public":
                self._set_public(edit.path, bool(chosen))
            case "split" if "fields" in self._keys:
                self._list(edit.path)
                self._set((*self._field(edit.path), "split"), chosen, empty="")
            case "open":
                self._set_open_values(edit)
            case "id" if chosen == DIGEST:
                self._set((*self._place, "id"), "{.|digest}")
            case "id" | "link" | "thumbnail" if chosen != OTHER_RULE:
                if chosen:
                    self._keep_hidden(chosen)
                self._set((*self._place, edit.setting), f"{{{chosen}}}" if chosen else [], empty=[])
            case "withheld_if" if not chosen:
                self._lift((*self._place, "withheld_if"))
            case "code" if chosen:
                self._give_meaning(edit)

    def _field(self, path: str) -> tuple[str, ...]:
        return (*self._place, *(key for step in path.split("/") for key in ("fields", step)))

    def _at(self, keys: Sequence[str]) -> Value | None:
        return self._document.at(keys)

    def _set(self, keys: Sequence[str], value: object, empty: object = None) -> None:
        """Write the value. If it is `empty`, it is written only to overrule a mapping that this one extends."""
        if value == empty:
            self.text.remove(keys)
        else:
            self.text.set(keys, value)
        self._document = merged_document(_FILE, str(self.text))
        if value == empty and self._at(keys):
            self._set(keys, value)

    def _lift(self, keys: Sequence[str]) -> None:
        self.text.remove(keys)
        self._document = merged_document(_FILE, str(self.text))
        if self._at(keys):
            raise MappingError(
                Message("a restriction of a built-in mapping cannot be taken away, only given more open values")
            )

    def _list(self, path: str) -> None:
        """Add the field to the field table, for staff only, if there is a table and it lacks the field."""
        if "fields" in self._keys and not self._at(self._field(path)):
            self._set(self._field(path), {"audience": "staff"})

    def _keep_hidden(self, path: str) -> None:
        """See that a field which was not public does not become so because a rule now reads it."""
        if "fields" in self._keys:
            self._list(path)
            return
        (level,) = choices_of(_FILE, self._original, {self._level: LevelValues(fields={path: FieldValues()})})
        if not level.rows[0].public:
            self._set_public_without_table(path, public=False)

    def _move(self, path: str, before: str, after: str) -> None:
        """Take the field from one common field's rules, and add it to another's."""
        self._move_date(path, before in DATE_FIELDS, after in DATE_FIELDS)
        for name in filter(COMMON_FIELDS.__contains__, (before, after)):
            rule = self._keys["common"].table().get(name)
            rules = [
                plain(each) for each in (rule.items() if rule else ()) if each.content and copied_path(each) != path
            ]
            rules += [f"{{{path}}}"] * (name == after)
            self._set(
                (*self._place, "common", name), rules[0] if len(rules) == 1 else rules, None if name == "title" else []
            )

    def _move_date(self, path: str, was_date: bool, is_date: bool) -> None:
        """Keep a rule for `dates` in step, since it overrules the common fields as the record's date."""
        if was_date != is_date and (rule := self._keys.get("dates")):
            reading = re.compile(rf"\{{{re.escape(path)}[|}}]")
            rules = [plain(each) for each in rule.items() if not reading.search(str(plain(each)))]
            rules += [f"{{{path}}}"] * (is_date and bool(rules))
            self._set((*self._place, "dates"), rules, empty=[])

    def _set_public(self, path: str, public: bool) -> None:
        if "fields" not in self._keys:
            self._set_public_without_table(path, public)
            return
        self._list(path)
        steps = path.split("/")
        for depth in range(1, len(steps) + 1) if public else ():
            keys = field_keys(self._keys, group := "/".join(steps[:depth]))
            if "audience" in keys and keys["audience"].text() == "staff":
                for name in keys["fields"].table() if "fields" in keys else ():  # its other fields stay hidden
                    self._set((*self._field(f"{group}/{name}"), "audience"), "staff")
                explicit = group == path and "fields" in keys  # or the group's own text would stay hidden
                self._set((*self._field(group), "audience"), "public", empty=None if explicit else "public")
                if group != path and "fields" in keys and self._at((*self._field(group), "audience")):
                    raise MappingError(
                        Message("“{name}” is in a group that a built-in mapping keeps for staff", name=path)
                    )
        if not public:
            self._set((*self._field(path), "audience"), "staff")

    def _set_public_without_table(self, path: str, public: bool) -> None:
        """Without a field table, a field is public if a rule reads it and the file's `staff` does not cut it out."""
        staff = self._at(["staff"])
        before = staff.texts() if staff else []
        others = [each for each in before if each not in (path, staff_path(path))]
        self._set(["staff"], others if public else [*others, staff_path(path)], empty=[])
        rules = (item for rule in self._keys["common"].table().values() for item in rule.items())
        if public and others == before and path not in map(copied_path, rules):
            self._move(path, "", "description")

    def _set_open_values(self, edit: Edit) -> None:
        place = (*self._place, "public_if")
        if RESTRICTS in edit.before and RESTRICTS not in edit.after:
            self._lift((*place, edit.path))
            if (rest := self._at(place)) and not rest.table():
                self._lift(place)
        elif isinstance(getattr(self._at(place), "content", {}), dict):
            self._list(edit.path)
            self._set((*place, edit.path), [each[1:] for each in edit.after if each.startswith("=")])

    def _give_meaning(self, edit: Edit) -> None:
        place = (*self._field(edit.path), "codes")
        if not (table := self._at(place)):
            return
        if edit.after[0] != NEW_CODE:
            self._set((*self._field(edit.path), "synonyms", edit.code), edit.after[0][1:])
            return
        if isinstance(table.content, str):
            table = self._at(place := ("codes", table.content)) or table
        meaning = "".join(edit.after[1:2])
        if isinstance(table.content, list):
            self._set(place, [*table.texts(), edit.code])
        else:
            self._set((*place, edit.code), meaning)
