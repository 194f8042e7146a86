"""One event dated in two calendars: whether the dates agree, and which of them dates the record."""

from __future__ import annotations

import re
from collections.abc import Iterator
from math import inf

from unioncat import dates
from unioncat.dates import Span

_GREGORIAN_REFORM = dates.day_number("1582-10-15")
_MOST_DATES = 100  # in one group, since each may be compared with every other
_TWO_YEARS = re.compile(r"\d{4}\D+\d{4}")
_YEAR = 366  # days


def is_dated(span: Span) -> bool:
    return bool(span.earliest or span.latest)


def _days(span: Span) -> tuple[float, float]:
    first = dates.day_number(span.earliest) if span.earliest else -inf
    return first, dates.day_number(span.latest) if span.latest else inf


def agree(local: Span, western: Span) -> bool:
    """Return whether the dates share a day. Before 1582 the Western one may be Julian, as conversion tables give it."""
    (first, last), (start, end) = _days(local), _days(western)
    if start <= last and first <= end:
        return True
    if not western.latest or end >= _GREGORIAN_REFORM:
        return False
    century = (dates.year_of(western.latest) - (western.latest[-5:] < "03")) // 100
    lag = century - century // 4 - 2
    return start + lag <= last and first <= end + lag


def _outruns(local: Span, western: Span) -> bool:
    """Return whether a range of Western years, given for a reign or period, passes its ends by over two years."""
    (first, last), (start, end) = _days(local), _days(western)
    is_range = last - first > 2 * _YEAR and bool(_TWO_YEARS.search(western.text[:100]))
    return is_range and (first - start > 2 * _YEAR or end - last > 2 * _YEAR)


def _differ(local: Span, western: Span) -> bool:
    return is_dated(local) and is_dated(western) and (not agree(local, western) or _outruns(local, western))


def disagreements(local: list[Span], western: list[Span]) -> Iterator[tuple[Span, Span]]:
    """Yield each local and Western date that should be the same, and are not.

    Lists of one length are paired in order. Otherwise each date of the shorter must agree with one of the longer.
    """
    local, western = local[:_MOST_DATES], western[:_MOST_DATES]
    if len(local) == len(western):
        choices = [[pair] for pair in zip(local, western, strict=True)]
    elif len(local) < len(western):
        choices = [[(one, other) for other in western] for one in local]
    else:
        choices = [[(one, other) for one in local] for other in western]
    for pairs in choices:
        if all(_differ(one, other) for one, other in pairs):
            yield pairs[0]


def western(span: Span) -> str:
    """Return the Western day, month or year in which a local one begins, or nothing if it is longer than a year."""
    first, last = _days(span)
    if not span.earliest or last - first > _YEAR + 30:  # a lunar year may have a leap month
        return ""
    return span.earliest if first == last else span.earliest[: -3 if last - first <= 31 else -6]


def best(spans: list[Span]) -> list[Span]:
    """Return the dates that can be read. Of two that agree the first is kept, unless the second is more exact."""
    usable, kept = list(filter(is_dated, spans)), list[Span]()
    for span in usable[:_MOST_DATES]:
        same = next((place for place, other in enumerate(kept) if agree(other, span) or agree(span, other)), None)
        if same is None:
            kept.append(span)
        elif _is_more_exact(span, kept[same]):
            kept[same] = span
    return kept + usable[_MOST_DATES:]


def _is_more_exact(span: Span, other: Span) -> bool:
    (first, last), (start, end) = _days(span), _days(other)
    inside = start <= first and last <= end and (first, last) != (start, end)
    return inside or 2 * (last - first) < end - start  # a month is more exact than a lunar year that it overhangs
