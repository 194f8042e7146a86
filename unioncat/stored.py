"""What the store holds of a source, as plain data: payloads, and the records made from them."""

from __future__ import annotations

from dataclasses import dataclass, field
from enum import StrEnum
from typing import Any

from unioncat.native import Native
from unioncat.record import Mapped, Record

LIVE = ("published", "withheld")


class Deletion(StrEnum):
    """Why a record waits to be deleted."""

    UNLISTED = "unlisted"  # the partner has deleted it, or no longer lists it
    UNMAPPED = "unmapped"  # its payload is still held, but the mapping no longer makes this record of it


@dataclass(slots=True)
class Version:
    """One payload's place in its item. An item is what a partner sends as one piece: an OAI-PMH item, or a row."""

    id: str
    item: str
    number: int = 0  # the item's latest payload has the highest
    records: int = 0
    unchanged_digest: bytes | None = None  # set only while the same bytes again would change nothing
    datestamp: str = field(default="", compare=False)  # from its OAI header, once it is stored


@dataclass(slots=True)
class StoredPayload:
    version: Version
    native: Native


@dataclass(slots=True)
class Stored:
    """A record of any status. Change one with `dataclasses.replace`: the intake relies on them staying as they are."""

    id: str  # its permanent address
    key: str  # `record_id` of the partner's id for it, which a new mapping may change; empty if it has none
    payload: str | None  # the id of the payload that it was made from, if that is held
    mapped: Mapped
    implied: bool = False  # an ancestor that only its members describe
    pending_deletion: Deletion | None = None
    restricted_by: str | None = None  # a later payload that gave no usable version of it, but restricts it
    crosswalk: str | None = None  # a digest of the mapping's MARC, EAD and CDWA columns for its fields
    resent: bool = False  # its item has arrived again since the mapping stopped making this record
    row: Any = None  # as the database has it; None if it is new

    @property
    def record(self) -> Record:
        return self.mapped.record

    @property
    def is_live(self) -> bool:
        return self.mapped.record.status in LIVE

    @property
    def was_published(self) -> bool:
        return self.row is not None and self.row.status == "published"


class Hold(StrEnum):
    """Why an update waits for the end of its run, and perhaps for a person."""

    FLATTENS = "flattens"  # it takes most of a record's description away, or its title
    REJECTED = "rejected"  # it is unusable; it has been stored, and only the decision waits
    MOVED = "moved"  # it looks like a record that is held under another id
    OLDER = "older"  # its datestamp is older than that of what it would replace, delete or revive
    LEVEL = "level"  # it deletes or revives a record with the same datestamp


@dataclass(frozen=True, slots=True)
class HeldUpdate:
    item: str
    cause: Hold
    native: Native
    records: int = 1  # that the cause applies to
    example: Record | None = None  # the first of them, as it would become
    replaces: str | None = None  # the id of the record that the example would replace


@dataclass(frozen=True, slots=True)
class Match:
    """A record that a held update brings again under another id."""

    record: str
    key: str
    source_id: str


@dataclass(frozen=True, slots=True)
class LatestHeader:
    """An item's latest datestamp, and whether the item was deleted then."""

    datestamp: str
    deleted: bool = False
