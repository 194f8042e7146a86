"""The sources that an account may see, and what can be done with one."""

from __future__ import annotations

from typing import Annotated, Any

from fastapi import APIRouter, Form, Query, UploadFile

from unioncat.api.manage import bodies
from unioncat.catalogue import authorities
from unioncat.http.access import API, Changeable, Manager, Readable, SignedIn
from unioncat.http.dependencies import TheCatalogue
from unioncat.http.source_status import readable_statuses, source_status
from unioncat.http.uploads import uploaded
from unioncat.ingest import deletions
from unioncat.manage import dashboard, registration, source_actions, uploads
from unioncat.source import Run

router = APIRouter(prefix=API, tags=["sources"])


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
) -> list[uploads.File]:
    return uploads.replace_files(catalogue, me, source, uploaded(files))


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
    catalogue: TheCatalogue, source: Readable, limit: Annotated[int, Query(ge=0, le=10_000)] = 100
) -> dict[str, Any]:
    total, records = deletions.held(catalogue, source.name, limit)
    return {"total": total, "records": [record.as_dict() for record in records]}


@router.post("/sources/{name}/release")
def release(catalogue: TheCatalogue, source: Readable, me: Manager, discard: bool = False) -> Run:
    """Carry out the held deletions; or with `discard` keep the records."""
    return source_actions.release(catalogue, me, source, discard=discard)


@router.post("/authorities")
def import_authorities(
    catalogue: TheCatalogue, me: Manager, file: UploadFile, kind: Annotated[str, Form()] = ""
) -> authorities.Imported:
    return uploads.import_authorities(catalogue, me, (file.filename or "", file.file), kind)
