"""A stored record as a row of the `records` table, and back."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import orjson
import sqlalchemy as sa

from unioncat import messages
from unioncat.record import Issue, Mapped, Record, record_id
from unioncat.stored import Deletion, Stored
from unioncat.xmltext import writable


def issue_row(issue: Issue) -> dict[str, str | None]:
    texts = {name: text and writable(text) for name, text in issue.as_dict().items()}
    return texts | {"message": messages.dumps(issue.message)}


def issue_from(data: dict[str, Any]) -> Issue:
    return replace(Issue(**data), message=messages.loads(data["message"]))


def to_row(stored: Stored) -> dict[str, Any]:
    """Return the columns that follow from the record alone."""
    mapped, record = stored.mapped, stored.mapped.record
    private: dict[str, Any] = {
        "issues": [issue_row(issue) for issue in mapped.issues],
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
        "public": orjson.dumps(record.as_dict()),
        "private": orjson.dumps(private),
    }


def from_row(row: sa.Row[Any]) -> Stored:
    private = orjson.loads(row.private)
    restricted_by, crosswalk = private.pop("restricted_by", None), private.pop("crosswalk", None)
    resent = private.pop("resent", False)
    private["issues"] = [issue_from(issue) for issue in private["issues"]]
    private["staff"] = [tuple(pair) for pair in private["staff"]]
    private["restricted_parts"] = [private["staff"][place] for place in private.get("restricted_parts", ())]
    private["implied"] = [_ancestor(row.source, *each) for each in private.get("implied", ())]
    return Stored(
        row.id,
        row.id if row.key is None else row.key,
        row.native or None,
        Mapped(Record.from_dict(orjson.loads(row.public)), shelf=row.shelf, **private),
        implied=row.native is None,
        pending_deletion=Deletion(row.deletion_cause) if row.pending_deletion else None,
        restricted_by=restricted_by,
        crosswalk=crosswalk,
        resent=resent,
        row=row,
    )


def _ancestor(
    source: str, source_id: str, level: str | None, fields: dict[str, list[str]], parents: list[str], follows: bool
) -> Mapped:
    record = Record(record_id(source, source_id), source, source_id, level=level, fields=fields)
    return Mapped(record, parents=parents, follows_parent=follows)
