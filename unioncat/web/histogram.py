"""The period facet as bars over time."""

from __future__ import annotations

import re
from dataclasses import dataclass
from typing import Literal

from unioncat.index import PERIOD_YEARS
from unioncat.web.search_link import SearchLink

_MOST_BARS = 40
_MOST_TICKS = 6
_WIDTHS = [PERIOD_YEARS * times for times in (1, 2, 5, 10, 20, 50)]
_TICKS = [PERIOD_YEARS * times for times in (1, 2, 5, 10, 20, 50, 100, 200, 500)]


@dataclass(frozen=True, slots=True)
class Bar:
    first: int  # astronomical years
    last: int
    count: int
    height: int  # per cent
    chosen: bool
    tick: Literal["", "minor", "major"]  # a narrow page leaves out the minor ones
    link: SearchLink


def chosen_periods(link: SearchLink) -> list[int]:
    return sorted(int(value) for value in link.values("period") if re.fullmatch(r"0|-?[1-9][0-9]{0,4}", value))


def bars(counts: list[tuple[str, int]], link: SearchLink) -> list[Bar]:
    """Return the bars, each linked to exactly the records that it counts.

    If several periods are chosen, the bars cover only those, so a click on a wide bar zooms in.
    """
    periods, chosen = {int(period): count for period, count in counts}, chosen_periods(link)
    if len(chosen) > 1:
        periods = {period: count for period, count in periods.items() if chosen[0] <= period <= chosen[-1]}
    if len(periods) < 2:
        return []
    first, last = min(periods), max(periods)
    width = next((width for width in _WIDTHS if last // width - first // width < _MOST_BARS), _WIDTHS[-1])
    tick = next((t for t in _TICKS if t % width == 0 and last // t - first // t < _MOST_TICKS), _TICKS[-1])
    held: dict[int, list[int]] = {start: [] for start in range(first // width * width, last + 1, width)}
    for period in periods:
        held[period // width * width].append(period)
    totals = {start: sum(periods[period] for period in inside) for start, inside in held.items()}
    return [
        Bar(
            first=start,
            last=start + width - 1,
            count=totals[start],
            height=max(4, 100 * totals[start] // max(totals.values())),
            chosen=any(period in chosen for period in inside),
            tick="" if start % tick else "minor" if start // tick % 2 else "major",
            link=link.setting("period", *map(str, inside)),
        )
        for start, inside in held.items()
    ]
