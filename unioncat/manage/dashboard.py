"""How each source stands, and how its counts have moved."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from typing import Literal
from zoneinfo import ZoneInfo

from unioncat import addresses
from unioncat.account import Account
from unioncat.catalogue import places, runs, uploaded_files
from unioncat.catalogue.catalogue import Catalogue
from unioncat.ingest import holds
from unioncat.manage import registration
from unioncat.source import Run, Source, State, stamp
from unioncat.store import tallies

Health = Literal[
    "pending", "declined", "queued", "running", "paused", "held", "failed", "postponed", "new", "rejections", "ok"
]  # fmt: skip

SERIES = ("published", "withheld", "rejected")
RUNS = 30


@dataclass(frozen=True, slots=True)
class Point:
    at: str
    published: int
    withheld: int
    rejected: int


@dataclass(frozen=True, slots=True)
class SourceStatus:
    name: str
    title: str
    state: State
    health: Health
    location: str  # without its key or password; a path on the server is for managers only
    proposed: str
    files: list[uploaded_files.File]
    prefix: str
    set_spec: str  # one a line
    schedule: str
    owner: str
    note: str
    version: int
    next_run: str | None
    totals: dict[str, int]  # as they are now
    held: int  # deletions that wait for a decision
    runs: list[Run]  # newest first
    trend: list[Point]  # oldest first
    held_updates: int
    paused: bool
    workarounds: list[str]
    implied: int  # of the published records, the implied ancestors
    needs_decision: bool  # also while a later run's failure is the source's health
    basis: str  # for a manager, while it awaits approval: names exactly what an approval would publish
    catalogued: bool = False  # its records are entered here


def source_status(catalogue: Catalogue, by: Account, source: Source, due: datetime | None) -> SourceStatus:
    """Return how the source stands, as far as the account may know. `due` is its next scheduled run."""
    source = catalogue.source(source.name)  # before the runs, so that a harvest is never neither queued nor running
    history = runs.history(catalogue, source.name, RUNS)
    trend = [
        Point(run.finished, *(run.totals.get(status, 0) for status in SERIES))
        for run in reversed(history)
        if run.finished and run.totals
    ]
    with catalogue.database.read() as connection:
        counted, implied = tallies.current(connection, source.name)
    totals = {status: counted[status] for status in SERIES}
    if any(count != (getattr(trend[-1], status) if trend else 0) for status, count in totals.items()):
        trend.append(Point(max([stamp(), *(point.at for point in trend)]), **totals))  # a trend ends at the totals
    waiting = holds.waiting(catalogue, source)
    held = waiting.held_by is not None
    files = uploaded_files.files_of(catalogue, source)
    settings = {name: getattr(source, name) for name in _SETTINGS}
    settings["location"] = source.location if source.is_endpoint or (by.manages and not files) else ""
    settings["location"] = "" if source.is_catalogued else settings["location"]
    settings |= {name: addresses.shown(settings[name]) for name in ("location", "proposed")}
    history = [replace(run, cause=places.with_own_places(run.cause, files)) for run in history]
    if not by.may_change(source):
        settings |= dict.fromkeys(_PRIVATE, "")
        history = [replace(run, cause=addresses.hidden(run.cause, source.location)) for run in history]
    awaits = by.manages and (source.state != "active" or source.proposed)
    return SourceStatus(
        **settings,
        health=_health(source, history, held, totals["rejected"]),
        files=files,
        next_run=stamp(due) if due else None,
        totals=totals,
        held=waiting.deletions if held else 0,
        runs=history,
        trend=trend,
        held_updates=waiting.updates.total() if held else 0,
        paused=source.paused,
        workarounds=list(source.endpoint.workarounds),
        implied=implied,
        needs_decision=held,
        basis=registration.basis(source) if awaits else "",
        catalogued=source.is_catalogued,
    )


_SETTINGS = ("name", "title", "state", "proposed", "prefix", "set_spec", "schedule", "owner", "note", "version")
# Between the partner and the managers. An address may hold a key, or lead to restricted records.
_PRIVATE = ("location", "proposed", "owner", "note")


def _health(source: Source, history: list[Run], held: bool, rejected: int) -> Health:
    if history and history[0].outcome == "running":
        return "running"
    if source.state in ("pending", "declined"):
        return source.state
    if source.paused:
        return "paused"
    if source.requested:
        return "queued"
    if held and history[0].outcome == "held":
        return "held"
    harvests = [run for run in history if run.kind == "harvest"]
    for run in history[:1] + harvests[:1]:  # a good remap does not hide a failed harvest
        if run.outcome in ("failed", "postponed"):
            return run.outcome
    return "held" if held else "new" if not (harvests or source.is_catalogued) else "rejections" if rejected else "ok"


def daily_totals(statuses: Sequence[SourceStatus], timezone: str) -> list[Point]:
    """Sum the sources at the end of each of the last days on which any ran; on the first day, after each run."""
    zone = ZoneInfo(timezone)
    moments = sorted(point.at for each in statuses for point in each.trend)
    ends = list({datetime.fromisoformat(at).astimezone(zone).date(): at for at in moments}.values())[-RUNS:]
    points = []
    for end in ends if len(ends) > 1 else sorted(set(moments))[-RUNS:]:
        known = [point for each in statuses if (point := _at(each, end))]
        points.append(Point(end, *(sum(getattr(point, status) for point in known) for status in SERIES)))
    return points


def _at(source: SourceStatus, moment: str) -> Point | None:
    """Return the source's totals at a moment. Before the oldest run that was read, they are taken from that run."""
    earlier = [point for point in source.trend if point.at <= moment]
    return earlier[-1] if earlier else source.trend[0] if source.trend and len(source.runs) == RUNS else None
