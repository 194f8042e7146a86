"""The reports of a source, and likely duplicates. Each answers in JSON unless `format` asks for a file."""

from __future__ import annotations

from typing import Annotated, Literal

import orjson
from fastapi import APIRouter, Depends, Query, Response

from unioncat.accounts.users import readable_names
from unioncat.catalogue import Catalogue
from unioncat.http.access import API, Readable, SignedIn
from unioncat.http.dependencies import TheCatalogue
from unioncat.http.downloads import download, download_marked
from unioncat.http.parameters import Columns, Start, Text
from unioncat.reports import duplicates, inspection, making
from unioncat.reports.conditions import Selection
from unioncat.reports.making import ReportRequest
from unioncat.reports.marking import workbooks
from unioncat.reports.selection import RecordQuery
from unioncat.reports.tables import Format, Style
from unioncat.reports.wording import Wording

router = APIRouter(prefix=API, tags=["reports"])

Asked = Annotated[Selection, Depends()]
Form = Annotated[Format, Query(alias="format")]
Language = Annotated[
    Literal["en", "zh-Hant"] | None,
    Query(description="Of headings and advice. A file then has words in place of codes."),
]


def _words(language: str | None) -> Wording:
    return Wording(language or "en")


def _json(content: object) -> Response:
    return Response(orjson.dumps(content), media_type="application/json")


def _whole(catalogue: Catalogue, wanted: ReportRequest, form: Format, language: str | None) -> Response:
    made = making.whole(catalogue, wanted, _words(language))
    return download(made, form, wanted.file_stem, Style.for_programs(language, wanted.title))


@router.get("/sources/{name}/report")
def validation_report(
    catalogue: TheCatalogue, me: SignedIn, source: Readable, form: Form = "json", language: Language = None
) -> Response:
    """Return the issues, what changed since the run before, unmapped fields, completeness and fill rates."""
    return _whole(catalogue, ReportRequest("validation", source.name, reader=me), form, language)


@router.get("/sources/{name}/report/records")
def report_records(
    catalogue: TheCatalogue,
    me: SignedIn,
    source: Readable,
    asked: Asked,
    start: Start = 0,
    size: Annotated[int, Query(ge=1, le=100)] = 20,
    form: Form = "json",
    language: Language = None,
) -> Response:
    """Return a page of records in native and mapped form. As a file, return a line for every issue of every record."""
    if form != "json":
        return _whole(catalogue, ReportRequest("records", source.name, asked, reader=me), form, language)
    query = RecordQuery(catalogue, source.name, asked, me)
    found, following = query.page(start, size)
    return _json({"records": inspection.inspect(query, found, _words(language)), "next": following})


@router.get("/sources/{name}/report/spreadsheet")
def marked_spreadsheet(
    catalogue: TheCatalogue, me: SignedIn, source: Readable, file: Text = "", language: Language = None
) -> Response:
    """Return the partner's spreadsheet as XLSX, with its faulty cells marked. `file` names one of several."""
    return download_marked(workbooks.marked(catalogue, source.name, file, _words(language), me))


@router.get("/sources/{name}/report/why")
def why_absent(
    catalogue: TheCatalogue, me: SignedIn, source: Readable, id: Text, language: Language = None
) -> Response:
    """Explain why the record with the number, title or link `id` is, or is not, in the catalogue."""
    return _json({"answers": inspection.why(catalogue, source.name, id, _words(language), me)})


@router.get("/why")
def why_absent_anywhere(catalogue: TheCatalogue, account: SignedIn, id: Text, language: Language = None) -> Response:
    """Explain the same, looking in every source that the account may read."""
    names = readable_names(catalogue, account, "")
    return _json({"answers": inspection.why_among(catalogue, names, id, _words(language), account)})


@router.get("/sources/{name}/report/proofreading")
def proofreading_report(
    catalogue: TheCatalogue,
    me: SignedIn,
    source: Readable,
    asked: Asked,
    column: Columns = None,
    title: Text = "",
    form: Form = "json",
    language: Language = None,
) -> Response:
    wanted = ReportRequest("proofreading", source.name, asked, title, columns=column or (), reader=me)
    return _whole(catalogue, wanted, form, language)


@router.get("/sources/{name}/report/statistics")
def statistics_report(
    catalogue: TheCatalogue,
    me: SignedIn,
    source: Readable,
    asked: Asked,
    by: Text = "",
    title: Text = "",
    form: Form = "json",
    language: Language = None,
) -> Response:
    """Count each value of the field `by`. Without `by`, count the records that were entered and updated."""
    return _whole(catalogue, ReportRequest("statistics", source.name, asked, title, by=by, reader=me), form, language)


@router.get("/sources/{name}/report/register")
def register_report(
    catalogue: TheCatalogue,
    me: SignedIn,
    source: Readable,
    asked: Asked,
    title: Text = "",
    holder: Text = "",
    form: Form = "json",
    language: Language = None,
) -> Response:
    wanted = ReportRequest("register", source.name, asked, title, holder=holder, reader=me)
    return _whole(catalogue, wanted, form, language)


@router.get("/duplicates")
def likely_duplicates(
    catalogue: TheCatalogue, account: SignedIn, including: Text = "", form: Form = "json", language: Language = None
) -> Response:
    """Return likely duplicates among the sources that the account may read.

    With `including`, return only the groups that have a record of that source.
    """
    names = readable_names(catalogue, account, including)
    made = duplicates.report(catalogue, names, including, _words(language))
    return download(made, form, "duplicates", Style.for_programs(language))
