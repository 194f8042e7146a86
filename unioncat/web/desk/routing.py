"""The desk's routers, whose forms lose nothing when the sign-in has lapsed."""

from __future__ import annotations

from fastapi import APIRouter, Request, Response
from fastapi.concurrency import run_in_threadpool
from fastapi.dependencies.models import Dependant

from unioncat.accounts import credentials
from unioncat.errors import UnioncatError
from unioncat.http import access
from unioncat.web.desk.frame import page, with_session
from unioncat.web.forms import FormRoute, Handler, Sent


def desk_router(prefix: str = "") -> APIRouter:
    return APIRouter(prefix=access.DESK + prefix, route_class=DeskRoute, include_in_schema=False)


def _needs_account(dependant: Dependant) -> bool:
    return dependant.call is access.identify or any(map(_needs_account, dependant.dependencies))


class DeskRoute(FormRoute):
    """A route that gives a form of an ended session back whole, to be sent again with a name and a password."""

    async def act(self, request: Request, sent: Sent, handler: Handler) -> Response:
        if not _needs_account(self.dependant):
            return await super().act(request, sent, handler)
        catalogue, form = request.app.state.catalogue, sent.form
        if "sign_in_name" not in form:
            if not (account := await run_in_threadpool(credentials.holder, catalogue, access.secret_of(request))):
                return _send_again(request, sent, 401)
            if not await access.is_from_our_page(request):  # the person has signed in anew, in another window
                request.state.csrf = access.csrf_token(request)
                return _send_again(request, sent, 403, account=account)
            return await super().act(request, sent, handler)
        name, password = str(form["sign_in_name"]), str(form.get("sign_in_password", ""))
        try:
            secret = await run_in_threadpool(credentials.sign_in, catalogue, access.client_of(request), name, password)
        except UnioncatError as fault:
            return _send_again(request, sent, 401, fault)
        request.state.new_session = secret
        response = await super().act(request, sent, handler)
        is_replaced = any(each.startswith(access.COOKIE) for each in response.headers.getlist("set-cookie"))
        return response if is_replaced else with_session(request, response, secret)


def _send_again(
    request: Request, sent: Sent, status: int, fault: UnioncatError | None = None, account: object = None
) -> Response:
    files = {name for name, value in sent.form.multi_items() if not isinstance(value, str) and value.filename}
    name = str(sent.form.get("sign_in_name", ""))
    response = page(request, "send-again", fault, kept=sent.typed, files=sorted(files), account=account, name=name)
    response.status_code = response.status_code if fault else status
    return response
