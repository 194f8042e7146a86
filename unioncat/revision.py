"""One saved state of a catalogued record, as plain data."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, Literal, TypeAlias

Action = Literal["imported", "added", "changed", "deleted", "restored"]

# A native tree as JSON: field names as keys, an object for a group, a list for what repeats.
# An attribute is named `@name`, and a group's own text `.`.
Values: TypeAlias = dict[str, Any]


@dataclass(frozen=True, slots=True)
class Revision:
    source: str
    record: str  # the record's id
    number: int  # counted from 1 for each record
    action: Action
    account: str
    at: str
    level: str
    source_id: str  # the project's own number for the record at that time
    title: str
    content: bytes = b""  # the record's own XML, without the records inside it; of a deletion, what was deleted
    identifier: str = ""  # the id that it has beside its XML: from an OAI header, or made here
    within: str = ""  # the id of the record that it is nested in
    batch: str = ""  # shared by the revisions of one change across a set of records
