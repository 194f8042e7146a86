"""A record's own values as its level's `brief` or `detailed` list chooses and orders them."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import groupby

from unioncat.catalogue.own_dates import date_rows, date_texts
from unioncat.mappings import Mapping
from unioncat.profile import Label
from unioncat.record import Entry, Record, flatten


def listed(entries: list[Entry], paths: Sequence[str]) -> list[Entry]:
    """Return these fields in this order. Fields of one group that are listed together stay together."""
    chosen: list[Entry] = []
    for name, run in groupby((path.partition("/") for path in dict.fromkeys(paths)), lambda steps: steps[0]):
        inside = [below for _, _, below in run]
        for content in (content for key, content in entries if key == name):
            if "" in inside:
                chosen.append([name, content])
            elif not isinstance(content, str) and (kept := listed(content, inside)):
                chosen.append([name, kept])
    return chosen


def brief_lines(record: Record, mapping: Mapping, language: str) -> Iterator[tuple[Label, list[str]]]:
    """Yield the label and values of each field of a hit. A group makes one value, with its numbers labelled."""
    level = mapping.profile.level(record.level)
    labels = {row.path: row.label for row in level.walk()} if level.brief else {}
    dates = date_rows(mapping).get(level.name, {})
    for path in dict.fromkeys(level.brief):
        values = []
        for content in _at(record.native, path):
            if path in dates:
                events = (list(dict.fromkeys(texts)) for texts in date_texts(dates[path], content) if texts)
                values.append(" ~ ".join(f"{first} ({rest[0]})" if rest else first for first, *rest in events))
            elif isinstance(content, str):
                values.append(content)
            else:
                parts = [
                    (labels.get(inner) if inner != path else None, text) for inner, text in flatten(content, f"{path}/")
                ]
                values.append(" ".join(_labelled(label, text, language) for label, text in parts))
        if values and values != [record.title]:  # the title heads the hit
            yield labels[path], list(dict.fromkeys(values))


def _labelled(label: Label | None, text: str, language: str) -> str:
    return f"{label.in_language(language)} {text}" if label and text[0].isdecimal() else text


def _at(entries: list[Entry], path: str) -> Iterator[str | list[Entry]]:
    first, _, below = path.partition("/")
    for content in (content for name, content in entries if name == first):
        if not below:
            yield content
        elif not isinstance(content, str):
            yield from _at(content, below)
