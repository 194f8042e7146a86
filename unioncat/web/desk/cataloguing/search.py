"""The list of a source's records, with the staff's search: the cataloguer's home."""

from __future__ import annotations

from fastapi import Request, Response

from unioncat.catalogue import staff_fields, staff_reading, staff_search
from unioncat.catalogue.staff_search import PAGE, Condition, Found
from unioncat.editing.table import levels_for
from unioncat.errors import UsageError
from unioncat.http.access import Readable, SignedIn
from unioncat.http.dependencies import TheCatalogue
from unioncat.http.staff_search import StaffSearch, parameters
from unioncat.web.desk.frame import page as desk_page
from unioncat.web.desk.routing import desk_router
from unioncat.web.paging import PageNumber, Paging

router = desk_router("/sources/{name}")

_PATIENCE = 10  # seconds of reading a source for the first time, after which the page says how far it has come
_ROWS = 3  # of the advanced search, at the least


@router.get("/records")
def list_records(
    request: Request, catalogue: TheCatalogue, me: SignedIn, source: Readable, search: StaffSearch, page: PageNumber = 1
) -> Response:
    if unread := staff_reading.catch_up(catalogue, source.name, _PATIENCE):
        # A rank that may not see some records may not count them either.
        is_whole = all(me.has_rank(level.rank) for level in catalogue.mapping(source).profile.levels.values())
        waiting = desk_page(request, "cataloguing/preparing", source=source, unread=unread if is_whole else None)
        waiting.headers["Refresh"] = "1"
        return waiting
    fault, sight = None, staff_search.sight(catalogue, me, source)
    try:
        found = staff_search.find(catalogue, me, source, search, (page - 1) * PAGE)
    except UsageError as refusal:
        fault, found, page = refusal, Found(0, [], None), 1
    empty_rows = [Condition("", "contains")] * max(1, _ROWS - len(search.conditions))
    return desk_page(
        request,
        "cataloguing/search",
        fault,
        source=source,
        search=search,
        rows=[*search.conditions, *empty_rows],
        found=found,
        paging=Paging(page, found.total, PAGE, parameters(search)),
        sight=sight,
        addable=[rules.level for rules in levels_for(catalogue.mapping(source), me) if rules.form.offered],
        label_of=staff_fields.label_of,
        key_of=staff_fields.key_of,
    )
