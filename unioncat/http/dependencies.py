"""What routes ask for: the catalogue, and a search read from the query string."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Annotated

from fastapi import Depends, Request
from fastapi import Query as Parameter

from unioncat.catalogue import Catalogue
from unioncat.catalogue.search import MAX_SIZE
from unioncat.catalogue.typed_search import MAX_QUERY, Fields, TypedSearch
from unioncat.query import FILTERS, SYNTAX, Query, Sort


async def _catalogue(request: Request) -> Catalogue:
    catalogue: Catalogue = request.app.state.catalogue
    return catalogue


TheCatalogue = Annotated[Catalogue, Depends(_catalogue)]

_Facet = Annotated[list[str] | None, Parameter(description="Repeat it to allow several values.")]
_DATE = "A date in any calendar, such as 乾隆6年 or 1750."


@dataclass
class SearchParameters:
    q: Annotated[str, Parameter(max_length=MAX_QUERY, description=SYNTAX)] = ""
    earliest: Annotated[str, Parameter(alias="from", max_length=MAX_QUERY, description=_DATE)] = ""
    latest: Annotated[str, Parameter(alias="to", max_length=MAX_QUERY, description=_DATE)] = ""
    collection: _Facet = None
    level: _Facet = None
    type: _Facet = None
    subject: _Facet = None
    creator: _Facet = None
    place: _Facet = None
    language: _Facet = None
    period: _Facet = None
    has_image: _Facet = None
    sort: Sort = "relevance"
    size: Annotated[int, Parameter(ge=0, le=MAX_SIZE)] = 20
    cursor: Annotated[str, Parameter(max_length=4000, description="From the page before.")] = ""
    widen: Annotated[bool, Parameter(description="Also search for other names, and other forms of the words.")] = True
    level_label: Annotated[list[str] | None, Parameter(description="A level as it is shown, such as File or 卷.")] = (
        None
    )
    within: Annotated[str, Parameter(max_length=MAX_QUERY, description="The id of a record to search under.")] = ""
    top: Annotated[bool, Parameter(description="Only records that are not part of another.")] = False
    fields: Annotated[Fields, Parameter(description="`marked` searches only those that the `collection` marks.")] = (
        "all"
    )

    def filters(self) -> dict[str, list[str]]:
        return {name: values for name in FILTERS if (values := [v for v in getattr(self, name) or () if v])}

    def typed(self) -> TypedSearch:
        return TypedSearch(
            self.q, self.earliest, self.latest, self.filters(), self.widen, self.within, self.top, self.fields
        )

    def query(self, catalogue: Catalogue) -> Query:
        return replace(self.typed().query(catalogue), sort=self.sort, size=self.size, cursor=self.cursor or None)


Search = Annotated[SearchParameters, Depends()]
