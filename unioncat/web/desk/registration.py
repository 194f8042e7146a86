"""Registering a source in three steps: check, preview, submit. The forms carry all the state."""

from __future__ import annotations

import hashlib
from dataclasses import dataclass
from typing import Annotated

from fastapi import APIRouter, Depends, Request, Response, UploadFile

from unioncat.account import Account
from unioncat.catalogue import Catalogue
from unioncat.errors import UnioncatError
from unioncat.http.access import DESK, Registrant
from unioncat.http.dependencies import TheCatalogue
from unioncat.http.uploads import uploaded
from unioncat.manage import registration, uploads
from unioncat.mappings import builtin_names
from unioncat.source import Source
from unioncat.web.desk.editor import Editor
from unioncat.web.desk.frame import Text, go, page

router = APIRouter(prefix=f"{DESK}/register")


@dataclass
class ProposalForm:
    location: Text = ""
    upload: Text = ""
    prefix: Text = ""
    set_spec: Text = ""
    title: Text = ""
    name: Text = ""

    def source(self, catalogue: Catalogue, me: Account) -> Source:
        return registration.proposal(catalogue, me, self.location, self.upload, self.prefix, self.set_spec, self.title)


Proposal = Annotated[ProposalForm, Depends()]


@router.get("")
def begin(request: Request, _: Registrant) -> Response:
    return page(request, "register", form=ProposalForm(), probe=None)


@router.post("/probe")
def probe(request: Request, catalogue: TheCatalogue, me: Registrant, form: Proposal) -> Response:
    try:
        found = registration.probe(catalogue, me, form.source(catalogue, me))
    except UnioncatError as fault:
        return page(request, "register", fault, form=form, probe=None)
    return page(request, "register", form=form, probe=found, builtins=builtin_names())


@router.post("/files")
def probe_files(request: Request, catalogue: TheCatalogue, me: Registrant, files: list[UploadFile]) -> Response:
    try:
        form = ProposalForm(upload=uploads.stage(catalogue, me, uploaded(files)))
    except UnioncatError as fault:
        return page(request, "register", fault, form=ProposalForm(), probe=None)
    return probe(request, catalogue, me, form)


def _digest(text: str) -> str:
    return hashlib.sha256(text.strip().encode(errors="replace")).hexdigest()


@router.post("/preview")
def preview(
    request: Request, catalogue: TheCatalogue, me: Registrant, form: Proposal, editor: Editor, previewed: Text = ""
) -> Response:
    """Show a preview, or register the source if `previewed` is the digest of the mapping that was sent.

    Only the submit button sends `previewed`, so a mapping edited since its preview is previewed again.
    """
    shown = fault = None
    text = ""
    try:
        source = form.source(catalogue, me)
        text = editor.mapping_text(lambda: registration.draft(catalogue, me, source))
        if previewed == _digest(text):
            return go(f"/sources/{registration.register(catalogue, me, source, form.name, text).name}", "registered")
        shown = registration.preview(catalogue, me, source, text)
    except UnioncatError as refusal:
        fault = refusal
    return page(
        request,
        "register-preview",
        fault,
        form=form,
        text=editor.text,
        preview=shown,
        previewed=_digest(text) if shown or previewed == _digest(text) else "",
        edited=bool(previewed and shown),
        builtins=builtin_names(),
    )
