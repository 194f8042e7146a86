"""Looking after a source: its settings, harvests on demand, held runs, undoing, and removal."""

from __future__ import annotations

from typing import Any

from unioncat import addresses
from unioncat.account import Account
from unioncat.accounts import audit, throttle, users
from unioncat.catalogue import indexing, sources
from unioncat.catalogue.catalogue import Catalogue
from unioncat.editing import images
from unioncat.errors import ForbiddenError, UsageError
from unioncat.ingest import deletions, holds
from unioncat.jobs import runner
from unioncat.jobs.job import Job, paused
from unioncat.manage import uploads
from unioncat.manage.registration import web_address
from unioncat.messages import Message
from unioncat.source import Run, Source
from unioncat.store import problem_reports


def edit(catalogue: Catalogue, by: Account, source: Source, **given: str | None) -> Source:
    """Change the title, location, prefix, set_spec, schedule or owner. None leaves a setting as it is."""
    asked = {
        key: audit.one_line(value, 2001 if key == "location" else 200)
        for key, value in given.items()
        if value is not None
    }
    if given.get("set_spec"):
        asked["set_spec"] = "\n".join(audit.one_line(each, 200) for each in str(given["set_spec"]).splitlines())
    if "location" in asked:
        shown_first = (source.location, source.proposed) if by.manages else (source.proposed, source.location)
        asked["location"] = addresses.restored(asked["location"], *shown_first)
    changes: dict[str, Any] = {key: value for key, value in asked.items() if value != getattr(source, key)}
    if "owner" in changes:
        if not by.manages:
            raise ForbiddenError(Message("only a manager can do this"))
        if changes["owner"] and users.get(catalogue, changes["owner"]).role != "partner":
            raise UsageError(Message("only a partner's account can own a source"))
    if changes.get("schedule") and not by.manages and not changes["schedule"].split()[0].isdecimal():
        raise UsageError(
            Message("a partner's source is harvested at most hourly, so its schedule starts with one minute")
        )
    if "location" in changes:
        if not source.is_endpoint:
            raise UsageError(Message("this source is made of files, and has no address"))
        address = web_address(catalogue, changes.pop("location"))
        waits = source.state == "active" and not by.manages
        changes |= {"proposed": address} if waits else {"location": address, "proposed": "", "public_only": True}
    elif "location" in asked and not by.manages:
        changes["proposed"] = ""  # the old address, entered again, withdraws the new one
    changes = {key: value for key, value in changes.items() if value != getattr(source, key)}
    if not changes:
        return source
    edited = sources.edit(catalogue, source.name, **changes)
    audit.log(catalogue, by, "source.edit", source.name, audit.differences(source, changes))
    return edited


def harvest(catalogue: Catalogue, by: Account, source: Source, *, full: bool = False) -> None:
    """Ask for a harvest in the background. Return once it has begun, or is waiting for its turn."""
    source.require_harvested()
    if source.state != "active":
        raise UsageError(Message("a manager must approve this source before it is harvested"))
    if source.paused:
        raise UsageError(paused(source))
    if not by.manages:
        throttle.attempt(catalogue, {f"harvest by {by.name}": 15})
    runner.start(catalogue, Job(source.name, full=full))
    audit.log(catalogue, by, "source.harvest", source.name, Message("full") if full else "")


def release(
    catalogue: Catalogue,
    by: Account,
    source: Source,
    *,
    discard: bool,
    keep_addresses: bool = True,
    seen: str | None = None,
) -> Run:
    """Apply what is held; or with `discard` keep the records as they are. `seen` is the digest that was shown."""
    waiting = holds.waiting(catalogue, source)
    run = runner.run(catalogue, Job(source.name, "release", discard=discard, keep_addresses=keep_addresses, seen=seen))
    detail = Message("{count:,} records", count=waiting.total)
    if source.held_mapping:
        detail = Message("{records}, the mapping {name}", records=detail, name=source.held_mapping.name)
    audit.log(catalogue, by, "held.discard" if discard else "held.release", source.name, detail)
    return run


def undo(catalogue: Catalogue, by: Account, source: Source, seen: int | None = None) -> Run:
    """Put back what the last run replaced, and pause the source. `seen` is the run that was shown as the last."""
    run = runner.run(catalogue, Job(source.name, "undo", seen=None if seen is None else str(seen)))
    audit.log(catalogue, by, "source.undo", source.name, run.outcome)
    return run


def resume(catalogue: Catalogue, by: Account, source: Source) -> Source:
    """Let a paused source be harvested again."""
    if not source.paused:
        raise UsageError(Message("{name} is not paused", name=source.name))
    resumed = sources.edit(catalogue, source.name, paused=False)
    audit.log(catalogue, by, "source.resume", source.name)
    return resumed


def remove(catalogue: Catalogue, by: Account, source: Source) -> int:
    """Remove the source and its uploaded files, and return how many records went with it."""
    with indexing.following(catalogue):
        deleted = deletions.remove_source(catalogue, source.name)
    uploads.discard(catalogue, source)
    images.discard_source(catalogue, source.name)
    with catalogue.database.atomic() as connection:
        problem_reports.discard_source(connection, source.name)
    audit.log(catalogue, by, "source.remove", source.name, Message("{count:,} records", count=deleted))
    return deleted
