"""OAI-PMH over HTTP."""

from __future__ import annotations

from urllib.parse import parse_qsl

from fastapi import APIRouter, Request, Response
from fastapi.concurrency import run_in_threadpool

from unioncat.errors import UsageError
from unioncat.provider.oai import Provider
from unioncat.settings import Settings

MAX_REQUEST_BYTES = 65_536


async def arguments_of(request: Request) -> list[tuple[str, str]]:
    """From the query string, and from the form that a POST carries."""
    body = b""
    async for chunk in request.stream():
        body += chunk
        if len(body) > MAX_REQUEST_BYTES:
            raise UsageError(f"a request may have at most {MAX_REQUEST_BYTES:,} bytes")
    return request.query_params.multi_items() + parse_qsl(body.decode(errors="replace"), keep_blank_values=True)


def base_url_of(request: Request, settings: Settings) -> str:
    return settings.public_url or str(request.base_url).rstrip("/")


def oai_routes(provider: Provider) -> APIRouter:
    router = APIRouter(include_in_schema=False)

    @router.api_route("/oai", methods=["GET", "POST"])
    async def oai(request: Request) -> Response:
        pairs, base_url = await arguments_of(request), base_url_of(request, provider.settings)
        return Response(await run_in_threadpool(provider.respond, pairs, base_url), media_type="text/xml")

    return router
