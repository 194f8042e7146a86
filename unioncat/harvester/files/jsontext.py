"""Step through a JSON text of any length value by value, with every scalar as the text that was typed."""

from __future__ import annotations

import json
import math
import re
from dataclasses import dataclass
from typing import Any

from unioncat.harvester.limits import JSON_TOO_DEEP, LARGEST_RECORD, record_too_large
from unioncat.harvester.window import Excerpt, ReadFrom, Window
from unioncat.messages import Message

_AHEAD = 1 << 18  # characters in memory after the position; the end of a longer value is looked for first
_IN_STRING = r'(?:[^"\\\n]++|\\.)*+'
_STRING = rf'"{_IN_STRING}"'
_FILLER = re.compile(r"(?:[\s,\ufeff\x1e]|//.*|/\*(?s:.*?)\*/|```.*)*+")
_KEY = re.compile(rf"({_STRING})\s*+:")
_SCALAR = re.compile(rf'{_STRING}|[^\s,\[\]{{}}"]++|.')
_TO_BRACKET = re.compile(rf'(?:[^"\[\]{{}}]++|{_STRING})*+')
_TO_QUOTE = re.compile(_IN_STRING)
_LINE_WITH_OBJECT = re.compile(r"\n\{")


def _members(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """Return the pairs as an object, in which a key that is given twice keeps both values."""
    members = dict(pairs)
    if len(members) < len(pairs):
        grouped: dict[str, list[Any]] = {}
        for key, value in pairs:
            grouped.setdefault(key, []).append(value)
        members = {key: values if len(values) > 1 else values[0] for key, values in grouped.items()}
    return members


DECODER = json.JSONDecoder(parse_float=str, parse_int=str, parse_constant=str, object_pairs_hook=_members, strict=False)


@dataclass(frozen=True, slots=True)
class Value:
    """A value that was decoded, or else the `fault` that prevents it."""

    data: Any = None
    text: str = ""
    fault: str = ""
    oversized: bool = False


class Cursor:
    """A position in a JSON text, and its line."""

    def __init__(self, read_from: ReadFrom) -> None:
        self._window = Window(read_from)
        self.position, self.line = 0, 1

    def peek(self) -> str:
        """Move past white space, commas and comments, and return the next character, or "" at the end."""
        window = self._window
        while True:
            window.load(self.position, self.position + _AHEAD)
            if not self._take(_FILLER):
                return window.read(self.position, self.position + 1)

    def move_to(self, position: int) -> None:
        self.line += sum(piece.count("\n") for piece in self._window.pieces(self.position, position))
        self._window.keep_from = self.position = position

    def jump_to(self, position: int, line: int) -> None:
        self._window.keep_from = self.position = position
        self.line = line

    def take_key(self) -> str | None:
        """Move past the key that follows `peek` and return it, or return None if no key follows."""
        if not (written := self._take(_KEY)):
            return None
        try:
            return str(DECODER.raw_decode(written)[0])
        except ValueError:
            return written

    def skip_scalar(self) -> None:
        self._take(_SCALAR)

    def _take(self, pattern: re.Pattern[str]) -> str:
        found = pattern.match(self._window.text, self.position - self._window.offset)
        text = found[0] if found else ""
        self.position += len(text)
        self.line += text.count("\n")
        self._window.keep_from = self.position
        return text

    def ahead(self) -> str:
        return self._window.read(self.position, self.position + _AHEAD)

    def excerpt(self, start: int, end: int) -> Excerpt:
        return self._window.excerpt(start, end, LARGEST_RECORD)

    def value(self) -> Value:
        """Return the value that follows `peek`, without moving."""
        window = self._window
        text, start, end = window.text, self.position - window.offset, None
        while True:
            try:
                data, stop = DECODER.raw_decode(text, start)
            except RecursionError:
                return Value(fault=JSON_TOO_DEEP)
            except json.JSONDecodeError as error:
                line = self.line + text.count("\n", start, error.pos)
                fault = Message("The JSON is not valid at line {line}: {cause}.", line=line, cause=error.msg)
                ran_out = error.pos > len(text) - 16 or error.msg.startswith("Unterminated")
                if end is not None or window.at_end or not ran_out:
                    return Value(fault=fault)
            else:
                return Value(data, text[start:stop])
            end = self.end_of_brackets(within=LARGEST_RECORD)
            if end - self.position > LARGEST_RECORD or (excerpt := self.excerpt(self.position, end)).oversized:
                return Value(fault=record_too_large(LARGEST_RECORD), oversized=True)
            text, start = excerpt.text, 0

    def end_of_brackets(self, within: float = math.inf) -> int:
        """Return the position after the bracket that closes the next value, or where the search had to stop."""
        window = self._window
        position, depth, in_string = self.position, 0, False
        while position - self.position <= within:
            window.load(position, position + 2)  # an escape is two characters
            skipped = (_TO_QUOTE if in_string else _TO_BRACKET).match(window.text, position - window.offset)
            assert skipped
            position = window.offset + skipped.end()
            if position + 2 > window.end and not window.at_end:
                continue
            if position == window.end:
                return position
            mark, position = window.text[skipped.end()], position + 1
            if in_string or mark == '"':
                in_string = not in_string
            elif (depth := depth + (1 if mark in "[{" else -1)) <= 0:
                break
        return position

    def next_json_line(self) -> int | None:
        """Return where the next line that begins an object starts, unless that object is an array's item."""
        if not (found := self._window.search(_LINE_WITH_OBJECT, self.position)):
            return None
        line_end = self._window.offset + found.start()
        before = self._window.read(max(self.position, line_end - 200), line_end)
        return None if before.rstrip().endswith(("[", "},")) else line_end

    def end_of_text(self) -> int:
        window = self._window
        while not window.at_end:
            window.load(window.end, window.end + 1)
        return window.end
