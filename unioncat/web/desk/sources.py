"""The dashboard, and a source's own page and settings."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from itertools import islice
from typing import Annotated

from fastapi import Form, Path, Query, Request, Response, UploadFile

from unioncat import addresses
from unioncat.account import Account
from unioncat.accounts import users
from unioncat.catalogue import Catalogue, runs
from unioncat.errors import UnioncatError, UsageError
from unioncat.http.access import Changeable, Manager, Readable, SignedIn
from unioncat.http.dependencies import TheCatalogue
from unioncat.http.source_status import readable_statuses, source_status
from unioncat.http.uploads import uploaded
from unioncat.ingest import changes, holds, undo
from unioncat.manage import dashboard, registration, source_actions, uploads
from unioncat.messages import Message
from unioncat.source import Source
from unioncat.web.desk.charts import chart
from unioncat.web.desk.frame import Text, go, page
from unioncat.web.desk.routing import desk_router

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
    return page(
        request,
        "source",
        fault,
        source=source,
        now=source_status(catalogue, me, source),
        owner=users.get(catalogue, source.owner) if source.owner and me.manages else None,
        awaited=registration.awaited_address(source),
        undoable=undo.last_undoable(catalogue, source),
        kept_since=runs.kept_since(catalogue),
        reason_of=holds.reason_of,
        chart=chart,
        **_held(catalogue, source, start),
    )


def _held(catalogue: Catalogue, source: Source, start: int) -> dict[str, object]:
    if not (waiting := holds.waiting(catalogue, source)):
        return {"waiting": waiting}
    seen = holds.digest(catalogue, source)  # first, so that a run in between makes it stale and not wrong
    return {
        "seen": seen,
        "waiting": holds.waiting(catalogue, source),
        **_paged(changes.held(catalogue, source.name), start),
    }


def _paged(found: Iterator[changes.Change], start: int) -> dict[str, object]:
    shown = list(islice(found, start, start + CHANGES_SHOWN))
    earlier = max(start - CHANGES_SHOWN, 0) if start else None
    return {"changes": shown, "earlier": earlier, "later": start + CHANGES_SHOWN if next(found, None) else None}


def _act(request: Request, catalogue: Catalogue, me: Account, source: Source, action: Callable[[], object]) -> Response:
    try:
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
    source: Readable,
    run: Annotated[int, Path(ge=1, le=2**62)],
    start: Start = 0,
) -> Response:
    found = changes.find_run(catalogue, source.name, run)
    return page(request, "run", None, source=source, run=found, **_paged(changes.of_run(catalogue, found), start))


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
    approve: Flag,
    note: Text = "",
    seen: Text = "",
) -> Response:
    return _act(request, catalogue, me, source, lambda: registration.decide(catalogue, me, source, approve, note, seen))


@router.post("/sources/{name}/resubmit")
def resubmit(request: Request, catalogue: TheCatalogue, me: SignedIn, source: Changeable) -> Response:
    return _act(request, catalogue, me, source, lambda: registration.resubmit(catalogue, me, source))


@router.post("/sources/{name}/release")
def release(
    request: Request,
    catalogue: TheCatalogue,
    source: Readable,
    me: Manager,
    discard: Flag,
    new_addresses: Flag = False,
    seen: Text = "",
) -> Response:
    def act() -> None:
        keep = not new_addresses
        source_actions.release(catalogue, me, source, discard=discard, keep_addresses=keep, seen=seen or None)

    return _act(request, catalogue, me, source, act)


@router.post("/sources/{name}/undo")
def undo_run(
    request: Request, catalogue: TheCatalogue, source: Readable, me: Manager, seen: Annotated[int, Form()]
) -> Response:
    return _act(request, catalogue, me, source, lambda: source_actions.undo(catalogue, me, source, seen))


@router.post("/sources/{name}/resume")
def resume(request: Request, catalogue: TheCatalogue, source: Readable, me: Manager) -> Response:
    return _act(request, catalogue, me, source, lambda: source_actions.resume(catalogue, me, source))


def _settings(
    request: Request,
    catalogue: Catalogue,
    me: Account,
    source: Source,
    fault: UnioncatError | None,
    **typed: str | None,
) -> Response:
    partners = [each.name for each in users.every(catalogue) if each.role == "partner"] if me.manages else []
    now = source_status(catalogue, me, source)
    if location := typed.get("location"):
        typed["location"] = addresses.shown_mistyped(location)
    return page(request, "settings", fault, source=source, now=now, partners=partners, typed=typed)


@router.get("/sources/{name}/settings")
def show_settings(request: Request, catalogue: TheCatalogue, me: SignedIn, source: Changeable) -> Response:
    return _settings(request, catalogue, me, source, None)


@router.post("/sources/{name}/settings")
def save_settings(
    request: Request,
    catalogue: TheCatalogue,
    me: SignedIn,
    source: Changeable,
    title: Text = "",
    location: Text = "",
    prefix: Text = "",
    set_spec: Text = "",
    schedule: Text = "",
    owner: Text = "",
) -> Response:
    typed = {"title": title, "schedule": schedule} | ({"owner": owner} if me.manages else {})
    if source.is_endpoint:
        typed |= {"location": location, "prefix": prefix, "set_spec": set_spec}
    try:
        source_actions.edit(catalogue, me, source, **typed)
    except UnioncatError as fault:
        return _settings(request, catalogue, me, source, fault, **typed)
    return go(f"/sources/{source.name}", "saved")


@router.post("/sources/{name}/files")
def replace_files(
    request: Request, catalogue: TheCatalogue, me: SignedIn, source: Changeable, files: list[UploadFile]
) -> Response:
    try:
        uploads.replace_files(catalogue, me, source, uploaded(files))
    except UnioncatError as fault:
        return _settings(request, catalogue, me, source, fault)
    return go(f"/sources/{source.name}", "uploaded")


@router.post("/sources/{name}/remove")
def remove(request: Request, catalogue: TheCatalogue, me: SignedIn, source: Changeable, confirm: Text = "") -> Response:
    try:
        if confirm.strip() != source.name:
            raise UsageError(Message("type the source's name to confirm"))
        source_actions.remove(catalogue, me, source)
    except UnioncatError as fault:
        return _settings(request, catalogue, me, source, fault)
    return go("/", "removed")
