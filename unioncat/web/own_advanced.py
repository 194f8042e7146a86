"""A collection's own advanced search. It redirects to `/search`, with its boxes written in the search box's syntax."""

from __future__ import annotations

from collections.abc import Callable
from typing import Literal

from fastapi import APIRouter, Request, Response
from fastapi.responses import RedirectResponse

from unioncat.catalogue import reading
from unioncat.catalogue.own_search import Box, OwnSearch, own_search
from unioncat.catalogue.typed_search import DateRangeError, clause_of
from unioncat.dates import Span
from unioncat.http.dependencies import Search, TheCatalogue
from unioncat.index import parse
from unioncat.query import Phrase, quote_phrase, required
from unioncat.web import typed_dates
from unioncat.web.advanced import Row
from unioncat.web.language import language_of
from unioncat.web.pages import render
from unioncat.web.routing import page_route
from unioncat.web.search_link import SearchLink

router = APIRouter()
route = page_route(router)


@route("/collections/{name}/advanced")
def own_advanced_page(
    request: Request, catalogue: TheCatalogue, name: str, asked: Search, action: Literal["", "search"] = ""
) -> Response:
    """Show the form. Each box is the parameter `@` and its name, and `q` holds whatever no box says."""
    collection, search = reading.collection(catalogue, name), own_search(catalogue, name)
    asked.collection, asked.fields = [name], "all"
    if not search.boxes:
        return RedirectResponse(SearchLink.of(asked).at("/advanced"), 303)
    typed = {box.key: text for box in search.boxes if (text := request.query_params.get(f"@{box.key}", "").strip())}
    wrong = None
    try:
        clause_of(catalogue, "", asked.earliest, asked.latest)
    except DateRangeError as fault:
        wrong = typed_dates.wrong_range(request, catalogue, asked, fault)
    if action == "search" and not wrong:
        read_date, language = catalogue.date_reader(), language_of(request)
        filled = (box for box in search.boxes if box.key in typed)
        written = [_syntax(box, search.name_of(box, language), typed[box.key], read_date) for box in filled]
        asked.q = " ".join(filter(None, [*written, asked.q.strip()]))  # last, since a quotation may be left open
        return RedirectResponse(str(SearchLink.of(asked)), 303)
    if not (action or typed):
        typed, asked.q = _in_boxes(search, asked.q)
    link = SearchLink.of(asked)
    shown = {"collection": collection, "boxes": search.boxes, "entered": typed, "wrong": wrong}
    shown["ends"] = {} if wrong else typed_dates.ends(catalogue, link)
    return render(request, "own_advanced.html", 400 if wrong else 200, asked=asked, link=link, **shown)


def _syntax(box: Box, name: str, text: str, read_date: Callable[[str], Span]) -> str:
    if box.menu:
        return quote_phrase(text, f"@{name}=")
    parts = []
    for words in text.split(" OR "):
        is_date = box.fields.is_date and ((span := read_date(words)).earliest or span.latest)
        parts.append(quote_phrase(words, f"@{name}") if is_date else Row(f"@{name}", "all", words).syntax(read_date))
    return " OR ".join(filter(None, parts))


def _in_boxes(search: OwnSearch, text: str) -> tuple[dict[str, str], str]:
    """Return a query as the text of each box and the rest. If boxes cannot say the same, all of it is the rest."""
    boxes = {
        f"@{search.name_of(box, language)}{'=' * bool(box.menu)}": box
        for box in search.boxes
        for language in ("zh", "en")
    }
    typed: dict[str, str] = {}
    rest = []
    for part in required(parse(text, lambda name, whole: f"@{name}{'=' * whole}")):
        if not isinstance(part, Phrase):
            return {}, text
        words = quote_phrase(part.text, always=part.quoted) + "*" * part.truncated
        if not part.element:
            rest.append(words)
        elif not (box := boxes.get(str(part.element))) or (
            box.menu and (box.key in typed or part.text not in box.menu)
        ):
            return {}, text
        else:
            typed[box.key] = part.text if box.menu else f"{typed.get(box.key, '')} {words}".strip()
    return typed, " ".join(rest)
