"""The partner's own number for a record, and ranges of such numbers."""

from __future__ import annotations

import re
import unicodedata

from unioncat import han
from unioncat.mappings.records import shelf_mark
from unioncat.record import Mapped
from unioncat.reports.tables import Term
from unioncat.reports.values import native_values
from unioncat.stored import Stored

NumberKey = list[tuple[bool, int, str]]

_PARTS = re.compile(r"[0-9]+|[^\W0-9_]+")
# What the `digest` transform gives, and the ids of components that have none of their own.
_MADE_HERE = re.compile(r"(?<![0-9a-f])[0-9a-f]{16}(?![0-9a-f])|/[0-9a-f]{12}(?![0-9a-f])|/no\.")
_ADDRESS = re.compile(r"oai:|[a-z]+://", re.IGNORECASE)


def number_key(number: str) -> NumberKey:
    """Return a key that compares numbers part by part, whatever their leading zeros, width, case and punctuation."""
    parts = _PARTS.findall(han.fold(unicodedata.normalize("NFKC", number)))
    return [(False, len(part.lstrip("0")), part.lstrip("0")) if part.isascii() and part.isdigit() else (True, 0, part)
            for part in parts]  # fmt: skip


def is_within(number: str, first: str | None, last: str | None) -> bool:
    """Return whether a number is in the range. The last, such as 123, includes its parts, such as 123-002."""
    key, end = number_key(number), number_key(last or "")
    return bool(key) and number_key(first or "") <= key and key[: len(end)] <= end


def is_made_here(source_id: str) -> bool:
    """Return whether an id holds a digest or another part that the catalogue has made up."""
    return bool(_MADE_HERE.search(source_id))


def value_of(rule: str, value: str | None) -> str | None:
    """Return an issue's value, of which people are shown nothing if it is an id that was made up."""
    return Term("", value) if value and rule in ("duplicate", "orphan") and is_made_here(value) else value


def number_of(stored: Stored) -> str:
    """Return the number that the partner gave the record, or an empty text if it has only an id that was derived."""
    mapped, record = stored.mapped, stored.record
    identifiers = record.fields.get("identifier", [])
    if record.source_id in identifiers and not _ADDRESS.match(record.source_id):
        return record.source_id
    # Under OAI-PMH the id is the header's identifier, and the record is shelved by the partner's number.
    known = (record.source_id, *mapped.aliases, *identifiers, *(text for _, text in record.native_values()))
    shelved = (text for text in (() if mapped.position else known) if shelf_mark(text) == mapped.shelf)
    own = mapped.own_id or next(shelved, record.source_id)
    is_entered = not stored.implied and _is_entered(own, mapped)
    if is_entered and not _ADDRESS.match(own):
        return own
    plain = (text for text in identifiers if not _ADDRESS.match(text))
    return next(plain, own if is_entered and not own.startswith("oai:") else "")


def _is_entered(id: str, mapped: Mapped) -> bool:
    """Return whether the record has the id as a value, or else each of its parts."""
    record = mapped.record
    texts = [*(text for _, text in native_values(mapped)), *record.element("identifier")]
    if id in texts:
        return True
    if is_made_here(id):
        return False
    if not record.native:  # without a field table, a field that only the id reads is not kept
        return not (mapped.position and "/" in id)
    return set(number_key(id)) <= {part for text in texts if len(text) < 200 for part in number_key(text)}
