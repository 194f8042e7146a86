"""Query expansion: a search for a name also finds the other names of its authority entry, unless it is quoted."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

from unioncat.authority import Authority, name_key
from unioncat.catalogue.catalogue import Catalogue
from unioncat.index.analysis import tokens
from unioncat.index.follower import MAX_TERMS
from unioncat.query import All, AnyOf, Clause, Expanded, Not, Phrase, count_terms, weight
from unioncat.store import authorities

MAX_ADDED = 60  # names in one search: each is a phrase query on every field
_LONGEST_RUN = 5  # separate words that may together be one name, as Su Tung-p'o is


@dataclass(frozen=True, slots=True)
class Widening:
    typed: str
    entry: Authority
    added: tuple[str, ...]


def widened(catalogue: Catalogue, clause: Clause) -> tuple[Clause, list[Widening]]:
    """Return the clause with each name's other names added as alternatives, and a list of what was added."""
    keys = {name_key(phrase.text) for phrase in _candidates(clause)} - {""}
    if not keys:
        return clause, []
    heaviest = max(weight(phrase.element) for phrase in _candidates(clause))
    room = max(0, min(MAX_ADDED, (MAX_TERMS - count_terms(clause)) // heaviest))
    with catalogue.database.read() as connection:
        expander = _Expander(authorities.by_key(connection, keys), room)
    return expander.clause(clause), list(dict.fromkeys(expander.done))


def _candidates(clause: Clause) -> Iterator[Phrase]:
    match clause:
        case Phrase(quoted=False):
            yield clause
        case Not(part):
            yield from _candidates(part)
        case All(parts) | AnyOf(parts):
            for start, part in enumerate(parts):
                yield from _candidates(part)
                if isinstance(clause, All):
                    yield from (phrase for _, phrase in _runs(parts[start : start + _LONGEST_RUN]))


def _runs(parts: tuple[Clause, ...]) -> list[tuple[int, Phrase]]:
    """Return the first two words, the first three and so on, each as a length and a phrase, the longest first."""
    words: list[Phrase] = []
    for part in parts:
        if not isinstance(part, Phrase) or part.quoted or (words and part.element != words[0].element):
            break
        words.append(part)
    return [(n, Phrase(" ".join(word.text for word in words[:n]), words[0].element)) for n in range(len(words), 1, -1)]


class _Expander:
    def __init__(self, entries: dict[str, list[Authority]], room: int) -> None:
        self._entries = entries
        self._room = room
        self.done: list[Widening] = []

    def clause(self, clause: Clause) -> Clause:
        match clause:
            case Phrase(quoted=False):
                return self._beside(clause, clause)
            case Not(part):
                return Not(self.clause(part))
            case AnyOf(parts):
                return AnyOf(tuple(map(self.clause, parts)))
            case All(parts):
                return All(tuple(self._words(parts)))
        return clause

    def _words(self, parts: tuple[Clause, ...]) -> Iterator[Clause]:
        while parts:
            runs = (run for run in _runs(parts[:_LONGEST_RUN]) if name_key(run[1].text) in self._entries)
            length, name = next(runs, (1, None))
            yield self._beside(All(tuple(map(self.clause, parts[:length]))), name) if name else self.clause(parts[0])
            parts = parts[length:]

    def _beside(self, original: Clause, typed: Phrase) -> Clause:
        key = name_key(typed.text)
        others: list[Clause] = []
        for entry in self._entries.get(key, ()) if typed.element != "identifier" else ():
            if added := tuple(name for name in entry.searched_names if not _finds(typed.text, name))[: self._room]:
                self._room -= len(added)
                self.done.append(Widening(typed.text, entry, added))
                others += (Phrase(name, typed.element) for name in added)
        return Expanded(original, tuple(dict.fromkeys(others))) if others else original


def _finds(typed: str, name: str) -> bool:
    """Return whether a search for `typed` already finds `name`, as 東坡 finds 東坡居士."""
    return f" {' '.join(tokens(typed))} " in f" {' '.join(tokens(name))} "
