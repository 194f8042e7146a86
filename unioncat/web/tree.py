"""One page of a unit's members in an archival hierarchy."""

from __future__ import annotations

from dataclasses import dataclass

from unioncat.catalogue import Catalogue, reading
from unioncat.record import Record
from unioncat.web.paging import Paging

PAGE_SIZE = 50


@dataclass(frozen=True, slots=True)
class Branch:
    paging: Paging
    members: list[tuple[Record, int]]  # each with the number of its own members


def branch(catalogue: Catalogue, source: str, parent: str | None, page: int) -> Branch:
    paging = Paging(page, reading.count_children(catalogue, source, parent), PAGE_SIZE)
    members = reading.children(catalogue, source, parent, PAGE_SIZE, paging.offset) if paging.total else []
    return Branch(paging, [(each, reading.count_children(catalogue, source, each.id)) for each in members])
