"""The sources that an account may see, and what can be done with one."""

from __future__ import annotations

from itertools import islice
from typing import Annotated, Any

from fastapi import APIRouter, Path, Query, UploadFile

from unioncat.api.manage import bodies
from unioncat.catalogue import uploaded_files
from unioncat.catalogue.clearance import clearance_of
from unioncat.http.access import API, Changeable, Manager, Readable, SignedIn
from unioncat.http.dependencies import TheCatalogue
from unioncat.http.source_status import readable_statuses, source_status
from unioncat.http.uploads import uploaded
from unioncat.ingest import changes, deletions, holds
from unioncat.manage import dashboard, registration, replacing, source_actions, uploads
from unioncat.source import Run

router = APIRouter(prefix=API, tags=["sources"])

Start = Annotated[int, Query(ge=0, le=10**9)]
Limit = Annotated[int, Query(ge=0, le=10_000)]


@router.get("/sources")
def list_sources(catalogue: TheCatalogue, me: SignedIn) -> list[dashboard.SourceStatus]:
    return readable_statuses(catalogue, me)


@router.get("/sources/{name}")
def get_source(catalogue: TheCatalogue, me: SignedIn, source: Readable) -> dashboard.SourceStatus:
    """Return the source's status. While `health` is `running`, the first of `runs` shows the progress."""
    return source_status(catalogue, me, source)


@router.patch("/sources/{name}")
def edit_source(
    catalogue: TheCatalogue, me: SignedIn, source: Changeable, body: bodies.SourceChange
) -> dashboard.SourceStatus:
    """Change the source's settings. A partner's new address for an approved source waits in `proposed`."""
    return source_status(catalogue, me, source_actions.edit(catalogue, me, source, **body.model_dump()))


@router.delete("/sources/{name}")
def remove_source(catalogue: TheCatalogue, me: SignedIn, source: Changeable) -> dict[str, int]:
    return {"deleted": source_actions.remove(catalogue, me, source)}


@router.put("/sources/{name}/files")
def replace_files(
    catalogue: TheCatalogue, me: SignedIn, source: Changeable, files: list[UploadFile]
) -> list[uploaded_files.File]:
    """Replace the source's files, unless the new ones give no usable record."""
    return replacing.replace_files(catalogue, me, source, uploads.stage(catalogue, me, uploaded(files)))


@router.post("/sources/{name}/decision")
def decide(catalogue: TheCatalogue, source: Readable, me: Manager, body: bodies.Decision) -> dashboard.SourceStatus:
    return source_status(catalogue, me, registration.decide(catalogue, me, source, **body.model_dump()))


@router.post("/sources/{name}/resubmit")
def resubmit(catalogue: TheCatalogue, me: SignedIn, source: Changeable) -> dashboard.SourceStatus:
    return source_status(catalogue, me, registration.resubmit(catalogue, me, source))


@router.post("/sources/{name}/harvest", status_code=202)
def harvest(catalogue: TheCatalogue, me: SignedIn, source: Changeable, full: bool = False) -> dashboard.SourceStatus:
    source_actions.harvest(catalogue, me, source, full=full)
    return source_status(catalogue, me, source)


@router.get("/sources/{name}/held")
def held_deletions(
    catalogue: TheCatalogue, me: SignedIn, source: Readable, limit: Limit = 100, start: Start = 0
) -> dict[str, Any]:
    """Return the deletions that are held, and as `changes` all that a release would do. `seen` names exactly this."""
    seen = holds.digest(catalogue, source)  # first, so that a run in between makes it stale and not wrong
    if not holds.waiting(catalogue, source).held_by:  # what a broken run has left is nobody's to decide
        return {"total": 0, "records": [], "changes": [], "seen": seen}
    total, records = deletions.held(catalogue, source.name, limit)
    found = list(islice(changes.held(catalogue, source.name, me), start, start + limit))
    shown = filter(clearance_of(catalogue, source, me).allows, records)
    return {"total": total, "records": [record.as_dict() for record in shown], "changes": found, "seen": seen}


@router.post("/sources/{name}/release")
def release(
    catalogue: TheCatalogue,
    source: Readable,
    me: Manager,
    discard: bool = False,
    keep_addresses: bool = True,
    seen: str | None = None,
) -> Run:
    """Apply what is held; or with `discard` keep the records. With `seen`, refuse if anything else is held by now."""
    return source_actions.release(catalogue, me, source, discard=discard, keep_addresses=keep_addresses, seen=seen)


@router.get("/sources/{name}/runs/{run}/changes")
def run_changes(
    catalogue: TheCatalogue,
    me: SignedIn,
    source: Readable,
    run: Annotated[int, Path(ge=1, le=2**62)],
    limit: Limit = 100,
    start: Start = 0,
) -> list[changes.Change]:
    """Return what the run changed, record by record and field by field."""
    found = changes.of_run(catalogue, changes.find_run(catalogue, source.name, run), me)
    return list(islice(found, start, start + limit))


@router.post("/sources/{name}/undo")
def undo(catalogue: TheCatalogue, source: Readable, me: Manager, seen: int | None = None) -> Run:
    """Put back what the last run replaced, and pause the source. With `seen`, refuse unless that is the run's id."""
    return source_actions.undo(catalogue, me, source, seen)


@router.post("/sources/{name}/resume")
def resume(catalogue: TheCatalogue, source: Readable, me: Manager) -> dashboard.SourceStatus:
    return source_status(catalogue, me, source_actions.resume(catalogue, me, source))
