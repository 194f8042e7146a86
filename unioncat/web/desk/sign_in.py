"""Signing in and out, and applying for an account."""

from __future__ import annotations

import re
from typing import Annotated

from fastapi import Form, Query, Request, Response
from fastapi.responses import RedirectResponse

from unioncat.accounts import credentials, users
from unioncat.errors import UnioncatError
from unioncat.http.access import COOKIE, Client, SignedIn, secret_of
from unioncat.http.dependencies import TheCatalogue
from unioncat.web.desk.frame import Text, go, page, with_session
from unioncat.web.desk.routing import desk_router

router = desk_router()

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
    return page(request, "apply", name="", email="", organisation="")


@router.post("/apply")
def apply(
    request: Request,
    catalogue: TheCatalogue,
    client: Client,
    name: Text = "",
    password: Text = "",
    email: Text = "",
    organisation: Text = "",
) -> Response:
    try:
        account = users.apply(catalogue, client, name, password, email, organisation)
    except UnioncatError as fault:
        return page(request, "apply", fault, name=name, email=email, organisation=organisation)
    return with_session(request, go("/register", "applied"), credentials.open_session(catalogue, account.name))
