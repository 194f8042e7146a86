"""What the doors share for images: the form that uploads one, and the answers that carry one."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import asdict
from typing import IO, Annotated, Any, Literal
from urllib.parse import quote

from fastapi import Depends, Form, Request, Response, UploadFile
from fastapi.responses import StreamingResponse

from unioncat.catalogue import Catalogue
from unioncat.catalogue.images import copies
from unioncat.editing.images import Upload, Uploaded
from unioncat.image import ImageFile, Size

StaffSize = Literal["thumbnail", "screen", "large", "full", "original"]


async def _upload(
    file: UploadFile,
    record: Annotated[str, Form(max_length=2000, description="Its id, unless it has not been added yet.")] = "",
    level: Annotated[str, Form(max_length=2000, description="Needed for a new record if several have images.")] = "",
    field: Annotated[str, Form(max_length=2000, description="The path of the field, if the level has several.")] = "",
    replace: Annotated[bool, Form(description="Give a numbered scan that has a file this one.")] = False,
) -> Upload:
    return Upload(file.filename or "", file.file, record, level, field, replace)


SentImage = Annotated[Upload, Depends(_upload)]


def described(uploaded: Uploaded) -> dict[str, Any]:
    image = uploaded.image
    return {
        "id": image.id,
        "name": image.name,
        **asdict(image.measures),
        "values": uploaded.values,
        "notes": uploaded.notes,
    }


def _streamed(content: IO[bytes], media_type: str, headers: dict[str, str]) -> Response:
    def chunks() -> Iterator[bytes]:
        with content:
            while chunk := content.read(1 << 18):
                yield chunk

    length = content.seek(0, 2)
    content.seek(0)
    return StreamingResponse(chunks(), 200, headers | {"Content-Length": str(length)}, media_type)


def public_copy(request: Request, catalogue: Catalogue, image: ImageFile, size: Size) -> Response:
    """Return a copy that no cache may use again without asking, so that a restriction applies at once."""
    headers = {"Cache-Control": "no-cache", "ETag": f'"{image.id}-{size}"', "Access-Control-Allow-Origin": "*"}
    if headers["ETag"] in request.headers.get("If-None-Match", ""):
        return Response(status_code=304, headers=headers)
    if size == "full":
        headers["Content-Disposition"] = f'attachment; filename="{image.record}-{image.id[:6]}.jpg"'
    return _streamed(copies.open_copy(catalogue, image, size), "image/jpeg", headers)


def staff_file(catalogue: Catalogue, image: ImageFile, size: StaffSize) -> Response:
    """Return a copy, or the original as a download that no browser opens."""
    if size != "original":
        return _streamed(copies.open_copy(catalogue, image, size), "image/jpeg", {})
    named = {"Content-Disposition": f"attachment; filename=\"image\"; filename*=UTF-8''{quote(image.name, '')}"}
    return _streamed(copies.open_original(catalogue, image), "application/octet-stream", named)
