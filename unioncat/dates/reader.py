"""From text to a span."""

from collections.abc import Mapping
from datetime import date

from unioncat.dates.span import Span


def read(text: str, periods: Mapping[str, tuple[str | None, str | None]] | None = None) -> Span:
    if periods and text in periods:
        return Span(text, *periods[text])
    if len(text) == 4 and text.isascii() and text.isdigit():
        return Span(text, f"{text}-01-01", f"{text}-12-31", text)
    try:
        day = date.fromisoformat(text[:10]).isoformat()
    except ValueError:
        return Span(text, problem="not a known form of date")
    return Span(text, day, day, day)
