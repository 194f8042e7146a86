"""Historical dates as cataloguers write them."""

from unioncat.dates.span import Span

__all__ = ["Span"]
