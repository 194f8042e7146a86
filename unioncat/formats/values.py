"""Dates and addresses in the coded forms that the standards ask for."""

import calendar
import re
from urllib.parse import quote

from unioncat.dates import Span

_ADDRESS = re.compile(r"(\w+://(?:\[[0-9A-Fa-f:.]+\])?)?([^#]*)(?:#(.*))?", re.DOTALL)


def iso_ends(span: Span) -> tuple[str | None, str | None]:
    """Return the span's two ends, shortened to years or months where it covers whole ones."""
    first, last = span.earliest, span.latest
    if (not first or first.endswith("-01-01")) and (not last or last.endswith("-12-31")):
        return first and first[:-6], last and last[:-6]
    if (not first or first.endswith("-01")) and (not last or _ends_month(last)):
        return first and first[:-3], last and last[:-3]
    return first, last


def _ends_month(day: str) -> bool:
    return int(day[-2:]) == calendar.monthrange(int(day[:-6]) % 400 + 400, int(day[-5:-3]))[1]


def iso_interval(span: Span) -> str:
    """Return the span in ISO 8601: `1888`, `1806-01-30` or `1901/1902`, with `..` for an open end."""
    first, last = iso_ends(span)
    return first if first and first == last else f"{first or '..'}/{last or '..'}"


def uri(address: str) -> str:
    """Return the address with every character that a URI cannot hold percent-encoded."""
    found = _ADDRESS.fullmatch(re.sub("%(?![0-9A-Fa-f]{2})", "%25", address))
    assert found  # every part is optional
    start, rest, fragment = found.groups()
    return (start or "") + "#".join(quote(part, "%/:?@!$&'()*+,;=") for part in (rest, fragment) if part is not None)
