"""Mending entities that were escaped twice, which are well-formed, and would be shown to readers as `&amp;`."""

from __future__ import annotations

import re
from html import unescape
from html.entities import html5

from unioncat import xmltext
from unioncat.harvester.faults import repaired
from unioncat.messages import Message
from unioncat.native import Native

_TWICE = re.compile(
    rb"&(?:amp|#0*38|#[xX]0*26);(?:amp;)*(#[0-9]{1,7}|#[xX][0-9A-Fa-f]{1,6}|[A-Za-z][A-Za-z0-9]{1,30});"
    rb"|<!\[CDATA\[.*?\]\]>|<!--.*?-->",
    re.S,
)


def mend_escapes(native: Native) -> Native:
    """Replace each entity that is escaped twice in the payload with its character, and note the repair."""
    if native.kind != "xml" or b"&" not in native.payload:
        return native
    found: list[str] = []

    def mend(match: re.Match[bytes]) -> bytes:
        name = (match[1] or b"").decode()
        text = unescape(f"&{name};") if name.startswith("#") else html5.get(f"{name};", "")
        if not text or "\ufffd" in text or xmltext.FORBIDDEN.search(text):
            return match[0]
        found.append(match[0].decode())
        return "".join(f"&#{ord(each)};" if each in "<>&\"'" else each for each in text).encode()

    mended = _TWICE.sub(mend, native.payload)
    if found:
        native.received, native.payload, native.tree = native.received or native.payload, mended, None
        message = Message("An entity was escaped twice, as in {entity}; it was read as its character.", entity=found[0])
        native.issues = [*native.issues, repaired(message)]
    return native
