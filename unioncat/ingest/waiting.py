"""What waits in a source, counted once for every screen, and whether a person may decide on it."""

from __future__ import annotations

import hashlib
from collections import Counter
from dataclasses import dataclass

from unioncat.catalogue import runs
from unioncat.catalogue.catalogue import Catalogue
from unioncat.messages import Message
from unioncat.source import Run, Source
from unioncat.store import held_updates, pending_deletions, tallies
from unioncat.stored import LIVE, Deletion, Hold


@dataclass(frozen=True, slots=True)
class Waiting:
    """What waits for the end of a run, or for a decision."""

    deletions: int  # that a release would make, with the implied ancestors that it would empty
    updates: Counter[Hold]  # records, by cause
    matches: int
    displaced: int  # of the matches, those whose ids go to other records
    mapping: bool
    missing: int  # records that are marked for deletion, even if they have come again under other ids
    held_by: Run | None  # None if no run that came to its end has held exactly this, so that it cannot be released

    @property
    def total(self) -> int:
        return self.deletions + self.updates.total()

    def __bool__(self) -> bool:
        return bool(self.missing or self.updates or self.mapping)


def waiting(catalogue: Catalogue, source: Source) -> Waiting:
    with catalogue.database.read() as connection:
        updates = held_updates.totals(connection, source.name)
        matches = held_updates.count_matches(connection, source.name) if updates[Hold.MOVED] else 0
        displaced = held_updates.count_displaced(connection, source.name) if matches else 0
        marked = pending_deletions.totals(connection, source.name)
        missing = sum(marked[status] for status in LIVE)
        deletions = len(tallies.leaving(connection, source.name)) if missing else 0
    mapping = source.held_mapping is not None
    held_by = _held_by(catalogue, source, bool(updates)) if missing or updates or mapping else None
    return Waiting(deletions, updates, matches, displaced, mapping, missing, held_by)


def digest(catalogue: Catalogue, source: Source) -> str:
    """Return a short name for exactly what waits, so that a decision applies only to what the person saw."""
    found = hashlib.blake2b(repr(source.held_mapping).encode(errors="replace"), digest_size=5)
    with catalogue.database.read() as connection:
        found.update("\n".join(pending_deletions.ids(connection, source.name)).encode())
        for part in held_updates.digests(connection, source.name):
            found.update(part)
    return found.hexdigest()


def _held_by(catalogue: Catalogue, source: Source, has_updates: bool) -> Run | None:
    """Return the latest held run, unless it has been decided on, or a harvest that broke off has added to it."""
    held = next(iter(runs.history(catalogue, source.name, outcome="held")), None)
    harvest = next(iter(runs.history(catalogue, source.name, kind="harvest")), None)
    if held is None:
        return None
    if not source.held_mapping:  # which outlasts good harvests
        for kind in ("harvest", "release", "undo"):
            if any(run.id > held.id for run in runs.history(catalogue, source.name, kind=kind, outcome="ok")):
                return None
    if harvest is None or harvest.outcome in ("ok", "held"):
        return held
    if harvest.id > held.id:
        seen = held.cause.arguments.get("seen") if isinstance(held.cause, Message) else None
        return held if seen == digest(catalogue, source) else None
    with catalogue.database.read() as connection:  # a remap has judged only what it left itself
        unlisted = pending_deletions.totals(connection, source.name, Deletion.UNLISTED)
    return None if has_updates or any(unlisted[status] for status in LIVE) else held
