"""Take-downs, and the problems that readers report."""

from __future__ import annotations

from typing import Annotated

from fastapi import APIRouter, Path

from unioncat.api.manage import bodies
from unioncat.http.access import API, Changeable, Manager, Readable, Registrant, SignedIn
from unioncat.http.dependencies import TheCatalogue
from unioncat.http.parameters import LARGEST_ID, Start
from unioncat.manage import problem_reports, takedown_actions
from unioncat.takedown import ProblemReport, Takedown

router = APIRouter(prefix=API, tags=["take-downs"])

Number = Annotated[int, Path(ge=0, le=LARGEST_ID)]


@router.get("/takedowns")
def list_takedowns(catalogue: TheCatalogue, me: Registrant) -> list[Takedown]:
    return takedown_actions.readable(catalogue, me)


@router.post("/records/{id}/withhold", status_code=201)
def withhold_record(
    catalogue: TheCatalogue, me: Manager, id: str, body: bodies.Reason, alone: bool = False
) -> Takedown:
    """Take the record out of every public output, with all that lies under it unless `alone`."""
    return takedown_actions.withhold_records(catalogue, me, [id], body.reason, alone=alone)[0]


@router.post("/sources/{name}/withhold", status_code=201)
def withhold_source(catalogue: TheCatalogue, source: Readable, me: Manager, body: bodies.Reason) -> Takedown:
    return takedown_actions.withhold_source(catalogue, me, source, body.reason)


@router.post("/takedowns/{id}/undo", status_code=204)
def undo_takedown(catalogue: TheCatalogue, me: Manager, id: Number) -> None:
    takedown_actions.undo(catalogue, me, [takedown_actions.get(catalogue, id)])


@router.get("/problems")
def list_problems(catalogue: TheCatalogue, me: Registrant, start: Start = 0) -> list[ProblemReport]:
    """Return 50 of the readers' reports, the open ones first."""
    return problem_reports.page(catalogue, me, start)


@router.post("/sources/{name}/problems/{id}/close", status_code=204)
def close_problem(catalogue: TheCatalogue, me: SignedIn, source: Changeable, id: Number, body: bodies.Note) -> None:
    problem_reports.close(catalogue, me, problem_reports.get(catalogue, source, id), body.note)
