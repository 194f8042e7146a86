"""The lines of the table that the benchmarks print."""

from __future__ import annotations

import statistics
from collections.abc import Sequence


def line(*cells: str) -> None:
    print(f"| {' | '.join(cells)} |", flush=True)


def report(what: str, ours: float, peer: float, unit: str, goal: str, *, inverse: bool = False) -> None:
    line(what, _figure(ours, unit), _figure(peer, unit), f"{peer / ours if inverse else ours / peer:.2f}×", goal)


def report_runs(what: str, pairs: Sequence[tuple[float, float]], unit: str, goal: str) -> None:
    """Print the medians of several runs, in each of which both sides were measured, with the range of the ratio."""
    ratios = [ours / peer for ours, peer in pairs]
    ours, peer = (_figure(statistics.median(side), unit) for side in zip(*pairs, strict=True))
    line(what, ours, peer, f"{statistics.median(ratios):.2f}× ({min(ratios):.2f} to {max(ratios):.2f})", goal)


def _figure(value: float, unit: str) -> str:
    return f"{value:,.{0 if value >= 100 else 1}f} {unit}"
