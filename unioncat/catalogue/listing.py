"""The change sequence as a harvester reads it: by datestamp, a page at a time."""

from __future__ import annotations

from collections.abc import Sequence

from unioncat.catalogue.catalogue import Catalogue
from unioncat.record import Origin
from unioncat.store import clock, natives, public, sources
from unioncat.store.public import Listed, Rendered, Window

__all__ = ["Listed", "Rendered", "Window", "count", "origins", "page", "rendered_page", "set_names", "whole", "window"]


def window(catalogue: Catalogue, start: str | None, end: str | None, source: str | None) -> Window | None:
    """Return the stretch with datestamps from `start` to `end`, both included, or None if nothing is that late."""
    with catalogue.database.read() as connection:
        first = clock.first_seq(connection, start) if start else 1
        before = clock.first_seq_after(connection, end) if end else None
    return None if first is None else Window(first - 1, before, source)


def page(catalogue: Catalogue, stretch: Window, limit: int) -> list[Listed]:
    with catalogue.database.read() as connection:
        return public.changes(connection, stretch, limit)


def rendered_page(catalogue: Catalogue, stretch: Window, limit: int) -> Sequence[Rendered]:
    with catalogue.database.read() as connection:
        return public.rendered_changes(connection, stretch, limit)


def whole(catalogue: Catalogue, ids: list[str]) -> dict[str, Listed]:
    with catalogue.database.read() as connection:
        return public.get(connection, ids)


def count(catalogue: Catalogue, stretch: Window) -> int:
    with catalogue.database.read() as connection:
        return public.count(connection, stretch)


def origins(catalogue: Catalogue, ids: list[str]) -> dict[str, Origin]:
    with catalogue.database.read() as connection:
        return natives.origins(connection, ids)


def set_names(catalogue: Catalogue) -> list[str]:
    """Return the OAI-PMH sets. A removed source remains one, because its tombstones remain."""
    with catalogue.database.read() as connection:
        return list(sources.names(connection, ("active", "removed")))
