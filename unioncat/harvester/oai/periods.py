"""The periods that lists are asked for: where the next harvest starts, and how a period is cut into shorter ones."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta

from unioncat.datestamps import midnight

SECOND, DAY = timedelta(seconds=1), timedelta(days=1)
OVERLAP = timedelta(minutes=1)  # for a change that was stamped before a list began, and committed after
MARGIN = timedelta(days=2)  # covers any local time together with datestamps that are rounded to the day
EARLIEST = datetime(1970, 1, 1, tzinfo=UTC)
_ZONE_STEP = timedelta(minutes=30)  # time zones west of UTC differ from it by a multiple of this


@dataclass(frozen=True, slots=True)
class Period:
    """From `start` to `end`, both included. Either may be open."""

    start: datetime | None = None
    end: datetime | None = None

    @property
    def is_dated(self) -> bool:
        return bool(self.start or self.end)

    def is_far_from(self, time: datetime) -> bool:
        """Whether no time zone or granularity can explain a datestamp in a list of this period."""
        return bool((self.start and time < self.start - MARGIN) or (self.end and time > self.end + MARGIN))

    def split(self, earliest: datetime, now: datetime, seen: Iterable[datetime], *, by_day: bool) -> list[Period]:
        """Return shorter periods that make up this one, cut among the datestamps seen in it; none if there are none."""
        unit = DAY if by_day else SECOND

        def floor(time: datetime) -> datetime:
            return midnight(time) if by_day else time.replace(microsecond=0)

        first = floor(self.start or earliest)
        last = floor(self.end or max(now + MARGIN, first))
        inside = sorted(time for time in map(floor, seen) if first <= time <= last)
        if not inside:
            cuts = [floor(first + (last - first + unit) / 2)]
        elif (median := inside[len(inside) // 2]) > inside[0]:
            cuts = [median]
        else:  # most have the same datestamp, which gets a period of its own
            cuts = [median, median + unit]
        cuts = [cut for cut in cuts if first < cut <= last]
        ends = [*(cut - SECOND for cut in cuts), self.end]
        return list(map(Period, [self.start, *cuts], ends)) if cuts else []


def after(newest: datetime, *, by_day: bool) -> datetime:
    """Return the first datestamp that is later than this one."""
    return midnight(newest) + DAY if by_day else newest + SECOND


def next_start(newest: datetime, began: datetime, took: timedelta, *, by_day: bool) -> datetime:
    """Return the next harvest's `from`, after a list that `began` then and brought `newest` as its latest datestamp.

    Whatever a partner's clock says, its later changes get later datestamps, so the harvest goes on from the newest one.
    It includes that datestamp while more changes may still get it, or while the list may have missed an earlier one.
    """
    if began - newest > MARGIN:
        return after(newest, by_day=by_day)
    if by_day or newest.minute == newest.second == 0:
        return min(newest, began - OVERLAP)
    during_the_list = (newest - began) % _ZONE_STEP <= took  # in some time zone
    if during_the_list or newest >= began - OVERLAP:
        return min(newest - took, began) - OVERLAP
    return after(newest, by_day=False)
