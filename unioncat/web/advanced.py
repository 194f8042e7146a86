"""The advanced search form. It redirects to `/search`, with its rows written in the search box's syntax."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from itertools import groupby, zip_longest
from typing import Annotated, Literal

from fastapi import APIRouter, Query, Request, Response
from fastapi.responses import RedirectResponse

from unioncat.catalogue import reading
from unioncat.catalogue.typed_search import DateRangeError, clause_of
from unioncat.common_fields import COMMON_FIELDS
from unioncat.dates import Span
from unioncat.errors import UsageError
from unioncat.http.dependencies import Search, TheCatalogue
from unioncat.index import parse
from unioncat.messages import Message
from unioncat.query import AnyOf, Clause, Not, Phrase, quote_phrase, required
from unioncat.record import ELEMENTS
from unioncat.web import typed_dates
from unioncat.web.facets import Facets
from unioncat.web.language import language_of
from unioncat.web.pages import render
from unioncat.web.routing import page_route
from unioncat.web.search_link import SearchLink

router = APIRouter()
route = page_route(router)

MAX_ROWS = 12
_TERM = re.compile(r'["“]([^"“”]*)["”]|「([^」]*)」|(\S+)')

Match = Literal["all", "any", "phrase", "none", "query"]


@dataclass(frozen=True, slots=True)
class Row:
    element: str = ""
    match: Match = "all"
    words: str = ""

    def syntax(self, read_date: Callable[[str], Span]) -> str:
        if self.match == "query":
            return f"{self.element}:({self.words})" if self.element and self.words.strip() else self.words.strip()
        if self.match == "phrase" or (self.element == "date" and _is_one_date(self.words, read_date)):
            texts = [(self.words, self.match == "phrase")]
        else:
            texts = [(word or quoted or cornered, not word) for quoted, cornered, word in _TERM.findall(self.words)]
        texts = [(text, is_phrase) for text, is_phrase in texts if any(map(str.isalnum, text))]
        terms = [quote_phrase(text, self.element, always=is_phrase) for text, is_phrase in texts]
        if self.match == "none":
            return " ".join(f"-{term}" for term in terms)
        return (" OR " if self.match == "any" else " ").join(terms)


def _is_one_date(text: str, read: Callable[[str], Span]) -> bool:
    """Whether the words are a date only together, as March 1750 is."""
    whole, *parts = (bool(span.earliest or span.latest) for span in map(read, [text, *text.split()]))
    return whole and not all(parts)


def _rows_of(text: str, read_date: Callable[[str], Span]) -> list[Row]:
    """Return a query as rows, or as one row in its own syntax if rows cannot say the same."""
    if parse(text, lambda name, _: f"@{name}") != parse(text):  # a row would quote a project's own field as text
        return [Row("", "query", text)]
    rows: list[Row] = []
    for (element, match), group in groupby(map(_row_of, required(parse(text))), lambda row: (row.element, row.match)):
        alike = list(group)
        rows += [Row(element, match, " ".join(row.words for row in alike))] if match in ("all", "none") else alike
    is_same = parse(" ".join(row.syntax(read_date) for row in rows)) == parse(text)
    return rows if is_same and len(rows) < MAX_ROWS else [Row("", "query", text)]


def _row_of(clause: Clause) -> Row:
    match clause:
        case Phrase(text, element, quoted, truncated):
            return Row(str(element or ""), "phrase" if quoted else "all", text + "*" * truncated)
        case Not(part):
            return replace(_row_of(part), match="none")
        case AnyOf((first, *_) as parts):
            return Row(_row_of(first).element, "any", " ".join(_row_of(part).words for part in parts))
    return Row()


@route("/advanced")
def advanced_page(
    request: Request,
    catalogue: TheCatalogue,
    asked: Search,
    field: Annotated[list[str] | None, Query(max_length=MAX_ROWS)] = None,
    match: Annotated[list[Match] | None, Query(max_length=MAX_ROWS)] = None,
    words: Annotated[list[str] | None, Query(max_length=MAX_ROWS)] = None,
    action: Literal["", "search", "add"] = "",
    group: Literal["", "fonds"] = "",
) -> Response:
    if unknown := set(field or ()).difference(ELEMENTS, [""]):
        raise UsageError(Message("there is no field “{field}” to search in", field=min(unknown)))
    read_date = catalogue.date_reader()
    cells = zip_longest(field or (), match or (), words or ())
    rows = [Row(element or "", how or "all", text or "") for element, how, text in cells]
    if not rows and asked.q.strip():
        rows = [*_rows_of(asked.q.strip(), read_date), Row()]
    asked.q = " ".join(filter(None, (row.syntax(read_date) for row in rows)))
    link, wrong = SearchLink.of(replace(asked, fields="all"), group), None
    try:
        clause_of(catalogue, "", asked.earliest, asked.latest)
    except DateRangeError as fault:
        wrong = typed_dates.wrong_range(request, catalogue, asked, fault)
    if action == "search" and not wrong:
        return RedirectResponse(str(link), 303)
    rows = rows or [Row(), Row("title"), Row("creator")]
    if action == "add" and len(rows) < MAX_ROWS:
        rows.append(Row())
    collections = reading.collections(catalogue)
    facets = Facets({}, link.without("collection"), collections, language_of(request))
    return render(
        request,
        "advanced.html",
        400 if wrong else 200,
        asked=asked,
        link=link,
        rows=rows,
        wrong=wrong,
        ends={} if wrong else typed_dates.ends(catalogue, link),
        added=action == "add",
        room=len(rows) < MAX_ROWS,
        elements={name: COMMON_FIELDS[name] for name in ELEMENTS},
        collections=collections,
        filters=[facets.choice(name, value, 0) for name, value in facets.link.filters()],
        branch=reading.record(catalogue, asked.within) if asked.within else None,
    )
