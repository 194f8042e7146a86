"""Uploading an image from the form, and showing images to staff."""

from __future__ import annotations

from fastapi import Request, Response
from fastapi.responses import JSONResponse

from unioncat.advice import for_reader
from unioncat.catalogue.images import reading
from unioncat.editing import images
from unioncat.errors import UnioncatError
from unioncat.http import problems
from unioncat.http.access import Catalogued, Readable, SignedIn
from unioncat.http.dependencies import TheCatalogue
from unioncat.http.images import SentImage, StaffSize, described, staff_file
from unioncat.web.desk.routing import desk_router
from unioncat.web.galleries import for_staff
from unioncat.web.language import language_of

router = desk_router("/sources/{name}/images")


@router.post("")
def upload(request: Request, catalogue: TheCatalogue, me: SignedIn, source: Catalogued, sent: SentImage) -> Response:
    """Answer the form's script, in the reader's language. Sending a file twice keeps it once."""
    language = language_of(request)
    try:
        uploaded = images.upload(catalogue, me, source, sent)
    except UnioncatError as fault:
        status, message = problems.describe(fault)
        return JSONResponse({"detail": for_reader(message, language)}, status)
    notes = [for_reader(note, language) for note in uploaded.notes]
    return JSONResponse(described(uploaded) | {"notes": notes, "preview": for_staff(uploaded.image)["thumbnail"]}, 201)


@router.get("/{image}/{size}")
def show(catalogue: TheCatalogue, me: SignedIn, source: Readable, image: str, size: StaffSize) -> Response:
    return staff_file(catalogue, reading.for_staff(catalogue, me, source, image), size)
