"""Keeping the index up with the store's change sequence."""

from __future__ import annotations

import logging
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from functools import partial

from unioncat import isolation
from unioncat.catalogue import runs
from unioncat.catalogue.catalogue import Catalogue
from unioncat.errors import UnioncatError
from unioncat.index import Change
from unioncat.settings import Settings
from unioncat.store import public

log = logging.getLogger(__name__)

# A backlog this long is worth starting a process for: it has a core of its own, and does not slow ours.
_OWN_PROCESS = 800


def _changes(
    catalogue: Catalogue, after: int, *, before: int | None = None, lingering: bool = False
) -> Iterator[Change]:
    """A lingering stream waits a little for a run's next page, which saves the index a commit for each."""
    idle = 0
    while True:
        with catalogue.database.read() as connection:
            page = public.changes(connection, public.Window(after, before), 500)
        if page:
            yield from (Change(each.seq, each.id, each.record) for each in page)
            after, idle = page[-1].seq, 0
        elif lingering and idle < 10 and any(runs.seems_running(catalogue, s.name) for s in catalogue.sources()):
            idle += 1
            time.sleep(0.1)
        else:
            return


def _feed(settings: Settings) -> None:
    with Catalogue(settings) as catalogue:
        catalogue.index.follow(partial(_changes, catalogue, lingering=True), catalogue.database.clock().catalogue_id)


def lag(catalogue: Catalogue) -> int:
    """How many sequence numbers the index is behind."""
    clock = catalogue.database.clock()
    return int(clock.seq) - catalogue.index.checkpoint(clock.catalogue_id)


def is_lost(catalogue: Catalogue) -> bool:
    """The store has records, the index has none, and no first harvest explains that."""
    clock = catalogue.database.clock()
    return bool(clock.seq) and not catalogue.index.checkpoint(clock.catalogue_id) and not runs.any_running(catalogue)


def catch_up(catalogue: Catalogue) -> None:
    """Up to the present, and no further: behind a running harvest it would never end."""
    clock = catalogue.database.clock()
    catalogue.index.follow(partial(_changes, catalogue, before=clock.seq + 1), clock.catalogue_id)


def catch_up_if_idle(catalogue: Catalogue) -> None:
    """Mend the index after a crash or an outage, but do not wait for a run that is feeding it."""
    behind = lag(catalogue)
    if behind and (behind == catalogue.database.clock().seq or not runs.any_running(catalogue)):
        catch_up(catalogue)


def reindex(catalogue: Catalogue) -> None:
    catalogue.index.rebuild(partial(_changes, catalogue), catalogue.database.clock().catalogue_id)


def keeping_up(catalogue: Catalogue) -> AbstractContextManager[None]:
    """For a run: index its changes in the background while it makes them."""
    return _following(catalogue, lambda: True)


def mending(catalogue: Catalogue) -> AbstractContextManager[None]:
    """For a server: catch up only where no run is doing so, as after a crash, an outage or a lost index."""
    before = None

    def stuck() -> bool:
        nonlocal before
        clock = catalogue.database.clock()
        earlier, before = before, (clock.seq, catalogue.index.checkpoint(clock.catalogue_id))
        return earlier == before

    return _following(catalogue, stuck)


@contextmanager
def _following(catalogue: Catalogue, due: Callable[[], bool]) -> Iterator[None]:
    stop = threading.Event()

    def follow() -> None:
        reported = ""
        while not stop.wait(1):
            try:
                if (behind := lag(catalogue)) and due():
                    if behind > _OWN_PROCESS:
                        isolation.call(_feed, (catalogue.settings,), None)
                    else:
                        catch_up(catalogue)
                reported = ""
            except UnioncatError as fault:
                if str(fault) != reported:
                    log.warning("The index is behind, and will catch up when it can: %s", fault)
                reported = str(fault)

    thread = threading.Thread(target=follow, name="indexer", daemon=True)
    thread.start()
    try:
        yield
    finally:
        stop.set()
    thread.join()
