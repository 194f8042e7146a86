"""The page on which a manager makes each level of a source searchable or only browsable."""

from __future__ import annotations

from typing import Annotated

from fastapi import Form, Request, Response

from unioncat.catalogue import Catalogue
from unioncat.errors import UnioncatError
from unioncat.http.access import Manager, Readable
from unioncat.http.dependencies import TheCatalogue
from unioncat.manage import searchable_levels
from unioncat.web.desk import facts
from unioncat.web.desk.frame import go, page
from unioncat.web.desk.routing import desk_router
from unioncat.web.forms import SentForm

router = desk_router()


def _form(request: Request, catalogue: Catalogue, name: str, fault: UnioncatError | None = None) -> Response:
    source = catalogue.source(name)
    levels = searchable_levels.public_levels(catalogue, source)
    return page(request, "cataloguing/levels", fault, source=source, levels=levels, facts=facts.mapping(source))


@router.get("/sources/{name}/levels")
def show_levels(request: Request, catalogue: TheCatalogue, source: Readable, _: Manager) -> Response:
    return _form(request, catalogue, source.name)


@router.post("/sources/{name}/levels")
def save_levels(
    request: Request,
    catalogue: TheCatalogue,
    source: Readable,
    me: Manager,
    sent: SentForm,
    searchable: Annotated[list[str] | None, Form()] = None,
) -> Response:
    """Save the choice. Each level's name is sent after a slash, because the name itself may be empty."""
    try:
        with sent.unchanged(source.name, lambda: facts.mapping(catalogue.source(source.name))):
            searchable_levels.choose(catalogue, me, source, [each.removeprefix("/") for each in searchable or ()])
    except UnioncatError as fault:
        return _form(request, catalogue, source.name, fault)
    return go(f"/sources/{source.name}", "saved")
