"""Storing records together with every other record whose status or parent depends on them, in one transaction."""

from __future__ import annotations

from collections.abc import Callable

from unioncat.ingest import public_images
from unioncat.ingest.intake import coverage, hierarchy
from unioncat.record import MAX_DEPTH, Record, record_id
from unioncat.source import Source
from unioncat.store import Transaction, chunks, images, records, saving, sources, takedowns
from unioncat.store.compression import Codecs
from unioncat.store.encoding import from_row
from unioncat.stored import Stored

_DESCRIBERS = 20  # children that are asked for an implied ancestor's description


class Placing:
    def __init__(
        self,
        transaction: Transaction,
        source: Source,
        render: saving.Render | None = None,
        crosswalk: Callable[[Record], str | None] | None = None,
        run: int | None = None,
    ) -> None:
        self._transaction, self._connection, self._source = transaction, transaction.connection, source
        self._render, self._crosswalk, self._run = render, crosswalk, run
        self._dependants: set[str] = set()  # records whose possible parent has come, gone or changed its status
        self._parents: set[str] = set()  # any of which may be an implied ancestor whose members have changed
        self._described: set[str] = set()
        self._has_images = images.has_any(self._connection, source.name)
        self.outcomes: dict[str, saving.Outcome] = {}
        self.published: set[str] = set()

    def save(self, batch: list[Stored]) -> None:
        since = self._transaction.seq
        self._save(batch)
        while self._dependants or self._parents:
            if self._dependants:
                waiting, self._dependants = sorted(self._dependants), set()
                for ids in chunks(waiting):
                    self._save(list(records.get(self._connection, ids).values()))
            else:
                self._describe_implied()
        if self.outcomes:
            changed = [id for id, outcome in self.outcomes.items() if outcome == "changed" and id in self.published]
            saving.redate_descendants(self._transaction, self._source.name, changed, since)
            sources.count_revision(self._connection, self._source)

    def _save(self, batch: list[Stored]) -> None:
        batch += self._originals(batch)
        neighbours = self._neighbours(batch)
        placed = hierarchy.place(batch, neighbours)
        if self._has_images:
            placed = public_images.with_public_images(self._connection, placed)
        if self._crosswalk:
            for each in placed:
                each.crosswalk = (each.mapped.crosswalk or self._crosswalk(each.record)) if each.is_live else None
        written = saving.save(self._transaction, placed, self._render, self._run, restorable=self._source.is_catalogued)
        moved: set[str] = set()
        if covered := neighbours.coverage:
            takedowns.add_marks(self._connection, covered.added)
            moved.update(key for each in covered.newly_covered for key in keys_as_parent(each))
        linked = records.has_links(self._connection, self._source.name)
        for each in placed:
            (self.published.add if each.record.status == "published" else self.published.discard)(each.id)
            if (parent := each.record.parent) and (each.id in written or parent not in self._described):
                self._parents.add(parent)
            if each.id in written:
                if self.outcomes.get(each.id, "unchanged") == "unchanged":
                    self.outcomes[each.id] = written[each.id]
                if each.row is not None and each.row.parent:
                    self._parents.add(each.row.parent)
                if linked:
                    moved |= self._moved_keys(each)
        if moved:  # a published record of this batch was placed knowing all of it
            settled = {each.id for each in placed if each.record.status == "published"}
            self._dependants |= records.records_naming_parent(self._connection, moved) - settled
        if self._has_images:
            changed = [each for each in placed if written.get(each.id, "unchanged") != "unchanged"]
            above = {id for each in changed for id in (each.record.parent, each.row and each.row.parent) if id}
            self._dependants |= public_images.showing_members(self._connection, above)

    def _originals(self, batch: list[Stored]) -> list[Stored]:
        """Return the live records of which the batch adds or removes a rejected copy."""
        keys = {each.key for each in batch if each.record.status == "rejected"}
        keys.update(each.row.key for each in batch if each.row is not None and each.row.status == "rejected")
        ids = {each.id for each in batch} if keys else set()
        found = records.known_as(self._connection, self._source.name, keys - {""})
        return [each for each in found.values() if each.is_live and each.key in keys and each.id not in ids]

    def _neighbours(self, batch: list[Stored]) -> hierarchy.Neighbours:
        connection, name = self._connection, self._source.name
        live = [each for each in batch if each.is_live]
        wanted = {
            record_id(name, key) for each in live if each.mapped.parents for key in each.mapped.possible_ancestors()
        }
        implied = {hierarchy.other_address(name, a.record.id) for each in live for a in each.mapped.implied}
        found = records.get(connection, wanted | implied) | records.with_alias(connection, wanted)
        found |= records.elsewhere(connection, name, wanted.union(each.key for each in live))
        parents = {id: each.record.parent for id, each in found.items()}
        for _ in range(MAX_DEPTH):
            above = {parent for parent in parents.values() if parent and parent not in parents}
            if not above:
                break
            parents |= dict.fromkeys(above) | records.parents_of(connection, above)
        covered = None
        if scopes := takedowns.scopes(connection, name):
            covered = coverage.Coverage(
                scopes, takedowns.marking(connection, set(coverage.marks_to_load(batch, found)))
            )
        return hierarchy.Neighbours(name, found, parents, self._source.is_remapping, covered)

    def _moved_keys(self, stored: Stored) -> set[str]:
        """Return the keys under which a possible parent has come, gone or changed its status."""
        before = None if stored.row is None else from_row(stored.row, Codecs(self._connection))
        if before and _as_parent(before) == _as_parent(stored):
            return set()
        return keys_as_parent(stored) | (keys_as_parent(before) if before else set())

    def _describe_implied(self) -> None:
        ids, self._parents = sorted(self._parents), set()
        self._described.update(ids)
        ancestors = [each for each in records.implied_among(self._connection, ids) if each.is_live]
        children = (records.first_children(self._connection, self._source.name, a.id, _DESCRIBERS) for a in ancestors)
        if ancestors:
            self._save(list(map(hierarchy.describe_implied, ancestors, children)))


def keys_as_parent(stored: Stored) -> set[str]:
    """Return the keys by which other records may name this one as their parent."""
    aliases = (record_id(stored.record.source, alias) for alias in stored.mapped.aliases)
    return {stored.key, *aliases} - {""}


def _as_parent(stored: Stored) -> tuple[object, ...]:
    mapped = stored.mapped
    return stored.key, stored.record.status, stored.implied, stored.pending_deletion, mapped.aliases, mapped.restricted
