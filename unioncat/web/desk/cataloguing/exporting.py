"""Downloading a source's records in its own XML."""

from __future__ import annotations

from fastapi import Request, Response

from unioncat.http.access import Readable, SignedIn
from unioncat.http.dependencies import TheCatalogue
from unioncat.http.native_export import native_file
from unioncat.web.desk.routing import desk_router
from unioncat.web.language import language_of

router = desk_router()


@router.get("/sources/{name}/export")
def export_source(
    request: Request, catalogue: TheCatalogue, me: SignedIn, source: Readable, staff: bool = False
) -> Response:
    return native_file(catalogue, me, source, language_of(request), staff=staff)
