"""Runs and previews outside the calling process. A partner's are held to time and memory limits."""

from __future__ import annotations

import logging
import threading
from collections.abc import Callable
from concurrent.futures import Future, wait
from typing import Any, Literal, TypeVar

from unioncat import isolation
from unioncat.catalogue import indexing, runs
from unioncat.catalogue.catalogue import Catalogue
from unioncat.errors import UnavailableError, UnioncatError
from unioncat.ingest.harvest import harvest
from unioncat.ingest.remap import remap
from unioncat.settings import Settings
from unioncat.source import MappingVersion, Run

log = logging.getLogger(__name__)

T = TypeVar("T")
Kind = Literal["harvest", "remap"]


def limited(function: Callable[..., T], *arguments: Any, seconds: int = 120, megabytes: int = 1024) -> T:
    """A picklable call in a child process. Give it `catalogue.settings`, to open a catalogue of its own."""
    return isolation.call(function, arguments, isolation.Limits(seconds, megabytes))


def start(
    catalogue: Catalogue, name: str, kind: Kind = "harvest", full: bool = False, version: MappingVersion | None = None
) -> None:
    """Return once the run shows in `runs.history`, or raise what kept it from beginning."""
    with runs.locked(catalogue, name):
        before = _latest_id(catalogue, name)
    ended: Future[Run] = Future()

    def supervise() -> None:
        try:
            ended.set_result(run(catalogue, name, kind, full, version))
        except Exception as fault:
            ended.set_exception(fault)

    threading.Thread(target=supervise, name=f"{kind} {name}", daemon=True).start()
    while _latest_id(catalogue, name) == before:
        if wait([ended], 0.1).done:
            ended.result()
            return


def run(
    catalogue: Catalogue, name: str, kind: Kind = "harvest", full: bool = False, version: MappingVersion | None = None
) -> Run:
    """Wait for a run in its own process. A remap first makes `version` the source's mapping, if one is given."""
    source, settings = catalogue.source(name), catalogue.settings
    limits = isolation.Limits(settings.partner_run_seconds, settings.partner_run_megabytes)
    before = _latest_id(catalogue, name)
    try:
        partners = source.owner or source.public_only
        return isolation.call(_work, (settings, name, kind, full, version), limits if partners else None)
    except isolation.DiedError as fault:
        return _record_death(catalogue, name, kind, before, str(fault))


def _latest_id(catalogue: Catalogue, name: str) -> int:
    return max((each.id for each in runs.history(catalogue, name)), default=0)


def _work(settings: Settings, name: str, kind: Kind, full: bool, version: MappingVersion | None) -> Run:
    with Catalogue(settings) as catalogue:
        with indexing.keeping_up(catalogue):
            done = harvest(catalogue, name, full=full) if kind == "harvest" else remap(catalogue, name, version)
        try:
            indexing.catch_up(catalogue)
        except UnavailableError as fault:
            log.warning("The records of %s are stored, but not yet searchable: %s", name, fault)
        _prepare_reports(catalogue, name)
        return done


def _prepare_reports(catalogue: Catalogue, name: str) -> None:
    """Make the passes over all the records now, so that the first page to be opened does not wait for them."""
    from unioncat.reports import duplicates, field_statistics, selection

    try:
        field_statistics.survey(selection.RecordQuery(catalogue, name))
        duplicates.catch_up(catalogue)
    except Exception as fault:  # the run has ended, and its outcome stands
        log.warning("The reports of %s will be counted when they are first opened: %r", name, fault)


def _record_death(catalogue: Catalogue, name: str, kind: Kind, before: int, cause: str) -> Run:
    if _latest_id(catalogue, name) == before:
        with runs.running(catalogue, name, kind):
            raise UnioncatError(cause)
    with runs.locked(catalogue, name):
        (last,) = runs.history(catalogue, name)
        if last.outcome == "running":  # otherwise it had ended, and only the index or the reports are behind
            last.outcome, last.cause = "failed", cause
            runs.finish(catalogue, last)
    return last
