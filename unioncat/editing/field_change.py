"""One change to one field, worked out on a record's values. Nothing here is stored."""

from __future__ import annotations

from collections.abc import Iterator
from copy import deepcopy
from dataclasses import dataclass
from typing import Literal

from unioncat.errors import UsageError
from unioncat.mappings.field_table import FieldRules
from unioncat.mappings.native_values import TEXT, flattened, listed
from unioncat.messages import Message
from unioncat.revision import Values
from unioncat.xmltext import writable

Action = Literal["set", "replace", "add", "clear"]
Table = dict[str, FieldRules]


@dataclass(frozen=True, slots=True)
class FieldChange:
    level: str
    path: str
    action: Action
    value: str = ""
    find: str = ""  # the text that `replace` takes out


def changeable(table: Table) -> Iterator[str]:
    """Yield the paths of the fields that are neither stamped nor fixed, in table order."""
    for row in table.values():
        if not (row.field.role or row.control.fixed):
            if not row.is_group:
                yield row.field.path
            yield from changeable(row.rows)


def check(change: FieldChange, table: Table) -> None:
    """Raise unless the change makes sense for the field."""
    if any(writable(text) != text for text in (change.value, change.find)):
        raise UsageError(Message("the text has a character that cannot be stored"))
    row = _rows(table, change.path)[-1]
    if change.action in ("set", "add") and not (change.value.strip() or (change.action == "set" and row.control.tick)):
        raise UsageError(Message("enter the new value"))
    if row.control.tick and change.value.strip() not in ("", row.control.tick, *(row.field.codes or ())):
        raise UsageError(Message("this field is a tick box, so leave the value empty"))
    if change.action == "replace" and not change.find:
        raise UsageError(Message("enter the text to replace"))
    is_attribute = change.path.rpartition("/")[2].startswith("@")
    if change.action == "add" and (is_attribute or not any(each.field.repeats for each in _rows(table, change.path))):
        raise UsageError(Message("this field does not repeat, so no value can be added to it"))


def applied(change: FieldChange, table: Table, values: Values) -> Values:
    """Return the values after the change, which reaches every occurrence of the groups around the field."""
    changed = deepcopy(values)
    _change_in(changed, _rows(table, change.path), change)
    return changed


def _rows(table: Table, path: str) -> list[FieldRules]:
    rows = []
    for name in path.split("/"):
        rows.append(table[name])
        table = table[name].rows
    return rows


def _change_in(group: Values, rows: list[FieldRules], change: FieldChange) -> None:
    row, *below = rows
    name, value = row.field.name, change.value.strip() or row.control.tick
    before = listed(group.get(name))
    found = [dict(each) if isinstance(each, dict) else {TEXT: each} for each in before]
    if change.action == "add" and not any(each.field.repeats for each in below):  # this is what repeats
        if value not in _texts(found, rows):
            found.append(_holding(below, value))
    elif below:
        found = found or ([{}] if row.is_group else [])  # an attribute needs a value to stand on
        for each in found:
            _change_in(each, below, change)
    elif change.action == "set":  # the attributes stay, of the value that is already right if there is one
        found = [next((each for each in found if each.get(TEXT) == value), found[0] if found else {}) | {TEXT: value}]
    elif change.action == "replace":
        for each in found:
            if change.find in each.get(TEXT, ""):
                each[TEXT] = each[TEXT].replace(change.find, change.value).strip()
        found = [each for each in found if each.get(TEXT) != ""]
    else:
        found = []
    after = [each[TEXT] if each.keys() == {TEXT} else each for each in map(_without_blank_text, found) if each]
    if not after:
        group.pop(name, None)
    elif after != before:
        group[name] = after if row.field.repeats or len(after) > 1 else after[0]


def _without_blank_text(occurrence: Values) -> Values:
    return {name: content for name, content in occurrence.items() if name != TEXT or content}


def _holding(below: list[FieldRules], value: str) -> Values:
    """Return a new occurrence that has only the value, at the end of these fields."""
    if not below:
        return {TEXT: value}
    return {below[0].field.name: _holding(below[1:], value) if below[1:] else value}


def _texts(occurrences: list[Values], rows: list[FieldRules]) -> list[str]:
    leaf = rows[-1].field.path.split("/", rows[0].field.path.count("/"))[-1]
    texts = [text for path, text in flattened({rows[0].field.name: occurrences}) if path == leaf]
    return rows[-1].split(texts) if rows[-1].split else texts
