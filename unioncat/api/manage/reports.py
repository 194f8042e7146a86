"""The reports of a source, and likely duplicates. Each answers in JSON unless `format` asks for a file."""

from __future__ import annotations

from typing import Annotated

import orjson
from fastapi import APIRouter, Depends, Query, Response

from unioncat.accounts.users import readable_names
from unioncat.catalogue import Catalogue
from unioncat.http.access import API, Readable, SignedIn
from unioncat.http.dependencies import TheCatalogue
from unioncat.http.downloads import download
from unioncat.http.parameters import Columns, Start, Text
from unioncat.reports import duplicates, inspection, making
from unioncat.reports.making import ReportRequest
from unioncat.reports.selection import RecordQuery, Selection
from unioncat.reports.tables import Format

router = APIRouter(prefix=API, tags=["reports"])

Asked = Annotated[Selection, Depends()]
Form = Annotated[Format, Query(alias="format")]


def _json(content: object) -> Response:
    return Response(orjson.dumps(content), media_type="application/json")


def _whole(catalogue: Catalogue, wanted: ReportRequest, form: Format) -> Response:
    return download(making.whole(catalogue, wanted), form, wanted.file_stem)


@router.get("/sources/{name}/report")
def validation_report(catalogue: TheCatalogue, source: Readable, form: Form = "json") -> Response:
    """Return the issues, what changed since the run before, unmapped fields, completeness and fill rates."""
    return _whole(catalogue, ReportRequest("validation", source.name), form)


@router.get("/sources/{name}/report/records")
def report_records(
    catalogue: TheCatalogue,
    source: Readable,
    asked: Asked,
    start: Start = 0,
    size: Annotated[int, Query(ge=1, le=100)] = 20,
    form: Form = "json",
) -> Response:
    """Return a page of records in native and mapped form. As a file, return a line for every issue of every record."""
    if form != "json":
        return _whole(catalogue, ReportRequest("records", source.name, asked), form)
    query = RecordQuery(catalogue, source.name, asked)
    found, following = query.page(start, size)
    return _json({"records": inspection.inspect(query, found), "next": following})


@router.get("/sources/{name}/report/why")
def why_absent(catalogue: TheCatalogue, source: Readable, id: Text) -> Response:
    """Explain why the record with the partner's identifier `id` is, or is not, in the catalogue."""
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
    return _whole(catalogue, ReportRequest("proofreading", source.name, asked, title, columns=column or ()), form)


@router.get("/sources/{name}/report/statistics")
def statistics_report(
    catalogue: TheCatalogue, source: Readable, asked: Asked, by: Text = "", title: Text = "", form: Form = "json"
) -> Response:
    """Count each value of the field `by`. Without `by`, count the records that were entered and updated."""
    return _whole(catalogue, ReportRequest("statistics", source.name, asked, title, by=by), form)


@router.get("/sources/{name}/report/register")
def register_report(
    catalogue: TheCatalogue, source: Readable, asked: Asked, title: Text = "", holder: Text = "", form: Form = "json"
) -> Response:
    return _whole(catalogue, ReportRequest("register", source.name, asked, title, holder=holder), form)


@router.get("/duplicates")
def likely_duplicates(
    catalogue: TheCatalogue, account: SignedIn, including: Text = "", form: Form = "json"
) -> Response:
    """Return likely duplicates among the sources that the account may read.

    With `including`, return only the groups that have a record of that source.
    """
    names = readable_names(catalogue, account, including)
    return download(duplicates.report(catalogue, names, including), form, "duplicates")
