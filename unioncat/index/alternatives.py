"""What else a reader may mean by some words. Whether the catalogue holds any of it is not asked here."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Literal

from unioncat.index import numerals, pinyin, plurals, references
from unioncat.index.analysis import is_unspaced, located_tokens, tokens
from unioncat.query import All, AnyOf, Clause, Element, Phrase, Pinyin, Reference, ShortTitle, own_fields
from unioncat.standard_numbers import bare_number

How = Literal["number", "numerals", "plural", "punctuation", "pinyin", "words", "short_title"]

_LONGEST_RUN = 24  # characters that are split into words
_LONGEST_SHORT_TITLE = 8
_LONGEST_ACRONYM = 5
PARTICLES = "之的與及和のとにをへ"  # as they fold; a title may join the same words with another, or with none
# One or two syllables are often an English word or a name: long, women, change, Linda.
_BY_SYLLABLES: dict[int, Literal["none", "commoner"]] = {1: "none", 2: "commoner"}
_SCHEME = re.compile(r"https?://(?:www\.)?", re.IGNORECASE)
_JOINING_MARK = re.compile(r"(?<=[^\W\d])['’‘`-](?=[^\W\d])")


@dataclass(frozen=True, slots=True)
class Form:
    """The same thing, written in another way."""

    how: How
    clause: Clause
    text: str = ""  # to show to the reader
    # none: only if no record has the words as typed. commoner: only if it finds at least as many as they do.
    when: Literal["always", "commoner", "none"] = "always"


@dataclass(frozen=True, slots=True)
class Looser:
    """A match that is less close than the words as typed, with how rare they must be for it to be tried."""

    how: How
    clause: Clause
    when: Literal["always", "few", "none", "last"]  # last: not even another looser match finds anything


def forms(words: Sequence[Phrase]) -> Iterator[Form]:
    """Yield the other forms of one word, or of several that stand together."""
    text, element = " ".join(word.text for word in words), words[0].element
    if element == "language":  # it finds what its facet counts
        return
    if _may_hold(element, "identifier"):
        yield from _numbers(text, element)
    sure = numerals.chinese_forms(text)
    for other in dict.fromkeys([*sure, *numerals.chinese_forms(text, doubtful=True)]):
        yield Form("numerals", Phrase(other, element), other, "always" if other in sure else "none")
    if len(words) == 1:
        yield from _word_forms(text, element)
    if ways := _read_as_pinyin(words):
        clause = AnyOf(tuple(Pinyin(way, element == "title", own_fields(element)) for way in ways))
        yield Form("pinyin", clause, " ".join(ways[0]), _BY_SYLLABLES.get(len(ways[0]), "always"))


def _may_hold(element: Element, name: str) -> bool:
    """Return whether a search in this place may find a value of the common field."""
    if own := own_fields(element):
        return any(each.is_all or name in each.elements for each in own.levels)
    return element in (None, name)


def _numbers(text: str, element: Element) -> Iterator[Form]:
    if any(map(str.isdigit, text)) and references.keys(text):
        # A year or a small number seldom means the record 001923.
        is_small = element != "identifier" and text.isdigit() and len(text) <= 4
        yield Form("number", Reference(text, element=own_fields(element)), when="none" if is_small else "always")
    if (bare := _SCHEME.sub("", bare_number(text))) != text and tokens(bare):
        yield Form("number", Phrase(bare, element))


def _word_forms(text: str, element: Element) -> Iterator[Form]:
    *before, last = tokens(text) or [""]
    for other in plurals.other_number(last):
        yield Form("plural", Phrase(plural := " ".join([*before, other]), element), plural)
    for other in () if before else numerals.western_forms(last):
        yield Form("numerals", Phrase(other, element), other, "none")
    if tokens(joined := _JOINING_MARK.sub("", text)) != [*before, last]:
        yield Form("punctuation", Phrase(joined, element), joined)
    if before and last == "s":
        yield Form("punctuation", Phrase(owner := " ".join(before), element), owner, "none")


def _read_as_pinyin(words: Sequence[Phrase]) -> list[tuple[str, ...]]:
    if not _may_hold(words[0].element, "title"):
        return []
    return pinyin.syllables(token for word in words for token in tokens(word.text))


def may_be_pinyin(word: Phrase) -> bool:
    return bool(_read_as_pinyin([word]))


def looser(words: Sequence[Phrase]) -> Iterator[Looser]:
    """Yield the looser matches for one word, or for several that stand together, the closest first."""
    text, element = " ".join(word.text for word in words), words[0].element
    if len(words) == 1 and element != "language":
        yield from _split_run(text, element)
    if (ways := _read_as_pinyin(words)) and len(ways[0]) > 2:
        yield from _split_pinyin(ways[:2], element)
    is_number = any(map(str.isdigit, text)) and not text.isdigit() and references.keys(text)
    if is_number and _may_hold(element, "identifier"):
        yield Looser("number", Reference(text, True, own_fields(element)), "none")


def _split_run(text: str, element: Element) -> Iterator[Looser]:
    located = located_tokens(text)
    run = [token for token, _, _ in located]
    if not 2 < len(run) <= _LONGEST_RUN or sum(map(is_unspaced, run)) < 2:
        return

    def piece(start: int, end: int) -> Clause:
        written = text[located[start][1] : located[end - 1][2]]
        if end - start > 1 or not is_unspaced(run[start]):
            return AnyOf(tuple(Phrase(each, element) for each in (written, *numerals.chinese_forms(written)[:2])))
        # One character is a word only where it stands out, as 碗 does in a title, 靜 in a name, or 清 in a date.
        places: list[Element] = [element] if element else ["title", "creator", "date"]
        return AnyOf(tuple(Phrase(written, place) for place in places))

    alone = {place for place, token in enumerate(run) if not is_unspaced(token)}
    particles = {place for place in range(1, len(run) - 1) if run[place] in PARTICLES}
    in_titles = _may_hold(element, "title") and not alone
    yield Looser("words", _in_pairs(len(run), piece, alone, particles), "few")
    if in_titles and len(run) <= _LONGEST_SHORT_TITLE:
        yield Looser("short_title", ShortTitle(text, element=own_fields(element)), "always")
    yield Looser("words", _in_pairs(len(run), piece, {0, len(run) - 1, *alone}, particles), "none")
    if in_titles and len(run) <= _LONGEST_ACRONYM:
        yield Looser("short_title", ShortTitle(text, False, own_fields(element)), "last")


def _split_pinyin(ways: list[tuple[str, ...]], element: Element) -> Iterator[Looser]:
    in_title, own = element == "title", own_fields(element)

    def name_and_title(way: tuple[str, ...]) -> Iterator[Clause]:
        for name, title in (each for n in (2, 3) for each in ((way[:n], way[n:]), (way[-n:], way[:-n]))):
            if len(title) > 1:
                yield All((Pinyin(name, in_title, own), Pinyin(title, True, own)))

    def in_pairs(way: tuple[str, ...]) -> Clause:
        def piece(start: int, end: int) -> Clause:
            return Pinyin(way[start:end], in_title or end - start == 1, own)

        return _in_pairs(len(way), piece, {len(way) - 1}, set())

    if len(ways[0]) > 3:
        yield Looser("pinyin", AnyOf(tuple(dict.fromkeys(each for way in ways for each in name_and_title(way)))), "few")
    yield Looser("pinyin", in_pairs(ways[0]), "few")


def _in_pairs(length: int, piece: Callable[[int, int], Clause], alone: set[int], left_out: set[int]) -> Clause:
    """Return the clause that a run can be cut into words that the record has, wherever the cuts fall.

    That is so if each character stands in the record beside one of its neighbours, so no dictionary is needed. Those at
    the places `alone` may be a word by themselves.
    """
    needs = []
    for place in sorted(set(range(length)) - left_out):
        pairs = {(start, start + 2) for start in (place - 1, place) if 0 <= start < length - 1}
        needs.append(frozenset({(place, place + 1), *pairs} if place in alone else pairs))
    needed = [need for need in dict.fromkeys(needs) if not any(other < need for other in needs)]
    return All(tuple(AnyOf(tuple(piece(*ends) for ends in sorted(need))) for need in needed))
