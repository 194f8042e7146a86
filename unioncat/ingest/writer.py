"""The one way that records are written: load what the intake needs, ask it what changes, and store that."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable
from dataclasses import replace
from functools import cached_property, partial

from unioncat.catalogue import oai_dc_cache
from unioncat.catalogue.catalogue import Catalogue
from unioncat.dates import Span
from unioncat.ingest.arrivals import Mapper, MapperPool
from unioncat.ingest.intake import arriving, remapping
from unioncat.ingest.intake.draft import Arrival, Changes, Held, digest, key_of, salvaged_key
from unioncat.ingest.placing import Placing
from unioncat.mappings import Mapping
from unioncat.native import Native
from unioncat.packed import unpacked
from unioncat.source import COUNTS, Source
from unioncat.store import Transaction, natives, records, saving
from unioncat.stored import Stored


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
        self._render = partial(oai_dc_cache.render, source.location if source.is_endpoint else None)

    @cached_property
    def mapper(self) -> Mapper:
        return Mapper(self.source.name, self.catalogue.mapping_version(self.source), self.read_date, self._render)

    @cached_property
    def pool(self) -> MapperPool:
        return MapperPool(self.mapper)

    @property
    def mapping(self) -> Mapping:
        return self.mapper.mapping

    def read_page(self, page: list[Native]) -> tuple[list[Arrival], list[str]]:
        """Map an endpoint's page. Return its arrivals, and the items that are known by their digest to be unchanged."""
        name = self.source.name
        latest = {arriving.item_id(name, native.identifier, native): native for native in page}
        with self.catalogue.database.read() as connection:
            known = natives.versions_of(connection, name, latest)
        unchanged = []
        for version in known.values():
            native = latest.get(version.item) if version.unchanged_digest else None
            if native and not native.issues and version.unchanged_digest == digest(native.payload):
                self.counts["unchanged"] += version.records
                unchanged.append(version.item)
                del latest[version.item]
        return self.pool.read(list(latest.values()), for_storing=True), unchanged

    def receive(self, transaction: Transaction, arrivals: list[Arrival], unchanged: Collection[str] = ()) -> None:
        """Take in payloads from the partner, and note their items as listed."""
        natives.mark_listed(transaction.connection, self.source.name, unchanged)
        if arrivals:
            from_endpoint = self.source.is_endpoint
            items = {arriving.usual_item(self.source.name, from_endpoint, each) for each in arrivals}
            keys = _keys(arrivals) if from_endpoint else _keys(arrivals) | items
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
        ordered = sorted(payloads.values(), key=lambda each: each.version.number)
        for each, arrival in zip(ordered, self.pool.read([each.native for each in ordered]), strict=True):
            histories[each.version.item].append((each.version, arrival))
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
            if stored.mapped.oai_dc:
                return stored.mapped.oai_dc
            native = (mapped or {}).get(stored.payload or "")
            return self._render(native, unpacked(stored.record)) if native else None

        placing = Placing(transaction, self.source, render, None if mapped is None else self.mapper.crosswalk)
        placing.save(list(changes.records.values()))
        self.counts["rejected"] += changes.rejected
        for id in changes.accepted:
            self.counts[placing.outcomes.get(id, "unchanged") if id in placing.published else "withheld"] += 1


def _keys(arrivals: Iterable[Arrival]) -> set[str]:
    keys = {key_of(mapped) for arrival in arrivals for mapped in arrival.records}
    return keys.union(salvaged_key(each) for each in arrivals if each.salvaged) - {""}


def _repaired(arrivals: Iterable[Arrival]) -> int:
    return sum(any(issue.rule == "repaired" for issue in each.native.issues) for each in arrivals if each.native.issues)
