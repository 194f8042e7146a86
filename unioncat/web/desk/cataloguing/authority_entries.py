"""Authority entries at the desk: the pages on which managers edit them, and the terms that a form offers."""

from __future__ import annotations

import re
from contextlib import suppress
from typing import Annotated

from fastapi import Query, Request, Response
from fastapi.responses import RedirectResponse

from unioncat.authority import KINDS, LINKS, Authority
from unioncat.catalogue import Catalogue, authorities
from unioncat.catalogue.authorities import editing, entry_fields, picking
from unioncat.catalogue.authorities.entries import check_kind
from unioncat.catalogue.typed_search import MAX_QUERY
from unioncat.dates import Span, day_number
from unioncat.errors import NotFoundError, UnioncatError
from unioncat.http.access import DESK, Manager, Readable
from unioncat.http.dependencies import TheCatalogue
from unioncat.manage import authority_actions
from unioncat.web.desk.frame import Text, go, page
from unioncat.web.desk.routing import desk_router
from unioncat.web.forms import Fact, Facts, Sent, SentForm
from unioncat.web.paging import PageNumber, Paging

router = desk_router()

Name = Annotated[str, Query(max_length=MAX_QUERY)]

_HERE = "/authorities/entries"
_SUBJECT = "authority files"
_PAGE_SIZE = 50
_SEPARATOR = re.compile("[|｜;；、]")
_DAY = r"(?:(-?)([0-9]{1,6})(-0[1-9]|-1[0-2])?(-0[1-9]|-[12][0-9]|-3[01])?|\.\.)?"
_SPAN = re.compile(f"{_DAY}/{_DAY}")


def _spans(text: str) -> list[Span]:
    """Read intervals of ISO dates. An end may be open, or only a year or a month."""

    def end(parts: tuple[str, ...], is_last: bool) -> str | None:
        sign, year, month, day = parts
        month, day = month or ("-12" if is_last else "-01"), day or ("-28" if is_last else "-01")
        if not year:
            return None
        day_number(written := f"{sign}{int(year):04}{month}{day}")
        return written

    try:
        return [Span(text, end(ends[:4], is_last=False), end(ends[4:], is_last=True)) for ends in _SPAN.findall(text)]
    except (ValueError, OverflowError):  # there is no such day, so the dates decide nothing
        return []


@router.get("/sources/{name}/terms")
def offer_terms(
    catalogue: TheCatalogue, _: Readable, kind: str = KINDS[0], q: Name = "", dates: Name = ""
) -> picking.Terms:
    return picking.terms(catalogue, kind, q, _spans(dates))


@router.get(_HERE)
def list_entries(
    request: Request,
    catalogue: TheCatalogue,
    _: Manager,
    kind: str = "",
    name: Name = "",
    number: Annotated[PageNumber, Query(alias="page")] = 1,
) -> Response:
    total, entries = authorities.browse(catalogue, kind, _PAGE_SIZE, (number - 1) * _PAGE_SIZE, name=name.strip())
    paging = Paging(number, total, _PAGE_SIZE, [("kind", kind), ("name", name)])
    return page(request, "cataloguing/authority-entries", kind=kind, name=name.strip(), entries=entries, paging=paging)


def _facts(entry: Authority) -> Facts:
    values = entry_fields.values_of(entry)
    return {field: Fact(entry_fields.label_of(entry.kind, field), "\n".join(values[field])) for field in values}


def _typed(sent: Sent) -> dict[str, list[str]]:
    """Return the form's values. A new line of names is also split as a spreadsheet's cell is."""
    values = {}
    for field in entry_fields.LABELS.keys() & sent.typed.keys():
        text, known = sent.typed[field][0], str(sent.shown.get(field, "")).splitlines()
        values[field] = [text] if field in entry_fields.SINGLE else text.splitlines()
        if field in ("variants", *LINKS, "朝代"):
            parts = ([line] if line in known else _SEPARATOR.split(line) for line in values[field])
            values[field] = [name for names in parts for name in names]
    return values


def _form(
    request: Request, kind: str, entry: Authority | None, values: entry_fields.Values,
    fault: UnioncatError | None = None, **more: object,
) -> Response:  # fmt: skip
    fields = [(field, entry_fields.label_of(kind, field)) for field in entry_fields.fields_of(kind, values)]
    more |= {"facts": entry and _facts(entry), "single": entry_fields.SINGLE, "values": values}
    return page(request, "cataloguing/authority-entry", fault, kind=kind, entry=entry, fields=fields, **more)


@router.get(f"{_HERE}/new")
def new_entry(
    request: Request, _: Manager, kind: str = KINDS[0], name: Name = "", hidden: bool = False, back: str = ""
) -> Response:
    """Show an empty form. A candidate comes with its `name`, whether it is `hidden`, and the source to go `back` to."""
    check_kind(kind or "?")
    return _form(request, kind, None, {"name": [name]}, hidden=hidden, back=back)


@router.post(f"{_HERE}/new")
def add_entry(
    request: Request, catalogue: TheCatalogue, me: Manager, sent: SentForm, kind: Text = "", back: Text = ""
) -> Response:
    check_kind(kind or "?")
    try:
        with sent.unchanged(_SUBJECT, dict):
            id = authority_actions.add_entry(catalogue, me, kind, _typed(sent))
    except UnioncatError as fault:
        return _form(request, kind, None, _typed(sent), fault, hidden="hidden" in sent.typed, back=back)
    with suppress(NotFoundError):
        return go(f"/sources/{catalogue.source(back).name}/candidates", "saved")
    return go(f"{_HERE}/{id}", "saved")


@router.get(f"{_HERE}/{{id}}")
def show_entry(request: Request, catalogue: TheCatalogue, _: Manager, id: str) -> Response:
    entry = editing.opened(catalogue, id)
    return _form(request, entry.kind, entry, entry_fields.values_of(entry))


def _refused(request: Request, catalogue: Catalogue, sent: Sent, id: str, fault: UnioncatError) -> Response:
    """Show the form again. If the entry has been removed meanwhile, what was typed can be saved as a new one."""
    try:
        entry = editing.opened(catalogue, id)
    except NotFoundError:
        if (kind := id.partition("-")[0]) not in KINDS or not _typed(sent):
            raise
        return _form(request, kind, None, _typed(sent), fault)
    return _form(request, entry.kind, entry, entry_fields.values_of(entry), fault)


@router.post(f"{_HERE}/{{id}}")
def change_entry(request: Request, catalogue: TheCatalogue, me: Manager, sent: SentForm, id: str) -> Response:
    values = _typed(sent)
    try:
        entry = editing.opened(catalogue, id)
        sent.require(_facts(entry))
        if "keep_name" in sent.typed:  # the entry drops it again if it is still the preferred name
            values["variants"] = [*values.get("variants", entry.variants), entry.name]
        authority_actions.change_entry(catalogue, me, id, values, entry_fields.version_of(entry))
    except UnioncatError as fault:
        return _refused(request, catalogue, sent, id, fault)
    return go(f"{_HERE}/{id}", "saved")


@router.post(f"{_HERE}/{{id}}/remove")
def remove_entry(request: Request, catalogue: TheCatalogue, me: Manager, sent: SentForm, id: str) -> Response:
    try:
        entry = editing.opened(catalogue, id)
        sent.require(_facts(entry))
        authority_actions.remove_entry(catalogue, me, id, entry_fields.version_of(entry))
    except UnioncatError as fault:
        return _refused(request, catalogue, sent, id, fault)
    return RedirectResponse(f"{DESK}{_HERE}?kind={entry.kind}&done=saved", 303)
