"""The queue that every run goes through, whether the command line, the desk or the schedule asks for it.

Up to `workers` harvests run at once, and those on one host take turns. One that waits holds no thread and no worker.
A remap, a release or an undo asks no partner and may carry a restriction, so it never waits.
"""

from __future__ import annotations

import logging
import threading
import time
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, as_completed, wait
from dataclasses import dataclass, field
from weakref import WeakKeyDictionary, proxy

from unioncat.catalogue import BusyError, indexing, runs
from unioncat.catalogue.catalogue import Catalogue
from unioncat.errors import NotFoundError, UnioncatError
from unioncat.jobs.job import Job
from unioncat.jobs.supervision import NotItsTurnError, host_of, supervise
from unioncat.messages import Message, text_of
from unioncat.source import Run, stamp
from unioncat.store import sources

log = logging.getLogger(__name__)

_RETRY_SECONDS = 0.5  # until a job that could not start is tried again
_REST_SECONDS = 900  # after a failure that the store could not record, which the timetable therefore cannot see


@dataclass(eq=False, slots=True)
class Ticket:
    job: Job
    host: str
    wanted: Callable[[], bool]
    result: Future[Run | None] = field(default_factory=Future)
    passed_over: bool = False  # it has had to wait
    not_before: float = 0


class Runner:
    def __init__(self, catalogue: Catalogue, watch: runs.Watch = lambda run: None, *, background: bool = False) -> None:
        self._catalogue, self._watch, self._background = catalogue, watch, background
        self._lock = threading.RLock()
        self._waiting: list[Ticket] = []
        self._running: set[Ticket] = set()
        self._resting: dict[str, float] = {}
        self._timer: threading.Timer | None = None

    def submit(self, job: Job, wanted: Callable[[], bool] = lambda: True) -> Ticket:
        """Queue a job. `wanted` is asked when its turn comes, because another process may have done it by then."""
        ticket = Ticket(job, host_of(job, self._catalogue.source(job.source)), wanted)
        with self._lock:
            self._waiting.append(ticket)
            self._dispatch()
        return ticket

    def is_occupied_with(self, name: str) -> bool:
        """Whether a job for the source waits or runs here, or has just failed without trace."""
        with self._lock:
            queued = any(ticket.job.source == name for ticket in (*self._waiting, *self._running))
            return queued or time.monotonic() < self._resting.get(name, 0)

    def cancel(self, tickets: Iterable[Ticket]) -> None:
        """Take out those of the jobs that have not started."""
        with self._lock:
            for ticket in set(tickets).intersection(self._waiting):
                self._waiting.remove(ticket)
                ticket.result.cancel()

    def _dispatch(self) -> None:
        with self._lock:
            harvests = [ticket for ticket in self._running if ticket.job.kind == "harvest"]
            for ticket in list(self._waiting):
                if ticket.job.kind == "harvest":
                    busy = len(harvests) >= self._catalogue.settings.workers
                    if busy or (ticket.host and any(other.host == ticket.host for other in harvests)):
                        ticket.passed_over = True
                        continue
                if time.monotonic() >= ticket.not_before and self._start(ticket) and ticket.job.kind == "harvest":
                    harvests.append(ticket)
            if self._timer is None and any(ticket.not_before for ticket in self._waiting):
                self._dispatch_later()

    def _start(self, ticket: Ticket) -> bool:
        # A daemon thread, because a pool would keep the process from ending until the run had.
        thread = threading.Thread(target=self._work, args=(ticket,), name=ticket.job.source, daemon=True)
        try:
            thread.start()
        except RuntimeError:  # the system allows no more threads just now
            ticket.passed_over, ticket.not_before = True, time.monotonic() + _RETRY_SECONDS
            return False
        self._waiting.remove(ticket)
        self._running.add(ticket)
        return True

    def _dispatch_later(self) -> None:
        def dispatch() -> None:
            with self._lock:
                self._timer = None
                self._dispatch()

        timer = threading.Timer(_RETRY_SECONDS, dispatch)
        timer.daemon = True
        try:
            timer.start()
        except RuntimeError:  # the end of any other job, or the next submission, tries again
            return
        self._timer = timer

    def _work(self, ticket: Ticket) -> None:
        run: Run | None = None
        fault: BaseException | None = None
        try:
            run = supervise(self._catalogue, ticket.job, self._watch, ticket.wanted, background=self._background)
        except BaseException as caught:
            fault = caught
        with self._lock:
            self._running.remove(ticket)
            if isinstance(fault, NotItsTurnError):
                for other in (ticket, *(each for each in self._waiting if each.host == ticket.host)):
                    other.passed_over, other.not_before = True, time.monotonic() + _RETRY_SECONDS
                self._waiting.insert(0, ticket)
            elif run and not run.id:
                self._resting[run.source] = time.monotonic() + _REST_SECONDS
            self._dispatch()
        if self._background and not isinstance(fault, NotItsTurnError | BusyError | NotFoundError):
            _log(ticket.job, run, fault)
        if fault is None:
            ticket.result.set_result(run)
        elif not isinstance(fault, NotItsTurnError):
            ticket.result.set_exception(fault)


def _log(job: Job, run: Run | None, fault: BaseException | None) -> None:
    if fault:
        log.error("The %s of %s could not begin: %s", job.kind, job.source, fault)
    elif run:
        counts = ", ".join(f"{count} {name}" for name, count in run.counts.items())
        log.log(
            logging.INFO if run.outcome == "ok" else logging.WARNING,
            "%s",
            f"{run.source} {run.outcome}: {counts}{f'; {run.cause}' if run.cause else ''}",
            extra={"details": {"source": run.source, "outcome": run.outcome, "full": run.full, "counts": run.counts}},
        )


def run_all(catalogue: Catalogue, jobs: list[Job], watch: runs.Watch = lambda run: None) -> Iterator[Run]:
    """Run the jobs and yield each run as it ends. One that cannot begin is a failed run."""
    stopping = threading.Event()

    def watched(run: Run) -> None:
        if stopping.is_set():
            raise UnioncatError(Message("the run was interrupted; the next one goes on from here"))
        watch(run)

    for job in jobs:
        catalogue.source(job.source)  # a mistyped name stops all before any has begun
    runner = Runner(catalogue, watched)
    with indexing.following(catalogue):
        tickets = {ticket.result: ticket for ticket in map(runner.submit, jobs)}
        try:
            for result in as_completed(tickets):
                try:
                    yield from filter(None, [result.result()])
                except UnioncatError as fault:
                    job = tickets[result].job
                    yield Run(job.source, job.kind, stamp(), finished=stamp(), outcome="failed", cause=text_of(fault))
        finally:
            stopping.set()
            runner.cancel(tickets.values())
            wait([result for result in tickets if not result.done()], 2)  # so that they can store why they stopped


def run(catalogue: Catalogue, job: Job, watch: runs.Watch = lambda run: None) -> Run:
    """Run one job and return once its changes are searchable. Raise whatever keeps it from beginning."""
    with indexing.following(catalogue):
        done = Runner(catalogue, watch).submit(job).result.result()
    assert done  # nothing said that it might be unwanted
    return done


_in_background: WeakKeyDictionary[Catalogue, Runner] = WeakKeyDictionary()


def in_background(catalogue: Catalogue) -> Runner:
    """Return the runner that a server's desk and schedule share. The server keeps the index up with its runs."""
    return _in_background.setdefault(catalogue, Runner(proxy(catalogue), background=True))


def start(catalogue: Catalogue, job: Job) -> None:
    """Start a job in the background. Return once it has begun or has to wait; raise what keeps it from beginning.

    A harvest that has to wait is noted in the store, so that it outlives this process.
    """
    with runs.locked(catalogue, job.source) as source:
        before = [each.id for each in runs.history(catalogue, job.source)]
        if job.kind == "harvest" and source.state == "active":
            with catalogue.database.atomic() as connection:
                full = job.full or source.requested == "full"
                sources.update(connection, source, requested="full" if full else "changes")
    ticket = in_background(catalogue).submit(
        job, lambda: not source.requested or job.kind != "harvest" or is_requested(catalogue, job.source)
    )
    while not ticket.passed_over and [each.id for each in runs.history(catalogue, job.source)] == before:
        if wait([ticket.result], 0.1).done:
            ticket.result.result()
            return


def is_requested(catalogue: Catalogue, name: str) -> bool:
    return bool(catalogue.source(name).requested)
