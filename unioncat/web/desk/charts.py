"""The geometry of a trend chart, which a template draws as SVG."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import count

from unioncat.manage.dashboard import SERIES, Point


@dataclass(frozen=True, slots=True)
class Chart:
    lines: dict[str, list[tuple[float, float]]]
    ticks: list[tuple[int, float]]  # a count, and how far down it stands


def chart(points: Sequence[Point], width: int, height: int) -> Chart:
    """Return the lines and ticks. Points are evenly spaced, and the scale runs from zero to a round number."""
    most = max((getattr(point, series) for point in points for series in SERIES), default=0)
    step = next(step for power in count() for unit in (1, 2, 5) if (step := unit * 10**power) * 4 >= most)
    top: int = max(step, -(-most // step) * step)

    def down(value: int) -> float:
        return round(height * (1 - value / top), 1)

    across = [round(width * n / (len(points) - 1), 1) if len(points) > 1 else width for n in range(len(points))]
    lines = {
        series: [(x, down(getattr(point, series))) for x, point in zip(across, points, strict=True)]
        for series in SERIES
        if series == "published" or any(getattr(point, series) for point in points)
    }
    return Chart(lines, [(value, down(value)) for value in range(0, top + 1, step)])
