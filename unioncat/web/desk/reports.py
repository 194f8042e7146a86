"""The report pages. With `format`, each gives its whole report as a file, or as a page to print."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import islice
from typing import Annotated, Any, TypeVar
from urllib.parse import urlencode

from fastapi import APIRouter, Depends, Query, Request, Response
from fastapi.exceptions import RequestValidationError
from fastapi.responses import StreamingResponse
from pydantic import TypeAdapter, ValidationError

from unioncat.accounts.users import readable_names
from unioncat.catalogue import Catalogue
from unioncat.common_fields import COMMON_FIELDS
from unioncat.errors import UsageError
from unioncat.http.access import DESK, Readable, SignedIn
from unioncat.http.dependencies import TheCatalogue
from unioncat.http.downloads import download, download_marked
from unioncat.http.parameters import Columns, Start, Text
from unioncat.messages import text_of
from unioncat.reports import duplicates, inspection, lists, making, tables, values
from unioncat.reports.fixes import RULE_NAMES
from unioncat.reports.making import ReportRequest
from unioncat.reports.marking import workbooks
from unioncat.reports.numbers import value_of
from unioncat.reports.selection import RecordQuery, Selection
from unioncat.reports.tables import Format, Report
from unioncat.reports.validation import FORMULA, Validation
from unioncat.reports.wording import Wording
from unioncat.web.language import PARAMETER, language_of
from unioncat.web.pages import render

T = TypeVar("T")

router = APIRouter(prefix=DESK)

ROWS, RECORDS = 50, 10  # on a page
_SELECTION = TypeAdapter(Selection)


async def _asked(request: Request) -> Selection:
    """Read the selection from the query string, ignoring a form's empty boxes.

    An empty `field` or `value` is kept, because a link to an issue uses it to mean that the issue has none.
    """
    given = {name: text for name, text in request.query_params.items() if text.strip() or name in ("field", "value")}
    try:
        return _SELECTION.validate_python(given)
    except ValidationError as fault:
        raise RequestValidationError(fault.errors()) from None


async def _words(request: Request) -> Wording:
    return Wording(language_of(request))


Asked = Annotated[Selection, Depends(_asked)]
Words = Annotated[Wording, Depends(_words)]
Form = Annotated[Format | None, Query(alias="format")]


def _page(request: Request, name: str, words: Wording, **shown: Any) -> Response:
    def again(**changes: object) -> str:
        """Return this page's address with some parameters changed. It leads to the first page by default."""
        pairs = request.query_params.multi_items()
        return "?" + urlencode([*(p for p in pairs if p[0] not in (*changes, "start", PARAMETER)), *changes.items()])

    shown |= {"words": words, "again": again, "rule_names": RULE_NAMES, "key_kinds": duplicates.KIND_NAMES}
    shown |= {"common_fields": COMMON_FIELDS, "most_columns": tables.MOST_PRINTED_COLUMNS, "value_of": value_of}
    return render(request, f"desk/reports/{name}.html", 400 if "problem" in shown else 200, **shown)


def _file(report: Report, form: Format, stem: str) -> Response:
    if form != "html":
        return download(report, form, stem)
    # The security policy allows no inline style.
    return StreamingResponse(tables.render(report, form, stylesheet=f"{DESK}/print.css"), media_type="text/html")


def _cut(rows: Iterable[T], start: int) -> tuple[list[T], int | None]:
    """Return a page of the rows, which begin at `start`, and the start of the next page if there is one."""
    found = list(islice(rows, ROWS + 1))
    return found[:ROWS], start + ROWS if found[ROWS:] else None


def _refused(request: Request, name: str, words: Wording, everything: RecordQuery, fault: UsageError) -> Response:
    """Show the form again as it was filled in, with the reason why it was refused."""
    return _page(request, name, words, **_form(everything, words), problem=text_of(fault))


def _form(query: RecordQuery, words: Wording) -> dict[str, Any]:
    labels = values.labels(query.profile, words.language, query.asked.level)
    shown = {"source": query.source, "profile": query.profile, "labels": labels, "level": query.asked.level}
    return shown | {"undated": lists.undated(query, words)}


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
            return _file(making.whole(catalogue, wanted, words), form, wanted.file_stem)
        page = making.page(catalogue, wanted, words, start, size)
    except UsageError as fault:
        return _refused(request, wanted.kind, words, RecordQuery(catalogue, wanted.source), fault)
    shown = {"report": page.report, "found": page.records, "start": start, "following": page.following}
    return _page(request, wanted.kind, words, **_form(page.query, words), **shown)


@router.get("/print.css")
def print_style(_: SignedIn) -> Response:
    return Response(tables.print_style(), media_type="text/css")


@router.get("/sources/{name}/report")
def validation_page(
    request: Request, catalogue: TheCatalogue, source: Readable, words: Words, start: Start = 0, form: Form = None
) -> Response:
    made = Validation(catalogue, source.name, words)
    if form:
        return _file(made.report(), form, f"{source.name}-validation")
    issues, following = _cut(made.issues(start, ROWS + 1), start)
    shown = {"made": made, "issues": issues, "start": start, "following": following, "formula": words(FORMULA)}
    can_mark = bool(issues) and workbooks.has_spreadsheets(catalogue, source)
    return _page(request, "validation", words, source=source, can_mark=can_mark, **shown)


@router.get("/sources/{name}/report/spreadsheet")
def spreadsheet_page(
    request: Request, catalogue: TheCatalogue, source: Readable, words: Words, file: Text = ""
) -> Response:
    """Answer with the marked spreadsheet, or with a choice if the source has several."""
    files: list[workbooks.Spreadsheet] = []
    try:
        files = workbooks.spreadsheets(catalogue, source)
        if file or len(files) == 1:
            return download_marked(workbooks.marked(catalogue, source.name, file, words))
    except UsageError as fault:
        return _page(request, "spreadsheet", words, source=source, files=files, problem=text_of(fault))
    return _page(request, "spreadsheet", words, source=source, files=files)


@router.get("/sources/{name}/report/records")
def records_page(
    request: Request,
    catalogue: TheCatalogue,
    source: Readable,
    asked: Asked,
    words: Words,
    start: Start = 0,
    form: Form = None,
) -> Response:
    query = RecordQuery(catalogue, source.name, asked)
    if form:
        return _file(lists.worklist(query, words), form, f"{source.name}-records")
    found, following = query.page(start, RECORDS)
    shown = {"found": inspection.inspect(query, found, words), "conditions": query.describe(words)}
    return _page(request, "records", words, **_form(query, words), **shown, start=start, following=following)


@router.get("/sources/{name}/report/why")
def why_page(request: Request, catalogue: TheCatalogue, source: Readable, words: Words, id: Text = "") -> Response:
    answers = inspection.why(catalogue, source.name, id, words) if id.strip() else []
    return _page(request, "why", words, source=source, answers=answers)


@router.get("/why")
def why_anywhere_page(
    request: Request, catalogue: TheCatalogue, account: SignedIn, words: Words, id: Text = ""
) -> Response:
    answers = inspection.why_among(catalogue, readable_names(catalogue, account, ""), id, words) if id.strip() else []
    return _page(request, "why", words, answers=answers)


@router.get("/sources/{name}/report/proofreading")
def proofreading_page(
    request: Request,
    catalogue: TheCatalogue,
    source: Readable,
    asked: Asked,
    words: Words,
    column: Columns = None,
    title: Text = "",
    start: Start = 0,
    form: Form = None,
) -> Response:
    wanted = ReportRequest("proofreading", source.name, asked, title, columns=column or ())
    return _list_page(request, catalogue, wanted, words, form, start, ROWS if column else RECORDS)


@router.get("/sources/{name}/report/statistics")
def statistics_page(
    request: Request,
    catalogue: TheCatalogue,
    source: Readable,
    asked: Asked,
    words: Words,
    by: str | None = None,
    title: Text = "",
    start: Start = 0,
    form: Form = None,
) -> Response:
    try:
        query = lists.catalogued(catalogue, source.name, asked)
        field = values.resolve(query.profile, by) if by else ""
    except UsageError as fault:
        return _refused(request, "statistics", words, RecordQuery(catalogue, source.name), fault)
    if form:
        return _file(lists.statistics(query, field, title, words), form, f"{source.name}-statistics")
    shown: dict[str, Any] = {"conditions": query.asked.conditions(), "field": field, "start": start}
    if field:
        shown["rows"], shown["following"] = _cut(islice(lists.frequencies(query, field), start, None), start)
    elif by is not None:  # counting reads every record, so it waits until the form is sent
        shown["counts"] = lists.counts(query)
        shown["found"], shown["following"] = query.page(start, ROWS)
        shown["numbers"] = lists.numbers(query, words, shown["found"])
    return _page(request, "statistics", words, **_form(query, words), **shown)


@router.get("/sources/{name}/report/register")
def register_page(
    request: Request,
    catalogue: TheCatalogue,
    source: Readable,
    asked: Asked,
    words: Words,
    title: Text = "",
    holder: Text = "",
    start: Start = 0,
    form: Form = None,
) -> Response:
    wanted = ReportRequest("register", source.name, asked, title, holder=holder)
    return _list_page(request, catalogue, wanted, words, form, start, ROWS)


@router.get("/duplicates")
def duplicates_page(
    request: Request,
    catalogue: TheCatalogue,
    account: SignedIn,
    words: Words,
    including: Text = "",
    start: Start = 0,
    form: Form = None,
) -> Response:
    names = readable_names(catalogue, account, including)
    if form:
        return _file(duplicates.report(catalogue, names, including, words), form, "duplicates")
    groups, following = _cut(list(duplicates.groups(catalogue, names, including, start, ROWS + 1)), start)
    choices = [(name, name) for name in names]
    return _page(request, "duplicates", words, choices=choices, groups=groups, start=start, following=following)
