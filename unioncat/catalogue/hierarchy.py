"""Finding one's way in a fonds: a unit's members in shelf order, and where a record stands among them."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass

from unioncat.catalogue import reading
from unioncat.catalogue.catalogue import Catalogue
from unioncat.catalogue.search import count_parts
from unioncat.errors import UnavailableError
from unioncat.record import Record
from unioncat.store import public


@dataclass(frozen=True, slots=True)
class Unit:
    record: Record
    members: int  # directly under it
    size: int | None  # all that lies under it; None while the index cannot say


@dataclass(frozen=True, slots=True)
class Members:
    """A stretch of the records that lie directly under one unit, or at the top of a collection."""

    total: int
    offset: int
    units: list[Unit]

    @property
    def later(self) -> int:
        """How many follow the stretch."""
        return max(0, self.total - self.offset - len(self.units))


def members(catalogue: Catalogue, source: str, parent: str | None, limit: int, offset: int = 0) -> Members:
    """Return a stretch of the unit's parts. The records of side files are none."""
    with catalogue.database.read() as connection:
        total = public.count_children(connection, source, parent, side_files=False)
        records = public.children(connection, source, parent, limit, offset, side_files=False) if offset < total else []
    return Members(total, offset, units(catalogue, records))


def units(catalogue: Catalogue, records: Sequence[Record]) -> list[Unit]:
    with catalogue.database.read() as connection:
        direct = {
            each.id: public.count_children(connection, each.source, each.id, side_files=False) for each in records
        }
    parents = [id for id, members in direct.items() if members]
    sizes = {id: 0 for id in direct if id not in parents}
    with suppress(UnavailableError):  # the tree is read from the store, and is shown without these counts
        counts = count_parts(catalogue, parents)
        sizes |= {id: size for id, size in zip(parents, counts, strict=True) if size >= direct[id]}
    return [Unit(each, direct[each.id], sizes.get(each.id)) for each in records]


def position(catalogue: Catalogue, id: str, parent: str) -> int | None:
    """Return how many of the unit's members stand before this one, or None if it is not a public member."""
    with catalogue.database.read() as connection:
        return public.position(connection, id, parent) if id.isprintable() else None


def paths(catalogue: Catalogue, records: Iterable[Record]) -> dict[str, list[Record]]:
    """Return the ancestors of each record, from the top down."""
    parents = {record.id: record.parent for record in records}
    with catalogue.database.read() as connection:
        lines = public.ancestors(connection, filter(None, parents.values()))
    found = {each.id: each for each in reading.published(catalogue, list({*(id for x in lines.values() for id in x)}))}
    return {
        id: [found[each] for each in lines.get(parent or "", ()) if each in found] for id, parent in parents.items()
    }
