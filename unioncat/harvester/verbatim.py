"""Cutting payloads out of well-formed XML as bytes: they stay as the partner sent them, and need no tree."""

from __future__ import annotations

import re
import secrets
from collections.abc import Iterator
from functools import lru_cache

from lxml import etree

from unioncat import xmltext
from unioncat.harvester.limits import LARGEST_VALUE

_NAME = rb"[A-Za-z0-9_.\x80-\xff-]++"
_REST = rb"""(?=[\s/>])(?:[^>"']++|"[^"]*+"|'[^']*+')*+>"""
# A `metadata` tag, or a comment or the like in which one may be hidden.
_METADATA = re.compile(rb"<(?:(/?+)(?:%b:)?+metadata%b|!--.*?-->|!\[CDATA\[.*?\]\]>|\?.*?\?>)" % (_NAME, _REST), re.S)
_START_TAG = re.compile(rb"<([^\s<>/!?]++)%b" % _REST)
_ATTRIBUTE = re.compile(rb"""\s([^\s=]+)\s*=\s*(?:"[^"]*"|'[^']*')""")
_UNPREFIXED = re.compile(rb"<%b[^:]" % _NAME)


def cut_payloads(document: bytes) -> tuple[bytes, dict[str | None, bytes]]:
    """Take out each element that is alone in a `metadata` element, and leave a mark as text in its place.

    Return what is left, and the elements by their marks. The document must be well-formed, and have no DOCTYPE.
    """
    kept: list[bytes] = []
    payloads: dict[str | None, bytes] = {}
    position, prefix = 0, secrets.token_hex(6)
    for start, end in _metadata_contents(document):
        content = document[start:end].strip()
        # A larger one may hold a value that is over the parser's limit, which only building its tree shows.
        if len(content) <= LARGEST_VALUE and _is_one_element(content):
            payloads[mark := f"{prefix}{start}."] = content
            kept += document[position:start], mark.encode()
            position = end
    return b"".join([*kept, document[position:]]), payloads


def _metadata_contents(document: bytes) -> Iterator[tuple[int, int]]:
    """Yield where the content of each outermost `metadata` element starts and ends."""
    depth = start = 0
    for tag in _METADATA.finditer(document):
        if closing := tag[1]:
            depth -= 1
            if not depth:
                yield start, tag.start()
        elif closing is not None and not tag[0].endswith(b"/>"):
            start, depth = start if depth else tag.end(), depth + 1


def _is_one_element(content: bytes) -> bool:
    """Whether it is certain that nothing stands before or after the first element."""
    start = _START_TAG.match(content)
    if not start or start[0].endswith(b"/>"):
        return False
    end = _end_tag(start[1]).search(content)
    return end is not None and end.end() == len(content)


@lru_cache(maxsize=64)
def _end_tag(name: bytes) -> re.Pattern[bytes]:
    return re.compile(rb"</%b\s*>" % re.escape(name))


def stand_alone(element: bytes, holder: etree._Element) -> tuple[bytes, str]:
    """Return an element that stood in the holder, with the namespace declarations that it needs, and its namespace."""
    start = _START_TAG.match(element)
    assert start
    inherited, namespace = _inherited(start[0], tuple(holder.nsmap.items()))
    added = b""
    for prefix, declaration in inherited:
        if prefix in element if prefix else _UNPREFIXED.search(element):
            added += declaration
    return element.replace(start[1], start[1] + added, 1) if added else element, namespace


@lru_cache(maxsize=64)
def _inherited(start_tag: bytes, above: tuple[tuple[str | None, str], ...]) -> tuple[list[tuple[bytes, bytes]], str]:
    """Return each prefix from above that the tag does not declare itself, with its declaration; and its namespace."""
    own = set(_ATTRIBUTE.findall(start_tag))
    names = {prefix: f"xmlns:{prefix}" if prefix else "xmlns" for prefix, _ in above}
    inherited = [
        (f"{prefix}:".encode() if prefix else b"", xmltext.attributes({names[prefix]: uri}).encode())
        for prefix, uri in above
        if uri and names[prefix].encode() not in own
    ]
    declarations = b"".join(declaration for _, declaration in inherited)
    empty = xmltext.parse(start_tag.removesuffix(b">").removesuffix(b"/") + declarations + b"/>")
    return inherited, xmltext.namespace_of(empty)
