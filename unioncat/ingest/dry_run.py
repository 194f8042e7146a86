"""Dry runs: what a mapping makes of some payloads, and what a change of mapping would do."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from pathlib import Path

from unioncat import harvester, mappings
from unioncat.catalogue import sources
from unioncat.catalogue.catalogue import Catalogue, scratch
from unioncat.errors import UsageError
from unioncat.ingest.harvest import take_files
from unioncat.ingest.intake import Intake
from unioncat.ingest.remap import reapply
from unioncat.native import Native
from unioncat.record import Mapped, Record, record_id
from unioncat.source import MappingVersion, Run, Source, stamp
from unioncat.store import chunks, natives, records
from unioncat.store.records import Stored

EXAMPLES = 5


def map_payloads(
    catalogue: Catalogue, payloads: Iterable[Native], version: MappingVersion, name: str = "map"
) -> Iterator[tuple[Mapped, Native | None]]:
    """Every record, whatever its status, with the payload that it came from."""
    deleted: list[str] = []
    cuts: set[str] = set()

    def noted() -> Iterator[Native]:
        for native in payloads:
            if native.kind == "deleted":
                deleted.append(native.identifier)
            if native.cuts_list:
                cuts.add(native.place)
            yield native

    with scratch(catalogue.settings) as trial:
        source = sources.add(trial, Source(name, str(trial.settings.home), schedule=""), version)
        run = Run(name, "harvest", stamp())
        intake = Intake(trial, source, trial.mapping(source), run.counts)
        intake.read_date = catalogue.date_reader()
        take_files(trial, intake, run, noted(), lambda run: None)
        for page in chunks(every_record(trial, name), 200):
            with trial.database.read() as connection:
                kept = natives.get(connection, {each.native for each in page if each.native})
            for payload in kept.values():
                payload.native.cuts_list = payload.native.place in cuts
            for each in page:
                if each.record.status != "deleted" and not each.doomed:
                    yield each.mapped, kept[each.native].native if each.native else None
    for identifier in deleted:
        yield Mapped(Record(record_id(name, identifier), name, identifier, "deleted")), None


def map_path(catalogue: Catalogue, path: Path, version: MappingVersion) -> Iterator[tuple[Mapped, Native | None]]:
    if not path.exists():
        raise UsageError(f"there is no file or folder {path}")
    layout = mappings.load(version.name, version.text).layout
    return map_payloads(catalogue, harvester.read_path(path, layout), version)


def every_record(catalogue: Catalogue, name: str) -> Iterator[Stored]:
    """For staff: records of every status, in order of arrival."""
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
    disappears: Finding = field(default_factory=Finding)  # its id changes, or it is no record any more
    disclosed: dict[str, Finding] = field(default_factory=dict)  # native fields whose hidden values become public
    gained: Counter[str] = field(default_factory=Counter)  # values, by common field
    lost: Counter[str] = field(default_factory=Counter)


def effect_of(catalogue: Catalogue, name: str, version: MappingVersion | None = None) -> Effect:
    effect = Effect()
    live = catalogue.source(name)
    with scratch(catalogue.settings) as trial:
        location = live.location if live.is_endpoint else str(trial.settings.home)
        source = sources.add(
            trial, Source(name, location, schedule=""), version or sources.versions(catalogue, name)[0]
        )
        reapply(trial, source, Run(name, "remap", stamp()), origin=catalogue)
        rejected = set()
        for after, before in _paired(trial, catalogue, name):
            if after.record.status == "rejected" and before and before.record.status in records.LIVE:
                rejected.add(before.id)
            elif after.record.status in records.LIVE:
                _compare(effect, before.mapped if before else None, after.record)
        for before, later in _paired(catalogue, trial, name):
            if before.record.status in records.LIVE and not (later and later.record.status in records.LIVE):
                (effect.becomes_rejected if before.id in rejected else effect.disappears).add(before.record)
    return effect


def _paired(these: Catalogue, those: Catalogue, name: str) -> Iterator[tuple[Stored, Stored | None]]:
    for page in chunks(every_record(these, name)):
        with those.database.read() as connection:
            others = records.get(connection, (each.record.id for each in page))
        yield from ((each, others.get(each.record.id)) for each in page)


def _compare(effect: Effect, before: Mapped | None, after: Record) -> None:
    was_public = before is not None and before.record.status == "published"
    if before is None or not was_public or after.status != "published":
        if after.status == "published":
            effect.becomes_public.add(after)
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
    fresh = "\n".join(_public_values(after) - _public_values(before.record))
    for path, value in dict(pair for pair in before.staff if pair[1] in fresh).items():
        effect.disclosed.setdefault(path.replace("/", "-"), Finding()).add(after, path.replace("/", "-"), value)


def _public_values(record: Record) -> set[str]:
    common = {value for values in record.fields.values() for value in values}
    return common | {value for _, value in record.native_values()} | {record.link or "", record.thumbnail or ""}
