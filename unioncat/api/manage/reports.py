"""The reports of a source, and likely duplicates. Each answers in JSON unless `format` asks for a file."""

from __future__ import annotations

from typing import Annotated

import orjson
from fastapi import APIRouter, Depends, Query, Response
from fastapi.responses import StreamingResponse

from unioncat.account import Account
from unioncat.api.dependencies import TheCatalogue
from unioncat.api.manage.access import API, Readable, SignedIn
from unioncat.catalogue import Catalogue, accounts
from unioncat.catalogue.reports import duplicates, inspection, lists
from unioncat.catalogue.reports.selection import Chosen, Selection
from unioncat.catalogue.reports.tables import MEDIA_TYPES, Format, Report, render
from unioncat.catalogue.reports.validation import Validation
from unioncat.errors import NotFoundError

router = APIRouter(prefix=API, tags=["reports"])

Asked = Annotated[Selection, Depends()]
Form = Annotated[Format, Query(alias="format")]
Start = Annotated[int, Query(ge=0, le=10**9, description="The `next` of the page before.")]
Columns = Annotated[list[str] | None, Query(max_length=200, description="A field to show; repeat it for more.")]
Text = Annotated[str, Query(max_length=1000)]


def download(report: Report, form: Format, stem: str) -> Response:
    headers = {"Content-Disposition": f'attachment; filename="{stem}.{"txt" if form == "text" else form}"'}
    return StreamingResponse(render(report, form), 200, None if form == "json" else headers, MEDIA_TYPES[form])


def readable_names(catalogue: Catalogue, account: Account, including: str) -> list[str]:
    names = [source.name for source in accounts.readable_sources(catalogue, account)]
    if including and including not in names:
        raise NotFoundError(f"there is no source named “{including}”")
    return names


def _json(content: object) -> Response:
    return Response(orjson.dumps(content), media_type="application/json")


@router.get("/sources/{name}/report")
def validation_report(catalogue: TheCatalogue, source: Readable, form: Form = "json") -> Response:
    """Issues, what changed since the run before, unmapped fields, completeness and fill rates."""
    return download(Validation(catalogue, source.name).report(), form, f"{source.name}-validation")


@router.get("/sources/{name}/report/records")
def report_records(
    catalogue: TheCatalogue,
    source: Readable,
    asked: Asked,
    start: Start = 0,
    size: Annotated[int, Query(ge=1, le=100)] = 20,
    form: Form = "json",
) -> Response:
    """A page of records, native beside mapped. As a file: a line for each issue of all of them."""
    chosen = Chosen(catalogue, source.name, asked)
    if form != "json":
        return download(lists.worklist(chosen), form, f"{source.name}-records")
    found, following = chosen.page(start, size)
    return _json({"records": inspection.inspect(chosen, found), "next": following})


@router.get("/sources/{name}/report/why")
def why_absent(catalogue: TheCatalogue, source: Readable, id: Text) -> Response:
    """Why the record with the partner's identifier `id` is, or is not, in the catalogue."""
    return _json({"answers": inspection.why(catalogue, source.name, id)})


@router.get("/sources/{name}/report/proofreading")
def proofreading_report(
    catalogue: TheCatalogue,
    source: Readable,
    asked: Asked,
    column: Columns = None,
    title: Text = "",
    form: Form = "json",
) -> Response:
    report = lists.proofreading(lists.catalogued(catalogue, source.name, asked), column or (), title)
    return download(report, form, f"{source.name}-proofreading")


@router.get("/sources/{name}/report/statistics")
def statistics_report(
    catalogue: TheCatalogue, source: Readable, asked: Asked, by: Text = "", title: Text = "", form: Form = "json"
) -> Response:
    """How often each value of the field `by` comes; without one, how many records were entered and updated."""
    report = lists.statistics(lists.catalogued(catalogue, source.name, asked), by, title)
    return download(report, form, f"{source.name}-statistics")


@router.get("/sources/{name}/report/register")
def register_report(
    catalogue: TheCatalogue, source: Readable, asked: Asked, title: Text = "", holder: Text = "", form: Form = "json"
) -> Response:
    report = lists.register(lists.registered(catalogue, source.name, asked), title, holder)
    return download(report, form, f"{source.name}-register")


@router.get("/duplicates")
def likely_duplicates(
    catalogue: TheCatalogue, account: SignedIn, including: Text = "", form: Form = "json"
) -> Response:
    """Among the sources that the account may read; with `including`, only groups with a record of that one."""
    names = readable_names(catalogue, account, including)
    return download(duplicates.report(catalogue, names, including), form, "duplicates")
