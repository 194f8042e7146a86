"""The report pages. With `format`, each gives its whole report as a file, or as a page to print."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import islice
from typing import Any, TypeVar

from fastapi import Request, Response

from unioncat.accounts.users import readable_names
from unioncat.catalogue import Catalogue
from unioncat.errors import ForbiddenError, UsageError
from unioncat.http.access import Readable, SignedIn
from unioncat.http.dependencies import TheCatalogue
from unioncat.http.downloads import download_marked
from unioncat.http.parameters import Columns, Start, Text
from unioncat.messages import text_of
from unioncat.reports import duplicates, inspection, lists, making, statistics, tables, values
from unioncat.reports.making import ReportRequest
from unioncat.reports.marking import workbooks
from unioncat.reports.selection import RecordQuery
from unioncat.reports.tables import Format
from unioncat.reports.validation import FORMULA, Validation
from unioncat.reports.wording import Wording
from unioncat.web.desk.report_pages import (
    RECORDS,
    ROWS,
    Asked,
    FileFormat,
    Words,
    as_file,
    conditions_form,
    report_page,
)
from unioncat.web.desk.routing import desk_router

T = TypeVar("T")

router = desk_router()


def _cut(rows: Iterable[T], start: int) -> tuple[list[T], int | None]:
    """Return a page of the rows, which begin at `start`, and the start of the next page if there is one."""
    found = list(islice(rows, ROWS + 1))
    return found[:ROWS], start + ROWS if found[ROWS:] else None


def _refused(
    request: Request, catalogue: Catalogue, wanted: ReportRequest, words: Wording, fault: UsageError
) -> Response:
    """Show the form again as it was filled in, with the reason why it was refused. Too low a rank gets no form."""
    if isinstance(fault, ForbiddenError):
        raise fault
    everything = RecordQuery(catalogue, wanted.source, reader=wanted.reader)
    return report_page(request, wanted.kind, words, **conditions_form(everything, words), problem=text_of(fault))


def _list_page(
    request: Request,
    catalogue: Catalogue,
    wanted: ReportRequest,
    words: Wording,
    form: Format | None,
    start: int,
    size: int,
) -> Response:
    """Answer with a page of the list, with the whole of it as a file, or with the form and why it was refused."""
    try:
        if form:
            return as_file(making.whole(catalogue, wanted, words), form, wanted.file_stem)
        page = making.page(catalogue, wanted, words, start, size)
    except UsageError as fault:
        return _refused(request, catalogue, wanted, words, fault)
    shown = {"report": page.report, "found": page.records, "start": start, "following": page.following}
    return report_page(request, wanted.kind, words, **conditions_form(page.query, words), **shown)


@router.get("/print.css")
def print_style(_: SignedIn) -> Response:
    return Response(tables.print_style(), media_type="text/css")


@router.get("/sources/{name}/report")
def validation_page(
    request: Request,
    catalogue: TheCatalogue,
    me: SignedIn,
    source: Readable,
    words: Words,
    start: Start = 0,
    form: FileFormat = None,
) -> Response:
    made = Validation(catalogue, source.name, words, me)
    if form:
        return as_file(made.report(), form, f"{source.name}-validation")
    issues, following = _cut(made.issues(start, ROWS + 1), start)
    shown = {"made": made, "issues": issues, "start": start, "following": following, "formula": words(FORMULA)}
    can_mark = bool(issues) and workbooks.has_spreadsheets(catalogue, source, me)
    return report_page(request, "validation", words, source=source, can_mark=can_mark, **shown)


@router.get("/sources/{name}/report/spreadsheet")
def spreadsheet_page(
    request: Request, catalogue: TheCatalogue, me: SignedIn, source: Readable, words: Words, file: Text = ""
) -> Response:
    """Answer with the marked spreadsheet, or with a choice if the source has several."""
    files: list[workbooks.Spreadsheet] = []
    try:
        files = workbooks.spreadsheets(catalogue, source)
        if file or len(files) == 1:
            return download_marked(workbooks.marked(catalogue, source.name, file, words, me))
    except ForbiddenError:
        raise
    except UsageError as fault:
        return report_page(request, "spreadsheet", words, source=source, files=files, problem=text_of(fault))
    return report_page(request, "spreadsheet", words, source=source, files=files)


@router.get("/sources/{name}/report/records")
def records_page(
    request: Request,
    catalogue: TheCatalogue,
    me: SignedIn,
    source: Readable,
    asked: Asked,
    words: Words,
    start: Start = 0,
    form: FileFormat = None,
) -> Response:
    query = RecordQuery(catalogue, source.name, asked, me)
    if form:
        return as_file(lists.worklist(query, words), form, f"{source.name}-records")
    found, following = query.page(start, RECORDS)
    shown = {"found": inspection.inspect(query, found, words), "conditions": query.describe(words)}
    return report_page(
        request, "records", words, **conditions_form(query, words), **shown, start=start, following=following
    )


@router.get("/sources/{name}/report/why")
def why_page(
    request: Request, catalogue: TheCatalogue, me: SignedIn, source: Readable, words: Words, id: Text = ""
) -> Response:
    answers = inspection.why(catalogue, source.name, id, words, me) if id.strip() else []
    return report_page(request, "why", words, source=source, answers=answers)


@router.get("/why")
def why_anywhere_page(
    request: Request, catalogue: TheCatalogue, account: SignedIn, words: Words, id: Text = ""
) -> Response:
    names = readable_names(catalogue, account, "")
    answers = inspection.why_among(catalogue, names, id, words, account) if id.strip() else []
    return report_page(request, "why", words, answers=answers)


@router.get("/sources/{name}/report/proofreading")
def proofreading_page(
    request: Request,
    catalogue: TheCatalogue,
    me: SignedIn,
    source: Readable,
    asked: Asked,
    words: Words,
    column: Columns = None,
    title: Text = "",
    start: Start = 0,
    form: FileFormat = None,
) -> Response:
    wanted = ReportRequest("proofreading", source.name, asked, title, columns=column or (), reader=me)
    return _list_page(request, catalogue, wanted, words, form, start, ROWS if column else RECORDS)


@router.get("/sources/{name}/report/statistics")
def statistics_page(
    request: Request,
    catalogue: TheCatalogue,
    me: SignedIn,
    source: Readable,
    asked: Asked,
    words: Words,
    by: str | None = None,
    title: Text = "",
    start: Start = 0,
    form: FileFormat = None,
) -> Response:
    wanted = ReportRequest("statistics", source.name, asked, title, by=by or "", reader=me)
    try:
        query = making.query_for(catalogue, wanted)
        field = values.resolve(query.profile, by) if by else ""
    except UsageError as fault:
        return _refused(request, catalogue, wanted, words, fault)
    if form:
        return as_file(statistics.report(query, field, title, words), form, wanted.file_stem)
    shown: dict[str, Any] = {"conditions": query.asked.conditions(), "field": field, "start": start}
    if field:
        shown["rows"], shown["following"] = _cut(islice(statistics.frequencies(query, field), start, None), start)
    elif by is not None:  # counting reads every record, so it waits until the form is sent
        counted = statistics.counts(query)
        shown["counts"], shown["by_people"] = counted.levels, statistics.by_people(counted, words)
        shown["found"], shown["following"] = query.page(start, ROWS)
        shown["numbers"] = lists.numbers(query, words, shown["found"])
    return report_page(request, "statistics", words, **conditions_form(query, words), **shown)


@router.get("/sources/{name}/report/register")
def register_page(
    request: Request,
    catalogue: TheCatalogue,
    me: SignedIn,
    source: Readable,
    asked: Asked,
    words: Words,
    title: Text = "",
    holder: Text = "",
    start: Start = 0,
    form: FileFormat = None,
) -> Response:
    wanted = ReportRequest("register", source.name, asked, title, holder=holder, reader=me)
    return _list_page(request, catalogue, wanted, words, form, start, ROWS)


@router.get("/duplicates")
def duplicates_page(
    request: Request,
    catalogue: TheCatalogue,
    account: SignedIn,
    words: Words,
    including: Text = "",
    start: Start = 0,
    form: FileFormat = None,
) -> Response:
    names = readable_names(catalogue, account, including)
    if form:
        return as_file(duplicates.report(catalogue, names, including, words), form, "duplicates")
    groups, following = _cut(list(duplicates.groups(catalogue, names, including, start, ROWS + 1)), start)
    catalogued = {each.name for each in catalogue.sources() if each.is_catalogued}
    shown = {"choices": [(name, name) for name in names], "catalogued": catalogued}
    return report_page(request, "duplicates", words, **shown, groups=groups, start=start, following=following)
