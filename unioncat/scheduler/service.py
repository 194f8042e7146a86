"""The scheduler itself. Every server process has one; whichever holds the lock is at work."""

from __future__ import annotations

import logging
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import UTC, datetime

from apscheduler.executors.debug import DebugExecutor
from apscheduler.schedulers.background import BackgroundScheduler

from unioncat.catalogue import BusyError, Catalogue, runs
from unioncat.catalogue.cron import trigger
from unioncat.errors import NotFoundError, UnioncatError
from unioncat.jobs import alerts, background
from unioncat.scheduler.timetable import RETRIES, next_run, wants_full
from unioncat.source import NIGHTLY, Run, Source, stamp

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
        yield
    finally:
        scheduler.stop.set()
        thread.join()


class _Scheduler:
    def __init__(self, catalogue: Catalogue, poll: float) -> None:
        self.catalogue, self.poll = catalogue, poll
        self.stop = threading.Event()
        self._workers = threading.Semaphore(catalogue.settings.workers)
        self._taken: set[str] = set()  # the sources that are running, or waiting for a worker
        self._resting: dict[str, datetime] = {}  # back-off for a failure that the store could not record

    def serve(self) -> None:
        reported = ""
        while not self.stop.is_set():
            try:
                with self.catalogue.database.lock("the schedule"):
                    self._lead()
            except BusyError:
                reported = ""
            except Exception as fault:
                if str(fault) != reported:
                    log.error("The schedule is paused, and goes on when it can: %s", fault)
                reported = str(fault)
            self.stop.wait(self.poll)

    def _lead(self) -> None:
        jobs = BackgroundScheduler(timezone=UTC, executors={"default": DebugExecutor()})
        jobs.start()
        log.info("This process runs the schedule, in the time zone %s.", self.catalogue.settings.timezone)
        try:
            while not self.stop.is_set():
                timetable = [(due, source.name) for source in self.catalogue.sources() if (due := self._due(source))]
                jobs.remove_all_jobs()
                for due, name in sorted(timetable):
                    jobs.add_job(self._fire, "date", [name], run_date=due, misfire_grace_time=None)
                self.stop.wait(self.poll)
        finally:
            jobs.shutdown()

    def _due(self, source: Source) -> datetime | None:
        due = next_run(self.catalogue, source)
        return due and max(due, self._resting.get(source.name, due))

    def _fire(self, name: str) -> None:
        """Each run gets a daemon thread: a pool would keep the process from ending until the run had."""
        if name not in self._taken:
            self._taken.add(name)
            threading.Thread(target=self._take_turn, args=(name,), name=f"harvest {name}", daemon=True).start()

    def _take_turn(self, name: str) -> None:
        """A source that finds its host busy is still due at the next poll."""
        try:
            with self._workers, suppress(BusyError, NotFoundError):
                host = self.catalogue.source(name).host
                # Deciding under this lock means that even two schedulers at once could not double a run.
                with self.catalogue.database.lock(f"the host {host}" if host else f"the files of {name}"):
                    source = self.catalogue.source(name)
                    due = self._due(source)
                    if due and due <= datetime.now(UTC) and not self.stop.is_set() and not self._host_busy(source):
                        self._harvest(source)
        except (UnioncatError, OSError) as fault:
            log.error("The harvest of %s is put off: %s", name, fault)
        finally:
            self._taken.discard(name)

    def _host_busy(self, source: Source) -> bool:
        """With a run that somebody started by hand."""
        neighbours = [each for each in self.catalogue.sources() if source.host and each.host == source.host]
        return any(runs.is_running(self.catalogue, each.name) for each in neighbours or [source])

    def _harvest(self, source: Source) -> None:
        earlier = runs.history(self.catalogue, source.name, 20, kind="harvest")
        full = wants_full(self.catalogue, source)
        try:
            run = background.run(self.catalogue, source.name, full=full)
        except (BusyError, NotFoundError):
            raise
        except (UnioncatError, OSError) as fault:
            run = Run(source.name, "harvest", stamp(), finished=stamp(), outcome="failed", cause=str(fault))
            self._resting[source.name] = datetime.now(UTC) + RETRIES[0]
        counts = ", ".join(f"{count} {name}" for name, count in run.counts.items())
        log.log(
            logging.INFO if run.outcome == "ok" else logging.WARNING,
            f"{run.source} {run.outcome}: {counts}{f'; {run.cause}' if run.cause else ''}",
            extra={"details": {"source": run.source, "outcome": run.outcome, "full": run.full, "counts": run.counts}},
        )
        if alert := alerts.about(run, earlier):
            alerts.send(self.catalogue.settings, alert)
