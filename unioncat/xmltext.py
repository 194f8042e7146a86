"""Text in XML: which characters it can carry, how they are escaped, and how stored XML is parsed."""

from __future__ import annotations

import re
import threading
from collections.abc import Iterable, Iterator
from typing import Any

from lxml import etree

FORBIDDEN = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")

LARGE = 1 << 20  # bytes from which a payload is read with `events`: its tree would take ten times as much memory

_STRICT: dict[str, Any] = {
    "encoding": "utf-8",
    "resolve_entities": "internal",
    "load_dtd": False,
    "no_network": True,
    "remove_comments": True,
    "remove_pis": True,
    "collect_ids": False,
}
_FEED = 1 << 16
_parsers = threading.local()


def escape(text: str) -> str:
    """Escape text for an element's content. The text must hold no forbidden character."""
    return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")


def attributes(pairs: dict[str, str | None]) -> str:
    """Return the pairs as the attributes of a start tag, leaving out those without a value."""
    return "".join(f' {name}="' + escape(value).replace('"', "&quot;") + '"' for name, value in pairs.items() if value)


def writable(text: str) -> str:
    """Replace each character that XML forbids with U+FFFD. Both databases can store the result."""
    return text if text.isprintable() else FORBIDDEN.sub("\ufffd", text)


def parse(data: bytes) -> etree._Element:
    """Parse UTF-8 strictly. Nothing external is loaded, and libxml2 bounds nesting and the growth of entities.

    Arriving and stored payloads both go through here, so whatever was accepted once can be read again.
    """
    if not hasattr(_parsers, "strict"):  # a parser cannot be shared between threads
        _parsers.strict = etree.XMLParser(**_STRICT)
    parser: etree.XMLParser = _parsers.strict
    return etree.fromstring(data, parser)


def check(data: bytes) -> None:
    """Raise what `parse` would, in half the time, except that no value is too long."""
    parser = etree.XMLParser(target=_Nothing(), **_STRICT)  # type: ignore[call-overload]
    etree.fromstring(data, parser)
    raise_errors(parser.error_log)


class _Nothing:
    def close(self) -> None:
        pass


def events(data: bytes) -> Iterator[tuple[str, etree._Element]]:
    """Parse as `parse` does, yielding the `start` and `end` of each element. The caller clears the ended ones."""
    parser = etree.XMLPullParser(("start", "end"), **_STRICT)
    for start in range(0, len(data), _FEED):
        parser.feed(data[start : start + _FEED])
        yield from parser.read_events()
    raise_errors(parser.feed_error_log)
    parser.close()
    yield from parser.read_events()


def raise_errors(log: Iterable[etree._LogEntry]) -> None:
    """lxml goes by libxml2's last message alone, so a later warning hides an error such as an undeclared prefix."""
    for entry in log:
        if entry.level >= etree.ErrorLevels.ERROR:
            raise etree.XMLSyntaxError(entry.message, entry.type, entry.line, entry.column)


def namespace_of(element: etree._Element) -> str:
    return str(element.tag).rpartition("}")[0][1:]
