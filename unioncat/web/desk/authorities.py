"""Authority files at the desk."""

from __future__ import annotations

from fastapi import Request, Response, UploadFile

from unioncat.authority import KINDS
from unioncat.catalogue import Catalogue, authorities
from unioncat.errors import UnioncatError
from unioncat.http.access import Manager
from unioncat.http.dependencies import TheCatalogue
from unioncat.manage import uploads
from unioncat.web.desk.frame import Text, page
from unioncat.web.desk.routing import desk_router

router = desk_router()


def _authorities(
    request: Request,
    catalogue: Catalogue,
    fault: UnioncatError | None = None,
    imported: authorities.Imported | None = None,
) -> Response:
    counts = {kind: authorities.browse(catalogue, kind, 0)[0] for kind in KINDS}
    return page(request, "authorities", fault, counts=counts, imported=imported)


@router.get("/authorities")
def show_authorities(request: Request, catalogue: TheCatalogue, _: Manager) -> Response:
    return _authorities(request, catalogue)


@router.post("/authorities")
def import_authorities(
    request: Request, catalogue: TheCatalogue, me: Manager, file: UploadFile, kind: Text = ""
) -> Response:
    try:
        imported = uploads.import_authorities(catalogue, me, (file.filename or "", file.file), kind)
    except UnioncatError as fault:
        return _authorities(request, catalogue, fault)
    return _authorities(request, catalogue, imported=imported)
