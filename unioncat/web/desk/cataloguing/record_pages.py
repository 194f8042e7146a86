"""A record as staff see it, its revisions, and deleting and restoring it."""

from __future__ import annotations

from itertools import pairwise
from typing import Annotated

from fastapi import Form, Query, Request, Response

from unioncat.editing import records, starting
from unioncat.editing.drafts import Drafter
from unioncat.editing.table import levels_for
from unioncat.errors import UnioncatError
from unioncat.http.access import Catalogued, CataloguedFromN, Readable, SignedIn
from unioncat.http.dependencies import TheCatalogue
from unioncat.http.parameters import Start
from unioncat.mappings.differences import between_values
from unioncat.web.desk.cataloguing.record_form import record_path
from unioncat.web.desk.frame import go, page
from unioncat.web.desk.routing import desk_router

router = desk_router("/sources/{name}")
Number = Annotated[int, Form()]
_PAGE = 50
_MEMBERS = 200


def _record(request: Request, drafter: Drafter, id: str, fault: UnioncatError | None = None) -> Response:
    source, me = drafter.source, drafter.by
    if source.is_catalogued and drafter.stored(id).record.status == "deleted":
        return _history(request, drafter, id, fault)
    record = drafter.get(id)
    members = [each for each in drafter.members(record.stored) if drafter.may_open(each.record.level)]
    levels = levels_for(drafter.mapping, me) if source.is_catalogued and me.has_rank("N") else []
    parent = drafter.stored(above).record if (above := record.stored.record.parent) else None
    entry = starting.stored(drafter, record)
    unseen = {each.address for each in entry.every() if not me.has_rank(each.field.rank)}
    findings = [
        each
        for each in drafter.findings(record)
        if each.issue.severity != "info" and not any(f"{each.address}/".startswith(f"{key}/") for key in unseen)
    ]
    return page(
        request, "cataloguing/record", fault, source=source, mapping=drafter.mapping, level=record.level,
        record=record, values=record.values, entry=entry, findings=findings,
        parent=parent if parent and drafter.may_open(parent.level) else None,
        members=sorted(members, key=lambda e: not drafter.mapping.profile.level(e.record.level).side_file)[:_MEMBERS],
        member_count=len(members), addable=starting.addable_under(record, levels), id=id,
        links=starting.links_of(record.level, levels),
    )  # fmt: skip


@router.get("/records/{id}")
def show_record(request: Request, catalogue: TheCatalogue, me: SignedIn, source: Readable, id: str) -> Response:
    return _record(request, Drafter(catalogue, me, source), id)


@router.post("/records/{id}/delete")
def delete_record(
    request: Request, catalogue: TheCatalogue, me: SignedIn, source: CataloguedFromN, id: str, revision: Number = 0
) -> Response:
    try:
        records.delete(catalogue, me, source, id, revision)
    except UnioncatError as fault:
        return _record(request, Drafter(catalogue, me, source), id, fault)
    return go(f"/sources/{source.name}/deleted", "deleted")


def _history(
    request: Request, drafter: Drafter, id: str, fault: UnioncatError | None = None, first: int = 0, second: int = 0
) -> Response:
    history = drafter.history(id)
    values = {each.number: drafter.values_of(each) for each in history}
    changes = {new.number: between_values(values[old.number], values[new.number]) for old, new in pairwise(history)}
    compared = between_values(values[first], values[second]) if first in values and second in values else None
    is_deleted = drafter.stored(id).record.status == "deleted"
    rules = drafter.rules(history[-1].level if history else drafter.stored(id).record.level)
    return page(
        request, "cataloguing/revisions", fault, source=drafter.source, id=id, history=history[::-1], changes=changes,
        compared=compared, first=first, second=second, is_deleted=is_deleted, label_of=drafter.labeller(rules),
        entry=drafter.entry_of(rules, values[history[-1].number]) if is_deleted and history else None,
    )  # fmt: skip


@router.get("/records/{id}/history")
def show_history(
    request: Request,
    catalogue: TheCatalogue,
    me: SignedIn,
    source: Catalogued,
    id: str,
    first: Annotated[int, Query(alias="from")] = 0,
    second: Annotated[int, Query(alias="to")] = 0,
) -> Response:
    return _history(request, Drafter(catalogue, me, source), id, None, first, second)


@router.post("/records/{id}/restore")
def restore_record(
    request: Request,
    catalogue: TheCatalogue,
    me: SignedIn,
    source: Catalogued,
    id: str,
    number: Number = 0,
    revision: Number = 0,
) -> Response:
    try:
        saved = records.restore(catalogue, me, source, id, number, revision)
    except UnioncatError as fault:
        return _history(request, Drafter(catalogue, me, source), id, fault)
    return go(record_path(source.name, saved.id), "restored")


@router.get("/deleted")
def list_deleted(
    request: Request, catalogue: TheCatalogue, me: SignedIn, source: Catalogued, start: Start = 0
) -> Response:
    drafter = Drafter(catalogue, me, source)
    found = drafter.deleted(start, _PAGE)
    shown = [each for each in found if drafter.may_open(each.level)]
    later = start + _PAGE if len(found) == _PAGE else None
    return page(request, "cataloguing/deleted", source=source, mapping=drafter.mapping, deletions=shown, later=later)
