"""Searching, the same for the command line, the API, the website and SRU."""

from __future__ import annotations

from dataclasses import asdict, dataclass, field, replace
from typing import Any

from unioncat.catalogue import indexing, reading
from unioncat.catalogue.authorities import Widening, widened
from unioncat.catalogue.catalogue import Catalogue
from unioncat.dates import day_number
from unioncat.errors import UnavailableError, UsageError
from unioncat.index import language_code, parse, snippet
from unioncat.query import All, Clause, Dated, Query
from unioncat.record import Record

MAX_QUERY = 1000
MAX_SIZE = 200
MAX_FILTERS = 100


@dataclass(slots=True)
class Results:
    total: int
    hits: list[Record]
    facets: dict[str, list[tuple[str, int]]]
    cursor: str | None
    clause: Clause  # as it was searched for, to highlight with
    widened: list[Widening] = field(default_factory=list)

    def as_dict(self) -> dict[str, Any]:
        hits = [
            hit.as_dict() | {"snippet": [{"text": text, "match": match} for text, match in snippet(hit, self.clause)]}
            for hit in self.hits
        ]
        facets = {name: [{"value": v, "count": n} for v, n in counts] for name, counts in self.facets.items()}
        added = [asdict(each) for each in self.widened]
        return {"total": self.total, "hits": hits, "facets": facets, "cursor": self.cursor, "widened": added}


def clause_of(catalogue: Catalogue, text: str = "", earliest: str = "", latest: str = "") -> Clause:
    """What a reader typed, with a date filter in any calendar."""
    if max(map(len, (text, earliest, latest))) > MAX_QUERY:
        raise UsageError(f"a query may have at most {MAX_QUERY:,} characters")
    if not (earliest.strip() or latest.strip()):
        return parse(text)
    read = catalogue.date_reader()
    spans = [read(end) if end.strip() else None for end in (earliest, latest)]
    for span in spans:
        if span and not (span.earliest or span.latest):
            raise UsageError(f"“{span.text}” cannot be used as a date. {span.problem or 'It names no time.'}")
    first, last = spans[0].earliest if spans[0] else None, spans[1].latest if spans[1] else None
    if first and last and day_number(first) > day_number(last):
        raise UsageError(f"“{earliest}” is later than “{latest}”; swap the two dates")
    return All((parse(text), Dated(first, last)))


def search(catalogue: Catalogue, query: Query, *, widen: bool = True) -> Results:
    if not 0 <= query.size <= MAX_SIZE:
        raise UsageError(f"a page holds at most {MAX_SIZE} records")
    if sum(map(len, query.filters.values())) > MAX_FILTERS:
        raise UsageError(f"a search may have at most {MAX_FILTERS} filters")
    filters = {name: values for name, values in query.filters.items() if values}
    if "language" in filters:
        filters["language"] = [language_code(value) for value in filters["language"]]
    clause, added = widened(catalogue, query.clause) if widen else (query.clause, [])
    matches = catalogue.index.search(replace(query, clause=clause, filters=filters))
    if not matches.total and indexing.is_lost(catalogue):
        raise UnavailableError("the search index is missing; a running server or `unioncat reindex` rebuilds it")
    # The store has the last word, so an index that is behind cannot show what has been withdrawn.
    hits = reading.published(catalogue, matches.ids)
    return Results(matches.total, hits, matches.facets, matches.cursor, clause, added)
