"""When a source is due. It all follows from the stored runs, so any process can take the schedule over."""

from __future__ import annotations

from datetime import UTC, datetime, timedelta
from itertools import takewhile

from unioncat.catalogue import Catalogue, runs
from unioncat.catalogue.cron import trigger
from unioncat.source import CLOCK_TOLERANCE, Source, stamp

RETRIES = tuple(timedelta(minutes=minutes) for minutes in (15, 30, 60, 120, 240))
FULL_EVERY = timedelta(days=6, hours=12)  # short of a week, so that a late start does not put it off by a night


def next_run(catalogue: Catalogue, source: Source) -> datetime | None:
    """Return when the source is due, in the configured time zone, or None for never. A past moment means now."""
    if source.state != "active" or source.paused or not source.schedule:
        return None
    harvests = runs.history(catalogue, source.name, len(RETRIES) + 1, kind="harvest")
    last = datetime.fromisoformat(harvests[0].finished or harvests[0].started if harvests else source.created)
    cron = trigger(source.schedule, catalogue.settings.timezone)
    now = datetime.now(UTC)
    wrong_clock = last > now + CLOCK_TOLERANCE  # so nobody knows when it last ran, and it is due at once
    due: datetime | None = cron.get_next_fire_time(None, (now if wrong_clock else last) + timedelta(seconds=1))
    if due is None:
        return None
    if wrong_clock:
        return now.replace(microsecond=0).astimezone(due.tzinfo)
    moment = due.astimezone(UTC)
    failures = len(list(takewhile(lambda run: run.outcome == "failed", harvests)))
    if 0 < failures <= len(RETRIES):
        moment = min(moment, last + RETRIES[failures - 1])
    if source.not_before and (source.postponed_until() or stamp(last) < source.not_before <= stamp(now)):
        moment = datetime.fromisoformat(source.not_before)
    elif harvests and harvests[0].outcome == "postponed":
        moment = min(moment, last + RETRIES[0])
    return moment.astimezone(due.tzinfo)


def wants_full(catalogue: Catalogue, source: Source) -> bool:
    """Whether the next harvest should be a full one. Only that shows what a partner has deleted without saying so."""
    if source.token and source.list_full:  # one is under way, and a plain harvest finishes it
        return False
    # While a few records cannot be fetched, every run fails, although its list comes to an end.
    outcomes = ("ok", "held", "failed") if source.endpoint.unfetched else ("ok", "held")
    ended = (runs.history(catalogue, source.name, kind="harvest", full=True, outcome=end) for end in outcomes)
    latest = max((run for found in ended for run in found), key=lambda run: run.id, default=None)
    if latest is None:
        return True
    return not -CLOCK_TOLERANCE < datetime.now(UTC) - datetime.fromisoformat(latest.started) < FULL_EVERY
