"""Facet values for a page, each with its label, its count and the link that adds or removes it."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

from unioncat.authority import name_key
from unioncat.catalogue import levels
from unioncat.catalogue.reading import Collection
from unioncat.index import PERIOD_YEARS, language_code, language_label
from unioncat.index.facets import MERGED_FACETS, facet_key
from unioncat.languages import language_codes
from unioncat.mappings.records import shelf_mark
from unioncat.profile import Label
from unioncat.query import FACETS, FILTERS
from unioncat.web.histogram import chosen_periods
from unioncat.web.search_link import SearchLink

# The facets that a page shows, each with the one that the index counts for it.
COUNTED_AS = {facet: facet for facet in FACETS if facet != "level"} | {"level_label": "collection_level"}

_MOST_PERIODS = 30

Counts = list[tuple[str, int]]


@dataclass(frozen=True, slots=True)
class Choice:
    facet: str
    value: str
    label: Label
    count: int  # 0 for a chosen value that is not among those counted
    chosen: bool
    link: SearchLink
    years: tuple[int, int] | None = None


class Facets:
    def __init__(self, counts: dict[str, Counts], link: SearchLink, held: Iterable[Collection], language: str) -> None:
        self._language, held = language, list(held)
        self._counts = counts | {"level_label": levels.by_label(counts.get("collection_level", []), held, language)}
        self.link = link.setting("language", *dict.fromkeys(map(language_code, link.values("language"))))
        for facet in (*MERGED_FACETS, "level_label"):
            if chosen := link.values(facet):  # a chosen value is the same entry, however the link spells it
                spellings = {facet_key(value): value for value in (*chosen, *dict(self._counts.get(facet, ())))}
                self.link = self.link.setting(facet, *dict.fromkeys(spellings[facet_key(each)] for each in chosen))
        self._labels: dict[tuple[str, str], Label] = {}
        for collection in held:
            self._labels["collection", collection.name] = collection.title
            for name, label in collection.levels.items():
                self._labels.setdefault(("level", name), label)

    def choices(self, facet: str) -> list[Choice]:
        """Return the facet's values, with the chosen ones first."""
        chosen, counts = self.link.values(facet), dict(self._counts.get(facet, ()))
        values = list(counts)
        if facet == "period":
            commonest = sorted(values, key=lambda value: -counts[value])[:_MOST_PERIODS]
            values = sorted(commonest, key=int)
        elif facet == "has_image" and "yes" not in counts:
            values = []
        return [self.choice(facet, value, counts.get(value, 0)) for value in dict.fromkeys([*chosen, *values])]

    def values(self, facet: str, text: str, *, by_name: bool) -> Counts:
        """Return the values whose label holds each word of the text, in any form of its characters."""
        words = [name_key(word) for word in text.split()]
        named = language_codes(text) if facet == "language" else ()

        def is_sought(value: str) -> bool:
            label = self._label(facet, value)
            names = name_key(value if label.zh == label.en == value else f"{value} {label.zh} {label.en}")
            return value in named or all(word in names for word in words)

        counts = [count for count in self._counts.get(facet, ()) if not words or is_sought(count[0])]
        if by_name and facet != "period":
            counts.sort(key=lambda each: shelf_mark(facet_key(self._label(facet, each[0]).in_language(self._language))))
        elif facet == "period" and not by_name:
            counts.sort(key=lambda each: -each[1])
        return counts

    def applied(self) -> list[Choice]:
        """Return the filters in force. Periods with no records between them are shown as one range."""
        runs: list[list[int]] = []
        counted = [int(period) for period, _ in self._counts.get("period", ())]
        for period in chosen_periods(self.link):
            if runs and not any(runs[-1][-1] < other < period for other in counted):
                runs[-1].append(period)
            else:
                runs.append([period])
        joined = {("period", str(period)) for run in runs for period in run}
        singles = [self.choice(*pair, 0) for pair in self.link.pairs if pair[0] in FILTERS and pair not in joined]
        return singles + [self.choice("period", str(run[0]), 0, *map(str, run[1:])) for run in runs]

    def choice(self, facet: str, value: str, count: int, *later: str) -> Choice:
        """Return one value as a choice. A period may be the first of a range, with the `later` ones."""
        years = None
        if facet == "period" and chosen_periods(SearchLink(((facet, value),))):
            years = int(value), int((value, *later)[-1]) + PERIOD_YEARS - 1
        chosen, link = value in self.link.values(facet), self.link.toggling(facet, value, *later)
        return Choice(facet, value, self._label(facet, value), count, chosen, link, years)

    def _label(self, facet: str, value: str) -> Label:
        return language_label(value) if facet == "language" else self._labels.get((facet, value), Label(value, value))
