"""One's own account, the accounts of others, and the audit log."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import AbstractContextManager
from typing import Annotated, Any

from fastapi import BackgroundTasks, Depends, Form, Request, Response

from unioncat import mail
from unioncat.account import RANK_OF, Account, AccountState, Role
from unioncat.accounts import audit, credentials, links, passwords, users
from unioncat.catalogue import Catalogue
from unioncat.errors import UnioncatError
from unioncat.http.access import DESK, Client, Manager, SignedIn, Supervisor
from unioncat.http.dependencies import TheCatalogue
from unioncat.http.own_address import OwnAddress
from unioncat.http.parameters import Before
from unioncat.http.requests import base_url_of
from unioncat.messages import Message
from unioncat.web.desk.frame import Text, go, page, with_session
from unioncat.web.desk.routing import desk_router
from unioncat.web.forms import Fact, Facts, Sent, SentForm

router = desk_router()

_WORDS = {
    "partner": Message("Partner"),
    "cataloguer": Message("Cataloguer"),
    "proofreader": Message("Proofreader"),
    "manager": Message("Manager"),
    "supervisor": Message("Supervisor"),
    "active": Message("Enabled"),
    "disabled": Message("Disabled"),
}
_ROLES = {role: Message("{role} (rank {rank})", role=_WORDS[role], rank=rank) for role, rank in RANK_OF.items()}


async def _particulars(
    full_name: Text = "", name_code: Text = "", group_name: Text = "", group_code: Text = ""
) -> dict[str, Any]:
    return {"full_name": full_name, "name_code": name_code, "group_name": group_name, "group_code": group_code}


Particulars = Annotated[dict[str, Any], Depends(_particulars)]


def _own(
    request: Request, catalogue: Catalogue, me: Account, fault: UnioncatError | None = None, secret: str = ""
) -> Response:
    me = request.state.account = users.get(catalogue, me.name)
    mailing = {"has_mail": mail.is_configured(catalogue.settings), "must_verify": users.must_verify(catalogue, me)}
    tokens = credentials.tokens(catalogue, me)
    return page(request, "me", fault, tokens=tokens, secret=secret, facts=_own_facts(me), roles=_ROLES, **mailing)


def _own_facts(me: Account) -> Facts:
    """Return only the address, since the remark is between supervisors."""
    return {"email": _facts(me)["email"]}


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


@router.post("/me/email")
def change_email(
    request: Request,
    catalogue: TheCatalogue,
    client: Client,
    base: OwnAddress,
    later: BackgroundTasks,
    me: SignedIn,
    sent: SentForm,
    email: Text = "",
    password: Text = "",
) -> Response:
    try:
        with sent.unchanged(f"the account {me.name}", lambda: _own_facts(users.get(catalogue, me.name))):
            changed = credentials.change_email(catalogue, client, me, password, email)
    except UnioncatError as fault:
        return _own(request, catalogue, me, fault)
    later.add_task(links.offer_verification, catalogue, changed, base)
    return go("/me", "saved")


@router.post("/me/email/link")
def send_verification(request: Request, catalogue: TheCatalogue, base: OwnAddress, me: SignedIn) -> Response:
    try:
        links.send_verification(catalogue, me, base)
    except UnioncatError as fault:
        return _own(request, catalogue, me, fault)
    return go("/me", "mailed")


@router.post("/me/tokens")
def make_token(
    request: Request,
    catalogue: TheCatalogue,
    me: SignedIn,
    sent: SentForm,
    label: Text = "",
    days: Annotated[int, Form()] = 0,
) -> Response:
    try:
        secret = credentials.make_token(catalogue, me, label, days)
    except UnioncatError as fault:
        return _own(request, catalogue, me, fault)
    sent.led_to = f"{DESK}/me"
    return _own(request, catalogue, me, secret=secret)


@router.post("/me/tokens/{id}/revoke")
def revoke_token(request: Request, catalogue: TheCatalogue, me: SignedIn, id: str) -> Response:
    try:
        credentials.revoke_token(catalogue, me, id)
    except UnioncatError as fault:
        return _own(request, catalogue, me, fault)
    return go("/me", "revoked")


def _facts(account: Account) -> Facts:
    return {
        "role": Fact(Message("Role"), account.role, lambda role: _WORDS.get(role, role)),
        "state": Fact(Message("Status"), account.state, lambda state: _WORDS.get(state, state)),
        "email": Fact(Message("E-mail"), account.email),
        "organisation": Fact(Message("Organisation"), account.organisation),
        "note": Fact(Message("Remark"), account.note),
        "sources": Fact(Message("Assigned sources"), account.sources),
        "full_name": Fact(Message("Full name"), account.full_name),
        "name_code": Fact(Message("Name code"), account.name_code),
        "group_name": Fact(Message("Work group"), account.group_name),
        "group_code": Fact(Message("Work group code"), account.group_code),
    }


def _unchanged(catalogue: Catalogue, sent: Sent, name: str) -> AbstractContextManager[None]:
    return sent.unchanged(f"the account {name}", lambda: _facts(users.get(catalogue, name)))


def _one(
    request: Request, catalogue: Catalogue, name: str, fault: UnioncatError | None = None, **shown: object
) -> Response:
    account = users.get(catalogue, name)
    shown |= {"roles": _ROLES, "sources": catalogue.sources()}
    return page(request, "account", fault, account=account, facts=_facts(account), **shown)


def _press(
    request: Request, catalogue: Catalogue, sent: Sent, name: str, action: Callable[[], dict[str, str]]
) -> Response:
    """Act on a button of an account's page, and show the page with the secret that the action returns."""
    try:
        with _unchanged(catalogue, sent, name):
            secret = action()
    except UnioncatError as fault:
        return _one(request, catalogue, name, fault, typed={})  # a button sends none of the controls
    if not secret:
        return go(f"/accounts/{name}", "saved")
    sent.led_to = f"{DESK}/accounts/{name}"
    return _one(request, catalogue, name, None, **secret)


@router.get("/accounts")
def list_accounts(request: Request, catalogue: TheCatalogue, _: Supervisor) -> Response:
    return page(request, "accounts", accounts=users.every(catalogue), roles=_ROLES)


@router.post("/accounts")
def add_account(
    request: Request,
    catalogue: TheCatalogue,
    me: Supervisor,
    sent: SentForm,
    particulars: Particulars,
    role: Annotated[Role, Form()],
    name: Text = "",
    email: Text = "",
    organisation: Text = "",
) -> Response:
    password = passwords.random()
    try:
        added = users.add(catalogue, me, Account(name, role, email, organisation, **particulars), password)
    except UnioncatError as fault:
        return page(request, "accounts", fault, accounts=users.every(catalogue), roles=_ROLES)
    sent.led_to = f"{DESK}/accounts/{added.name}"
    return _one(request, catalogue, added.name, password=password)


@router.get("/accounts/{account}")
def show_account(request: Request, catalogue: TheCatalogue, _: Supervisor, account: str) -> Response:
    return _one(request, catalogue, account)


@router.post("/accounts/{account}")
def change_account(
    request: Request,
    catalogue: TheCatalogue,
    me: Supervisor,
    sent: SentForm,
    account: str,
    particulars: Particulars,
    role: Annotated[Role, Form()],
    state: Annotated[AccountState, Form()],
    email: Text = "",
    organisation: Text = "",
    note: Text = "",
    sources: Annotated[list[str] | None, Form()] = None,
) -> Response:
    details = {"email": email, "organisation": organisation, "note": note} | particulars
    try:
        with _unchanged(catalogue, sent, account):
            users.change(catalogue, me, account, role=role, state=state, sources=sources or [], **details)
    except UnioncatError as fault:
        return _one(request, catalogue, account, fault)
    return go(f"/accounts/{account}", "saved")


@router.post("/accounts/{account}/password")
def reset_password(request: Request, catalogue: TheCatalogue, me: Supervisor, sent: SentForm, account: str) -> Response:
    return _press(request, catalogue, sent, account, lambda: {"password": users.reset_password(catalogue, me, account)})


@router.post("/accounts/{account}/link")
def make_link(request: Request, catalogue: TheCatalogue, me: Supervisor, sent: SentForm, account: str) -> Response:
    base = base_url_of(request, catalogue.settings)
    return _press(request, catalogue, sent, account, lambda: {"link": links.hand_out(catalogue, me, account, base)})


@router.post("/accounts/{account}/verify")
def mark_verified(request: Request, catalogue: TheCatalogue, me: Supervisor, sent: SentForm, account: str) -> Response:
    def mark() -> dict[str, str]:
        seen = sent.shown.get("email")  # its holder can change it, and does not wait for this form
        users.mark_verified(catalogue, me, account, seen if isinstance(seen, str) else None)
        return {}

    return _press(request, catalogue, sent, account, mark)


@router.get("/audit")
def audit_log(
    request: Request, catalogue: TheCatalogue, _: Manager, about: str = "", before: Before = None
) -> Response:
    entries = audit.entries(catalogue, about, before)
    return page(request, "audit", entries=entries, about=about, more=len(entries) == audit.PAGE)
