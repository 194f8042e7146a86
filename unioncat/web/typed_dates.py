"""The dates that a reader typed: how each was read, and the links that correct one that could not be."""

from __future__ import annotations

import re
from dataclasses import dataclass
from urllib.parse import urlencode

from fastapi import Request

from unioncat.catalogue import Catalogue
from unioncat.catalogue.typed_search import DateRangeError, TypedSearch, seeks_date
from unioncat.dates import Span
from unioncat.dates.candidates import candidates
from unioncat.http.dependencies import SearchParameters
from unioncat.query import Phrase, quote_phrase, sought
from unioncat.web.search_link import SearchLink


@dataclass(frozen=True, slots=True)
class TypedDate:
    span: Span
    candidates: list[tuple[Span, str]]  # if it is ambiguous: what it may mean, each with the address of that search


@dataclass(frozen=True, slots=True)
class WrongRange:
    message: str
    unread: TypedDate | None  # None if the dates are the wrong way round
    names: list[str]  # of the boxes to correct
    swapped: str


def ends(catalogue: Catalogue, link: SearchLink) -> dict[str, Span]:
    """Return how the boxes `from` and `to` were read."""
    return {name: catalogue.date_reader()(text) for name in ("from", "to") for text in link.values(name)}


def in_words(catalogue: Catalogue, typed: TypedSearch, link: SearchLink) -> list[TypedDate]:
    """Return how the words that are sought in a date field were read."""
    words = "".join(link.values("q"))
    found = []
    for term in sought(typed.parsed(catalogue)):
        if isinstance(term, Phrase) and seeks_date(term):
            span = (read := catalogue.date_reader())(term.text)
            meant = [] if span.earliest or span.latest else candidates(span, read)
            if not (span.earliest or span.latest or meant or getattr(term.element, "is_date", True)):
                continue  # these fields hold other things too
            # The same text may also stand elsewhere in the query, so look first behind a field's name.
            named = re.search(rf"[:：]\W?({re.escape(term.text)})", words)
            start = named.start(1) if named else words.index(term.text)
            written = (each.text if term.quoted else quote_phrase(each.text) for each in meant)
            changed = (words[:start] + each + words[start + len(term.text) :] for each in written)
            addresses = [str(link.setting("q", each)) for each in changed]
            found.append(TypedDate(span, list(zip(meant, addresses, strict=True))))
    return found


def wrong_range(request: Request, catalogue: Catalogue, asked: SearchParameters, fault: DateRangeError) -> WrongRange:
    """Return what the form shows about the fault. Its links send the same form again, with the dates changed."""

    def address(changes: dict[str, str]) -> str:
        kept = [pair for pair in request.query_params.multi_items() if pair[0] not in (*changes, "page", "cursor")]
        return "?" + urlencode([*kept, *changes.items()])

    swapped = address({"from": asked.latest, "to": asked.earliest})
    if not (span := fault.unread):
        return WrongRange(fault.args[0], None, ["from", "to"], swapped)
    names = [
        name for name, text in (("from", asked.earliest), ("to", asked.latest)) if text.strip() == span.text.strip()
    ]
    meant = [(each, address(dict.fromkeys(names, each.text))) for each in candidates(span, catalogue.date_reader())]
    return WrongRange(fault.args[0], TypedDate(span, meant), names, swapped)
