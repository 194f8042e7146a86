"""A catalogued source's code tables, and the candidates for them and for the authority files."""

from __future__ import annotations

import re
from dataclasses import replace
from typing import Annotated, get_args
from urllib.parse import urlencode

from fastapi import Query, Request, Response
from fastapi.responses import RedirectResponse

from unioncat import han
from unioncat.catalogue import Catalogue
from unioncat.editing import candidates
from unioncat.errors import NotFoundError, StaleError, UnioncatError, UsageError
from unioncat.http.access import DESK, CataloguedFromM
from unioncat.http.access import SignedIn as Me
from unioncat.http.dependencies import TheCatalogue
from unioncat.manage import code_actions
from unioncat.mappings.form.code_edits import CodeEdit, EditKind
from unioncat.mappings.form.code_tables import CodeTable, branch, paths_in
from unioncat.messages import Message
from unioncat.source import Source
from unioncat.web.desk.frame import go, page
from unioncat.web.desk.routing import desk_router
from unioncat.web.forms import Fact, Facts, Sent, SentForm
from unioncat.web.paging import PageNumber, Paging

router = desk_router("/sources/{name}")

Page = Annotated[PageNumber, Query(alias="page")]

_PAGE_SIZE = 100
_PAIRED = re.compile(r"\t|[=＝]")


@router.get("/codes")
def list_tables(request: Request, catalogue: TheCatalogue, source: CataloguedFromM) -> Response:
    return _tables(request, catalogue, source)


def _tables(request: Request, catalogue: Catalogue, source: Source, fault: UnioncatError | None = None) -> Response:
    tables = code_actions.tables_of(catalogue, source)
    return page(request, "cataloguing/code-tables", fault, source=source, tables=tables)


def _address(source: Source, table: CodeTable, under: tuple[str, ...], **more: object) -> str:
    query = urlencode([*(("under", code) for code in under), *more.items()])
    return f"{DESK}/sources/{source.name}/codes/{table.ids[0]}" + (f"?{query}" if query else "")


def _is_paired(table: CodeTable, under: tuple[str, ...]) -> bool:
    """Return whether the codes at this place have a text each, as against nothing or further codes."""
    beside = [path[:-1] for path in paths_in(table.codes) if len(path) == len(under) + 1]
    held = (each for path in dict.fromkeys(beside) for each in (branch(table.codes, path) or {}).values())
    return any(isinstance(each, str) for each in held) or (table.is_read_by_rules and not under)


def _facts(table: CodeTable, under: tuple[str, ...], code: str) -> Facts:
    found = (branch(table.codes, under) or {}).get(code)
    below = [" › ".join(path) for path in paths_in(found)] if isinstance(found, dict) else []
    return {
        "pair": Fact(Message("Paired text"), found if isinstance(found, str) else ""),
        "below": Fact(Message("Codes under it"), below),
    }


@router.get("/codes/{id}")
def show_table(
    request: Request,
    catalogue: TheCatalogue,
    source: CataloguedFromM,
    id: str,
    under: Annotated[tuple[str, ...], Query()] = (),
    code: str | None = None,
    q: str = "",
    number: Page = 1,
) -> Response:
    """Show the codes that stand `under` some others, or one `code` of them."""
    table = code_actions.table_of(catalogue, source, id)
    if branch(table.codes, under if code is None else (*under, code)) is None:
        raise NotFoundError(
            Message("the table has no code “{code}”", code=" › ".join((*under, code or "")).strip(" ›"))
        )
    return _table(request, catalogue, source, table, under, code, q=q, number=number)


def _table(
    request: Request, catalogue: Catalogue, source: Source, table: CodeTable, under: tuple[str, ...], code: str | None,
    fault: UnioncatError | None = None, *, q: str = "", number: int = 1,
) -> Response:  # fmt: skip
    codes = branch(table.codes, under) or {}
    values = {"source": source, "table": table, "under": under, "codes": codes, "paired": _is_paired(table, under)}
    values["address"] = lambda under, **more: _address(source, table, tuple(under), **more)
    if code is not None:
        count = candidates.records_with(catalogue, source, table, (*under, code))
        values |= {"code": code, "count": count, "facts": _facts(table, under, code)}
        return page(request, "cataloguing/code", fault, **values)
    rows = [(place, each, held) for place, (each, held) in enumerate(codes.items(), 1)]
    if wanted := han.fold(q.strip()):
        rows = [row for row in rows if any(wanted in han.fold(path[-1]) for path in paths_in({row[1]: row[2]}))]
    paging = Paging(number, len(rows), _PAGE_SIZE, [*(("under", each) for each in under), ("q", q)])
    values |= {"rows": rows[paging.offset :][:_PAGE_SIZE], "paging": paging, "q": q}
    return page(request, "cataloguing/code-table", fault, **values)


def _edit_of(sent: Sent, table: CodeTable) -> CodeEdit:
    """Read the form. The button that was pressed has the edit's kind as its name, and the code as its value."""

    def text(name: str) -> str:
        return sent.typed.get(name, [""])[0]

    kind: EditKind = next((each for each in get_args(EditKind) if each in sent.typed), "add")
    edit = CodeEdit(kind, tuple(sent.typed.get("under", ())), text(kind) if kind != "add" else "")
    if (position := text("position").strip()) and position != text("position_shown") and kind in ("add", "change"):
        if not (position.isdecimal() and len(position) < 10):
            raise UsageError(Message("give the position as a whole number"))
        edit = replace(edit, position=int(position))
    if kind == "change":
        return replace(edit, written=((text("code"), text("pair") if "pair" in sent.typed else None),))
    if kind == "add" and text("add"):  # a candidate
        return replace(edit, written=((text("add"), None),))
    lines = filter(str.strip, text("codes").splitlines() if kind == "add" else ())
    parts = (_PAIRED.split(line, 1) if _is_paired(table, edit.under) else [line] for line in lines)
    return replace(edit, written=tuple((code, "".join(pair)) for code, *pair in parts))


@router.post("/codes/{id}")
def edit_table(
    request: Request, catalogue: TheCatalogue, me: Me, source: CataloguedFromM, sent: SentForm, id: str
) -> Response:
    def current() -> CodeTable:
        return code_actions.table_of(catalogue, catalogue.source(source.name), id)

    try:
        edit = _edit_of(sent, current())
        with sent.unchanged(source.name, lambda: _facts(current(), edit.under, edit.code)):
            question = code_actions.edit(catalogue, me, source, id, edit, sent.typed.get("agreed", [""])[0])
    except UnioncatError as fault:
        if isinstance(fault, NotFoundError) and "form_id" not in sent.typed:
            raise
        return _refused(request, catalogue, catalogue.source(source.name), sent, id, fault)
    table = current()
    if question:
        values = {"table": table, "edit": edit, "question": question, "sent": sent.typed}
        values["back"] = _address(source, table, edit.under)
        return page(request, "cataloguing/code-question", None, source=source, **values)
    if "candidates" in sent.typed:
        return go(f"/sources/{source.name}/candidates", "saved")
    codes = list(branch(table.codes, edit.under) or ())
    shown = edit.written[0][0].strip() if edit.written else edit.code
    place = codes.index(shown) if shown in codes else 0
    anchor = f"#{edit.kind}-{place + 1}" if edit.kind in ("up", "down") else ""  # the same button has the focus again
    return RedirectResponse(
        _address(source, table, edit.under, page=place // _PAGE_SIZE + 1, done="saved") + anchor, 303
    )


def _refused(
    request: Request, catalogue: Catalogue, source: Source, sent: Sent, id: str, fault: UnioncatError
) -> Response:
    """Show the form again. If its code or its branch has gone, what was typed is offered for adding further up."""
    try:
        table = code_actions.table_of(catalogue, source, id)
    except NotFoundError as missing:
        return _tables(request, catalogue, source, StaleError(*missing.args))
    under = tuple(sent.typed.get("under", ()))
    code = next((text for name in ("change", "remove") for text in sent.typed.get(name, ())), None)
    if code is not None and branch(table.codes, (*under, code)) is not None:
        return _table(request, catalogue, source, table, under, code, fault)
    while branch(table.codes, under) is None:
        under = under[:-1]
    written = (text for name in ("add", "code", "pair") for text in sent.typed.get(name, ()) if text)
    sent.typed.setdefault("codes", [" = ".join(written)])
    if code is not None:
        sent.typed.pop("position", None)
    return _table(request, catalogue, source, table, under, None, fault)


@router.get("/candidates")
def list_candidates(
    request: Request, catalogue: TheCatalogue, me: Me, source: CataloguedFromM, of: str = "", number: Page = 1
) -> Response:
    """Show the candidates, or only those `of` one table or authority file."""
    every = candidates.candidates(catalogue, me, source, code_actions.tables_of(catalogue, source))
    keys = [each.table.ids[0] if each.table else each.kind for each in every]
    found = [each for each, key in zip(every, keys, strict=True) if of in ("", key)]
    paging = Paging(number, len(found), _PAGE_SIZE, [("of", of)])
    shown = candidates.with_audience(catalogue, source, found[paging.offset :][:_PAGE_SIZE])
    lists = dict(zip(keys, every, strict=True))
    return page(request, "cataloguing/candidates", source=source, candidates=shown, paging=paging, lists=lists, of=of)
