"""The home page, and the pages of the collections."""

from __future__ import annotations

from contextlib import suppress

from fastapi import APIRouter, Request, Response

from unioncat.catalogue import Catalogue, hierarchy, reading
from unioncat.catalogue.own_search import own_search
from unioncat.catalogue.search import search
from unioncat.errors import UnavailableError
from unioncat.http.dependencies import TheCatalogue
from unioncat.query import Query
from unioncat.web import histogram, tree
from unioncat.web.facets import COUNTED_AS, Facets
from unioncat.web.language import language_of
from unioncat.web.pages import render
from unioncat.web.paging import PageNumber
from unioncat.web.routing import page_route
from unioncat.web.search_link import SearchLink

router = APIRouter()
route = page_route(router)

_OVERVIEW = ("level_label", "type", "subject", "creator", "place")


@route("/")
def home_page(request: Request, catalogue: TheCatalogue) -> Response:
    periods = _counts(catalogue, Query(size=0, facets=("period",))).get("period", [])
    return render(request, "home.html", held=_held(catalogue), bars=histogram.bars(periods, SearchLink()))


@route("/collections")
def collections_page(request: Request, catalogue: TheCatalogue) -> Response:
    return render(request, "collections.html", held=_held(catalogue))


@route("/collections/{name}")
def collection_page(request: Request, catalogue: TheCatalogue, name: str, page: PageNumber = 1) -> Response:
    collection, link = reading.collection(catalogue, name), SearchLink((("collection", name),))
    facets = tuple(COUNTED_AS[facet] for facet in (*_OVERVIEW, "period"))
    counts = _counts(catalogue, Query(filters={"collection": [name]}, size=0, facets=facets, facet_size=6))
    # If the collection has a single top unit, such as a fonds, the page lists that unit's members.
    tops = hierarchy.members(catalogue, name, None, 1)
    top = tops.units[0] if tops.total == 1 and tops.units[0].members else None
    members, paging = tree.page_of_members(catalogue, name, top.record.id if top else None, page)
    return render(
        request,
        "collection.html",
        collection=collection,
        size=reading.described(catalogue, name).get(name, 0),
        own=own_search(catalogue, name),
        link=link,
        top=top,
        members=members,
        paging=paging,
        overview=_OVERVIEW,
        facets=Facets(counts, link, [collection], language_of(request)),
        bars=histogram.bars(counts.get("period", []), link),
    )


def _held(catalogue: Catalogue) -> list[tuple[reading.Collection, int]]:
    sizes = reading.described(catalogue)
    return [(each, sizes.get(each.name, 0)) for each in reading.collections(catalogue)]


def _counts(catalogue: Catalogue, query: Query) -> dict[str, list[tuple[str, int]]]:
    """Return the facet counts, or none if the index is unavailable, so that the page can still be shown."""
    with suppress(UnavailableError):
        return search(catalogue, query).facets
    return {}
