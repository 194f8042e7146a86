"""The shapes of the public answers, for the OpenAPI document."""

from __future__ import annotations

from typing import Any

from pydantic import BaseModel, Field


class Date(BaseModel):
    text: str = Field(description="As the cataloguer wrote it.")
    earliest: str | None = Field(description="A proleptic Gregorian ISO day; null for an open end.")
    latest: str | None
    edtf: str | None


class Record(BaseModel):
    id: str
    source: str
    source_id: str
    status: str
    level: str | None
    parent: str | None
    fields: dict[str, list[str]] = Field(description="The common fields.")
    dates: list[Date]
    native: list[list[Any]] = Field(description="The partner's public fields: [name, text] or [name, [fields]].")
    labels: dict[str, list[str]] = Field(description="The partner's label for each value in `fields`.")
    link: str | None
    thumbnail: str | None
    related: list[str]
    datestamp: str
    manifest: str = Field("", description="The IIIF manifest of its images; left out if none is kept here.")


class Child(Record):
    children: int = Field(description="How many records lie directly under it.")
    descendants: int | None = Field(description="How many lie under it in all; null while the index cannot say.")


class Children(BaseModel):
    total: int
    children: list[Child]


class Passage(BaseModel):
    text: str
    match: bool


class Hit(Record):
    snippet: list[Passage]


class FacetValue(BaseModel):
    value: str
    count: int


class Extent(Date):
    problem: str | None = Field(description="Why the text could not be read as a date.")


class Authority(BaseModel):
    id: str
    kind: str = Field(description="person, subject, place or time.")
    name: str
    variants: list[str]
    broader: list[str]
    narrower: list[str]
    related: list[str]
    dates: Extent | None = Field(description="A person's life, or a period's extent.")
    note: str
    details: list[tuple[str, str]] = Field(description="The file's other fields, as [label, text].")


class Authorities(BaseModel):
    total: int
    entries: list[Authority]


class AuthorityLink(BaseModel):
    value: str = Field(description="As it stands in the record.")
    authority_id: str
    name: str
    kind: str


class Widening(BaseModel):
    typed: str
    entry: Authority
    added: list[str] = Field(description="The entry's other names, which were searched for too.")


class Loosening(BaseModel):
    how: str = Field(description="number, numerals, plural, punctuation, pinyin, words or short_title.")
    typed: str
    added: list[str] = Field(description="The other forms that were searched for too, where they can be written out.")


class Results(BaseModel):
    total: int
    hits: list[Hit]
    facets: dict[str, list[FacetValue]]
    cursor: str | None = Field(description="Pass it back for the next page; null on the last.")
    widened: list[Widening]
    loosened: list[Loosening] = Field(description="How the words were loosened, if that changed the hits.")
    suggestion: str | None = Field(description="If little or nothing was found, a corrected query that finds more.")


class Collection(BaseModel):
    name: str
    title: str
    title_en: str
    records: int


class Problem(BaseModel):
    detail: str
