"""Working out which records a change would make public or withhold, by the placing's own rules. Nothing is stored."""

from __future__ import annotations

import sqlalchemy as sa

from unioncat.ingest.intake import hierarchy
from unioncat.ingest.placing import Placing
from unioncat.source import Source
from unioncat.store import Transaction, records
from unioncat.stored import Stored


def placed(connection: sa.Connection, source: Source, batch: list[Stored]) -> dict[str, Stored]:
    """Return these new forms of stored records as they would be placed, with the records that depend on them."""
    return _Foresight(Transaction(connection, "", 0), source).placed({each.id: each for each in batch})


class _Foresight(Placing):
    def placed(self, batch: dict[str, Stored]) -> dict[str, Stored]:
        followed: set[str] = set()
        while True:
            every = list(batch.values())
            found = {each.id: each for each in hierarchy.place(every, self._neighbours(every)) if each.id in batch}
            moved = [each for id, each in found.items() if id not in followed and self._moved_keys(each)]
            followed.update(each.id for each in moved)
            keys = {key for each in moved for key in self._moved_keys(each)}
            if not (dependants := records.records_naming_parent(self._connection, keys) - batch.keys()):
                return found
            batch = batch | records.get(self._connection, dependants)
