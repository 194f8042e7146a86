"""Selecting a source's records by conditions, for the reports' lists and the links behind their counts."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property

from unioncat import han
from unioncat.account import OPERATOR, Account
from unioncat.catalogue.catalogue import Catalogue
from unioncat.catalogue.clearance import clearance_of
from unioncat.record import Issue
from unioncat.reports import ambiguous_names, numbers, values
from unioncat.reports.cataloguing import Cataloguing, Edit
from unioncat.reports.conditions import EVERYTHING, Selection, checked, described
from unioncat.reports.people import People
from unioncat.reports.stamps import Stamps
from unioncat.reports.wording import Wording
from unioncat.store import chunks, records, reports
from unioncat.stored import LIVE, Stored

MOST_READ = 20_000  # for one page, so that a rare condition cannot hold a request for long


class RecordQuery:
    """A selection, checked against a source and its mapping. It has no record or level above the reader's rank."""

    def __init__(
        self, catalogue: Catalogue, name: str, asked: Selection = EVERYTHING, reader: Account = OPERATOR
    ) -> None:
        self.catalogue, self.source = catalogue, catalogue.source(name)
        self.mapping = catalogue.mapping(self.source)
        self.reader, self.clearance = reader, clearance_of(catalogue, self.source, reader)
        levels = {key: level for key, level in self.mapping.profile.levels.items() if key not in self.clearance.hidden}
        self.profile = replace(self.mapping.profile, levels=levels)
        self.left_out: frozenset[str] = frozenset()  # further levels, which this report does not cover
        self.asked = checked(asked, self.source, self.profile)
        self._typed = asked

    @cached_property
    def people(self) -> People:
        return People(self.catalogue)

    @cached_property
    def cataloguing(self) -> Cataloguing:
        if self.source.is_catalogued:
            return Stamps(self.catalogue, self.mapping, self.people)
        return Cataloguing(self.profile, self.catalogue.settings.timezone)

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
            self.cataloguing.expect(page)
            yield from filter(self._holds, page)

    def hidden(self, *, with_issues: bool) -> Iterator[int]:
        """Yield the system numbers of the source's records that the reader may not see, whatever was asked."""
        if not self.clearance.hidden:
            return
        is_settled = not (self.source.is_remapping or self.source.held_mapping)  # a level with a rank is withheld
        statuses = ["withheld", "rejected"] if is_settled else [*LIVE, "rejected"]
        with self.catalogue.database.read() as connection:
            for batch in chunks(reports.serials(connection, self.source.name, statuses, with_issues=with_issues)):
                found = reports.numbered(connection, batch).items()
                yield from (serial for serial, stored in found if not self.clearance.allows_stored(stored))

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
            and edit.may_be_within(asked.since, asked.until)
            and self._is_by(edit)
        ]

    @cached_property
    def accounts(self) -> set[str] | None:
        """Return the names of the accounts that meet the conditions on people, or None if there are no conditions."""
        finders = (self.asked.cataloguer, self.people.called), (self.asked.group, self.people.in_group)
        found = [{each.name for each in find(text)} for text, find in finders if text and text.strip()]
        return set.intersection(*found) if found else None

    def _is_by(self, edit: Edit) -> bool:
        asked = self.asked
        if edit.account and self.accounts is not None:
            return edit.account.name in self.accounts
        is_named = not asked.cataloguer or han.fold(asked.cataloguer.strip()) == han.fold(edit.cataloguer)
        return is_named and not asked.group

    def describe(self, words: Wording) -> list[tuple[str, str]]:
        return described(self.asked, self._typed, self.profile, words)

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
            self.cataloguing.expect(found.values())
            for place, serial in enumerate(batch, first):
                if serial in found and self._holds(found[serial]):
                    yield place, found[serial]

    def _holds(self, stored: Stored) -> bool:
        asked, mapped = self.asked, stored.mapped
        if mapped.record.status not in self._statuses() or (asked.status == "described" and stored.implied):
            return False
        if not self.clearance.allows_stored(stored) or (self.left_out and mapped.record.level in self.left_out):
            return False
        if asked.level is not None and asked.level != (mapped.record.level or ""):
            return False
        if asked.filled:
            found = values.values_of(mapped, asked.filled)
            if not found or (asked.equals is not None and asked.equals not in found):
                return False
        if asked.empty and values.values_of(mapped, asked.empty):
            return False
        if (asked.since or asked.until or asked.nature or asked.cataloguer or asked.group) and not self.edits(stored):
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
