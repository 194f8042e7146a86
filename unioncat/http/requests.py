"""Reading a request's arguments, and the address at which it reached us."""

from __future__ import annotations

from urllib.parse import parse_qsl, urlsplit

from fastapi import Request

from unioncat.errors import UsageError
from unioncat.messages import Message
from unioncat.settings import Settings

MAX_REQUEST_BYTES = 65_536


async def arguments_of(request: Request) -> list[tuple[str, str]]:
    """Return the arguments in the query string, followed by those in a POST's form."""
    body = b""
    async for chunk in request.stream():
        body += chunk
        if len(body) > MAX_REQUEST_BYTES:
            raise UsageError(Message("a request may have at most {limit:,} bytes", limit=MAX_REQUEST_BYTES))
    return request.query_params.multi_items() + parse_qsl(body.decode(errors="replace"), keep_blank_values=True)


def base_url_of(request: Request, settings: Settings) -> str:
    return settings.public_url or str(request.base_url).rstrip("/")


def is_from_another_site(request: Request, settings: Settings) -> bool:
    """Return whether the browser says that another site sent the request.

    This protects the forms that have no session to make a CSRF token from.
    """
    if site := request.headers.get("Sec-Fetch-Site"):
        return site not in ("same-origin", "none")
    origin = request.headers.get("Origin")
    ours = (request.headers.get("Host"), urlsplit(settings.public_url).netloc or None)
    return origin is not None and origin.partition("://")[2] not in ours
