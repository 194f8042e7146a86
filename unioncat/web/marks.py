"""The records that a reader has marked. Their ids are kept in a cookie, so no account is needed."""

from __future__ import annotations

import base64
import zlib

from fastapi import Request, Response

from unioncat.errors import UsageError
from unioncat.messages import Message

MAX_MARKS = 200
_COOKIE = "marked"
_COOKIE_BYTES = 3900  # browsers keep 4,096
_UNPACKED_BYTES = 60_000
_DAYS_KEPT = 90


def marked(request: Request) -> list[str]:
    """Return the ids in the order of their marking. A cookie that cannot be read holds none."""
    try:
        packed = base64.urlsafe_b64decode(request.cookies.get(_COOKIE, "") + "==")
        return zlib.decompressobj().decompress(packed, _UNPACKED_BYTES).decode("ascii").split()[:MAX_MARKS]
    except (ValueError, zlib.error):
        return []


def keep(response: Response, ids: list[str]) -> None:
    packed = base64.urlsafe_b64encode(zlib.compress(" ".join(ids).encode(), 9)).decode().rstrip("=")
    if len(ids) > MAX_MARKS or len(packed) > _COOKIE_BYTES:
        raise UsageError(
            Message(
                "The list of marked records is full; it holds up to {most}. Download it, clear it, and go on marking.",
                most=MAX_MARKS,
            )
        )
    response.set_cookie(_COOKIE, packed, max_age=_DAYS_KEPT * 24 * 3600 if ids else 0, httponly=True)
