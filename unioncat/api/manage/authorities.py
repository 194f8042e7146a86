"""Importing, listing and removing authority files."""

from __future__ import annotations

from typing import Annotated

from fastapi import APIRouter, Form, UploadFile

from unioncat.catalogue import authorities
from unioncat.http.access import API, Manager
from unioncat.http.dependencies import TheCatalogue
from unioncat.manage import authority_actions

router = APIRouter(prefix=API, tags=["authorities"])


@router.get("/authorities")
def list_authority_files(catalogue: TheCatalogue, _: Manager) -> list[authorities.ImportedFile]:
    """Return the authority files, the latest import first."""
    return authorities.list_files(catalogue)


@router.post("/authorities")
def import_authorities(
    catalogue: TheCatalogue, me: Manager, file: UploadFile, kind: Annotated[str, Form()] = ""
) -> authorities.Imported:
    return authority_actions.import_upload(catalogue, me, (file.filename or "", file.file), kind)


@router.delete("/authorities/{id}")
def remove_authority_file(
    catalogue: TheCatalogue, me: Manager, id: str, seen: str | None = None
) -> authorities.Removed:
    """Remove the entries that only this file gives. With `seen`, refuse unless that is still the file's `version`."""
    return authority_actions.remove_file(catalogue, me, id, seen)
