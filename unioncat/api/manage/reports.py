"""The reports of a source, and likely duplicates. Each answers in JSON unless `format` asks for a file."""

from __future__ import annotations

from typing import Annotated

import orjson
from fastapi import APIRouter, Depends, Query, Response

from unioncat.accounts.users import readable_names
from unioncat.http.access import API, Readable, SignedIn
from unioncat.http.dependencies import TheCatalogue
from unioncat.http.downloads import download
from unioncat.http.parameters import Columns, Start, Text
from unioncat.reports import duplicates, inspection, lists
from unioncat.reports.selection import RecordQuery, Selection
from unioncat.reports.tables import Format
from unioncat.reports.validation import Validation

router = APIRouter(prefix=API, tags=["reports"])

Asked = Annotated[Selection, Depends()]
Form = Annotated[Format, Query(alias="format")]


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
    query = RecordQuery(catalogue, source.name, asked)
    if form != "json":
        return download(lists.worklist(query), form, f"{source.name}-records")
    found, following = query.page(start, size)
    return _json({"records": inspection.inspect(query, found), "next": following})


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
