"""The dates in a record's own fields: those of the type `date`, and the groups that have `calendars`."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import lru_cache, partial

from unioncat import dates
from unioncat.dates import Span
from unioncat.index.document import OwnDate
from unioncat.mappings import Mapping
from unioncat.mappings.field_table import FieldRules
from unioncat.mappings.limits import RuleError
from unioncat.mappings.tree import Node, dismantle
from unioncat.record import Entry, Record


def every_row(rows: dict[str, FieldRules] | None) -> Iterator[FieldRules]:
    for row in (rows or {}).values():
        yield row
        yield from every_row(row.rows)


@lru_cache(maxsize=256)
def date_rows(mapping: Mapping) -> dict[str, dict[str, FieldRules]]:
    """Return the rows that hold dates, by their level and their path."""
    return {
        rules.level.name: {
            row.field.path: row for row in every_row(rules.rows) if row.calendars or row.field.type == "date"
        }
        for rules in mapping.levels
    }


def reads_alike(one: Mapping, other: Mapping) -> bool:
    """Return whether the two mappings find the same dates in a record's own fields."""

    def rules(mapping: Mapping) -> set[object]:
        return {
            (level, path, mapping.profile.date_order, *(rule.written for pair in row.calendars for rule in pair))
            for level, rows in date_rows(mapping).items()
            for path, row in rows.items()
        }

    return rules(one) == rules(other)


def own_dates(mapping: Mapping, record: Record, read: Callable[[str], Span]) -> list[OwnDate]:
    """Return each date that can be read. A group with several events, such as a start and an end, spans them all."""
    if order := mapping.profile.date_order:
        read = partial(read, order=order)  # type: ignore[call-arg]
    rows = date_rows(mapping).get(record.level or "", {})
    found: list[OwnDate] = []
    for path, content in _contents(record.native, {path.partition("/")[0] for path in rows}):
        if row := rows.get(path):
            events = [[span for span in map(read, texts) if _is_dated(span)] for texts in date_texts(row, content)]
            if spans := [min(each, key=_days_long) for each in events if each]:
                found.append((path, min(spans, key=_first).earliest, max(spans, key=_last).latest))
    return found


def date_texts(row: FieldRules, content: str | list[Entry]) -> list[list[str]]:
    """Return for each event of a date field the ways in which it is written."""
    if isinstance(content, str):
        return [[content]]
    group, events = _node(Node(row.field.name), content), []
    with suppress(RuleError, TimeoutError):  # the record's own check has reported it
        events = [[text for rule in pair for text in rule.values(group)] for pair in row.calendars]
    if not any(events):
        events = [[group.value]]
    dismantle([group])
    return events


def _contents(entries: list[Entry], tops: set[str], prefix: str = "") -> Iterator[tuple[str, str | list[Entry]]]:
    for name, content in entries if tops else ():
        if prefix or name in tops:
            yield prefix + name, content
            if not isinstance(content, str):
                yield from _contents(content, tops, f"{prefix}{name}/")


def _node(group: Node, entries: list[Entry]) -> Node:
    for name, content in entries:
        if name == ".":
            group.text = content
        elif isinstance(content, str):
            group.add(name, content)
        else:
            _node(group.add(name), content)
    return group


def _is_dated(span: Span) -> bool:
    return bool(span.earliest or span.latest)


def _first(span: Span) -> float:
    return dates.day_number(span.earliest) if span.earliest else float("-inf")


def _last(span: Span) -> float:
    return dates.day_number(span.latest) if span.latest else float("inf")


def _days_long(span: Span) -> float:
    return _last(span) - _first(span)
