"""The staff's search."""

from __future__ import annotations

from fastapi import APIRouter

from unioncat.catalogue import staff_search
from unioncat.http.access import API, Readable, SignedIn
from unioncat.http.dependencies import TheCatalogue
from unioncat.http.parameters import Start
from unioncat.http.staff_search import StaffSearch

router = APIRouter(prefix=API, tags=["records"])


@router.get("/sources/{name}/records")
def search_records(
    catalogue: TheCatalogue, me: SignedIn, source: Readable, search: StaffSearch, start: Start = 0
) -> staff_search.Found:
    """Return 50 of the source's records, the latest changed first. Staff-only fields and restricted records count."""
    return staff_search.find(catalogue, me, source, search, start)
