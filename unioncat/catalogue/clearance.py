"""Which of a source's records an account's rank lets it see."""

from __future__ import annotations

from dataclasses import dataclass

from unioncat import mappings
from unioncat.account import Account
from unioncat.catalogue.catalogue import Catalogue
from unioncat.record import Record
from unioncat.source import Source
from unioncat.stored import Stored


@dataclass(frozen=True, slots=True)
class Clearance:
    """The levels that are above a reader's rank, and the others. By default nothing is hidden."""

    hidden: frozenset[str] = frozenset()
    open: frozenset[str] = frozenset()

    def allows(self, record: Record) -> bool:
        """Return whether the reader may see the record.

        One that is unreadable, or of a level that the mapping no longer has, may be of a hidden level. It is shown
        only if it is public anyway.
        """
        if not self.hidden:
            return True
        level = record.level or ""
        return level in self.open or (level not in self.hidden and record.status == "published")

    def allows_stored(self, stored: Stored) -> bool:
        """Return the same of a stored record. A tombstone has no level, but is public."""
        is_tombstone = stored.record.status == "deleted" and stored.row is not None and stored.row.seq is not None
        return self.allows(stored.record) or (is_tombstone and (stored.record.level or "") not in self.hidden - {""})


def clearance_of(catalogue: Catalogue, source: Source, reader: Account) -> Clearance:
    """Return the reader's clearance. A rank in a mapping that waits for a decision counts already."""
    if reader.supervises:
        return Clearance()
    held = source.held_mapping
    in_force = [catalogue.mapping(source), *([mappings.load(held.name, held.text)] if held else [])]
    levels = [level for mapping in in_force for level in mapping.profile.levels.values()]
    hidden = frozenset(level.name for level in levels if not reader.has_rank(level.rank))
    return Clearance(hidden, frozenset(level.name for level in levels) - hidden)
