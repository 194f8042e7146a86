"""Cron schedules, read as cron reads them."""

from __future__ import annotations

import re
from typing import Any

from apscheduler.triggers.combining import OrTrigger
from apscheduler.triggers.cron import CronTrigger

from unioncat.errors import UsageError
from unioncat.messages import Message

_DAYS = ("sun", "mon", "tue", "wed", "thu", "fri", "sat", "sun")


def trigger(schedule: str, timezone: str) -> Any:
    """Return an APScheduler trigger for a cron schedule.

    APScheduler counts weekdays from Monday, and wants both kinds of day to match; cron does neither.
    """
    try:
        minute, hour, day, month, weekday = schedule.split()
        common = {"minute": minute, "hour": hour, "month": month, "timezone": timezone}
        weekdays = ",".join(name for part in weekday.lower().split(",") for name in _weekdays(part))
        if day.startswith("*") or weekday.startswith("*"):
            return CronTrigger(day=day, day_of_week=weekdays, **common)
        return OrTrigger([CronTrigger(day=day, **common), CronTrigger(day_of_week=weekdays, **common)])
    except ValueError as fault:
        detail = Message(" ({cause})", cause=fault) if len(schedule.split()) == 5 else ""
        raise UsageError(
            Message(
                "“{schedule}” is not a cron schedule{detail}; write minute hour day month weekday, such as “0 2 * * *”",
                schedule=schedule,
                detail=detail,
            )
        ) from None
    except LookupError:
        raise UsageError(
            Message("the setting timezone names no known time zone: “{timezone}”", timezone=timezone)
        ) from None


def _weekdays(part: str) -> tuple[str, ...]:
    for number, name in enumerate(_DAYS[:7]):
        part = part.replace(name, str(number))
    found = re.fullmatch(r"([0-7])(?:-([0-7]))?(?:/([1-7]))?", part.replace("*", "0-6"))
    if not found:
        raise ValueError(Message("a weekday is 0 to 7, or sun to sat"))
    first = int(found[1])
    return _DAYS[first : (int(found[2]) or 7 if found[2] else first) + 1 : int(found[3] or 1)]
