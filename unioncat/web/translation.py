"""The site's two languages. Strings are written in English, and each `zh_Hant.po` under web/ translates its own."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache
from gettext import GNUTranslations, NullTranslations
from io import BytesIO
from pathlib import Path

from babel.messages.mofile import write_mo
from babel.messages.pofile import read_po
from fastapi import Request
from werkzeug.datastructures import LanguageAccept
from werkzeug.http import parse_accept_header

LANGUAGES = {"zh-Hant": "中文", "en": "English"}
PARAMETER = "lang"  # in the query string, and the cookie that remembers it


def language_of(request: Request) -> str:
    """The reader's choice, now or earlier; failing that, the browser's."""
    for chosen in (request.query_params.get(PARAMETER), request.cookies.get(PARAMETER)):
        if chosen in LANGUAGES:
            return chosen
    for tag, quality in parse_accept_header(request.headers.get("accept-language"), LanguageAccept):
        for language in LANGUAGES:
            if quality and tag.lower().split("-")[0] == language[:2]:
                return language
    return "zh-Hant"


@cache
def translations(language: str) -> NullTranslations:
    found = NullTranslations()
    if language != "en":
        for file in sorted(Path(__file__).parent.rglob("zh_Hant.po"), key=lambda file: len(file.parts)):
            compiled = BytesIO()
            write_mo(compiled, read_po(BytesIO(file.read_bytes())))
            found.add_fallback(GNUTranslations(BytesIO(compiled.getvalue())))
    return found


def translator(request: Request) -> Callable[[str], str]:
    """For strings in code: `_ = translator(request)`, then `_("Search")`."""
    return translations(language_of(request)).gettext
