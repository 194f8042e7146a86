"""What the public routes share: their router, and the choice between a page and data."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import partial
from typing import Any

from fastapi import APIRouter, Request, Response
from werkzeug.datastructures import MIMEAccept
from werkzeug.http import parse_accept_header

from unioncat.formats import Format


def page_route(router: APIRouter) -> Callable[[str], Callable[[Any], Any]]:
    """Like `router.get`, but link checkers ask with HEAD, and pages are no part of the API's description."""
    return partial(router.api_route, methods=["GET", "HEAD"], include_in_schema=False)


def negotiate(request: Request, offers: Iterable[str]) -> str | None:
    """The media type, if any, that the client prefers to a web page."""
    # Each type has one form here, so parameters such as a JSON-LD profile or a charset choose nothing.
    listed = parse_accept_header(request.headers.get("accept"))
    accepted = MIMEAccept((kind.partition(";")[0], quality) for kind, quality in listed)
    best = accepted.best_match(["text/html", *offers])
    return None if best == "text/html" else best


def data_response(content: bytes, media_type: str) -> Response:
    return Response(content, media_type=media_type, headers={"Vary": "Accept", "Access-Control-Allow-Origin": "*"})


def download(content: bytes, form: Format, stem: str) -> Response:
    """`stem` is one of our own ids, which need no quoting."""
    response = data_response(content, form.media_type)
    name = ".".join(dict.fromkeys([stem, form.name, form.extension]))
    response.headers["Content-Disposition"] = f'attachment; filename="{name}"'
    return response
