"""Taking payloads into the store: map each, and decide what it does to the records held."""

from __future__ import annotations

import hashlib
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import partial

from unioncat.catalogue import oai_dc_cache
from unioncat.catalogue.catalogue import Catalogue
from unioncat.ingest import hierarchy
from unioncat.mappings import Mapping
from unioncat.native import Native
from unioncat.record import Issue, Mapped, record_id
from unioncat.source import Source
from unioncat.store import Transaction, natives, records
from unioncat.store.natives import ASIDE, StoredPayload
from unioncat.store.records import LIVE, Stored


@dataclass(slots=True)
class Arrival:
    """A payload, mapped. Without `records` it is a deletion, or is known to change nothing."""

    id: str
    native: Native
    records: list[Mapped]


def digest(payload: bytes) -> bytes:
    return hashlib.blake2b(payload, digest_size=16).digest()


class Intake:
    """One run's intake. Mapping needs no lock, so `arrivals` is apart from `write`."""

    def __init__(self, catalogue: Catalogue, source: Source, mapping: Mapping, counts: dict[str, int]) -> None:
        self.database, self.source, self.mapping, self.counts = catalogue.database, source, mapping, counts
        self.read_date = catalogue.date_reader()
        self._render = oai_dc_cache.renderer(catalogue, source)
        self._implied: set[str] = set()  # described already in this run; the first member's wording stands

    def map(self, native: Native) -> list[Mapped]:
        return [] if native.kind == "deleted" else self.mapping.apply(native, self.source.name, self.read_date)

    def arrivals(self, page: list[Native]) -> list[Arrival]:
        if not self.source.is_endpoint:
            return [self._from_file(native) for native in page]
        latest = {self._id(native.identifier, native): native for native in page}
        with self.database.read() as connection:
            settled = natives.settled_digests(connection, latest)
        found = []
        for id, native in latest.items():
            if id in settled and not native.issues and settled[id][0] == digest(native.payload):
                self.counts["unchanged"] += settled[id][1]
                found.append(Arrival(id, native, []))
            else:
                found.append(Arrival(id, native, self.map(native)))
        return found

    def _from_file(self, native: Native) -> Arrival:
        mapped = self.map(native)
        return Arrival(self._id(mapped[0].record.source_id if mapped else native.identifier, native), native, mapped)

    def _id(self, key: str, native: Native) -> str:
        """A payload with no key is known by its bytes and its place."""
        return record_id(self.source.name, key or f"?{digest(native.payload).hex()} {native.place}")

    def write(self, transaction: Transaction, arrivals: list[Arrival], *, remapping: bool = False) -> None:
        """Under `remapping` there is no last good version to keep: the payloads are those versions."""
        listed = self._reject_duplicates(transaction, arrivals, remapping)
        natives.mark_seen(transaction, self.source.name, listed)
        arrivals = [each for each in arrivals if each.records or each.native.kind == "deleted"]
        if not arrivals:
            return
        batch = _Batch(transaction, arrivals)
        for arrival in arrivals:
            batch.take(arrival, remapping=remapping, described=self._implied)
            for mapped in arrival.records:
                if mapped.record.status != "rejected":
                    batch.drafts[mapped.record.id].render = partial(self._render, arrival.native)
        natives.keep(transaction.connection, self.source.name, batch.kept.values())
        natives.unsettle(transaction.connection, batch.unsettled)
        outcomes = hierarchy.save(transaction, self.source.name, batch.drafts.values())
        natives.discard(transaction.connection, batch.vacated)
        self._count(arrivals, outcomes)

    def _reject_duplicates(self, transaction: Transaction, arrivals: list[Arrival], remapping: bool) -> set[str]:
        """An endpoint may send a record twice, but a payload or a file source may not. Gives the ids now seen."""
        across = not self.source.is_endpoint
        ids = (mapped.record.id for arrival in arrivals for mapped in arrival.records)
        taken = natives.seen_among(transaction.connection, self.source.name, ids) if across else set()
        listed = set()
        for arrival in arrivals:
            if not across:
                taken = set()
            elif remapping:
                taken.discard(arrival.id.removesuffix(ASIDE) if arrival.id.endswith(ASIDE) else "")
            if arrival.id in taken and arrival.records and not remapping:
                arrival.id = self._id("", arrival.native)
            for mapped in arrival.records:
                record = mapped.record
                if record.source_id and record.id in taken:
                    record.status = "rejected"
                    message = "An earlier record has the same id; only that one is kept."
                    mapped.issues.append(Issue("duplicate", "error", message, "id", record.source_id))
                elif record.source_id and record.status != "rejected":
                    taken.add(record.id)
                if across and record.source_id and record.status != "rejected":
                    listed.add(record.id)
            if not remapping:
                listed.add(arrival.id + ASIDE if arrival.records and all(_rejected(arrival.records)) else arrival.id)
        return listed

    def _count(self, arrivals: list[Arrival], outcomes: dict[str, str]) -> None:
        for arrival in arrivals:
            self.counts["repaired"] += any(issue.rule == "repaired" for issue in arrival.native.issues)
            for mapped in arrival.records:
                status = mapped.record.status
                self.counts[outcomes[mapped.record.id] if status == "published" else status] += 1


def _rejected(mapped: Iterable[Mapped]) -> Iterable[bool]:
    return (each.record.status == "rejected" for each in mapped)


def _restricts(update: Mapped, last_good: Mapped) -> bool:
    """Whether a rejected update hides the record, or a part of it that the last good version shows."""
    if any(issue.rule == "duplicate" for issue in update.issues):
        return False  # it is another record, not an update
    shown = last_good.record
    paths = {path for path, _ in shown.native_values()}
    values = {value for each in shown.fields.values() for value in each}
    hidden = set(update.staff) - set(last_good.staff)
    return update.restricted or any(path in paths or value in values for path, value in hidden)


class _Batch:
    """The rows that a page of payloads leads to, worked out in memory."""

    def __init__(self, transaction: Transaction, arrivals: list[Arrival]) -> None:
        own = {arrival.id.removesuffix(ASIDE) for arrival in arrivals}
        self.held = records.of_natives(transaction.connection, [*own, *(id + ASIDE for id in own)])
        self.by_native: dict[str | None, list[str]] = {}
        for each in self.held.values():
            self.by_native.setdefault(each.native, []).append(each.id)
        named = {each.record.id for a in arrivals for mapped in a.records for each in (mapped, *mapped.implied)}
        self.held |= records.get(transaction.connection, named - self.held.keys())
        self.drafts: dict[str, Stored] = {}
        self.kept: dict[str, StoredPayload] = {}
        self.vacated: set[str] = set()  # payloads that may have lost their last record
        self.unsettled: set[str] = set()

    def _current(self, id: str) -> Stored | None:
        return self.drafts.get(id) or self.held.get(id)

    def _from(self, native_id: str) -> list[Stored]:
        found = map(self._current, self.by_native.get(native_id, ()))
        return [each for each in found if each and each.native == native_id]

    def _put(self, id: str, native_id: str | None, mapped: Mapped) -> None:
        before = self._current(id)
        if before and before.native and before.native != native_id:
            self.vacated.add(before.native)
            self.unsettled.add(before.native)
        self.drafts[id] = Stored(id, native_id, mapped, row=before.row if before else None)
        self.by_native.setdefault(native_id, []).append(id)

    def _remove(self, stored: Stored) -> None:
        self._put(stored.id, "", hierarchy.tombstone(stored).mapped)

    def take(self, arrival: Arrival, *, remapping: bool, described: set[str]) -> None:
        own = arrival.id.removesuffix(ASIDE)
        withdraw = remapping and own == arrival.id
        held_back = {each.id for each in self._from(own) if each.doomed} if remapping else set()
        usable = withdraw or not all(_rejected(arrival.records))
        native_id = own if usable else own + ASIDE
        for stale in self._from(own + ASIDE) + (self._from(own) if usable else []):
            if stale.record.status == "rejected":
                self._remove(stale)
        if usable or arrival.native.kind == "deleted":
            # A rejected record keeps its last good version, so it is not dropped.
            staying = {m.record.id for m in arrival.records if m.record.status != "rejected" or not withdraw}
            for dropped in self._from(own):
                if dropped.id not in staying and remapping:
                    self._remove(dropped)
                elif dropped.id not in staying:
                    dropped.doomed = True
                    self.drafts[dropped.id] = dropped
        if not usable:
            self.unsettled.add(own)
        for number, mapped in enumerate(arrival.records):
            if mapped.record.status == "published":
                self._imply(mapped.implied, described)
            if mapped.record.status != "rejected":
                self._put(mapped.record.id, native_id, mapped)
                self.drafts[mapped.record.id].doomed = mapped.record.id in held_back
                continue
            self._put(f"{native_id}#{number}", native_id, mapped)
            last_good = self._current(mapped.record.id)
            if last_good and last_good.record.status in LIVE and _restricts(mapped, last_good.mapped):
                last_good.record.status, last_good.mapped.restricted = "withheld", True
                self.drafts[last_good.id] = last_good
        if arrival.records:
            plain = all(m.record.status == "published" and not m.follows_parent for m in arrival.records)
            settled = digest(arrival.native.payload) if plain and not arrival.native.issues and not held_back else None
            self.kept[native_id] = StoredPayload(native_id, arrival.native, settled, len(arrival.records))

    def _imply(self, ancestors: list[Mapped], described: set[str]) -> None:
        for ancestor in ancestors:
            id = ancestor.record.id
            known = self._current(id)
            if known is None or known.record.status == "deleted":
                self._put(id, None, ancestor)
            elif known.native is None and (id not in described or ancestor.shelf < known.mapped.shelf):
                ancestor.shelf = min(ancestor.shelf, known.mapped.shelf)
                self._put(id, None, replace(known.mapped, shelf=ancestor.shelf) if id in described else ancestor)
            described.add(id)
