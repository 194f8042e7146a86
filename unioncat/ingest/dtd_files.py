"""Recognising a DTD among a partner's files, and drafting a mapping from its bytes."""

from __future__ import annotations

import re

from unioncat.errors import UsageError
from unioncat.harvester.decoding import decode
from unioncat.mappings.draft import Draft
from unioncat.mappings.drafting.dtd import ASIDES, from_dtd
from unioncat.mappings.dtd.model import NAME
from unioncat.mappings.dtd.reading import LARGEST
from unioncat.messages import Message

_HEAD = 1 << 16  # bytes in which a DTD shows itself
_DECLARATION = re.compile(rf"\s*(?:<!(?:ELEMENT|ATTLIST|ENTITY|NOTATION)[\s%]|<!\[\s*(?:INCLUDE|IGNORE|%)|%{NAME};)")
_SUBSET = re.compile(rf"""\s*<!DOCTYPE\s+{NAME}(?:"[^"]*"|'[^']*'|[^\[>"'])*+\[""")
_QUOTED = re.compile(r""""[^"<]*+"|'[^'<]*+'|<!ENTITY\s(?:"[^"]*+"|'[^']*+'|[^<>"'])*+>""")
_NO_RECORD = re.compile(rf"(?:<{NAME}[^<>]*+>\s*+(?:</{NAME}\s*>)?)?\s*+")


def is_dtd(content: bytes) -> bool:
    """Return whether a file is a DTD, even a broken one, or an XML document with its own DTD and no records."""
    head = ASIDES.sub("", decode(content[:_HEAD])[0])
    if _DECLARATION.match(head):
        return True
    if len(content) > LARGEST or (head.strip() and not _SUBSET.match(head)):
        return False
    text = ASIDES.sub("", decode(content)[0])
    if not _SUBSET.match(text) or "<!ELEMENT" not in text:
        return bool(_DECLARATION.match(text))
    text = _QUOTED.sub("", text)
    root = re.search(f"<{NAME}", text)
    return not root or bool(_NO_RECORD.fullmatch(text, root.start()))


def draft_from_dtd(content: bytes, name: str, title: str = "") -> Draft:
    """Return a mapping for a DTD. `name` is the file's, for errors. Raise UsageError if it is broken."""
    if len(content) > LARGEST:
        raise UsageError(Message("{file}: a DTD may hold at most {limit:,} bytes", file=name, limit=LARGEST))
    return from_dtd(decode(content)[0], name, title)
