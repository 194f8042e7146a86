"""The public API: search, records and collections."""

from __future__ import annotations

from typing import Annotated, Any

import orjson
from fastapi import APIRouter, Query, Request, Response

from unioncat.api import models
from unioncat.catalogue import hierarchy, reading
from unioncat.catalogue.search import MAX_SIZE, search
from unioncat.catalogue.suggestions import with_suggestion
from unioncat.http.dependencies import Search, TheCatalogue
from unioncat.http.requests import base_url_of

router = APIRouter(prefix="/api/v1", tags=["public"])


def problems(*statuses: int) -> dict[int | str, dict[str, Any]]:
    return {status: {"model": models.Problem} for status in statuses}


def json_response(content: object) -> Response:
    return Response(orjson.dumps(content), media_type="application/json", headers={"Access-Control-Allow-Origin": "*"})


@router.get("/search", response_model=models.Results, responses=problems(400, 404, 410, 503))
def search_records(request: Request, catalogue: TheCatalogue, asked: Search) -> Response:
    results = search(catalogue, asked.query(catalogue), widen=asked.widen)
    return json_response(with_suggestion(catalogue, asked.typed(), results, base_url_of(request, catalogue.settings)))


@router.get("/records/{id}", response_model=models.Record, responses=problems(404, 410))
def get_record(request: Request, catalogue: TheCatalogue, id: str) -> Response:
    return json_response(reading.record(catalogue, id).as_published(base_url_of(request, catalogue.settings)))


@router.get("/records/{id}/children", response_model=models.Children, responses=problems(400, 404, 410))
def list_children(
    request: Request,
    catalogue: TheCatalogue,
    id: str,
    size: Annotated[int, Query(ge=0, le=MAX_SIZE)] = 20,
    offset: Annotated[int, Query(ge=0, le=10**9)] = 0,
) -> Response:
    """Give a page of the records that lie directly under this one, in shelf order."""
    members = hierarchy.members(catalogue, reading.record(catalogue, id).source, id, size, offset)
    base_url = base_url_of(request, catalogue.settings)
    children = [
        unit.record.as_published(base_url) | {"children": unit.members, "descendants": unit.size}
        for unit in members.units
    ]
    return json_response({"total": members.total, "children": children})


@router.get("/sources", response_model=list[models.Collection])
def list_collections(catalogue: TheCatalogue) -> Response:
    sizes = reading.described(catalogue)
    return json_response(
        [
            {"name": c.name, "title": c.title.zh, "title_en": c.title.en, "records": sizes.get(c.name, 0)}
            for c in reading.collections(catalogue)
        ]
    )
