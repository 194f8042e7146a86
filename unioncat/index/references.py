"""Reference numbers, DOIs and ISBNs as keys that do not depend on punctuation, padding or case."""

from __future__ import annotations

import re

from unioncat.index.analysis import tokens
from unioncat.record import Record
from unioncat.standard_numbers import bare_number, isbn_in

_LONGEST = 100
_PARTS = re.compile(r"0*(\d+)|([^\d\s]+)")


def keys(text: str) -> tuple[str, ...]:
    """Return the number without its punctuation, and then also without its padding. A web address has no keys."""
    if text.startswith("oai:") and "/" not in text:
        return ()
    number = bare_number(text)
    if len(number) > _LONGEST or "://" in number or not (words := tokens(number)):
        return ()
    compact = "".join(words)
    return f"number:{(len(compact) == 10 and isbn_in(compact)) or compact}", _unpadded(words)


def _unpadded(words: list[str]) -> str:
    """Return the runs of digits and of letters, each with a dot after it, so that one key can start another."""
    text = re.sub(r"(?<=\D) (?=\D)", "", " ".join(words))
    return "parts:" + "".join(f"{digits or letters}." for digits, letters in _PARTS.findall(text))


def partners_id(record: Record) -> str:
    """Return the partner's id for the record, or nothing if it is only the path of titles that leads to a series."""
    is_path = record.level and "/" in record.source_id and record.source_id.endswith(f"/{record.title}")
    return "" if is_path else record.source_id
