"""A record that is kept as its JSON, and unpacked only if its description is asked for.

A harvest holds hundreds of records at a time, or a whole finding aid, and mostly needs only their ids and places.
Packed, they take less memory, pass cheaply between processes, and are ready to be stored.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import orjson

from unioncat.record import Record, Status

_HEAD = ("id", "source", "source_id", "status", "parent")
_DESCRIPTION = frozenset(Record.__dataclass_fields__).difference(_HEAD)
_AFTER_HEAD = b',"fields":'  # inside a JSON text, the quotes would be escaped


class PackedRecord(Record):
    """Reads like any record. Never change one: `changed` gives a copy."""

    __slots__ = ("_content", "_decompress", "_head_changed")
    __dataclass_fields__ = Record.__dataclass_fields__  # orjson does not look in the base class
    _content: bytes
    _decompress: Callable[[bytes], bytes] | None
    _head_changed: bool  # the attributes then overrule the JSON

    def __new__(cls, *fields: Any, **named: Any) -> Any:
        """Return an ordinary record, which is what `dataclasses.replace` needs. `packed` makes one of this class."""
        return Record(*fields, **named)

    def __getattr__(self, name: str) -> Any:
        if name not in _DESCRIPTION:
            raise AttributeError(name)
        whole = unpacked(self)
        for each in _DESCRIPTION:
            setattr(self, each, getattr(whole, each))
        return getattr(whole, name)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Record) and to_json(self) == to_json(other)

    def __reduce__(self) -> tuple[Any, ...]:
        return packed, (to_json(self), self.id, self.source, self.source_id, self.status, self.parent)


def packed(
    content: bytes,
    id: str,
    source: str,
    source_id: str,
    status: Status,
    parent: str | None,
    decompress: Callable[[bytes], bytes] | None = None,
) -> PackedRecord:
    """Return the record whose JSON is `content`, or becomes it by `decompress`. The other arguments repeat its head."""
    record = object.__new__(PackedRecord)
    record._content = content
    record._decompress = decompress
    record._head_changed = False
    record.id = id
    record.source = source
    record.source_id = source_id
    record.status = status
    record.parent = parent
    return record


def pack(record: Record) -> Record:
    return packed(to_json(record), record.id, record.source, record.source_id, record.status, record.parent)


def unpacked(record: Record) -> Record:
    """Return an ordinary record, and leave a packed one packed."""
    return from_json(to_json(record)) if isinstance(record, PackedRecord) else record


def changed(record: Record, **head: Any) -> Record:
    """Return a copy with another id, status or parent. That of a packed record is packed too."""
    if not isinstance(record, PackedRecord):
        return replace(record, **head)
    values = {name: getattr(record, name) for name in _HEAD} | head
    copy = packed(record._content, decompress=record._decompress, **values)
    copy._head_changed = True
    return copy


def to_json(record: Record) -> bytes:
    if not isinstance(record, PackedRecord):
        # orjson's result holds on to a buffer of several times its length.
        return bytes(memoryview(orjson.dumps(record.as_dict())))
    content = record._decompress(record._content) if record._decompress else record._content
    if not record._head_changed:
        return content
    end = content.index(_AFTER_HEAD)
    head = orjson.loads(content[:end] + b"}") | {name: getattr(record, name) for name in _HEAD}
    return orjson.dumps(head)[:-1] + content[end:]


def from_json(content: bytes) -> Record:
    return Record.from_dict(orjson.loads(content))
