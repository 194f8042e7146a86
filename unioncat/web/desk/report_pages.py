"""What the pages of the reports and of the history share."""

from __future__ import annotations

from typing import Annotated, Any
from urllib.parse import urlencode

from fastapi import Depends, Query, Request, Response
from fastapi.exceptions import RequestValidationError
from fastapi.responses import StreamingResponse
from pydantic import TypeAdapter, ValidationError

from unioncat.http.access import DESK
from unioncat.http.downloads import download
from unioncat.reports import duplicates, lists, tables, values
from unioncat.reports.conditions import Selection
from unioncat.reports.fixes import RULE_NAMES
from unioncat.reports.numbers import value_of
from unioncat.reports.selection import RecordQuery
from unioncat.reports.tables import Format, Report
from unioncat.reports.wording import Wording
from unioncat.web.desk.frame import page
from unioncat.web.language import PARAMETER, language_of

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
FileFormat = Annotated[Format | None, Query(alias="format")]


def report_page(request: Request, name: str, words: Wording, **shown: Any) -> Response:
    def again(**changes: object) -> str:
        """Return this page's address with some parameters changed. It leads to the first page by default."""
        pairs = request.query_params.multi_items()
        return "?" + urlencode([*(p for p in pairs if p[0] not in (*changes, "start", PARAMETER)), *changes.items()])

    shown |= {"words": words, "again": again, "rule_names": RULE_NAMES, "key_kinds": duplicates.KIND_NAMES}
    shown |= {"most_columns": tables.MOST_PRINTED_COLUMNS, "value_of": value_of}
    response = page(request, f"reports/{name}", **shown)
    response.status_code = 400 if "problem" in shown else 200
    return response


def as_file(report: Report, form: Format, stem: str) -> Response:
    if form != "html":
        return download(report, form, stem)
    # The security policy allows no inline style.
    return StreamingResponse(tables.render(report, form, stylesheet=f"{DESK}/print.css"), media_type="text/html")


def conditions_form(query: RecordQuery, words: Wording) -> dict[str, Any]:
    labels = values.labels(query.profile, words.language, query.asked.level)
    shown = {"source": query.source, "profile": query.profile, "labels": labels, "level": query.asked.level}
    return shown | {"undated": lists.undated(query, words)}
