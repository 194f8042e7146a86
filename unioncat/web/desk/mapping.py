"""A source's mapping: its versions, the effect of a change, and applying it."""

from __future__ import annotations

from typing import Annotated, Any

from fastapi import Form, Request, Response

from unioncat.catalogue import Catalogue
from unioncat.errors import UnioncatError
from unioncat.http.access import Changeable, Registrant, SignedIn
from unioncat.http.dependencies import TheCatalogue
from unioncat.manage import versions
from unioncat.mappings import builtin_names
from unioncat.source import Source
from unioncat.web.desk.editor import Editor
from unioncat.web.desk.frame import go, page
from unioncat.web.desk.routing import desk_router

router = desk_router()

Number = Annotated[int | None, Form()]


def _editor(
    request: Request, catalogue: Catalogue, source: Source, text: str, fault: UnioncatError | None = None, **found: Any
) -> Response:
    history = versions.history(catalogue, source)
    return page(request, "mapping", fault, source=source, text=text, history=history, builtins=builtin_names(), **found)


@router.get("/mappings/{mapping}")
def show_builtin(request: Request, _: Registrant, mapping: str) -> Response:
    return page(request, "builtin", name=mapping, text=versions.builtin_in_full(mapping), builtins=builtin_names())


@router.get("/sources/{name}/preview")
def preview(request: Request, catalogue: TheCatalogue, me: SignedIn, source: Changeable) -> Response:
    try:
        return page(request, "preview", source=source, preview=versions.preview(catalogue, me, source))
    except UnioncatError as fault:
        return page(request, "preview", fault, source=source, preview=None)


@router.get("/sources/{name}/mapping")
def show_mapping(request: Request, catalogue: TheCatalogue, source: Changeable) -> Response:
    return _editor(request, catalogue, source, versions.text_of(catalogue, source))


@router.post("/sources/{name}/mapping/effect")
def show_effect(
    request: Request, catalogue: TheCatalogue, me: SignedIn, source: Changeable, editor: Editor, version: Number = None
) -> Response:
    try:
        if version:
            editor.text = versions.text_of(catalogue, source, version)
        text = editor.mapping_text(lambda: versions.draft(catalogue, me, source))
        comparison = versions.compare(catalogue, me, source, text)
        # With no records stored yet, only the partner's own can show what the mapping does.
        shown = None if source.state == "active" else versions.preview(catalogue, me, source, text)
    except UnioncatError as fault:
        return _editor(request, catalogue, source, editor.text, fault)
    return _editor(request, catalogue, source, text, comparison=comparison, preview=shown)


@router.post("/sources/{name}/mapping/apply")
def apply(
    request: Request, catalogue: TheCatalogue, me: SignedIn, source: Changeable, editor: Editor, based_on: Number = None
) -> Response:
    try:
        versions.apply(catalogue, me, source, editor.text, based_on)
    except UnioncatError as fault:
        return _editor(request, catalogue, source, editor.text, fault)
    return go(f"/sources/{source.name}")
