"""Facet values for a page, each with its label, its count and the link that adds or removes it."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

from unioncat.catalogue.reading import Collection
from unioncat.index import PERIOD_YEARS, language_code, language_label
from unioncat.profile import Label
from unioncat.query import FACETS
from unioncat.web.histogram import chosen_periods
from unioncat.web.search_link import SearchLink

_MOST_PERIODS = 30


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
    def __init__(self, counts: dict[str, list[tuple[str, int]]], link: SearchLink, held: Iterable[Collection]) -> None:
        self._counts = counts
        self._link = link.setting("language", *dict.fromkeys(map(language_code, link.values("language"))))
        self._labels: dict[tuple[str, str], Label] = {}
        for collection in held:
            self._labels["collection", collection.name] = collection.title
            for name, label in collection.levels.items():
                self._labels.setdefault(("level", name), label)

    def choices(self, facet: str) -> list[Choice]:
        """Return the facet's values, with the chosen ones first."""
        chosen, counts = self._link.values(facet), dict(self._counts.get(facet, ()))
        values = list(counts)
        if facet == "period":
            commonest = sorted(values, key=lambda value: -counts[value])[:_MOST_PERIODS]
            values = sorted(commonest, key=int)
        elif facet == "has_image" and "yes" not in counts:
            values = []
        return [self._choice(facet, value, counts.get(value, 0)) for value in dict.fromkeys([*chosen, *values])]

    def applied(self) -> list[Choice]:
        """Return the filters in force. Periods with no records between them are shown as one range."""
        runs: list[list[int]] = []
        counted = [int(period) for period, _ in self._counts.get("period", ())]
        for period in chosen_periods(self._link):
            if runs and not any(runs[-1][-1] < other < period for other in counted):
                runs[-1].append(period)
            else:
                runs.append([period])
        joined = {("period", str(period)) for run in runs for period in run}
        singles = [self._choice(*pair, 0) for pair in self._link.pairs if pair[0] in FACETS and pair not in joined]
        return singles + [self._choice("period", str(run[0]), 0, *map(str, run[1:])) for run in runs]

    def _choice(self, facet: str, value: str, count: int, *later: str) -> Choice:
        label = language_label(value) if facet == "language" else self._labels.get((facet, value), Label(value, value))
        years = None
        if facet == "period" and chosen_periods(SearchLink(((facet, value),))):
            years = int(value), int((value, *later)[-1]) + PERIOD_YEARS - 1
        chosen = value in self._link.values(facet)
        return Choice(facet, value, label, count, chosen, self._link.toggling(facet, value, *later), years)
