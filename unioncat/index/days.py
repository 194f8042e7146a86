"""Spans of days as numbers and terms, so that an engine without range fields can test each span on its own.

A span overlaps a query if it starts inside the query, or runs through the query's first day. For the second test
a span is indexed as aligned blocks of 1, 2, 4… days, and the query asks for every block that holds that day.
"""

from __future__ import annotations

from functools import lru_cache

from unioncat.dates import day_number

DAY_BITS = 26
LAST_DAY = (1 << DAY_BITS) - 2
UNDATED = LAST_DAY + 1


@lru_cache(maxsize=1 << 16)
def day(iso: str) -> int:
    """A number from 0 to LAST_DAY, which reaches about 90,000 years either way."""
    return min(max(day_number(iso) + (1 << DAY_BITS - 1), 0), LAST_DAY)


def day_range(earliest: str | None, latest: str | None) -> tuple[int, int]:
    return day(earliest) if earliest else 0, day(latest) if latest else LAST_DAY


@lru_cache(maxsize=1 << 12)
def blocks_between(first: int, last: int) -> tuple[str, ...]:
    """The fewest blocks that cover the days from first to last."""
    blocks = []
    while first <= last:
        level = min((first & -first).bit_length(), (last - first + 1).bit_length()) - 1
        blocks.append(f"{level}:{first >> level}")
        first += 1 << level
    return tuple(blocks)


def blocks_holding(number: int) -> list[str]:
    return [f"{level}:{number >> level}" for level in range(DAY_BITS)]
