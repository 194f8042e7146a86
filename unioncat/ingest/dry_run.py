"""Dry runs: what a mapping makes of some payloads, and what a change of mapping would do."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from unioncat import harvester, mappings
from unioncat.catalogue import sources
from unioncat.catalogue.catalogue import Catalogue, date_reader_in, scratch
from unioncat.dates import Span
from unioncat.errors import UsageError
from unioncat.ingest import deletions, holds, remap
from unioncat.ingest.effect import Effect as Effect
from unioncat.ingest.effect import Finding as Finding
from unioncat.ingest.effect import Lost
from unioncat.ingest.files import take_files
from unioncat.ingest.writer import Writer
from unioncat.messages import Message
from unioncat.native import Native
from unioncat.record import Mapped, Record, record_id
from unioncat.settings import Settings
from unioncat.source import MappingVersion, Run, Source, stamp
from unioncat.store import chunks, natives, records
from unioncat.store.copying import copy_source
from unioncat.stored import LIVE, Deletion, Stored


def map_payloads(
    settings: Settings,
    read_date: Callable[[str], Span],
    payloads: Iterable[Native],
    version: MappingVersion,
    name: str = "map",
) -> Iterator[tuple[Mapped, Native | None]]:
    """Yield every record, whatever its status, with the payload that it came from."""
    deleted: list[str] = []
    cuts: set[str] = set()

    def noted() -> Iterator[Native]:
        for native in payloads:
            if native.kind == "deleted":
                deleted.append(native.identifier)
            if native.cuts_list:
                cuts.add(native.place)
            yield native

    with scratch(settings) as copy:
        source = sources.add(copy, Source(name, str(copy.settings.home), schedule=""), version)
        writer = Writer(copy, source, read_date=read_date)
        take_files(writer, Run(name, "harvest", stamp()), lambda run: None, noted())
        deletions.apply(writer)
        for page in chunks(every_record(copy, name), 200):
            with copy.database.read() as connection:
                kept = natives.get(connection, {each.payload for each in page if each.payload})
            for payload in kept.values():
                payload.native.cuts_list = payload.native.place in cuts
            for each in page:
                if each.record.status != "deleted":
                    yield each.mapped, kept[each.payload].native if each.payload else None
    for identifier in deleted:
        yield Mapped(Record(record_id(name, identifier), name, identifier, "deleted")), None


def map_path(settings: Settings, path: Path, version: MappingVersion) -> Iterator[tuple[Mapped, Native | None]]:
    if not path.exists():
        raise UsageError(Message("there is no file or folder {path}", path=path))
    layout = mappings.load(version.name, version.text).layout
    return map_payloads(settings, date_reader_in(settings), harvester.read_path(path, layout), version)


def every_record(catalogue: Catalogue, name: str) -> Iterator[Stored]:
    """Yield a source's records of every status, in order of arrival. For staff only."""
    after = 0
    while True:
        with catalogue.database.read() as connection:
            page = records.page(connection, name, after)
        if not page or page[-1].row is None:
            return
        yield from page
        after = page[-1].row.n


@contextmanager
def copy_of(catalogue: Catalogue, name: str) -> Iterator[Catalogue]:
    """Open a catalogue that holds a copy of the source, and is thrown away afterwards."""
    catalogue.source(name)
    with scratch(catalogue.settings) as copy:
        with catalogue.database.snapshot() as origin, copy.database.write() as transaction:
            copy_source(origin, transaction, name)
        yield copy


def effect_of(catalogue: Catalogue, name: str, version: MappingVersion | None = None) -> Effect:
    """Remap a copy of the source, and compare each record with what it is now.

    If the remap would be held, the effect says why, and counts what a release would do as done.
    """
    with copy_of(catalogue, name) as copy:
        effect = Effect(before=_totals(copy, name))
        writer, run = Writer(copy, copy.source(name)), Run(name, "remap", stamp())
        remap.remap(writer, run, lambda run: None, version)
        effect.held, effect.meanwhile = holds.reason_of(run), _totals(copy, name)
        effect.awaits_harvest = run.outcome != "held" and bool(deletions.waiting(copy, name, Deletion.UNMAPPED))
        if version and writer.source.held_mapping is version:
            remap.change_and_reapply(Writer(copy, writer.source), run, lambda run: None, version)
        deletions.apply(Writer(copy, copy.source(name)), Deletion.UNMAPPED)
        effect.after = _totals(copy, name)
        _compare_stores(effect, catalogue, copy, name)
    return effect


def _totals(catalogue: Catalogue, name: str) -> dict[str, int]:
    with catalogue.database.read() as connection:
        found = records.totals(connection, name)
    return {status: found[status] for status in (*LIVE, "rejected")}


def _compare_stores(effect: Effect, catalogue: Catalogue, copy: Catalogue, name: str) -> None:
    gone: dict[str, list[Lost]] = defaultdict(list)  # by item, as are the next two
    rejected: dict[str, list[Lost]] = defaultdict(list)
    were_rejected = Counter[str]()
    for page in chunks(every_record(catalogue, name)):
        with copy.database.read() as connection:
            later = records.get(connection, (each.id for each in page))
        items = _items(copy, page)
        for before in page:
            after, item = later.get(before.id), items.get(before.payload, "")
            if before.record.status == "rejected":
                were_rejected[item] += 1
            elif before.is_live and after and after.is_live:
                effect.note_staying(before.mapped, after.mapped)
                effect.waiting += after.pending_deletion is not None
            elif before.is_live:
                effect.deleted += 1
                if before.implied:
                    effect.emptied.add(before.record)
                else:
                    gone[item].append(Lost.of(before.mapped))
    for page in chunks(every_record(copy, name)):
        with catalogue.database.read() as connection:
            earlier = records.get(connection, (each.id for each in page))
        items = _items(copy, [each for each in page if each.record.status == "rejected"])
        for after in page:
            if after.record.status == "rejected":
                rejected[items.get(after.payload, "")].append(Lost.of(after.mapped))
            elif after.is_live and not (after.id in earlier and earlier[after.id].is_live):
                effect.note_new(after.record)
    for item in gone | rejected:
        effect.note_losses(gone.get(item, []), rejected.get(item, []), were_rejected[item])


def _items(catalogue: Catalogue, page: list[Stored]) -> dict[str | None, str]:
    """Return the item of each of the records' payloads."""
    with catalogue.database.read() as connection:
        versions = natives.versions(connection, {each.payload for each in page if each.payload})
    return {id: version.item for id, version in versions.items()}
