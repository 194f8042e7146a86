"""A mapping tried on a source's records without saving anything, and the preview that shows the result."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import islice
from pathlib import Path

from unioncat import harvester, mappings
from unioncat.catalogue import places, uploaded_files
from unioncat.catalogue.catalogue import Catalogue
from unioncat.ingest import dry_run, fitting
from unioncat.manage.public_fields import PublicField, public_fields
from unioncat.manage.sampling import sample
from unioncat.messages import Message, joined
from unioncat.native import Native, column_key
from unioncat.record import Issue, Mapped, Record, flatten
from unioncat.source import MappingVersion, Source

MOST_TRIED = 10_000  # payloads of a source's files
SHOWN = 10
_BYTES_A_PAYLOAD = 2000  # on average; larger ones are tried in smaller numbers
_SHOWN_VALUES = 300


@dataclass(frozen=True, slots=True)
class Value:
    path: str
    text: str
    staff: bool


@dataclass(frozen=True, slots=True)
class Sample:
    native: list[Value]
    record: Record
    issues: list[Issue]
    withheld_because: str = ""


@dataclass(frozen=True, slots=True)
class Preview:
    counts: dict[str, int]  # of all the records tried, by status
    hidden: list[str]  # the native fields with values that only staff will see
    samples: list[Sample]
    advice: str = ""  # names a built-in mapping that fits better
    public: list[PublicField] = field(default_factory=list)
    whole: bool = False  # every record was tried


@dataclass(frozen=True, slots=True)
class Trial:
    catalogue: Catalogue
    source: Source
    version: MappingVersion
    mapping: mappings.Mapping
    payloads: list[Native]
    whole: bool
    records: list[tuple[Mapped, Native | None]]

    @classmethod
    def of(cls, catalogue: Catalogue, source: Source, version: MappingVersion, most: int = MOST_TRIED) -> Trial:
        """Map up to `most` payloads of the source's files, or a sample of its endpoint."""
        mapping = mappings.load(version.name, version.text)
        source = replace(source, prefix=source.prefix or mapping.profile.prefix)
        if source.is_endpoint or not Path(source.location).exists():
            payloads, size = sample(catalogue, source, mapping.layout)
            whole = size is not None and len(payloads) >= size and len(source.sets) < 2
        else:
            payloads, whole = _first(harvester.read_path(Path(source.location), mapping.layout), most)
        found = dry_run.map_payloads(catalogue.settings, catalogue.date_reader(), payloads, version, "preview")
        return cls(catalogue, source, version, mapping, payloads, whole, list(found))

    def preview(self) -> Preview:
        records = [mapped for mapped, _ in self.records]
        # The first of each status is always among those shown.
        firsts = {mapped.record.status: place for place, mapped in reversed(list(enumerate(records)))}.values()
        chosen = sorted(islice(dict.fromkeys([*firsts, *range(len(records))]), SHOWN))
        members = Counter(id(native) for _, native in self.records)
        samples = []
        for mapped, native in (self.records[place] for place in chosen):
            values = self._native_values(mapped, native, alone=members[id(native)] == 1)
            because = self._why_withheld(mapped, values) if mapped.record.status == "withheld" else ""
            samples.append(Sample(values, mapped.record, mapped.issues[:50], because))
        advice = fitting.advice(self.version.name, records, lambda: sample(self.catalogue, self.source)[0])
        return Preview(
            dict(Counter(mapped.record.status for mapped in records)),
            sorted({path for mapped in records for path, _ in mapped.staff}),
            samples,
            advice or "",
            public_fields((mapped.record for mapped in records), self.mapping.profile),
            self.whole,
        )

    def _native_values(self, mapped: Mapped, native: Native | None, *, alone: bool) -> list[Value]:
        if native is None:
            return []
        if native.kind == "unreadable":
            files = [] if self.source.is_endpoint else uploaded_files.files_in(Path(self.source.location))
            return [Value(places.described(native.place, files), native.payload[:2000].decode(errors="replace"), True)]
        own = [*mapped.record.native_values(), *mapped.staff]
        pairs = flatten(self.mapping.entries(native)) if alone or not mapped.record.native else own
        staff = set(mapped.staff)
        return [Value(path, text[:2000], (path, text) in staff) for path, text in islice(pairs, _SHOWN_VALUES)]

    def _why_withheld(self, mapped: Mapped, values: list[Value]) -> Message:
        if not mapped.restricted:
            if mapped.follows_parent:
                return Message("The record above it is withheld, or is missing.")
            return Message("Another record with the same number is restricted.")
        rules = next(each for each in self.mapping.levels if each.level.name == (mapped.record.level or ""))
        for key, allowed in rules.open_values.items():
            name = "/".join(rules.columns.get(key, (key,)))
            texts = [each.text for each in values if column_key(each.path) == key]
            if closed := [text for text in texts if text not in allowed]:
                return Message("Its {field} is “{value}”, which does not mean open.", field=name, value=closed[0])
            if not texts and "" not in allowed and key in rules.columns:
                return Message("Its {field} is empty, which does not mean open.", field=name)
        others = {column_key("".join(path)) for path in rules.restricting_paths} - rules.open_values.keys()
        if marks := [
            Message("{name}: {value}", name=each.path, value=each.text[:100])
            for each in values
            if column_key(each.path) in others
        ]:
            return Message(
                "It may be marked as restricted in one of these: {marks}", marks=joined(marks[:5], Message("; "))
            )
        return Message("It is marked as restricted, or stands under a heading or in a record that is.")


def _first(payloads: Iterator[Native], most: int) -> tuple[list[Native], bool]:
    """Return the first payloads, and whether they are all that there are."""
    found: list[Native] = []
    room = most * _BYTES_A_PAYLOAD
    for native in payloads:
        if len(found) == most or room < 0:
            return found, False
        native.tree = None  # which takes ten times the payload's memory
        found.append(native)
        room -= len(native.payload)
    return found, True
