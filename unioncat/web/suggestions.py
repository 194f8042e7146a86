"""What to try when a search finds nothing. Only searches that do find something are offered."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace

from unioncat.catalogue import Catalogue
from unioncat.catalogue.search import MAX_QUERY, search
from unioncat.http.dependencies import SearchParameters
from unioncat.index import parse
from unioncat.index.syntax import sought
from unioncat.web.search_link import SearchLink, phrase

_MOST_WORDS = 5
_LONG_RUN = re.compile(r"[\u3041-\u30ff\u3400-\u9fff\U00020000-\U0003ffff]{3,12}")


@dataclass(frozen=True, slots=True)
class Suggestion:
    change: str  # filters, widen or words
    words: str
    count: int
    link: SearchLink


def suggest(catalogue: Catalogue, asked: SearchParameters) -> list[Suggestion]:
    found = []
    for change, other in _looser(asked):
        query = replace(other.query(catalogue), size=0, facets=(), cursor=None)
        if count := search(catalogue, query, widen=other.widen).total:
            found.append(Suggestion(change, other.q, count, SearchLink.of(other)))
    return found


def _looser(asked: SearchParameters) -> Iterator[tuple[str, SearchParameters]]:
    if asked.filters() or asked.earliest or asked.latest:
        yield "filters", SearchParameters(asked.q, widen=asked.widen)
    if not asked.widen:
        yield "widen", replace(asked, widen=True)
    words = [word for each in sought(parse(asked.q)) for word in each.text.split()][:_MOST_WORDS]
    if len(words) == 1 and _LONG_RUN.fullmatch(run := words[0]):
        # Most Chinese words have two characters, and a run must match as a whole.
        pairs = [run[min(start, len(run) - 2) :][:2] for start in range(0, len(run), 2)]
        tries = [run, " ".join(pairs), *pairs[:_MOST_WORDS]]
    else:
        tries = [" ".join(map(phrase, words)), *map(phrase, words)]
    for text in dict.fromkeys(tries):
        if text and text != asked.q.strip() and len(text) <= MAX_QUERY:
            yield "words", replace(asked, q=text)
