"""The validation report of one source."""

from __future__ import annotations

import heapq
from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import datetime
from functools import partial
from itertools import islice
from typing import Literal
from zoneinfo import ZoneInfo

from unioncat import addresses, messages
from unioncat.account import OPERATOR, Account
from unioncat.catalogue import places, runs
from unioncat.catalogue.catalogue import Catalogue
from unioncat.messages import Message
from unioncat.record import Issue, record_id
from unioncat.reports import ambiguous_names, values
from unioncat.reports.field_names import FieldNames
from unioncat.reports.field_statistics import statistics_of
from unioncat.reports.fixes import fix, rule_name
from unioncat.reports.numbers import is_made_here, number_of, value_of
from unioncat.reports.positions import Positions
from unioncat.reports.selection import RecordQuery
from unioncat.reports.tables import Cell, Report, Table, Term
from unioncat.reports.wording import ENGLISH, Wording
from unioncat.source import Run
from unioncat.store import chunks, records, reports
from unioncat.store.sources import ISSUE_GROUPS_KEPT
from unioncat.stored import Stored

CORE_ELEMENTS = ("title", "creator", "date", "subject", "description", "type", "identifier", "rights")
FORMULA = Message(
    "Completeness = core elements filled ÷ (8 × published and withheld records) × 100. "
    "The core elements are title, creator, date, subject, description, type, identifier and rights."
)
_MOST_UNMAPPED = 1000


@dataclass(frozen=True, slots=True)
class IssueGroup:
    rule: str
    severity: str
    field: str | None
    value: str | None
    records: int
    message: str
    fix: str
    suggestion: str | None
    example: str  # one record's source_id
    example_name: str = ""  # what people know that record by
    position: str = ""  # of the issue in that record
    example_id: str = ""  # its id in the catalogue


@dataclass(frozen=True, slots=True)
class Fill:
    level: str
    field: str
    label: str
    required: bool
    filled: int
    records: int

    @property
    def common(self) -> bool:
        return self.field.startswith(values.COMMON)

    @property
    def percent(self) -> float:
        return _percent(self.filled, self.records)


@dataclass(frozen=True, slots=True)
class Change:
    change: Literal["appeared", "more", "fewer", "fixed"]
    rule: str
    field: str | None
    value: str | None
    before: int
    now: int


def _percent(part: int, whole: int) -> float:
    """Return the percentage to one decimal place, rounded down so that 100 means all."""
    return 1000 * part // whole / 10 if whole else 0.0


class Validation:
    def __init__(self, catalogue: Catalogue, name: str, words: Wording = ENGLISH, reader: Account = OPERATOR) -> None:
        everything = RecordQuery(catalogue, name, reader=reader)
        self.catalogue, self.source, self.profile, self.words = catalogue, everything.source, everything.profile, words
        self._statistics, self._everything = statistics_of(everything), everything
        self._positions, self.field_name = Positions(everything), FieldNames(self.profile, words)
        self.last_run: Run | None = next(iter(runs.history(catalogue, name)), None)
        self._hidden = list(everything.hidden(with_issues=True))
        with catalogue.database.read() as connection:
            self.totals = records.totals(connection, name)
            counts = reports.by_rule(connection, name, self._hidden)
            self.unmapped = reports.unmapped(connection, name, _MOST_UNMAPPED, self._hidden)
        counts[ambiguous_names.RULE] = self._statistics.ambiguous_records
        self.rules = {rule: count for rule, count in sorted(counts.items(), key=lambda pair: -pair[1]) if count}
        self.described = sum(self._statistics.records.values())
        self.core = [self._core(values.CORE + element) for element in CORE_ELEMENTS]
        filled = sum(each.filled for each in self.core)
        self.completeness = _percent(filled, len(self.core) * self.described) if self.described else None

    def _core(self, field: str) -> Fill:
        filled = sum(counts.get(field, 0) for counts in self._statistics.filled.values())
        return Fill("", field, values.label_of(self.profile, field, self.words), False, filled, self.described)

    def issues(self, start: int = 0, size: int | None = None) -> Iterator[IssueGroup]:
        """Yield the issues grouped by rule, field and value, the most frequent first."""
        end, words = None if size is None else start + size, self.words
        rule, severity = ambiguous_names.RULE, ambiguous_names.SEVERITY
        advise = partial(fix, words=words, here=self.source.is_catalogued)
        advice = advise(rule, None, None)
        names = (
            (IssueGroup(rule, severity, field, value, count, words(messages.loads(said)), advice, None, example), "")
            for field, value, said, example, count in self._statistics.ambiguous_names
        )
        with self.catalogue.database.read() as connection:
            stored = (
                (IssueGroup(
                    row.rule, ("error", "warning", "info")[row.rank], row.field, row.value, row.records,
                    words(messages.loads(row.message)), advise(row.rule, row.field, row.suggestion), row.suggestion,
                    row.example,
                ), row.record)
                for row in reports.issue_groups(connection, self.source.name, end, self._hidden)
            )  # fmt: skip
            for batch in chunks(islice(heapq.merge(stored, names, key=lambda pair: -pair[0].records), start, end)):
                yield from self._located(batch)

    def _located(self, batch: list[tuple[IssueGroup, str]]) -> Iterator[IssueGroup]:
        """Yield each group with its example's name and position. The example is given by its id, if that is known."""
        name = self.source.name
        with self.catalogue.database.read() as connection:
            found = records.get(connection, {id for _, id in batch if id})
            keys = {record_id(name, group.example) for group, id in batch if not id}
            found |= {each.key: each for each in records.named(connection, name, keys)} if keys else {}
        payloads = {} if self.source.is_endpoint else self._positions.payloads(found.values())
        for group, id in batch:
            stored = found.get(id or record_id(name, group.example))
            if stored and not self._everything.clearance.allows_stored(stored):  # saved since the report was begun
                continue
            if stored and (issue := self._issue_in(stored, group)):
                known_as = "" if is_made_here(group.example) else group.example
                yield replace(
                    group,
                    message=self.words(issue.message),  # it may name the example's own cell
                    example_name=number_of(stored) or known_as or stored.record.title,
                    position=self.words(self._positions.said(payloads.get(stored.id), issue)),
                    example_id=stored.id,
                )
            else:
                yield group

    def _issue_in(self, stored: Stored, group: IssueGroup) -> Issue | None:
        found = self._everything.issues(stored) if group.rule == ambiguous_names.RULE else stored.mapped.issues
        alike = [i for i in found if (i.rule, i.field, i.value) == (group.rule, group.field, group.value)]
        return min(alike, key=lambda issue: issue.severity != group.severity, default=None)

    def fill(self) -> list[Fill]:
        """Return the fill rates of each level that has records: its own fields, then the common fields it maps."""
        found = []
        for name, level in self.profile.levels.items():
            if total := self._statistics.records.get(name):
                labels, counts = values.labels(self.profile, self.words.language, name), self._statistics.filled[name]
                # A required field of an optional group is not required of every record.
                optional = tuple(f"{row.path}/" for row in level.walk() if not row.required)
                fields = {row.path: row.required and not row.path.startswith(optional) for row in values.leaves(level)}
                fields |= {field: False for field in labels if field.startswith(values.COMMON)}
                found += [Fill(name, f, labels[f], needed, counts.get(f, 0), total) for f, needed in fields.items()]
        return found

    def changes(self) -> list[Change] | None:
        """Return how the last run changed the issues, the largest change first, or None before a second run."""
        with self.catalogue.database.read() as connection:
            kept = reports.issue_counts(connection, self.source.name)
        if len(kept) < 2:
            return None
        now, before = ({tuple(row[:3]): row[3] for row in rows} for rows in kept)
        # Only the most frequent groups are kept. One that is absent from a full list may just have missed the cut.
        cut_now, cut_before = (min(each.values()) if len(each) >= ISSUE_GROUPS_KEPT else 0 for each in (now, before))
        found = []
        for key in now | before:
            was, left = before.get(key, 0), now.get(key, 0)
            if was != left and (was or left > cut_before) and (left or was > cut_now):
                kind: Literal["appeared", "more", "fewer", "fixed"] = (
                    "appeared" if not was else "fixed" if not left else "more" if left > was else "fewer"
                )
                found.append(Change(kind, key[0], key[1], key[2], was, left))
        return sorted(self._shown(found), key=lambda each: -abs(each.now - each.before))

    def _shown(self, changes: list[Change]) -> list[Change]:
        """Return the changes without any value that may be a hidden record's. The counts do not say whose it was."""
        if not self._everything.clearance.hidden:
            return changes
        with self.catalogue.database.read() as connection:
            groups = reports.issue_groups(connection, self.source.name, None, self._hidden)
            seen = {(row.rule, row.field, row.value) for row in groups}
        fixed = [replace(each, value=None) for each in changes if each.change == "fixed"]
        return [each for each in changes if each.now and (each.rule, each.field, each.value) in seen] + fixed

    def state(self) -> str:
        words, run = self.words, self.last_run
        if self.source.is_catalogued:
            return words("These records are catalogued here, so open a record to correct it.")
        if run is None:
            return words("This source has not been harvested yet.")
        began = datetime.fromisoformat(run.started).astimezone(ZoneInfo(self.catalogue.settings.timezone))
        when = f"{began:%Y-%m-%d %H:%M}"
        said = words("Last run: {when}, {outcome}.", when=when, outcome=words.term(run.outcome))
        cause = addresses.hidden(run.cause, self.source.location)  # a proofreader may read this
        return f"{said} {words(places.with_own_places(cause, self._positions.files))}".strip()

    def report(self) -> Report:
        words = self.words
        summary: list[list[Cell]] = [[self.source.name, *self.totals.values(), self.completeness]]
        fill = self.fill()
        totals = words(", ").join(f"{words.term(status)} {count:,}" for status, count in self.totals.items())
        score = "" if self.completeness is None else words("Completeness: {score}%.", score=self.completeness)

        def table(name: str, title: str, rows: Iterator[list[Cell]] | list[list[Cell]], **columns: str) -> Table:
            return Table(name, title, columns, rows)

        def about(each: IssueGroup | Change) -> list[Cell]:
            return [
                rule_name(each.rule, words),
                self.field_name(each.field, each.rule),
                value_of(each.rule, each.value),
            ]

        def named(each: Fill) -> Term:
            return Term(words("common field") if each.common else each.field, each.field)

        issue = {"rule": words("Rule"), "field": words("Field"), "value": words("Value")}
        share = {"filled": words("Filled"), "records": words("Records"), "percent": words("Percent")}
        tables = [
            table(
                "issues", words("Issues"),
                ([*about(g), g.records, words.coded(g.severity), g.suggestion, Term(g.example_name, g.example),
                  g.message, g.fix, g.position] for g in self.issues()),
                **issue, records=words("Records"), severity=words("Severity"), suggestion=words("Nearest code"),
                example=words("Example"), message=words("Problem"), fix=words("Fix"), position=words("Position"),
            ),
            table(
                "changes", words("Since the run before"),
                ([words.term(c.change), *about(c), c.before, c.now] for c in self.changes() or ()),
                change=words("Change"), **issue, before=words("Before"), now=words("Now"),
            ),
            table(
                "unmapped", words("Fields that nothing maps"),
                ([self.field_name(field, "unmapped"), count] for field, count in self.unmapped),
                field=words("Field"), records=words("Records"),
            ),
            table(
                "summary", words("Summary"), summary,
                source=words("Source"), published=words("Published"), withheld=words("Withheld"),
                rejected=words("Rejected"), deleted=words("Deleted"), completeness=words("Completeness"),
            ),
            table(
                "core", words("Core elements"), ([f.label, f.filled, f.records, f.percent] for f in self.core),
                element=words("Element"), **share,
            ),
            table(
                "fill", words("Fill rates"),
                ([values.level_of(self.profile, f.level, words), named(f), f.label, f.filled, f.records, f.percent]
                 for f in fill),
                level=words("Level"), field=words("Field"), label=words("Label"), **share,
            ),
        ]  # fmt: skip
        if self.source.is_catalogued:
            tables[0] = tables[0].without("position")
        title = words("Validation report: {source}", source=self.source.title or self.source.name)
        return Report(
            title, tables, list(filter(None, [self.state(), totals, score, words(FORMULA)])), language=words.language
        )
