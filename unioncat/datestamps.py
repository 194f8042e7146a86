"""Reading, writing and comparing partners' OAI-PMH datestamps, which may be days or times."""

from __future__ import annotations

from datetime import UTC, datetime, timedelta
from functools import lru_cache

LARGEST_OFFSET = timedelta(hours=15)  # of a local time from UTC, with an hour to spare


def any_moment(text: str) -> datetime | None:
    """Return the moment that an ISO date or time names, or None if it is not one."""
    try:
        found = datetime.fromisoformat(text.upper())
        return found.replace(tzinfo=found.tzinfo or UTC, microsecond=0).astimezone(UTC)
    except (ValueError, OverflowError):
        return None


@lru_cache(maxsize=4096)
def moment(text: str) -> datetime | None:
    """Return the moment of a datestamp, or None if it is unreadable or a placeholder such as 0001-01-01."""
    found = any_moment(text)
    return found if found and 1 < found.year < 9999 else None


def written(time: datetime, *, by_day: bool = False) -> str:
    return time.date().isoformat() if by_day else time.replace(tzinfo=None).isoformat(timespec="seconds") + "Z"


def is_day(datestamp: str) -> bool:
    return len(datestamp) <= len("YYYY-MM-DD")


def compare(one: str, other: str) -> int | None:
    """Return -1, 0 or 1 as one datestamp is older than the other, level or newer; None if either is unreadable."""
    first, second = moment(one), moment(other)
    if first is None or second is None:
        return None
    if is_day(one) or is_day(other):
        first, second = midnight(first), midnight(second)
    return (first > second) - (first < second)


def midnight(time: datetime) -> datetime:
    return time.replace(hour=0, minute=0, second=0, microsecond=0)
