"""Registering a source in three steps: check, preview, submit. The forms carry all the state but secrets."""

from __future__ import annotations

import hashlib
from dataclasses import dataclass
from typing import Annotated
from urllib.parse import unquote_plus

from fastapi import Depends, Request, Response, UploadFile

from unioncat import addresses
from unioncat.account import Account
from unioncat.catalogue import Catalogue
from unioncat.errors import UnioncatError, UsageError
from unioncat.http.access import Registrant
from unioncat.http.dependencies import TheCatalogue
from unioncat.http.uploads import uploaded
from unioncat.manage import registration, uploads
from unioncat.mappings import builtin_names
from unioncat.messages import Message
from unioncat.source import Source
from unioncat.web.desk.editor import Editor
from unioncat.web.desk.frame import Text, go, page
from unioncat.web.desk.routing import desk_router

router = desk_router("/register")


@dataclass
class ProposalForm:
    location: Text = ""
    upload: Text = ""
    prefix: Text = ""
    set_spec: Text = ""
    title: Text = ""
    name: Text = ""
    address_id: Text = ""  # of the whole address, which stays on the server while `location` is masked

    @property
    def shown_location(self) -> str:
        return addresses.shown_mistyped(self.location)

    def choose_named_set(self, catalogue: Catalogue, me: Account, address: str) -> None:
        """Move the set that the address names into the form, where another set, or none, can still be chosen."""
        base, _, query = address.partition("#")[0].partition("?")
        pairs = query.split("&")
        named = [pair for pair in pairs if pair.startswith("set=")]
        if len(named) == 1:
            self.set_spec = unquote_plus(named[0].removeprefix("set="))
            self.location = f"{base}?{'&'.join(pair for pair in pairs if pair not in named)}".removesuffix("?")
            self._stage(catalogue, me, self.location)

    def source(self, catalogue: Catalogue, me: Account) -> Source:
        """Return the unsaved source. An address with secrets is staged for the forms that follow."""
        staged = uploads.staged_address(catalogue, me, self.address_id)
        if self.address_id and not staged and addresses.MASK in self.location:
            raise UsageError(Message("that address is no longer held; start again and type the whole address"))
        address = addresses.restored(self.location, staged).strip()
        source = registration.proposal(catalogue, me, address, self.upload, self.prefix, self.set_spec, self.title)
        if address != staged:
            self._stage(catalogue, me, address)
        return source

    def _stage(self, catalogue: Catalogue, me: Account, address: str) -> None:
        self.address_id = uploads.stage_address(catalogue, me, address) if addresses.shown(address) != address else ""


Proposal = Annotated[ProposalForm, Depends()]


@router.get("")
def begin(request: Request, _: Registrant) -> Response:
    return page(request, "register", form=ProposalForm(), probe=None)


@router.post("/probe")
def probe(request: Request, catalogue: TheCatalogue, me: Registrant, form: Proposal) -> Response:
    try:
        source = form.source(catalogue, me)
        found = registration.probe(catalogue, me, source)
        if found.usable and source.is_endpoint:
            form.choose_named_set(catalogue, me, source.location)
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
