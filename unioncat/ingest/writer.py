"""The one way that records are written: load what the intake needs, ask it what changes, and store that."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from dataclasses import replace
from functools import cached_property, partial
from itertools import islice

from unioncat import mappings
from unioncat.catalogue import oai_dc_cache, runs
from unioncat.catalogue.catalogue import Catalogue
from unioncat.dates import Span
from unioncat.ingest.arrivals import Mapper, MapperPool
from unioncat.ingest.intake import arriving, remapping
from unioncat.ingest.intake.draft import Arrival, Changes, Held, key_of, salvaged_key
from unioncat.ingest.intake.ordering import header_of
from unioncat.ingest.intake.screening import Screen
from unioncat.ingest.placing import Placing
from unioncat.native import Native
from unioncat.packed import unpacked
from unioncat.record import Mapped, Record, record_id
from unioncat.source import COUNTS, MappingVersion, Run, Source
from unioncat.store import Transaction, held_updates, journal, latest_headers, natives, records, saving
from unioncat.store.journal import Journal
from unioncat.stored import Hold, LatestHeader, Stored


class Writer:
    """Writes one run's changes to one source, and counts them. Mapping needs no lock, so it is a step of its own."""

    def __init__(
        self,
        catalogue: Catalogue,
        source: Source,
        counts: dict[str, int] | None = None,
        read_date: Callable[[str], Span] | None = None,
        run: int | None = None,
    ) -> None:
        """`run` is the run in whose journal the changes are noted."""
        self.catalogue, self.source, self.run = catalogue, source, run
        self.counts = dict.fromkeys(COUNTS, 0) if counts is None else counts
        self.read_date = read_date or catalogue.date_reader()
        self.screen: Screen | None = None
        # The first that have arrived, by which the mapping's fit is judged. Files can be read again.
        self.first_records: list[Mapped] = []
        self.first_payloads: list[Native] = []
        self._render = partial(oai_dc_cache.render, source.location if source.is_endpoint else None)

    @classmethod
    def of_run(cls, catalogue: Catalogue, source: Source, run: Run) -> Writer:
        """Return a stored run's writer. Unless the source is empty, it keeps a journal and screens what arrives."""
        with catalogue.database.atomic() as connection:
            journal.forget(connection, source.name, runs.kept_since(catalogue))
            is_first = not natives.has_any(connection, source.name)
            journal.mark(connection, run.id, Journal.FIRST if is_first else Journal.KEPT)
        writer = cls(catalogue, source, run.counts, run=None if is_first else run.id)
        writer.screen = None if is_first else Screen(lambda: writer.size, writer._live_records)
        return writer

    @cached_property
    def size(self) -> int:
        """Return how many published and withheld records the source had when this was first asked."""
        with self.catalogue.database.read() as connection:
            return records.count_live(connection, self.source.name)

    def _live_records(self) -> Iterator[Record]:
        with self.catalogue.database.read() as connection:
            yield from records.live(connection, self.source.name)

    @cached_property
    def mapper(self) -> Mapper:
        return self.mapper_for(self.catalogue.mapping_version(self.source))

    def mapper_for(self, version: MappingVersion) -> Mapper:
        return Mapper(self.source.name, version, self.read_date, self._render)

    @cached_property
    def pool(self) -> MapperPool:
        return MapperPool(self.mapper)

    @property
    def mapping(self) -> mappings.Mapping:
        return self.mapper.mapping

    def receive(
        self,
        transaction: Transaction,
        arrivals: list[Arrival],
        unchanged: Mapping[str, LatestHeader | None] | None = None,
    ) -> Collection[str]:
        """Take in payloads from the partner, note their items as listed, and return those of the arrivals.

        `unchanged` are further items that have come with the bytes that are held, each with its header if that is new.
        """
        connection, name = transaction.connection, self.source.name
        if unchanged:
            natives.mark_listed(connection, name, unchanged)
            latest_headers.put(connection, name, {item: header for item, header in unchanged.items() if header})
            held_updates.drop(connection, name, unchanged)
        if arrivals:
            if not self.first_records:
                self.first_records = list(islice((mapped for each in arrivals for mapped in each.records), 20))
                self.first_payloads = [each.native for each in arrivals[:5] if self.source.is_endpoint]
            held = self._held_for(transaction, arrivals)
            if self.screen:
                self.screen.mark(held, arrivals, sum(bool(each.records) for each in arrivals) + len(unchanged or ()))
            changes = arriving.receive(held, arrivals, notes_rejections=self.screen is not None)
            self._write_received(transaction, held, changes, arrivals)
            natives.mark_listed(connection, name, changes.listed)
            return changes.listed
        return ()

    def receive_again(self, transaction: Transaction, arrivals: list[Arrival]) -> None:
        """Take in payloads that were held or replaced. They belong to no list, and are not screened."""
        held = self._held_for(transaction, arrivals)
        held = replace(held, listed={version.item for version in held.versions.values()})
        self._write_received(transaction, held, arriving.receive(held, arrivals), arrivals)

    def _held_for(self, transaction: Transaction, arrivals: list[Arrival]) -> Held:
        from_endpoint = self.source.is_endpoint
        items = {each.item or arriving.usual_item(self.source.name, from_endpoint, each) for each in arrivals}
        return self._held(transaction, items, _keys(arrivals) if from_endpoint else _keys(arrivals) | items)

    def _write_received(self, transaction: Transaction, held: Held, changes: Changes, arrivals: list[Arrival]) -> None:
        connection, name = transaction.connection, self.source.name
        self._write(transaction, held, changes, {id: each.native for id, each in changes.payloads.items()})
        held_updates.drop(connection, name, changes.superseded)
        held_updates.put(connection, name, changes.held.values())
        if self.source.is_endpoint:
            headers: dict[str, LatestHeader | None] = {each.version.item: None for each in changes.payloads.values()}
            for each in arrivals:
                if each.native.kind == "deleted" and not each.hold:
                    headers[record_id(name, each.native.identifier)] = header_of(each.native)
            latest_headers.put(connection, name, headers)
        self.counts["repaired"] += _repaired(each for each in arrivals if not each.hold)

    def held_arrivals(self, causes: Collection[Hold], *, still_held: bool = False) -> Iterator[list[Arrival]]:
        """Yield pages of the updates that are held for these causes, mapped. `still_held` marks them to wait again."""
        after = 0
        with self.catalogue.database.read() as connection:
            last = held_updates.last_number(connection, self.source.name) if causes else 0
        while after < last:
            with self.catalogue.database.read() as connection:
                updates, after = held_updates.page(connection, self.source.name, causes, after)
            if not updates:
                return
            arrivals = self.pool.read([each.native for each in updates])
            for arrival, update in zip(arrivals, updates, strict=True):
                arrival.item, arrival.hold = update.item, update if still_held else None
            yield arrivals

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
        changes = arriving.remove(held, going)
        self._write(transaction, held, changes, None)
        if self.source.is_endpoint:
            self._note_deleted(transaction, held, changes)
        self.counts["deleted"] += sum(each.is_live for each in going)

    def _note_deleted(self, transaction: Transaction, held: Held, changes: Changes) -> None:
        """Keep the datestamp of each item that has gone, so that an earlier version of it cannot come back."""
        connection, name = transaction.connection, self.source.name
        versions = sorted(held.versions.values(), key=lambda version: version.number)
        staying = {version.item for version in versions if version.id not in changes.discarded}
        gone = {version.item: LatestHeader(version.datestamp) for version in versions if version.item not in staying}
        gone |= latest_headers.get(connection, name, gone)
        latest_headers.put(connection, name, {item: replace(each, deleted=True) for item, each in gone.items()})

    def save(self, transaction: Transaction, batch: list[Stored]) -> None:
        """Store records whose notes have changed, and neither their status nor their parent."""
        saving.save(transaction, batch, run=self.run)

    def place(self, transaction: Transaction, batch: list[Stored]) -> int:
        """Store records as they are given, deciding their status and parents again. Return how many became public."""
        placing = Placing(transaction, self.source, run=self.run)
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

        def render(stored: Stored) -> bytes | None:
            if stored.mapped.oai_dc:
                return stored.mapped.oai_dc
            native = (mapped or {}).get(stored.payload or "")
            return self._render(native, unpacked(stored.record)) if native else None

        placing = Placing(transaction, self.source, render, None if mapped is None else self.mapper.crosswalk, self.run)
        placing.save(list(changes.records.values()))
        if self.run and (changes.payloads or changes.discarded):
            journal.keep_payloads(connection, self.run, _replaced(held, changes, placing.outcomes))
        natives.discard(connection, changes.discarded)
        natives.replace(connection, name, (each for id, each in changes.payloads.items() if id in held.versions))
        natives.add(connection, name, (each for id, each in changes.payloads.items() if id not in held.versions))
        natives.describe(connection, changes.versions.values())
        self.counts["rejected"] += changes.rejected
        for id in changes.accepted:
            self.counts[placing.outcomes.get(id, "unchanged") if id in placing.published else "withheld"] += 1


def _replaced(held: Held, changes: Changes, written: Collection[str]) -> list[str]:
    """Return the ids of the held payloads of each item that has lost or gained a payload, and had a record changed."""
    item_of = {id: version.item for id, version in held.versions.items()}
    item_of |= {id: each.version.item for id, each in changes.payloads.items()}
    forms = (each for id in written for each in (held.records.get(id), changes.records.get(id)) if each)
    items = {item_of.get(each.payload or "") for each in forms}
    items &= {item_of.get(id) for id in (*changes.payloads, *changes.discarded)}
    return [id for id, version in held.versions.items() if version.item in items]


def _keys(arrivals: Iterable[Arrival]) -> set[str]:
    keys = {key_of(mapped) for arrival in arrivals for mapped in arrival.records}
    keys.update(id for arrival in arrivals if arrival.addresses for id in arrival.addresses.values())
    return keys.union(salvaged_key(each) for each in arrivals if each.salvaged) - {""}


def _repaired(arrivals: Iterable[Arrival]) -> int:
    return sum(any(issue.rule == "repaired" for issue in each.native.issues) for each in arrivals if each.native.issues)
