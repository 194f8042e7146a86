"""Seeing one job through: its limits, its turn at the partner's host, and the alerts if it goes wrong."""

from __future__ import annotations

import logging
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, nullcontext, suppress
from functools import partial

from unioncat import isolation
from unioncat.catalogue import BusyError, indexing, runs, sources
from unioncat.catalogue.catalogue import Catalogue
from unioncat.errors import UnavailableError
from unioncat.ingest import dry_run
from unioncat.jobs import alerts, partner_alerts
from unioncat.jobs.job import Job, perform, record_death
from unioncat.messages import text_of
from unioncat.settings import Settings
from unioncat.source import Run, Source, stamp

log = logging.getLogger(__name__)


class NotItsTurnError(Exception):
    """Another process is harvesting from the same host."""


def host_of(job: Job, source: Source) -> str:
    """Return the host at which the job must take its turn; nothing if it asks no partner."""
    return source.host if job.kind == "harvest" else ""


def _host_lock(host: str) -> str:
    return f"the host {host}"


@contextmanager
def rehearse(catalogue: Catalogue, job: Job, watch: runs.Watch) -> Iterator[tuple[Catalogue, Run]]:
    """Do the job on a copy of its source, under the same limits and in its turn. Give the copy and its run."""
    with dry_run.copy_of(catalogue, job.source) as copy:
        source = sources.edit(copy, job.source, paused=False)
        host = host_of(job, source)
        with catalogue.database.lock(_host_lock(host), wait=True) if host else nullcontext():
            if limits := _limits(catalogue.settings, job, source):
                run = isolation.call(_rehearse_apart, (copy.settings, job), limits)
            else:
                run = perform(copy, job, watch)
        yield copy, run


def _rehearse_apart(settings: Settings, job: Job) -> Run:
    with Catalogue(settings) as copy:
        return perform(copy, job)


def _limits(settings: Settings, job: Job, source: Source) -> isolation.Limits | None:
    """Return the limits on a job that may run a partner's mapping. Discarding what is held runs none."""
    if not (source.owner or source.public_only) or (job.kind == "release" and job.discard):
        return None
    return isolation.Limits(settings.partner_run_seconds, settings.partner_run_megabytes)


def supervise(
    catalogue: Catalogue, job: Job, watch: runs.Watch, wanted: Callable[[], bool], *, background: bool
) -> Run | None:
    """Run the job, unless it is no longer `wanted` once its turn has come.

    A partner's source is worked on in a process of its own, under the limits. In the `background` every source is, so
    that a run cannot slow or bring down the server.
    """
    source = catalogue.source(job.source)
    with ExitStack() as turn:
        if host := host_of(job, source):
            try:
                turn.enter_context(catalogue.database.lock(_host_lock(host)))
            except BusyError:
                with runs.locked(catalogue, job.source):  # if it is this very source, say so at once
                    raise NotItsTurnError from None
        if not wanted():
            return None
        earlier = runs.history(catalogue, job.source, 20)
        try:
            run = _perform(catalogue, job, source, watch, earlier[0].id if earlier else 0, background)
        except (UnavailableError, OSError) as fault:  # not even its start could be stored
            run = Run(job.source, job.kind, stamp(), finished=stamp(), outcome="failed", cause=text_of(fault))
    if alert := alerts.about(run, earlier):
        alerts.send(catalogue.settings, alert)
    partner_alerts.send(catalogue, run, earlier)
    return run


def _perform(catalogue: Catalogue, job: Job, source: Source, watch: runs.Watch, before: int, background: bool) -> Run:
    settings = catalogue.settings
    limits = _limits(settings, job, source)
    if not (limits or background):
        return perform(catalogue, job, watch)
    try:
        return isolation.call(_perform_apart, (settings, job, background), limits)
    except isolation.DiedError as fault:
        return record_death(catalogue, job, before, text_of(fault))


def _perform_apart(settings: Settings, job: Job, background: bool) -> Run:
    with Catalogue(settings) as catalogue:
        run = perform(catalogue, job, at_end=partial(_make_searchable, catalogue))
        if background and job.kind != "release":
            _prepare_reports(catalogue, job.source)
        return run


def _make_searchable(catalogue: Catalogue) -> None:
    """Catch the index up, so that whoever sees that the run has ended finds its records."""
    # The process that started the run tries too, and logs why not. With no memory left, a library cannot be imported.
    with suppress(UnavailableError, MemoryError, ImportError):
        indexing.catch_up(catalogue)


def _prepare_reports(catalogue: Catalogue, name: str) -> None:
    """Make the passes over all the records now, so that the first page to be opened does not wait for them."""
    from unioncat.reports import duplicates, field_statistics, selection

    try:
        field_statistics.statistics_of(selection.RecordQuery(catalogue, name))
        duplicates.catch_up(catalogue)
    except Exception as fault:  # the run has ended, and its outcome stands
        log.warning("The reports of %s will be counted when they are first opened: %r", name, fault)
