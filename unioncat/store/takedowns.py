"""Take-downs, and the marks by which each knows its records."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import asdict, replace
from typing import Any

import sqlalchemy as sa

from unioncat.store.bulk import among, insert
from unioncat.store.schema import takedown_marks, takedowns
from unioncat.takedown import Takedown

_NEWEST_FIRST = sa.select(takedowns).order_by(takedowns.c.id.desc())
# Built once, because every page of a run needs it.
_IN_FORCE = sa.select(takedowns.c.id, takedowns.c.scope).where(
    takedowns.c.source == sa.bindparam("name"), takedowns.c.state != "lifting"
)


def find(connection: sa.Connection, **having: Any) -> list[Takedown]:
    return [Takedown(**row) for row in connection.execute(_NEWEST_FIRST.filter_by(**having)).mappings()]


def unfinished(connection: sa.Connection) -> list[Takedown]:
    return [
        Takedown(**row) for row in connection.execute(_NEWEST_FIRST.where(takedowns.c.state != "applied")).mappings()
    ]


def scopes(connection: sa.Connection, source: str) -> dict[int, str]:
    """Return the scope of each of the source's take-downs that is in force, by its id."""
    return {row.id: row.scope for row in connection.execute(_IN_FORCE, {"name": source})}


def add(connection: sa.Connection, takedown: Takedown) -> Takedown:
    values = asdict(takedown)
    del values["id"]
    return replace(takedown, id=(connection.execute(takedowns.insert().values(values)).inserted_primary_key or [0])[0])


def set_state(connection: sa.Connection, id: int, state: str) -> None:
    connection.execute(takedowns.update().where(takedowns.c.id == id).values(state=state))


def delete(connection: sa.Connection, id: int) -> None:
    connection.execute(takedown_marks.delete().where(takedown_marks.c.takedown == id))
    connection.execute(takedowns.delete().where(takedowns.c.id == id))


def add_marks(connection: sa.Connection, marks: Iterable[tuple[str, int]]) -> None:
    insert(connection, takedown_marks, [{"mark": mark, "takedown": id} for mark, id in marks], missing=True)


def marking(connection: sa.Connection, marks: Iterable[str]) -> dict[str, set[int]]:
    """Return the ids of the take-downs that have each of these marks. A mark that none has is left out."""
    found: dict[str, set[int]] = {}
    for mark, id in among(connection, takedown_marks.columns, takedown_marks.c.mark, marks):
        found.setdefault(mark, set()).add(id)
    return found


def marks_of(connection: sa.Connection, id: int) -> list[str]:
    return list(connection.scalars(sa.select(takedown_marks.c.mark).where(takedown_marks.c.takedown == id)))


def covering(connection: sa.Connection, source: str, record: str) -> list[Takedown]:
    """Return the take-downs that keep the record with this id from the public. A record's id is one of its marks."""
    marked = takedowns.c.id.in_(sa.select(takedown_marks.c.takedown).where(takedown_marks.c.mark == record))
    query = _NEWEST_FIRST.where(takedowns.c.source == source, sa.or_(marked, takedowns.c.scope == "source"))
    return [Takedown(**row) for row in connection.execute(query).mappings()]
