"""The history list of a catalogued source: who added, changed or deleted which record, and when."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from functools import cache
from zoneinfo import ZoneInfo

from unioncat import dates
from unioncat.errors import UsageError
from unioncat.mappings import differences
from unioncat.messages import Message, joined
from unioncat.reports import lists, numbers, values
from unioncat.reports.people import name_of
from unioncat.reports.selection import RecordQuery
from unioncat.reports.tables import Cell, Report, Table, Term
from unioncat.reports.wording import ENGLISH, Wording
from unioncat.revision import Revision
from unioncat.source import stamp
from unioncat.store import history
from unioncat.store.history import Head

ACTIONS = {
    "added": Message("Added"),
    "changed": Message("Updated"),
    "deleted": Message("Deleted"),
    "restored": Message("Restored"),
    "imported": Message("Imported"),
}
CONDITIONS = ("number_from", "number_to", "since", "until", "cataloguer", "group", "level")
NOT_COMPARED = Message("The revision before this one cannot be shown.")

_MOST_READ = 100_000  # for one page, so that a rare number cannot hold a request for long
_BATCH = 1000
_WORD_BEFORE = re.compile(r"^[^\W\d_]+[\W_]")


@dataclass(frozen=True, slots=True)
class FieldChange:
    path: str
    label: str
    before: list[str]
    after: list[str]

    def differing(self) -> tuple[list[str], list[str]]:
        """Return the values that went and those that came, or all of them if only their order or count differs."""
        same = set(self.before) & set(self.after) if set(self.before) != set(self.after) else set()
        return [text for text in self.before if text not in same], [text for text in self.after if text not in same]


@dataclass(frozen=True, slots=True)
class Change:
    at: str
    action: str
    id: str
    revision: int
    number: str
    title: str
    level: str
    account: str
    cataloguer: str
    fields: list[FieldChange] | None  # None if the revision before has been discarded, or is above the reader's rank


class History:
    def __init__(self, query: RecordQuery, action: str = "", words: Wording = ENGLISH) -> None:
        if not query.source.is_catalogued:
            raise UsageError(Message("{name} is harvested, so it has no history of edits", name=query.source.name))
        if others := [name for name in query.asked.conditions() if name not in CONDITIONS]:
            raise UsageError(Message("the history cannot be narrowed by “{condition}”", condition=others[0]))
        if action and action not in ACTIONS:
            known = joined(ACTIONS, Message(", "))
            raise UsageError(Message("there is no action “{action}”; there are {known}", action=action, known=known))
        self.query, self._action, self._words = query, action, words
        self._zone = ZoneInfo(query.catalogue.settings.timezone)
        self._labels = cache(lambda level: values.labels(query.profile, words.language, level))
        # Every save changes its stamps, and the list says who and when already.
        self._stamped = {
            (name, path)
            for name, level in query.profile.levels.items()
            for path, role in level.roles().items()
            if role in ("modifier", "updated")
        }

    def page(self, start: int, size: int) -> tuple[list[Change], int | None]:
        """Return some changes, newest first, and the `start` of the next page. One before the last may be short."""
        found: list[Head] = []
        for read, head in enumerate(self._heads(start)):
            is_wanted = self._has_number(head)
            if read == _MOST_READ or (is_wanted and len(found) == size):
                return self._changes(found), head.n
            found += [head] * is_wanted
        return self._changes(found), None

    def __iter__(self) -> Iterator[Change]:
        start: int | None = 0
        while start is not None:
            found, start = self.page(start, _BATCH - 1)
            yield from found

    def _heads(self, start: int) -> Iterator[Head]:
        """Yield the revisions that meet every condition but those on numbers."""
        query, asked = self.query, self.query.asked
        levels = [asked.level] if asked.level else list(query.profile.levels) if query.clearance.hidden else None
        period = self._moment(asked.since, 0), self._moment(asked.until, 1)
        allowed = {"level": levels, "account": query.accounts, "action": [self._action] if self._action else None}
        while True:
            with query.catalogue.database.read() as connection:
                found = history.page(connection, query.source.name, start, _BATCH + 1, period, **allowed)
            yield from found[:_BATCH]
            if len(found) <= _BATCH:
                return
            start = found[-1].n

    def _moment(self, day: str | None, days_later: int) -> str | None:
        """Return when the local day begins, or one so many later. A day that no clock can show is brought nearer."""
        if not day:
            return None
        near = date.fromisoformat(sorted(["1900-01-01", day, "9000-01-01"], key=dates.day_number)[1])
        return stamp(datetime.combine(near + timedelta(days_later), time(), self._zone))

    def _has_number(self, head: Head) -> bool:
        first, last = self.query.asked.number_from, self.query.asked.number_to
        if not (first or last) or numbers.is_within(head.source_id, first, last):
            return True
        # A side file's id is often its record's number after a word that tells them apart.
        is_side_file = self.query.profile.level(head.level).side_file
        return is_side_file and numbers.is_within(_WORD_BEFORE.sub("", head.source_id), first, last)

    def _changes(self, heads: list[Head]) -> list[Change]:
        compared = [head for head in heads if head.number > 1 and head.action not in ("added", "deleted")]
        wanted = {(head.record, head.number - back) for head in compared for back in (0, 1)}
        with self.query.catalogue.database.read() as connection:
            every = history.of_records(connection, {head.record for head in compared}).values()
            contents = history.whole(connection, (h for each in every for h in each if (h.record, h.number) in wanted))
        found = []
        for head in heads:
            before, after = (contents.get((head.record, head.number - back)) for back in (1, 0))
            number = "" if numbers.is_made_here(head.source_id) else head.source_id
            signature = self.query.people.account(head.account).signature
            fields = self._fields(before, after) if head in compared else []
            about = head.record, head.number, number, head.title, head.level
            found.append(Change(head.at, head.action, *about, head.account, signature, fields))
        return found

    def _fields(self, before: Revision | None, after: Revision | None) -> list[FieldChange] | None:
        clearance = self.query.clearance
        if not before or not after or (clearance.hidden and before.level not in clearance.open):
            return None
        labels = self._labels(after.level)
        return [
            FieldChange(each.path, labels.get(each.path, each.path), each.before, each.after)
            for each in differences.between(before.content, after.content)
            if (after.level, each.path) not in self._stamped
        ]

    def report(self) -> Report:
        query, words = self.query, self._words

        def said(change: FieldChange) -> str:
            sides = (words("; ").join(texts) or "—" for texts in change.differing())
            return words("{name}: {value}", name=change.label, value=" → ".join(sides))

        def row(change: Change) -> list[Cell]:
            local = datetime.fromisoformat(change.at).astimezone(self._zone)
            fields = map(said, change.fields or ())
            return [
                Term(f"{local:%Y-%m-%d %H:%M}", change.at), change.number, change.title,
                values.level_of(query.profile, change.level or None, words),
                Term(words(ACTIONS[change.action]), change.action), name_of(change.cataloguer, words), change.account,
                words(NOT_COMPARED) if change.fields is None else "\n".join(fields),
            ]  # fmt: skip

        columns = {
            "at": words("When"), "number": words("Accession number"), "title": words("Title"), "level": words("Level"),
            "action": words("Action"), "cataloguer": words("Cataloguer"), "account": words("Account name"),
            "fields": words("Fields that changed"),
        }  # fmt: skip
        title = words("History: {source}", source=lists.source_title(query, words))
        made = lists.titled(query, title, [Table("changes", words("History"), columns, map(row, self))], words)
        if self._action:
            made.notes.append(words("{name}: {value}", name=words("Action"), value=words(ACTIONS[self._action])))
        return made
