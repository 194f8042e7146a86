"""Selecting a source's records by conditions, for the reports' lists and the links behind their counts."""

from __future__ import annotations

import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import asdict, dataclass, replace
from functools import cached_property
from typing import Literal

from unioncat import dates, han
from unioncat.catalogue.catalogue import Catalogue
from unioncat.errors import UsageError
from unioncat.messages import Message
from unioncat.record import Issue, Status
from unioncat.reports import ambiguous_names, numbers, values
from unioncat.reports.cataloguing import Cataloguing, Edit, Nature
from unioncat.reports.field_names import FieldNames
from unioncat.reports.fixes import RULE_NAMES
from unioncat.reports.wording import Wording
from unioncat.store import records, reports
from unioncat.stored import LIVE, Stored

MOST_READ = 20_000  # for one page, so that a rare condition cannot hold a request for long


@dataclass(frozen=True, slots=True)
class Selection:
    """Conditions that must all hold; None means no condition. Deleted records are left out unless `status` asks."""

    status: Literal[Status, "described"] | None = None  # described: published or withheld, from a payload of its own
    level: str | None = None
    rule: str | None = None  # these three describe one issue; an empty text asks for no field, or no value
    field: str | None = None
    value: str | None = None
    filled: str | None = None  # a field that has a value
    equals: str | None = None  # and that value
    empty: str | None = None  # a field that has none
    since: str | None = None  # these four describe one edit
    until: str | None = None
    nature: Nature | None = None
    cataloguer: str | None = None
    number_from: str | None = None  # the partner's number
    number_to: str | None = None
    system_from: int | None = None  # the catalogue's own serial number
    system_to: int | None = None

    def conditions(self) -> dict[str, str | int]:
        return {name: value for name, value in asdict(self).items() if value is not None}


EVERYTHING = Selection()

_CONDITIONS = {
    "status": Message("Status"),
    "level": Message("Level"),
    "rule": Message("Rule"),
    "field": Message("Field"),
    "value": Message("Value"),
    "filled": Message("Filled"),
    "equals": Message("Value"),
    "empty": Message("Empty"),
    "since": Message("Catalogued from"),
    "until": Message("Catalogued until"),
    "nature": Message("New or updated"),
    "cataloguer": Message("Cataloguer"),
    "number_from": Message("First number"),
    "number_to": Message("Last number"),
    "system_from": Message("First system number"),
    "system_to": Message("Last system number"),
}


class RecordQuery:
    """A selection, checked against a source and its mapping."""

    def __init__(self, catalogue: Catalogue, name: str, asked: Selection = EVERYTHING) -> None:
        self.catalogue, self.source = catalogue, catalogue.source(name)
        self.mapping = catalogue.mapping(self.source)
        self.profile = self.mapping.profile
        self.cataloguing = Cataloguing(self.profile, catalogue.settings.timezone)
        self.asked = self._checked(asked)
        self._typed = asked

    def _checked(self, asked: Selection) -> Selection:
        if any("\x00" in str(value) for value in asked.conditions().values()):
            raise UsageError(Message("a condition cannot hold a null character"))
        if asked.rule is not None and asked.rule not in RULE_NAMES:
            raise UsageError(
                Message("there is no rule “{rule}”; there are {known}", rule=asked.rule, known=", ".join(RULE_NAMES))
            )
        if asked.level and asked.level not in self.profile.levels:
            if known := ", ".join(filter(None, self.profile.levels)):
                raise UsageError(
                    Message("the mapping has no level “{level}”; it has {known}", level=asked.level, known=known)
                )
            raise UsageError(Message("the mapping has no level “{level}”; it has none", level=asked.level))
        if not all(0 <= number < 1 << 62 for number in (asked.system_from or 0, asked.system_to or 0)):
            raise UsageError(Message("there is no such system number"))
        if asked.equals is not None and not asked.filled:
            raise UsageError(Message("`equals` needs `filled`, the field that has the value"))
        since, until = _bound(asked.since, "earliest"), _bound(asked.until, "latest")
        if since and until and dates.day_number(since) > dates.day_number(until):
            raise UsageError(Message("the dates end ({until}) before they begin ({since})", until=until, since=since))
        filled, empty = (field and values.resolve(self.profile, field) for field in (asked.filled, asked.empty))
        first, last = _number(asked.number_from), _number(asked.number_to)
        if first and last and not numbers.is_within(first, None, last):
            raise UsageError(Message("the numbers end ({last}) before they begin ({first})", last=last, first=first))
        return replace(asked, since=since, until=until, filled=filled, empty=empty, number_from=first, number_to=last)

    def __iter__(self) -> Iterator[Stored]:
        """Yield all the selected records, in the order of their numbers."""
        return (stored for _, stored in self._read(self._serials(0, None)))

    def page(self, start: int, size: int) -> tuple[list[Stored], int | None]:
        """Return some records, and the `start` of the next page. A page before the last may be short or empty."""
        serials, found = self._serials(start, MOST_READ + 1), list[Stored]()
        for place, stored in self._read(serials[:MOST_READ]):
            if len(found) == size:
                return found, start + place
            found.append(stored)
        return found, start + MOST_READ if len(serials) > MOST_READ else None

    def unordered(self) -> Iterator[Stored]:
        """Yield the selected records without sorting them, which is faster for counting."""
        if self._issue():
            yield from self
            return
        after = 0
        while True:
            with self.catalogue.database.read() as connection:
                page = records.page(connection, self.source.name, after)
            if not page or not page[-1].row:
                return
            after = page[-1].row.n
            yield from filter(self._holds, page)

    def issues(self, stored: Stored) -> list[Issue]:
        return [*stored.mapped.issues, *self.names.issues(stored.record)]

    @cached_property
    def names(self) -> ambiguous_names.AmbiguousNames:
        return ambiguous_names.AmbiguousNames(self.catalogue)

    def edits(self, stored: Stored) -> list[Edit]:
        """Return those of the record's edits that meet the conditions."""
        asked = self.asked
        return [
            edit
            for edit in self.cataloguing.edits(stored)
            if asked.nature in (None, edit.nature)
            and (not asked.cataloguer or han.fold(asked.cataloguer.strip()) == han.fold(edit.cataloguer))
            and edit.may_be_within(asked.since, asked.until)
        ]

    def describe(self, words: Wording) -> list[tuple[str, str]]:
        """Return each condition's name and value, to print at the head of a list."""
        given = self.asked.conditions().items()
        shown = {name: str(value) for name, value in given if value != "" and (name, value) != ("status", "described")}
        for name, text in shown.items():
            if name in ("filled", "empty"):
                shown[name] = values.label_of(self.profile, text, words)
            elif name in ("since", "until"):  # a year is not printed as its first day
                shown[name] = getattr(self._typed, name).strip()
            elif name == "field":
                shown[name] = FieldNames(self.profile, words)(text, self.asked.rule) or text
            elif name == "rule":
                shown[name] = words(RULE_NAMES.get(text, text))
            elif name == "level":
                shown[name] = self.profile.level(text).label.in_language(words.language)
            elif name in ("status", "nature"):
                shown[name] = words.term(text)
        return [(words(_CONDITIONS[name]), text) for name, text in shown.items()]

    def _statuses(self) -> Sequence[str]:
        status = self.asked.status
        return LIVE if status == "described" else [status] if status else [*LIVE, "rejected"]

    def _issue(self) -> dict[str, str]:
        return {name: text for name in ("rule", "field", "value") if (text := getattr(self.asked, name)) is not None}

    def _serials(self, start: int, limit: int | None) -> Sequence[int]:
        issue = {} if self.asked.rule == ambiguous_names.RULE else self._issue()  # its issues are not stored
        with self.catalogue.database.read() as connection:
            return reports.shelf_order(
                connection, self.source.name, self._statuses(), issue, (self.asked.system_from, self.asked.system_to),
                by_parent=self.mapping.nests, start=start, limit=limit,
            )  # fmt: skip

    def _read(self, serials: Sequence[int]) -> Iterator[tuple[int, Stored]]:
        for first in range(0, len(serials), 250):
            batch = serials[first : first + 250]
            with self.catalogue.database.read() as connection:
                found = reports.numbered(connection, batch)
            for place, serial in enumerate(batch, first):
                if serial in found and self._holds(found[serial]):
                    yield place, found[serial]

    def _holds(self, stored: Stored) -> bool:
        asked, mapped = self.asked, stored.mapped
        if mapped.record.status not in self._statuses() or (asked.status == "described" and stored.implied):
            return False
        if asked.level is not None and asked.level != (mapped.record.level or ""):
            return False
        if asked.filled:
            found = values.values_of(mapped, asked.filled)
            if not found or (asked.equals is not None and asked.equals not in found):
                return False
        if asked.empty and values.values_of(mapped, asked.empty):
            return False
        if (asked.since or asked.until or asked.nature or asked.cataloguer) and not self.edits(stored):
            return False
        if asked.rule == ambiguous_names.RULE:
            wanted = self._issue().items()
            named = self.names.issues(mapped.record)
            if not any(all((getattr(issue, name) or "") == text for name, text in wanted) for issue in named):
                return False
        return self._in_range(stored)

    def _in_range(self, stored: Stored) -> bool:
        asked, serial = self.asked, values.serial_of(stored)
        if serial < (asked.system_from or 0) or (asked.system_to is not None and serial > asked.system_to):
            return False
        if not (asked.number_from or asked.number_to):
            return True
        return numbers.is_within(numbers.number_of(stored), asked.number_from, asked.number_to)


def _number(text: str | None) -> str | None:
    """Return an end of a range of numbers, trimmed and in ordinary width."""
    number = unicodedata.normalize("NFKC", text or "").strip()
    if number and not numbers.number_key(number):
        raise UsageError(Message("“{text}” has no digit or letter, so it is no number", text=number))
    return number or None


def _bound(text: str | None, end: str) -> str | None:
    if not text:
        return None
    span = dates.read(text)
    day: str | None = getattr(span, end)
    if day is None:
        problem = span.problem or Message("It names no time.")
        raise UsageError(Message("“{text}” cannot be read as a date. {problem}", text=text, problem=problem))
    return day
