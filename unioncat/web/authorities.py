"""The authority files: their lists, and each entry as a page or as SKOS."""

from __future__ import annotations

from contextlib import suppress
from typing import Annotated

from fastapi import APIRouter, Query, Request, Response

from unioncat import formats, query
from unioncat.authority import KINDS, Authority
from unioncat.catalogue import Catalogue, authorities, reading
from unioncat.catalogue.authorities.query_expansion import MAX_ADDED
from unioncat.catalogue.search import search
from unioncat.catalogue.typed_search import MAX_QUERY
from unioncat.errors import NotFoundError, UnavailableError
from unioncat.formats import linked_data
from unioncat.http.dependencies import TheCatalogue
from unioncat.http.requests import base_url_of
from unioncat.index import parse
from unioncat.messages import Message
from unioncat.query import quote_phrase
from unioncat.web.hits import HitList
from unioncat.web.pages import render
from unioncat.web.paging import PageNumber, Paging
from unioncat.web.routing import data_response, download, negotiate, page_route
from unioncat.web.search_link import SearchLink

router = APIRouter()
route = page_route(router)

_PAGE_SIZE = 60
_RECORDS_SHOWN = 10


@route("/authorities")
def list_page(
    request: Request,
    catalogue: TheCatalogue,
    kind: str = KINDS[0],
    name: Annotated[str, Query(max_length=MAX_QUERY)] = "",
    page: PageNumber = 1,
) -> Response:
    if kind not in KINDS:
        raise NotFoundError(Message("there is no authority file “{kind}”", kind=kind))
    name = name.strip()
    total, entries = authorities.browse(
        catalogue, None if name else kind, _PAGE_SIZE, (page - 1) * _PAGE_SIZE, name=name
    )
    paging = Paging(page, total, _PAGE_SIZE, [("name", name) if name else ("kind", kind)])
    return render(request, "authorities.html", kinds=KINDS, kind=kind, name=name, entries=entries, paging=paging)


@route("/authorities/{id}")
def entry_page(request: Request, catalogue: TheCatalogue, id: str, format: str = "") -> Response:
    entry = authorities.get(catalogue, id)
    context = reading.context(catalogue, base_url_of(request, catalogue.settings))
    if format:
        return download(linked_data.authority(entry, format, context), formats.get(format), entry.id)
    offered = {formats.get(name).media_type: formats.get(name) for name in linked_data.SYNTAXES}
    if media_type := negotiate(request, offered):
        return data_response(linked_data.authority(entry, offered[media_type].name, context), media_type)

    # The link to all the records spells out the same names, so that it finds exactly these.
    results, all_names = None, _any_name(entry)
    with suppress(UnavailableError):
        results = search(catalogue, query.Query(parse(all_names), size=_RECORDS_SHOWN, facets=()))
    response = render(
        request,
        "authority.html",
        entry=entry,
        results=results,
        all_names=all_names,
        hit_list=results and HitList(catalogue, results.hits, results.clause),
        addresses={name: _address(catalogue, entry, name) for name in entry.broader + entry.narrower + entry.related},
        formats=offered.values(),
    )
    response.headers.add_vary_header("Accept")
    return response


def _any_name(entry: Authority) -> str:
    """Return a query for any of the entry's names, as many as fit in one."""
    names = [quote_phrase(name[:200], always=True) for name in entry.searched_names[:MAX_ADDED]]
    while len(" OR ".join(names)) > MAX_QUERY:
        names.pop()
    return " OR ".join(names)


def _address(catalogue: Catalogue, entry: Authority, name: str) -> str:
    """Return the page of the one other entry that has this name, or else a search for the name."""
    found = [other for other in authorities.named(catalogue, name) if other.id != entry.id]
    return f"/authorities/{found[0].id}" if len(found) == 1 else str(SearchLink().setting("q", quote_phrase(name)))
