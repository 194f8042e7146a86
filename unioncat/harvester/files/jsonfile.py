"""The records in JSON or JSON Lines, read value by value, with every scalar as the text that was typed."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import orjson

from unioncat.harvester.faults import UnreadableError, repaired, unreadable
from unioncat.harvester.files.textfile import TextFile
from unioncat.harvester.repair import without_forbidden
from unioncat.native import Layout, Native, column_key
from unioncat.record import Issue

LARGEST_OBJECT = 4 << 20  # characters; a larger one can only be a wrapping
_STRING = r'"(?:[^"\\\n]|\\.)*+"'
_FILLER = re.compile(r"(?:[\s,\ufeff\x1e]|//.*|/\*(?s:.*?)\*/|```.*)*+")
_BRACKET = re.compile(rf"{_STRING}|[][{{}}]")
_ARRAY = re.compile(rf"({_STRING})\s*:\s*\[(?=\s*\{{)|{_STRING}")
_LIST_NAMES = frozenset(("data", "docs", "entries", "hits", "items", "objects", "records", "result", "results", "rows"))


def _members(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """A key that is given twice keeps both values."""
    members = dict(pairs)
    if len(members) < len(pairs):
        grouped: dict[str, list[Any]] = {}
        for key, value in pairs:
            grouped.setdefault(key, []).append(value)
        members = {key: values if len(values) > 1 else values[0] for key, values in grouped.items()}
    return members


_DECODER = json.JSONDecoder(
    parse_float=str, parse_int=str, parse_constant=str, object_pairs_hook=_members, strict=False
)


def read_json(file: TextFile, name: str, layout: Layout) -> Iterator[Native]:
    return iter(_Reader(file, name, layout))


@dataclass(frozen=True, slots=True)
class _Value:
    data: Any
    text: str
    line: int
    fault: str = ""


class _Reader:
    def __init__(self, file: TextFile, name: str, layout: Layout) -> None:
        self._chunks, self._encoding, self._name, self._layout = file.chunks(), file.encoding, name, layout
        self._text, self._position, self._line = "", 0, 1

    def __iter__(self) -> Iterator[Native]:
        first = True
        while mark := self._peek():
            if mark == "[":
                self._advance(self._position + 1)
                yield from self._array()
            elif not (value := self._value()).fault:
                yield from self._natives(value, unwrap=True)
            elif (following := self._text.find("\n{", self._position)) >= 0 and not self._in_array(following):
                yield self._broken(value, following)
            elif first and mark == "{":
                yield from self._wrapped(value)
                return
            else:
                yield self._broken(value, len(self._text))
            first = False

    def _array(self) -> Iterator[Native]:
        while (mark := self._peek()) != "]":
            if not mark:
                raise UnreadableError("The file stops before the end of its array: it may have been cut short.")
            if (value := self._value()).fault:
                yield self._broken(value, self._end_of_brackets())
            else:
                yield from self._natives(value, unwrap=False)
        self._advance(self._position + 1)

    def _wrapped(self, whole: _Value) -> Iterator[Native]:
        """The arrays of records in an object that is too large, or too damaged, to take at once."""
        found = False
        while self._peek() and (match := _ARRAY.search(self._text, self._position)):
            self._advance(match.end())
            if match[1] and self._peek() and self._are_records(match[1], [self._value(keep=True).data], {}):
                found = True
                yield from self._array()
        if not found or not self._text.rstrip("`\n ").endswith("}"):
            raise UnreadableError(whole.fault)

    def _in_array(self, line_end: int) -> bool:
        """Whether the object on the next line is an array's item, and so not the next of JSON Lines."""
        return self._text[self._position : line_end].rstrip().endswith(("[", "},"))

    def _peek(self) -> str:
        """The next significant character, with a whole object's length of text behind it."""
        while True:
            while len(self._text) - self._position < LARGEST_OBJECT and (chunk := next(self._chunks, "")):
                self._text, self._position = self._text[self._position :] + chunk, 0
            filler = _FILLER.match(self._text, self._position)
            if not filler or not filler[0]:
                return self._text[self._position : self._position + 1]
            self._advance(filler.end())

    def _advance(self, position: int) -> None:
        self._line += self._text.count("\n", self._position, position)
        self._position = position

    def _value(self, *, keep: bool = False) -> _Value:
        start, line = self._position, self._line
        try:
            data, end = _DECODER.raw_decode(self._text, start)
        except json.JSONDecodeError as error:
            if error.pos - start > LARGEST_OBJECT // 2:
                return _Value(
                    None, "", line, f"An object is cut short, or over the limit of {LARGEST_OBJECT >> 20} MB."
                )
            line_of_fault = line + self._text.count("\n", start, error.pos)
            return _Value(None, "", line, f"The JSON is not valid at line {line_of_fault}: {error.msg}.")
        except RecursionError:
            return _Value(None, "", line, "The JSON is nested too deeply.")
        if not keep:
            self._advance(end)
        return _Value(data, self._text[start:end], line)

    def _end_of_brackets(self) -> int:
        depth = 0
        for token in _BRACKET.finditer(self._text, self._position):
            depth += (token[0] in "[{") - (token[0] in "]}")
            if depth <= 0:
                return token.end()
        return len(self._text)

    def _broken(self, value: _Value, end: int) -> Native:
        payload = self._encoding.received(self._text[self._position : end])
        self._advance(end)
        return unreadable(value.fault, payload, place=f"{self._name}, line {value.line}")

    def _natives(self, value: _Value, *, unwrap: bool) -> Iterator[Native]:
        text, issues = self._encoding.repair(value.text)
        place = f"{self._name}, line {value.line}"
        try:
            data = _DECODER.decode(text) if issues else value.data
            inner = self._records_in(data) if unwrap else []
            for number, record in enumerate(inner or [data], 1):
                own = issues if not inner or not str(record).isascii() else []
                native = self._native(record, list(own), f"{self._name}, record {number}" if inner else place)
                if native.issues:
                    received = json.dumps(record).encode() if inner else self._encoding.received(value.text)
                    if native.kind == "unreadable":
                        native.payload = received
                    else:
                        native.received = received
                yield native
        except (RecursionError, orjson.JSONEncodeError, json.JSONDecodeError):
            yield unreadable("The JSON is damaged or nested too deeply.", self._encoding.received(text), place=place)

    def _native(self, record: Any, issues: list[Issue], place: str) -> Native:
        if not isinstance(record, dict):
            return unreadable("A record must be a JSON object.", place=place)
        notes: list[str] = []
        record = _as_text(record, notes)
        if self._layout.columns and not self._known(record):
            return unreadable(f"The mapping knows none of these keys: {', '.join(record)[:120]}", place=place)
        return Native("json", orjson.dumps(record), place=place, issues=[*issues, *map(repaired, dict.fromkeys(notes))])

    def _records_in(self, data: Any) -> list[Any]:
        """The records that an object wraps, at any depth; none if it is a record itself."""
        records: list[Any] = []
        for key, value in data.items() if isinstance(data, dict) else ():
            if isinstance(value, list) and self._are_records(key, value, data):
                records += value
            elif isinstance(value, dict) and not _is_group(key, self._layout):
                records += self._records_in(value) or ([value] if self._known(value) and not self._known(data) else [])
        return records

    def _are_records(self, key: str, items: list[Any], wrapping: dict[str, Any]) -> bool:
        objects = [item for item in items[:20] if isinstance(item, dict)]
        usual = column_key(key) in _LIST_NAMES
        if not objects or not self._layout.columns:
            described = any(isinstance(value, str) and not value.isdigit() for value in wrapping.values())
            return bool(objects) and (usual or not described)
        inside = max(map(self._known, objects))
        outside = self._known({other: value for other, value in wrapping.items() if other != key})
        if outside and _is_group(key, self._layout):
            return False
        return inside > outside or (inside > 0 and usual)

    def _known(self, record: dict[str, Any]) -> int:
        return sum(
            _is_group(key, self._layout) if isinstance(value, dict | list) else _key(key) in self._layout.columns
            for key, value in record.items()
        )


_key = lru_cache(1024)(column_key)


@lru_cache(1024)
def _is_group(key: str, layout: Layout) -> bool:
    """Whether the mapping knows a field of this name, or fields under it."""
    return bool(_key(key)) and any(column.startswith(_key(key)) for column in layout.columns)


def _as_text(value: Any, notes: list[str]) -> Any:
    if isinstance(value, str):
        text, removed = without_forbidden(value)
        notes += removed
        return text
    if isinstance(value, dict):
        return {_as_text(key, notes).strip(): _as_text(item, notes) for key, item in value.items() if item is not None}
    if isinstance(value, list):
        return [_as_text(item, notes) for item in value if item is not None]
    return "true" if value else "false"
