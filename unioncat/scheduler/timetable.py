"""When a source is due. It all follows from the stored runs, so any process can take the schedule over."""

from __future__ import annotations

from datetime import UTC, datetime, timedelta
from itertools import takewhile

from unioncat.catalogue import Catalogue, runs
from unioncat.catalogue.cron import trigger
from unioncat.source import Source

RETRIES = tuple(timedelta(minutes=minutes) for minutes in (15, 30, 60, 120, 240))
FULL_EVERY = timedelta(days=6, hours=12)  # short of a week, so that a late start does not put it off by a night


def next_run(catalogue: Catalogue, source: Source) -> datetime | None:
    """In the configured time zone; None for never. A moment in the past is a missed run, to be made now."""
    if source.state != "active" or not source.schedule:
        return None
    harvests = runs.history(catalogue, source.name, len(RETRIES) + 1, kind="harvest")
    last = datetime.fromisoformat(harvests[0].finished or harvests[0].started if harvests else source.created)
    cron = trigger(source.schedule, catalogue.settings.timezone)
    due: datetime | None = cron.get_next_fire_time(None, last + timedelta(seconds=1))
    if due is None:
        return None
    moment = due.astimezone(UTC)
    # A run that was killed still says "running".
    failures = len(list(takewhile(lambda run: run.outcome in ("failed", "running"), harvests)))
    if 0 < failures <= len(RETRIES) and not runs.is_running(catalogue, source.name):
        moment = min(moment, last + RETRIES[failures - 1])
    if source.not_before and (allowed := datetime.fromisoformat(source.not_before)) > last:
        moment = allowed
    elif harvests and harvests[0].outcome == "postponed":
        moment = min(moment, last + RETRIES[0])
    return moment.astimezone(due.tzinfo)


def wants_full(catalogue: Catalogue, source: Source) -> bool:
    """Only a full list shows what a partner has deleted without saying so."""
    if source.token and source.list_full:  # one is under way, and a plain harvest finishes it
        return False
    ended = (runs.history(catalogue, source.name, kind="harvest", full=True, outcome=end) for end in ("ok", "held"))
    latest = max((run.started for found in ended for run in found), default=None)
    return latest is None or datetime.now(UTC) - datetime.fromisoformat(latest) >= FULL_EVERY
