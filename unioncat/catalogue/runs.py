"""A source's runs as others see them, and the lock that lets only one work on it at a time."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from datetime import UTC, datetime, timedelta

from unioncat.catalogue.catalogue import Catalogue
from unioncat.messages import Message
from unioncat.source import Run, Source, stamp
from unioncat.store import sources

Watch = Callable[[Run], None]  # called after each page of a run; it may raise, to stop the run


def _lock_name(name: str) -> Message:
    return Message("the source {name}", name=name)


@contextmanager
def locked(catalogue: Catalogue, name: str) -> Iterator[Source]:
    """Take the source's lock, and give the source as it then stands. Raise `BusyError` if a run holds the lock."""
    catalogue.source(name)
    with catalogue.database.lock(_lock_name(name)):
        yield catalogue.source(name)


def history(catalogue: Catalogue, name: str, limit: int = 1, **having: object) -> list[Run]:
    """Return the latest runs, newest first; only those with the attributes given, such as `kind="harvest"`.

    A run whose process was killed could not store its outcome. It has lost its lock, and is shown as failed.
    """

    def stored() -> list[Run]:
        with catalogue.database.read() as connection:
            return sources.latest_runs(connection, name, limit, **having)

    found = stored()
    if found and found[0].outcome == "running" and not catalogue.database.is_locked(_lock_name(name)):
        unlocked, found = found[0].id, stored()  # it may have ended just now
        if found and (found[0].id, found[0].outcome) == (unlocked, "running"):
            found[0] = replace(found[0], outcome="failed", cause=sources.DIED, finished=found[0].started)
    return found


def kept_since(catalogue: Catalogue) -> str:
    """Return the time from which runs' changes are kept, and can be undone."""
    return stamp(datetime.now(UTC) - timedelta(days=catalogue.settings.undo_days))


def is_running(catalogue: Catalogue, name: str) -> bool:
    return [run.outcome for run in history(catalogue, name)] == ["running"]


def any_running(catalogue: Catalogue) -> bool:
    with catalogue.database.read() as connection:
        names = sources.with_unfinished_run(connection)
    return any(is_running(catalogue, name) for name in names)
