"""Writing an edited payload through the intake, and noting the revisions of the records that came in otherwise."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, replace

import sqlalchemy as sa

from unioncat.ingest.intake.draft import Arrival
from unioncat.ingest.writer import Writer
from unioncat.mappings import Mapping
from unioncat.mappings.native_values import Element
from unioncat.mappings.payloads import OpenPayload
from unioncat.native import RESTRICTED_MARK
from unioncat.revision import Action, Revision
from unioncat.source import stamp
from unioncat.store import Transaction, natives, records, revisions
from unioncat.stored import Deletion, Stored


@dataclass(slots=True)
class Item:
    """An open payload with the records that were made from it, and the element of each by its id."""

    id: str
    payload: OpenPayload
    records: dict[str, Stored]
    elements: dict[str, Element]

    def revision(self, stored: Stored, number: int, action: Action, account: str, batch: str = "") -> Revision:
        """Return a record as it now stands in the payload."""
        record, element = stored.record, self.elements[stored.id]
        enclosing = self.payload.enclosing(element)
        within = "" if enclosing is None else next(id for id, each in self.elements.items() if each is enclosing)
        identifier = self.payload.identifier if len(self.elements) == 1 else ""
        described = record.level or "", record.source_id, record.title, self.payload.content(element)
        return Revision(
            record.source, stored.id, number, action, account, stamp(), *described, identifier, within, batch
        )


def open_item(connection: sa.Connection, mapping: Mapping, payload: str) -> Item | None:
    """Return the payload opened, or None if it is not held or cannot be read."""
    held = natives.get(connection, [payload]).get(payload)
    if held is None or held.native.kind == "unreadable":
        return None
    found = {id: s for id, s in records.of_payloads(connection, [payload]).items() if s.record.status != "deleted"}
    opened = OpenPayload(mapping, held.native, (each.mapped.position for each in found.values()))
    elements = {id: opened.records[each.mapped.position or 0] for id, each in found.items()}
    for id, each in found.items():
        # Saving replaces the later payload that restricts the record, so its own must now say that.
        if each.restricted_by:
            elements[id].set(RESTRICTED_MARK, "true")
    return Item(held.version.item, opened, found, elements)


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
    """Add a deletion to the revisions of records that an import has taken out of their payloads."""
    latest = revisions.latest(connection, [each.id for each in going if each.is_live]).values()
    deletions = (
        replace(e, number=e.number + 1, action="deleted", account=account, at=stamp(), batch="") for e in latest
    )
    revisions.add(connection, deletions)


def store(writer: Writer, transaction: Transaction, arrival: Arrival) -> None:
    """Take in an edited payload. A record that it no longer has is deleted at once, since a person has decided so."""
    writer.receive_again(transaction, [arrival])
    if going := [each for each in _records_of(writer, transaction, arrival.item) if each.pending_deletion]:
        writer.remove(transaction, going)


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
