"""Writing an edited payload through the intake, and noting the revisions of the records that came in otherwise."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field, replace

import sqlalchemy as sa

from unioncat.ingest.intake.draft import Arrival, is_stale
from unioncat.ingest.writer import Writer
from unioncat.mappings import Mapping
from unioncat.mappings.native_values import Element
from unioncat.mappings.payloads import OpenPayload
from unioncat.native import RESTRICTED_MARK
from unioncat.revision import Action, Revision
from unioncat.source import stamp
from unioncat.store import Transaction, natives, records, revisions
from unioncat.stored import Deletion, Stored, Version


@dataclass(slots=True)
class Item:
    """An open payload with the records that were made from it, and the element of each by its id."""

    id: str
    payload: OpenPayload
    records: dict[str, Stored]
    elements: dict[str, Element]
    addresses: dict[str, str] = field(default_factory=dict)  # by a rejected record's id, that of its earlier self
    is_outdated: bool = False  # saving it would undo a later payload, which other records come from
    set_aside: list[Stored] = field(default_factory=list)  # rejected updates, which go when this payload is saved

    def revision(self, stored: Stored, number: int, action: Action, account: str, batch: str = "") -> Revision:
        """Return a record as it now stands in the payload."""
        record, element = stored.record, self.elements[stored.id]
        enclosing = self.payload.enclosing(element)
        around = (id for id, each in self.elements.items() if each is enclosing)
        within = "" if enclosing is None else next(around, record.parent or "")
        is_outermost = enclosing is None and len(self.payload.inside(element)) + 1 == len(self.payload.members)
        identifier = self.payload.identifier if is_outermost else ""
        # Away from its place, it would lack what restricts it there.
        content = self.payload.content(element, marked=stored.mapped.restricted and self.payload.is_shut_in(element))
        described = record.level or "", record.source_id, record.title, content
        return Revision(
            record.source, stored.id, number, action, account, stamp(), *described, identifier, within, batch
        )


def open_item(connection: sa.Connection, mapping: Mapping, payload: str) -> Item | None:
    """Return the payload opened, or None if it is not held or cannot be read."""
    held = natives.get(connection, [payload]).get(payload)
    if held is None or held.native.kind == "unreadable":
        return None
    found = {id: s for id, s in records.of_payloads(connection, [payload]).items() if s.record.status != "deleted"}
    if mapping.nests or len(found) > 1:  # release 0.1 kept records whose payload had been replaced
        found = {id: each for id, each in found.items() if each.mapped.position is not None or not each.is_live}
    positions = {each.mapped.position or 0 for each in found.values()}
    if held.version.records > len(positions):  # the others now come from other payloads, and are no fields of these
        positions.update(each.position or 0 for each in mapping.apply(held.native, ""))
    opened = OpenPayload(mapping, held.native, positions)
    elements = {id: opened.records[each.mapped.position or 0] for id, each in found.items()}
    for id, each in found.items():
        # Saving replaces the later payload that restricts the record, so its own must now say that.
        if each.restricted_by:
            elements[id].set(RESTRICTED_MARK, "true")
    item = Item(held.version.item, opened, found, elements)
    if found:
        _relate(connection, item, held.version)
    return item


def _relate(connection: sa.Connection, item: Item, own: Version) -> None:
    """Note how the payload's records stand to the item's other payloads and records."""
    versions = natives.versions_of(connection, next(iter(item.records.values())).record.source, [item.id])
    rejected = [each for each in item.records.values() if not each.is_live]
    if len(versions) == 1 and not rejected:
        return
    every = records.of_payloads(connection, versions).values()
    is_single = all(each.records <= 1 for each in versions.values())
    if any(each.number > own.number for each in versions.values()):
        item.is_outdated = not is_single
        item.set_aside = [each for each in every if is_single and each.record.status == "rejected"]

    def is_same(update: Stored, earlier: Stored) -> bool:
        if earlier.payload == update.payload:  # a new mapping has rejected it
            return is_stale(earlier) and earlier.mapped.position == update.mapped.position
        return is_single or bool(update.key and earlier.key == update.key)

    addressed = [each for each in every if each.record.status != "rejected"]
    item.addresses = {new.id: old.id for new in rejected for old in addressed if is_same(new, old)}


def note_imported(connection: sa.Connection, mapping: Mapping, payloads: Iterable[str], account: str) -> None:
    """Add a revision for each record of these payloads that is not as its latest revision has it."""
    for item in filter(None, (open_item(connection, mapping, payload) for payload in payloads)):
        latest = revisions.latest(connection, item.records)
        added = []
        for id, stored in item.records.items():
            last = latest.get(id)
            new = item.revision(stored, last.number + 1 if last else 1, "imported", account)
            if last is None or last.action == "deleted" or not _is_same(last.content, new.content):
                added.append(new)
        revisions.add(connection, added)


def _is_same(one: bytes, other: bytes) -> bool:
    """Whether two contents differ at most in white space, which a neighbour's coming or going can move."""
    return one == other or b"".join(one.split()) == b"".join(other.split())


def note_deleted(connection: sa.Connection, going: Iterable[Stored], account: str) -> None:
    """Add a deletion to the revisions of records that go with a change to another."""
    latest = revisions.latest(connection, [each.id for each in going]).values()
    deletions = (
        replace(e, number=e.number + 1, action="deleted", account=account, at=stamp(), batch="") for e in latest
    )
    revisions.add(connection, deletions)


def store(writer: Writer, transaction: Transaction, arrival: Arrival) -> None:
    """Take in an edited payload. It marks no record for deletion, not even one that only an earlier payload has."""
    waiting = {each.id: each.pending_deletion for each in _records_of(writer, transaction, arrival.item)}
    writer.receive_again(transaction, [arrival])
    if left := [each for each in _records_of(writer, transaction, arrival.item) if each.pending_deletion]:
        writer.place(transaction, [replace(each, pending_deletion=waiting.get(each.id)) for each in left])


def delete(writer: Writer, transaction: Transaction, item: str) -> None:
    """Delete an item with its records."""
    remove(writer, transaction, [s for s in _records_of(writer, transaction, item) if s.record.status != "deleted"])


def delete_rejected(writer: Writer, transaction: Transaction, item: str) -> None:
    """Delete an item's rejected records. A good earlier version of one stays."""
    remove(writer, transaction, [s for s in _records_of(writer, transaction, item) if s.record.status == "rejected"])


def remove(writer: Writer, transaction: Transaction, going: list[Stored]) -> None:
    writer.remove(transaction, [replace(each, pending_deletion=Deletion.UNLISTED) for each in going])


def _records_of(writer: Writer, transaction: Transaction, item: str) -> list[Stored]:
    versions = natives.versions_of(transaction.connection, writer.source.name, [item])
    return list(records.of_payloads(transaction.connection, versions).values())
