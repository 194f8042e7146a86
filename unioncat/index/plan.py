"""A query as conditions on a document's fields, the same for every engine.

Relevance is a rank and not a statistical score, which would differ between engines and drift between pages.
A hit's rank is twice its first matching tier, plus one if it lacks the characters as typed.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Generic

from unioncat.errors import UsageError
from unioncat.han import variant_characters
from unioncat.index.analysis import tokens
from unioncat.index.cursor import read_cursor
from unioncat.index.days import blocks_holding, day_range
from unioncat.index.document import FACET_FIELDS, FACET_LENGTH, TEXT_FIELDS, TITLE_KEY
from unioncat.index.engine import Builder, Q, Withdrawn
from unioncat.index.syntax import sought
from unioncat.languages import language_code
from unioncat.messages import Message
from unioncat.query import All, AnyOf, Clause, Dated, Not, Phrase, Query

_NAMES_AND_SUBJECTS = ("creator", "contributor", "subject")
_TYPED_CHARACTERS = 8
_KEYS = {"date": "by_oldest", "-date": "by_newest", "title": TITLE_KEY, "-title": TITLE_KEY}


class Plan(Generic[Q]):
    def __init__(self, query: Query, build: Builder[Q], withdrawn: Withdrawn) -> None:
        self._build = build
        self.match = self._match(query.clause)
        if withdrawn.ids or withdrawn.sources:
            left_out = [build.with_ids(withdrawn.ids), build.one_of(FACET_FIELDS["collection"], withdrawn.sources)]
            self.match = build.all([self.match], left_out)
        self.filters = {facet: self._filter(facet, values) for facet, values in query.filters.items() if values}
        self.after = read_cursor(query.sort, query.cursor) if query.cursor else None
        self.descending = query.sort == "-title"
        self.tiers: list[Q] = []
        self.typed: Q | None = None
        if query.sort == "relevance" and sought(query.clause):
            self.key = "by_brevity"
            self.tiers = self._tiers(query.clause)
            self.typed = self._where(query.clause, self._typed)
        else:
            self.key = _KEYS.get(query.sort, "by_oldest")

    def _match(self, clause: Clause) -> Q:
        build = self._build
        match clause:
            case Phrase():
                return self._phrase(clause, (clause.element,) if clause.element else TEXT_FIELDS)
            case Dated():
                return self._dated(clause)
            case AnyOf(parts):
                return build.any([self._match(part) for part in parts])
            case Not(part):
                return build.all([], [self._match(part)])
            case All(parts):
                wanted = [self._match(part) for part in parts if not isinstance(part, Not)]
                return build.all(wanted, [self._match(part.part) for part in parts if isinstance(part, Not)])

    def _phrase(self, phrase: Phrase, fields: Sequence[str]) -> Q:
        if phrase.element and phrase.element not in TEXT_FIELDS:
            raise UsageError(Message("there is no field {name} to search in", name=repr(phrase.element)))
        words = tokens(phrase.text)
        return self._build.any([self._build.phrase(name, words) for name in fields if words])

    def _dated(self, dated: Dated) -> Q:
        build = self._build
        first, last = day_range(dated.earliest, dated.latest)
        if first > last:
            return build.any([])
        return build.any([build.between("starts", first, last), build.one_of("blocks", blocks_holding(first))])

    def _filter(self, facet: str, values: list[str]) -> Q:
        if facet == "language":
            values = [language_code(value) for value in values]
        terms = [value[:FACET_LENGTH].encode(errors="replace").decode() for value in values]
        return self._build.one_of(FACET_FIELDS[facet], terms)

    def _tiers(self, clause: Clause) -> list[Q]:
        """Return the tiers, best first: all words in the title, some in the title, some in names or subjects."""
        phrases = [phrase for phrase in sought(clause) if not phrase.element]
        if not phrases:
            return []
        tiers = [
            self._build.any([self._phrase(phrase, fields) for phrase in phrases])
            for fields in (("title",), _NAMES_AND_SUBJECTS)
        ]
        whole = self._where(clause, lambda phrase: None if phrase.element else self._phrase(phrase, ("title",)))
        return [whole, *tiers] if len(phrases) > 1 and whole is not None else tiers

    def _typed(self, phrase: Phrase) -> Q | None:
        characters = sorted(variant_characters().intersection(phrase.text))[:_TYPED_CHARACTERS]
        return self._build.all([self._build.phrase("typed", [each]) for each in characters]) if characters else None

    def _where(self, clause: Clause, test: Callable[[Phrase], Q | None]) -> Q | None:
        """Return the clause with a test in place of each phrase that it asks for, or None if that applies to none."""
        if isinstance(clause, Phrase):
            return test(clause)
        if not isinstance(clause, All | AnyOf):
            return None
        tests = [(part, self._where(part, test)) for part in clause.parts]
        applied = [condition for _, condition in tests if condition is not None]
        if not applied:
            return None
        if isinstance(clause, All):
            return self._build.all(applied)
        return self._build.any([self._match(part) if condition is None else condition for part, condition in tests])
