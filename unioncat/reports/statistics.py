"""The statistics report: the records entered and updated, by level and by person, or the values of one field."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterator
from dataclasses import dataclass, field
from typing import TypeVar

from unioncat.reports import lists, values
from unioncat.reports.cataloguing import Edit
from unioncat.reports.people import name_of
from unioncat.reports.selection import RecordQuery
from unioncat.reports.tables import Cell, Report, Table
from unioncat.reports.wording import ENGLISH, Wording
from unioncat.store import reports

K = TypeVar("K", bound=Hashable)


@dataclass(slots=True)
class Count:
    records: int = 0
    new: int = 0
    updated: int = 0  # a record both entered and updated under the conditions counts as both
    edits: int = 0

    def add(self, edits: list[Edit]) -> None:
        """Count one record, of which these are the edits that meet the conditions."""
        natures = {edit.nature for edit in edits}
        self.records += 1
        self.new += "new" in natures
        self.updated += "updated" in natures
        self.edits += len(edits)


@dataclass(slots=True)
class Counts:
    levels: dict[str, Count] = field(default_factory=lambda: defaultdict(Count))
    # These two are counted only in a catalogued source. The keys are the first cells of their tables' rows.
    people: dict[tuple[str, ...], Count] = field(default_factory=lambda: defaultdict(Count))
    groups: dict[tuple[str, ...], Count] = field(default_factory=lambda: defaultdict(Count))


def _group(edit: Edit) -> tuple[str, ...]:
    return (edit.account.group_name, edit.account.group_code) if edit.account else ("", "")


def _person(edit: Edit) -> tuple[str, ...]:
    if account := edit.account:
        return account.signature, account.name, account.name_code, *_group(edit)
    return edit.cataloguer, "", "", "", ""


def _add(counted: dict[K, Count], key: Callable[[Edit], K], edits: list[Edit]) -> None:
    for each in {key(edit) for edit in edits}:
        counted[each].add([edit for edit in edits if key(edit) == each])


def counts(query: RecordQuery) -> Counts:
    found = Counts()
    for stored in query.unordered():
        edits = query.edits(stored)
        found.levels[stored.record.level or ""].add(edits)
        if query.source.is_catalogued:
            _add(found.people, _person, edits)
            _add(found.groups, _group, edits)
    found.levels = {name: found.levels[name] for name in (*query.profile.levels, *found.levels) if name in found.levels}
    return found


def by_people(counted: Counts, words: Wording) -> list[Table]:
    """Return the table by cataloguer, and the one by work group if any of them has one."""
    figures = {"records": words("Records"), "new": words("New"), "updated": words("Updated"), "edits": words("Edits")}
    group = {"group_name": words("Work group"), "group_code": words("Work group code")}
    person = {"cataloguer": words("Cataloguer"), "account": words("Account name"), "name_code": words("Name code")}

    def rows(each: dict[tuple[str, ...], Count]) -> list[list[Cell]]:
        ordered = sorted(each.items(), key=lambda pair: (not any(pair[0]), -pair[1].edits, pair[0]))
        return [[name_of(key[0], words), *key[1:], c.records, c.new, c.updated, c.edits] for key, c in ordered]

    people = Table("cataloguers", words("By cataloguer"), person | group | figures, rows(counted.people))
    groups = Table("groups", words("By work group"), group | figures, rows(counted.groups))
    return [people, groups] if any(map(any, counted.groups)) else [people] if counted.people else []


def frequencies(query: RecordQuery, path: str) -> Iterator[tuple[str, str, int, int]]:
    """Yield `(level, value, records, times)` for the field, level by level, the most frequent value first."""
    each = (
        (stored.record.level or "", text, times)
        for stored in query.unordered()
        for text, times in Counter(values.values_of(stored.mapped, path)).items()
    )
    with reports.tally(each) as rows:
        yield from rows


def report(query: RecordQuery, by: str = "", title: str = "", words: Wording = ENGLISH) -> Report:
    """Return a report that counts each value of the field `by`, or else the records entered and updated."""
    if by:
        path = values.resolve(query.profile, by)
        label = values.label_of(query.profile, path, words)
        columns = {"level": words("Level"), "value": label, "records": words("Records"), "times": words("Times")}
        rows = ((values.level_of(query.profile, each[0], words), *each[1:]) for each in frequencies(query, path))
        tables = [Table("values", words("Values"), columns, rows)]
    else:
        columns = {
            "level": words("Level"),
            "records": words("Records"),
            "new": words("New"),
            "updated": words("Updated"),
        }
        counted = counts(query)
        sums = [
            (values.level_of(query.profile, n, words), c.records, c.new, c.updated) for n, c in counted.levels.items()
        ]
        tables = [
            Table("counts", words("Counts"), columns, sums),
            *by_people(counted, words),
            lists.numbers(query, words),
        ]
    return lists.titled(
        query, title or words("Statistics: {source}", source=lists.source_title(query, words)), tables, words
    )
