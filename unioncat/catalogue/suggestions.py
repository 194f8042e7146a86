"""What to offer when a search finds nothing: a better query, the filter to drop, or fewer words."""

from __future__ import annotations

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import chain, groupby, islice
from typing import Any, Literal

from unioncat.catalogue import spelling
from unioncat.catalogue.catalogue import Catalogue
from unioncat.catalogue.search import Results, search
from unioncat.catalogue.typed_search import TypedSearch
from unioncat.errors import UsageError
from unioncat.index import parse
from unioncat.index.alternatives import PARTICLES
from unioncat.index.analysis import is_unspaced, located_tokens
from unioncat.query import Phrase, quote_phrase, sought

Change = Literal["spelling", "filter", "filters", "widen", "fields", "words"]

_FEW_HITS = 3
_TIMES_AS_MANY = 5
_MOST_WORDS = 6
_MOST_OFFERED = 6  # searches with other words


@dataclass(frozen=True, slots=True)
class Suggestion:
    change: Change
    search: TypedSearch
    count: int
    dropped: str = ""  # the filter: a facet, or `dates`, `within` or `top`


def did_you_mean(catalogue: Catalogue, typed: TypedSearch, total: int = 0) -> Suggestion | None:
    """Return the search with its operators or its spelling corrected, if that finds far more than `total`."""
    if total > _FEW_HITS:
        return None
    respelt = spelling.corrections(catalogue, typed.words, typed.query(catalogue), total)
    with suppress(UsageError):  # a query at the limit has no room for its corrections
        for words in chain(() if total else _with_operators_mended(typed.words), respelt):
            if (count := _count(catalogue, other := replace(typed, words=words))) > _TIMES_AS_MANY * total:
                return Suggestion("spelling", other, count)
    return None


def with_suggestion(catalogue: Catalogue, typed: TypedSearch, results: Results, base_url: str) -> dict[str, Any]:
    """Return the results as the API gives them, with a better query if there is one."""
    better = did_you_mean(catalogue, typed, results.total)
    return results.as_dict(base_url) | {"suggestion": better and better.search.words}


def suggest(catalogue: Catalogue, typed: TypedSearch) -> list[Suggestion]:
    """Try searches that are near this one, and return those that find something, the nearest first."""
    found = list(filter(None, [did_you_mean(catalogue, typed)]))
    if not typed.widen and (count := _count(catalogue, other := replace(typed, widen=True))):
        found.append(Suggestion("widen", other, count))
    if typed.fields != "all" and (count := _count(catalogue, other := replace(typed, fields="all"))):
        found.append(Suggestion("fields", other, count))
    unfiltered = TypedSearch(typed.words, widen=typed.widen)
    filters = dict(_without_one_filter(typed))
    for name, other in filters.items():
        if count := _count(catalogue, other):
            found.append(Suggestion("filter", other, count, name))
    if len(filters) > 1 and (count := _count(catalogue, unfiltered)):
        found.append(Suggestion("filters", unfiltered, count))
    found += islice(_with_fewer_words(catalogue, typed), _MOST_OFFERED)
    if filters and not found:
        found += filter(None, [did_you_mean(catalogue, unfiltered)])
        found += islice(_with_fewer_words(catalogue, unfiltered), _MOST_OFFERED)
    if typed.words.strip() and not found:
        wordless = (
            Suggestion("words", each, _count(catalogue, each)) for each in (replace(typed, words=""), TypedSearch())
        )
        found += islice((each for each in wordless if each.count), 1)
    return found


def _count(catalogue: Catalogue, typed: TypedSearch) -> int:
    with suppress(UsageError):
        return search(catalogue, replace(typed.query(catalogue), size=0, facets=()), widen=typed.widen).total
    return 0


def _with_operators_mended(text: str) -> Iterator[str]:
    """Yield the text with operators that were mistyped; then with none, as a title such as DO NOT DISTURB needs it."""
    closed_up = re.sub(r"\w+[:：]\s+", lambda found: _closed_up(found[0]), text)
    mended = re.sub(r"(?<=[^\x00-\x7f])\s+(and|or|not)\s+(?=[^\x00-\x7f])", lambda found: found[0].upper(), closed_up)
    if mended != text:
        yield mended
    words = [word for word in text.split() if any(map(str.isalnum, word))]
    plain = " ".join(word.lower() if word == "NOT" else word.lstrip("-－") for word in words)
    if plain != " ".join(words) and parse(plain) != parse(text):
        yield quote_phrase(plain, always=True)


def _closed_up(label: str) -> str:
    """Return a word and its colon without the space after them, if the word names a field."""
    return label.rstrip() if getattr(parse(f"{label.rstrip()}a"), "element", None) else label


def _without_one_filter(typed: TypedSearch) -> Iterator[tuple[str, TypedSearch]]:
    if typed.within:
        yield "within", replace(typed, within="")
    if typed.top:
        yield "top", replace(typed, top=False)
    if typed.earliest or typed.latest:
        yield "dates", replace(typed, earliest="", latest="")
    for facet in typed.filters:
        yield facet, replace(typed, filters={name: each for name, each in typed.filters.items() if name != facet})


def _with_fewer_words(catalogue: Catalogue, typed: TypedSearch) -> Iterator[Suggestion]:
    """Yield the words without quotes, fields and exclusions; then without one of them; then each alone."""
    phrases = [term for term in sought(parse(typed.words, lambda name, _: name)) if isinstance(term, Phrase)]
    words = [quote_phrase(word) + "*" * each.truncated for each in phrases for word in each.text.split()]
    tries = [words]
    if len(words) == 1:
        words = _in_twos(words[0])
    words = list(dict.fromkeys(words))[:_MOST_WORDS]
    tries += [words, *([other for other in words if other != word] for word in reversed(words))]
    offered: list[set[str]] = []
    for text in dict.fromkeys(map(" ".join, [*tries, *([word] for word in words)])):
        # Fewer words than a search that is already on offer are further from what was asked.
        is_new = text and text != typed.words.strip() and not any(set(text.split()) < each for each in offered)
        if is_new and (count := _count(catalogue, other := replace(typed, words=text))):
            offered.append(set(text.split()))
            yield Suggestion("words", other, count)


def _in_twos(word: str) -> list[str]:
    """Return a run of characters in pairs, since most Chinese words have two; and a number or a compound in parts."""
    pieces = []
    for is_run, group in groupby(located_tokens(word), lambda each: is_unspaced(each[0]) and each[0] not in PARTICLES):
        run = list(group)
        if is_run:
            starts = (min(place, len(run) - 2) for place in range(0, len(run), 2) if len(run) > 1)
            pieces += [word[run[start][1] : run[start + 1][2]] for start in starts]
        else:
            pieces += [quote_phrase(word[start:end]) for token, start, end in run if len(token) > 1]
    return pieces
