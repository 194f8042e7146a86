"""Correcting the spelling of a search that finds little or nothing.

The index only finds records that have a word like the one typed. The correction is read from those records in the
store, so it cannot come from text that is no longer public.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from difflib import SequenceMatcher, get_close_matches

from unioncat.catalogue import reading
from unioncat.catalogue.catalogue import Catalogue
from unioncat.catalogue.search import count, matches
from unioncat.index import pinyin
from unioncat.index.analysis import is_unspaced, located_tokens, tokens
from unioncat.index.passages import matching_texts
from unioncat.query import All, Clause, Misspelt, Not, Phrase, Pinyin, Query, own_fields, sought, with_parts
from unioncat.record import Record

_SHORTEST = 4  # letters
_LONGEST = 30
_SHORTEST_WITH_TWO_SLIPS = 7
_MOST_WORDS = 6
_RECORDS_READ = 20


def corrections(catalogue: Catalogue, text: str, query: Query, total: int) -> Iterator[str]:
    """Yield the text with words respelt, the likeliest first. `query` is what the text asks, and finds `total` hits."""
    phrases = [term for term in sought(query.clause) if isinstance(term, Phrase) and not term.truncated]
    words = list(dict.fromkeys(word for phrase in phrases for word in tokens(phrase.text) if _is_spelt(word)))
    runs = list(dict.fromkeys(phrase.text for phrase in phrases if _is_han(phrase.text)))
    counts = dict(zip((*words, *runs), count(catalogue, [Phrase(each) for each in (*words, *runs)]), strict=True))
    suspects = [word for word in words if counts[word] <= total]  # with hits, the cataloguer may have made the slip too
    tries = [dict.fromkeys(suspects, 1)]
    if not total:
        tries.append({word: 1 + (len(word) >= _SHORTEST_WITH_TWO_SLIPS) for word in suspects})
        tries.append(dict.fromkeys(words, 1))  # a slip may make a word that some other record has
    for place, edits in enumerate(tries):
        if 0 < len(edits) <= _MOST_WORDS and edits not in tries[:place]:
            hits = _hits(catalogue, query, All((_with_slips(query.clause, edits), Not(query.clause))))
            if hits:
                yield _respelt(text, _nearest_words(hits, list(edits)))
    for run in [run for run in runs if not (total or counts[run])][:1]:
        # An input method offers every character of a sound, so the usual slip in Chinese is a homophone.
        sound = Pinyin(pinyin.readings(run))
        hits = _hits(catalogue, query, _with_sound(query.clause, run, sound))
        found = Counter(each for hit in hits for each in matching_texts(hit, sound) if _shared(each, run))
        if found:
            yield text.replace(run, max(found, key=lambda each: (_shared(each, run), found[each])))


def _is_spelt(token: str) -> bool:
    return _SHORTEST <= len(token) <= _LONGEST and token.isalpha() and not is_unspaced(token)


def _is_han(text: str) -> bool:
    return 1 < len(text) == len(pinyin.readings(text)) <= pinyin.MAX_SYLLABLES


def _shared(one: str, other: str) -> int:
    """Return how many characters the two have in the same places, or 0 if that is less than half."""
    same = sum(a == b for a, b in zip(tokens(one), tokens(other), strict=False))
    return same if 2 * same >= len(other) else 0


def _hits(catalogue: Catalogue, query: Query, clause: Clause) -> list[Record]:
    return reading.published(
        catalogue, matches(catalogue, Query(clause, query.filters, size=_RECORDS_READ, facets=())).ids
    )


def _with_slips(clause: Clause, edits: dict[str, int]) -> Clause:
    if isinstance(clause, Phrase) and not clause.truncated and edits.keys() & (words := tokens(clause.text)):
        element = clause.element
        return All(
            tuple(Misspelt(w, element, edits[w]) if w in edits else Phrase(w, element) for w in words[:_LONGEST])
        )
    return clause if isinstance(clause, Not) else with_parts(clause, lambda part: _with_slips(part, edits))


def _with_sound(clause: Clause, run: str, sound: Pinyin) -> Clause:
    if isinstance(clause, Phrase) and clause.text == run:
        return replace(sound, in_title=clause.element == "title", element=own_fields(clause.element))
    return clause if isinstance(clause, Not) else with_parts(clause, lambda part: _with_sound(part, run, sound))


def _nearest_words(hits: list[Record], typed: list[str]) -> dict[str, str]:
    """Return a word for each one typed: those that most of the hits have, and among equals those of the best hit."""
    readings = Counter(tuple(_nearest(word, held) for word in typed) for held in map(_words_of, hits))
    # The best hit has the words in its title, if any has, and a title is what a reader remembers.
    best = next(iter(readings))
    if not set(best) <= set(tokens(hits[0].title)):
        best = readings.most_common(1)[0][0]
    return dict(zip(typed, best, strict=True))


def _words_of(record: Record) -> list[list[str]]:
    """Return the words of the title, and those of the whole record."""
    values = [
        *(value for values in record.fields.values() for value in values),
        *(v for _, v in record.native_values()),
    ]
    return [tokens(record.title), list(dict.fromkeys(tokens(" ".join([*values, record.source_id]))))]


def _nearest(word: str, held: list[list[str]]) -> str:
    candidates = [each for words in held for each in get_close_matches(word, words, 1, 0.5)]
    return max(candidates, key=lambda each: SequenceMatcher(None, word, each).ratio(), default=word)


def _respelt(text: str, words: dict[str, str]) -> str:
    for token, start, end in reversed(located_tokens(text)):
        if words.get(token, token) != token:
            text = text[:start] + (words[token].capitalize() if text[start].isupper() else words[token]) + text[end:]
    return text
