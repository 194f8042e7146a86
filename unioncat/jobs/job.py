"""A job: one run that has been asked for, and doing it under its source's lock with its outcome stored."""

from __future__ import annotations

import logging
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from unioncat import addresses, mappings
from unioncat.catalogue import runs
from unioncat.catalogue.catalogue import Catalogue
from unioncat.errors import UnavailableError, UnioncatError, UsageError
from unioncat.ingest import counting, holds, importing, undo
from unioncat.ingest.harvest import harvest
from unioncat.ingest.remap import remap
from unioncat.ingest.writer import Writer
from unioncat.messages import Message, text_of
from unioncat.source import MappingVersion, Run, Source, stamp
from unioncat.store import sources, tallies

log = logging.getLogger(__name__)


@dataclass(frozen=True, slots=True)
class Job:
    source: str
    kind: Literal["harvest", "remap", "release", "undo", "import"] = "harvest"
    full: bool = False  # a harvest fetches everything
    version: MappingVersion | None = None  # a remap first makes this the source's mapping
    discard: bool = False  # a release keeps the records instead
    keep_addresses: bool = True  # a release gives the records of a migration the addresses of their matches
    seen: str | None = None  # refuse unless this is still the digest of what is held, or the id of the run to undo
    path: Path | None = None  # what an import reads
    account: str = ""  # whose name an import's revisions bear
    replace_edited: bool = False  # an import also replaces the records that were changed here


def perform(
    catalogue: Catalogue, job: Job, watch: runs.Watch = lambda run: None, at_end: Callable[[], None] = lambda: None
) -> Run:
    """Do the job in this thread. What keeps it from beginning is raised; any later fault becomes the run's outcome.

    `at_end` is called after the work, while the run still shows as running.
    """
    with runs.locked(catalogue, job.source) as source:
        _check(catalogue, job, source)
        full = job.full or source.requested == "full"
        with _recorded(catalogue, job, source) as run:
            watch(run)
            writer = Writer.of_run(catalogue, source, run)
            match job.kind:
                case "harvest":
                    harvest(writer, run, watch, full=full)
                case "remap":
                    remap(writer, run, watch, job.version)
                case "release" if job.discard:
                    holds.discard(catalogue, source)
                    run.cause = Message("What was held is discarded, and the records stay as they were.")
                case "release":
                    holds.release(writer, keep_addresses=job.keep_addresses)
                    if source.held_mapping:
                        remap(writer, run, watch, source.held_mapping, meant=True)
                case "import" if job.path:
                    importing.import_files(writer, run, watch, job.path, job.account, replace_edited=job.replace_edited)
                case "undo":
                    undo.undo(writer, run, watch, undo.check(catalogue, source))
            at_end()
        return run


def paused(source: Source) -> Message:
    return Message("{name} is paused; `unioncat source resume {name}` lets it be harvested again", name=source.name)


def _check(catalogue: Catalogue, job: Job, source: Source) -> None:
    if job.kind in ("harvest", "undo"):
        source.require_harvested()
    if job.kind == "import":
        source.require_catalogued()
    if job.kind == "harvest" and source.state != "active":
        raise UsageError(
            Message("{name} is not approved: a manager must approve it before it is harvested", name=source.name)
        )
    if job.kind == "harvest" and source.paused:
        raise UsageError(paused(source))
    if job.kind == "release":
        _check_release(catalogue, job, source)
    if job.kind == "undo":
        undo.check(catalogue, source, job.seen)
    if job.version:
        mappings.load(job.version.name, job.version.text)


def _check_release(catalogue: Catalogue, job: Job, source: Source) -> None:
    if not (waiting := holds.waiting(catalogue, source)):
        raise UsageError(Message("no deletions are held for {name}, and no updates", name=source.name))
    if job.seen is not None and job.seen != holds.digest(catalogue, source):
        raise UsageError(Message("another run has changed what is held since you saw it; look at it again"))
    if not (waiting.held_by or job.discard):
        raise UsageError(
            Message(
                "no harvest has come to its end and confirmed what waits in {name}, so it cannot be released; "
                "harvest the source again",
                name=source.name,
            )
        )


@contextmanager
def _recorded(catalogue: Catalogue, job: Job, source: Source) -> Iterator[Run]:
    run = Run(source.name, job.kind, stamp())
    with catalogue.database.write() as transaction:
        sources.start_run(transaction.connection, run)
        if job.kind == "harvest":
            sources.update(transaction.connection, source, requested=None)
    try:
        yield run
    except UnioncatError as fault:
        run.outcome, run.cause = "failed", text_of(fault)
    except MemoryError:
        run.outcome, run.cause = "failed", Message("the run needs more memory than it is allowed")
    except Exception as fault:
        log.debug("The run of %s failed", source.name, exc_info=True)
        run.outcome = "failed"
        run.cause = Message("unexpected fault: {kind}: {cause}", kind=type(fault).__name__, cause=fault)
        run.cause = addresses.scrubbed(run.cause, source.location)
    if run.outcome == "running":
        run.outcome = "ok"
    _finish(catalogue, run)


def record_death(catalogue: Catalogue, job: Job, before: int, cause: str) -> Run:
    """Store why a job's process ended without an answer. `before` is the id of the source's run before it."""
    with runs.locked(catalogue, job.source) as source:
        last = next(iter(runs.history(catalogue, job.source)), None)
        if last is None or last.id == before:
            with _recorded(catalogue, job, source) as last:
                last.outcome, last.cause = "failed", cause
        elif last.outcome == "running":  # otherwise it had ended, and only its reports are behind
            last.outcome, last.cause = "failed", cause
            _finish(catalogue, last)
        return last


def _finish(catalogue: Catalogue, run: Run) -> None:
    run.finished = stamp()
    try:
        with catalogue.database.read() as connection:  # a long count must not keep other sources' runs waiting
            tally = counting.settle(connection, run)
        with catalogue.database.atomic() as connection:
            sources.save_run(connection, run)
            tallies.save(connection, run.id, tally.revision, tally.implied, tally.moves)
            sources.save_issue_counts(connection, run)
    except UnavailableError as fault:
        run.outcome, run.cause = "failed", run.cause or text_of(fault)
