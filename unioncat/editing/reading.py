"""A source's records and revisions as their cataloguers see them."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cached_property

from unioncat import dates
from unioncat.account import Account
from unioncat.catalogue.catalogue import Catalogue
from unioncat.editing.table import level_rules
from unioncat.errors import NotFoundError
from unioncat.ingest import revising
from unioncat.ingest.placing import keys_as_parent
from unioncat.mappings.levels import LevelRules
from unioncat.mappings.native_values import Element, values_of
from unioncat.mappings.payloads import OpenPayload
from unioncat.messages import Message
from unioncat.native import Native
from unioncat.record import Mapped, Record
from unioncat.revision import Revision, Values
from unioncat.source import Source
from unioncat.store import records, revisions
from unioncat.stored import Stored


@dataclass(frozen=True, slots=True)
class Catalogued:
    id: str
    rules: LevelRules
    values: Values
    revision: int
    stored: Stored
    item: revising.Item | None  # None if it has no XML, as an implied ancestor or unreadable bytes

    @property
    def level(self) -> str:
        return self.rules.level.name


class Reader:
    """Reads one source for one account, which never gets a record of a level above its rank."""

    def __init__(self, catalogue: Catalogue, by: Account, source: Source) -> None:
        self.catalogue, self.by, self.source = catalogue, by, source
        self.mapping = catalogue.mapping(source)

    @cached_property
    def read_date(self) -> Callable[[str], dates.Span]:
        return self.catalogue.date_reader()

    def may_open(self, level: str | None) -> bool:
        return self.by.has_rank(self.mapping.profile.level(level).rank)

    def rules(self, level: str | None) -> LevelRules:
        """Return the level's rules; those of the first level for a record that the mapping no longer knows."""
        self.by.require_rank(self.mapping.profile.level(level).rank)
        known = any(rules.level.name == (level or "") for rules in self.mapping.levels)
        return level_rules(self.mapping, level) if known else self.mapping.levels[0]

    def stored(self, id: str) -> Stored:
        """Return the record of any status, a deleted one too."""
        with self.catalogue.database.read() as connection:
            stored = records.get(connection, [id]).get(id) if id.isprintable() else None
            # What was never public leaves no tombstone.
            if stored is None and id.isprintable() and (last := revisions.latest(connection, [id]).get(id)):
                stored = Stored(id, "", None, Mapped(Record(id, last.source, last.source_id, "deleted")))
        if stored is None or stored.record.source != self.source.name:
            raise NotFoundError(Message("{name} has no record “{id}”", name=self.source.name, id=id))
        return stored

    def get(self, id: str) -> Catalogued:
        self.stored(id)
        with self.catalogue.database.snapshot() as connection:  # the values must be those of the revision
            stored = records.get(connection, [id]).get(id)
            if stored is None or stored.record.status == "deleted":
                raise NotFoundError(Message("the record “{id}” has been deleted", id=id))
            rules = self.rules(stored.record.level)
            item = revising.open_item(connection, self.mapping, stored.payload or "")
            last = revisions.latest(connection, [id]).get(id)
        item = item if item and id in item.elements else None
        values = values_of(item.elements[id], rules.rows or {}, item.payload.members) if item else {}
        return Catalogued(id, rules, values, last.number if last else 1, stored, item)

    def history(self, id: str) -> list[Revision]:
        """Return the record's revisions, oldest first."""
        if (record := self.stored(id).record).status != "deleted":  # a tombstone has no level
            self.rules(record.level)
        with self.catalogue.database.read() as connection:
            found = revisions.of_record(connection, id)
        for each in found:
            self.rules(each.level)
        return found

    def revision(self, id: str, number: int) -> Revision:
        for each in self.history(id):
            if each.number == number:
                return each
        raise NotFoundError(Message("the record “{id}” has no revision {number}", id=id, number=number))

    def opened(self, revision: Revision) -> tuple[OpenPayload, Element]:
        """Return a revision's content, and the record's element in it."""
        native = Native("xml", revision.content, revision.identifier)
        position = 0 if revision.within else self.mapping.apply(native, self.source.name, dates.read)[0].position
        payload = OpenPayload(self.mapping, native, [position])
        return payload, payload.records[position or 0]

    def values_of(self, revision: Revision) -> Values:
        return values_of(self.opened(revision)[1], self.rules(revision.level).rows or {})

    def members(self, stored: Stored) -> list[Stored]:
        """Return the live records that lie directly under this one, of every level, in shelf order."""
        return [each for each in self.naming_parent(keys_as_parent(stored)) if each.id != stored.id]

    def naming_parent(self, keys: Iterable[str]) -> list[Stored]:
        """Return the live records that name any of these keys as their parent, in shelf order."""
        with self.catalogue.database.read() as connection:
            found = records.get(connection, records.records_naming_parent(connection, keys)).values()
        return sorted((each for each in found if each.is_live), key=lambda each: (each.mapped.shelf, each.row.n))

    def deleted(self, start: int, limit: int) -> list[Revision]:
        with self.catalogue.database.read() as connection:
            return revisions.deleted(connection, self.source.name, start, limit)
