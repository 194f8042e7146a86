"""A record's values under their labels."""

from __future__ import annotations

from collections.abc import Iterable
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
from unioncat.profile import Field, Label, Level, Profile
from unioncat.record import Entry, Record
from unioncat.web.listed_fields import listed
from unioncat.web.text import is_web_address

_ORDER = {name: place for place, name in enumerate(COMMON_FIELDS)}

Links = dict[tuple[str, str, str], str]  # the id of the record that a value names, by its level, path and text


@dataclass(slots=True)
class Row:
    name: str
    label: Label
    values: list[str] = field(default_factory=list)
    rows: list[Row] = field(default_factory=list)  # of a group
    ancestor: Record | None = None  # that the values are inherited from
    facet: str | None = None  # that counts its values
    links: dict[str, str] = field(default_factory=dict)  # the id of the record that a value names


def page_rows(
    record: Record, profile: Profile, language: str, inherited: dict[str, Inherited], links: Links | None = None
) -> dict[str, Any]:
    """Return the rows of a record's page: its `common` fields, its `rights` and its `native` fields.

    A level's `detailed` list takes the place of the record's own common and native fields.
    """
    rows, level = common_rows(record, language, inherited), profile.level(record.level)
    common = [row for row in rows if not row.name.startswith("rights")]
    own = own_rows(record, level, level.detailed, links or {})
    return {
        "detailed": own if level.detailed else [],
        "common": [row for row in common if row.ancestor or not level.detailed],
        "rights": [row for row in rows if row.name.startswith("rights")],
        "native": [] if level.detailed else own,
        "headings": {text: row.facet for row in common if row.facet for text in row.values},
    }


def side_sections(
    records: Iterable[Record], profile: Profile, links: Links
) -> list[tuple[Label, list[tuple[Record, list[Row]]]]]:
    """Return each side file's label, and its records with the rows of each."""
    sections: dict[str, list[tuple[Record, list[Row]]]] = {}
    for record in records:
        level = profile.level(record.level)
        sections.setdefault(level.name, []).append((record, own_rows(record, level, level.brief, links)))
    return [(profile.level(name).label, each) for name, each in sections.items()]


def own_rows(record: Record, level: Level, paths: tuple[str, ...], links: Links) -> list[Row]:
    """Return the rows of these native fields in this order, or with no paths those of all."""
    rows = native_rows(listed(record.native, paths) if paths else record.native, level.fields)
    pending = [(row.name, row) for row in rows] if links else []
    for path, row in pending:
        row.links = {
            text: id for text in row.values if (id := links.get((level.name, path, text), record.id)) != record.id
        }
        pending += [(f"{path}/{each.name}", each) for each in row.rows]
    return rows


def _facet(name: str) -> str | None:
    """Return the facet that counts the values of a common field."""
    element = name.partition(".")[0]
    return "place" if name == "coverage.spatial" else element if element in ("creator", "subject", "type") else None


def common_rows(record: Record, language: str, inherited: dict[str, Inherited]) -> list[Row]:
    """Return the record's own and inherited fields in their usual order, without the title that heads the page."""
    rows = []
    for name, values in record.fields.items():
        if name == "title":
            values = values[1:]
        elif name == "language":
            values = [language_label(code).in_language(language) for text in values for code in language_codes(text)]
        if values:
            label = COMMON_FIELDS.get(name) or Label(name, name)
            rows.append(Row(name, label, list(dict.fromkeys(values)), facet=_facet(name)))
    for name, (values, ancestor) in inherited.items():
        rows.append(Row(name, COMMON_FIELDS[name], values, ancestor=ancestor, facet=_facet(name)))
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
