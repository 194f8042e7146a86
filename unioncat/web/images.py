"""A record's public images, and their IIIF manifest."""

from __future__ import annotations

import orjson
from fastapi import APIRouter, Request, Response

from unioncat.catalogue import reading
from unioncat.catalogue.images.reading import for_public
from unioncat.errors import NotFoundError
from unioncat.formats import iiif
from unioncat.http.dependencies import TheCatalogue
from unioncat.http.images import public_copy
from unioncat.http.requests import base_url_of
from unioncat.image import Size
from unioncat.messages import Message
from unioncat.web.routing import data_response, page_route

router = APIRouter()
route = page_route(router)


@route("/records/{id}/images/{image}/{size}.jpg")
def public_image(request: Request, catalogue: TheCatalogue, id: str, image: str, size: Size) -> Response:
    return public_copy(request, catalogue, for_public(catalogue, id, image, size), size)


@route("/records/{id}/manifest")
def manifest(request: Request, catalogue: TheCatalogue, id: str) -> Response:
    record = reading.record(catalogue, id)
    if not record.images:
        raise NotFoundError(Message("the record “{id}” has no public image", id=id))
    context = reading.context(catalogue, base_url_of(request, catalogue.settings))
    content = iiif.manifest(record, context, reading.collection(catalogue, record.source).title)
    response = data_response(orjson.dumps(content), iiif.MEDIA_TYPE)
    response.headers["Cache-Control"] = "no-cache"
    return response


@router.options("/records/{id}/manifest", include_in_schema=False)
def allow_viewers(id: str) -> Response:
    """Answer the question that a browser asks first when a viewer on another site names the profile it accepts."""
    return Response(
        status_code=204, headers={"Access-Control-Allow-Origin": "*", "Access-Control-Allow-Headers": "Accept"}
    )
