"""A report as a file to download."""

from __future__ import annotations

from urllib.parse import quote

from fastapi import Response
from fastapi.responses import StreamingResponse

from unioncat.reports.marking.workbooks import Marked
from unioncat.reports.tables import FOR_PEOPLE, MEDIA_TYPES, Format, Report, Style, render


def download(report: Report, form: Format, stem: str, style: Style = FOR_PEOPLE) -> Response:
    headers = {"Content-Disposition": f'attachment; filename="{stem}.{"txt" if form == "text" else form}"'}
    return StreamingResponse(render(report, form, style), 200, None if form == "json" else headers, MEDIA_TYPES[form])


def download_marked(workbook: Marked) -> Response:
    """Return a marked spreadsheet under the partner's own name, with a plain name for clients that need one."""
    named = f"attachment; filename=\"marked.xlsx\"; filename*=UTF-8''{quote(workbook.name, '', errors='replace')}"
    return Response(workbook.content, 200, {"Content-Disposition": named}, MEDIA_TYPES["xlsx"])
