"""Dry runs: what a mapping makes of some payloads, and what a change of mapping would do."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path

from unioncat import harvester, mappings
from unioncat.catalogue import sources
from unioncat.catalogue.catalogue import Catalogue, date_reader_in, scratch
from unioncat.dates import Span
from unioncat.errors import UsageError
from unioncat.ingest import deletions, remap
from unioncat.ingest.files import take_files
from unioncat.ingest.intake.restrictions import hides_part, public_values
from unioncat.ingest.writer import Writer
from unioncat.messages import Message
from unioncat.native import Native
from unioncat.record import Mapped, Record, record_id
from unioncat.settings import Settings
from unioncat.source import MappingVersion, Run, Source, stamp
from unioncat.store import chunks, natives, records
from unioncat.store.copying import copy_source
from unioncat.stored import Deletion, Stored

EXAMPLES = 5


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


@dataclass(frozen=True, slots=True)
class Example:
    source_id: str
    title: str
    field: str = ""
    value: str = ""


@dataclass(slots=True)
class Finding:
    count: int = 0
    examples: list[Example] = field(default_factory=list)

    def add(self, record: Record, name: str = "", value: str = "") -> None:
        self.count += 1
        if len(self.examples) < EXAMPLES:
            self.examples.append(Example(record.source_id, record.title, name, value))


@dataclass(slots=True)
class Effect:
    """What a mapping would do to a source's stored records. For staff only."""

    unchanged: int = 0
    changed: Finding = field(default_factory=Finding)
    becomes_public: Finding = field(default_factory=Finding)
    becomes_withheld: Finding = field(default_factory=Finding)
    becomes_rejected: Finding = field(default_factory=Finding)
    disappears: Finding = field(default_factory=Finding)  # it is no record any more
    disclosed: dict[str, Finding] = field(default_factory=dict)  # native fields whose hidden values become public
    gained: Counter[str] = field(default_factory=Counter)  # values, by common field
    lost: Counter[str] = field(default_factory=Counter)
    lifts_restrictions: bool = False  # a withheld record, or a value that a mapping keeps for staff, becomes public


@contextmanager
def copy_of(catalogue: Catalogue, name: str) -> Iterator[Catalogue]:
    """Open a catalogue that holds a copy of the source, and is thrown away afterwards."""
    catalogue.source(name)
    with scratch(catalogue.settings) as copy:
        with catalogue.database.snapshot() as origin, copy.database.write() as transaction:
            copy_source(origin, transaction, name)
        yield copy


def effect_of(catalogue: Catalogue, name: str, version: MappingVersion | None = None) -> Effect:
    """Remap a copy of the source, and compare each record with what it is now. Held deletions count as carried out."""
    effect = Effect()
    with copy_of(catalogue, name) as copy:
        writer = Writer(copy, copy.source(name))
        remap.change_and_reapply(writer, Run(name, "remap", stamp()), lambda run: None, version)
        for page in chunks(every_record(copy, name)):
            with catalogue.database.read() as connection:
                earlier = records.get(connection, (each.id for each in page))
            with copy.database.read() as connection:
                unmapped = {each.payload or "" for each in page if each.pending_deletion is Deletion.UNMAPPED}
                beside = records.of_payloads(connection, unmapped).values()
            rejected = {(e.payload, e.mapped.position) for e in beside if e.record.status == "rejected"}
            for after in page:
                before = earlier.get(after.id)
                if after.pending_deletion is Deletion.UNMAPPED:
                    still_there = (after.payload, after.mapped.position) in rejected
                    (effect.becomes_rejected if still_there else effect.disappears).add(after.record)
                elif after.is_live:
                    _compare(effect, before.mapped if before else None, after.record)
                    if before and before.is_live and after.record.status == "published":
                        effect.lifts_restrictions |= hides_part(before.mapped, after.mapped)
                elif before and before.is_live:
                    effect.disappears.add(before.record)
    return effect


def _compare(effect: Effect, before: Mapped | None, after: Record) -> None:
    was_public = before is not None and before.record.status == "published"
    if before is None or not was_public or after.status != "published":
        if after.status == "published":
            effect.becomes_public.add(after)
            effect.lifts_restrictions |= before is not None and before.record.status == "withheld"
        elif was_public:
            effect.becomes_withheld.add(after)
        else:
            effect.unchanged += 1
        return
    if before.record == after:
        effect.unchanged += 1
        return
    effect.changed.add(after)
    for name in before.record.fields.keys() | after.fields.keys():
        old, new = set(before.record.fields.get(name, ())), set(after.fields.get(name, ()))
        effect.gained.update({name: len(new - old)} if new - old else {})
        effect.lost.update({name: len(old - new)} if old - new else {})
    fresh = "\n".join(public_values(after) - public_values(before.record))
    for path, value in dict(pair for pair in before.staff if pair[1] in fresh).items():
        effect.disclosed.setdefault(path.replace("/", "-"), Finding()).add(after, path.replace("/", "-"), value)
