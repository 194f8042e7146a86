"""Template filters that mark up a partner's text, and escape everything else in it."""

from __future__ import annotations

import re
from collections.abc import Iterable

from markupsafe import Markup, escape

_WEB_ADDRESS = re.compile(r"https?://[^\s/\\<>\"][^\s<>\"]*", re.IGNORECASE)
# In running text an address ends at CJK punctuation, and before the punctuation of its sentence.
_ADDRESS_IN_TEXT = re.compile(r"((?<![a-z])https?://\w[^\s<>\"\u3000-\u303f\uff00-\uff65]*(?<![.,;:!?'\]]))", re.I)
_KANA = re.compile("[\u3041-\u3096\u30a1-\u30fa]")
_HAN = re.compile("[\u3400-\u9fff\uf900-\ufaff\U00020000-\U0003ffff]")


def is_web_address(value: object) -> bool:
    return isinstance(value, str) and bool(_WEB_ADDRESS.match(value))


def linked(text: str) -> Markup:
    """Return the text as HTML, with its http(s) addresses as links."""
    parts = _ADDRESS_IN_TEXT.split(text)
    return Markup().join(_link(part) if place % 2 else part for place, part in enumerate(parts))


def _link(address: str) -> Markup:
    closing = ""
    if address.endswith(")") and "(" not in address:
        address, closing = address[:-1], ")"
    return Markup('<a href="{0}" rel="nofollow noreferrer">{0}</a>{1}').format(address, closing)


def marked(runs: Iterable[tuple[str, bool]]) -> Markup:
    return Markup().join(Markup("<mark>{}</mark>").format(text) if match else escape(text) for text, match in runs)


def script(text: str) -> Markup:
    """Return a `lang` attribute for Japanese or Chinese text, by which a browser chooses glyphs and a voice."""
    if _KANA.search(text):
        return Markup(' lang="ja"')
    return Markup(' lang="zh-Hant"' if _HAN.search(text) else "")
