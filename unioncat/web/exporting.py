"""Taking records away: a whole result list, the marked records, and single ones for a reference manager."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from typing import Annotated, Literal, get_args

from fastapi import APIRouter, Depends, HTTPException, Request, Response
from fastapi.responses import JSONResponse, RedirectResponse, StreamingResponse

from unioncat import formats
from unioncat.catalogue import Catalogue, reading
from unioncat.catalogue.search import every_hit
from unioncat.formats.markup import DECLARATION
from unioncat.http.dependencies import Search, TheCatalogue
from unioncat.http.requests import arguments_of, base_url_of, is_from_another_site
from unioncat.messages import Message
from unioncat.record import Record
from unioncat.web import marks
from unioncat.web.hits import HitList
from unioncat.web.pages import render
from unioncat.web.routing import data_response, page_route

router = APIRouter()
route = page_route(router)

ListFormat = Literal["csv", "ris", "bibtex"]
_FOR_REFERENCE_MANAGERS = ("ris", "bibtex")
_CHUNK = 1 << 16
_OWN_PAGE = re.compile(r"/(?![/\\])[!-~]*")


def list_formats() -> list[formats.Format]:
    return [formats.get(name) for name in get_args(ListFormat)]


@route("/search/export")
def export_results(request: Request, catalogue: TheCatalogue, asked: Search, format: ListFormat) -> Response:
    return _download(
        request, catalogue, every_hit(catalogue, asked.query(catalogue), widen=asked.widen), format, "search"
    )


@route("/marked")
def marked_page(request: Request, catalogue: TheCatalogue, format: ListFormat | None = None) -> Response:
    ids = marks.marked(request)
    records = reading.published(catalogue, ids)
    if format:
        response = _download(request, catalogue, records, format, "marked")
    else:
        values = {"records": records, "gone": len(ids) - len(records), "formats": list_formats()}
        response = render(request, "marked.html", 200, hit_list=HitList(catalogue, records), **values)
    response.headers["Cache-Control"] = "no-store"
    return response


@router.post("/marked", include_in_schema=False)
def change_marks(
    request: Request, catalogue: TheCatalogue, pairs: Annotated[list[tuple[str, str]], Depends(arguments_of)]
) -> Response:
    """Mark or unmark records, and go back to the page. A script that asks for JSON is told how many are marked."""
    if is_from_another_site(request, catalogue.settings):  # it would come without the cookie, and so empty the list
        raise HTTPException(403, Message("a form on another site cannot act here"))
    form = dict(pairs)
    added, removed = form.get("add", "").split()[: marks.MAX_MARKS], form.get("remove", "").split()
    wanted = [] if "clear" in form else [id for id in (*marks.marked(request), *added) if id not in removed]
    ids = [each.id for each in reading.published(catalogue, [id for id in dict.fromkeys(wanted) if id.isprintable()])]
    back = form["back"] if _OWN_PAGE.fullmatch(form.get("back", "")) else "/marked"
    place = f"#hit-{added[0]}" if len(added) == 1 and added[0] in ids else ""
    wants_json = request.headers.get("Accept") == "application/json"
    response = JSONResponse({"marked": ids}) if wants_json else RedirectResponse(back + place, 303)
    marks.keep(response, ids)
    return response


@route("/unapi")
def unapi(request: Request, catalogue: TheCatalogue, id: str = "", format: str = "") -> Response:
    """Answer unAPI, by which Zotero fetches the records that a page shows."""
    record = reading.record(catalogue, id) if id else None
    if record and format:
        if format not in _FOR_REFERENCE_MANAGERS:
            raise HTTPException(406)
        context = reading.context(catalogue, base_url_of(request, catalogue.settings))
        return data_response(formats.get(format).record(record, context), formats.get(format).media_type)
    offered = map(formats.get, _FOR_REFERENCE_MANAGERS)
    listed = "".join(f'<format name="{each.name}" type="{each.media_type.partition(";")[0]}"/>' for each in offered)
    named = f' id="{record.id}"' if record else ""
    # The standard asks for 300 with an id.
    return Response(
        DECLARATION + f"<formats{named}>{listed}</formats>".encode(), 300 if id else 200, None, "application/xml"
    )


def _download(request: Request, catalogue: Catalogue, records: Iterable[Record], name: str, stem: str) -> Response:
    form, context = formats.get(name), reading.context(catalogue, base_url_of(request, catalogue.settings))
    headers = {"Content-Disposition": f'attachment; filename="{stem}.{form.extension}"'}
    content = () if request.method == "HEAD" else _in_chunks(form.stream([], records, context))
    return StreamingResponse(content, 200, headers, form.media_type)


def _in_chunks(pieces: Iterable[bytes]) -> Iterator[bytes]:
    """Join small pieces, because each one that is sent costs a change of thread."""
    chunk = bytearray()
    for piece in pieces:
        chunk += piece
        if len(chunk) >= _CHUNK:
            yield bytes(chunk)
            chunk.clear()
    yield bytes(chunk)
