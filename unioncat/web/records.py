"""A record's address: its page, or the record in any outward format."""

from __future__ import annotations

from datetime import datetime
from typing import Annotated
from zoneinfo import ZoneInfo

from fastapi import APIRouter, Query, Request, Response

from unioncat import formats
from unioncat.accounts import credentials
from unioncat.catalogue import reading, side_files
from unioncat.formats import linked_data
from unioncat.formats.citation import citation
from unioncat.formats.inheritance import inherited
from unioncat.http.access import secret_of
from unioncat.http.dependencies import TheCatalogue
from unioncat.http.requests import base_url_of
from unioncat.source import stamp
from unioncat.web import description, tree
from unioncat.web.language import language_of
from unioncat.web.pages import render
from unioncat.web.paging import PageNumber
from unioncat.web.routing import data_response, download, negotiate, page_route

router = APIRouter()
route = page_route(router)

# Several formats are plain XML, and one line of JSON Lines is JSON.
_GENERAL_TYPES = {"application/xml": "oai_dc", "text/xml": "oai_dc", "application/json": "jsonl"}


@route("/records/{id}")
def record_page(
    request: Request,
    catalogue: TheCatalogue,
    id: str,
    format: str = "",
    page: PageNumber = 1,
    at: str = "",
    side: Annotated[int, Query(ge=0, le=10**9)] = 0,
) -> Response:
    """Give the record. `at` is the id of a member, and opens the list of members on the page that has it.

    `side` is how many records of its side files to pass over.
    """
    record = reading.record(catalogue, id)
    context = reading.context(catalogue, base_url_of(request, catalogue.settings))
    if format:
        return download(formats.get(format).record(record, context), formats.get(format), record.id)
    offered = [formats.get(name) for name in formats.names()]
    offers = {form.media_type.partition(";")[0]: form.name for form in offered} | _GENERAL_TYPES
    if media_type := negotiate(request, offers):
        return data_response(formats.get(offers[media_type]).record(record, context), media_type)

    collection = reading.collection(catalogue, record.source)
    ancestors = reading.ancestors(catalogue, record)
    profile = reading.profile(catalogue, record.source)
    beside = side_files.of(catalogue, record, side)
    links = side_files.named_by(catalogue, record.source, [record, *beside.records])
    rows = description.page_rows(record, profile, language_of(request), inherited(record, ancestors), links)
    reader = credentials.holder(catalogue, secret) if (secret := secret_of(request)) else None
    zone = ZoneInfo(catalogue.settings.timezone)
    response = render(
        request,
        "record.html",
        record=record,
        collection=collection,
        **rows,
        side=beside,
        side_sections=description.side_sections(beside.records, profile, links),
        may_take_down=reader and reader.manages,
        names=context.authorities(record),
        ancestors=ancestors,
        tree=tree.open_at(catalogue, [*ancestors, record], page, at),
        at=at,
        cited=citation(record, context),
        related=reading.related(catalogue, record),
        formats=offered,
        structured=linked_data.schema_org(record, context),
        today=datetime.now(zone).date(),
        changed=datetime.fromisoformat(record.datestamp or stamp()).astimezone(zone).date(),
    )
    response.headers.add_vary_header("Accept")
    return response
