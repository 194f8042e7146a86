"""What a member of a fonds takes from the levels above it, since archivists say a thing once, at the highest level."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from unioncat.record import Record

_INHERITED = (
    "rights", "rights.access_rights", "rights.license", "rights.holder", "rights.repository", "identifier.call_number",
)  # fmt: skip
_NUMBER, _CONTAINER = "identifier", "identifier.inventory_number"


class Inherited(NamedTuple):
    values: list[str]
    ancestor: Record


def inherited(record: Record, ancestors: Sequence[Record]) -> dict[str, Inherited]:
    """Return each field that the record lacks from the nearest ancestor that has it. `ancestors` are top first."""
    names = [name for name in _INHERITED if not record.fields.get(name)]
    if not numbers(record, _NUMBER):  # a record with a number of its own is ordered by that, and not by its series'
        names += [name for name in (_NUMBER, _CONTAINER) if not numbers(record, name)]
    found = {}
    for ancestor in ancestors:
        for name in names:
            if values := numbers(ancestor, name) if name.startswith(_NUMBER) else ancestor.fields.get(name):
                found[name] = Inherited(values, ancestor)
    return found


def numbers(record: Record, field: str) -> list[str]:
    """Return the field's values, less any web address."""
    return [value for value in record.fields.get(field, ()) if "://" not in value]
