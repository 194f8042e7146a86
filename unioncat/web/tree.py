"""An archival hierarchy as a tree that is open at one record, and the pieces of it that a page loads later."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import pairwise
from typing import Annotated, Literal

from fastapi import APIRouter, Query, Request, Response

from unioncat.catalogue import Catalogue, hierarchy, reading
from unioncat.catalogue.hierarchy import Members, Unit
from unioncat.http.dependencies import TheCatalogue
from unioncat.record import Record
from unioncat.web.pages import render
from unioncat.web.paging import Paging
from unioncat.web.routing import page_route

router = APIRouter()
route = page_route(router)

PAGE_SIZE = 50
_NEIGHBOURS = 3  # on each side of a record, and of each of its ancestors


@dataclass(frozen=True, slots=True)
class Tree:
    top: Unit
    opened: dict[str, Members]  # by the id of the unit that they lie under
    path: dict[str, str]  # for each ancestor, its member that leads to the record in hand
    paging: Paging  # of the members of the record in hand
    previous: Record | None = None
    next: Record | None = None


def page_of_members(catalogue: Catalogue, source: str, parent: str | None, page: int) -> tuple[Members, Paging]:
    members = hierarchy.members(catalogue, source, parent, PAGE_SIZE, (page - 1) * PAGE_SIZE)
    return members, Paging(page, members.total, PAGE_SIZE)


def open_at(catalogue: Catalogue, line: list[Record], page: int, member: str = "") -> Tree:
    """Return the tree down a line of records, from the top to the one in hand. `member` overrules `page`."""
    record = line[-1]
    if member and (place := hierarchy.position(catalogue, member, record.id)) is not None:
        page = place // PAGE_SIZE + 1
    own, paging = page_of_members(catalogue, record.source, record.id, page)
    opened = {record.id: own} if own.total else {}
    beside: dict[int, Record] = {}
    for parent, child in pairwise(line):
        if (place := hierarchy.position(catalogue, child.id, parent.id)) is None:
            beside = {}  # a side file's record is no part of its parent, and has no neighbours
            continue
        start = max(0, place - _NEIGHBOURS)
        near = opened[parent.id] = hierarchy.members(catalogue, record.source, parent.id, 2 * _NEIGHBOURS + 1, start)
        beside = {start + n - place: unit.record for n, unit in enumerate(near.units)}
    path = {parent.id: child.id for parent, child in pairwise(line)}
    return Tree(hierarchy.units(catalogue, line[:1])[0], opened, path, paging, beside.get(-1), beside.get(1))


@route("/records/{id}/members")
def members_part(
    request: Request,
    catalogue: TheCatalogue,
    id: str,
    offset: Annotated[int, Query(ge=0, le=10**9)] = 0,
    toward: Literal["earlier", "later"] = "later",
) -> Response:
    """Give the list items of the members after a position, or of those before it."""
    record = reading.record(catalogue, id)
    start = offset if toward == "later" else max(0, offset - PAGE_SIZE)
    members = hierarchy.members(catalogue, record.source, id, PAGE_SIZE if toward == "later" else offset - start, start)
    collection = reading.collection(catalogue, record.source)
    response = render(request, "members.html", parent=record, members=members, toward=toward, collection=collection)
    response.headers["X-Robots-Tag"] = "noindex"
    return response
