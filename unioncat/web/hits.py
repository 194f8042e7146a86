"""What a list of records shows beside each one: its collection, its path, and why it matched."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cache

from unioncat.catalogue import Catalogue, hierarchy, reading
from unioncat.common_fields import COMMON_FIELDS
from unioncat.index.passages import Passage, Runs, highlight, passages
from unioncat.profile import Label
from unioncat.query import All, Clause
from unioncat.record import Record
from unioncat.web.listed_fields import brief_lines

_MOST_VALUES = 6  # of one field of a hit
_LONGEST_VALUE = 120

Brief = list[tuple[Label, list[Runs]]]


class HitList:
    def __init__(self, catalogue: Catalogue, records: Iterable[Record], clause: Clause | None = None) -> None:
        self._clause = clause or All()
        self._mapping = cache(lambda name: catalogue.mapping(catalogue.source(name)))
        self.collections = {each.name: each for each in reading.collections(catalogue)}
        self.paths = hierarchy.paths(catalogue, records)

    def title(self, record: Record) -> Runs:
        return highlight(record.title, self._clause)

    def brief(self, record: Record, language: str) -> Brief | None:
        """Return the fields that the record's level lists for a hit, or None if it lists none."""
        collection = self.collections.get(record.source)
        if not (record.native and collection and (record.level or "") in collection.with_brief):
            return None
        lines = brief_lines(record, self._mapping(record.source), language)
        return [(label, [highlight(text, self._clause) for text in _shortened(values)]) for label, values in lines]

    def passages(self, record: Record, brief: Brief | None = None) -> list[tuple[Label | None, Runs]]:
        """Return the passages, each with the name of its field if the query matched there."""
        found = list(passages(record, self._clause))
        if brief is not None:  # add only what the listed fields do not show of the match
            shown = {text for _, values in brief for runs in values for text, matches in runs if matches}
            found = [each for each in found if any(matches and text not in shown for text, matches in each.runs)]
        return [(self._label(record, passage) if passage.matches else None, passage.runs) for passage in found]

    def _label(self, record: Record, passage: Passage) -> Label:
        if passage.field in COMMON_FIELDS:
            return COMMON_FIELDS[passage.field]
        rows = self._mapping(record.source).profile.level(record.level).walk()
        name = passage.field.rpartition("/")[2].lstrip("@")
        return next((row.label for row in rows if row.path == passage.field), Label(name, name))


def _shortened(values: list[str]) -> list[str]:
    kept = [text if len(text) <= _LONGEST_VALUE else f"{text[:_LONGEST_VALUE]}…" for text in values[:_MOST_VALUES]]
    return kept + ["…"] * (len(values) > _MOST_VALUES)
