"""Making a catalogued source, importing files into one, and taking over a harvested one."""

from __future__ import annotations

from typing import Annotated

from fastapi import APIRouter, Form, UploadFile
from pydantic import Field

from unioncat.api.manage import bodies
from unioncat.editing import sources
from unioncat.http.access import API, CataloguedFromM, Changeable, Manager, SignedIn
from unioncat.http.dependencies import TheCatalogue
from unioncat.http.uploads import uploaded
from unioncat.manage import catalogued_sources, versions
from unioncat.mappings.document import MAX_BYTES
from unioncat.source import Run

router = APIRouter(prefix=API, tags=["cataloguing"])


class NewSource(bodies.Body):
    name: str
    title: str = ""
    mapping: Annotated[str, Field(max_length=MAX_BYTES, description="Its text, such as `extends: oai-dc`.")]


@router.post("/create", status_code=204)
def create_source(catalogue: TheCatalogue, me: Manager, body: NewSource) -> None:
    sources.create(catalogue, me, body.name, versions.version_of(body.mapping, me), body.title)


@router.post("/sources/{name}/import/files")
def import_files(
    catalogue: TheCatalogue,
    me: SignedIn,
    source: CataloguedFromM,
    files: list[UploadFile],
    replace: Annotated[bool, Form(description="Also replace the records that were changed or deleted here.")] = False,
) -> Run:
    return catalogued_sources.import_files(catalogue, me, source, uploaded(files), replace_edited=replace)


@router.post("/sources/{name}/take-over", status_code=204)
def take_over(catalogue: TheCatalogue, me: SignedIn, source: Changeable) -> None:
    """Stop harvesting the source, and catalogue it here. Its records keep their addresses."""
    sources.take_over(catalogue, me, source)
