"""Which of the site's two languages a request is answered in."""

from __future__ import annotations

from fastapi import Request
from werkzeug.datastructures import LanguageAccept
from werkzeug.http import parse_accept_header

from unioncat.messages import CHINESE, ENGLISH

LANGUAGES = {CHINESE: "中文", ENGLISH: "English"}
PARAMETER = "lang"  # in the query string, and the cookie that remembers it


def language_of(request: Request) -> str:
    """Return the language that the query string or the cookie names, or else the one the browser prefers."""
    for chosen in (request.query_params.get(PARAMETER), request.cookies.get(PARAMETER)):
        if chosen in LANGUAGES:
            return chosen
    for tag, quality in parse_accept_header(request.headers.get("accept-language"), LanguageAccept):
        for language in LANGUAGES:
            if quality and tag.lower().split("-")[0] == language[:2]:
                return language
    return CHINESE
