"""Signing in, one's own account, the accounts of others, and the audit log."""

from __future__ import annotations

from fastapi import APIRouter, BackgroundTasks, Request

from unioncat.account import Account, AuditEntry, Token
from unioncat.accounts import audit, credentials, links, passwords, users
from unioncat.api.manage import account_bodies, bodies
from unioncat.http.access import API, Client, Manager, SignedIn, Supervisor, secret_of
from unioncat.http.dependencies import TheCatalogue
from unioncat.http.own_address import OwnAddress
from unioncat.http.parameters import Before
from unioncat.http.requests import base_url_of

router = APIRouter(prefix=API, tags=["accounts"])


@router.post("/apply", status_code=201)
def apply(
    catalogue: TheCatalogue, client: Client, base: OwnAddress, later: BackgroundTasks, body: bodies.Application
) -> Account:
    """Add a partner's account. If the catalogue sends mail, the address gets a link that verifies it."""
    account = users.apply(catalogue, client, **body.model_dump())
    later.add_task(links.offer_verification, catalogue, account, base)
    return account


@router.post("/verify-email", status_code=204)
def verify_email(catalogue: TheCatalogue, body: account_bodies.Link) -> None:
    links.verify_email(catalogue, body.key)


@router.post("/forgot-password", status_code=202)
def forgot_password(
    catalogue: TheCatalogue, client: Client, base: OwnAddress, later: BackgroundTasks, body: account_bodies.Forgotten
) -> None:
    """Send a one-time link to the account's verified address. The answer does not say whether there is one."""
    later.add_task(links.ask_for_reset(catalogue, client, body.name, base))


@router.post("/reset-password", status_code=204)
def choose_password(catalogue: TheCatalogue, body: account_bodies.ChosenPassword) -> None:
    """Set a password with a one-time link, and end all the account's sessions, tokens and links."""
    links.reset_password(catalogue, body.key, body.password)


@router.post("/sign-in")
def sign_in(catalogue: TheCatalogue, client: Client, body: bodies.SignIn) -> dict[str, str]:
    """Return a bearer token that lasts twelve hours."""
    return {"token": credentials.sign_in(catalogue, client, body.name, body.password)}


@router.post("/sign-out", status_code=204)
def sign_out(request: Request, catalogue: TheCatalogue, _: SignedIn) -> None:
    credentials.sign_out(catalogue, secret_of(request))


@router.get("/me")
def own_account(me: SignedIn) -> Account:
    return me


@router.post("/me/password")
def change_password(catalogue: TheCatalogue, client: Client, me: SignedIn, body: bodies.NewPassword) -> dict[str, str]:
    """Change the password, end all the account's sessions and tokens, and return a new session's token."""
    return {"token": credentials.change_password(catalogue, client, me, body.old, body.new)}


@router.post("/me/email")
def change_email(
    catalogue: TheCatalogue,
    client: Client,
    base: OwnAddress,
    later: BackgroundTasks,
    me: SignedIn,
    body: account_bodies.NewEmail,
) -> Account:
    """Change the e-mail address. If the catalogue sends mail, the new one gets a link that verifies it."""
    account = credentials.change_email(catalogue, client, me, body.password, body.email)
    later.add_task(links.offer_verification, catalogue, account, base)
    return account


@router.post("/me/email/link", status_code=204)
def send_verification(catalogue: TheCatalogue, base: OwnAddress, me: SignedIn) -> None:
    """Send another link that verifies the e-mail address."""
    links.send_verification(catalogue, me, base)


@router.get("/me/tokens")
def list_tokens(catalogue: TheCatalogue, me: SignedIn) -> list[Token]:
    return credentials.tokens(catalogue, me)


@router.post("/me/tokens", status_code=201)
def make_token(catalogue: TheCatalogue, me: SignedIn, body: bodies.NewToken) -> dict[str, str]:
    return {"token": credentials.make_token(catalogue, me, body.label, body.days)}


@router.delete("/me/tokens/{id}", status_code=204)
def revoke_token(catalogue: TheCatalogue, me: SignedIn, id: str) -> None:
    credentials.revoke_token(catalogue, me, id)


@router.get("/accounts")
def list_accounts(catalogue: TheCatalogue, _: Supervisor) -> list[Account]:
    return users.every(catalogue)


@router.post("/accounts", status_code=201)
def add_account(catalogue: TheCatalogue, me: Supervisor, body: account_bodies.NewAccount) -> dict[str, str]:
    """Add an account, and return its name and its random first password."""
    password = passwords.random()
    return {"name": users.add(catalogue, me, Account(**body.model_dump()), password).name, "password": password}


@router.get("/accounts/{account}")
def get_account(catalogue: TheCatalogue, _: Supervisor, account: str) -> Account:
    return users.get(catalogue, account)


@router.patch("/accounts/{account}")
def change_account(
    catalogue: TheCatalogue, me: Supervisor, account: str, body: account_bodies.AccountChange
) -> Account:
    return users.change(catalogue, me, account, **body.model_dump(exclude_none=True))


@router.post("/accounts/{account}/password")
def reset_password(catalogue: TheCatalogue, me: Supervisor, account: str) -> dict[str, str]:
    return {"name": account, "password": users.reset_password(catalogue, me, account)}


@router.post("/accounts/{account}/link")
def make_link(request: Request, catalogue: TheCatalogue, me: Supervisor, account: str) -> dict[str, str]:
    """Return a one-time link with which the account's holder chooses a new password. It lasts three days."""
    return {"name": account, "link": links.hand_out(catalogue, me, account, base_url_of(request, catalogue.settings))}


@router.post("/accounts/{account}/verify")
def mark_verified(catalogue: TheCatalogue, me: Supervisor, account: str, seen: str | None = None) -> Account:
    """Mark the account's e-mail address as verified. With `seen`, refuse unless that is still its address."""
    return users.mark_verified(catalogue, me, account, seen)


@router.get("/audit")
def audit_log(catalogue: TheCatalogue, _: Manager, about: str = "", before: Before = None) -> list[AuditEntry]:
    """Return a page of the audit log, newest first. `about` is the name of an account or a source."""
    return audit.entries(catalogue, about, before)
