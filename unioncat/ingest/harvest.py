"""Harvesting a source: an endpoint's list, or the partner's files."""

from __future__ import annotations

import threading
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor, as_completed
from pathlib import Path

from unioncat import harvester
from unioncat.catalogue.catalogue import Catalogue
from unioncat.catalogue.runs import running
from unioncat.errors import UnioncatError, UsageError
from unioncat.ingest import deletions
from unioncat.ingest.intake import Intake
from unioncat.ingest.remap import reapply
from unioncat.native import Native
from unioncat.source import Run, Source, stamp
from unioncat.store import natives, records, sources

Watch = Callable[[Run], None]

_PAGE_RECORDS = 1000
_PAGE_BYTES = 4_000_000


def harvest_all(
    catalogue: Catalogue, names: list[str], *, full: bool = False, watch: Watch = lambda run: None
) -> Iterator[Run]:
    """Harvest side by side, giving each run as it ends. Partners on one host take turns."""
    chosen = [catalogue.source(name) for name in dict.fromkeys(names)]
    chosen = chosen or [source for source in catalogue.sources() if source.state == "active"]
    turns = {source.host or source.name: threading.Lock() for source in chosen}
    stopping = threading.Event()

    def watched(run: Run) -> None:
        if stopping.is_set():
            raise UnioncatError("the run was interrupted; the next one goes on from here")
        watch(run)

    def one(source: Source) -> Run:
        try:
            with turns[source.host or source.name]:
                return harvest(catalogue, source.name, full=full, watch=watched)
        except UnioncatError as fault:
            return Run(source.name, "harvest", stamp(), finished=stamp(), outcome="failed", cause=str(fault))

    pool = ThreadPoolExecutor(catalogue.settings.workers)
    try:
        for future in as_completed([pool.submit(one, source) for source in chosen]):
            yield future.result()
    finally:
        stopping.set()
        pool.shutdown(wait=False, cancel_futures=True)


def harvest(catalogue: Catalogue, name: str, *, full: bool = False, watch: Watch = lambda run: None) -> Run:
    if (state := catalogue.source(name).state) != "active":
        raise UsageError(f"{name} is {state}: a manager must approve it before it is harvested")
    with running(catalogue, name, "harvest") as (source, run):
        watch(run)
        mapping = catalogue.mapping(source)
        if source.mapped_with != mapping.digest:
            reapply(catalogue, source, Run(name, "remap", run.started))
        intake = Intake(catalogue, source, mapping, run.counts)
        if source.is_endpoint:
            _harvest_endpoint(catalogue, intake, run, full, watch)
        else:
            take_files(catalogue, intake, run, harvester.read_path(Path(source.location), mapping.layout), watch)
        if run.outcome == "running":
            deletions.conclude(catalogue, run)
    return run


def endpoint_of(catalogue: Catalogue, source: Source) -> harvester.Endpoint:
    settings = catalogue.settings
    return harvester.Endpoint(
        source.location,
        contact=settings.contact,
        timeout=settings.timeout,
        public_only=source.public_only,
        allowed_networks=settings.allowed_networks,
    )


def _harvest_endpoint(catalogue: Catalogue, intake: Intake, run: Run, full: bool, watch: Watch) -> None:
    source = intake.source
    if source.not_before and source.not_before > stamp():
        run.outcome, run.cause = "postponed", f"the partner asked us not to return before {source.not_before}"
        return
    try:
        with endpoint_of(catalogue, source) as endpoint:
            unfinished = source.token if source.list_full or not full else None
            # A resumed list is as old as its first page, so the present still has to be asked for.
            if not unfinished or _list(catalogue, intake, endpoint, run, source.list_full, unfinished, watch):
                _list(catalogue, intake, endpoint, run, full or not source.checkpoint, None, watch)
    except harvester.RetryLaterError as fault:
        run.outcome, run.cause = "postponed", str(fault)
        with catalogue.database.atomic() as connection:
            sources.update(connection, source, not_before=stamp(fault.until))


def _list(
    catalogue: Catalogue,
    intake: Intake,
    endpoint: harvester.Endpoint,
    run: Run,
    full: bool,
    token: str | None,
    watch: Watch,
) -> bool:
    """Take one list, saving each page with its token. Says whether it went on from `token` to the end."""
    source = intake.source
    run.full |= full
    resumed = True
    prefix = source.prefix or intake.mapping.profile.prefix
    for page in endpoint.pages(prefix, source.set_spec or None, None if full else source.checkpoint, token):
        for native in page.natives:
            native.harvested = page.response_date or run.started
        arrivals = intake.arrivals(page.natives)
        with catalogue.database.write() as transaction:
            connection = transaction.connection
            if page.first:
                resumed, run.done = False, 0
                natives.forget_seen(connection, source.name)
                sources.update(connection, source, list_started=page.response_date, list_full=full)
            intake.write(transaction, arrivals)
            if any(native.cuts_list or not native.identifier for native in page.natives):
                # The unreadable record may be any of ours, so this list cannot show which have gone.
                sources.update(connection, source, list_full=False)
            sources.update(connection, source, token=page.token)
            if page.doubtful:
                run.cause = "the list ended early or oddly, so the next run asks for the same period again"
            elif page.token is None:
                sources.update(connection, source, checkpoint=source.list_started)
                if source.list_full:
                    records.doom_unseen(connection, source.name, (*records.LIVE, "rejected"))
            if page.token is None:
                natives.forget_seen(connection, source.name)
            run.done, run.expected = run.done + len(page.natives), page.size
            sources.save_run(connection, run)
        watch(run)
    return resumed


def take_files(catalogue: Catalogue, intake: Intake, run: Run, payloads: Iterable[Native], watch: Watch) -> None:
    """Files are always read whole. If any part is unreadable, nothing is taken to have vanished."""
    name = intake.source.name
    run.full = True
    unreadable = False
    cut: list[str] = []
    with catalogue.database.atomic() as connection:
        natives.forget_seen(connection, name)
    for page in _pages(payloads):
        unreadable |= any(native.kind == "unreadable" for native in page)
        cut += [f"{each.place}: {each.issues[-1].message}" for each in page if each.cuts_list][: 3 - len(cut)]
        arrivals = intake.arrivals(page)
        with catalogue.database.write() as transaction:
            intake.write(transaction, arrivals)
            run.done += len(page)
            sources.save_run(transaction.connection, run)
        watch(run)
    if cut:
        run.outcome, run.cause = "failed", f"not everything could be read, so nothing was deleted. {' '.join(cut)}"
    with catalogue.database.atomic() as connection:
        if not cut:
            records.doom_unseen(connection, name, ("rejected",) if unreadable else (*records.LIVE, "rejected"))
        natives.forget_seen(connection, name)


def _pages(payloads: Iterable[Native]) -> Iterator[list[Native]]:
    page: list[Native] = []
    size = 0
    for native in payloads:
        page.append(native)
        size += len(native.payload)
        if len(page) >= _PAGE_RECORDS or size >= _PAGE_BYTES:
            yield page
            page, size = [], 0
    if page:
        yield page
