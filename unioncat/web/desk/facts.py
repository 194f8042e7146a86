"""The facts that each decision about a source or a record rests on. Each is read anew from the store."""

from __future__ import annotations

import hashlib
from collections.abc import Callable, Mapping
from pathlib import Path

from unioncat import addresses
from unioncat.account import Account
from unioncat.catalogue import Catalogue, reading, runs, uploaded_files
from unioncat.ingest import holds, undo
from unioncat.manage import registration, takedown_actions
from unioncat.messages import Message
from unioncat.source import Source
from unioncat.takedown import ProblemReport, Takedown
from unioncat.web.desk.schedule import FREQUENCIES, WEEKDAYS, ScheduleMenus
from unioncat.web.forms import Fact, Facts

_STATES = {"pending": Message("Awaits approval"), "declined": Message("Declined"), "active": Message("Approved")}


def _named(names: Mapping[str, str]) -> Callable[[str], str]:
    return lambda value: names.get(value, value)


def _identity(source: Source) -> dict[str, Fact]:
    return {
        "created": Fact(Message("The source that has this name"), source.created, None),
        "title": Fact(Message("Collection title"), source.title),
    }


def mapping(source: Source) -> dict[str, Fact]:
    return {"version": Fact(Message("The version of the mapping"), str(source.version))}


def _files(catalogue: Catalogue, source: Source) -> dict[str, Fact]:
    upload = "" if source.is_endpoint else hashlib.sha256(Path(source.location).name.encode()).hexdigest()[:16]
    return {
        "file_names": Fact(Message("Files"), [file.name for file in uploaded_files.files_of(catalogue, source)]),
        "upload": Fact(Message("The content of the files"), upload, None),
    }


def _listing(source: Source) -> dict[str, Fact]:
    return {
        "prefix": Fact(Message("Metadata format"), source.prefix),
        "set_spec": Fact(Message("Sets"), source.set_spec),
    }


def identity(catalogue: Catalogue, name: str) -> Facts:
    return _identity(catalogue.source(name))


def settings(catalogue: Catalogue, name: str, by: Account) -> Facts:
    source = catalogue.source(name)
    menus = ScheduleMenus.of(source.schedule)
    found = _identity(source) | {
        "frequency": Fact(Message("How often"), menus.frequency or "", _named(FREQUENCIES)),
        "weekday": Fact(Message("Day of the week"), menus.weekday, _named(WEEKDAYS)),
        "day": Fact(Message("Day of the month"), menus.day),
        "time": Fact(Message("Time of day"), menus.time),
        "cron": Fact(Message("Schedule"), source.schedule if menus.frequency == "other" else "", None),
    }
    if source.is_endpoint:
        address = source.location if by.manages else source.proposed or source.location
        found |= _listing(source) | {"location": Fact(Message("OAI-PMH base URL"), addresses.shown(address))}
    return found | ({"owner": Fact(Message("Partner"), source.owner)} if by.manages else {})


def approval(catalogue: Catalogue, source: Source) -> Facts:
    """Return all that decides what an approval of the source, as it was read, would publish."""
    return {
        **_identity(source),
        **mapping(source),
        **_listing(source),
        **_files(catalogue, source),
        "state": Fact(Message("Status"), source.state, _named(_STATES)),
        "manager's note": Fact(Message("Note to the partner"), source.note),
        "address": Fact(Message("The address that awaits approval"), registration.awaited_address(source), None),
    }


def contents(catalogue: Catalogue, name: str) -> Facts:
    """Return what the effect of a new mapping or of new files was worked out on, and what a removal would delete."""
    source = catalogue.source(name)
    records = {"revision": Fact(Message("The content of the stored records"), str(source.revision), None)}
    return _identity(source) | mapping(source) | _files(catalogue, source) | records


def held(catalogue: Catalogue, name: str) -> Facts:
    return {"held": Fact(Message("What waits for a decision"), holds.digest(catalogue, catalogue.source(name)), None)}


def undoable(catalogue: Catalogue, name: str) -> Facts:
    run = undo.last_undoable(catalogue, catalogue.source(name))
    return {"run": Fact(Message("The run that an undo would take back"), str(run.id if run else ""), None)}


def pause(catalogue: Catalogue, name: str) -> Facts:
    latest = [str(run.id) for run in runs.history(catalogue, name, kind="undo")]
    return {"undo": Fact(Message("The undo that paused the source"), latest, None)}


def of_record(catalogue: Catalogue, id: str) -> Facts:
    record = takedown_actions.find_record(catalogue, id).record
    members = reading.count_children(catalogue, record.source, record.id)
    return {
        "title": Fact(Message("Title"), record.title),
        "members": Fact(Message("The number of public records under it"), str(members)),
    }


def of_takedown(takedown: Takedown) -> Facts:
    """SQLite gives a deleted take-down's id to the next, so the id alone does not say which is meant."""
    return {
        "what": Fact(Message("Concerning"), takedown.record or takedown.source),
        "reason": Fact(Message("Reason"), takedown.reason),
    }


def of_problem(report: ProblemReport) -> Facts:
    return {"closed_by": Fact(Message("Who has dealt with it"), report.closed_by)}
