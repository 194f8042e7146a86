"""Authority entries, and the folded names that lead to them."""

from __future__ import annotations

from collections.abc import Iterable

import sqlalchemy as sa

from unioncat.authority import Authority, name_key
from unioncat.store.bulk import chunks
from unioncat.store.schema import authorities, authority_links, authority_names

_BY_KEY = (
    sa.select(authority_names.c.folded, authorities.c.entry)
    .join(authorities, authorities.c.id == authority_names.c.authority)
    .where(authority_names.c.folded.in_(sa.bindparam("keys", expanding=True)))
    .order_by(authorities.c.name, authorities.c.id)
)


def _where(connection: sa.Connection, condition: sa.ColumnElement[bool]) -> list[Authority]:
    return [Authority.from_dict(entry) for entry in connection.scalars(sa.select(authorities.c.entry).where(condition))]


def get(connection: sa.Connection, ids: Iterable[str]) -> dict[str, Authority]:
    return {entry.id: entry for chunk in chunks(ids) for entry in _where(connection, authorities.c.id.in_(chunk))}


def by_key(connection: sa.Connection, keys: Iterable[str]) -> dict[str, list[Authority]]:
    """Return the entries that go by each `name_key`. A key that names none is left out."""
    found: dict[str, list[Authority]] = {}
    for chunk in chunks(keys):
        for key, entry in connection.execute(_BY_KEY, {"keys": chunk}):
            found.setdefault(key, []).append(Authority.from_dict(entry))
    return found


def linking_to(connection: sa.Connection, kind: str, keys: Iterable[str]) -> list[Authority]:
    """Return the entries of the kind that give a name with one of these keys as broader, narrower or related."""
    found: dict[str, Authority] = {}
    for chunk in chunks(keys):
        ids = sa.select(authority_links.c.authority).where(authority_links.c.folded.in_(chunk))
        found |= {entry.id: entry for entry in _where(connection, authorities.c.id.in_(ids)) if entry.kind == kind}
    return sorted(found.values(), key=lambda entry: (entry.name, entry.id))


def _with_name(condition: sa.ColumnElement[bool]) -> sa.ColumnElement[bool]:
    return authorities.c.id.in_(sa.select(authority_names.c.authority).where(condition))


def _chosen(kinds: Iterable[str], part: str | None) -> list[sa.ColumnElement[bool]]:
    """Return the conditions for entries of these kinds, with `part` in the key of a name if it is given."""
    named = [_with_name(authority_names.c.folded.contains(part, autoescape=True))] if part else []
    return [authorities.c.kind.in_(kinds), *named]


def count(connection: sa.Connection, kinds: Iterable[str], part: str | None) -> int:
    return connection.scalar(sa.select(sa.func.count()).select_from(authorities).where(*_chosen(kinds, part))) or 0


def page(
    connection: sa.Connection, kinds: Iterable[str], part: str | None, limit: int | None, offset: int
) -> list[Authority]:
    """Return entries in order of name. Those with `part` as a whole name come first."""
    whole_first = [_with_name(authority_names.c.folded == part).desc()] if part else []
    ordered = sa.select(authorities.c.entry).order_by(
        *whole_first, authorities.c.kind, authorities.c.name, authorities.c.id
    )
    entries = connection.scalars(ordered.where(*_chosen(kinds, part)).limit(limit).offset(offset))
    return [Authority.from_dict(entry) for entry in entries]


def put(connection: sa.Connection, entries: list[Authority], file: str) -> None:
    delete(connection, [entry.id for entry in entries])
    for chunk in chunks(entries):
        rows = [{"id": e.id, "kind": e.kind, "name": e.name, "file": file, "entry": e.as_dict()} for e in chunk]
        connection.execute(authorities.insert(), rows)
        names = [{"folded": key, "authority": e.id} for e in chunk for key in set(map(name_key, e.names))]
        connection.execute(authority_names.insert(), names)
        if links := [{"folded": key, "authority": e.id} for e in chunk for key in set(map(name_key, e.linked_names))]:
            connection.execute(authority_links.insert(), links)


def delete(connection: sa.Connection, ids: Iterable[str]) -> None:
    for chunk in chunks(ids):
        for table in (authority_names, authority_links):
            connection.execute(table.delete().where(table.c.authority.in_(chunk)))
        connection.execute(authorities.delete().where(authorities.c.id.in_(chunk)))


def periods(connection: sa.Connection) -> dict[str, tuple[str | None, str | None]]:
    """Return the first and last day of each time entry, under every name that means only that time."""
    meanings: dict[str, set[tuple[str | None, str | None]]] = {}
    for entry in _where(connection, authorities.c.kind == "time"):
        if entry.dates and (entry.dates.earliest or entry.dates.latest):
            for name in entry.names:
                meanings.setdefault(name, set()).add((entry.dates.earliest, entry.dates.latest))
    return {name: ends.pop() for name, ends in meanings.items() if len(ends) == 1}
