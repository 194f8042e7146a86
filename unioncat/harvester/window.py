"""Move through a text of any length while holding only a part of it in memory."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from typing import NamedTuple

from unioncat.harvester.limits import utf8_size

# Yields the text in chunks, from the character at a given position.
ReadFrom = Callable[[int], Iterator[str]]

_PIECE = 1 << 20
_MOST_KEPT = 4 << 20  # characters behind the position; anything earlier is read again if it is needed
_LOOKAHEAD = 1 << 16
_LONGEST_TAG = 16 << 20
_EXCERPT_PIECES = 4
_SYNTAX = re.compile(r'[<>"\[\]{}]')


class Excerpt(NamedTuple):
    text: str
    line_breaks: int
    oversized: bool  # then `text` is only the beginning, with the middle of any very long value left out


def in_memory(text: str) -> ReadFrom:
    return lambda start: (text[place : place + _PIECE] for place in range(start, len(text), _PIECE))


class Window:
    """`text` is the part in memory, and begins at `offset`. Every position counts from the start of the whole text."""

    def __init__(self, read_from: ReadFrom) -> None:
        self.text, self.offset = "", 0
        self.at_end = False  # nothing follows `text`
        self.keep_from = 0  # the caller expects to come back to here
        self._read_from = read_from
        self._chunks = read_from(0)

    @property
    def end(self) -> int:
        return self.offset + len(self.text)

    def load(self, start: int, end: int) -> None:
        """Make `text` cover these positions, as far as the whole text goes."""
        if not self.offset <= start <= self.end:
            self.text, self.offset, self.at_end, self._chunks = "", start, False, self._read_from(start)
        if self.at_end or end <= (loaded := self.end):
            return
        first = self.keep_from if max(self.offset, start - _MOST_KEPT) <= self.keep_from < start else start
        parts = [self.text[first - self.offset :]]
        while loaded < end and not self.at_end:
            parts.append(next(self._chunks, ""))
            loaded += len(parts[-1])
            self.at_end = not parts[-1]
        self.text, self.offset = "".join(parts), first

    def search(self, pattern: re.Pattern[str], position: int) -> re.Match[str] | None:
        """Return the next match, which must be short or else an XML tag. Add `offset` to its positions at once."""
        while True:
            if not 0 <= position - self.offset < len(self.text):
                self.load(position, position + 1)
            start = position - self.offset
            found = pattern.search(self.text, start)
            resume = len(self.text) - _LOOKAHEAD
            if self.at_end or (found and found.end() <= resume):
                return found
            if found:
                resume = min(resume, found.start())
            elif (tag := self.text.rfind("<", max(start, resume - _LONGEST_TAG))) > self.text.rfind(">", start):
                resume = min(resume, tag)
            position = self.offset + max(start, resume)
            self.load(position, self.end + 1)

    def read(self, start: int, end: int) -> str:
        if not self.offset <= start <= end <= self.offset + len(self.text):
            self.load(start, end)
        return self.text[start - self.offset : end - self.offset]

    def pieces(self, start: int, end: int) -> Iterator[str]:
        for place in range(start, end, _PIECE):
            yield self.read(place, min(place + _PIECE, end))

    def excerpt(self, start: int, end: int, largest: int) -> Excerpt:
        """Return the text of one record, or only its beginning if it is more than `largest` bytes in UTF-8."""
        if end - start <= min(_PIECE, largest // 4):
            text = self.read(start, end)
            return Excerpt(text, text.count("\n"), False)
        whole: list[str] = []
        beginning: list[str] = []
        size = line_breaks = 0
        for piece in self.pieces(start, end):
            size += utf8_size(piece)
            line_breaks += piece.count("\n")
            if max(size, end - start) <= largest:
                whole.append(piece)
            if len(beginning) < _EXCERPT_PIECES and _SYNTAX.search(piece):
                beginning.append(piece)
        return Excerpt("".join(beginning if size > largest else whole), line_breaks, size > largest)
