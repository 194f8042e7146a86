"""The catalogue as the public reads it. Nothing here can give a restricted value."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache, partial

from unioncat.catalogue.authorities import Linker
from unioncat.catalogue.catalogue import Catalogue
from unioncat.catalogue.labels import Labels, labels_of, stored_labels
from unioncat.errors import NotFoundError
from unioncat.formats import Context
from unioncat.messages import Message
from unioncat.profile import Label, Profile
from unioncat.record import MAX_DEPTH, Record, record_id
from unioncat.store import entry_times, public, records, sources


class GoneError(NotFoundError):
    """The record was published once, and no longer is: HTTP 410."""


@dataclass(frozen=True, slots=True)
class Collection:
    name: str
    title: Label
    description: Label | None
    levels: dict[str, Label]
    with_brief: tuple[str, ...] = ()  # the levels that list the fields of a hit

    def level(self, name: str) -> Label:
        return self.levels.get(name) or Label(name, name)


def as_collection(name: str, title: str, labels: Labels) -> Collection:
    """Return a source as the public knows it. `title` is the one in its settings, which may be empty."""
    shown = Label(title, title) if title else labels.title or Label(name, name)
    return Collection(name, shown, labels.description, labels.levels, labels.with_brief)


def _collections(catalogue: Catalogue, only: str | None = None) -> list[Collection]:
    with catalogue.database.read() as connection:
        rows = sources.labelled(connection, only)
    return [as_collection(name, title, stored_labels(*labels)) for name, title, *labels in rows]


def collections(catalogue: Catalogue) -> list[Collection]:
    return _collections(catalogue)


def collection(catalogue: Catalogue, name: str) -> Collection:
    if not (name.isprintable() and (found := _collections(catalogue, name))):
        raise NotFoundError(Message("there is no source named “{name}”", name=name))
    return found[0]


def profile(catalogue: Catalogue, name: str) -> Profile:
    return catalogue.mapping(catalogue.source(name)).profile


def size(catalogue: Catalogue, name: str) -> int:
    return sizes(catalogue, name).get(name, 0)


def sizes(catalogue: Catalogue, only: str | None = None) -> dict[str, int]:
    """Return how many records each source has published."""
    with catalogue.database.read() as connection:
        return public.sizes(connection, only)


def described(catalogue: Catalogue, only: str | None = None) -> dict[str, int]:
    """Return the size of each collection as readers are told it, without the records of side files."""
    with catalogue.database.read() as connection:
        return public.sizes(connection, only, side_files=False)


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

    known = cache(partial(profile, catalogue))

    @cache
    def title(name: str) -> str:
        return as_collection(name, catalogue.source(name).title, labels_of(known(name))).title.zh

    def every_child(name: str, parent: str | None) -> Iterator[Record]:
        after = None
        while True:
            with catalogue.database.read() as connection:
                page = public.children(connection, name, parent, 200, after=after)
            yield from page
            if len(page) < 200:
                return
            after = page[-1].id

    times: dict[str, dict[str, str]] = {}  # for each source, the latest batch

    def entered(of: Record) -> str | None:
        if of.id not in times.get(of.source, ()):
            with catalogue.database.read() as connection:
                times[of.source] = entry_times.onward_from(connection, of.source, of.id)
        return times[of.source].get(of.id)

    return Context(
        base_url=catalogue.settings.public_url or base_url or "http://127.0.0.1:8000",
        profile=known,
        title=title,
        ancestors=lambda of: ancestors(catalogue, of),
        children=every_child,
        authorities=Linker(catalogue).links,
        entered=entered,
    )
