"""Making a catalogued source, importing files into one, and taking over a harvested one."""

from __future__ import annotations

from typing import Annotated

from fastapi import File, Request, Response, UploadFile

from unioncat import mappings
from unioncat.editing import sources
from unioncat.errors import UnioncatError
from unioncat.http.access import CataloguedFromM, Changeable, Manager, SignedIn
from unioncat.http.dependencies import TheCatalogue
from unioncat.http.uploads import uploaded
from unioncat.manage import catalogued_sources
from unioncat.web.desk import facts
from unioncat.web.desk.frame import Text, go, page
from unioncat.web.desk.routing import desk_router
from unioncat.web.forms import SentForm

router = desk_router()
Files = Annotated[list[UploadFile], File(default_factory=list)]


def _create_form(request: Request, fault: UnioncatError | None = None) -> Response:
    titles = {name: mappings.load(name).profile.title for name in mappings.builtin_names()}
    return page(request, "cataloguing/create", fault, titles=titles)


@router.get("/create")
def show_create_form(request: Request, _: Manager) -> Response:
    return _create_form(request)


@router.post("/create")
def create_source(
    request: Request,
    catalogue: TheCatalogue,
    me: Manager,
    files: Files,
    short_name: Text = "",
    title: Text = "",
    builtin: Text = "",
) -> Response:
    try:
        source = catalogued_sources.create(catalogue, me, short_name.strip(), title, builtin, uploaded(files))
    except UnioncatError as fault:
        return _create_form(request, fault)
    return go(f"/sources/{source.name}/records")


@router.get("/sources/{name}/import")
def show_import_form(request: Request, source: CataloguedFromM) -> Response:
    return page(request, "cataloguing/import", source=source)


@router.post("/sources/{name}/import/files")
def import_files(
    request: Request, catalogue: TheCatalogue, me: SignedIn, source: CataloguedFromM, files: Files, replace: Text = ""
) -> Response:
    try:
        catalogued_sources.import_files(catalogue, me, source, uploaded(files), replace_edited=bool(replace))
    except UnioncatError as fault:
        return page(request, "cataloguing/import", fault, source=source)
    return go(f"/sources/{source.name}")


@router.get("/sources/{name}/take-over")
def show_take_over(request: Request, catalogue: TheCatalogue, source: Changeable) -> Response:
    return page(request, "cataloguing/take-over", source=source, facts=facts.identity(catalogue, source.name))


@router.post("/sources/{name}/take-over")
def take_over(request: Request, catalogue: TheCatalogue, me: SignedIn, source: Changeable, sent: SentForm) -> Response:
    try:
        with sent.unchanged(source.name, lambda: facts.identity(catalogue, source.name)):
            sources.take_over(catalogue, me, source)
    except UnioncatError as fault:
        shown = facts.identity(catalogue, source.name)
        return page(request, "cataloguing/take-over", fault, source=source, facts=shown)
    return go(f"/sources/{source.name}/records")
