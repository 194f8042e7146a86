"""What each field holds across all the records, gathered in one pass and in bounded memory."""

from __future__ import annotations

import re
from array import array
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from typing import Literal

import orjson

from unioncat import xmltext
from unioncat.dates.order import shown_order
from unioncat.mappings.drafting import names, signs
from unioncat.mappings.tree import Node, add_json, dismantle, from_stream, from_xml
from unioncat.messages import Message
from unioncat.native import RESTRICTED_MARK, Native, column_key

Extent = Literal["whole", "sample", "start"]  # how much of the source was read
ROW = "row"  # the kind of record that a spreadsheet or a JSON file holds
SEPARATORS = ";；|、，"

_PATH_SYNTAX = re.compile(r"""[\[\]{}/,|*\\"'=!^\x00-\x1f\ufffe\uffff]|\(\)|<-|^[.\s]+|\s+$""")
_SEPARATOR = re.compile(f"[{SEPARATORS}]")
_DEEPEST = 12
_MOST_KINDS, _MOST_FIELDS = 20, 1500
_MOST_VALUES, _LONGEST_VALUE = 200, 300  # of the distinct values that a field keeps
_MOST_COMPARED, _MOST_COMPARED_FIELDS = 200_000, 40  # in the search for an id, at eight bytes a value
_LONGEST_NAME = 200
_SHAPE = str.maketrans("0123456789", "9" * 10)


@dataclass(slots=True, eq=False)
class Column:
    """One field or group, across all the records of a kind."""

    name: str = ""  # as a mapping can write it
    header: str = ""  # as the partner wrote it
    parent: Column | None = None
    meaning: str = ""  # of its own name, whatever its group
    fields: dict[str, Column] = field(default_factory=dict)
    repeats: bool = False
    filled: int = 0
    values: Counter[str] = field(default_factory=Counter)  # the first distinct ones, cut short
    hashes: array[int] | None = None  # of its value in each record, or 0
    addresses: int = 0  # values that are web addresses
    numbers: int = 0  # values that are whole numbers, with the next three about them
    lowest: int = 10**18
    highest: int = 0
    ascends: bool = True
    alarms: Counter[Message] = field(default_factory=Counter)
    traces: set[str] = field(default_factory=set)  # patterns that find the values which raised an alarm
    alarming_shapes: set[str] = field(default_factory=set)
    restricting: set[str] = field(default_factory=set)  # the patterns of `signs` that some value holds
    marks: set[str] = field(default_factory=set)  # those of `SEPARATORS` that some value holds
    day_orders: dict[str, str] = field(default_factory=dict)  # a value that shows each order of day and month
    _harmless: set[str] = field(default_factory=set)

    @property
    def path(self) -> str:
        return f"{self.parent.path}/{self.name}".lstrip("/") if self.parent else ""

    def walk(self) -> Iterator[Column]:
        for below in self.fields.values():
            yield below
            yield from below.walk()

    def groups(self) -> list[Column]:
        """Return the groups around it, from the innermost outwards, without the record itself."""
        return [self.parent, *self.parent.groups()] if self.parent and self.parent.parent else []

    def share(self, test: Callable[[str], object]) -> float:
        """Return the share of the kept values that pass the test."""
        return sum(count for value, count in self.values.items() if test(value)) / max(self.values.total(), 1)

    def has_only_false_alarms(self) -> bool:
        """Return whether the few alarming values are written just like the others, as numbers in one series are."""
        shapes = {value.translate(_SHAPE) for value in self._harmless}
        return self.alarms.total() * 2 < self.filled and self.alarming_shapes <= shapes

    def add(self, value: str) -> None:
        self.filled += 1
        if (kept := value[:_LONGEST_VALUE]) in self.values or len(self.values) < _MOST_VALUES:
            self.values[kept] += 1
        if value.isdecimal() and len(value) < 18:
            number = int(value)
            self.numbers += 1
            self.ascends &= number >= self.highest
            self.lowest, self.highest = min(self.lowest, number), max(self.highest, number)
        elif value[0] in "hH" and signs.WEB_ADDRESS.match(value):
            self.addresses += 1
        if value not in self._harmless:
            self._inspect(value)

    def _inspect(self, value: str) -> None:
        self.restricting.update(signs.restricting_patterns(value))
        if self.meaning.startswith("date:"):
            self.day_orders[shown_order([value])] = value[:_LONGEST_VALUE]
        else:
            self.marks.update(_SEPARATOR.findall(value))
        if found := signs.alarm(value):
            self.alarms[found[0]] += 1
            self.traces.add(found[1])
            if len(self.alarming_shapes) < _MOST_VALUES:
                self.alarming_shapes.add(value[:_LONGEST_VALUE].translate(_SHAPE))
        elif len(self._harmless) < _MOST_VALUES and len(value) <= _LONGEST_VALUE:
            self._harmless.add(value)


@dataclass(slots=True)
class Kind:
    """The records of one element name, or all the rows."""

    root: Column = field(default_factory=Column)
    unlisted: Column = field(default_factory=Column)  # the values of fields that a mapping cannot name
    count: int = 0
    compared: list[Column] = field(default_factory=list)

    @property
    def compared_count(self) -> int:
        return min(self.count, _MOST_COMPARED)

    def distinct(self, *columns: Column) -> int:
        """Return how many records these fields tell apart. A record in which all are empty does not count."""
        hashes = [column.hashes for column in columns if column.hashes is not None]
        return len({hash(row) for row in zip(*hashes, strict=True) if any(row)})


class Survey:
    """The fields of the payloads that it has been given."""

    def __init__(self, payloads: Iterable[Native] = ()) -> None:
        self.kinds: dict[str, Kind] = {}
        self.extent: Extent = "whole"
        self.fault: Message | None = None  # of the first payload that could not be read
        self._fields = 0
        self._names: dict[str, str] = {}
        self._headers: dict[str, str] = {}
        for native in payloads:
            self.take(native)

    @property
    def count(self) -> int:
        return sum(kind.count for kind in self.kinds.values())

    def take(self, native: Native) -> None:
        if native.kind == "unreadable" and native.issues:
            self.fault = self.fault or Message(
                "{place}: {problem}", place=native.identifier or native.place, problem=native.issues[-1].message
            )
        if native.kind not in ("xml", "json"):
            return
        root = xml_tree(native) if native.kind == "xml" else self._row_tree(native)
        name = root.name or ROW
        if name not in self.kinds and len(self.kinds) < _MOST_KINDS:
            self.kinds[name] = Kind()
        if kind := self.kinds.get(name):
            if is_compared := kind.count < _MOST_COMPARED:
                for column in kind.compared:
                    column.hashes.append(0)  # type: ignore[union-attr]
            kind.count += 1
            self._take(kind, kind.root, root, 0, is_compared)
        dismantle([root])

    def _row_tree(self, native: Native) -> Node:
        root = Node("")
        for header, content in orjson.loads(native.payload).items():
            if header != RESTRICTED_MARK:
                add_json(root, self._names.get(header) or self._name(header), content if content is not None else "")
        return root

    def _name(self, header: str) -> str:
        """Return a header as a mapping can write it, for a column is matched whatever its punctuation."""
        name = " ".join(_PATH_SYNTAX.sub(" ", header).split()).lstrip("@. ") if column_key(header) else "*"
        if len(self._names) < _MOST_FIELDS:
            self._names[header] = name
            self._headers.setdefault(name, header)
        return name

    def _take(self, kind: Kind, group: Column, node: Node, depth: int, is_compared: bool) -> None:
        seen = set()
        for child in node.children:
            column = group.fields.get(child.name) or self._new(kind, group, child.name, depth)
            if value := child.own_text:
                column.add(value)
                if is_compared and column.hashes is not None:
                    column.hashes[-1] = hash((column.hashes[-1], value))
            if value or child.children:
                column.repeats |= child.name in seen
                seen.add(child.name)
            if child.children:
                self._take(kind, column, child, depth + 1, is_compared)

    def _new(self, kind: Kind, group: Column, name: str, depth: int) -> Column:
        is_beyond = depth >= _DEEPEST or self._fields >= _MOST_FIELDS or len(name) > _LONGEST_NAME
        if is_beyond or group is kind.unlisted or _PATH_SYNTAX.search(name):
            return kind.unlisted
        self._fields += 1
        column = group.fields[name] = Column(name, name if depth else self._headers.get(name, name), group)
        meaning = column.meaning = names.meaning_of(column.header)
        has_room = len(kind.compared) < _MOST_COMPARED_FIELDS * (2 if meaning.startswith(("id:", "title:")) else 1)
        if has_room and (meaning or len(kind.compared) < _MOST_COMPARED_FIELDS / 2):
            column.hashes = array("q", bytes(8 * kind.compared_count))
            kind.compared.append(column)
        return column


def xml_tree(native: Native) -> Node:
    is_large = len(native.payload) > xmltext.LARGE
    return from_stream(native.payload) if is_large else from_xml(xmltext.parse(native.payload))
