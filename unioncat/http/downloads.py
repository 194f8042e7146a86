"""A report as a file to download."""

from __future__ import annotations

from fastapi import Response
from fastapi.responses import StreamingResponse

from unioncat.reports.tables import MEDIA_TYPES, Format, Report, render


def download(report: Report, form: Format, stem: str) -> Response:
    headers = {"Content-Disposition": f'attachment; filename="{stem}.{"txt" if form == "text" else form}"'}
    return StreamingResponse(render(report, form), 200, None if form == "json" else headers, MEDIA_TYPES[form])
