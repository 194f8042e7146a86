"""Recognising a restricted row that arrived under a new id, or none, as the update of a record that has gone missing.

That happens where the id is a digest of the row, which changes with the restriction, and where a row loses its id.
"""

from __future__ import annotations

import re
from collections import defaultdict

from unioncat.ingest.intake.restrictions import hides_part
from unioncat.stored import Stored

_DIGEST = re.compile("[0-9a-f]{16}")


def is_digest(source_id: str) -> bool:
    return bool(_DIGEST.search(source_id))


def hides_anything(stored: Stored) -> bool:
    return bool(stored.payload and (stored.mapped.restricted or stored.mapped.restricted_parts))


class Lookalikes:
    """Records that hide something, found by their title or by their place in the partner's files."""

    def __init__(self) -> None:
        self._by_feature: dict[tuple[str, str], list[Stored]] = defaultdict(list)

    def __bool__(self) -> bool:
        return bool(self._by_feature)

    def add(self, stored: Stored, place: str) -> None:
        for feature in _features(stored, place):
            self._by_feature[feature].append(stored)

    def restricting(self, missing: Stored, place: str) -> str | None:
        """Return the payload of a record that looks like the missing one and restricts it, if there is one."""
        for feature in _features(missing, place):
            for other in self._by_feature.get(feature, ()):
                if other.payload == missing.payload or (other.key and not is_digest(missing.record.source_id)):
                    continue
                if other.mapped.restricted or (feature[0] == "title" and hides_part(other.mapped, missing.mapped)):
                    return other.payload
        return None


def _features(stored: Stored, place: str) -> list[tuple[str, str]]:
    alone = not stored.mapped.position  # a component shares its payload's place with the others
    return [(name, text) for name, text in (("title", stored.record.title), ("place", place if alone else "")) if text]
