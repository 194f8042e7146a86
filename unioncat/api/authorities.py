"""The public API: authority entries, and the links to them."""

from __future__ import annotations

from dataclasses import asdict
from typing import Annotated, Literal

from fastapi import APIRouter, Query, Response

from unioncat.api import models
from unioncat.api.public import json_response, problems
from unioncat.catalogue import authorities, reading
from unioncat.catalogue.search import MAX_SIZE
from unioncat.catalogue.typed_search import MAX_QUERY
from unioncat.http.dependencies import TheCatalogue

router = APIRouter(prefix="/api/v1", tags=["public"])


@router.get("/authorities", response_model=models.Authorities, responses=problems(400))
def list_authorities(
    catalogue: TheCatalogue,
    kind: Literal["person", "subject", "place", "time"] | None = None,
    name: Annotated[str, Query(max_length=MAX_QUERY, description="A name, a variant or a part of one.")] = "",
    size: Annotated[int, Query(ge=0, le=MAX_SIZE)] = 20,
    offset: Annotated[int, Query(ge=0)] = 0,
) -> Response:
    total, entries = authorities.browse(catalogue, kind, size, offset, name=name)
    return json_response({"total": total, "entries": [entry.as_dict() for entry in entries]})


@router.get("/authorities/{id}", response_model=models.Authority, responses=problems(404))
def get_authority(catalogue: TheCatalogue, id: str) -> Response:
    return json_response(authorities.get(catalogue, id).as_dict())


@router.get("/records/{id}/authorities", response_model=list[models.AuthorityLink], responses=problems(404, 410))
def list_links(catalogue: TheCatalogue, id: str) -> Response:
    return json_response([asdict(link) for link in authorities.links(catalogue, reading.record(catalogue, id))])
