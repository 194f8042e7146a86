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
    """Return a decorator like `router.get` that also answers HEAD, and leaves the route out of OpenAPI."""
    return partial(router.api_route, methods=["GET", "HEAD"], include_in_schema=False)


def negotiate(request: Request, offers: Iterable[str]) -> str | None:
    """Return the offered media type that the client prefers to a web page, or None."""
    # Each type is offered in one form only, so parameters such as a JSON-LD profile or a charset are ignored.
    listed = parse_accept_header(request.headers.get("accept"))
    accepted = MIMEAccept((kind.partition(";")[0], quality) for kind, quality in listed)
    best = accepted.best_match(["text/html", *offers])
    return None if best == "text/html" else best


def data_response(content: bytes, media_type: str) -> Response:
    return Response(content, media_type=media_type, headers={"Vary": "Accept", "Access-Control-Allow-Origin": "*"})


def download(content: bytes, form: Format, stem: str) -> Response:
    """Return the content as an attachment. `stem` must be one of our own ids, which need no quoting."""
    response = data_response(content, form.media_type)
    name = ".".join(dict.fromkeys([stem, form.name, form.extension]))
    response.headers["Content-Disposition"] = f'attachment; filename="{name}"'
    return response
