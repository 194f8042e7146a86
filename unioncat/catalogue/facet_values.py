"""All the values of one facet among a search's hits."""

from __future__ import annotations

from unioncat.authority import name_key
from unioncat.catalogue.catalogue import Catalogue
from unioncat.catalogue.search import matches
from unioncat.index.engine import FACET_VALUES_COUNTED
from unioncat.query import All, Phrase, Query

_ELEMENTS = {"type": "type", "subject": "subject", "creator": "creator", "place": "coverage"}


def facet_values(catalogue: Catalogue, query: Query, facet: str, text: str = "") -> tuple[list[tuple[str, int]], bool]:
    """Return the facet's values with their counts, and whether that is all of them.

    If there are too many to count, only the records that have `text` in the facet's field are counted. The values that
    hold it are then all there, with others that the caller leaves out.
    """
    clause = query.clause
    for narrowed in (False, True):
        counting = Query(clause, query.filters, size=0, facets=(facet,), facet_size=FACET_VALUES_COUNTED)
        found = matches(catalogue, counting)
        if facet not in found.incomplete or narrowed or not (name_key(text) and facet in _ELEMENTS):
            break
        words = (Phrase(word, _ELEMENTS[facet], truncated=True) for word in text.split() if name_key(word))
        clause = All((clause, *words))
    return found.facets[facet], facet not in found.incomplete
