"""What the intake is given, what it returns, and the working copy in between."""

from __future__ import annotations

import hashlib
from collections import defaultdict
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace

from unioncat.messages import Message
from unioncat.native import Native
from unioncat.packed import changed
from unioncat.record import Issue, Mapped, Record, record_id
from unioncat.stored import Deletion, HeldUpdate, Stored, StoredPayload, Version

_DUPLICATE = Message("An earlier record has the same id; only that one is kept.")


@dataclass(slots=True)
class Arrival:
    """A payload with what the mapping makes of it. A deleted header has no records."""

    native: Native
    records: list[Mapped]
    salvaged: list[list[Mapped]] = field(default_factory=list)  # of each reading of an unreadable payload
    hold: HeldUpdate | None = None  # if it is to wait
    item: str = ""  # if that is known from an earlier arrival
    addresses: Mapping[int, str] | None = None  # of an edited payload: the id that each record has, by its position


@dataclass(frozen=True, slots=True)
class Held:
    """The part of a source that some payloads can affect: whole items, each with all its versions and records."""

    source: str
    from_endpoint: bool
    records: Mapping[str, Stored]
    versions: Mapping[str, Version]
    listed: Collection[str]  # those of the items that this list or remap has already brought
    salt: str  # different at each write, for making an id that nothing has had


@dataclass(slots=True)
class Changes:
    records: dict[str, Stored] = field(default_factory=dict)
    payloads: dict[str, StoredPayload] = field(default_factory=dict)  # new, or in place of one with the same id
    versions: dict[str, Version] = field(default_factory=dict)  # of payloads that otherwise stay as they are
    discarded: set[str] = field(default_factory=set)
    listed: set[str] = field(default_factory=set)
    held: dict[str, HeldUpdate] = field(default_factory=dict)  # by item
    superseded: set[str] = field(default_factory=set)  # items whose held update, if they have one, no longer counts
    accepted: list[str] = field(default_factory=list)  # the ids of the records that the payloads gave
    rejected: int = 0
    id_rule_changed: bool = False


def digest(payload: bytes) -> bytes:
    return hashlib.blake2b(payload, digest_size=16).digest()


def held_payload_id(item: str) -> str:
    """Return what stands for a held update as the payload that restricts a record. No stored payload has this id."""
    return f"{item}!held"


def key_of(mapped: Mapped) -> str:
    """Return the key of a record as the mapping gave it, or nothing if it has no id."""
    return mapped.record.id if mapped.record.source_id else ""


def is_usable(mapped: Mapped) -> bool:
    return mapped.record.status != "rejected"


def is_unreadable(mapped: Mapped) -> bool:
    return not is_usable(mapped) and any(issue.rule == "unreadable" for issue in mapped.issues)


def parent_of(mapped: Mapped) -> str:
    """Return the partner's id of the record that a nested one stands in."""
    return next(iter((mapped.implied[0] if mapped.implied else mapped).parents), "")


def differs(held: Record, arrived: Record) -> bool:
    """Whether the descriptions differ. An arrival has yet to be given its address, status and parent."""
    if (held.id, held.status, held.parent) != (arrived.id, arrived.status, arrived.parent):
        arrived = changed(arrived, id=held.id, status=held.status, parent=held.parent)
    return held != arrived


def as_duplicate(mapped: Mapped) -> Mapped:
    issue = Issue("duplicate", "error", _DUPLICATE, "id", mapped.record.source_id)
    return replace(mapped, record=changed(mapped.record, status="rejected"), issues=[*mapped.issues, issue])


def without_repeats(records: list[Mapped]) -> list[Mapped]:
    """Reject each of a payload's records that has the id of an earlier usable one."""
    if len(records) == 1:
        return records
    found, taken = [], set()
    for mapped in records:
        found.append(as_duplicate(mapped) if key_of(mapped) in taken else mapped)
        if is_usable(mapped):
            taken.add(key_of(mapped))
    return found


def unchanged_digest(native: Native, records: list[Mapped]) -> bytes | None:
    """Return the payload's digest if its records are simply public, so that a later run need not map it again."""
    for each in records:
        if each.record.status != "published" or each.follows_parent:
            return None
    return None if native.issues else digest(native.payload)


def tombstone(stored: Stored, *, keep_payload: bool = False) -> Stored:
    """Return what is left of a deleted record. With its payload, a later mapping can bring it back at its address."""
    record = Record(stored.id, stored.record.source, stored.record.source_id, "deleted")
    mapped = Mapped(record, position=stored.mapped.position, own_id=stored.mapped.own_id)
    key = "" if stored.record.status == "rejected" else stored.key  # a rejected record has no address to keep
    if keep_payload:
        return replace(stored, key=key, mapped=mapped, pending_deletion=None, crosswalk=None)
    return Stored(stored.id, key, None, mapped, stored.implied, row=stored.row)


def is_stale(stored: Stored) -> bool:
    """Whether the record was made by an earlier mapping, whose keys may mean something else."""
    return stored.pending_deletion is Deletion.UNMAPPED or (stored.record.status == "deleted" and bool(stored.payload))


class Draft:
    """What is held, with the changes so far laid over it."""

    def __init__(self, held: Held) -> None:
        self.held, self.changes = held, Changes()
        self._records: dict[str, Stored] = {}
        self._by_key: dict[str, dict[str, Stored]] = defaultdict(dict)
        self._by_payload: dict[str | None, dict[str, Stored]] = defaultdict(dict)
        self._versions: dict[str, Version] = {}
        self._by_item: dict[str, dict[str, Version]] = defaultdict(dict)
        self._made = 0
        for stored in held.records.values():
            self._index(stored)
        for version in held.versions.values():
            self._versions[version.id] = self._by_item[version.item][version.id] = version

    def _index(self, stored: Stored) -> None:
        self._records[stored.id] = self._by_key[stored.key][stored.id] = stored
        self._by_payload[stored.payload][stored.id] = stored

    def is_listed(self, item: str | None) -> bool:
        return item in self.changes.listed or item in self.held.listed

    def is_new(self, item: str, key: str) -> bool:
        """Whether nothing is held of the item, nor any record with the key."""
        return not (self._by_item.get(item) or self._by_key.get(key))

    def versions(self, item: str) -> list[Version]:
        """Return the item's versions, oldest first."""
        found = self._by_item.get(item)
        return sorted(found.values(), key=lambda version: version.number) if found else []

    def records(self, item: str) -> list[Stored]:
        """Return the item's records of every status."""
        return [each for id in self._by_item.get(item, ()) for each in self._by_payload[id].values()]

    def with_key(self, key: str) -> list[Stored]:
        """Return the records with this key: live ones first, and among those the ones that are staying."""
        found = self._by_key.get(key) if key else None
        if not found:
            return []
        return sorted(found.values(), key=lambda each: (not each.is_live, bool(each.pending_deletion), each.id))

    def item_of(self, stored: Stored) -> str | None:
        version = self._versions.get(stored.payload or "")
        return version.item if version else None

    def rival(self, key: str, item: str) -> Stored | None:
        """Return another item's live record with this key, unless it is about to be deleted."""
        for each in self.with_key(key):
            if each.is_live and not each.pending_deletion and self.item_of(each) not in (item, None):
                return each
        return None

    def holder(self, key: str, item: str) -> Stored | None:
        """Return the record or tombstone whose address belongs to this key."""
        for each in self.with_key(key):
            if each.record.status != "rejected" and (self.item_of(each) == item or not is_stale(each)):
                return each
        return None

    def unused_id(self) -> str:
        self._made += 1
        return record_id(self.held.source, f"? {self.held.salt} {self._made}")

    def put(self, stored: Stored) -> None:
        if before := self._records.get(stored.id):
            del self._by_key[before.key][before.id], self._by_payload[before.payload][before.id]
            stored = stored if stored.row is before.row else replace(stored, row=before.row)
        self._index(stored)
        self.changes.records[stored.id] = stored

    def accept(
        self,
        mapped: Mapped,
        version: Version,
        earlier: Stored | None,
        pending_deletion: Deletion | None = None,
        restricted_by: str | None = None,
    ) -> None:
        """Store a usable record at the address of its `earlier` self, or else at one that no other has had."""
        key = key_of(mapped)
        id = earlier.id if earlier else self.unused_id() if key in self._records else key
        if id != key:
            mapped = replace(mapped, record=changed(mapped.record, id=id), oai_dc=None)
        self.put(Stored(id, key, version.id, mapped, False, pending_deletion, restricted_by))
        self.changes.accepted.append(id)
        if earlier and (left := self.item_of(earlier)) and left != version.item:
            self.map_again(left)
            if not any(each.record.status != "deleted" for each in self.records(left)):
                self.prune(left)

    def reject(
        self, arrival: Arrival, records: list[Mapped], version: Version, pending: Deletion | None = None
    ) -> None:
        """Replace the item's rejected records with those of this payload."""
        for each in self.records(version.item):
            if each.record.status == "rejected":
                self.put(tombstone(each))
        for number, mapped in enumerate(records):
            if not is_usable(mapped):
                key = key_of(mapped)
                if arrival.salvaged and all(reading[0].restricted for reading in arrival.salvaged):
                    key, mapped = key or salvaged_key(arrival), replace(mapped, restricted=True)
                self.put(Stored(f"{version.id}#{number}", key, version.id, mapped, pending_deletion=pending))
                self.changes.rejected += 1

    def store(self, version: Version, native: Native) -> None:
        self._versions[version.id] = self._by_item[version.item][version.id] = version
        self.changes.payloads[version.id] = StoredPayload(version, native)
        self.changes.versions.pop(version.id, None)
        self.changes.discarded.discard(version.id)

    def describe(self, version: Version) -> None:
        """Change what is known about a payload that is held."""
        if version.id in self.changes.payloads:
            self.store(version, self.changes.payloads[version.id].native)
        elif version != self._versions[version.id]:
            self._versions[version.id] = self._by_item[version.item][version.id] = version
            self.changes.versions[version.id] = version

    def map_again(self, item: str) -> None:
        """Make the next run map the item even if its bytes are the same."""
        for version in self.versions(item):
            self.describe(replace(version, unchanged_digest=None))

    def prune(self, item: str) -> None:
        """Discard the item's earlier payloads that no record depends on; all of them if it has no record left."""
        records, versions = self.records(item), self.versions(item)
        needed: set[str | None] = set()
        if any(each.record.status != "deleted" for each in records):
            needed = {versions[-1].id, *(id for each in records for id in (each.payload, each.restricted_by))}
        for version in versions:
            if version.id not in needed:
                for each in list(self._by_payload[version.id].values()):
                    self.put(tombstone(each))
                del self._versions[version.id], self._by_item[item][version.id]
                self.changes.payloads.pop(version.id, None)
                self.changes.versions.pop(version.id, None)
                self.changes.discarded.add(version.id)


def salvaged_key(arrival: Arrival) -> str:
    """Return the key that most readings of an unreadable payload give its first record, if any does."""
    keys = [key for reading in arrival.salvaged if (key := key_of(reading[0]))]
    return max(keys, key=keys.count, default="")
