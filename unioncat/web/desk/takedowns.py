"""Taking a record, a branch or a source down, undoing that, and the problems that readers report."""

from __future__ import annotations

from typing import Annotated, Literal

from fastapi import Form, Path, Request, Response

from unioncat.account import Account
from unioncat.catalogue import Catalogue, reading
from unioncat.errors import UnioncatError
from unioncat.http.access import Changeable, Manager, Readable, Registrant, SignedIn
from unioncat.http.dependencies import TheCatalogue
from unioncat.http.parameters import LARGEST_ID, Start
from unioncat.manage import problem_reports, takedown_actions
from unioncat.source import Source
from unioncat.web.desk import facts
from unioncat.web.desk.frame import Text, go, page
from unioncat.web.desk.routing import desk_router
from unioncat.web.forms import SentForm

router = desk_router()

Number = Annotated[int, Path(ge=0, le=LARGEST_ID)]


def _record_form(request: Request, catalogue: Catalogue, id: str, fault: UnioncatError | None = None) -> Response:
    stored = takedown_actions.find_record(catalogue, id)
    record = stored.record
    members = reading.count_children(catalogue, record.source, record.id)
    shown = {"record": record, "implied": stored.implied, "members": members, "facts": facts.of_record(catalogue, id)}
    return page(request, "withhold", fault, covering=takedown_actions.covering(catalogue, stored), **shown)


@router.get("/records/{id}/withhold")
def show_record_form(request: Request, catalogue: TheCatalogue, _: Manager, id: str) -> Response:
    return _record_form(request, catalogue, id)


@router.post("/records/{id}/withhold")
def withhold_record(
    request: Request,
    catalogue: TheCatalogue,
    me: Manager,
    sent: SentForm,
    id: str,
    reason: Text = "",
    scope: Annotated[Literal["branch", "record"], Form()] = "branch",
) -> Response:
    try:
        with sent.unchanged(f"the record {id}", lambda: facts.of_record(catalogue, id)):
            takedown_actions.withhold_records(catalogue, me, [id], reason, alone=scope == "record")
    except UnioncatError as fault:
        return _record_form(request, catalogue, id, fault)
    return go("/takedowns", "withheld")


def _source_form(
    request: Request, catalogue: Catalogue, source: Source, fault: UnioncatError | None = None
) -> Response:
    covering = takedown_actions.in_force(catalogue, source=source.name, scope="source")
    shown = {"size": reading.size(catalogue, source.name), "facts": facts.identity(catalogue, source.name)}
    return page(request, "withhold", fault, source=source, covering=covering, **shown)


@router.get("/sources/{name}/withhold")
def show_source_form(request: Request, catalogue: TheCatalogue, source: Readable, _: Manager) -> Response:
    return _source_form(request, catalogue, source)


@router.post("/sources/{name}/withhold")
def withhold_source(
    request: Request, catalogue: TheCatalogue, source: Readable, me: Manager, sent: SentForm, reason: Text = ""
) -> Response:
    try:
        with sent.unchanged(source.name, lambda: facts.identity(catalogue, source.name)):
            takedown_actions.withhold_source(catalogue, me, source, reason)
    except UnioncatError as fault:
        return _source_form(request, catalogue, source, fault)
    return go("/takedowns", "withheld")


def _takedowns(request: Request, catalogue: Catalogue, me: Account, fault: UnioncatError | None = None) -> Response:
    found = takedown_actions.readable(catalogue, me)
    return page(request, "takedowns", fault, takedowns=found, facts_of=facts.of_takedown)


@router.get("/takedowns")
def list_takedowns(request: Request, catalogue: TheCatalogue, me: Registrant) -> Response:
    return _takedowns(request, catalogue, me)


@router.post("/takedowns/{id}/undo")
def undo(request: Request, catalogue: TheCatalogue, me: Manager, sent: SentForm, id: Number) -> Response:
    try:
        with sent.unchanged("take-downs", lambda: facts.of_takedown(takedown_actions.get(catalogue, id))):
            takedown_actions.undo(catalogue, me, [takedown_actions.get(catalogue, id)])
    except UnioncatError as fault:
        return _takedowns(request, catalogue, me, fault)
    return go("/takedowns", "lifted")


def _problems(
    request: Request, catalogue: Catalogue, me: Account, start: int = 0, fault: UnioncatError | None = None
) -> Response:
    found = problem_reports.page(catalogue, me, start)
    later = start + len(found) if len(found) == problem_reports.PAGE else None
    return page(request, "problems", fault, reports=found, later=later, facts_of=facts.of_problem)


@router.get("/problems")
def list_problems(request: Request, catalogue: TheCatalogue, me: Registrant, start: Start = 0) -> Response:
    return _problems(request, catalogue, me, start)


@router.post("/sources/{name}/problems/{id}/close")
def close_problem(
    request: Request,
    catalogue: TheCatalogue,
    me: SignedIn,
    source: Changeable,
    sent: SentForm,
    id: Number,
    note: Text = "",
) -> Response:
    try:
        with sent.unchanged("problems", lambda: facts.of_problem(problem_reports.get(catalogue, source, id))):
            problem_reports.close(catalogue, me, problem_reports.get(catalogue, source, id), note)
    except UnioncatError as fault:
        return _problems(request, catalogue, me, fault=fault)
    return go("/problems", "saved")
