"""The form on which a reader reports a problem with a record."""

from __future__ import annotations

from typing import Annotated

from fastapi import APIRouter, BackgroundTasks, Form, Request, Response
from fastapi.responses import RedirectResponse

from unioncat.catalogue import reading
from unioncat.errors import UsageError
from unioncat.http import problems
from unioncat.http.access import Client
from unioncat.http.dependencies import TheCatalogue
from unioncat.http.own_address import OwnAddress
from unioncat.manage import problem_reports
from unioncat.takedown import ProblemKind
from unioncat.web.forms import FormRoute
from unioncat.web.pages import render

router = APIRouter(route_class=FormRoute, include_in_schema=False)


@router.get("/records/{id}/problem")
def show_form(request: Request, catalogue: TheCatalogue, id: str, done: str = "") -> Response:
    record = reading.record(catalogue, id)
    return render(request, "problem.html", record=record, longest=problem_reports.LONGEST, done=done, fault="")


@router.post("/records/{id}/problem")
def send_report(
    request: Request,
    catalogue: TheCatalogue,
    client: Client,
    base: OwnAddress,
    afterwards: BackgroundTasks,
    id: str,
    kind: Annotated[ProblemKind, Form()] = "other",
    text: Annotated[str, Form()] = "",
    contact: Annotated[str, Form()] = "",
) -> Response:
    record = reading.record(catalogue, id)
    try:
        problem_reports.send(catalogue, client, record, kind, text, contact)
    except UsageError as refusal:
        status, fault = problems.describe(refusal)
        shown = {"longest": problem_reports.LONGEST, "done": "", "fault": fault, "versions": []}
        return render(request, "problem.html", status, record=record, **shown)
    afterwards.add_task(problem_reports.tell_partner, catalogue, record, base)
    return RedirectResponse(f"/records/{record.id}/problem?done=sent", 303)
