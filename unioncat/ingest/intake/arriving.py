"""What arriving payloads change.

| what arrives | its records | the item's other records |
|---|---|---|
| a deleted header | | wait to be deleted |
| a payload with a usable record | replace those held, at the same addresses | wait to be deleted |
| a rejected or unreadable update | are reported | stay, as the last good version |
| an update that is marked to wait | are not stored | stay |

A record that the new payload does not replace keeps its own payload, and is withheld if the new one restricts it.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import replace
from itertools import count

from unioncat.ingest.intake import members
from unioncat.ingest.intake.draft import (
    Arrival,
    Changes,
    Draft,
    Held,
    as_duplicate,
    digest,
    held_payload_id,
    is_stale,
    is_unreadable,
    is_usable,
    key_of,
    parent_of,
    salvaged_key,
    tombstone,
    unchanged_digest,
    without_repeats,
)
from unioncat.ingest.intake.restrictions import Update
from unioncat.native import Native
from unioncat.record import Mapped, record_id
from unioncat.stored import Deletion, HeldUpdate, Hold, Stored, Version


def receive(held: Held, arrivals: Iterable[Arrival], *, notes_rejections: bool = False) -> Changes:
    """Return what these payloads, in this order, change. `notes_rejections` counts rejected updates among the held."""
    draft = Draft(held)
    for arrival in arrivals:
        item = arrival.item or (
            usual_item(held.source, held.from_endpoint, arrival) if held.from_endpoint else _file_item(draft, arrival)
        )
        if arrival.hold and _may_wait(draft, item, arrival.hold):
            _receive_held(draft, item, arrival, arrival.hold)
        elif arrival.native.kind == "deleted":
            _receive_deletion(draft, item)
        elif _is_new(draft, item, arrival):
            _receive_new(draft, item, arrival)
        else:
            if notes_rejections and not any(map(is_usable, arrival.records)):
                _note_rejection(draft, item, arrival)
            else:
                draft.changes.superseded.add(item)
            _receive_payload(draft, item, arrival)
        draft.changes.listed.add(item)
    return draft.changes


def remove(held: Held, going: Iterable[Stored]) -> Changes:
    """Return what deleting these records changes. A payload goes only if the partner no longer offers it."""
    draft, items = Draft(held), set()
    for stored in going:
        unmapped = stored.pending_deletion is Deletion.UNMAPPED
        draft.put(tombstone(stored, keep_payload=unmapped))
        if not unmapped and (item := draft.item_of(stored)):
            items.add(item)
    for item in items:
        draft.prune(item)
    return draft.changes


def usual_item(source: str, from_endpoint: bool, arrival: Arrival) -> str:
    """Return the item's id: from its OAI identifier, or in a file from its first record's id."""
    native = arrival.native
    name = native.identifier if from_endpoint or not arrival.records else arrival.records[0].record.source_id
    return item_id(source, name, native)


def item_id(source: str, name: str, native: Native) -> str:
    """Return the id of the item with this name, or one made from a digest of its bytes and place if it has none."""
    return record_id(source, name or stand_in_name(native))


def stand_in_name(native: Native) -> str:
    """Return a name for an item that has none."""
    return f"?{digest(native.payload).hex()} {native.place}"


def _file_item(draft: Draft, arrival: Arrival) -> str:
    """Return the item that a payload from a file updates: the one whose first record has the same key, or a new one."""
    usual = usual_item(draft.held.source, False, arrival)
    deleted = arrival.native.kind == "deleted"
    key = usual if deleted else key_of(arrival.records[0]) or salvaged_key(arrival)
    for stored in sorted(draft.with_key(key), key=is_stale):
        item = draft.item_of(stored)
        if item and (deleted or not draft.is_listed(item)) and _is_first(draft, item, stored):
            return item
    taken = draft.is_listed(usual) or (key == usual and draft.versions(usual))
    return draft.unused_id() if taken else usual


def _is_first(draft: Draft, item: str, stored: Stored) -> bool:
    position = stored.mapped.position
    beside = (each.mapped.position or 0 for each in draft.records(item) if each.payload == stored.payload)
    return not position or position == min(beside)


def _may_wait(draft: Draft, item: str, hold: HeldUpdate) -> bool:
    """Whether the arrival is what it was taken for. A second copy of a record is not that record's update."""
    return not hold.replaces or any(each.id == hold.replaces for each in draft.records(item))


def _receive_held(draft: Draft, item: str, arrival: Arrival, hold: HeldUpdate) -> None:
    """Set the update aside. Whatever it restricts is withheld at once."""
    live = [each for each in draft.records(item) if each.is_live]
    update = Update(arrival, (each.mapped for each in live)) if live and arrival.records else None
    has_returned = hold.cause in (Hold.FLATTENS, Hold.MOVED) and all(each.pending_deletion for each in live)
    for each in live:
        restricted_by = held_payload_id(item) if update and update.withholds(each.mapped) else None
        pending = None if has_returned and each.pending_deletion is Deletion.UNLISTED else each.pending_deletion
        if restricted_by or pending != each.pending_deletion:
            draft.put(replace(each, restricted_by=each.restricted_by or restricted_by, pending_deletion=pending))
    draft.map_again(item)
    draft.changes.held[item] = replace(hold, item=item, replaces=hold.replaces or (live[0].id if live else None))


def _note_rejection(draft: Draft, item: str, arrival: Arrival) -> None:
    """Note a rejected update of good records. A further one leaves the note as it is, decided or not."""
    before = draft.records(item)
    live = [each for each in before if each.is_live]
    if live and not any(each.record.status == "rejected" for each in before):
        draft.changes.held[item] = HeldUpdate(item, Hold.REJECTED, Native("unreadable"), len(live), None, live[0].id)
    elif not live:
        draft.changes.superseded.add(item)


def _receive_deletion(draft: Draft, item: str) -> None:
    draft.changes.superseded.add(item)
    for stored in draft.records(item):
        if stored.record.status != "deleted":
            draft.put(replace(stored, pending_deletion=Deletion.UNLISTED))
    draft.map_again(item)


def _is_new(draft: Draft, item: str, arrival: Arrival) -> bool:
    if len(arrival.records) != 1 or arrival.addresses:
        return False
    return is_usable(only := arrival.records[0]) and draft.is_new(item, key_of(only))


def _receive_new(draft: Draft, item: str, arrival: Arrival) -> None:
    """Take in a new item with one usable record. It is most of a first harvest, and has nothing to be compared with."""
    draft.changes.superseded.add(item)
    version = Version(item, item, 0, 1, unchanged_digest(arrival.native, arrival.records))
    draft.store(version, arrival.native)
    draft.accept(arrival.records[0], version, None)


def _receive_payload(draft: Draft, item: str, arrival: Arrival) -> None:
    records = [as_duplicate(m) if _is_taken(draft, item, m) else m for m in without_repeats(arrival.records)]
    before = draft.records(item)
    if arrival.addresses is None:
        usable = _with_earlier_selves(draft, item, records, before)
    else:
        usable = _at_their_addresses(draft, item, records, arrival.addresses)
    replaced = {earlier.id for _, earlier in usable if earlier}
    # A tombstone that has a payload was deleted by a remap. It is kept up too, because another may bring it back.
    left = [each for each in before if each.record.status != "rejected" and each.id not in replaced]
    update = Update(arrival, (each.mapped for each in before if each.is_live)) if left else None
    withheld = {each.id for each in left if update and update.withholds(each.mapped)}

    needed = {each.payload for each in left} | {each.restricted_by for each in left if each.id not in withheld}
    unchanged = None if left else unchanged_digest(arrival.native, records)
    version = _next_version(draft, item, needed, len(records), unchanged)
    draft.store(version, arrival.native)
    for mapped, earlier in usable:
        draft.accept(mapped, version, earlier)
    if before or len(usable) < len(records):
        draft.reject(arrival, records, version)

    named = {name for each in records for name in (key_of(each), each.own_id) if name} if left else set()
    taken = {key_of(mapped) for mapped, _ in usable} if left else set()
    # A component that could not be read may be any of those that have gone from beside it.
    unsure = {parent_of(each) for each in records if is_unreadable(each)} if left else set()
    for each in left:
        dropped = bool(usable) and each.key not in named and each.mapped.own_id not in named
        if each.is_live and not is_stale(each) and (each.key in taken or not each.key):
            each, dropped = replace(each, key=""), True  # its id has gone to another record
        dropped &= parent_of(each.mapped) not in unsure
        restricted_by = version.id if each.id in withheld else each.restricted_by
        if each.is_live:
            pending = Deletion.UNLISTED if dropped else Deletion.UNMAPPED if is_stale(each) else None
            draft.put(replace(each, pending_deletion=pending, restricted_by=restricted_by, resent=is_stale(each)))
        else:
            draft.put(tombstone(each) if dropped else replace(each, restricted_by=restricted_by, resent=True))
    if before:
        for older in draft.versions(item)[:-1]:
            draft.describe(replace(older, unchanged_digest=None))
        draft.prune(item)


def _is_taken(draft: Draft, item: str, mapped: Mapped) -> bool:
    """Whether another item has the record's id. In files, that is an item which this list has already brought."""
    rival = draft.rival(key_of(mapped), item)
    if rival is None or draft.held.from_endpoint:
        return rival is not None
    other = draft.item_of(rival)
    return other is not None and draft.is_listed(other) and draft.versions(other)[-1].id == rival.payload


def _at_their_addresses(
    draft: Draft, item: str, records: list[Mapped], addresses: Mapping[int, str]
) -> list[tuple[Mapped, Stored | None]]:
    """Pair each usable record of an edited payload with its earlier self, even if its key has been corrected."""
    pairs = []
    for mapped in filter(is_usable, records):
        id = addresses.get(mapped.position or 0, "#")
        if "#" in id:  # a new record; a rejected one had no address either
            earlier = draft.holder(key_of(mapped), item)
            earlier = None if earlier and earlier.id in addresses.values() else earlier
        else:  # one that was deleted before it was ever public has left nothing but its address
            earlier = draft.held.records.get(id) or Stored(id, "", None, mapped)
        pairs.append((mapped, earlier))
    return pairs


def _with_earlier_selves(
    draft: Draft, item: str, records: list[Mapped], before: list[Stored]
) -> list[tuple[Mapped, Stored | None]]:
    """Pair each usable record with the record or tombstone whose address it takes."""
    pairs = [(mapped, draft.holder(key_of(mapped), item)) for mapped in records if is_usable(mapped)]
    if not before:
        return pairs
    # A record alone in its item has the OAI identifier for a key, so the key changes when components come or go.
    paired = {earlier.id for _, earlier in pairs if earlier}
    rest = [each for each in before if each.is_live and each.key and each.id not in paired]
    by_own_id = {each.mapped.own_id or each.record.source_id: each for each in rest}
    pairs = [(mapped, earlier or by_own_id.pop(mapped.own_id, None)) for mapped, earlier in pairs]
    if len(records) == 1 or not records[0].own_id:
        return pairs
    return members.follow(records, pairs, (each for each in before if not (each.key and is_stale(each))))


def _next_version(draft: Draft, item: str, needed: set[str | None], records: int, unchanged: bytes | None) -> Version:
    """Return the item's new latest version. It takes the place of any payload that is no longer needed."""
    versions = draft.versions(item)
    if not versions:
        return Version(item, item, 0, records, unchanged)
    ids = [each.id for each in versions]
    unused = (f"{item}!{number}" for number in count(1) if f"{item}!{number}" not in ids)
    id = next((id for id in ids if id not in needed), None) or next(unused)
    return Version(id, item, versions[-1].number + 1 if ids != [id] else 0, records, unchanged)
