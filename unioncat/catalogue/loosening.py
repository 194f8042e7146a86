"""Loosening a query: adding to its words the other forms and the looser matches that the catalogue holds.

Each word is judged by itself and against the whole catalogue, so AND, OR and NOT combine the same sets that the words
find alone. A quoted phrase, a truncated word, a whole value and an authority's name are left alone.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import TypeAlias

from unioncat.index import alternatives
from unioncat.index.alternatives import Form, How, Looser
from unioncat.index.follower import MAX_TERMS
from unioncat.query import All, AnyOf, Clause, Element, Expanded, Not, Phrase, count_terms, own_fields, required

Count: TypeAlias = Callable[[Sequence[Clause]], list[int]]
Words: TypeAlias = tuple[Phrase, ...]
Expand: TypeAlias = Callable[[Words, Clause], Clause]

_FEW = 20  # records
_MOST_TRIED = 150  # forms for one query


@dataclass(frozen=True, slots=True)
class Loosening:
    how: How
    typed: str
    added: tuple[str, ...]  # the other forms, where they can be written out


def loosened(clause: Clause, count: Count, *, found_nothing: bool = False) -> tuple[Clause, list[Loosening]]:
    """Return the loosened clause, and how it was loosened.

    If its words `found_nothing` together even so, each is loosened as far as one that the catalogue lacks.
    """
    typed: dict[Words, Clause] = {}
    _rewritten(clause, typed.setdefault)
    forms = {words: list(alternatives.forms(words)) for words in typed}
    looser = {words: list(alternatives.looser(words)) for words in typed}

    # How common the words are is asked only where something depends on it.
    judged = [words for words in typed if looser[words] or any(form.when != "always" for form in forms[words])]
    counts = {} if found_nothing else _counted((typed[words] for words in judged), count)
    exact = {words: counts.get(typed[words], 0) for words in typed}
    forms = {words: [form for form in forms[words] if form.when != "none" or not exact[words]] for words in typed}
    counts = _counted([form.clause for each in forms.values() for form in each][:_MOST_TRIED], count)

    gains: dict[tuple[Words, Looser], Clause] = {}  # what each looser match would add
    for words, whole in typed.items():
        forms[words] = [form for form in forms[words] if _is_taken(form, counts.get(form.clause, 0), exact[words])]
        found = 0 if found_nothing else exact[words] + sum(counts[form.clause] for form in forms[words])
        close = AnyOf((whole, *(form.clause for form in forms[words])))
        for step in looser[words]:
            if _is_tried(step, found, exact[words]):
                gains[words, step] = All((step.clause, Not(close)))
    counts = _counted(gains.values(), count)
    for words, steps in looser.items():
        useful = [step for step in steps if (words, step) in gains and counts[gains[words, step]]]
        looser[words] = [step for step in useful if step.when != "last" or len(useful) == 1]

    expander = _Expander(forms, looser, MAX_TERMS - count_terms(clause))
    return _rewritten(clause, expander.expand), list(dict.fromkeys(expander.done))


def _is_taken(form: Form, found: int, exact: int) -> bool:
    """Whether to search for a form that so many records have, where `exact` records have the words as typed."""
    return found > 0 and (form.when != "commoner" or found >= exact)


def _is_tried(step: Looser, found: int, exact: int) -> bool:
    """Whether to try a looser match, where `found` records have the words in some form, and `exact` as typed."""
    if step.how == "pinyin" and exact:  # it is a word of some other language, such as Canada
        return False
    return step.when == "always" or found < (_FEW if step.when == "few" else 1)


def _counted(clauses: Iterable[Clause], count: Count) -> dict[Clause, int]:
    distinct = list(dict.fromkeys(clauses))
    return dict(zip(distinct, count(distinct), strict=True))


class _Expander:
    def __init__(self, forms: dict[Words, list[Form]], looser: dict[Words, list[Looser]], room: int) -> None:
        self._forms, self._looser, self._room = forms, looser, room
        self.done: list[Loosening] = []

    def expand(self, words: Words, typed: Clause) -> Clause:
        forms = [form for form in self._forms[words] if self._has_room(form.clause)]
        looser = [step for step in self._looser[words] if self._has_room(step.clause)]
        text = " ".join(word.text for word in words)
        for how in dict.fromkeys([*(form.how for form in forms), *(step.how for step in looser)]):
            self.done.append(Loosening(how, text, tuple(form.text for form in forms if form.how == how and form.text)))
        if not (forms or looser):
            return typed
        return Expanded(typed, tuple(form.clause for form in forms), tuple(step.clause for step in looser))

    def _has_room(self, clause: Clause) -> bool:
        if (needed := count_terms(clause)) > self._room:
            return False
        self._room -= needed
        return True


def _rewritten(clause: Clause, expand: Expand) -> Clause:
    """Return the clause with each word, and each run of words, passed through `expand`."""
    match clause:
        case Not(part):
            return Not(_rewritten(part, expand))
        case AnyOf(parts):
            return AnyOf(tuple(_rewritten(part, expand) for part in parts))
        case All():
            done: list[Clause] = []
            for element, run in groupby(required(clause), _element_of_word):
                if element is False:
                    done += (_rewritten(part, expand) for part in run)
                else:
                    done.append(_run(tuple(part for part in run if isinstance(part, Phrase)), expand))
            return done[0] if len(done) == 1 else All(tuple(done))
        case Phrase() if _element_of_word(clause) is not False:
            return expand((clause,), clause)
    return clause


def _run(words: Words, expand: Expand) -> Clause:
    """Expand the words together, as a number may be typed; then each stretch that may be pinyin; then each alone."""
    if len(words) == 1:
        return expand(words, words[0])
    parts: list[Clause] = []
    for is_pinyin, group in groupby(words, alternatives.may_be_pinyin):
        stretch = tuple(group)
        pieces = [stretch] if is_pinyin and stretch != words else [(word,) for word in stretch]
        parts += (_run(piece, expand) for piece in pieces)
    return expand(words, All(tuple(parts)))


def _element_of_word(clause: Clause) -> Element | bool:
    """Return the element in which a word that may be loosened is sought, or False if the clause is no such word."""
    if not isinstance(clause, Phrase) or clause.quoted or clause.truncated or " " in clause.text:
        return False
    return False if (own := own_fields(clause.element)) and own.whole else clause.element
