"""The address of a search, and of the searches that differ from it in one parameter."""

from __future__ import annotations

from dataclasses import dataclass
from urllib.parse import urlencode

from unioncat.catalogue.typed_search import TypedSearch
from unioncat.http.dependencies import SearchParameters
from unioncat.query import FILTERS


@dataclass(frozen=True, slots=True)
class SearchLink:
    """A search's query string. It has no page or cursor, so every link leads to a first page."""

    pairs: tuple[tuple[str, str], ...] = ()

    @classmethod
    def of(cls, asked: SearchParameters, group: str = "") -> SearchLink:
        usual = SearchParameters()
        pairs = [
            (name, str(value)) for name in ("sort", "size") if (value := getattr(asked, name)) != getattr(usual, name)
        ]
        return cls((*pairs, ("group", group))).changed_to(asked.typed())

    def changed_to(self, typed: TypedSearch) -> SearchLink:
        """Return the link for other words and filters, with the order and the layout kept."""
        pairs = [("q", typed.words.strip()), ("from", typed.earliest.strip()), ("to", typed.latest.strip())]
        pairs += [(facet, value) for facet, values in typed.filters.items() for value in dict.fromkeys(values)]
        pairs += [("within", typed.within), ("top", "true" if typed.top else "")]
        pairs += [("fields", typed.fields)] if typed.fields != "all" and "collection" in typed.filters else []
        pairs += [pair for pair in self.pairs if pair[0] in ("sort", "size", "group")]
        return SearchLink(tuple(pair for pair in (*pairs, ("widen", "" if typed.widen else "false")) if pair[1]))

    def __str__(self) -> str:
        return self.at("/search")

    def at(self, path: str) -> str:
        """Return the address of another page that takes the same parameters."""
        return f"{path}?{urlencode(self.pairs)}" if self.pairs else path

    def filters(self) -> list[tuple[str, str]]:
        return [pair for pair in self.pairs if pair[0] in FILTERS]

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
        return self.without("from", "to", "within", "top", "fields", *FILTERS)
