"""A search as the reader entered it, and the clause that it stands for."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cache

from unioncat.catalogue import reading
from unioncat.catalogue.catalogue import Catalogue
from unioncat.dates import Span, day_number
from unioncat.errors import UsageError
from unioncat.index import parse
from unioncat.messages import Message
from unioncat.query import All, AnyOf, Clause, Dated, Phrase, Query, Within, with_parts

MAX_QUERY = 1000


class DateRangeError(UsageError):
    """The dates that limit a search cannot be used."""

    def __init__(self, message: str, unread: Span | None = None) -> None:
        super().__init__(message)
        self.unread = unread  # None if both were read, and are the wrong way round


@dataclass(frozen=True, slots=True)
class TypedSearch:
    words: str = ""
    earliest: str = ""
    latest: str = ""
    filters: dict[str, list[str]] = field(default_factory=dict)
    widen: bool = True
    within: str = ""  # the id of a record that the hits must lie under
    top: bool = False  # the hits must lie under no record

    def query(self, catalogue: Catalogue) -> Query:
        parts = [clause_of(catalogue, self.words, self.earliest, self.latest)]
        if self.within:  # a branch that is not public cannot be searched, even while the index still knows it
            parts.append(Within(reading.record(catalogue, self.within).id))
        if self.top:
            parts.append(Within(None))
        return Query(All(tuple(parts)) if parts[1:] else parts[0], self.filters)


def clause_of(catalogue: Catalogue, text: str = "", earliest: str = "", latest: str = "") -> Clause:
    """Return the clause for what a reader typed, with a date filter in any calendar."""
    if max(map(len, (text, earliest, latest))) > MAX_QUERY:
        raise UsageError(Message("a query may have at most {most:,} characters", most=MAX_QUERY))
    reader = cache(catalogue.date_reader)  # it reads the store, which most searches need not do
    clause = _with_dates_read(parse(text), lambda date: reader()(date))
    if not (earliest.strip() or latest.strip()):
        return clause
    return All((clause, _between(earliest, latest, reader())))


def _with_dates_read(clause: Clause, read: Callable[[str], Span]) -> Clause:
    """Return the clause with each date that is sought in the field `date` also found in any calendar."""
    if isinstance(clause, Phrase) and clause.element == "date" and not clause.truncated:
        span = read(clause.text)
        if span.earliest or span.latest:
            return AnyOf((replace(clause, quoted=True), Dated(span.earliest, span.latest)))
    return with_parts(clause, lambda part: _with_dates_read(part, read))


def _between(earliest: str, latest: str, read: Callable[[str], Span]) -> Dated:
    spans = [read(end) if end.strip() else None for end in (earliest, latest)]
    for span in spans:
        if span and not (span.earliest or span.latest):
            problem = span.problem or Message("It names no time.")
            raise DateRangeError(
                Message("“{text}” cannot be used as a date. {problem}", text=span.text, problem=problem), span
            )
    first, last = spans[0].earliest if spans[0] else None, spans[1].latest if spans[1] else None
    if first and last and day_number(first) > day_number(last):
        raise DateRangeError(
            Message("“{earliest}” is later than “{latest}”; swap the two dates", earliest=earliest, latest=latest)
        )
    return Dated(first, last)
