"""The advanced search form. It redirects to `/search`, with its rows written in the search box's syntax."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import zip_longest
from typing import Annotated, Literal

from fastapi import APIRouter, Query, Request, Response
from fastapi.responses import RedirectResponse

from unioncat.catalogue import reading
from unioncat.common_fields import COMMON_FIELDS
from unioncat.errors import UsageError
from unioncat.http.dependencies import Search, TheCatalogue
from unioncat.messages import Message
from unioncat.query import quote_phrase
from unioncat.record import ELEMENTS
from unioncat.web.pages import render
from unioncat.web.routing import page_route
from unioncat.web.search_link import SearchLink

router = APIRouter()
route = page_route(router)

MAX_ROWS = 12

Match = Literal["all", "any", "phrase", "none"]


@dataclass(frozen=True, slots=True)
class Row:
    element: str = ""
    match: Match = "all"
    words: str = ""

    def syntax(self) -> str:
        texts = [self.words] if self.match == "phrase" else self.words.split()
        terms = [term for text in texts if any(map(str.isalnum, text)) and (term := quote_phrase(text, self.element))]
        if self.match == "none":
            return " ".join(f"-{term}" for term in terms)
        return (" OR " if self.match == "any" else " ").join(terms)


@route("/advanced")
def advanced_page(
    request: Request,
    catalogue: TheCatalogue,
    asked: Search,
    field: Annotated[list[str] | None, Query(max_length=MAX_ROWS)] = None,
    match: Annotated[list[Match] | None, Query(max_length=MAX_ROWS)] = None,
    words: Annotated[list[str] | None, Query(max_length=MAX_ROWS)] = None,
    action: Literal["", "search", "add"] = "",
) -> Response:
    if unknown := set(field or ()).difference(ELEMENTS, [""]):
        raise UsageError(Message("there is no field “{field}” to search in", field=min(unknown)))
    cells = zip_longest(field or (), match or (), words or ())
    rows = [Row(element or "", how or "all", text or "") for element, how, text in cells]
    if action == "search":
        asked.q = " ".join(filter(None, (row.syntax() for row in rows)))
        return RedirectResponse(str(SearchLink.of(asked)), 303)
    rows = rows or [Row(), Row("title"), Row("creator")]
    if action == "add" and len(rows) < MAX_ROWS:
        rows.append(Row())
    return render(
        request,
        "advanced.html",
        asked=asked,
        rows=rows,
        added=action == "add",
        room=len(rows) < MAX_ROWS,
        elements={name: COMMON_FIELDS[name] for name in ELEMENTS},
        collections=reading.collections(catalogue),
    )
