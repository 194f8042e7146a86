"""The home page, and the pages of the collections."""

from __future__ import annotations

from contextlib import suppress

from fastapi import APIRouter, Request, Response

from unioncat.catalogue import Catalogue, reading
from unioncat.catalogue.search import search
from unioncat.errors import UnavailableError
from unioncat.http.dependencies import TheCatalogue
from unioncat.query import Query
from unioncat.web import histogram, tree
from unioncat.web.facets import Facets
from unioncat.web.pages import render
from unioncat.web.paging import PageNumber
from unioncat.web.routing import page_route
from unioncat.web.search_link import SearchLink

router = APIRouter()
route = page_route(router)

_OVERVIEW = ("level", "type", "subject", "creator", "place")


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
    query = Query(filters={"collection": [name]}, size=0, facets=(*_OVERVIEW, "period"), facet_size=6)
    counts = _counts(catalogue, query)
    # If the collection has a single top unit, such as a fonds, the page lists that unit's members.
    tops = reading.children(catalogue, name, None, 2)
    top = tops[0] if len(tops) == 1 and reading.count_children(catalogue, name, tops[0].id) else None
    return render(
        request,
        "collection.html",
        collection=collection,
        size=reading.size(catalogue, name),
        link=link,
        top=top,
        branch=tree.branch(catalogue, name, top.id if top else None, page),
        overview=_OVERVIEW,
        facets=Facets(counts, link, [collection]),
        bars=histogram.bars(counts.get("period", []), link),
    )


def _held(catalogue: Catalogue) -> list[tuple[reading.Collection, int]]:
    sizes = reading.sizes(catalogue)
    return [(each, sizes.get(each.name, 0)) for each in reading.collections(catalogue)]


def _counts(catalogue: Catalogue, query: Query) -> dict[str, list[tuple[str, int]]]:
    """Return the facet counts, or none if the index is unavailable, so that the page can still be shown."""
    with suppress(UnavailableError):
        return search(catalogue, query).facets
    return {}
