"""Harvesting a source: an endpoint's list, or the partner's files."""

from __future__ import annotations

import hashlib
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from unioncat import harvester
from unioncat.catalogue import runs
from unioncat.harvester.files.folders import digest_of
from unioncat.ingest import endpoints, files, fitting, holds, remap
from unioncat.ingest.intake.screening import is_too_many
from unioncat.ingest.writer import Writer
from unioncat.messages import Message, joined
from unioncat.native import Native
from unioncat.source import Run
from unioncat.store import authorities, sources, tallies


def harvest(writer: Writer, run: Run, watch: runs.Watch, *, full: bool = False) -> None:
    """Bring the source's records into line with what the partner offers. The caller holds the source's lock."""
    remap.bring_up_to_date(writer, watch)
    with writer.pool.on_every_core():
        if writer.source.is_endpoint:
            shortfall = endpoints.take_changes(writer, run, watch, full=full)
            _conclude(writer, run)
            if shortfall and run.outcome == "running":
                run.outcome, run.cause = "failed", shortfall
        else:
            _harvest_files(writer, run, watch, full)
    usable = sum(run.counts[name] for name in ("new", "changed", "unchanged", "withheld"))
    if run.counts["rejected"] > usable or (usable and not writer.screen):
        with suppress(MemoryError, ImportError):  # a run that is short of memory must keep its own outcome
            _advise_on_mapping(writer, run)


def _advise_on_mapping(writer: Writer, run: Run) -> None:
    """Say which built-in mapping fits, after a first harvest or one that rejects most records."""
    source = writer.source

    def sample() -> list[Native]:
        return writer.first_payloads if source.is_endpoint else fitting.first_payloads(Path(source.location), None)

    if advice := fitting.advice(writer.mapper.version.name, writer.first_records, sample):
        run.cause = joined([*filter(None, [run.cause]), advice])


def _conclude(writer: Writer, run: Run) -> None:
    if run.outcome == "running":
        holds.conclude(writer, run)
    unmarked = writer.screen.unmarked if writer.screen else 0
    if run.outcome == "running" and unmarked and is_too_many(unmarked, writer.size):
        run.outcome = "failed"
        run.cause = Message(
            "{count:,} of {among:,} records have come without the value that marks them as open, so they are now "
            "withheld. Has the partner renamed or dropped a field that the mapping's `public_if` names?",
            count=unmarked, among=writer.size,
        )  # fmt: skip


def _harvest_files(writer: Writer, run: Run, watch: runs.Watch, full: bool) -> None:
    """Read the files, unless nothing has changed since the last run read them and ended well."""
    source, database = writer.source, writer.catalogue.database
    path = Path(source.location)
    digest = digest_of(path)
    if digest and not full and source.fingerprint == _fingerprint(writer, digest) and _count_as_before(writer, run):
        return
    with database.atomic() as connection:
        sources.update(connection, source, fingerprint=None)
    layout = replace(writer.mapping.layout, prefix=source.prefix or writer.mapping.layout.prefix)
    files.take_files(writer, run, watch, harvester.read_path(path, layout))
    _conclude(writer, run)
    if digest and run.outcome == "running" and digest == digest_of(path):  # they may have been written meanwhile
        fingerprint = _fingerprint(writer, digest)
        with database.atomic() as connection:
            sources.update(connection, source, fingerprint=fingerprint)


def _fingerprint(writer: Writer, files_digest: bytes) -> str:
    """Return a digest of all that decides what a run does: the files, the mapping, the periods and the records held."""
    with writer.catalogue.database.read() as connection:
        periods = authorities.periods(connection)
    source = writer.catalogue.source(writer.source.name)
    parts = files_digest, source.mapped_with, source.prefix, sorted(periods.items()), source.revision
    return hashlib.sha256(repr(parts).encode()).hexdigest()


def _count_as_before(writer: Writer, run: Run) -> bool:
    """Give the run the counts that reading the same files again would. Return False if they cannot be known."""
    last = runs.history(writer.catalogue, run.source, kind="harvest", outcome="ok")
    if not last:
        return False
    with writer.catalogue.database.read() as connection:
        current, _ = tallies.current(connection, run.source)
    run.counts.update(unchanged=current["published"], withheld=current["withheld"], rejected=current["rejected"])
    run.counts["repaired"], run.done, run.full = last[0].counts["repaired"], last[0].done, True
    return True
