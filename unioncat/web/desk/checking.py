"""Checking an endpoint for known faults, and the page that results, to read or to download in either language."""

from __future__ import annotations

from fastapi import Request, Response
from fastapi.responses import HTMLResponse

from unioncat.errors import UnioncatError
from unioncat.http.access import DESK, Changeable, Registrant, SignedIn
from unioncat.http.dependencies import TheCatalogue
from unioncat.manage import endpoint_check, kept_checks
from unioncat.reports.endpoint_check import render
from unioncat.reports.wording import Wording
from unioncat.web.desk.frame import go
from unioncat.web.desk.registration import Proposal, first_steps
from unioncat.web.desk.routing import desk_router
from unioncat.web.language import LANGUAGES, PARAMETER, language_of

router = desk_router()


@router.post("/register/check")
def check_proposal(request: Request, catalogue: TheCatalogue, me: Registrant, form: Proposal) -> Response:
    try:
        result = endpoint_check.check_for(catalogue, me, form.source(catalogue, me))
    except UnioncatError as fault:
        return first_steps(request, form, fault=fault)
    return go(f"/checks/{kept_checks.keep(catalogue, me, result)}")


@router.post("/sources/{name}/check")
def check_source(catalogue: TheCatalogue, me: SignedIn, source: Changeable) -> Response:
    return go(f"/checks/{kept_checks.keep(catalogue, me, endpoint_check.check_for(catalogue, me, source))}")


@router.get("/checks/{id}")
def show_check(request: Request, catalogue: TheCatalogue, me: Registrant, id: str, download: bool = False) -> Response:
    words = Wording(language_of(request))
    found = kept_checks.kept(catalogue, me, id, words.language)
    if download:
        disposition = f'attachment; filename="endpoint-check-{words.language}.html"'
        return HTMLResponse(render(found, "html"), headers={"Content-Disposition": disposition})
    links = [(f"{DESK}/", words("Sources"))]
    links += [(f"?{PARAMETER}={code}", name) for code, name in LANGUAGES.items() if code != words.language]
    links += [
        (f"?{PARAMETER}={code}&download=true", words("Download this page ({language})", language=name))
        for code, name in LANGUAGES.items()
    ]
    # The security policy allows no inline style.
    return HTMLResponse(render(found, "html", stylesheet=f"{DESK}/print.css", links=links))
