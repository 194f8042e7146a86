"""Registering a source, and changing its mapping."""

from __future__ import annotations

from fastapi import APIRouter, UploadFile

from unioncat import mappings
from unioncat.api.manage import bodies
from unioncat.http.access import API, Changeable, Registrant, SignedIn
from unioncat.http.dependencies import TheCatalogue
from unioncat.http.source_status import source_status
from unioncat.http.uploads import uploaded
from unioncat.manage import previews, registration, uploads, versions
from unioncat.manage.dashboard import SourceStatus
from unioncat.manage.trial import Preview
from unioncat.source import MappingVersion

router = APIRouter(prefix=API, tags=["registration"])


@router.get("/mappings")
def builtin_mappings(_: Registrant) -> list[str]:
    return mappings.builtin_names()


@router.get("/mappings/{mapping}")
def builtin_mapping(_: Registrant, mapping: str) -> dict[str, str]:
    return {"text": versions.builtin_in_full(mapping)}


@router.post("/registration/files", status_code=201)
def upload_files(catalogue: TheCatalogue, me: Registrant, files: list[UploadFile]) -> dict[str, str]:
    """Keep files for a day, and return the id by which to probe, preview and register them."""
    return {"upload": uploads.stage(catalogue, me, uploaded(files))}


@router.post("/registration/probe")
def probe(catalogue: TheCatalogue, me: Registrant, body: bodies.Proposal) -> previews.Probe:
    return registration.probe(catalogue, me, body.source(catalogue, me))


@router.post("/registration/draft")
def draft(catalogue: TheCatalogue, me: Registrant, body: bodies.Proposal) -> dict[str, str]:
    return {"text": registration.draft(catalogue, me, body.source(catalogue, me))}


@router.post("/registration/preview")
def preview(catalogue: TheCatalogue, me: Registrant, body: bodies.MappedProposal) -> Preview:
    return registration.preview(catalogue, me, body.source(catalogue, me), body.mapping_text())


@router.post("/sources", status_code=201)
def register(catalogue: TheCatalogue, me: Registrant, body: bodies.Registration) -> SourceStatus:
    """Register a source, which then waits for a manager's approval."""
    source = registration.register(catalogue, me, body.source(catalogue, me), body.name, body.mapping_text())
    return source_status(catalogue, me, source)


@router.get("/sources/{name}/preview")
def preview_source(catalogue: TheCatalogue, me: SignedIn, source: Changeable) -> Preview:
    return versions.preview(catalogue, me, source)


@router.get("/sources/{name}/mapping")
def mapping_versions(catalogue: TheCatalogue, source: Changeable) -> list[MappingVersion]:
    """Return the mapping's versions, newest first. The first is the one in use."""
    return versions.history(catalogue, source)


@router.post("/sources/{name}/mapping/draft")
def draft_for_source(catalogue: TheCatalogue, me: SignedIn, source: Changeable) -> dict[str, str]:
    return {"text": versions.draft(catalogue, me, source)}


@router.post("/sources/{name}/mapping/effect")
def mapping_effect(
    catalogue: TheCatalogue, me: SignedIn, source: Changeable, body: bodies.MappingChange
) -> versions.Comparison:
    """Return what the mapping would do to all the stored records. Nothing is saved."""
    return versions.compare(catalogue, me, source, body.text_for(catalogue, source))


@router.post("/sources/{name}/mapping/apply", status_code=202)
def apply_mapping(
    catalogue: TheCatalogue, me: SignedIn, source: Changeable, body: bodies.MappingChange
) -> SourceStatus:
    versions.apply(catalogue, me, source, body.text_for(catalogue, source), body.based_on)
    return source_status(catalogue, me, catalogue.source(source.name))
