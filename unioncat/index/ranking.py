"""Relevance as a rank, and not as a statistical score, which would differ between engines and drift between pages.

Hits are compared by up to three criteria in turn: how closely they match, where they match, and whether they have the
very form that was typed. A criterion is a list of tiers, best first, and a hit stands in the first that it meets.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Generic

from unioncat.han import variant_characters
from unioncat.index import references
from unioncat.index.analysis import tokens
from unioncat.index.conditions import Conditions
from unioncat.index.document import spelling_key
from unioncat.index.engine import Q
from unioncat.query import (
    All,
    AnyOf,
    Clause,
    Expanded,
    Not,
    OwnFields,
    Phrase,
    Pinyin,
    Term,
    as_typed,
    required,
    sought,
    with_parts,
)

_TITLE: tuple[str, ...] = ("title",)
_NAMES_AND_SUBJECTS: tuple[str, ...] = ("creator", "contributor", "subject")
_HEADING: tuple[str, ...] = (*_TITLE, *_NAMES_AND_SUBJECTS, "date")
_TYPED_CHARACTERS = 8
_MOST_STEPS = 4  # of loosening


@dataclass(frozen=True)
class Tier(Generic[Q]):
    condition: Q
    has_the_words: bool = False  # whatever meets it has all that the query seeks, which need not be tested again


class Ranking(Generic[Q]):
    def __init__(self, clause: Clause, conditions: Conditions[Q]) -> None:
        self._clause, self._typed = clause, as_typed(clause)
        self._conditions, self._build = conditions, conditions.build
        # A hit in a project's own fields ranks as any other does, but a tier does not prove that it is one.
        self._is_own = any(isinstance(term.element, OwnFields) for term in sought(clause))
        wanted = [part for part in required(self._typed) if sought(part)]
        self._words = [part for part in wanted if isinstance(part, Phrase)]
        if len(self._words) < len(wanted) or len({word.element for word in self._words}) > 1:
            self._words = []  # they are not one run of words, as a title or a number is

    def criteria(self) -> list[list[Tier[Q]]]:
        closeness = [Tier(each, has_the_words=True) for each in self._by_closeness()]
        place = [*map(Tier, self._by_number()), *(Tier(each, has_the_words=True) for each in self._by_title())]
        place += self._by_field()
        if self._is_own:
            place = [Tier(tier.condition) for tier in place]
        return list(filter(None, [closeness, place, list(map(Tier, self._by_form()))]))

    def _by_closeness(self) -> list[Q]:
        """Return the clause with no looser match, then with one step of them, and so on."""
        steps = dict.fromkeys(_loosened_by(self._clause, step) for step in range(_MOST_STEPS))
        return [self._conditions.match(step) for step in steps if step != self._clause]

    def _by_number(self) -> Iterator[Q]:
        """Yield the tiers for a query that is a record's whole number. A fonds comes before parts that repeat it."""
        text = " ".join(word.text for word in self._words)
        is_number = any(map(str.isdigit, text)) or (text.isascii() and len(self._words) == 1)
        if is_number and _element(self._words[0]) in (None, "identifier"):
            for key in map(self._conditions.key, references.keys(text)):
                yield self._build.all([key, self._conditions.key("within:")])
                yield key

    def _by_title(self) -> Iterator[Q]:
        """Yield the tiers: the words are the whole title as typed, or in any form, or stand together in it."""
        if not self._words or _element(self._words[0]) not in (None, "title"):
            return
        text = " ".join(word.text for word in self._words)
        runs: list[Phrase | Pinyin] = [Phrase(text)]
        expanded = [part for part in required(self._clause) if sought(part)]
        if len(expanded) == 1 and isinstance(expanded[0], Expanded):
            runs += [term for form in expanded[0].forms for term in sought(form) if isinstance(term, Phrase | Pinyin)]
        together = [self._conditions.term(run, _TITLE) for run in runs]
        lengths = [len(run.syllables if isinstance(run, Pinyin) else tokens(run.text)) for run in runs]
        pairs = zip(lengths, together, strict=True)
        whole = [self._build.all([self._conditions.key(f"length:{n}"), run]) for n, run in pairs]
        yield self._build.all([self._conditions.key(spelling_key(text)), whole[0]])
        yield self._build.any(whole)
        if len(self._words) > 1:
            yield self._build.any(together)

    def _by_field(self) -> Iterator[Tier[Q]]:
        """Yield the tiers: all words in the title, all in the heading, some in the title, some in names or subjects."""
        asked = list(dict.fromkeys(sought(self._clause)))
        terms = [term for term in asked if not _element(term)]
        is_one_word = len(sought(self._typed)) == 1 and _loosened_by(self._clause, 0) == self._clause
        for fields in () if is_one_word else (_TITLE, _HEADING):
            if (condition := self._all_in(fields)) is not None:
                yield Tier(condition, has_the_words=bool(self._words) and terms == asked)
        for fields in (_TITLE, _NAMES_AND_SUBJECTS) if terms else ():
            condition = self._build.any([self._conditions.term(term, fields) for term in terms])
            yield Tier(condition, has_the_words=is_one_word and len(asked) == 1)

    def _all_in(self, fields: Sequence[str]) -> Q | None:
        def test(term: Term) -> Q | None:
            return None if _element(term) else self._conditions.term(term, fields)

        return self._where(self._clause, test)

    def _by_form(self) -> list[Q]:
        characters = self._where(self._typed, self._has_typed_characters)
        conditions = [] if characters is None else [characters]
        if len(sought(_loosened_by(self._clause, 0))) > len(sought(self._typed)):
            conditions.append(self._conditions.match(self._typed))
        return [self._build.all(conditions)] if conditions else []

    def _has_typed_characters(self, term: Term) -> Q | None:
        text = term.text if isinstance(term, Phrase) else ""
        characters = sorted(variant_characters().intersection(text))[:_TYPED_CHARACTERS]
        return self._build.all([self._build.phrase("typed", [each]) for each in characters]) if characters else None

    def _where(self, clause: Clause, test: Callable[[Term], Q | None]) -> Q | None:
        """Return the clause with a test in place of each term that it asks for, or None if that applies to none."""
        if isinstance(clause, Term):
            return test(clause)
        if not isinstance(clause, All | AnyOf | Expanded):
            return None
        tests = [(part, self._where(part, test)) for part in dict.fromkeys(clause.parts)]
        applied = [condition for _, condition in tests if condition is not None]
        if not applied:
            return None
        if isinstance(clause, All):
            return self._build.all(applied)
        return self._build.any([self._conditions.match(part) if met is None else met for part, met in tests])


def _element(term: Term) -> str | None:
    return term.element if isinstance(term.element, str) else None


def _loosened_by(clause: Clause, steps: int) -> Clause:
    """Return the clause with only so many of the looser matches for each of its words."""
    if isinstance(clause, Expanded):
        clause = replace(clause, looser=clause.looser[:steps])
    return clause if isinstance(clause, Not) else with_parts(clause, lambda part: _loosened_by(part, steps))
