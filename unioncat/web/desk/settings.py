"""A source's settings, replacing its files, and removing it."""

from __future__ import annotations

from contextlib import suppress
from typing import Annotated

from fastapi import Depends, Request, Response, UploadFile

from unioncat.account import Account
from unioncat.accounts import users
from unioncat.catalogue import BusyError, Catalogue
from unioncat.errors import ThrottledError, UnioncatError, UsageError
from unioncat.http import parameters
from unioncat.http.access import Changeable, SignedIn
from unioncat.http.dependencies import TheCatalogue
from unioncat.http.source_status import source_status
from unioncat.http.uploads import uploaded
from unioncat.manage import replacing, source_actions, uploads
from unioncat.messages import Message
from unioncat.source import Source
from unioncat.web.desk import facts
from unioncat.web.desk.frame import Text, go, page
from unioncat.web.desk.routing import desk_router
from unioncat.web.desk.schedule import WEEKDAYS, ScheduleMenus
from unioncat.web.forms import SentForm

router = desk_router()


def _settings(
    request: Request, catalogue: Catalogue, me: Account, name: str, fault: UnioncatError | None = None
) -> Response:
    shown = {"facts": facts.settings(catalogue, name, me), "contents": facts.contents(catalogue, name)}
    source = catalogue.source(name)
    partners = [each.name for each in users.every(catalogue) if each.role == "partner"] if me.manages else []
    now, menus = source_status(catalogue, me, source), ScheduleMenus.of(source.schedule)
    return page(
        request, "settings", fault, source=source, now=now, partners=partners, menus=menus, weekdays=WEEKDAYS, **shown
    )


@router.get("/sources/{name}/settings")
def show_settings(request: Request, catalogue: TheCatalogue, me: SignedIn, source: Changeable) -> Response:
    return _settings(request, catalogue, me, source.name)


@router.post("/sources/{name}/settings")
def save_settings(
    request: Request,
    catalogue: TheCatalogue,
    me: SignedIn,
    source: Changeable,
    sent: SentForm,
    menus: Annotated[ScheduleMenus, Depends()],
    title: Text = "",
    location: Text = "",
    prefix: Text = "",
    set_spec: Text = "",
    schedule: Text = "",
    owner: Text = "",
) -> Response:
    """Save the settings. A program may send `schedule` as cron writes it, in place of the menus."""
    typed = {"title": title, "schedule": menus.cron(source.schedule) if menus.frequency else schedule}
    typed |= {"owner": owner} if me.manages else {}
    typed |= {"location": location, "prefix": prefix, "set_spec": set_spec} if source.is_endpoint else {}
    try:
        with sent.unchanged(source.name, lambda: facts.settings(catalogue, source.name, me)):
            source_actions.edit(catalogue, me, source, **typed)
    except UnioncatError as fault:
        return _settings(request, catalogue, me, source.name, fault)
    return go(f"/sources/{source.name}", "saved")


@router.post("/sources/{name}/files")
def stage_files(
    request: Request, catalogue: TheCatalogue, me: SignedIn, source: Changeable, files: list[UploadFile]
) -> Response:
    try:
        return go(f"/sources/{source.name}/settings/replace?upload={uploads.stage(catalogue, me, uploaded(files))}")
    except UnioncatError as fault:
        return _settings(request, catalogue, me, source.name, fault)


def _rehearsal(
    request: Request, catalogue: Catalogue, me: Account, source: Source, upload: str, fault: UnioncatError | None = None
) -> Response:
    basis = facts.contents(catalogue, source.name)
    try:
        tried = replacing.rehearse(catalogue, me, source, upload)
    except UnioncatError as refusal:
        return _settings(request, catalogue, me, source.name, refusal)
    return page(request, "replace", fault, source=source, upload=upload, tried=tried, facts=basis)


@router.get("/sources/{name}/settings/replace")
def preview_files(
    request: Request, catalogue: TheCatalogue, me: SignedIn, source: Changeable, upload: parameters.Text = ""
) -> Response:
    return _rehearsal(request, catalogue, me, source, upload)


@router.post("/sources/{name}/settings/replace")
def replace_files(
    request: Request, catalogue: TheCatalogue, me: SignedIn, source: Changeable, sent: SentForm, upload: Text = ""
) -> Response:
    try:
        with sent.unchanged(source.name, lambda: facts.contents(catalogue, source.name)):
            replacing.replace_files(catalogue, me, source, upload)
    except UnioncatError as fault:
        return _rehearsal(request, catalogue, me, source, upload, fault)
    if source.state == "active" and not source.paused:
        with suppress(BusyError, ThrottledError):  # the next harvest reads them in any case
            source_actions.harvest(catalogue, me, source)
    return go(f"/sources/{source.name}", "uploaded")


@router.post("/sources/{name}/remove")
def remove(
    request: Request, catalogue: TheCatalogue, me: SignedIn, source: Changeable, sent: SentForm, confirm: Text = ""
) -> Response:
    try:
        if confirm.strip() != source.name:
            raise UsageError(Message("type the source's name to confirm"))
        with sent.unchanged(source.name, lambda: facts.contents(catalogue, source.name)):
            source_actions.remove(catalogue, me, source)
    except UnioncatError as fault:
        return _settings(request, catalogue, me, source.name, fault)
    return go("/", "removed")
