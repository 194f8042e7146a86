"""The one way that records are written: load what the intake needs, ask it what changes, and store that."""

from __future__ import annotations

import logging
from collections.abc import Callable, Collection, Iterable
from dataclasses import replace
from functools import cached_property

from unioncat.catalogue import oai_dc_cache
from unioncat.catalogue.catalogue import Catalogue
from unioncat.dates import Span
from unioncat.ingest.crosswalks import crosswalk_digests
from unioncat.ingest.intake import arriving, remapping
from unioncat.ingest.intake.draft import Arrival, Changes, Held, digest, key_of, salvaged_key
from unioncat.ingest.placing import Placing
from unioncat.mappings import Mapping
from unioncat.messages import Message
from unioncat.native import Native
from unioncat.record import Issue, Mapped, Record, record_id
from unioncat.source import COUNTS, Source
from unioncat.store import Transaction, natives, records, saving
from unioncat.stored import Stored

log = logging.getLogger(__name__)


class Writer:
    """Writes one run's changes to one source, and counts them. Mapping needs no lock, so it is a step of its own."""

    def __init__(
        self,
        catalogue: Catalogue,
        source: Source,
        counts: dict[str, int] | None = None,
        read_date: Callable[[str], Span] | None = None,
    ) -> None:
        self.catalogue, self.source = catalogue, source
        self.counts = dict.fromkeys(COUNTS, 0) if counts is None else counts
        self.read_date = read_date or catalogue.date_reader()
        self._render = oai_dc_cache.renderer(catalogue, source)

    @cached_property
    def mapping(self) -> Mapping:
        return self.catalogue.mapping(self.source)

    @cached_property
    def _crosswalk(self) -> Callable[[Record], str | None]:
        return crosswalk_digests(self.mapping.profile)

    def read(self, native: Native) -> Arrival:
        """Map a payload. Whatever goes wrong with it costs only its own records."""
        if native.kind == "deleted":
            return Arrival(native, [])
        return Arrival(native, self._map(native), [self._map(each) for each in native.salvaged])

    def _map(self, native: Native) -> list[Mapped]:
        try:
            return self.mapping.apply(native, self.source.name, self.read_date)
        except MemoryError:
            raise
        except Exception as fault:
            log.debug("A payload of %s could not be mapped", self.source.name, exc_info=True)
            message = Message(
                "The mapping failed on it: {kind}: {cause}", kind=type(fault).__name__, cause=str(fault)[:200]
            )
            record = Record(
                record_id(self.source.name, native.identifier), self.source.name, native.identifier, "rejected"
            )
            return [Mapped(record, [*native.issues, Issue("unreadable", "error", message)])]

    def read_page(self, page: list[Native]) -> tuple[list[Arrival], list[str]]:
        """Map an endpoint's page. Return its arrivals, and the items that are known by their digest to be unchanged."""
        name = self.source.name
        latest = {arriving.item_id(name, native.identifier, native): native for native in page}
        with self.catalogue.database.read() as connection:
            known = natives.unchanged_digests(connection, name, latest)
        arrivals, unchanged = [], []
        for item, native in latest.items():
            before, count = known.get(item, (None, 0))
            if before and not native.issues and before == digest(native.payload):
                self.counts["unchanged"] += count
                unchanged.append(item)
            else:
                arrivals.append(self.read(native))
        return arrivals, unchanged

    def receive(self, transaction: Transaction, arrivals: list[Arrival], unchanged: Collection[str] = ()) -> None:
        """Take in payloads from the partner, and note their items as listed."""
        natives.mark_listed(transaction.connection, self.source.name, unchanged)
        if arrivals:
            items = {arriving.usual_item(self.source.name, self.source.is_endpoint, each) for each in arrivals}
            keys = _keys(arrivals) | {item for item in items if not self.source.is_endpoint}
            held = self._held(transaction, items, keys)
            changes = arriving.receive(held, arrivals)
            self._write(transaction, held, changes, {id: each.native for id, each in changes.payloads.items()})
            natives.mark_listed(transaction.connection, self.source.name, changes.listed)
            self.counts["repaired"] += _repaired(arrivals)

    def read_items(self, items: Collection[str]) -> list[remapping.History]:
        """Map all the stored payloads of these items."""
        with self.catalogue.database.read() as connection:
            payloads = natives.get(connection, natives.versions_of(connection, self.source.name, items))
        histories: dict[str, remapping.History] = {item: [] for item in items}
        for each in sorted(payloads.values(), key=lambda each: each.version.number):
            histories[each.version.item].append((each.version, self.read(each.native)))
        return [history for history in histories.values() if history]

    def reapply(self, transaction: Transaction, histories: list[remapping.History]) -> None:
        """Make the records of stored items again. Only during a remap can another item be waiting for its turn."""
        arrivals = [arrival for history in histories for _, arrival in history]
        held = self._held(transaction, {history[0][0].item for history in histories}, _keys(arrivals))
        if not self.source.is_remapping:
            listed = {version.item for version in held.versions.values()}
            held = replace(held, listed=listed)
        changes = remapping.reapply(held, histories)
        if changes.id_rule_changed:
            saving.retire_keys(transaction.connection, self.source.name)
        self._write(transaction, held, changes, {v.id: read.native for history in histories for v, read in history})
        if self.source.is_remapping:
            natives.mark_listed(transaction.connection, self.source.name, changes.listed)
        self.counts["repaired"] += _repaired(history[-1][1] for history in histories)

    def remove(self, transaction: Transaction, going: list[Stored]) -> None:
        """Delete records, and the payloads that go with them."""
        versions = natives.versions(transaction.connection, {each.payload for each in going if each.payload})
        held = self._held(transaction, {each.item for each in versions.values()}, set())
        self._write(transaction, held, arriving.remove(held, going), None)
        self.counts["deleted"] += sum(each.is_live for each in going)

    def place(self, transaction: Transaction, batch: list[Stored]) -> int:
        """Store records as they are given, deciding their status and parents again. Return how many became public."""
        placing = Placing(transaction, self.source)
        placing.save(batch)
        return sum(outcome == "new" for outcome in placing.outcomes.values())

    def _held(self, transaction: Transaction, items: set[str], keys: set[str]) -> Held:
        """Load these items, and those of the records that have these keys."""
        connection, name = transaction.connection, self.source.name
        found = records.known_as(connection, name, keys)
        others = natives.versions(connection, {each.payload for each in found.values() if each.payload} - items)
        versions = natives.versions_of(connection, name, items | {each.item for each in others.values()})
        found |= records.of_payloads(connection, versions, without=found.keys())
        listed = natives.listed_among(connection, name, {each.item for each in versions.values()})
        salt = f"{transaction.seq} {self.source.revision}"
        return Held(name, self.source.is_endpoint, found, versions, listed, salt)

    def _write(self, transaction: Transaction, held: Held, changes: Changes, mapped: dict[str, Native] | None) -> None:
        """Store the changes. `mapped` has the payloads that the mapping has just read, if it has read any."""
        connection, name = transaction.connection, self.source.name
        natives.discard(connection, changes.discarded)
        natives.replace(connection, name, (each for id, each in changes.payloads.items() if id in held.versions))
        natives.add(connection, name, (each for id, each in changes.payloads.items() if id not in held.versions))
        natives.describe(connection, changes.versions.values())

        def render(stored: Stored) -> bytes | None:
            native = (mapped or {}).get(stored.payload or "")
            return self._render(native, stored.record) if native else None

        placing = Placing(transaction, self.source, render, None if mapped is None else self._crosswalk)
        placing.save(list(changes.records.values()))
        self.counts["rejected"] += changes.rejected
        for id in changes.accepted:
            self.counts[placing.outcomes.get(id, "unchanged") if id in placing.published else "withheld"] += 1


def _keys(arrivals: Iterable[Arrival]) -> set[str]:
    keys = {key_of(mapped) for arrival in arrivals for mapped in arrival.records}
    return keys.union(salvaged_key(each) for each in arrivals if each.salvaged) - {""}


def _repaired(arrivals: Iterable[Arrival]) -> int:
    return sum(any(issue.rule == "repaired" for issue in each.native.issues) for each in arrivals if each.native.issues)
