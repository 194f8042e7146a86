"""What a list of records shows beside each one: its collection, its path, and why it matched."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cache, partial

from unioncat.catalogue import Catalogue, hierarchy, reading
from unioncat.common_fields import COMMON_FIELDS
from unioncat.index.passages import Passage, Runs, highlight, passages
from unioncat.profile import Label
from unioncat.query import All, Clause
from unioncat.record import Record


class HitList:
    def __init__(self, catalogue: Catalogue, records: Iterable[Record], clause: Clause | None = None) -> None:
        self._clause = clause or All()
        self._profile = cache(partial(reading.profile, catalogue))
        self.collections = {each.name: each for each in reading.collections(catalogue)}
        self.paths = hierarchy.paths(catalogue, records)

    def title(self, record: Record) -> Runs:
        return highlight(record.title, self._clause)

    def passages(self, record: Record) -> list[tuple[Label | None, Runs]]:
        """Return the passages, each with the name of its field if the query matched there."""
        found = passages(record, self._clause)
        return [(self._label(record, passage) if passage.matches else None, passage.runs) for passage in found]

    def _label(self, record: Record, passage: Passage) -> Label:
        if passage.field in COMMON_FIELDS:
            return COMMON_FIELDS[passage.field]
        rows = self._profile(record.source).level(record.level).walk()
        name = passage.field.rpartition("/")[2].lstrip("@")
        return next((row.label for row in rows if row.path == passage.field), Label(name, name))
