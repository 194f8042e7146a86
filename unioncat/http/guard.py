"""Middleware for the desk and its API: it limits request bodies, refuses other sites' forms and forbids caching."""

from __future__ import annotations

from fastapi import HTTPException, Request
from fastapi.concurrency import run_in_threadpool
from fastapi.responses import JSONResponse
from starlette.datastructures import MutableHeaders
from starlette.types import ASGIApp, Receive, Scope, Send
from starlette.types import Message as Event

from unioncat.errors import SignInError
from unioncat.http.access import API, DESK, identify
from unioncat.http.requests import is_from_another_site
from unioncat.messages import Message, text_of
from unioncat.settings import Settings

MEGABYTE = 1 << 20
ANONYMOUS_BODY = 16 << 10
FORM_BODY = 4 * MEGABYTE  # a mapping of 1 MB, percent-encoded
_UPLOADS = ("/files", "/authorities")
_IMAGES = "/images"
_PROBLEM = "/problem"  # the one public form that stores anything
_SIGNED_OUT = ("sign-in", "apply", "forgot-password", "reset-password", "verify-email")
_SMALL_FORMS = (*(f"{DESK}/{page}" for page in _SIGNED_OUT), _PROBLEM)


class Guard:
    def __init__(self, app: ASGIApp, settings: Settings) -> None:
        self.app, self.settings = app, settings

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http" or not (scope["path"].startswith((API, DESK)) or scope["path"].endswith(_PROBLEM)):
            await self.app(scope, receive, send)
            return
        request = Request(scope)
        received, most = 0, ANONYMOUS_BODY

        async def receiving() -> Event:
            """Count the body's bytes. It is parsed before its route signs anyone in, so a large one is checked here."""
            nonlocal received, most
            message = await receive()
            received += len(message.get("body", b""))
            if received > most == ANONYMOUS_BODY:
                most = await run_in_threadpool(self._allowance, request)
            if received > most:
                raise HTTPException(413, Message("That is too large: the limit is {limit} MB.", limit=most // MEGABYTE))
            return message

        async def sending(message: Event) -> None:
            if message["type"] == "http.response.start":
                MutableHeaders(scope=message).update({"Cache-Control": "no-store", "X-Robots-Tag": "noindex"})
            await send(message)

        if request.method not in ("GET", "HEAD") and is_from_another_site(request, self.settings):
            refusal = JSONResponse({"detail": Message("a form on another site cannot act here")}, 403)
            await refusal(scope, receive, sending)
        else:
            await self.app(scope, receiving, sending)

    def _allowance(self, request: Request) -> int:
        path = request.scope["path"]
        if not path.startswith(API) and not path.endswith((*_UPLOADS, _IMAGES, *_SMALL_FORMS)):
            return FORM_BODY  # whoever sends it, since a lapsed sign-in must lose no edit
        try:
            account = identify(request)
        except SignInError as fault:  # FastAPI lets only its own exception out of reading a body
            raise HTTPException(401, text_of(fault)) from None
        if path.endswith(_IMAGES):  # any rank may edit; the form's other parts come on top of the file
            return self.settings.image_megabytes * MEGABYTE + ANONYMOUS_BODY
        uploading = account.registers and path.endswith(_UPLOADS)
        return self.settings.upload_megabytes * MEGABYTE if uploading else FORM_BODY
