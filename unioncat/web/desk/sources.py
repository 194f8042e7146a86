"""The dashboard, and a source's own page with the decisions that are made on it."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial
from itertools import islice
from typing import Annotated

from fastapi import Form, Path, Query, Request, Response

from unioncat.account import Account
from unioncat.accounts import users
from unioncat.catalogue import Catalogue, runs
from unioncat.errors import UnioncatError
from unioncat.http import problems
from unioncat.http.access import Changeable, Manager, Readable, SignedIn
from unioncat.http.dependencies import TheCatalogue
from unioncat.http.source_status import readable_statuses, source_status
from unioncat.ingest import changes, counting, holds, undo
from unioncat.manage import dashboard, registration, source_actions, takedown_actions
from unioncat.source import Source
from unioncat.web.desk import facts
from unioncat.web.desk.charts import chart
from unioncat.web.desk.frame import Text, go, page
from unioncat.web.desk.routing import desk_router
from unioncat.web.forms import Facts, SentForm

router = desk_router()

Flag = Annotated[bool, Form()]
Start = Annotated[int, Query(ge=0, le=10**9)]

CHANGES_SHOWN = 100


@router.get("/")
def show_dashboard(request: Request, catalogue: TheCatalogue, me: SignedIn) -> Response:
    statuses = readable_statuses(catalogue, me)
    trend = dashboard.daily_totals(statuses, catalogue.settings.timezone)
    return page(request, "dashboard", statuses=statuses, trend=trend, chart=chart)


def _overview(
    request: Request,
    catalogue: Catalogue,
    me: Account,
    source: Source,
    fault: UnioncatError | None = None,
    start: int = 0,
) -> Response:
    # The facts are read first, so that a change while the page is made leaves its forms stale and not wrong.
    source, name = catalogue.source(source.name), source.name
    shown = {
        "approval": facts.approval(catalogue, source) if source.state != "active" or source.proposed else {},
        "held": facts.held(catalogue, name) if holds.waiting(catalogue, source) else {},
        "undo": facts.undoable(catalogue, name),
        "pause": facts.pause(catalogue, name),
    }
    return page(
        request,
        "source",
        fault,
        source=source,
        facts=shown,
        now=source_status(catalogue, me, source),
        owner=users.get(catalogue, source.owner) if source.owner and me.manages else None,
        takedowns=takedown_actions.in_force(catalogue, source=name),
        undoable=undo.last_undoable(catalogue, source),
        kept_since=runs.kept_since(catalogue),
        reason_of=holds.reason_of,
        chart=chart,
        **_held(catalogue, me, source, start),
        **(_review(catalogue, me, source) if shown["approval"] and me.manages else {}),
    )


def _review(catalogue: Catalogue, me: Account, source: Source) -> dict[str, object]:
    try:
        return {"review": registration.review(catalogue, me, source)}
    except UnioncatError as fault:
        return {"review": None, "review_fault": problems.describe(fault)[1]}


def _held(catalogue: Catalogue, me: Account, source: Source, start: int) -> dict[str, object]:
    waiting = holds.waiting(catalogue, source)
    return {"waiting": waiting} | (_paged(changes.held(catalogue, source.name, me), start) if waiting else {})


def _paged(found: Iterator[changes.Change], start: int) -> dict[str, object]:
    shown = list(islice(found, start, start + CHANGES_SHOWN))
    earlier = max(start - CHANGES_SHOWN, 0) if start else None
    return {"changes": shown, "earlier": earlier, "later": start + CHANGES_SHOWN if next(found, None) else None}


def _act(
    request: Request,
    catalogue: Catalogue,
    me: Account,
    source: Source,
    action: Callable[[], object],
    read: Callable[[Catalogue, str], Facts] = lambda *_: {},
) -> Response:
    """Do the action if the facts that `read` gives still hold, or else show the source's page with the refusal."""
    try:
        with request.state.sent.unchanged(source.name, lambda: read(catalogue, source.name)):
            action()
    except UnioncatError as fault:
        return _overview(request, catalogue, me, source, fault)
    return go(f"/sources/{source.name}")


@router.get("/sources/{name}")
def show_source(
    request: Request, catalogue: TheCatalogue, me: SignedIn, source: Readable, start: Start = 0
) -> Response:
    return _overview(request, catalogue, me, source, start=start)


@router.get("/sources/{name}/runs/{run}")
def show_run(
    request: Request,
    catalogue: TheCatalogue,
    me: SignedIn,
    source: Readable,
    run: Annotated[int, Path(ge=1, le=2**62)],
    start: Start = 0,
) -> Response:
    found = changes.find_run(catalogue, source.name, run)
    listed = _paged(changes.of_run(catalogue, found, me), start)
    return page(request, "run", None, source=source, run=found, balance=counting.balance(catalogue, found), **listed)


@router.post("/sources/{name}/harvest")
def harvest(
    request: Request, catalogue: TheCatalogue, me: SignedIn, source: Changeable, full: Flag = False
) -> Response:
    return _act(request, catalogue, me, source, lambda: source_actions.harvest(catalogue, me, source, full=full))


@router.post("/sources/{name}/decision")
def decide(
    request: Request,
    catalogue: TheCatalogue,
    source: Readable,
    me: Manager,
    sent: SentForm,
    approve: Flag,
    note: Text = "",
    seen: Text = "",
) -> Response:
    def act() -> None:
        registration.decide(catalogue, me, source, approve, note, None if sent.shown else seen)

    return _act(request, catalogue, me, source, act, lambda *_: facts.approval(catalogue, source))


@router.post("/sources/{name}/resubmit")
def resubmit(request: Request, catalogue: TheCatalogue, me: SignedIn, source: Changeable) -> Response:
    act = partial(registration.resubmit, catalogue, me, source)
    return _act(request, catalogue, me, source, act, lambda *_: facts.approval(catalogue, source))


@router.post("/sources/{name}/release")
def release(
    request: Request,
    catalogue: TheCatalogue,
    source: Readable,
    me: Manager,
    sent: SentForm,
    discard: Flag,
    new_addresses: Flag = False,
    seen: Text = "",
) -> Response:
    def act() -> None:
        shown = str(sent.shown.get("held", seen)) or None  # the run checks it again, under the source's lock
        source_actions.release(catalogue, me, source, discard=discard, keep_addresses=not new_addresses, seen=shown)

    return _act(request, catalogue, me, source, act, facts.held)


@router.post("/sources/{name}/undo")
def undo_run(
    request: Request, catalogue: TheCatalogue, source: Readable, me: Manager, seen: Annotated[int, Form()]
) -> Response:
    return _act(
        request, catalogue, me, source, lambda: source_actions.undo(catalogue, me, source, seen), facts.undoable
    )


@router.post("/sources/{name}/resume")
def resume(request: Request, catalogue: TheCatalogue, source: Readable, me: Manager) -> Response:
    return _act(request, catalogue, me, source, lambda: source_actions.resume(catalogue, me, source), facts.pause)
