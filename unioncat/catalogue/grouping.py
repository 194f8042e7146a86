"""A search's hits in groups: one for each fonds, and one for each collection's records that lie in no fonds."""

from __future__ import annotations

from dataclasses import dataclass, replace

from unioncat.catalogue import hierarchy, reading
from unioncat.catalogue.catalogue import Catalogue
from unioncat.catalogue.search import matches
from unioncat.index.engine import FACET_VALUES_COUNTED
from unioncat.query import All, Query, Within
from unioncat.record import Record

_HITS_SHOWN = 3
_HITS_THAT_ORDER = 100


@dataclass(frozen=True, slots=True)
class Group:
    source: str
    fonds: Record | None
    total: int
    hits: list[Record]


def groups(catalogue: Catalogue, query: Query, limit: int, offset: int) -> tuple[int, list[Group]]:
    """Return how many groups the query's hits make, and a page of them.

    The groups of the first hits come first, in the order of those hits, and then the others by their size.
    """
    counting = Query(query.clause, query.filters, query.sort, size=0, facet_size=FACET_VALUES_COUNTED)
    found = matches(catalogue, replace(counting, size=_HITS_THAT_ORDER, facets=("fonds",)))
    at_the_top = All((query.clause, Within(None)))
    loose = matches(catalogue, replace(counting, clause=at_the_top, facets=("collection",))).facets["collection"]
    chosen = query.filters.get("collection")  # a facet is counted without its own filter
    sizes = dict(found.facets["fonds"]) | {name: size for name, size in loose if not chosen or name in chosen}

    first = reading.published(catalogue, found.ids)
    paths = hierarchy.paths(catalogue, first)
    leading = (paths[hit.id][0].id if paths[hit.id] else hit.source for hit in first)
    keys = [key for key in dict.fromkeys([*leading, *sorted(sizes, key=lambda key: -sizes[key])]) if key in sizes]
    shown = keys[offset : offset + limit]
    fonds = {each.id: each for each in reading.published(catalogue, shown)}
    page = []
    for key in shown:
        if key in fonds:
            within = replace(counting, clause=All((query.clause, Within(key))))
        elif key in dict(loose):
            within = replace(counting, clause=at_the_top, filters=query.filters | {"collection": [key]})
        else:  # the fonds has just been withdrawn
            continue
        hits = reading.published(catalogue, matches(catalogue, replace(within, size=_HITS_SHOWN, facets=())).ids)
        page.append(Group(fonds[key].source if key in fonds else key, fonds.get(key), sizes[key], hits))
    return len(keys), page
