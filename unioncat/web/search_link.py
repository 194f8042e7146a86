"""The address of a search, and of the searches that differ from it in one parameter."""

from __future__ import annotations

from dataclasses import dataclass
from urllib.parse import urlencode

from unioncat.http.dependencies import SearchParameters
from unioncat.query import FACETS


@dataclass(frozen=True, slots=True)
class SearchLink:
    """A search's query string. It has no page or cursor, so every link leads to a first page."""

    pairs: tuple[tuple[str, str], ...] = ()

    @classmethod
    def of(cls, asked: SearchParameters) -> SearchLink:
        usual = SearchParameters()
        pairs = [("q", asked.q.strip()), ("from", asked.earliest.strip()), ("to", asked.latest.strip())]
        pairs += [(facet, value) for facet, values in asked.filters().items() for value in dict.fromkeys(values)]
        for name in ("sort", "size", "widen"):
            if getattr(asked, name) != getattr(usual, name):
                pairs.append((name, str(getattr(asked, name)).lower()))
        return cls(tuple(pair for pair in pairs if pair[1]))

    def __str__(self) -> str:
        return f"/search?{urlencode(self.pairs)}" if self.pairs else "/search"

    def values(self, name: str) -> list[str]:
        return [value for key, value in self.pairs if key == name]

    def without(self, *names: str) -> SearchLink:
        return SearchLink(tuple(pair for pair in self.pairs if pair[0] not in names))

    def setting(self, name: str, *values: str) -> SearchLink:
        return SearchLink((*self.without(name).pairs, *((name, value) for value in values)))

    def toggling(self, name: str, *values: str) -> SearchLink:
        chosen = self.values(name)
        return self.setting(name, *(each for each in (*chosen, *values) if (each in chosen) != (each in values)))

    def unfiltered(self) -> SearchLink:
        return self.without("from", "to", *FACETS)
