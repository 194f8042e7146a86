"""Choose what tells a record from the others, in this export and in the next."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from unioncat.mappings.drafting.audience import Meanings
from unioncat.mappings.drafting.survey import Column, Kind

_NUMBERS = ("id:reference", "id:accession", "id:key", "id:number", "id:counter")  # the most lasting first
# What is added to a title that is not unique, beginning with what is least often corrected.
_TELLING = ("id:", "identifier", "address:", "creator", "date:", "title", "format", "")
_MOST_PARTS = 6


def permanent_numbers(kind: Kind, public: Meanings) -> list[Column]:
    """Return the field that holds the records' own numbers, or one for each sheet. A few may be missing or doubled."""
    records = kind.compared_count
    single = (column for column in public if not any(each.repeats for each in (column, *column.groups())))
    distinct = {column: kind.distinct(column) for column in single if public[column] in _NUMBERS}

    def rank(column: Column) -> tuple[bool, bool, int, int]:
        place = _NUMBERS.index(public[column])
        return place > 1, distinct[column] < records, place, -distinct[column]

    def is_enough(count: int) -> bool:
        return count >= 0.8 * records or (records - count <= 2 and count >= 0.6 * records)

    ranked = sorted((column for column in distinct if distinct[column]), key=rank)
    are_apart = len(ranked) > 1 and sum(column.filled for column in ranked) <= kind.count
    if are_apart and is_enough(kind.distinct(*ranked)):
        return ranked
    return [column for column in ranked if is_enough(distinct[column])][:1]


def is_counter(column: Column, meaning: str) -> bool:
    """Return whether the values may be places in the list, which the next export gives to other records."""
    if not meaning.startswith("id:") or column.numbers < 0.8 * column.filled or not column.filled:
        return False
    span = column.highest - column.lowest + 1
    if meaning in ("id:reference", "id:accession", "id:key"):
        is_padded = any(value[0] == "0" and len(value) > 1 for value in column.values)
        return column.lowest <= 1 and span <= column.numbers and not is_padded
    if meaning == "id:counter":
        return True
    is_dense = span <= 3 * column.numbers + 10
    return column.highest < 1000 or (column.lowest < 100_000 and (is_dense or column.ascends))


def derived_id(kind: Kind, public: Meanings, titles: list[Column]) -> str | dict[str, str]:
    """Return a rule for records without numbers: a digest of as few public values as tell them apart."""
    records = kind.compared_count
    for column, meaning in public.items():
        if meaning == "address:link" and not column.repeats and kind.distinct(column) == records:
            return f"{{{column.path}|digest}}"
    parts = titles[:]
    told = kind.distinct(*parts)
    others = [column for column in public if column not in parts and column.filled]
    others.sort(key=lambda column: next(n for n, start in enumerate(_TELLING) if public[column].startswith(start)))
    for column in others:
        if told < records and len(parts) < _MOST_PARTS and (more := kind.distinct(*parts, column)) > told:
            parts, told = [*parts, column], more
    for column in parts[-2::-1]:  # a later field may have made an earlier one needless
        fewer = [part for part in parts if part is not column]
        # By chance, a few records may all have different dates or creators. Only addresses and numbers name one.
        is_named = column not in titles or any(public[part].startswith(("id", "address:")) for part in fewer)
        if is_named and kind.distinct(*fewer) == told:
            parts = fewer
    return _digest(parts)


def declared_numbers(public: Meanings) -> list[Column]:
    """Return the field whose name says best that it numbers the records, where there are no values."""
    single = [c for c in public if public[c] in _NUMBERS[:-1] and not any(each.repeats for each in (c, *c.groups()))]
    return sorted(single, key=lambda column: (_NUMBERS.index(public[column]), len(column.groups())))[:1]


def declared_id(
    public: Meanings, titles: list[Column], numbers: list[Column], is_certain: Callable[[Column], bool]
) -> Any:
    """Return a rule that takes the number and, if a record may lack that, a digest of its most telling values."""
    holes = [f"{{{column.path}}}" for column in numbers]
    if numbers and is_certain(numbers[0]):
        return holes[0]
    lasting = [
        c for c in public if c not in (*titles, *numbers) and public[c] not in ("date.modified", "date.catalogued")
    ]
    telling = [start.rstrip(":") for start in _TELLING]
    lasting.sort(key=lambda column: next(n for n, start in enumerate(telling) if public[column].startswith(start)))
    digest = _digest([*titles, *lasting][: 2 * _MOST_PARTS])
    return {"first": [*holes, digest]} if holes else digest


def _digest(parts: list[Column]) -> str | dict[str, str]:
    if len(parts) == 1:
        return f"{{{parts[0].path}|digest}}"
    return (
        {"as": "".join(f"[{n}={{{part.path}}};]" for n, part in enumerate(parts, 1)), "then": "digest"} if parts else ""
    )
