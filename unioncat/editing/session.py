"""Saving catalogued records: each goes through the intake as a harvested one does, and leaves a revision."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

from lxml import etree

from unioncat.account import Account
from unioncat.catalogue.catalogue import Catalogue
from unioncat.editing import images
from unioncat.editing.checks import InvalidError
from unioncat.editing.drafts import Checked, Drafter
from unioncat.editing.entry import Entry
from unioncat.editing.reading import Catalogued
from unioncat.errors import StaleError, UsageError
from unioncat.ingest import remap, revising
from unioncat.ingest.writer import Writer
from unioncat.mappings import native_values
from unioncat.messages import Message
from unioncat.record import Issue
from unioncat.revision import Action, Values
from unioncat.source import Source
from unioncat.store import Transaction, journal, natives, records, revisions


@dataclass(frozen=True, slots=True)
class Saved:
    id: str
    revision: int
    issues: list[Issue]


class Session(Drafter):
    """The caller holds the source's lock."""

    def __init__(self, catalogue: Catalogue, by: Account, source: Source, batch: str = "") -> None:
        super().__init__(catalogue, by, source)
        self.batch = batch
        remap.bring_up_to_date(Writer(catalogue, source, read_date=self.read_date), lambda run: None)

    @cached_property
    def _writer(self) -> Writer:
        with self.catalogue.database.read() as connection:  # or the latest run would seem to have made the change
            run = journal.after_latest_run(connection, self.source.name)
        return Writer(self.catalogue, self.source, read_date=self.read_date, run=run)

    def add(self, level: str | None, values: Values | Entry, parent: str = "") -> Saved:
        """Add a record. `parent` is only for a level whose records are nested in another's XML."""
        return self.save(self.check_new(level, values, parent))

    def change(self, id: str, values: Values | Entry, revision: int) -> Saved:
        return self.save(self.check(self.current(id, revision), values))

    def current(self, id: str, revision: int | None) -> Catalogued:
        """Return the record, or raise StaleError if it has been changed or deleted since that revision."""
        if revision is not None and (last := next(reversed(self.history(id)), None)) and last.number != revision:
            raise StaleError(
                Message(
                    "{account} has saved revision {number} since you opened revision {revision}, so nothing was saved",
                    account=last.account, number=last.number, revision=revision,
                )
            )  # fmt: skip
        return self.get(id)

    def save(self, checked: Checked, action: Action | None = None) -> Saved:
        """Store what has been checked, unless it has an error or changes nothing."""
        if checked.errors:
            raise InvalidError(checked.findings)
        issues, before = [each.issue for each in checked.findings], checked.before
        if before and checked.is_unchanged:
            with self.catalogue.database.write() as transaction:
                self._attach_uploads(transaction, before.id, before)
            return Saved(before.id, before.revision, issues)
        with self.catalogue.database.write() as transaction:
            connection = transaction.connection
            self._note_unknown(transaction, checked.item)
            revising.note_deleted(connection, checked.item.set_aside, self.by.name)
            revising.store(self._writer, transaction, checked.arrival)
            versions = natives.versions_of(connection, self.source.name, [checked.arrival.item])
            item = revising.open_item(connection, self.mapping, max(versions.values(), key=lambda v: v.number).id)
            assert item  # it has just been stored
            stored = next(s for s in item.records.values() if s.mapped.position == checked.mapped.position)
            if before and before.id != stored.id:  # it was rejected, and so had no address
                revisions.move(connection, before.id, stored.id)
            last = revisions.latest(connection, [stored.id]).get(stored.id)
            number, action = last.number + 1 if last else 1, action or ("changed" if before else "added")
            revisions.add(connection, [item.revision(stored, number, action, self.by.name, self.batch)])
            self._attach_uploads(transaction, stored.id, before)
        return Saved(stored.id, number, issues)

    def _attach_uploads(self, transaction: Transaction, id: str, before: Catalogued | None) -> None:
        if not self.batch:  # nobody looks at each record of a batch
            images.attach_uploads(transaction, self.by, self.source, id, before.stored.mapped.images if before else ())

    def _note_unknown(self, transaction: Transaction, item: revising.Item) -> None:
        """Keep the state of any record that has come without a revision, as when a new mapping has made it."""
        known = {
            id for id, e in revisions.latest(transaction.connection, item.records).items() if e.action != "deleted"
        }
        if payloads := {each.payload or "" for id, each in item.records.items() if id not in known}:
            revising.note_imported(transaction.connection, self.mapping, payloads, self.by.name)

    def delete(self, id: str, revision: int | None = None) -> None:
        """Delete a record that has no members. Its side files stay, and are withheld if they follow it."""
        self.by.require_rank("N")
        record = self.current(id, revision)
        stored, item = record.stored, record.item
        if item is None and stored.payload and not stored.is_live:
            with self.catalogue.database.write() as transaction:  # bytes that an import could not read
                version = natives.versions(transaction.connection, [stored.payload])[stored.payload]
                revising.delete_rejected(self._writer, transaction, version.item)
            return
        item = item or self.editable(record)
        element = item.elements[id]
        members = [e for e in self.members(stored) if not self.mapping.profile.level(e.record.level).side_file]
        inside = () if item.is_outdated else item.payload.inside(element)
        if count := max(len(members) if stored.is_live else 0, len(inside)):
            raise UsageError(Message("{count:,} records lie under this one; delete or move them first", count=count))
        with self.catalogue.database.write() as transaction:
            self._note_unknown(transaction, item)
            is_alone = len(item.payload.members) == 1
            deletion = item.revision(stored, record.revision + 1, "deleted", self.by.name, self.batch)
            if item.is_outdated:
                revising.remove(self._writer, transaction, [stored])
            elif is_alone and stored.is_live:
                revising.note_deleted(transaction.connection, item.set_aside, self.by.name)
                revising.delete(self._writer, transaction, item.id)
            elif is_alone:
                revising.delete_rejected(self._writer, transaction, item.id)
            else:
                native_values.remove(item.elements.pop(id))
                revising.store(self._writer, transaction, self.arrival(item)[0])
                if (left := records.get(transaction.connection, [id]).get(id)) and left.is_live:
                    revising.remove(self._writer, transaction, [left])
            revisions.add(transaction.connection, [deletion])

    def restore(self, id: str, number: int, revision: int | None = None) -> Saved:
        """Make an earlier revision the record's newest. A deleted record comes back at its address."""
        earlier = self.revision(id, number)
        payload, element = self.opened(earlier)
        if (stored := self.stored(id)).record.status != "deleted" and not stored.implied:
            record = self.current(id, revision)
            return self.save(self.check_restored(record, payload, element), "restored")
        self.by.require_rank("N")
        if (within := self.history(id)[-1].within) and self.stored(within).record.status == "deleted":
            raise UsageError(Message("the record that this one was part of has been deleted; restore that first"))
        if within:
            item = self.editable(self.get(within))
            item.payload.nest(item.elements[within], element := etree.fromstring(etree.tostring(element)))
        else:
            item = self.new_item(payload)
        item.elements[id] = element
        return self.save(self.check_element(item, id, self.rules(earlier.level)), "restored")
