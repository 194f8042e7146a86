"""A run: one piece of work on one source, under its lock, with its outcome stored."""

from __future__ import annotations

import logging
from collections.abc import Iterator
from contextlib import contextmanager

from unioncat.catalogue.catalogue import Catalogue
from unioncat.errors import UnavailableError, UnioncatError
from unioncat.source import Run, Source, stamp
from unioncat.store import BusyError, records, sources

log = logging.getLogger(__name__)


@contextmanager
def locked(catalogue: Catalogue, name: str) -> Iterator[Source]:
    """The source as it stands once no other run can change it."""
    catalogue.source(name)
    with catalogue.database.lock(f"the source {name}"):
        yield catalogue.source(name)


@contextmanager
def running(catalogue: Catalogue, name: str, kind: str) -> Iterator[tuple[Source, Run]]:
    """A fault inside the block becomes the run's outcome, and goes no further."""
    with locked(catalogue, name) as source:
        run = Run(name, kind, stamp())
        with catalogue.database.write() as transaction:
            sources.start_run(transaction.connection, run)
        try:
            yield source, run
        except UnioncatError as fault:
            run.outcome, run.cause = "failed", str(fault)
        except MemoryError:
            run.outcome, run.cause = "failed", "the run needs more memory than it is allowed"
        except Exception as fault:
            log.debug("The run of %s failed", name, exc_info=True)
            run.outcome, run.cause = "failed", f"unexpected fault: {type(fault).__name__}: {fault}"
        if run.outcome == "running":
            run.outcome = "ok"
        finish(catalogue, run)


def finish(catalogue: Catalogue, run: Run) -> None:
    """Store how the run ended. The caller holds the source's lock."""
    run.finished = stamp()
    try:
        with catalogue.database.atomic() as connection:
            run.totals = records.totals(connection, run.source)
            sources.save_run(connection, run)
            sources.save_issue_counts(connection, run)
    except UnavailableError as fault:
        run.outcome, run.cause = "failed", run.cause or str(fault)


def history(catalogue: Catalogue, name: str, limit: int = 1, **having: object) -> list[Run]:
    """The latest runs, newest first; only those with the attributes given, such as `kind="harvest"`."""
    with catalogue.database.read() as connection:
        return sources.latest_runs(connection, name, limit, **having)


def seems_running(catalogue: Catalogue, name: str) -> bool:
    return [run.outcome for run in history(catalogue, name)] == ["running"]


def is_running(catalogue: Catalogue, name: str) -> bool:
    """A run that was killed still says "running", but has lost its lock."""
    if not seems_running(catalogue, name):
        return False
    try:
        with locked(catalogue, name):
            return False
    except BusyError:
        return True


def any_running(catalogue: Catalogue) -> bool:
    return any(is_running(catalogue, source.name) for source in catalogue.sources())
