"""Convert a Western day to the reign date that a Chinese document of the time would have used."""

from functools import cache

from unioncat.dates.days import civil, day_number
from unioncat.dates.lunar import lunar_day
from unioncat.dates.reigns import Reign, reigns

_CHANGES_RECORDED_FROM = 960
# Where two courts overlap, the older one keeps the calendar until it falls.
_TOOK_OVER = {"隋": (590, 1, 1), "元": (1279, 2, 7), "清": (1644, 3, 20)}


def in_reign_years(iso: str) -> str | None:
    """Return an ISO day as 清嘉慶10年12月11日 or 民國20年8月1日, or None if the tables do not settle it."""
    try:
        number = day_number(iso)
    except ValueError:
        return None
    year, month, day = civil(number)
    if year >= 1912:
        return f"民國{_nth(year - 1911)}年{month}月{day}日"
    found = lunar_day(number)
    if not found or not (reign := _in_force(*found)):
        return None
    year, month, day = found
    return f"{reign}{_nth(year - reign.first_year + 1)}年{'閏' * (month < 0)}{abs(month)}月{day}日"


def _nth(year: int) -> str:
    return "元" if year == 1 else str(year)


@cache
def _reigns_in(year: int) -> list[Reign]:
    return [r for r in reigns() if r.names and r.calendar == "court" and r.first_year <= year <= r.last_year]


def _in_force(year: int, month: int, day: int) -> Reign | None:
    current = [r for r in _reigns_in(year) if (year, abs(month), day) >= _TOOK_OVER.get(r.states[0], (year,))]
    if year < _CHANGES_RECORDED_FROM:
        return current[0] if len(current) == 1 else None
    for reign in reversed(current):
        if reign.first_year < year:
            return reign
        if abs(month) == reign.began[0] and not reign.began[1]:
            return None
        if (abs(month), month < 0, day) >= (reign.began[0], False, reign.began[1]):
            return reign
    return None
