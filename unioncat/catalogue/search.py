"""Searching, the same for the command line, the API, the website and SRU."""

from __future__ import annotations

from dataclasses import asdict, dataclass, field, replace
from functools import partial
from typing import Any

from unioncat.catalogue import indexing, reading
from unioncat.catalogue.authorities import Widening, widened
from unioncat.catalogue.catalogue import Catalogue
from unioncat.dates import day_number
from unioncat.errors import UnavailableError, UsageError
from unioncat.index import language_code, parse, snippet
from unioncat.index.engine import State, Withdrawn
from unioncat.messages import Message
from unioncat.query import All, Clause, Dated, Query
from unioncat.record import Record
from unioncat.store import public

MAX_QUERY = 1000
MAX_SIZE = 200
MAX_FILTERS = 100
_MOST_WITHDRAWN = 50_000  # ids in one query; beyond that their sources are left out whole until the index catches up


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
    """Return the clause for what a reader typed, with a date filter in any calendar."""
    if max(map(len, (text, earliest, latest))) > MAX_QUERY:
        raise UsageError(Message("a query may have at most {most:,} characters", most=MAX_QUERY))
    if not (earliest.strip() or latest.strip()):
        return parse(text)
    read = catalogue.date_reader()
    spans = [read(end) if end.strip() else None for end in (earliest, latest)]
    for span in spans:
        if span and not (span.earliest or span.latest):
            raise UsageError(
                Message(
                    "“{text}” cannot be used as a date. {problem}",
                    text=span.text,
                    problem=span.problem or Message("It names no time."),
                )
            )
    first, last = spans[0].earliest if spans[0] else None, spans[1].latest if spans[1] else None
    if first and last and day_number(first) > day_number(last):
        raise UsageError(
            Message("“{earliest}” is later than “{latest}”; swap the two dates", earliest=earliest, latest=latest)
        )
    return All((parse(text), Dated(first, last)))


def search(catalogue: Catalogue, query: Query, *, widen: bool = True) -> Results:
    if not 0 <= query.size <= MAX_SIZE:
        raise UsageError(Message("a page holds at most {most} records", most=MAX_SIZE))
    if sum(map(len, query.filters.values())) > MAX_FILTERS:
        raise UsageError(Message("a search may have at most {most} filters", most=MAX_FILTERS))
    filters = {name: values for name, values in query.filters.items() if values}
    if "language" in filters:
        filters["language"] = [language_code(value) for value in filters["language"]]
    clause, added = widened(catalogue, query.clause) if widen else (query.clause, [])
    matches = catalogue.index.search(replace(query, clause=clause, filters=filters), partial(_withdrawn, catalogue))
    if not matches.total and indexing.is_lost(catalogue):
        raise UnavailableError(
            Message("the search index is missing; a running server or `unioncat reindex` rebuilds it")
        )
    # Hits are read from the store, so not even a record that was withdrawn during the search is shown.
    hits = reading.published(catalogue, matches.ids)
    return Results(matches.total, hits, matches.facets, matches.cursor, clause, added)


def _withdrawn(catalogue: Catalogue, index: State) -> Withdrawn:
    """Return what has left public view since the index's checkpoint, so that no facet or count gives it away."""
    index.require_catalogue(catalogue.database.clock().catalogue_id)
    with catalogue.database.read() as connection:
        ids = public.withdrawn_since(connection, index.checkpoint, _MOST_WITHDRAWN + 1)
        if len(ids) <= _MOST_WITHDRAWN:
            return Withdrawn(ids)
        return Withdrawn(sources=public.sources_withdrawn_since(connection, index.checkpoint))
