"""The results page, and the full list of a facet's values."""

from __future__ import annotations

from dataclasses import replace
from typing import Annotated, Literal

from fastapi import APIRouter, Query, Request, Response

from unioncat.catalogue import grouping, reading
from unioncat.catalogue.facet_values import facet_values
from unioncat.catalogue.own_search import own_search
from unioncat.catalogue.search import search
from unioncat.catalogue.suggestions import did_you_mean, suggest
from unioncat.catalogue.typed_search import MAX_QUERY, DateRangeError
from unioncat.errors import NotFoundError, UsageError
from unioncat.http.dependencies import Search, TheCatalogue
from unioncat.messages import Message
from unioncat.web import histogram, typed_dates
from unioncat.web.exporting import list_formats
from unioncat.web.facets import COUNTED_AS, Facets
from unioncat.web.hits import HitList
from unioncat.web.language import language_of
from unioncat.web.pages import render
from unioncat.web.paging import PageNumber, Paging
from unioncat.web.routing import page_route
from unioncat.web.search_link import SearchLink

router = APIRouter()
route = page_route(router)

MAX_OFFSET = 5000  # skipping costs the engine as much as reading, so deeper pages are reached by cursor
_FACET_SIZE = 30
_GROUPS = 10  # on a page
_VALUES = 60


@route("/search")
def results_page(
    request: Request, catalogue: TheCatalogue, asked: Search, page: PageNumber = 1, group: Literal["", "fonds"] = ""
) -> Response:
    if not asked.size:
        raise UsageError(Message("a page holds at least one record"))
    link, reach = SearchLink.of(asked, group), max(1, MAX_OFFSET // asked.size)
    if page > reach and not (asked.cursor or group):
        raise UsageError(
            Message("pages after {reach} are reached with “Next”, or by narrowing the search", reach=reach)
        )
    try:
        query = asked.query(catalogue)
    except DateRangeError as fault:
        wrong = typed_dates.wrong_range(request, catalogue, asked, fault)
        return render(request, "wrong_dates.html", 400, asked=asked, link=link, wrong=wrong)
    offset = 0 if asked.cursor else (page - 1) * asked.size
    query = replace(query, offset=offset, facets=tuple(COUNTED_AS.values()), facet_size=_FACET_SIZE)
    results = search(catalogue, replace(query, size=0) if group else query, widen=asked.widen)
    groups: list[grouping.Group] = []
    if group:
        total, groups = grouping.groups(catalogue, replace(query, clause=results.clause), _GROUPS, (page - 1) * _GROUPS)
        paging = Paging(page, total, _GROUPS, link.pairs)
    else:
        paging = Paging(page, results.total, asked.size, link.pairs, reach, asked.cursor, results.cursor)
    hits = results.hits or [hit for each in groups for hit in each.hits]
    hit_list = HitList(catalogue, hits, results.clause)
    typed = asked.typed()
    chosen = [name for name in dict.fromkeys(link.values("collection")) if name in hit_list.collections]
    suggestions = [did_you_mean(catalogue, typed, results.total)] if results.total else suggest(catalogue, typed)
    return render(
        request,
        "search.html",
        asked=asked,
        link=link,
        results=results,
        hits=hits,
        hit_list=hit_list,
        groups=groups,
        own=own_search(catalogue, chosen[0]) if len(chosen) == 1 else None,
        paging=paging,
        facets=Facets(results.facets, link, hit_list.collections.values(), language_of(request)),
        bars=histogram.bars(results.facets["period"], link),
        branch=reading.record(catalogue, asked.within) if asked.within else None,
        ends=typed_dates.ends(catalogue, link),
        dates=typed_dates.in_words(catalogue, typed, link),
        suggestions=[(each, link.changed_to(each.search)) for each in suggestions if each],
        formats=list_formats(),
    )


@route("/search/facets/{facet}")
def facet_page(
    request: Request,
    catalogue: TheCatalogue,
    asked: Search,
    facet: str,
    find: Annotated[str, Query(max_length=MAX_QUERY)] = "",
    order: Literal["count", "name"] = "count",
    page: PageNumber = 1,
    group: Literal["", "fonds"] = "",
) -> Response:
    if facet not in COUNTED_AS:
        raise NotFoundError(
            Message("there is no facet {name}; the facets are {known}", name=repr(facet), known=", ".join(COUNTED_AS))
        )
    link, query = SearchLink.of(asked, group), replace(asked.query(catalogue), size=0, cursor=None, facets=())
    clause = search(catalogue, query, widen=asked.widen).clause
    counts, is_whole = facet_values(catalogue, replace(query, clause=clause), COUNTED_AS[facet], find)
    facets = Facets({COUNTED_AS[facet]: counts}, link, reading.collections(catalogue), language_of(request))
    values = facets.values(facet, find, by_name=order == "name")
    kept = link.setting("find", *filter(None, [find.strip()])).setting("order", order)
    paging = Paging(page, len(values), _VALUES, kept.pairs)
    return render(
        request,
        "facet.html",
        asked=asked,
        link=link,
        kept=kept,
        facet=facet,
        find=find,
        order=order,
        is_whole=is_whole,
        paging=paging,
        choices=[facets.choice(facet, *each) for each in values[paging.offset :][:_VALUES]],
    )
