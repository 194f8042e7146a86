"""Text in XML: which characters it can carry, how they are escaped, and how stored XML is parsed."""

from __future__ import annotations

import re
import threading

from lxml import etree

FORBIDDEN = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")

_parsers = threading.local()


def escape(text: str) -> str:
    """Escape text for an element's content. The text must hold no forbidden character."""
    return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")


def attributes(pairs: dict[str, str | None]) -> str:
    """Return the pairs as the attributes of a start tag, leaving out those without a value."""
    return "".join(f' {name}="' + escape(value).replace('"', "&quot;") + '"' for name, value in pairs.items() if value)


def writable(text: str) -> str:
    """Replace each character that XML forbids with U+FFFD. Both databases can store the result."""
    return FORBIDDEN.sub("\ufffd", text)


def parse(data: bytes) -> etree._Element:
    """Parse UTF-8 strictly. Nothing external is loaded, and libxml2 bounds nesting and the growth of entities.

    Arriving and stored payloads both go through here, so whatever was accepted once can be read again.
    """
    if not hasattr(_parsers, "strict"):  # a parser cannot be shared between threads
        _parsers.strict = etree.XMLParser(
            encoding="utf-8",
            resolve_entities="internal",
            load_dtd=False,
            no_network=True,
            remove_comments=True,
            remove_pis=True,
            collect_ids=False,
        )
    parser: etree.XMLParser = _parsers.strict
    return etree.fromstring(data, parser)
