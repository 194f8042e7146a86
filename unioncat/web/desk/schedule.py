"""A source's schedule as menus: how often, on which day and at what time."""

from __future__ import annotations

import re
from dataclasses import dataclass
from typing import Annotated, Literal

from fastapi import Form

from unioncat.messages import Message

Frequency = Literal["never", "hourly", "daily", "weekly", "monthly", "other"]

FREQUENCIES: dict[str, str] = {
    "daily": Message("Every day"),
    "weekly": Message("Every week"),
    "monthly": Message("Every month"),
    "hourly": Message("Every hour"),
    "never": Message("Only when asked"),
    "other": Message("As the operator has set it"),
}
WEEKDAYS: dict[str, str] = {
    "1": Message("Monday"), "2": Message("Tuesday"), "3": Message("Wednesday"), "4": Message("Thursday"),
    "5": Message("Friday"), "6": Message("Saturday"), "0": Message("Sunday"),
}  # fmt: skip
_LAST_DAY = 28  # that every month has
_SIMPLE = re.compile(r"(\d\d?) (?:\* \* \* \*|(\d\d?) (?:\* \* \*|\* \* ([0-7])|(\d\d?) \* \*))")


@dataclass
class ScheduleMenus:
    frequency: Annotated[Frequency | None, Form()] = None  # None if the menus were not sent
    weekday: Annotated[str, Form(pattern="^[0-6]$")] = "1"
    day: Annotated[str, Form(pattern=r"^[0-9]{1,2}$")] = "1"
    time: Annotated[str, Form(pattern=r"^[0-9]{2}:[0-9]{2}$")] = "02:00"

    @classmethod
    def of(cls, cron: str) -> ScheduleMenus:
        if not (found := _SIMPLE.fullmatch(" ".join(cron.split()))):
            return cls("other" if cron else "never")
        minute, hour, weekday, day = found.groups()
        frequency: Frequency = "weekly" if weekday else "monthly" if day else "daily" if hour else "hourly"
        return cls(frequency, str(int(weekday or 1) % 7), str(int(day or 1)), f"{int(hour or 0):02}:{int(minute):02}")

    def cron(self, before: str) -> str:
        """Return the schedule that the menus mean. If that is the one `before`, it stays as it was written."""
        hour, minute = map(int, self.time.split(":"))
        made = {
            "never": "",
            "hourly": f"{minute} * * * *",
            "daily": f"{minute} {hour} * * *",
            "weekly": f"{minute} {hour} * * {self.weekday}",
            "monthly": f"{minute} {hour} {self.day} * *",
        }.get(self.frequency or "", before)
        return before if self.of(made) == self.of(before) else made

    def frequencies(self) -> list[tuple[str, str]]:
        return [each for each in FREQUENCIES.items() if each[0] != "other" or self.frequency == "other"]

    def times(self) -> list[str]:
        return sorted({self.time, *(f"{hour:02}:00" for hour in range(24))})

    def days(self) -> list[str]:
        return sorted({self.day, *map(str, range(1, _LAST_DAY + 1))}, key=int)
