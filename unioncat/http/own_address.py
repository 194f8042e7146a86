"""The address that a link in a mail begins with."""

from __future__ import annotations

from typing import Annotated

from fastapi import Depends, Request


async def own_address(request: Request) -> str:
    """Return `public_url`, or else the address of the socket that took the request.

    The Host header is never used: whoever asks for a mail could choose it, and be sent the link's key by its reader.
    """
    host, port = request.scope.get("server") or ("", None)
    listening = f"http://{f'[{host}]' if ':' in host else host}:{port}" if port else ""
    return request.app.state.catalogue.settings.public_url or listening


OwnAddress = Annotated[str, Depends(own_address)]
