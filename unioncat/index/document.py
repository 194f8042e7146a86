"""A record as the fields that an engine indexes."""

from __future__ import annotations

import re
from functools import lru_cache
from itertools import filterfalse
from typing import Any, TypeAlias

from unioncat.dates import year_of
from unioncat.han import fold, only_variants
from unioncat.index.analysis import indexed_text
from unioncat.index.days import LAST_DAY, UNDATED, blocks_between, day, day_range
from unioncat.languages import language_codes
from unioncat.query import FACETS
from unioncat.record import ELEMENTS, Record

Document: TypeAlias = dict[str, Any]

PERIOD_YEARS = 10
FACET_LENGTH = 250

TEXT_FIELDS = (*ELEMENTS, "native")
FACET_FIELDS = {facet: f"facet_{facet}" for facet in FACETS}

# Each sort key ends in the change's sequence number, so no two are equal and every engine gives one order.
NUMBER_KEYS = ("by_brevity", "by_oldest", "by_newest")
TITLE_KEY = "by_title"  # in hexadecimal, which keeps the order and is safe in a cursor
_SEQUENCE_BITS = 37
_TITLE_LENGTH = 40
_OPENING_MARKS = " \"'([「『《〈【〔“‘"

_TIME = re.compile(
    r"^\W*(?:ca?\.? ?)?\d[\d\W]*s?\W*$|\d{4}\s*[-–~/]\s*\d|\bcentur(?:y|ies)\b|\bdynasty\b"
    r"|[\d元一二三四五六七八九十〇]\s*年(?![街路巷])|世[紀纪]|[時时][期代]|年[間间代]"
    r"|^[東西南北]?[夏商周秦漢晉隋唐宋遼金元明清][代朝初末]?$|^(?:民國|明治|大正|昭和|日治|日據)$",
    re.IGNORECASE,
)


def document(record: Record, seq: int) -> Document:
    texts: dict[str, list[str]] = {}
    common = [record.source_id]
    places: list[str] = []
    for name, values in record.fields.items():
        element = _element(name)
        texts[element] = texts[element] + values if element in texts else values
        common += values
        if name.startswith("coverage.spatial"):
            places += values
        elif name == "coverage":
            written_dates = [span.text for span in record.dates if span.earliest or span.latest]
            places += [value for value in values if value not in written_dates and not _is_time(value)]
    if record.source_id not in (identifiers := texts.get("identifier", [])):
        texts["identifier"] = [record.source_id, *identifiers]
    if record.native and (native := {value for _, value in record.native_values()}.difference(common)):
        texts["native"] = [*texts.get("native", ()), *native]
        common += native

    title = record.title
    fields: Document = {name: indexed_text(values) for name, values in texts.items()}
    fields.update(
        id=record.id,
        typed=only_variants("".join(filterfalse(str.isascii, common))).replace("", " "),
        by_brevity=min(len(title), UNDATED) << _SEQUENCE_BITS | seq,
        by_title=f"{fold(title[:_TITLE_LENGTH]).lstrip(_OPENING_MARKS).encode().hex()}00{seq:010x}",
        facet_collection=record.source,
        facet_has_image="yes" if record.thumbnail else "no",
    )
    if record.level:
        fields["facet_level"] = record.level[:FACET_LENGTH]
    if places:
        fields["facet_place"] = _facet_values(places)
    for facet in ("type", "subject", "creator"):
        if facet in texts:
            fields[FACET_FIELDS[facet]] = _facet_values(texts[facet])
    if "language" in texts:
        fields["facet_language"] = _facet_values([code for text in texts["language"] for code in language_codes(text)])
    _add_dates(fields, record, seq)
    return fields


def _add_dates(fields: Document, record: Record, seq: int) -> None:
    starts: list[int] = []
    blocks: list[str] = []
    oldest, oldest_iso = UNDATED, ""
    for span in record.dates:
        if iso := span.earliest or span.latest:
            first, last = day_range(span.earliest, span.latest)
            starts.append(first)
            if last > first:
                blocks += blocks_between(first + 1, last)
            if day(iso) < oldest:
                oldest, oldest_iso = day(iso), iso
    fields["by_oldest"] = oldest << _SEQUENCE_BITS | seq
    fields["by_newest"] = (LAST_DAY - oldest if starts else UNDATED) << _SEQUENCE_BITS | seq
    if starts:
        fields["starts"] = starts
        fields["facet_period"] = str(year_of(oldest_iso) // PERIOD_YEARS * PERIOD_YEARS)
    if blocks:
        fields["blocks"] = blocks


def _facet_values(values: list[str]) -> list[str]:
    if len(values) == 1 and 0 < len(values[0]) <= FACET_LENGTH:
        return values
    return list({value[:FACET_LENGTH] for value in values if value})


@lru_cache(maxsize=1024)
def _element(name: str) -> str:
    if name == "title.series":  # every member of a series has it, so it must not rank as their own title
        return "relation"
    element = name.partition(".")[0]
    return element if element in ELEMENTS else "native"


@lru_cache(maxsize=4096)
def _is_time(coverage: str) -> bool:
    return bool(_TIME.search(coverage))
