"""Checking an endpoint for known faults. Each route answers in JSON unless `format` asks for a file."""

from __future__ import annotations

from typing import Annotated, Literal

from fastapi import APIRouter, Query, Response

from unioncat.api.manage import bodies
from unioncat.harvester.oai.checks.findings import Result
from unioncat.http.access import API, Changeable, Registrant, SignedIn
from unioncat.http.dependencies import TheCatalogue
from unioncat.manage import endpoint_check
from unioncat.reports.endpoint_check import Format, render, worded
from unioncat.reports.tables import MEDIA_TYPES
from unioncat.reports.wording import Wording

router = APIRouter(prefix=API, tags=["registration"])

Form = Annotated[Format, Query(alias="format")]
Language = Literal["en", "zh-Hant"]


def _answer(result: Result, form: Format, language: str) -> Response:
    name = f"endpoint-check-{language}.{'txt' if form == 'text' else form}"
    headers = None if form == "json" else {"Content-Disposition": f'attachment; filename="{name}"'}
    return Response(render(worded(result, Wording(language)), form), 200, headers, MEDIA_TYPES[form])


@router.post("/registration/check")
def check_proposal(
    catalogue: TheCatalogue, me: Registrant, body: bodies.Proposal, form: Form = "json", language: Language = "en"
) -> Response:
    """Try an endpoint for known faults, and return each finding with its requests and what the protocol asks."""
    return _answer(endpoint_check.check_for(catalogue, me, body.source(catalogue, me)), form, language)


@router.post("/sources/{name}/check")
def check_source(
    catalogue: TheCatalogue, me: SignedIn, source: Changeable, form: Form = "json", language: Language = "en"
) -> Response:
    """Try the source's endpoint for known faults, in its format and sets. Nothing about the source is changed."""
    return _answer(endpoint_check.check_for(catalogue, me, source), form, language)
