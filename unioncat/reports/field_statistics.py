"""Field statistics: how often each field is filled and each name is ambiguous, counted by reading every record."""

from __future__ import annotations

from collections import Counter, defaultdict
from dataclasses import asdict, dataclass
from typing import Any

from unioncat import messages
from unioncat.record import Mapped
from unioncat.reports.selection import RecordQuery
from unioncat.reports.values import COMMON, CORE, native_values
from unioncat.store import reports
from unioncat.stored import LIVE


@dataclass(slots=True)
class FieldStatistics:
    records: dict[str, int]  # described records, by level
    filled: dict[str, dict[str, int]]  # by level and field
    ambiguous_names: list[list[Any]]  # [field, value, message as `messages.dumps` gives it, example, records]
    ambiguous_records: int


def statistics_of(everything: RecordQuery) -> FieldStatistics:
    """Return the source's field statistics. They are cached until any of its records, or a shared name, changes.

    Readers from whom some levels are hidden have statistics of their own.
    """
    part = " without ".join(["statistics", *sorted(everything.clearance.hidden)])
    catalogue, name = everything.catalogue, everything.source.name
    # Concurrent requests wait for the first one's result, so the records are counted once.
    with catalogue.database.lock(f"the field statistics of {name}", wait=True):
        source = catalogue.source(name)
        key = [source.revision, source.version, everything.names.digest]
        with catalogue.database.read() as connection:
            cached = reports.field_statistics(connection, name)
        if not cached or cached["key"] != key:
            cached = {"key": key}
        if part in cached:
            return FieldStatistics(**cached[part])
        made = _count(everything)
        if source.version == everything.source.version:
            with catalogue.database.atomic() as connection:
                reports.save_field_statistics(connection, name, cached | {part: asdict(made)})
        return made


def _count(everything: RecordQuery) -> FieldStatistics:
    known = {name: {row.path for row in level.walk()} for name, level in everything.profile.levels.items()}
    levels, names, ambiguous_records = Counter[str](), Counter[tuple[str | None, str | None]](), 0
    filled: dict[str, Counter[str]] = defaultdict(Counter)
    examples: dict[tuple[str | None, str | None], tuple[str, str]] = {}
    for stored in everything.unordered():
        record = stored.record
        if found := {(issue.field, issue.value): issue for issue in everything.names.issues(record)}:
            ambiguous_records += 1
            names.update(found.keys())
            for key, issue in found.items():
                examples.setdefault(key, (messages.dumps(issue.message), record.source_id))
        if record.status in LIVE and not stored.implied:
            level = record.level or ""
            levels[level] += 1
            filled[level].update(_filled(stored.mapped, known.get(level, set())))
    ambiguous_names = [[*key, *examples[key], count] for key, count in names.most_common()]
    counts = {level: dict(fields) for level, fields in filled.items()}
    return FieldStatistics(dict(levels), counts, ambiguous_names, ambiguous_records)


def _filled(mapped: Mapped, known: set[str]) -> set[str]:
    found = set()
    for path in {path for path, _ in native_values(mapped)} if known else ():
        # Markup may stand inside a field; an attribute alone does not fill one.
        while path not in known and "/" in path and not path.rpartition("/")[2].startswith("@"):
            path = path.rpartition("/")[0]
        if path in known:
            found.add(path)
    for name in mapped.record.fields:
        found |= {COMMON + name, CORE + name.partition(".")[0]}
    return found | {"core:date"} if mapped.record.dates else found
