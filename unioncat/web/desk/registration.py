"""Registering a source in three steps: check, preview, submit. The forms carry all the state but secrets."""

from __future__ import annotations

import hashlib
from contextlib import suppress
from dataclasses import dataclass
from typing import Annotated
from urllib.parse import unquote_plus

from fastapi import Depends, Request, Response, UploadFile

from unioncat import addresses
from unioncat.account import Account
from unioncat.accounts import users
from unioncat.catalogue import Catalogue
from unioncat.errors import UnioncatError, UsageError
from unioncat.http import parameters
from unioncat.http.access import Registrant
from unioncat.http.dependencies import TheCatalogue
from unioncat.http.uploads import uploaded
from unioncat.manage import mapping_form, registration, uploads
from unioncat.manage.mapping_form import MappingForm
from unioncat.manage.previews import Probe
from unioncat.mappings import builtin_names
from unioncat.messages import Message
from unioncat.source import Source
from unioncat.web.desk.editor import Editor, EditorForm, editor_values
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


def first_steps(
    request: Request,
    form: ProposalForm,
    probe: Probe | None = None,
    fault: UnioncatError | None = None,
    text: str = "",
) -> Response:
    shown = {"must_verify": users.must_verify(request.app.state.catalogue, request.state.account), "text": text}
    return page(request, "register", fault, form=form, probe=probe, builtins=builtin_names(), **shown)


def _probed(request: Request, catalogue: Catalogue, me: Account, form: ProposalForm, text: str = "") -> Response:
    try:
        source = form.source(catalogue, me)
        found = registration.probe(catalogue, me, source)
        if found.usable and source.is_endpoint:
            form.choose_named_set(catalogue, me, source.location)
    except UnioncatError as fault:
        return first_steps(request, form, fault=fault)
    return first_steps(request, form, found, text=text)


@router.get("")
def begin(request: Request, catalogue: TheCatalogue, me: Registrant, upload: parameters.Text = "") -> Response:
    """Show the first step, or for files that have just been uploaded the second."""
    form = ProposalForm(upload=upload)
    return _probed(request, catalogue, me, form) if upload else first_steps(request, form)


@router.post("/back")
def go_back(request: Request, _: Registrant, form: Proposal) -> Response:
    return first_steps(request, form)


@router.post("/probe")
def probe(request: Request, catalogue: TheCatalogue, me: Registrant, form: Proposal, editor: Editor) -> Response:
    """Show the second step. Coming back from the third, it keeps the mapping as it has been edited."""
    try:
        text = mapping_form.with_edits(catalogue, me, editor.text.replace("\r\n", "\n"), editor.edits())
    except UnioncatError as fault:
        return _third_step(request, catalogue, me, form, editor, fault)
    return _probed(request, catalogue, me, form, text)


@router.post("/files")
def stage_files(request: Request, catalogue: TheCatalogue, me: Registrant, files: list[UploadFile]) -> Response:
    try:
        return go(f"/register?upload={uploads.stage(catalogue, me, uploaded(files))}")
    except UnioncatError as fault:
        return first_steps(request, ProposalForm(), fault=fault)


def _digest(text: str) -> str:
    return hashlib.sha256(text.strip().encode(errors="replace")).hexdigest()


def _third_step(
    request: Request,
    catalogue: Catalogue,
    me: Account,
    form: ProposalForm,
    editor: EditorForm,
    fault: UnioncatError | None,
    made: MappingForm | None = None,
    edited: bool = False,
) -> Response:
    with suppress(UnioncatError):
        made = made or editor.as_it_was(catalogue, me, form.source(catalogue, me))
    shown = editor_values(editor.text, made) | {"previewed": made and _digest(made.text), "edited": edited}
    return page(request, "register-preview", fault, form=form, **shown)


@router.post("/preview")
def preview(
    request: Request, catalogue: TheCatalogue, me: Registrant, form: Proposal, editor: Editor, previewed: Text = ""
) -> Response:
    """Show the mapping form, or register the source if `previewed` is the digest of the mapping that was sent.

    Only the submit button sends `previewed`, so a mapping edited since its preview is previewed again.
    """
    try:
        source = form.source(catalogue, me)
        editor.read(lambda: registration.draft(catalogue, me, source))
        if previewed:
            editor.replace(mapping_form.with_edits(catalogue, me, editor.text, editor.edits()))
        if previewed == _digest(editor.text):
            registered = registration.register(catalogue, me, source, form.name, editor.text)
            return go(f"/sources/{registered.name}", "registered")
        made = editor.form(catalogue, me, source)
    except UnioncatError as fault:
        return _third_step(request, catalogue, me, form, editor, fault)
    return _third_step(request, catalogue, me, form, editor, None, made, bool(previewed))
