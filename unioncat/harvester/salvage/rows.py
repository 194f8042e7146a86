"""Read a table's row whose cells do not line up with the header, in each way that they might."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator
from itertools import combinations_with_replacement, islice

import orjson

from unioncat.harvester.salvage.bounds import LONGEST_VALUE, MOST_CHARACTERS, MOST_READINGS, MOST_TOKENS, never_raises
from unioncat.native import Native

# Pairs cells with the header's names.
ToObject = Callable[[list[str]], object]


@never_raises
def salvage_row(cells: list[str], width: int, separator: str, to_object: ToObject, *, truncated: bool) -> list[Native]:
    """Return the distinct readings of a row under a header of `width` cells.

    A `truncated` row holds the cells before a cut, which stand where they should unless there are too many.
    """
    if not any(cells) or not width or max(len(cells), width) > MOST_TOKENS:
        return []
    cells = [cell[:LONGEST_VALUE] for cell in cells]
    size = sum(map(len, cells)) + 16 * max(len(cells), width)
    most = max(1, min(MOST_READINGS, MOST_CHARACTERS // size))
    if len(cells) > width:
        alignments = [_merged(cells, width, places, separator) for places in _places(width, len(cells) - width, most)]
    elif truncated:
        alignments = [cells]
    else:
        alignments = [_with_gaps(cells, places) for places in _places(len(cells) + 1, width - len(cells), most)]
    payloads = dict.fromkeys(orjson.dumps(to_object(aligned)) for aligned in alignments)
    return [Native("json", payload, truncated=truncated) for payload in payloads]


def _places(positions: int, count: int, most: int) -> Iterator[Counter[int]]:
    """Yield the ways to spread `count` faults over the positions. If there are too many, keep the faults together."""
    if count <= most:
        every = list(islice(combinations_with_replacement(range(positions), count), most + 1))
        if len(every) <= most:
            yield from map(Counter, every)
            return
    # An even spread leaves, for almost any column, a reading with the fault before it and one with the fault after it.
    for step in range(steps := min(positions, most)):
        yield Counter({step * (positions - 1) // max(steps - 1, 1): count})


def _merged(cells: list[str], width: int, surplus: Counter[int], separator: str) -> list[str]:
    remaining = iter(cells)
    return [separator.join(islice(remaining, 1 + surplus[column])) for column in range(width)]


def _with_gaps(cells: list[str], gaps: Counter[int]) -> list[str]:
    aligned = list(cells)
    for place in sorted(gaps, reverse=True):
        aligned[place:place] = [""] * gaps[place]
    return aligned
