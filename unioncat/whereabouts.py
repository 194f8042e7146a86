"""Finding whatever says where something is in free text: addresses, hosts, IP addresses, ports and paths.

It errs towards finding too much, because what it finds is hidden.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from ipaddress import IPv6Address
from urllib.parse import quote, unquote, urlsplit

_INSIDE = r"""[^\s"<>“”‘’「」『』（）。，、；]"""
_REST = rf"(?:{_INSIDE}*(?![.,;:!?')\]]){_INSIDE})"  # without the punctuation of the sentence around it
_TAIL = rf"(?::\d+)?(?:[/?]{_REST})?"  # what may follow a host
_FILE_TYPES = "csv|tsv|tab|txt|xml|jsonl?|ndjson|xls[xmb]?|ods|zip|t?gz|tar|ma?rc|mrk|iso|ya?ml|html?|pdf|docx?"

_URL = re.compile(rf"[a-z][a-z0-9+.-]{{0,30}}(?::|%3A)(?:\\?/|%2F){{2}}{_REST}", re.IGNORECASE)
_QUOTED_PATH = re.compile(r"""(?<=['"“「])(?:~?/|[A-Za-z]:\\|\\\\)[^'"”」<>\n]+(?=['"”」])""")
_IPV6 = re.compile(rf"(?<![0-9A-Za-z:])\[?((?:[0-9A-Fa-f]{{0,4}}:){{2,7}}[0-9A-Fa-f.]*)(?<!\.)(?:%\w+)?(?:\]{_TAIL})?")
_PATTERNS = tuple(
    re.compile(pattern, re.IGNORECASE)
    for pattern in (
        rf"(?<![\d.])\d{{1,3}}(?:\.\d{{1,3}}){{3}}(?!\d)(?:', \d+)?{_TAIL}",  # also as Python prints a socket's
        rf"(?<![a-z0-9])(?:[a-z]:[\\/]|\\\\){_REST}",  # a path on Windows
        rf"(?<![\w</*.)\]}}-])(?:~|\.\.?)?/{_REST}",  # a path; but not a closing tag, nor a field such as 題名/副題名
        rf"(?<=[^\x00-\x7f])/[a-z0-9._-]+(?![^\x00-\x7f])(?:/{_REST})",  # one straight after Chinese
        rf"(?<![\w.-])(?:[\w-]+\.)+(?!(?:{_FILE_TYPES})\b(?![.-]\w))[^\W\d_][\w-]+(?![\w-]|\.\w){_TAIL}",  # a host
        rf"(?<![a-z0-9:.-])(?:localhost|[a-z][a-z0-9-]*(?=:\d{{2,5}}(?![\d:]))){_TAIL}",  # one without a dot
        r"(?:(?<=\bport )|(?<=\bport=))\d+",
    )
)


def replaced(text: str, mask: str, locations: Iterable[str] = ()) -> str:
    """Return the text with the mask for each place in it, and for each spelling of the known `locations`."""
    known = [each for each in locations if each]
    for location in sorted(known, key=len, reverse=True):  # whole, since it may have spaces in it
        if "/" in location or "\\" in location:
            text = re.sub(rf"{re.escape(location)}(?:(?![.,;:]\s){_REST})?", mask, text)
    text = _QUOTED_PATH.sub(mask, _URL.sub(mask, text))
    text = _IPV6.sub(lambda found: mask if _is_ipv6(found[1]) else found[0], text)
    for pattern in _PATTERNS:
        text = pattern.sub(mask, text)
    for host in sorted({host for location in known for host in _hosts(location)}, key=len, reverse=True):
        text = re.sub(rf"(?<![a-z0-9]){re.escape(host)}(?![a-z0-9]){_TAIL}", mask, text, flags=re.IGNORECASE)
    return text


def _is_ipv6(text: str) -> bool:
    with suppress(ValueError):
        return bool(int(IPv6Address(text)))
    return False


def _hosts(location: str) -> Iterator[str]:
    """Yield the location's host as it was typed, percent-encoded, in ASCII and in Unicode."""
    with suppress(ValueError):  # which a name that has no such form raises too
        if host := unquote(urlsplit(location).hostname or ""):
            yield from (host, quote(host))
            yield host.encode("idna").decode()
            yield host.encode("idna").decode("idna")
