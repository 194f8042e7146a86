"""Authority files at the desk."""

from __future__ import annotations

from fastapi import Request, Response, UploadFile

from unioncat.authority import KINDS
from unioncat.catalogue import Catalogue, authorities
from unioncat.errors import UnioncatError
from unioncat.http.access import DESK, Manager
from unioncat.http.dependencies import TheCatalogue
from unioncat.manage import authority_actions
from unioncat.messages import Message
from unioncat.web.desk.frame import Text, page
from unioncat.web.desk.routing import desk_router
from unioncat.web.forms import Fact, Facts, SentForm

router = desk_router()

_HERE = f"{DESK}/authorities"
_SUBJECT = "authority files"


def _facts(file: authorities.ImportedFile) -> Facts:
    return {
        "version": Fact(Message("the file “{name}”", name=file.name), file.version, None),
        "going": Fact(Message("the number of entries that would go"), str(file.entries - file.shared)),
    }


def _authorities(
    request: Request, catalogue: Catalogue, fault: UnioncatError | None = None, **done: object
) -> Response:
    counts = {kind: authorities.browse(catalogue, kind, 0)[0] for kind in KINDS}
    files = authorities.list_files(catalogue)
    return page(request, "authorities", fault, counts=counts, files=files, facts_of=_facts, **done)


@router.get("/authorities")
def show_authorities(request: Request, catalogue: TheCatalogue, _: Manager) -> Response:
    return _authorities(request, catalogue)


@router.post("/authorities")
def import_authorities(
    request: Request, catalogue: TheCatalogue, me: Manager, sent: SentForm, file: UploadFile, kind: Text = ""
) -> Response:
    try:
        with sent.unchanged(_SUBJECT, dict):  # it rests on no facts, but must not pass a removal that does
            imported = authority_actions.import_upload(catalogue, me, (file.filename or "", file.file), kind)
    except UnioncatError as fault:
        return _authorities(request, catalogue, fault)
    sent.led_to = _HERE
    return _authorities(request, catalogue, imported=imported)


@router.post("/authorities/{id}/remove")
def remove_file(request: Request, catalogue: TheCatalogue, me: Manager, sent: SentForm, id: str) -> Response:
    try:
        file = authorities.find_file(catalogue, id)
        with sent.unchanged(_SUBJECT, lambda: _facts(authorities.find_file(catalogue, file.id))):
            seen = str(sent.shown.get("version", file.version))  # the API and the operator do not wait for forms
            removed = authority_actions.remove_file(catalogue, me, file.id, seen)
    except UnioncatError as fault:
        return _authorities(request, catalogue, fault)
    sent.led_to = _HERE
    return _authorities(request, catalogue, removed=removed)
