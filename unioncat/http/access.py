"""Dependencies that find who is asking and check what the account may do, for the desk and the API.

A route about one source has `{name}` in its path, and takes `Readable` or `Changeable`.
"""

from __future__ import annotations

import hashlib
import hmac
from collections.abc import Awaitable, Callable
from typing import Annotated
from urllib.parse import urlencode

from fastapi import Depends, HTTPException, Request
from fastapi.security import HTTPBearer

from unioncat.account import Account
from unioncat.accounts import credentials
from unioncat.errors import ForbiddenError, NotFoundError, SignInError
from unioncat.http.dependencies import TheCatalogue
from unioncat.messages import Message
from unioncat.source import Source

API, DESK = "/api/v1/manage", "/manage"
COOKIE = "unioncat_session"

_SAFE = ("GET", "HEAD")
_BEARER = HTTPBearer(auto_error=False, description="An API token, or a session's secret.")


def _bearer(request: Request) -> str:
    scheme, _, secret = request.headers.get("Authorization", "").partition(" ")
    return secret.strip() if scheme.lower() == "bearer" else ""


def secret_of(request: Request) -> str:
    """Return the secret of the asker's session or token. A form that signs its sender in again has a new one."""
    return getattr(request.state, "new_session", "") or _bearer(request) or request.cookies.get(COOKIE, "")


def csrf_token(request: Request) -> str:
    """Return the token for forms. It is made from the session's secret, which another site cannot read."""
    return hmac.new(secret_of(request).encode(errors="replace"), b"csrf", hashlib.sha256).hexdigest()


def identify(request: Request) -> Account:
    """Return the account that is asking. Without one, the API answers 401 and a page redirects to the sign-in form."""
    secret = secret_of(request)
    if secret and (account := credentials.holder(request.app.state.catalogue, secret)):
        request.state.account, request.state.csrf = account, csrf_token(request)  # for the desk's templates
        return account
    if request.scope["path"].startswith(API):
        raise SignInError(Message("sign in, or send an API token as “Authorization: Bearer …”"))
    here = request.url.path + (f"?{request.url.query}" if request.url.query else "")
    back = f"?{urlencode({'next': here})}" if request.method in _SAFE else ""
    raise HTTPException(303, Message("Please sign in."), {"Location": f"{DESK}/sign-in{back}"})


async def is_from_our_page(request: Request) -> bool:
    """Return whether the request proves more than a cookie, which a browser would also send for another site."""
    if _bearer(request) or hasattr(request.state, "new_session"):
        return True
    given = request.headers.get("X-CSRF-Token") or str((await request.form()).get("csrf", ""))
    return hmac.compare_digest(given.encode(errors="replace"), csrf_token(request).encode())


async def _signed_in(
    request: Request, account: Annotated[Account, Depends(identify)], _: Annotated[object, Depends(_BEARER)]
) -> Account:
    if request.method not in _SAFE and not await is_from_our_page(request):
        raise ForbiddenError(Message("this form is out of date; load the page again and send it once more"))
    return account


SignedIn = Annotated[Account, Depends(_signed_in)]


async def _registrant(account: SignedIn) -> Account:
    if not account.registers:
        raise ForbiddenError(Message("a cataloguer or a proofreader cannot register or manage sources"))
    return account


async def _manager(account: SignedIn) -> Account:
    if not account.manages:
        raise ForbiddenError(Message("only a manager can do this"))
    return account


async def _supervisor(account: SignedIn) -> Account:
    if not account.supervises:
        raise ForbiddenError(Message("only a supervisor can do this"))
    return account


def _readable(catalogue: TheCatalogue, account: SignedIn, name: str) -> Source:
    source = catalogue.source(name)
    if not account.may_read(source):  # do not reveal that the source exists
        raise NotFoundError(Message("there is no source named “{name}”", name=name))
    return source


Readable = Annotated[Source, Depends(_readable)]


async def _changeable(account: SignedIn, source: Readable) -> Source:
    if not account.may_change(source):
        raise ForbiddenError(Message("a cataloguer or a proofreader cannot register or manage sources"))
    return source


async def _catalogued(source: Readable) -> Source:
    source.require_catalogued()
    return source


Catalogued = Annotated[Source, Depends(_catalogued)]


def _from_rank(least: str) -> Callable[..., Awaitable[Source]]:
    async def check(account: SignedIn, readable: Readable) -> Source:
        account.require_rank(least)
        return await _catalogued(readable)

    return check


CataloguedFromN = Annotated[Source, Depends(_from_rank("N"))]
CataloguedFromM = Annotated[Source, Depends(_from_rank("M"))]


def client_of(request: Request) -> str:
    return request.client.host if request.client else ""


Changeable = Annotated[Source, Depends(_changeable)]
Registrant = Annotated[Account, Depends(_registrant)]
Manager = Annotated[Account, Depends(_manager)]
Supervisor = Annotated[Account, Depends(_supervisor)]
Client = Annotated[str, Depends(client_of)]
