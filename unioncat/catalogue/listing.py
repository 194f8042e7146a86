"""The change sequence as a harvester reads it: by datestamp, a page at a time."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from unioncat.catalogue.catalogue import Catalogue
from unioncat.record import Origin
from unioncat.store import clock, natives, oai_dc_blocks, public, sources
from unioncat.store.public import Header, Listed, Window

__all__ = ["Header", "Listed", "Window", "count", "entries", "origins", "page", "set_names", "whole", "window"]


def window(catalogue: Catalogue, start: str | None, end: str | None, source: str | None) -> Window | None:
    """Return the stretch with datestamps from `start` to `end`, both included, or None if nothing is that late."""
    if not (start or end):
        return Window(source=source)
    with catalogue.database.read() as connection:
        first = clock.first_seq(connection, start) if start else 1
        before = clock.first_seq_after(connection, end) if end else None
    return None if first is None else Window(first - 1, before, source)


def page(catalogue: Catalogue, stretch: Window, limit: int) -> list[Listed]:
    with catalogue.database.read() as connection:
        return public.changes(connection, stretch, limit)


class Entries(NamedTuple):
    """A page of changes. Each of the numbers has either XML from the `oai_dc` cache, or a header."""

    numbers: Sequence[int]
    cached: dict[int, memoryview]
    headers: dict[int, Header]
    more: bool  # further changes follow


def entries(catalogue: Catalogue, stretch: Window, limit: int, base_url: str | None) -> Entries:
    """Return a page of changes. Given our `base_url`, take what the `oai_dc` cache has of them."""
    with catalogue.database.snapshot() as connection:
        numbers = public.numbers(connection, stretch, limit + 1)
        numbers, more = numbers[:limit], len(numbers) > limit
        cached = oai_dc_blocks.get(connection, numbers, base_url) if base_url else {}
        headers = public.headers(connection, [seq for seq in numbers if not cached.get(seq)])
    return Entries(numbers, cached, headers, more)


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
