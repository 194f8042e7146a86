"""Discarding old revisions. Every revision is kept until a supervisor or the operator asks for this."""

from __future__ import annotations

from dataclasses import dataclass
from datetime import date, datetime, time
from zoneinfo import ZoneInfo

from unioncat.account import Account
from unioncat.catalogue.catalogue import Catalogue
from unioncat.errors import StaleError, UsageError
from unioncat.messages import Message
from unioncat.source import Source, stamp
from unioncat.store import accounts, batches, history

MOST_YEARS = 100


@dataclass(frozen=True, slots=True)
class Outdated:
    before: str  # the first day that is kept, in the catalogue's time zone
    revisions: int


def outdated(catalogue: Catalogue, by: Account, source: Source, years: int) -> Outdated:
    """Count the revisions that `discard` would take away."""
    day, moment = _limit(catalogue, by, source, years)
    with catalogue.database.read() as connection:
        return Outdated(day, history.count_outdated(connection, source.name, moment))


def discard(catalogue: Catalogue, by: Account, source: Source, years: int, seen: int | None = None) -> Outdated:
    """Discard for good the revisions that are more than so many years old. With `seen`, only if that is their count.

    Each record keeps its first revision, which the stamps need, and the one that it had at the limit. That is either
    its latest, or what the oldest change that is kept can be compared with and undone to.
    """
    day, moment = _limit(catalogue, by, source, years)
    with catalogue.database.atomic() as connection:
        count = history.discard_outdated(connection, source.name, moment)
        if seen not in (None, count):
            raise StaleError(Message("nothing was discarded, because the count is now {count:,}", count=count))
        batches.discard_before(connection, source.name, moment)
        if count:
            detail = Message("Revisions from before {day}: {count:,}", day=day, count=count)
            accounts.log(connection, by, "history.discard", source.name, detail)
    return Outdated(day, count)


def _limit(catalogue: Catalogue, by: Account, source: Source, years: int) -> tuple[str, str]:
    """Return the day so many years ago, and the moment at which it began."""
    by.require_rank("S")
    if not source.is_catalogued:
        raise UsageError(Message("{name} is harvested, so it has no history of edits", name=source.name))
    if not 1 <= years <= MOST_YEARS:
        raise UsageError(Message("give a number of years from 1 to {most}", most=MOST_YEARS))
    zone = ZoneInfo(catalogue.settings.timezone)
    today = datetime.now(zone).date()
    day = date(today.year - years, today.month, min(today.day, 28) if today.month == 2 else today.day)
    return day.isoformat(), stamp(datetime.combine(day, time(), zone))
