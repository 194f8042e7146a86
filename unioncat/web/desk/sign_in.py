"""Signing in and out, applying for an account, and the pages of one-time links."""

from __future__ import annotations

import logging
import re
from typing import Annotated

from fastapi import BackgroundTasks, Form, Query, Request, Response
from fastapi.responses import RedirectResponse

from unioncat import mail
from unioncat.accounts import credentials, links, users
from unioncat.catalogue import Catalogue
from unioncat.errors import UnioncatError
from unioncat.http.access import COOKIE, Client, SignedIn, secret_of
from unioncat.http.dependencies import TheCatalogue
from unioncat.http.own_address import OwnAddress
from unioncat.web.desk.frame import Text, go, page, with_session
from unioncat.web.desk.routing import desk_router

router = desk_router()
logging.getLogger("uvicorn.access").addFilter(links.mask_keys)  # it logs each address that is opened

_DESK_ADDRESS = re.compile(r"/manage/(?!.*(?:\.\.|%2e|\\))[!-~]*", re.IGNORECASE)


@router.get("/sign-in")
def sign_in_form(request: Request, back: Annotated[str, Query(alias="next")] = "") -> Response:
    return page(request, "sign-in", back=back, name="")


@router.post("/sign-in")
def sign_in(
    request: Request,
    catalogue: TheCatalogue,
    client: Client,
    name: Text = "",
    password: Text = "",
    back: Annotated[str, Form()] = "",
) -> Response:
    try:
        secret = credentials.sign_in(catalogue, client, name, password)
    except UnioncatError as fault:
        return page(request, "sign-in", fault, back=back, name=name)
    return with_session(request, RedirectResponse(back, 303) if _DESK_ADDRESS.fullmatch(back) else go("/"), secret)


@router.post("/sign-out")
def sign_out(request: Request, catalogue: TheCatalogue, _: SignedIn) -> Response:
    credentials.sign_out(catalogue, secret_of(request))
    response = go("/sign-in")
    response.delete_cookie(COOKIE)
    return response


@router.get("/apply")
def application_form(request: Request) -> Response:
    return page(request, "apply")


@router.post("/apply")
def apply(
    request: Request,
    catalogue: TheCatalogue,
    client: Client,
    base: OwnAddress,
    later: BackgroundTasks,
    name: Text = "",
    password: Text = "",
    email: Text = "",
    organisation: Text = "",
) -> Response:
    try:
        account = users.apply(catalogue, client, name, password, email, organisation)
    except UnioncatError as fault:
        return page(request, "apply", fault)
    later.add_task(links.offer_verification, catalogue, account, base)
    first = go("/me", "welcome") if users.must_verify(catalogue, account) else go("/register", "applied")
    return with_session(request, first, credentials.open_session(catalogue, account.name))


@router.get("/forgot-password")
def forgotten_form(request: Request, catalogue: TheCatalogue) -> Response:
    return page(request, "forgot-password", has_mail=mail.is_configured(catalogue.settings))


@router.post("/forgot-password")
def forgot_password(
    request: Request, catalogue: TheCatalogue, client: Client, base: OwnAddress, later: BackgroundTasks, name: Text = ""
) -> Response:
    try:
        later.add_task(links.ask_for_reset(catalogue, client, name, base))
    except UnioncatError as fault:
        return page(request, "forgot-password", fault, has_mail=mail.is_configured(catalogue.settings))
    return go("/forgot-password", "asked")


def _link_page(
    request: Request, catalogue: Catalogue, link: links.Kind, key: str, fault: UnioncatError | None = None
) -> Response:
    """Show what a link will do, or that it is of no use. Opening it does nothing, since mail scanners open links."""
    try:
        account = links.holder(catalogue, link, key)
    except UnioncatError as void:
        return page(request, link.page, void, account=None)
    return page(request, link.page, fault, account=account, key=key)


@router.get("/reset-password")
def reset_form(request: Request, catalogue: TheCatalogue, key: str = "") -> Response:
    return _link_page(request, catalogue, links.PASSWORD, key)


@router.post("/reset-password")
def choose_password(request: Request, catalogue: TheCatalogue, key: Text = "", new: Text = "") -> Response:
    try:
        links.reset_password(catalogue, key, new)
    except UnioncatError as fault:
        return _link_page(request, catalogue, links.PASSWORD, key, fault)
    return go("/sign-in", "password")


@router.get("/verify-email")
def verification_form(request: Request, catalogue: TheCatalogue, key: str = "", done: str = "") -> Response:
    if done and not key:
        return page(request, "verify-email", account=None)
    return _link_page(request, catalogue, links.EMAIL, key)


@router.post("/verify-email")
def verify_email(request: Request, catalogue: TheCatalogue, key: Text = "") -> Response:
    try:
        links.verify_email(catalogue, key)
    except UnioncatError as fault:
        return _link_page(request, catalogue, links.EMAIL, key, fault)
    return go("/verify-email", "verified")
