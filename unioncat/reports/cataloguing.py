"""Who entered or updated a record, and when."""

from __future__ import annotations

from dataclasses import dataclass
from datetime import datetime
from functools import lru_cache
from itertools import zip_longest
from typing import Literal
from zoneinfo import ZoneInfo

from unioncat import dates
from unioncat.profile import Profile
from unioncat.reports.values import native_values
from unioncat.stored import Stored

Nature = Literal["new", "updated"]


@dataclass(frozen=True, slots=True)
class Edit:
    nature: Nature
    day: str  # ISO; empty if the record does not say
    cataloguer: str


class Cataloguing:
    """Reads a record's edits from the fields that have a `role`, or else dates them by its harvests."""

    def __init__(self, profile: Profile, timezone: str) -> None:
        self._zone = ZoneInfo(timezone)
        self._roles: dict[str, dict[str, list[str]]] = {}
        for name, level in profile.levels.items():
            for row in level.walk():
                if row.role:
                    self._roles.setdefault(name, {}).setdefault(row.role, []).append(row.path)

    def edits(self, stored: Stored) -> list[Edit]:
        """Return the edit that entered the record, followed by those that updated it."""
        roles = self._roles.get(stored.record.level or "", {})
        values = native_values(stored.mapped) if roles else []

        def texts(paths: list[str]) -> list[str]:
            return [text for path, text in values if path in paths]

        created, updated = ([_day(text) for text in texts(roles.get(role, []))] for role in ("created", "updated"))
        if not roles.keys() & {"created", "updated"} and stored.row:
            created = [self._local(stored.row.created)]
            updated = [self._local(stored.row.updated)] if stored.row.updated != stored.row.created else []
        # The first cataloguer field names who entered it, and any others who updated it.
        people = roles.get("cataloguer", [])
        entered_by = next(iter(texts(people[:1])), "")
        updated_by = texts(people[1:]) if people[1:] else [entered_by] * len(updated)
        updates = [Edit("updated", day, name) for day, name in zip_longest(updated, updated_by, fillvalue="")]
        return [Edit("new", next(iter(created), ""), entered_by), *updates]

    def today(self) -> str:
        return datetime.now(self._zone).date().isoformat()

    def _local(self, stamp: str) -> str:
        return datetime.fromisoformat(stamp).astimezone(self._zone).date().isoformat()


@lru_cache(maxsize=8192)
def _day(text: str) -> str:
    return dates.read(text).earliest or ""
