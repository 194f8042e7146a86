"""The catalogue as the public reads it. Nothing here can give a restricted value."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache

from unioncat.catalogue.authorities import Linker
from unioncat.catalogue.catalogue import Catalogue
from unioncat.errors import NotFoundError
from unioncat.formats import Context
from unioncat.messages import Message
from unioncat.profile import Label, Profile
from unioncat.record import MAX_DEPTH, Record, record_id
from unioncat.source import Source
from unioncat.store import public, records


class GoneError(NotFoundError):
    """The record was published once, and no longer is: HTTP 410."""


@dataclass(frozen=True, slots=True)
class Collection:
    name: str
    title: Label
    profile: Profile
    description: Label | None


def _collection(catalogue: Catalogue, source: Source) -> Collection:
    return as_collection(source, catalogue.mapping(source).profile)


def as_collection(source: Source, profile: Profile) -> Collection:
    # A project's mapping is named after its collection; a standard's is not.
    own = any(level.fields for level in profile.levels.values())
    given = source.title or source.name
    title = profile.title if own and profile.has_title and not source.title else Label(given, given)
    return Collection(source.name, title, profile, profile.description if own else None)


def collections(catalogue: Catalogue) -> list[Collection]:
    return [_collection(catalogue, source) for source in catalogue.sources() if source.state == "active"]


def collection(catalogue: Catalogue, name: str) -> Collection:
    source = catalogue.source(name)
    if source.state != "active":
        raise NotFoundError(Message("there is no source named “{name}”", name=name))
    return _collection(catalogue, source)


def size(catalogue: Catalogue, name: str) -> int:
    with catalogue.database.read() as connection:
        return public.size(connection, name)


def published(catalogue: Catalogue, ids: list[str]) -> list[Record]:
    """Return those of the records that are public now, in the order asked for."""
    with catalogue.database.read() as connection:
        found = public.get(connection, ids)
    return [each for id in ids if id in found and (each := found[id].record)]


def listed(catalogue: Catalogue, id: str) -> public.Listed:
    """Return a published record or a tombstone."""
    with catalogue.database.read() as connection:
        found = public.get(connection, [id] if id.isprintable() else [])
    if id not in found:
        raise NotFoundError(Message("there is no record “{id}”", id=id))
    return found[id]


def record(catalogue: Catalogue, id: str) -> Record:
    if found := listed(catalogue, id).record:
        return found
    raise GoneError(Message("the record “{id}” has been removed", id=id))


def every(catalogue: Catalogue, name: str | None = None, after: int = 0) -> Iterator[Record]:
    """Yield the published records as they stood at one moment, so that none is missed or given twice."""
    with catalogue.database.snapshot() as connection:
        while page := public.changes(connection, public.Window(after, source=name, only_published=True), 500):
            yield from (each.record for each in page if each.record)
            after = page[-1].seq


def ancestors(catalogue: Catalogue, of: Record) -> list[Record]:
    """Return the record's ancestors, from the top down."""
    line = [of]
    while line[-1].parent and len(line) <= MAX_DEPTH and (parents := published(catalogue, [line[-1].parent])):
        line += parents
    return line[:0:-1]


def children(catalogue: Catalogue, name: str, parent: str | None, limit: int, offset: int = 0) -> list[Record]:
    """Return a record's children in shelf order; with no parent, the records at the top."""
    with catalogue.database.read() as connection:
        return public.children(connection, name, parent, limit, offset)


def count_children(catalogue: Catalogue, name: str, parent: str | None) -> int:
    with catalogue.database.read() as connection:
        return public.count_children(connection, name, parent)


def related(catalogue: Catalogue, of: Record) -> list[Record]:
    """Return the published records that the partner names as related, in its order."""
    keys = [record_id(of.source, key) for key in of.related[:200]]
    with catalogue.database.read() as connection:
        named = records.named(connection, of.source, keys) if keys else []
    order = {key: place for place, key in enumerate(keys)}
    ids = [each.id for each in sorted(named, key=lambda each: order.get(each.key, len(keys)))]
    return published(catalogue, [id for id in ids if id != of.id])


def context(catalogue: Catalogue, base_url: str = "") -> Context:
    """Return what the outward formats may ask. Make one for each export or response: it remembers what it reads."""

    @cache
    def known(name: str) -> Collection:
        return _collection(catalogue, catalogue.source(name))

    def every_child(name: str, parent: str | None) -> Iterator[Record]:
        after = None
        while True:
            with catalogue.database.read() as connection:
                page = public.children(connection, name, parent, 200, after=after)
            yield from page
            if len(page) < 200:
                return
            after = page[-1].id

    return Context(
        base_url=catalogue.settings.public_url or base_url or "http://127.0.0.1:8000",
        profile=lambda name: known(name).profile,
        title=lambda name: known(name).title.zh,
        ancestors=lambda of: ancestors(catalogue, of),
        children=every_child,
        authorities=Linker(catalogue).links,
    )
