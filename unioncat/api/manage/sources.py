"""The sources that an account may see, and what can be done with one."""

from __future__ import annotations

from typing import Annotated, Any

from fastapi import APIRouter, Form, Query, UploadFile

from unioncat.account import Account
from unioncat.api.dependencies import TheCatalogue
from unioncat.api.manage import bodies
from unioncat.api.manage.access import API, Changeable, Manager, Readable, SignedIn
from unioncat.catalogue import Catalogue, accounts, authorities, deletions
from unioncat.catalogue.desk import dashboard, registration, upkeep, uploads
from unioncat.scheduler import next_run
from unioncat.source import Run, Source

router = APIRouter(prefix=API, tags=["sources"])


def standing(catalogue: Catalogue, me: Account, source: Source) -> dashboard.Standing:
    return dashboard.standing(catalogue, me, source, next_run)


@router.get("/sources")
def list_sources(catalogue: TheCatalogue, me: SignedIn) -> list[dashboard.Standing]:
    return [standing(catalogue, me, source) for source in accounts.readable_sources(catalogue, me)]


@router.get("/sources/{name}")
def get_source(catalogue: TheCatalogue, me: SignedIn, source: Readable) -> dashboard.Standing:
    """While `health` is `running`, the first of `runs` shows the progress."""
    return standing(catalogue, me, source)


@router.patch("/sources/{name}")
def edit_source(
    catalogue: TheCatalogue, me: SignedIn, source: Changeable, body: bodies.SourceChange
) -> dashboard.Standing:
    """A partner's new address for an approved source waits in `proposed`."""
    return standing(catalogue, me, upkeep.edit(catalogue, me, source, **body.model_dump()))


@router.delete("/sources/{name}")
def remove_source(catalogue: TheCatalogue, me: SignedIn, source: Changeable) -> dict[str, int]:
    return {"deleted": upkeep.remove(catalogue, me, source)}


@router.put("/sources/{name}/files")
def replace_files(
    catalogue: TheCatalogue, me: SignedIn, source: Changeable, files: list[UploadFile]
) -> list[uploads.File]:
    return uploads.replace_files(catalogue, me, source, bodies.uploaded(files))


@router.post("/sources/{name}/decision")
def decide(catalogue: TheCatalogue, source: Readable, me: Manager, body: bodies.Decision) -> dashboard.Standing:
    return standing(catalogue, me, registration.decide(catalogue, me, source, **body.model_dump()))


@router.post("/sources/{name}/resubmit")
def resubmit(catalogue: TheCatalogue, me: SignedIn, source: Changeable) -> dashboard.Standing:
    return standing(catalogue, me, registration.resubmit(catalogue, me, source))


@router.post("/sources/{name}/harvest", status_code=202)
def harvest(catalogue: TheCatalogue, me: SignedIn, source: Changeable, full: bool = False) -> dashboard.Standing:
    upkeep.harvest(catalogue, me, source, full=full)
    return standing(catalogue, me, source)


@router.get("/sources/{name}/held")
def held_deletions(
    catalogue: TheCatalogue, source: Readable, limit: Annotated[int, Query(ge=0, le=10_000)] = 100
) -> dict[str, Any]:
    total, records = deletions.held(catalogue, source.name, limit)
    return {"total": total, "records": [record.as_dict() for record in records]}


@router.post("/sources/{name}/release")
def release(catalogue: TheCatalogue, source: Readable, me: Manager, discard: bool = False) -> Run:
    """Carry out the held deletions; or with `discard` keep the records."""
    return upkeep.release(catalogue, me, source, discard=discard)


@router.post("/authorities")
def import_authorities(
    catalogue: TheCatalogue, me: Manager, file: UploadFile, kind: Annotated[str, Form()] = ""
) -> authorities.Imported:
    return uploads.import_authorities(catalogue, me, (file.filename or "", file.file), kind)
