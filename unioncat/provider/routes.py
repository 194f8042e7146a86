"""OAI-PMH over HTTP."""

from __future__ import annotations

from fastapi import APIRouter, Request, Response
from fastapi.concurrency import run_in_threadpool

from unioncat.http.requests import arguments_of, base_url_of
from unioncat.provider.oai import Provider


def oai_routes(provider: Provider) -> APIRouter:
    router = APIRouter(include_in_schema=False)

    @router.api_route("/oai", methods=["GET", "POST"])
    async def oai(request: Request) -> Response:
        pairs, base_url = await arguments_of(request), base_url_of(request, provider.settings)
        return Response(await run_in_threadpool(provider.respond, pairs, base_url), media_type="text/xml")

    return router
