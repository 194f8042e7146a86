"""Giving records their parents, whichever arrives first, and keeping followers as public as those."""

from __future__ import annotations

from collections.abc import Iterable

from unioncat.record import MAX_DEPTH, Issue, Mapped, Record, record_id
from unioncat.store import Transaction, chunks, records
from unioncat.store.records import LIVE, Stored


def save(transaction: Transaction, source: str, batch: Iterable[Stored]) -> dict[str, str]:
    """Store the records, then mend the place of every other record that they affect."""
    saved = list(batch)
    outcomes, moved = _link_and_save(transaction, source, saved)
    vacated = any(each.row is not None and each.row.parent for each in saved)
    while moved or vacated:
        waiting, moved = records.seekers(transaction.connection, moved), set()
        for ids in chunks(waiting):
            moved |= _link_and_save(transaction, source, list(records.get(transaction.connection, ids).values()))[1]
        empty = records.childless_implied(transaction.connection, source)
        moved |= _link_and_save(transaction, source, [tombstone(each) for each in empty])[1]
        vacated = bool(empty)
    return outcomes


def tombstone(stored: Stored) -> Stored:
    record = stored.record
    return Stored(stored.id, "", Mapped(Record(record.id, record.source, record.source_id, "deleted")), row=stored.row)


def _link_and_save(transaction: Transaction, source: str, batch: list[Stored]) -> tuple[dict[str, str], set[str]]:
    """Also gives the ids under which a parent has come, gone or changed its status."""
    if seeking := [
        each for each in batch if each.record.status in LIVE and (each.mapped.parents or each.mapped.follows_parent)
    ]:
        linker = _Linker(transaction, source, batch)
        for each in seeking:
            linker.link(each)
    moved: set[str] = set()
    for each in batch:
        before = records.aliases_before(each)
        if each.row is None or each.row.status != each.record.status or before != each.mapped.aliases:
            moved.add(each.id)
            moved.update(record_id(source, alias) for alias in (*before, *each.mapped.aliases))
    return records.save(transaction, batch), moved


class _Linker:
    def __init__(self, transaction: Transaction, source: str, batch: list[Stored]) -> None:
        self.connection, self.source = transaction.connection, source
        self.batch = {each.id: each for each in batch}
        wanted = {record_id(source, key) for each in batch for key in each.mapped.parents}
        self.named = {
            id: each for id, each in records.named(self.connection, wanted).items() if each.id not in self.batch
        }
        live = [each for each in batch if each.record.status in LIVE]
        for each in live:
            for alias in each.mapped.aliases:
                known = self.named.get(id := record_id(source, alias))
                if known is None or (known.id != id and each.id < known.id):
                    self.named[id] = each
        self.named |= {each.id: each for each in live}
        self.stored_parents: dict[str, str | None] = {}
        self.linked: set[str] = set()

    def link(self, child: Stored, depth: int = 0) -> None:
        if child.id in self.linked or child.id not in self.batch or depth > MAX_DEPTH:
            return
        self.linked.add(child.id)
        mapped, record = child.mapped, child.record
        record.parent = None
        found = []
        for key in mapped.parents:
            if parent := self.named.get(record_id(self.source, key)):
                self.link(parent, depth + 1)
                if not self._descends_from(parent.id, child.id):
                    found.append(parent.record)
        if mapped.follows_parent:
            shown = not mapped.restricted and bool(found) and found[0].status == "published"
            record.status = "published" if shown else "withheld"
        # A public record never names a withheld one: even its id is not shown.
        visible = (parent.id for parent in found if parent.status == "published" or record.status != "published")
        record.parent = next(visible, None)
        mapped.issues = [issue for issue in mapped.issues if issue.rule != "orphan"]
        if not found and not mapped.restricted and (mapped.parents or mapped.follows_parent):
            outcome = "it is withheld until its parent arrives" if mapped.follows_parent else "it stands at the top"
            message = f"No other record of this source can be its parent, so {outcome}."
            mapped.issues.append(Issue("orphan", "warning", message, "parent", next(iter(mapped.parents), None)))

    def _descends_from(self, id: str | None, ancestor: str) -> bool:
        for _ in range(MAX_DEPTH):
            if id is None or id == ancestor:
                return id is not None
            if id in self.batch:
                id = self.batch[id].record.parent
            else:
                if id not in self.stored_parents:
                    self.stored_parents[id] = records.parent_of(self.connection, id)
                id = self.stored_parents[id]
        return True  # deeper than any archive, so treated as a loop
