"""One's own account, the accounts of others, and the audit log."""

from __future__ import annotations

from typing import Annotated

from fastapi import Form, Request, Response

from unioncat.account import Account, AccountState, Role
from unioncat.accounts import audit, credentials, passwords, users
from unioncat.catalogue import Catalogue
from unioncat.errors import UnioncatError
from unioncat.http.access import Client, Manager, SignedIn, Supervisor
from unioncat.http.dependencies import TheCatalogue
from unioncat.http.parameters import Before
from unioncat.web.desk.frame import Text, go, page, with_session
from unioncat.web.desk.routing import desk_router

router = desk_router()


def _own(
    request: Request, catalogue: Catalogue, me: Account, fault: UnioncatError | None = None, secret: str = ""
) -> Response:
    return page(request, "me", fault, tokens=credentials.tokens(catalogue, me), secret=secret)


@router.get("/me")
def own_account(request: Request, catalogue: TheCatalogue, me: SignedIn) -> Response:
    return _own(request, catalogue, me)


@router.post("/me/password")
def change_password(
    request: Request, catalogue: TheCatalogue, client: Client, me: SignedIn, old: Text = "", new: Text = ""
) -> Response:
    try:
        secret = credentials.change_password(catalogue, client, me, old, new)
    except UnioncatError as fault:
        return _own(request, catalogue, me, fault)
    return with_session(request, go("/me", "saved"), secret)


@router.post("/me/tokens")
def make_token(
    request: Request, catalogue: TheCatalogue, me: SignedIn, label: Text = "", days: Annotated[int, Form()] = 0
) -> Response:
    try:
        return _own(request, catalogue, me, secret=credentials.make_token(catalogue, me, label, days))
    except UnioncatError as fault:
        return _own(request, catalogue, me, fault)


@router.post("/me/tokens/{id}/revoke")
def revoke_token(catalogue: TheCatalogue, me: SignedIn, id: str) -> Response:
    credentials.revoke_token(catalogue, me, id)
    return go("/me", "revoked")


def _one(
    request: Request, catalogue: Catalogue, name: str, fault: UnioncatError | None = None, secret: str = ""
) -> Response:
    account = users.get(catalogue, name)
    return page(request, "account", fault, account=account, sources=catalogue.sources(), secret=secret)


@router.get("/accounts")
def list_accounts(request: Request, catalogue: TheCatalogue, _: Supervisor) -> Response:
    return page(request, "accounts", accounts=users.every(catalogue), new=Account("", "partner"))


@router.post("/accounts")
def add_account(
    request: Request,
    catalogue: TheCatalogue,
    me: Supervisor,
    role: Annotated[Role, Form()],
    name: Text = "",
    email: Text = "",
    organisation: Text = "",
) -> Response:
    new, password = Account(name, role, email, organisation), passwords.random()
    try:
        return _one(request, catalogue, users.add(catalogue, me, new, password).name, secret=password)
    except UnioncatError as fault:
        return page(request, "accounts", fault, accounts=users.every(catalogue), new=new)


@router.get("/accounts/{account}")
def show_account(request: Request, catalogue: TheCatalogue, _: Supervisor, account: str) -> Response:
    return _one(request, catalogue, account)


@router.post("/accounts/{account}")
def change_account(
    request: Request,
    catalogue: TheCatalogue,
    me: Supervisor,
    account: str,
    role: Annotated[Role, Form()],
    state: Annotated[AccountState, Form()],
    email: Text = "",
    organisation: Text = "",
    note: Text = "",
    sources: Annotated[list[str] | None, Form()] = None,
) -> Response:
    details = {"email": email, "organisation": organisation, "note": note}
    try:
        users.change(catalogue, me, account, role=role, state=state, sources=sources or [], **details)
    except UnioncatError as fault:
        return _one(request, catalogue, account, fault)
    return go(f"/accounts/{account}", "saved")


@router.post("/accounts/{account}/password")
def reset_password(request: Request, catalogue: TheCatalogue, me: Supervisor, account: str) -> Response:
    return _one(request, catalogue, account, secret=users.reset_password(catalogue, me, account))


@router.get("/audit")
def audit_log(
    request: Request, catalogue: TheCatalogue, _: Manager, about: str = "", before: Before = None
) -> Response:
    entries = audit.entries(catalogue, about, before)
    return page(request, "audit", entries=entries, about=about, more=len(entries) == audit.PAGE)
