"""A source's own XML as a file to download, for the desk and the API."""

from __future__ import annotations

from fastapi.responses import StreamingResponse

from unioncat.account import Account
from unioncat.catalogue import Catalogue
from unioncat.manage import native_downloads
from unioncat.source import Source


def native_file(catalogue: Catalogue, by: Account, source: Source, language: str, *, staff: bool) -> StreamingResponse:
    content = native_downloads.download(catalogue, by, source, language, staff=staff)
    named = f'attachment; filename="{source.name}{"-staff" if staff else ""}.xml"'
    return StreamingResponse(content, 200, {"Content-Disposition": named}, "application/xml")
