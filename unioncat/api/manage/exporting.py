"""A source's records in its own XML."""

from __future__ import annotations

from fastapi import APIRouter
from fastapi.responses import StreamingResponse

from unioncat.http.access import API, Readable, SignedIn
from unioncat.http.dependencies import TheCatalogue
from unioncat.http.native_export import native_file
from unioncat.messages import ENGLISH

router = APIRouter(prefix=API, tags=["sources"])


@router.get(
    "/sources/{name}/export", response_class=StreamingResponse, responses={200: {"content": {"application/xml": {}}}}
)
def export_source(catalogue: TheCatalogue, me: SignedIn, source: Readable, staff: bool = False) -> StreamingResponse:
    """Download the source's own XML, from rank M: its public values, or with `staff` every stored payload."""
    return native_file(catalogue, me, source, ENGLISH, staff=staff)
