"""The results page."""

from __future__ import annotations

from dataclasses import replace
from functools import partial

from fastapi import APIRouter, Request, Response

from unioncat.catalogue import reading
from unioncat.catalogue.search import search
from unioncat.catalogue.suggestions import Suggestion, TypedSearch, suggest
from unioncat.errors import UsageError
from unioncat.http.dependencies import Search, SearchParameters, TheCatalogue
from unioncat.index import highlight, snippet
from unioncat.messages import Message
from unioncat.web import histogram
from unioncat.web.facets import Facets
from unioncat.web.pages import render
from unioncat.web.paging import PageNumber, Paging
from unioncat.web.routing import page_route
from unioncat.web.search_link import SearchLink

router = APIRouter()
route = page_route(router)

MAX_OFFSET = 5000  # skipping costs the engine as much as reading, so deeper pages are reached by cursor
_FACET_SIZE = 30


@route("/search")
def results_page(request: Request, catalogue: TheCatalogue, asked: Search, page: PageNumber = 1) -> Response:
    if not asked.size:
        raise UsageError(Message("a page holds at least one record"))
    link, reach = SearchLink.of(asked), max(1, MAX_OFFSET // asked.size)
    if page > reach and not asked.cursor:
        raise UsageError(
            Message("pages after {reach} are reached with “Next”, or by narrowing the search", reach=reach)
        )
    spans = [catalogue.date_reader()(text) for text in (*link.values("from"), *link.values("to"))]
    if unread := [span for span in spans if not (span.earliest or span.latest)]:
        return render(request, "unread_date.html", 400, asked=asked, link=link, unread=unread)
    offset = 0 if asked.cursor else (page - 1) * asked.size
    query = replace(asked.query(catalogue), offset=offset, facet_size=_FACET_SIZE)
    results = search(catalogue, query, widen=asked.widen)
    collections = {each.name: each for each in reading.collections(catalogue)}
    parents = reading.published(catalogue, list({hit.parent for hit in results.hits if hit.parent}))
    return render(
        request,
        "search.html",
        asked=asked,
        link=link,
        results=results,
        paging=Paging(page, results.total, asked.size, link.pairs, reach, results.cursor),
        facets=Facets(results.facets, link, collections.values()),
        bars=histogram.bars(results.facets["period"], link),
        suggestions=[] if results.total else _suggestions(catalogue, asked),
        collections=collections,
        parents={parent.id: parent for parent in parents},
        highlight=partial(highlight, clause=results.clause),
        snippet=partial(snippet, clause=results.clause),
    )


def _suggestions(catalogue: TheCatalogue, asked: SearchParameters) -> list[tuple[Suggestion, SearchLink]]:
    """Return the looser searches that find something, each with its address."""

    def link(each: Suggestion) -> SearchLink:
        if each.change == "filters":
            return SearchLink.of(SearchParameters(asked.q, widen=asked.widen))
        return SearchLink.of(replace(asked, q=each.words, widen=asked.widen or each.change == "widen"))

    typed = TypedSearch(asked.q, asked.earliest, asked.latest, asked.filters(), asked.widen)
    return [(each, link(each)) for each in suggest(catalogue, typed)]
