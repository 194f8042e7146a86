"""The history list of a catalogued source, and discarding its old revisions."""

from __future__ import annotations

from typing import Annotated

import orjson
from fastapi import APIRouter, Query, Response

from unioncat.api.manage.reports import Form, Language
from unioncat.editing import retention
from unioncat.http.access import API, Catalogued, Readable, SignedIn, Supervisor
from unioncat.http.dependencies import TheCatalogue
from unioncat.http.downloads import download
from unioncat.http.parameters import Start, Text
from unioncat.reports import making
from unioncat.reports.conditions import Selection
from unioncat.reports.making import ReportRequest
from unioncat.reports.tables import Style
from unioncat.reports.wording import Wording
from unioncat.revision import Action

router = APIRouter(prefix=API + "/sources/{name}/history", tags=["reports"])

Years = Annotated[int, Query(description="How many years of revisions to keep.")]


@router.get("")
def history_list(
    catalogue: TheCatalogue,
    me: SignedIn,
    source: Catalogued,
    number: Annotated[Text, Query(description="One number with its parts; or give a range.")] = "",
    number_from: Text = "",
    number_to: Text = "",
    since: Text = "",
    until: Text = "",
    cataloguer: Annotated[Text, Query(description="An account's name, name code or full name.")] = "",
    group: Annotated[Text, Query(description="A work group's name or code.")] = "",
    level: Text = "",
    action: Action | None = None,
    title: Text = "",
    start: Start = 0,
    size: Annotated[int, Query(ge=1, le=500)] = 50,
    form: Form = "json",
    language: Language = None,
) -> Response:
    """Return a page of the changes to the source's records, newest first. As a file, return all of them."""
    asked = Selection(
        level=level or None, since=since or None, until=until or None, cataloguer=cataloguer or None,
        group=group or None, number_from=number_from or None, number_to=number_to or None,
    ).with_number(number)  # fmt: skip
    wanted = ReportRequest("history", source.name, asked, title, action=action or "", reader=me)
    words = Wording(language or "en")
    if form != "json":
        made = making.whole(catalogue, wanted, words)
        return download(made, form, wanted.file_stem, Style.for_programs(language, title))
    changes, following = making.history_of(catalogue, wanted, words).page(start, size)
    return Response(orjson.dumps({"changes": changes, "next": following}), media_type="application/json")


@router.get("/discard")
def count_old_revisions(catalogue: TheCatalogue, source: Readable, me: Supervisor, years: Years) -> retention.Outdated:
    """Count the revisions that would be discarded."""
    return retention.outdated(catalogue, me, source, years)


@router.post("/discard")
def discard_old_revisions(
    catalogue: TheCatalogue, source: Readable, me: Supervisor, years: Years, seen: int | None = None
) -> retention.Outdated:
    """Discard old revisions for good. With `seen`, refuse unless that is their count."""
    return retention.discard(catalogue, me, source, years, seen)
