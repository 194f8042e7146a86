"""Authority entries, and the folded names that lead to them."""

from __future__ import annotations

import sqlalchemy as sa

from unioncat.store.schema import authorities


def periods(connection: sa.Connection) -> dict[str, tuple[str | None, str | None]]:
    """The first and last day of each time entry, under all its names."""
    entries = connection.scalars(sa.select(authorities.c.entry).where(authorities.c.kind == "time"))
    return {
        name: (entry["dates"]["earliest"], entry["dates"]["latest"])
        for entry in entries
        if entry["dates"]
        for name in (entry["name"], *entry["variants"])
    }
