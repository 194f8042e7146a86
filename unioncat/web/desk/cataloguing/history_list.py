"""The history list of a catalogued source, and discarding its old revisions."""

from __future__ import annotations

from typing import Annotated, Any

from fastapi import Form, Query, Request, Response

from unioncat.account import Account
from unioncat.catalogue import Catalogue
from unioncat.editing import retention
from unioncat.errors import UnioncatError, UsageError
from unioncat.http.access import Catalogued, Readable, SignedIn, Supervisor
from unioncat.http.dependencies import TheCatalogue
from unioncat.http.parameters import Start, Text
from unioncat.messages import Message, text_of
from unioncat.reports import history, making
from unioncat.reports.making import ReportRequest
from unioncat.reports.selection import RecordQuery
from unioncat.source import Source
from unioncat.web.desk.frame import go, page
from unioncat.web.desk.report_pages import ROWS, Asked, FileFormat, Words, as_file, conditions_form, report_page
from unioncat.web.desk.routing import desk_router
from unioncat.web.forms import Fact, Facts, SentForm

router = desk_router("/sources/{name}/history")


@router.get("")
def history_list(
    request: Request,
    catalogue: TheCatalogue,
    me: SignedIn,
    source: Catalogued,
    asked: Asked,
    words: Words,
    number: Text = "",
    action: Text = "",
    title: Text = "",
    start: Start = 0,
    form: FileFormat = None,
) -> Response:
    wanted = ReportRequest("history", source.name, asked.with_number(number), title, action=action, reader=me)
    shown: dict[str, Any] = conditions_form(RecordQuery(catalogue, source.name, reader=me), words)
    try:
        if form:
            return as_file(making.whole(catalogue, wanted, words), form, wanted.file_stem)
        shown["changes"], shown["following"] = making.history_of(catalogue, wanted, words).page(start, ROWS)
    except UsageError as fault:
        shown["problem"] = text_of(fault)
    shown |= {"actions": history.ACTIONS, "not_compared": history.NOT_COMPARED, "start": start}
    return report_page(request, "history", words, **shown)


def _facts(found: retention.Outdated) -> Facts:
    return {"revisions": Fact(Message("The number of revisions to discard"), str(found.revisions))}


def _discarding(
    request: Request, catalogue: Catalogue, me: Account, source: Source, years: int, fault: UnioncatError | None = None
) -> Response:
    found = None
    try:
        found = retention.outdated(catalogue, me, source, years)
    except UsageError as refusal:
        fault = refusal
    shown = {"years": years, "most": retention.MOST_YEARS, "found": found, "facts": found and _facts(found)}
    return page(request, "cataloguing/discard-history", fault, source=source, **shown)


@router.get("/discard")
def show_discarding(
    request: Request, catalogue: TheCatalogue, source: Readable, me: Supervisor, years: Annotated[int, Query()] = 10
) -> Response:
    return _discarding(request, catalogue, me, source, years)


@router.post("/discard")
def discard(
    request: Request,
    catalogue: TheCatalogue,
    source: Readable,
    me: Supervisor,
    sent: SentForm,
    years: Annotated[int, Form()],
) -> Response:
    try:
        with sent.unchanged(source.name, lambda: _facts(retention.outdated(catalogue, me, source, years))):
            retention.discard(catalogue, me, source, years)
    except UnioncatError as fault:
        return _discarding(request, catalogue, me, source, years, fault)
    return go(f"/sources/{source.name}/history", "discarded-revisions")
