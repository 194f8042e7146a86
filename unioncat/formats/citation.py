"""The parts of a citation, from which the page's citation, RIS and BibTeX are all written."""

from __future__ import annotations

import re
from dataclasses import dataclass
from typing import Literal

from unioncat.formats.format import Context
from unioncat.formats.inheritance import inherited, numbers
from unioncat.formats.values import iso_ends
from unioncat.record import Record
from unioncat.standard_numbers import doi_in, isbn_in

Kind = Literal["article", "thesis", "map", "sound", "video", "artwork", "book", "manuscript", "other"]

# The first kind whose words stand in the record's types or level.
_KINDS: dict[Kind, str] = {
    "thesis": r"thes[ie]s|dissertation|[學学]位論文|[碩博]士論文",
    "article": r"\barticle|文章|期刊論文|紀要論文|^篇$",
    "map": r"\bmaps?\b|cartographic|地圖|地図|輿圖",
    "sound": r"\bsound|\baudio\b|錄音|録音",
    "video": r"moving ?image|\bvideo|影片|錄影",
    "artwork": r"physical ?object|painting|calligraphy|antiqua|器物|書畫|繪畫|書法",
    "book": r"^(?:e-?)?books?$|monograph|圖書|図書|善本|古籍",
    "manuscript": r"manuscript|archiv|檔案|文書|手稿",
}


@dataclass(frozen=True, slots=True)
class Citation:
    kind: Kind
    title: str
    authors: list[str]
    date: str  # as it was written
    issued: str  # its first year, month or day in ISO 8601, if it was read and is of the common era
    edition: str
    place: str
    publisher: str
    part_of: list[str]  # the titles of the levels above, from the fonds or the journal down
    collection: str
    holder: str
    call_number: str
    container: str  # the box and folder, or an inventory number
    doi: str
    isbn: str
    language: str
    abstract: str
    keywords: list[str]
    rights: list[str]
    url: str


def citation(record: Record, context: Context) -> Citation:
    ancestors = context.ancestors(record) if record.parent else []
    fields = record.fields | {name: each.values for name, each in inherited(record, ancestors).items()}

    def first(*names: str) -> str:
        return next((value for name in names for value in fields.get(name, ())), "")

    identifiers = record.element("identifier")
    doi, isbn = (next(filter(None, map(find, identifiers)), "") for find in (doi_in, isbn_in))
    container = first("identifier.inventory_number")
    # The record's own number comes before one that it inherits. Outside a fonds, an inventory number is the shelf mark.
    listed = [
        *numbers(record, "identifier.call_number"),
        *([] if ancestors else [container]),
        *numbers(record, "identifier"),
    ]
    listed += [*fields.get("identifier.call_number", ()), *fields.get("identifier", ())]
    call_number = next((each for each in listed if each and not ("://" in each or doi_in(each) or isbn_in(each))), "")
    start = next((iso for span in record.dates if (iso := iso_ends(span)[0])), "")
    return Citation(
        kind=_kind(record, bool(isbn)),
        title=": ".join([record.title.rstrip(" ,;:/") or record.title, *fields.get("title.subtitle", ())[:1]]),
        authors=record.element("creator"),
        date=next((span.text for span in record.dates), "") or next(iter(record.element("date")), ""),
        issued="" if start.startswith(("-", "0000")) else start,
        edition=first("description.edition"),
        place=first("publisher.place"),
        publisher=first("publisher"),
        part_of=[each.title.rstrip(" ,;:/") for each in ancestors],
        collection=context.title(record.source),
        holder=first("rights.repository"),
        call_number=call_number,
        container="" if container == call_number else container,
        doi=doi,
        isbn=isbn,
        language=first("language"),
        abstract=first("description.abstract", "description"),
        keywords=record.element("subject"),
        rights=[*fields.get("rights.access_rights", ()), *fields.get("rights", ()), *fields.get("rights.license", ())],
        url=context.record_url(record.id),
    )


def _kind(record: Record, has_isbn: bool) -> Kind:
    # The genres of an archival unit list what it holds, such as articles, and do not say what it is.
    names = [*record.fields.get("type", ()), record.level] if record.level else record.element("type")
    for kind, words in _KINDS.items():
        if any(re.search(words, name, re.IGNORECASE) for name in names):
            return kind
    if has_isbn or (record.fields.get("publisher") and not record.parent):
        return "book"
    return "manuscript" if record.level else "other"
