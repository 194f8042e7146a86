"""A record's values under their labels."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any

from unioncat.common_fields import COMMON_FIELDS
from unioncat.dates import Span
from unioncat.dates.display import ends_in_reign_years
from unioncat.formats.inheritance import Inherited
from unioncat.formats.values import iso_ends
from unioncat.index import language_label
from unioncat.languages import language_codes
from unioncat.messages import Message
from unioncat.profile import Field, Label, Profile
from unioncat.record import Entry, Record
from unioncat.web.text import is_web_address

_ORDER = {name: place for place, name in enumerate(COMMON_FIELDS)}


@dataclass(slots=True)
class Row:
    name: str
    label: Label
    values: list[str] = field(default_factory=list)
    rows: list[Row] = field(default_factory=list)  # of a group
    ancestor: Record | None = None  # that the values are inherited from


def page_rows(record: Record, profile: Profile, language: str, inherited: dict[str, Inherited]) -> dict[str, Any]:
    """Return the rows of a record's page: its `common` fields, its `rights` and its `native` fields."""
    rows = common_rows(record, language, inherited)
    return {
        "common": [row for row in rows if not row.name.startswith("rights")],
        "rights": [row for row in rows if row.name.startswith("rights")],
        "native": native_rows(record.native, profile.level(record.level).fields),
    }


def common_rows(record: Record, language: str, inherited: dict[str, Inherited]) -> list[Row]:
    """Return the record's own and inherited fields in their usual order, without the title that heads the page."""
    rows = []
    for name, values in record.fields.items():
        if name == "title":
            values = values[1:]
        elif name == "language":
            values = [language_label(code).in_language(language) for text in values for code in language_codes(text)]
        if values:
            rows.append(Row(name, COMMON_FIELDS.get(name) or Label(name, name), list(dict.fromkeys(values))))
    for name, (values, ancestor) in inherited.items():
        rows.append(Row(name, COMMON_FIELDS[name], values, ancestor=ancestor))
    return sorted(rows, key=lambda row: _ORDER.get(row.name, len(_ORDER)))


def native_rows(entries: list[Entry], table: dict[str, Field]) -> list[Row]:
    """Return the native values as rows. Repeats of a field share a row, and each group has its own."""
    rows: list[Row] = []
    for name, content in entries:
        known, bare = table.get(name), name.lstrip("@")
        row = Row(name, known.label if known else Label(bare, bare))
        if isinstance(content, str):
            row.values = [content]
        else:
            row.values = [text for key, text in content if key == "."]
            row.rows = native_rows([entry for entry in content if entry[0] != "."], known.fields if known else {})
        if rows and rows[-1].name == name and not (row.rows or rows[-1].rows):
            rows[-1].values += row.values
        else:
            rows.append(row)
    return rows


def western(span: Span, language: str) -> str:
    """Return the span as precisely as the date was given: `1888`, `1806-01-30` or `1901 – 1902`."""
    return _range(*(end and _with_era(end, language) for end in iso_ends(span)))


def day(span: Span, end: str, language: str) -> str:
    """Return the day at which a search `from` the span starts, or at which one `to` it ends."""
    iso = span.earliest if end == "from" else span.latest
    return _with_era(iso, language) if iso else "…"


def chinese(span: Span) -> str:
    """Return the span in reign years, or an empty text if the reign tables cannot name one of its ends."""
    ends = ends_in_reign_years(span)
    return _range(*ends) if ends else ""


def reference(record: Record) -> str:
    """Return the number by which the holder knows the item, or an empty text."""
    return next((value for value in record.element("identifier") if not is_web_address(value)), "")


def _with_era(iso: str, language: str) -> str:
    year, dash, rest = iso.lstrip("-").partition("-")
    if iso.startswith("-") or not int(year):
        return Message("{year} BCE", year=f"{int(year) + 1}{dash}{rest}").in_language(language)
    return f"{int(year)}{dash}{rest}"


def _range(first: str | None, last: str | None) -> str:
    return (first or "") if first == last else f"{first or '…'} – {last or '…'}"
