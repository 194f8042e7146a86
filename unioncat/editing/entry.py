"""A record as it stands on its form: a tree with a place for every field of the table, filled or not."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import Any
from urllib.parse import unquote

from unioncat.errors import UsageError
from unioncat.mappings.field_table import FieldRules
from unioncat.mappings.native_values import TEXT, Rows, listed, table_name
from unioncat.mappings.tree import Node
from unioncat.messages import Message
from unioncat.profile import Field, Label
from unioncat.revision import Values
from unioncat.xmltext import writable

MOST_DEPTH = 40
_ESCAPES = str.maketrans({character: f"%{ord(character):02X}" for character in '%/ "\r\n'})


class Entry(Node):
    """One occurrence of a field or a group. Its address, such as `責任者.1/名稱.0`, names its control on the form."""

    __slots__ = ("address", "is_generated", "is_listed", "row")

    def __init__(self, row: FieldRules, parent: Entry | None = None, number: int | str = 0) -> None:
        super().__init__(row.field.name, "", parent)
        self.row = row
        self.is_listed: bool = parent is None or row.field.name in parent.row.rows
        self.is_generated = False  # its text is the form's own work, and follows the fields that it is made from
        step = f"{row.field.name.translate(_ESCAPES)}.{number}"
        self.address: str = "" if parent is None else f"{parent.address}/{step}".removeprefix("/")

    @property
    def field(self) -> Field:
        return self.row.field

    @property
    def group_of(self) -> Entry:
        """Return the group that it is in, where its rules are read."""
        return self.parent if isinstance(self.parent, Entry) else self

    @property
    def label(self) -> Label:
        """Return its name after those of its groups."""
        own, above = self.field.label, self.group_of
        return own if above.parent is None else Label(f"{above.label.zh}－{own.zh}", f"{above.label.en} / {own.en}")

    def parts(self, name: str | None = None) -> list[Entry]:
        return [each for each in self.children if isinstance(each, Entry) and name in (None, each.name)]

    def every(self) -> Iterator[Entry]:
        """Yield every field and group below it, in the form's order."""
        for part in self.parts():
            yield part
            yield from part.every()

    def at(self, path: str) -> list[Entry]:
        """Return every occurrence of the field at this path of the table."""
        found = [self]
        for name in path.split("/"):
            found = [part for each in found for part in each.parts(name)]
        return found

    @property
    def has_values(self) -> bool:
        return bool(self.text) or any(part.has_values for part in self.parts())

    @property
    def is_hidden(self) -> bool:
        """Whether its `shown_if`, or that of a group around it, fails, and it has nothing to show."""
        if self.parent is not None and self.group_of.is_hidden:
            return True
        if not (shown_if := self.row.control.shown_if) or self.is_typed_in:
            return False
        # The condition may read the field itself, which its own starting values must not satisfy.
        starting = [(each, each.text) for each in (self, *self.every()) if each.text and not each.field.role]
        for each, _ in starting:
            each.text = ""
        is_shown = shown_if(self.group_of)
        for each, text in starting:
            each.text = text
        return not is_shown

    @property
    def is_typed_in(self) -> bool:
        """Whether it or a field in it has a value that the form did not put there."""
        own = self.text and not (self.is_generated or self.field.role or self.text == starting_value(self.field))
        return bool(own) or any(part.is_typed_in for part in self.parts())

    def add_part(self, name: str, number: int | str | None = None) -> Entry:
        """Add an occurrence after the last of its name. A field that the table lacks gets a row of its own."""
        same = self.parts(name)
        path = f"{self.field.path}/{name}".removeprefix("/")
        row = self.row.rows.get(name) or FieldRules(Field(name, path, Label(name, name), repeats=name[0] != "@"))
        if number is None:
            taken = {each.address.rpartition(".")[2] for each in same}
            number = next(free for free in range(len(same), 2 * len(same) + 1) if str(free) not in taken)
        part, children = Entry(row, self, number), list(self.children)
        children.insert(children.index(same[-1]) + 1 if same else len(children), part)
        self.children, self._index = children, None
        return part

    def put(self, path: str, values: list[str]) -> None:
        """Write values in the field at the path, in the first occurrence of each group on the way."""
        *groups, name = path.split("/")
        group = self
        for step in groups if values else ():
            group = next(iter(group.parts(step)), None) or group.add_part(step).start(presets=True)
        for number, value in enumerate(values):
            parts = group.parts(name)
            part = parts[number] if number < len(parts) else group.add_part(name)
            part.text, part.is_generated = value, False

    def keep_only(self, parts: list[Entry]) -> None:
        self.children, self._index = list(parts), None

    def clear(self) -> None:
        for each in (self, *self.every()):
            each.text = ""

    def fill_out(self, *, presets: bool = False) -> Entry:
        """Give every field of the table a place, in its order. `presets` puts the starting values in the new places."""
        for part in self.parts():
            part.fill_out(presets=presets)
        for name, row in self.row.rows.items():
            if not self.parts(name) and not _starts_closed(row):
                self.add_part(name).start(presets=presets)
        order = {name: place for place, name in enumerate(self.row.rows)}
        self.keep_only(sorted(self.parts(), key=lambda part: order.get(part.name, len(order))))
        return self

    def start(self, *, presets: bool) -> Entry:
        """Make a new occurrence ready to be filled in."""
        if presets and not self.row.is_group:
            self.text = starting_value(self.field)
            self.is_generated = bool(self.text and (self.row.derive or self.row.control.fill))
        return self.fill_out(presets=presets)

    def as_values(self, wanted: Callable[[Entry], bool] = lambda entry: True) -> Values:
        found: dict[str, list[Any]] = {}
        for part in self.parts():
            if inside := part.as_values(wanted):
                found.setdefault(part.name, []).append(inside[TEXT] if inside.keys() == {TEXT} else inside)
        own = {TEXT: self.text} if self.text and wanted(self) else {}
        return own | {name: each if len(each) > 1 else each[0] for name, each in found.items()}


def starting_value(field: Field) -> str:
    return field.preset or field.default or ""


def _starts_closed(row: FieldRules) -> bool:
    """Whether an optional group that repeats waits for its Add button, because it is long or has a stray preset."""
    if not (row.is_group and row.field.repeats) or row.field.required or row.control.starts_open:
        return False
    fields = _leaves(row)
    presets = sum(bool(each.preset) for each in fields)
    if any(each.role for each in fields) or (2 * presets >= len(fields) and not row.public_if):
        return False
    return len(fields) > 3 or presets > 0


def _leaves(row: FieldRules) -> list[Field]:
    return [leaf for below in row.rows.values() for leaf in (_leaves(below) if below.is_group else [below.field])]


def _root(rows: Rows) -> Entry:
    return Entry(FieldRules(Field("", "", Label("", "")), rows, is_group=True))


def tidy(text: str) -> str:
    return writable(text.replace("\r\n", "\n").replace("\r", "\n").replace("\v", "\n")).strip()


def from_values(values: Values, rows: Rows) -> Entry:
    """Return the tree of these values alone; `fill_out` adds the other fields."""
    root = _root(rows)
    _add_values(root, values, 0)
    return root


def _add_values(group: Entry, values: Values, depth: int) -> None:
    if depth > MOST_DEPTH:
        raise UsageError(Message("the values may nest {depth} deep", depth=MOST_DEPTH))
    for given, content in values.items():
        name = table_name(writable(given), group.row.rows)
        if name == TEXT and not isinstance(content, dict | list):
            group.text = _text(content)
            continue
        for number, each in enumerate(listed(content), len(group.parts(name))):
            if isinstance(each, list) or name.strip() in ("", "@", TEXT) or (name[0] == "@" and isinstance(each, dict)):
                raise UsageError(
                    Message("“{name}” must name a field, and hold a text, a group or a list of those", name=name)
                )
            part = group.add_part(name, number)
            if isinstance(each, dict):
                _add_values(part, each, depth + 1)
            else:
                part.text = _text(each)


def _text(content: object) -> str:
    return "" if content is None else str(content).lower() if isinstance(content, bool) else tidy(str(content))


def from_addresses(texts: dict[str, str], rows: Rows) -> Entry:
    """Return the tree of a form's controls, in the order that they were sent."""
    root = _root(rows)
    made = {"": root}
    for address, text in texts.items():
        group, steps = root, address.split("/")
        for depth, step in enumerate(steps, 1):
            name, _, number = writable(unquote(step)).rpartition(".")
            if name.strip() in ("", "@", TEXT) or not number.isdecimal() or depth > MOST_DEPTH or group.name[:1] == "@":
                raise UsageError(Message("this form is out of date; load the page again and send it once more"))
            key = "/".join(steps[:depth])
            group = made[key] = made.get(key) or group.add_part(name, number)
        group.text = tidy(text)
    return root
