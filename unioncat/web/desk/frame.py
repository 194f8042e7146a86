"""What the desk's pages share: showing a form again with its fault, and redirecting after it has worked."""

from __future__ import annotations

from datetime import datetime
from functools import partial
from typing import Annotated, Any
from zoneinfo import ZoneInfo

from fastapi import Form, Request, Response
from fastapi.responses import HTMLResponse, RedirectResponse
from markupsafe import Markup

from unioncat.accounts import credentials
from unioncat.common_fields import COMMON_FIELDS
from unioncat.errors import UnavailableError, UnioncatError
from unioncat.http import problems
from unioncat.http.access import COOKIE, DESK
from unioncat.reports.field_names import FieldNames
from unioncat.reports.making import may_make
from unioncat.reports.wording import Wording
from unioncat.web.desk.public_page import public_page
from unioncat.web.language import language_of
from unioncat.web.pages import render

Text = Annotated[str, Form(max_length=2000)]


def page(request: Request, template: str, fault: UnioncatError | None = None, **values: Any) -> HTMLResponse:
    if isinstance(fault, UnavailableError):
        raise fault
    zone = ZoneInfo(request.app.state.catalogue.settings.timezone)

    def when(at: str) -> Markup:
        local = datetime.fromisoformat(at).astimezone(zone)
        return Markup('<time datetime="{}">{}</time>').format(at, f"{local:%Y-%m-%d %H:%M}")

    status, message = problems.describe(fault) if fault else (200, "")
    values |= {"when": when, "common_fields": COMMON_FIELDS, "public_page": partial(public_page, request)}
    values["field_names"] = partial(FieldNames, words=Wording(language_of(request)))
    values["may_make"] = may_make
    if request.method != "GET":
        values["versions"] = []  # a link to the other language could not send the form again
    return render(request, f"desk/{template}.html", status, fault=message, **values)


def go(path: str, done: str = "") -> RedirectResponse:
    """Return a redirect to a page of the desk. `done` chooses the confirmation that the page shows."""
    return RedirectResponse(f"{DESK}{path}" + (f"?done={done}" if done else ""), 303)


def with_session(request: Request, response: Response, secret: str) -> Response:
    secure = request.url.scheme == "https" or request.app.state.catalogue.settings.public_url.startswith("https:")
    seconds = int(credentials.SESSION.total_seconds())
    response.set_cookie(COOKIE, secret, max_age=seconds, httponly=True, samesite="lax", secure=secure)
    return response
