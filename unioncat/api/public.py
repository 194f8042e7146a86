"""The public API: search, records and collections."""

from __future__ import annotations

from typing import Any

import orjson
from fastapi import APIRouter, Response

from unioncat.api import models
from unioncat.catalogue import reading
from unioncat.catalogue.search import search
from unioncat.http.dependencies import Search, TheCatalogue

router = APIRouter(prefix="/api/v1", tags=["public"])


def problems(*statuses: int) -> dict[int | str, dict[str, Any]]:
    return {status: {"model": models.Problem} for status in statuses}


def json_response(content: object) -> Response:
    return Response(orjson.dumps(content), media_type="application/json", headers={"Access-Control-Allow-Origin": "*"})


@router.get("/search", response_model=models.Results, responses=problems(400, 503))
def search_records(catalogue: TheCatalogue, asked: Search) -> Response:
    return json_response(search(catalogue, asked.query(catalogue), widen=asked.widen).as_dict())


@router.get("/records/{id}", response_model=models.Record, responses=problems(404, 410))
def get_record(catalogue: TheCatalogue, id: str) -> Response:
    return json_response(reading.record(catalogue, id).as_dict())


@router.get("/sources", response_model=list[models.Collection])
def list_collections(catalogue: TheCatalogue) -> Response:
    sizes = reading.sizes(catalogue)
    return json_response(
        [
            {"name": c.name, "title": c.title.zh, "title_en": c.title.en, "records": sizes.get(c.name, 0)}
            for c in reading.collections(catalogue)
        ]
    )
