"""A source's mapping: its form, its versions, the effect of a change, and applying it."""

from __future__ import annotations

from typing import Annotated, Any

from fastapi import Form, Request, Response

from unioncat.account import Account
from unioncat.catalogue import Catalogue
from unioncat.errors import UnioncatError
from unioncat.http.access import Changeable, Registrant, SignedIn
from unioncat.http.dependencies import TheCatalogue
from unioncat.http.parameters import Text
from unioncat.manage import mapping_form, versions
from unioncat.manage.mapping_form import MappingForm
from unioncat.mappings import builtin_names
from unioncat.source import Source
from unioncat.web.desk import facts
from unioncat.web.desk.editor import Editor, EditorForm, editor_values
from unioncat.web.desk.frame import go, page
from unioncat.web.desk.routing import desk_router
from unioncat.web.forms import Sent, SentForm

router = desk_router()

Number = Annotated[int | None, Form()]


def _page(
    request: Request,
    catalogue: Catalogue,
    source: Source,
    text: str,
    made: MappingForm | None,
    fault: UnioncatError | None = None,
    **found: Any,
) -> Response:
    shown = editor_values(text, made) | {"history": versions.history(catalogue, source)}
    return page(request, "mapping", fault, source=source, facts=facts.mapping(source), **shown, **found)


def _refused(
    request: Request, catalogue: Catalogue, me: Account, source: Source, editor: EditorForm, fault: UnioncatError
) -> Response:
    return _page(request, catalogue, source, editor.text, editor.as_it_was(catalogue, me, source), fault)


def _edited(catalogue: Catalogue, me: Account, source: Source, editor: EditorForm, sent: Sent) -> MappingForm:
    """Return the form as it now is. One opened on an earlier version would undo the later, so it is refused."""
    editor.read(lambda: versions.draft(catalogue, me, source))
    sent.require(facts.mapping(source))
    return editor.form(catalogue, me, source)


@router.get("/mappings/{mapping}")
def show_builtin(request: Request, _: Registrant, mapping: str) -> Response:
    return page(request, "builtin", name=mapping, text=versions.builtin_in_full(mapping), builtins=builtin_names())


@router.get("/sources/{name}/preview")
def preview(request: Request, catalogue: TheCatalogue, me: SignedIn, source: Changeable) -> Response:
    try:
        made = mapping_form.form_of(catalogue, me, source, versions.text_of(catalogue, source))
    except UnioncatError as fault:
        return page(request, "preview", fault, source=source, made=None)
    return page(request, "preview", source=source, made=made)


@router.get("/sources/{name}/mapping")
def show_mapping(
    request: Request, catalogue: TheCatalogue, me: SignedIn, source: Changeable, field: Text = "", code: Text = ""
) -> Response:
    """Show the form. `field` and `code` name an unknown code in a report, which is to be given its meaning."""
    text = versions.text_of(catalogue, source)
    try:
        made = mapping_form.form_of(catalogue, me, source, text, asked_code=(field, code) if code else None)
    except UnioncatError as fault:
        return _page(request, catalogue, source, text, None, fault)
    return _page(request, catalogue, source, text, made)


@router.post("/sources/{name}/mapping/preview")
def preview_edits(
    request: Request, catalogue: TheCatalogue, me: SignedIn, source: Changeable, editor: Editor, sent: SentForm
) -> Response:
    try:
        made = _edited(catalogue, me, source, editor, sent)
    except UnioncatError as fault:
        return _refused(request, catalogue, me, source, editor, fault)
    return _page(request, catalogue, source, made.text, made, unsaved=True)


@router.post("/sources/{name}/mapping/effect")
def show_effect(
    request: Request,
    catalogue: TheCatalogue,
    me: SignedIn,
    source: Changeable,
    editor: Editor,
    sent: SentForm,
    version: Number = None,
) -> Response:
    basis = facts.contents(catalogue, source.name)  # first, so that a run in between makes it stale and not wrong
    try:
        if version:
            editor.replace(versions.text_of(catalogue, source, version))
        made = _edited(catalogue, me, source, editor, sent)
        comparison = versions.compare(catalogue, me, source, made.text)
    except UnioncatError as fault:
        return _refused(request, catalogue, me, source, editor, fault)
    return _page(request, catalogue, source, made.text, made, comparison=comparison, basis=basis)


@router.post("/sources/{name}/mapping/apply")
def apply(
    request: Request,
    catalogue: TheCatalogue,
    me: SignedIn,
    source: Changeable,
    editor: Editor,
    sent: SentForm,
    based_on: Number = None,
) -> Response:
    try:
        with sent.unchanged(source.name, lambda: facts.contents(catalogue, source.name)):
            versions.apply(catalogue, me, source, editor.text, based_on)
    except UnioncatError as fault:
        return _refused(request, catalogue, me, source, editor, fault)
    return go(f"/sources/{source.name}")
