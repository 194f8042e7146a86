"""Keeping the index up with the store's change sequence."""

from __future__ import annotations

import logging
import os
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cache, partial

from unioncat import allocator, isolation
from unioncat.catalogue import runs
from unioncat.catalogue.catalogue import Catalogue
from unioncat.catalogue.own_dates import own_dates
from unioncat.errors import NotFoundError, UnavailableError, UnioncatError
from unioncat.index import Change
from unioncat.index.follower import DetailedChange
from unioncat.mappings import Mapping, MappingError
from unioncat.settings import Settings
from unioncat.store import public

log = logging.getLogger(__name__)

# A backlog this long is worth starting a process for: it has a core of its own, and does not slow ours.
_OWN_PROCESS = 800
_PAUSE_SECONDS = 0.1


def lag(catalogue: Catalogue) -> int:
    """Return how many sequence numbers the index is behind."""
    clock = catalogue.database.clock()
    return int(clock.seq) - catalogue.index.checkpoint(clock.catalogue_id)


def is_lost(catalogue: Catalogue) -> bool:
    """Whether the store has records, the index has none, and no first harvest explains that."""
    clock = catalogue.database.clock()
    return bool(clock.seq) and not catalogue.index.checkpoint(clock.catalogue_id) and not runs.any_running(catalogue)


def catch_up(catalogue: Catalogue, *, wait: bool = True, linger: bool = False) -> None:
    """Make every change so far searchable. If another process is writing the index, wait for it to get that far.

    Without `wait`, leave the work to that process. With `linger`, go on for as long as runs keep making changes.
    """
    clock = catalogue.database.clock()
    changes = partial(_changes, catalogue, until=None if linger else clock.seq, linger=linger)
    index = catalogue.index
    while index.try_to_follow(changes, clock.catalogue_id) is None and wait:
        if index.checkpoint(clock.catalogue_id) >= clock.seq:
            return
        time.sleep(_PAUSE_SECONDS)


def reindex(catalogue: Catalogue) -> None:
    catalogue.index.rebuild(partial(_changes, catalogue), catalogue.database.clock().catalogue_id)


@contextmanager
def following(catalogue: Catalogue, *, finish: bool = True) -> Iterator[None]:
    """Catch up in the background while the block runs and, with `finish`, once more at its end.

    An index that cannot be written fails nothing: the store has the changes, so it is logged and tried again.
    """
    stop = threading.Event()
    reported = ""

    def attempt(last: bool) -> None:
        nonlocal reported
        try:
            if last:
                catch_up(catalogue)
            elif (behind := lag(catalogue)) > _OWN_PROCESS and not catalogue.index.is_being_written():
                isolation.call(_catch_up_apart, (catalogue.settings,), None)
            elif behind:
                catch_up(catalogue, wait=False)
            reported = ""
        except UnioncatError as fault:
            if last and not isinstance(fault, UnavailableError):
                raise
            if str(fault) != reported:
                log.warning("What was stored is not yet searchable; the index will catch up when it can: %s", fault)
            reported = str(fault)

    def follow() -> None:
        while not (_wait_for_more(catalogue, stop) if finish else stop.wait(1)):
            attempt(False)

    thread = threading.Thread(target=follow, name="indexer", daemon=True)
    thread.start()
    try:
        yield
    finally:
        stop.set()
    thread.join()
    if finish:
        allocator.give_back_memory()  # the index's threads would not use what the run freed, and take as much again
        attempt(True)


def _wait_for_more(catalogue: Catalogue, stop: threading.Event) -> bool:
    """Wait until a run has written a few times, or has written nothing for two seconds. Return whether to stop.

    A run that ends with one write, as that of a large finding aid does, then needs no second process beside it.
    """
    seen: set[int] = set()
    due = time.monotonic() + 2
    while len(seen) < 3 and time.monotonic() < due and not stop.wait(_PAUSE_SECONDS):
        with suppress(UnavailableError):
            if (seq := catalogue.database.clock().seq) not in seen:
                seen.add(seq)
                due = time.monotonic() + 2
    return stop.is_set()


def _catch_up_apart(settings: Settings) -> None:
    if hasattr(os, "nice"):
        os.nice(5)  # the index can only follow, so the run that it follows comes first
    with Catalogue(settings) as catalogue:
        catch_up(catalogue, wait=False, linger=True)


def _mapping(catalogue: Catalogue, name: str) -> Mapping | None:
    with suppress(NotFoundError, MappingError):  # one source's trouble must not stop the index for all
        return catalogue.mapping(catalogue.source(name))
    return None


def _changes(catalogue: Catalogue, after: int, *, until: int | None = None, linger: bool = False) -> Iterator[Change]:
    """Yield the changes after a sequence number. Lingering for a run's next page saves the index a commit for each."""
    idle = 0
    while True:
        with catalogue.database.read() as connection:
            page, before = public.each_change(connection, public.Window(after), 500), after
        lines: dict[str, tuple[str, ...]] = {}
        mapping_of, reader = cache(partial(_mapping, catalogue)), cache(catalogue.date_reader)
        for each in page:
            after, record = each.seq, each.record
            if not (record and (record.parent or record.native)):
                yield Change(each.seq, each.id, record)
                continue
            change = DetailedChange(each.seq, each.id, record)
            if parent := record.parent:
                if parent not in lines:
                    with catalogue.database.read() as connection:
                        lines |= public.ancestors(connection, [parent])
                change.ancestors = lines[parent]
            if record.native and (mapping := mapping_of(record.source)):
                change.own_dates = own_dates(mapping, record, reader())
            yield change
        if after > before:
            idle = 0
            if until is not None and after >= until:  # behind a running harvest it would never end
                return
        elif linger and idle < 30 and runs.any_running(catalogue):
            idle += 1
            time.sleep(_PAUSE_SECONDS)
        else:
            return
