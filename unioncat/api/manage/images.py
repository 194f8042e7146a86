"""Uploading images, and fetching them as staff."""

from __future__ import annotations

from typing import Any

from fastapi import APIRouter, Response

from unioncat.catalogue.images import reading
from unioncat.editing import images
from unioncat.http.access import API, Catalogued, Readable, SignedIn
from unioncat.http.dependencies import TheCatalogue
from unioncat.http.images import SentImage, StaffSize, described, staff_file

router = APIRouter(prefix=f"{API}/sources/{{name}}/images", tags=["images"])


@router.post("", status_code=201)
def upload_image(catalogue: TheCatalogue, me: SignedIn, source: Catalogued, sent: SentImage) -> dict[str, Any]:
    """Keep an image. It is attached when you save the record with the `values` that this returns."""
    return described(images.upload(catalogue, me, source, sent))


@router.get("/{image}/{size}", response_class=Response)
def get_image(catalogue: TheCatalogue, me: SignedIn, source: Readable, image: str, size: StaffSize) -> Response:
    return staff_file(catalogue, reading.for_staff(catalogue, me, source, image), size)
