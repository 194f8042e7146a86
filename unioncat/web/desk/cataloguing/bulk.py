"""Changing one field across a set of records: the form, its preview, and the batches with their undo."""

from __future__ import annotations

from dataclasses import replace
from functools import cache, partial
from typing import Annotated, Any

from fastapi import Depends, Form, Query, Request, Response

from unioncat.account import Account
from unioncat.catalogue import Catalogue
from unioncat.editing import batches, bulk, bulk_preview
from unioncat.editing.field_change import Action, FieldChange
from unioncat.editing.reading import Reader
from unioncat.errors import UnioncatError, UsageError
from unioncat.http.access import CataloguedFromN, SignedIn
from unioncat.http.dependencies import TheCatalogue
from unioncat.http.staff_search import StaffSearch, parameters
from unioncat.messages import Message
from unioncat.source import Source
from unioncat.web.desk import facts
from unioncat.web.desk.frame import Text, go, page
from unioncat.web.desk.routing import desk_router
from unioncat.web.forms import Facts, SentForm

router = desk_router("/sources/{name}/bulk")

Listed = Annotated[list[str] | None, Form()]
LongText = Annotated[str, Form(max_length=20_000)]


async def _change(
    level: Text = "", path: Text = "", how: Annotated[Action, Form()] = "set", value: LongText = "", find: LongText = ""
) -> FieldChange:
    # A browser sends every line break as CR LF. The hidden controls of the other actions are sent too.
    value, find = (text.replace("\r\n", "\n") for text in (value, find))
    return FieldChange(level, path, how, "" if how == "clear" else value, find if how == "replace" else "")


Change = Annotated[FieldChange, Depends(_change)]


def _facts(catalogue: Catalogue, name: str) -> Facts:
    return {**facts.identity(catalogue, name), **facts.mapping(catalogue.source(name))}


def _page(
    request: Request, catalogue: Catalogue, source: Source, name: str, fault: UnioncatError | None = None, **values: Any
) -> Response:
    mapping = catalogue.mapping(source)
    shown = {"profile": mapping.profile, "label_of": cache(partial(bulk.label, mapping)), "most": bulk.MOST_RECORDS}
    return page(request, f"cataloguing/{name}", fault, source=source, **shown, **values)


def _form(
    request: Request,
    catalogue: Catalogue,
    me: Account,
    source: Source,
    change: FieldChange,
    ids: list[str],
    fault: UnioncatError | None = None,
    **values: Any,
) -> Response:
    paths = bulk.fields(Reader(catalogue, me, source), change.level)
    return _page(request, catalogue, source, "bulk", fault, change=change, ids=ids, paths=paths, **values)


@router.get("")
def choose_change(
    request: Request,
    catalogue: TheCatalogue,
    me: SignedIn,
    source: CataloguedFromN,
    search: StaffSearch,
    ticked: Annotated[list[str] | None, Query(alias="id")] = None,
    found: bool = False,
) -> Response:
    """Show the form for the ticked records, or for all that the search finds. If they are of several levels, ask."""
    sets = bulk.chosen(catalogue, me, source, ticked or [], search if found else None)
    if len(sets) > 1:
        of_level = {
            level: [*parameters(replace(search, level=level)), ("found", "1")] if found else [("id", id) for id in ids]
            for level, ids in sets.items()
        }
        return _page(request, catalogue, source, "bulk-levels", sets=sets, of_level=of_level)
    level, ids = next(iter(sets.items()), ("", []))
    try:
        bulk.require_size(len(ids))
    except UsageError as fault:
        return _page(request, catalogue, source, "bulk-levels", fault, sets={}, back=parameters(search))
    return _form(request, catalogue, me, source, FieldChange(level, "", "set"), ids)


@router.post("/preview")
def preview_change(
    request: Request, catalogue: TheCatalogue, me: SignedIn, source: CataloguedFromN, change: Change, id: Listed = None
) -> Response:
    try:
        shown = _facts(catalogue, source.name)
        preview = bulk_preview.preview(catalogue, me, source, change, id or [])
    except UnioncatError as fault:
        return _form(request, catalogue, me, source, change, id or [], fault)
    return _form(request, catalogue, me, source, change, id or [], preview=preview, facts=shown)


@router.post("/apply")
def apply_change(
    request: Request,
    catalogue: TheCatalogue,
    me: SignedIn,
    source: CataloguedFromN,
    sent: SentForm,
    change: Change,
    record: Listed = None,
) -> Response:
    """Apply the change. Each `record` is a previewed revision's number, a space, and the record's id."""
    parts = [each.partition(" ") for each in record or ()]
    if not all(number.isdecimal() and len(number) < 10 and id.isprintable() for number, _, id in parts):
        raise UsageError(Message("this form is out of date; load the page again and send it once more"))
    previewed = {id: int(number) for number, _, id in parts}
    try:
        with sent.unchanged(f"the batches of {source.name}", lambda: _facts(catalogue, source.name)):
            id = batches.apply(catalogue, me, source, change, previewed)
    except UnioncatError as fault:
        return _form(request, catalogue, me, source, change, list(previewed), fault)
    return go(f"/sources/{source.name}/bulk/batches/{id}")


@router.get("/batches")
def list_batches(request: Request, catalogue: TheCatalogue, me: SignedIn, source: CataloguedFromN) -> Response:
    return _page(request, catalogue, source, "batches", recent=batches.recent(catalogue, me, source))


def _batch(
    request: Request, catalogue: Catalogue, me: Account, source: Source, id: str, fault: UnioncatError | None = None
) -> Response:
    batch = batches.get(catalogue, me, source, id)
    return _page(request, catalogue, source, "batch", fault, batch=batch, members=batches.members(catalogue, batch))


@router.get("/batches/{id}")
def show_batch(request: Request, catalogue: TheCatalogue, me: SignedIn, source: CataloguedFromN, id: str) -> Response:
    return _batch(request, catalogue, me, source, id)


@router.post("/batches/{id}/undo")
def undo_batch(request: Request, catalogue: TheCatalogue, me: SignedIn, source: CataloguedFromN, id: str) -> Response:
    try:
        batches.undo(catalogue, me, source, id)
    except UnioncatError as fault:
        return _batch(request, catalogue, me, source, id, fault)
    return go(f"/sources/{source.name}/bulk/batches/{id}")
