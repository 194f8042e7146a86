"""Historical dates as cataloguers write them."""

from unioncat.dates.days import day_number, year_of
from unioncat.dates.display import in_reign_years
from unioncat.dates.reader import read
from unioncat.dates.span import Span

__all__ = ["Span", "day_number", "in_reign_years", "read", "year_of"]
