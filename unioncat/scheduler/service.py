"""The scheduler itself. Every server process has one; whichever holds the lock is at work."""

from __future__ import annotations

import logging
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import UTC, datetime
from functools import partial

from unioncat.catalogue import BusyError, Catalogue, indexing, runs
from unioncat.catalogue.cron import trigger
from unioncat.errors import NotFoundError
from unioncat.jobs import alerts, runner
from unioncat.jobs.job import Job
from unioncat.scheduler.timetable import next_run, wants_full
from unioncat.source import NIGHTLY

log = logging.getLogger(__name__)

POLL_SECONDS = 5.0


@contextmanager
def scheduling(catalogue: Catalogue, poll: float = POLL_SECONDS) -> Iterator[None]:
    """Harvest each source when it is due, while the block runs. Edits are noticed within `poll` seconds."""
    trigger(NIGHTLY, catalogue.settings.timezone)  # a wrong setting is refused now, not at two in the morning
    alerts.check(catalogue.settings)
    scheduler = _Scheduler(catalogue, poll)
    thread = threading.Thread(target=scheduler.serve, name="scheduler", daemon=True)
    thread.start()
    try:
        with indexing.following(catalogue, finish=False):
            yield
    finally:
        scheduler.stop.set()
        thread.join()


class _Scheduler:
    def __init__(self, catalogue: Catalogue, poll: float) -> None:
        self.catalogue, self.poll = catalogue, poll
        self.stop = threading.Event()
        self._runner = runner.in_background(catalogue)
        self._tickets: list[runner.Ticket] = []

    def serve(self) -> None:
        reported = ""
        while not self.stop.is_set():
            try:
                with self.catalogue.database.lock("the schedule"):
                    log.info("This process runs the schedule, in the time zone %s.", self.catalogue.settings.timezone)
                    while not self.stop.wait(self._submit_due()):
                        reported = ""
            except BusyError:
                reported = ""
            except Exception as fault:
                if str(fault) != reported:
                    log.error("The schedule is paused, and goes on when it can: %s", fault)
                reported = str(fault)
            self.stop.wait(self.poll)
        self._runner.cancel(self._tickets)

    def _submit_due(self) -> float:
        """Queue the sources that are due, the longest overdue first. Return the seconds until the next look."""
        self._tickets = [ticket for ticket in self._tickets if not ticket.result.done()]
        idle = (each for each in self.catalogue.sources() if not self._runner.is_occupied_with(each.name))
        timetable = [(due, each.name, each) for each in idle if (due := next_run(self.catalogue, each))]
        for due, name, source in sorted(timetable):
            if (seconds := (due - datetime.now(UTC)).total_seconds()) > 0:
                return min(seconds, self.poll)
            if not runs.is_running(self.catalogue, name):
                job = Job(name, full=wants_full(self.catalogue, source))
                with suppress(NotFoundError):
                    self._tickets.append(self._runner.submit(job, partial(self._is_due, name)))
        return self.poll

    def _is_due(self, name: str) -> bool:
        """Asked again when its turn comes, so that even two schedulers at once could not double a run."""
        due = next_run(self.catalogue, self.catalogue.source(name))
        return due is not None and due <= datetime.now(UTC) and not self.stop.is_set()
