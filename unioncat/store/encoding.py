"""A stored record as a row of the `records` table, and back."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache
from typing import Any, NamedTuple

import orjson

from unioncat import messages
from unioncat.image import NamedImage
from unioncat.packed import from_json, packed, to_json
from unioncat.record import Issue, Mapped, Record, Status, record_id
from unioncat.store.compression import Codecs
from unioncat.stored import LIVE, Deletion, Stored
from unioncat.xmltext import writable

# A large finding aid is held whole, so what its records have in common is held once.
_shared = lru_cache(maxsize=1024)(lambda value: value)


class Row(NamedTuple):
    """A row of the `records` table."""

    n: int
    id: str
    source: str
    native: str | None
    status: Status
    pending_deletion: bool
    seq: int | None
    datestamp: str | None
    parent: str | None
    shelf: str
    source_id: str
    created: str
    updated: str
    public: bytes
    private: bytes
    key: str | None
    deletion_cause: str | None
    withdrawn_seq: int | None


def _row(columns: Sequence[Any]) -> Row:
    n, id, source, native, status, pending, seq, datestamp, parent, shelf, source_id, created, updated, *rest = columns
    head = n, id, _shared(source), _shared(native), _shared(status), pending, seq, _shared(datestamp), _shared(parent)
    return Row._make((*head, shelf, source_id, _shared(created), _shared(updated), *rest))


def issue_row(issue: Issue) -> dict[str, str | None]:
    field, value, suggestion = issue.field, issue.value, issue.suggestion
    return {
        "rule": issue.rule,
        "severity": issue.severity,
        "field": field and writable(field),
        "value": value and writable(value),
        "message": messages.dumps(issue.message),
        "suggestion": suggestion and writable(suggestion),
    }


def issue_from(data: dict[str, Any]) -> Issue:
    return Issue(**{**data, "message": messages.loads(data["message"])})


def to_row(stored: Stored) -> dict[str, Any]:
    """Return the columns that follow from the record alone, with `public` and `private` not yet compressed."""
    mapped, record = stored.mapped, stored.mapped.record
    private: dict[str, Any] = {
        "issues": list(map(issue_row, mapped.issues)),
        "staff": mapped.staff,
        "restricted": mapped.restricted,
        "aliases": mapped.aliases,
        "parents": mapped.parents,
        "follows_parent": mapped.follows_parent,
        "position": mapped.position,
    }
    # Most records have none of these.
    if mapped.own_id:
        private["own_id"] = mapped.own_id
    if mapped.restricted_parts:
        marked = set(mapped.restricted_parts)
        private["restricted_parts"] = [place for place, pair in enumerate(mapped.staff) if pair in marked]
    if mapped.implied:
        private["implied"] = [
            [each.record.source_id, each.record.level, each.record.fields, each.parents, each.follows_parent]
            for each in mapped.implied
        ]
    if mapped.images:
        private["images"] = mapped.images
    if mapped.shows_members_images:
        private["shows_members_images"] = True
    if stored.restricted_by:
        private["restricted_by"] = stored.restricted_by
    if stored.crosswalk:
        private["crosswalk"] = stored.crosswalk
    if stored.resent:
        private["resent"] = True
    return {
        "key": None if stored.key == stored.id else stored.key,
        "native": None if stored.implied else stored.payload or "",
        "status": record.status,
        "pending_deletion": stored.pending_deletion is not None,
        "deletion_cause": stored.pending_deletion and stored.pending_deletion.value,
        "parent": record.parent,
        "shelf": mapped.shelf,
        "source_id": record.source_id,
        "public": to_json(record),
        "private": orjson.dumps(private),
    }


def from_row(columns: Sequence[Any], codecs: Codecs) -> Stored:
    """Return the record of a whole row of the table."""
    row = _row(columns)
    codec = codecs.of(row.public)
    notes = orjson.loads(codec.decompress(row.private))
    restricted_by, resent = notes.pop("restricted_by", None), notes.pop("resent", False)
    crosswalk = _shared(notes.pop("crosswalk", None))
    if notes["parents"]:
        notes["parents"] = [_shared(key) for key in notes["parents"]]
    if notes.get("own_id") == row.source_id:
        notes["own_id"] = row.source_id  # one string for both
    if notes["issues"]:
        notes["issues"] = list(map(issue_from, notes["issues"]))
    if notes["staff"]:
        notes["staff"] = staff = list(map(tuple, notes["staff"]))
        notes["restricted_parts"] = [staff[place] for place in notes.get("restricted_parts", ())]
    if "images" in notes:
        notes["images"] = [NamedImage(**each) for each in notes["images"]]
    if "implied" in notes:
        notes["implied"] = [_ancestor(row.source, *each) for each in notes["implied"]]
    record: Record
    if row.status in LIVE:
        decompress = _shared(codec.decompress)
        record = packed(row.public, row.id, row.source, row.source_id, row.status, row.parent, decompress)
    else:  # a rejected record's own id is not its row's
        record = from_json(codec.decompress(row.public))
    mapped = Mapped(record, shelf=row.shelf, **notes)
    key = row.id if row.key is None else row.key
    deletion = Deletion(row.deletion_cause or "") if row.pending_deletion else None
    implied = row.native is None
    return Stored(row.id, key, row.native or None, mapped, implied, deletion, restricted_by, crosswalk, resent, row)


def _ancestor(
    source: str, source_id: str, level: str | None, fields: dict[str, list[str]], parents: list[str], follows: bool
) -> Mapped:
    record = Record(record_id(source, source_id), source, source_id, level=level, fields=fields)
    return Mapped(record, parents=parents, follows_parent=follows)
