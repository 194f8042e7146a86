"""Showing where a query matched, in the record's own characters."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TypeAlias

from unioncat.index.analysis import located_tokens, tokens
from unioncat.index.syntax import sought
from unioncat.query import Clause, Phrase
from unioncat.record import Record

Runs: TypeAlias = list[tuple[str, bool]]

_LENGTH = 120
_LEAD_IN = 30


def highlight(text: str, clause: Clause) -> Runs:
    """The whole text in runs, each flagged if it matches."""
    return _runs(text, _matches(text, sought(clause)), 0, len(text))


def snippet(record: Record, clause: Clause) -> Runs:
    """A passage from the value, other than the title, that matches most phrases; failing that, the description."""
    needles = [(phrase, _joined(phrase.text)) for phrase in sought(clause)]
    text = next((value for value in record.element("description") if value != record.title), "")
    best: list[Phrase] = []
    for element, value in _values(record) if needles else ():
        haystack = _joined(value)
        found = [phrase for phrase, needle in needles if phrase.element in (None, element) and needle in haystack]
        if len(found) > len(best):
            text, best = value, found
    matches = _matches(text, best)
    start = max(0, min(matches[0][0] - _LEAD_IN, len(text) - _LENGTH)) if matches else 0
    end = min(len(text), start + _LENGTH)
    return [("…", False)] * (start > 0) + _runs(text, matches, start, end) + [("…", False)] * (end < len(text))


def _joined(text: str) -> str:
    return f" {' '.join(tokens(text))} "


def _values(record: Record) -> Iterator[tuple[str, str]]:
    """The values that may be shown, each with its element, descriptions first."""
    fields = sorted(record.fields.items(), key=lambda field: not field[0].startswith("description"))
    values = [(name.partition(".")[0], value) for name, texts in fields for value in texts]
    values += [("native", value) for _, value in record.native_values()]
    values.append(("identifier", record.source_id))
    title = record.title
    return ((element, value) for element, value in values if value != title)


def _matches(text: str, phrases: list[Phrase]) -> list[tuple[int, int]]:
    """Where the phrases stand in the text, in order, with those that touch merged."""
    located = located_tokens(text) if phrases else []
    words = [token for token, _, _ in located]
    places = sorted(
        (located[at][1], located[at + len(needle) - 1][2])
        for needle in filter(None, (tokens(phrase.text) for phrase in phrases))
        for at, word in enumerate(words)
        if word == needle[0] and words[at : at + len(needle)] == needle
    )
    merged: list[tuple[int, int]] = []
    for start, end in places:
        if merged and start <= merged[-1][1]:
            merged[-1] = merged[-1][0], max(end, merged[-1][1])
        else:
            merged.append((start, end))
    return merged


def _runs(text: str, matches: list[tuple[int, int]], start: int, end: int) -> Runs:
    cuts = [start, *(min(max(cut, start), end) for match in matches for cut in match), end]
    return [(text[cuts[n] : cuts[n + 1]], n % 2 == 1) for n in range(len(cuts) - 1) if cuts[n] < cuts[n + 1]]
