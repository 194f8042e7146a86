"""Taking up what a dead process left: a remap or a take-down that did not end, and a harvest that was still waiting."""

from __future__ import annotations

import logging
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial

from unioncat.catalogue import BusyError, indexing, runs
from unioncat.catalogue.catalogue import Catalogue
from unioncat.errors import UnioncatError
from unioncat.ingest import takedowns
from unioncat.jobs import runner
from unioncat.jobs.job import Job
from unioncat.messages import Message

log = logging.getLogger(__name__)

POLL_SECONDS = 1.0
_LONGEST_PAUSE = 900


def _is_half_remapped(catalogue: Catalogue, name: str) -> bool:
    return catalogue.source(name).is_remapping and not runs.is_running(catalogue, name)


def finish_remaps(catalogue: Catalogue) -> None:
    """Finish every remap that was broken off, because its mapping may restrict records that are still public."""
    for source in catalogue.sources():
        if source.is_remapping and _is_half_remapped(catalogue, source.name):
            log.warning("The remap of %s was broken off, and is being finished.", source.name)
            try:
                run = runner.run(catalogue, Job(source.name, "remap"))
            except BusyError:
                continue
            if run.outcome == "failed":
                raise UnioncatError(
                    Message(
                        "the remap of {name} cannot be finished, so some of its records may be wrongly public: {cause}",
                        name=source.name,
                        cause=run.cause,
                    )
                )


@contextmanager
def recovering(catalogue: Catalogue) -> Iterator[None]:
    """For a server: while the block runs, take up unfinished work and keep the index up with the store."""
    stop = threading.Event()
    pauses: dict[str, tuple[float, float]] = {}  # for a remap that keeps failing: the pause, and when it ends

    def take_up() -> None:
        takedowns.finish_all(catalogue)
        background = runner.in_background(catalogue)
        for source in catalogue.sources():
            name = source.name
            if not source.is_remapping:
                pauses.pop(name, None)
            if not (source.is_remapping or source.requested) or background.is_occupied_with(name):
                continue
            pause, until = pauses.get(name, (POLL_SECONDS / 2, 0))
            if runs.is_running(catalogue, name):
                continue
            if source.requested and source.state == "active" and not source.paused:
                background.submit(Job(name), partial(runner.is_requested, catalogue, name))
            if source.is_remapping and time.monotonic() >= until:
                pauses[name] = min(2 * pause, _LONGEST_PAUSE), time.monotonic() + 2 * pause
                background.submit(Job(name, "remap"), partial(_is_half_remapped, catalogue, name))

    def watch() -> None:
        while True:
            try:
                take_up()
            except UnioncatError as fault:  # /healthz reports a database that is down
                log.debug("Unfinished work cannot be looked for: %s", fault)
            if stop.wait(POLL_SECONDS):
                return

    thread = threading.Thread(target=watch, name="recovery", daemon=True)
    thread.start()
    try:
        with indexing.following(catalogue, finish=False):
            yield
    finally:
        stop.set()
        thread.join()
