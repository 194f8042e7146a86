"""Historical dates as cataloguers write them."""

from unioncat.dates.days import day_number, year_of
from unioncat.dates.reader import read
from unioncat.dates.span import Span

__all__ = ["Span", "day_number", "read", "year_of"]
