"""What a change across a set of records would do to each, and to what the public sees. Nothing is stored."""

from __future__ import annotations

import time
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

from unioncat.account import Account
from unioncat.catalogue.catalogue import Catalogue
from unioncat.catalogue.staff_fields import Sight
from unioncat.catalogue.staff_reading import fold
from unioncat.editing import lookups
from unioncat.editing.bulk import drafted, require_possible
from unioncat.editing.drafts import Checked, Drafter
from unioncat.editing.field_change import FieldChange
from unioncat.editing.reading import Catalogued
from unioncat.editing.table import form_table
from unioncat.errors import UsageError
from unioncat.ingest import foreseeing
from unioncat.ingest.intake.draft import key_of
from unioncat.mappings.differences import Difference, between_values
from unioncat.mappings.field_table import walk
from unioncat.messages import Message
from unioncat.record import Issue
from unioncat.source import Source
from unioncat.stored import Stored

_PREVIEW_SECONDS = 20  # records that are nested in a large file are slow to check, and slower to store

_REPEATED = Message("Another record of this set would have the same value.")


@dataclass(slots=True)
class Outcome:
    """What the change would do to one record."""

    id: str
    number: str = ""
    title: str = ""
    revision: int = 0
    differences: list[Difference] = field(default_factory=list)
    issues: list[Issue] = field(default_factory=list)  # its new warnings, or the errors that keep it as it is
    becomes: str = ""  # its new status, if that changes
    opens: bool = False  # values in it that were restricted would be public


@dataclass(slots=True)
class Preview:
    changed: list[Outcome] = field(default_factory=list)
    refused: list[Outcome] = field(default_factory=list)
    unchanged: int = 0
    unreached: int = 0  # left for another change, because the time ran out
    dependants: Counter[str] = field(default_factory=Counter)  # other records that follow these, by their new status


def preview(catalogue: Catalogue, by: Account, source: Source, change: FieldChange, ids: Sequence[str]) -> Preview:
    drafter, found, ids = Drafter(catalogue, by, source), Preview(), list(dict.fromkeys(ids))
    require_possible(drafter, change, len(ids))
    judge, deadline = _Judge(drafter, change), time.monotonic() + _PREVIEW_SECONDS
    for done, id in enumerate(ids):
        if done and time.monotonic() > deadline:
            found.unreached = len(ids) - done
            break
        if (outcome := judge.outcome(id)) is None:
            found.unchanged += 1
        else:
            is_refused = any(issue.severity == "error" for issue in outcome.issues)
            (found.refused if is_refused else found.changed).append(outcome)
    with catalogue.database.read() as connection:
        placed = foreseeing.placed(connection, source, list(judge.forms.values()))
    for outcome in found.changed:
        after = placed.pop(outcome.id)
        outcome.becomes = "" if after.record.status == after.row.status else after.record.status
        outcome.opens &= after.record.status == "published"
    moved = (each.record for each in placed.values() if each.record.status != each.row.status)
    found.dependants.update(record.status for record in moved if drafter.may_open(record.level))
    return found


class _Judge:
    """Checks a set's records in turn, each also against those before it."""

    def __init__(self, drafter: Drafter, change: FieldChange) -> None:
        self._drafter, self._change = drafter, change
        self._sight = Sight(drafter.mapping.profile, drafter.by, {})
        self._rows = {row.field.path: row for row in walk(form_table(drafter.mapping, change.level))}
        self._keys: set[str] = set()
        self._unique: set[tuple[object, ...]] = set()
        self.forms: dict[str, Stored] = {}  # as they would be stored

    def outcome(self, id: str) -> Outcome | None:
        outcome = Outcome(id)
        try:
            record = self._drafter.get(id)
            outcome = Outcome(id, record.stored.record.source_id, record.stored.record.title, record.revision)
            checked = drafted(self._drafter, self._change, record)
        except UsageError as fault:
            return replace(outcome, issues=[Issue("unreadable", "error", fault.args[0])])
        if checked is None:
            return None
        outcome.differences, key = self._differences(record, checked), key_of(checked.mapped)
        if not outcome.differences:  # as when a cleared value is generated again
            return None
        if errors := checked.errors or ([Issue("duplicate", "error", lookups.TAKEN)] if key in self._keys else []):
            return replace(outcome, issues=errors)
        self._keys.add(key)
        outcome.issues = [*checked.warnings, *self._repeated(checked, outcome)]
        before = record.stored.mapped
        hidden = set(before.staff).difference(before.record.native_values())
        outcome.opens = not hidden.isdisjoint(checked.mapped.record.native_values())
        self._note_forms(record, checked)
        return outcome

    def _differences(self, record: Catalogued, checked: Checked) -> list[Difference]:
        """Return the fields that differ, the changed one first. The stamps, which always do, are left out."""
        stamps, mapped = record.rules.level.roles(), list(record.stored.record.native_values())
        found = []
        for each in between_values(record.values, checked.values):
            # The mapping has given the record its derived values and defaults, though they were not stored.
            each = replace(each, before=each.before or [text for path, text in mapped if path == each.path])
            if each.before != each.after and each.path not in stamps and self._sight.sees(record.level, each.path):
                found.append(each)
        return sorted(found, key=lambda each: each.path != self._change.path)

    def _repeated(self, checked: Checked, outcome: Outcome) -> Iterator[Issue]:
        for path, after in ((each.path, each.after) for each in outcome.differences):
            if scope := path in self._rows and self._rows[path].control.unique:
                among = tuple(checked.mapped.parents) if scope == "parent" else ()
                values = {(among, path, fold(text)) for text in after}
                if values & self._unique:
                    yield Issue("duplicate", "warning", _REPEATED, path.replace("/", "-"))
                self._unique |= values

    def _note_forms(self, record: Catalogued, checked: Checked) -> None:
        """Keep the record's new form, and those of the records nested in it whose restriction changes with it."""
        for mapped in checked.arrival.records:
            stored = checked.item.records.get((checked.arrival.addresses or {}).get(mapped.position or 0, ""))
            if stored and (stored.id == record.id or stored.mapped.restricted != mapped.restricted):
                self.forms[stored.id] = replace(stored, mapped=mapped, key=key_of(mapped))
