"""Looser searches to offer when a search finds nothing."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import Literal

from unioncat.catalogue.catalogue import Catalogue
from unioncat.catalogue.search import MAX_QUERY, clause_of, search
from unioncat.index import parse
from unioncat.index.syntax import sought
from unioncat.query import Query, quote_phrase

Change = Literal["filters", "widen", "words"]

_MOST_WORDS = 5
_LONG_RUN = re.compile(r"[\u3041-\u30ff\u3400-\u9fff\U00020000-\U0003ffff]{3,12}")


@dataclass(frozen=True, slots=True)
class TypedSearch:
    """A search as the reader entered it."""

    words: str
    earliest: str = ""
    latest: str = ""
    filters: dict[str, list[str]] = field(default_factory=dict)
    widen: bool = True


@dataclass(frozen=True, slots=True)
class Suggestion:
    change: Change  # the filters are dropped, other names are included, or the words differ
    words: str
    count: int


def suggest(catalogue: Catalogue, typed: TypedSearch) -> list[Suggestion]:
    """Try looser forms of the search, and return those that find something."""
    found = []
    for change, other in _looser(typed):
        query = Query(clause_of(catalogue, other.words, other.earliest, other.latest), other.filters, size=0, facets=())
        if count := search(catalogue, query, widen=other.widen).total:
            found.append(Suggestion(change, other.words, count))
    return found


def _looser(typed: TypedSearch) -> Iterator[tuple[Change, TypedSearch]]:
    if typed.filters or typed.earliest or typed.latest:
        yield "filters", TypedSearch(typed.words, widen=typed.widen)
    if not typed.widen:
        yield "widen", replace(typed, widen=True)
    words = [word for each in sought(parse(typed.words)) for word in each.text.split()][:_MOST_WORDS]
    if len(words) == 1 and _LONG_RUN.fullmatch(run := words[0]):
        # A run of characters must match as a whole. Most Chinese words have two, so try the run in pairs.
        pairs = [run[min(start, len(run) - 2) :][:2] for start in range(0, len(run), 2)]
        tries = [run, " ".join(pairs), *pairs[:_MOST_WORDS]]
    else:
        tries = [" ".join(map(quote_phrase, words)), *map(quote_phrase, words)]
    for text in dict.fromkeys(tries):
        if text and text != typed.words.strip() and len(text) <= MAX_QUERY:
            yield "words", replace(typed, words=text)
