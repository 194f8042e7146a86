"""Facet values that a search would not tell apart, such as 台中縣 and 臺中縣, as one value.

The index counts each value as it was written, and a filter finds it by its key. The counts are added up here.
"""

from __future__ import annotations

from collections import Counter
from functools import lru_cache
from operator import itemgetter

from unioncat.index.analysis import tokens

FACET_LENGTH = 250
MERGED_FACETS = ("level", "type", "subject", "creator", "place")


@lru_cache(maxsize=1 << 16)
def facet_key(value: str) -> str:
    """Return what all the spellings of a value share."""
    return " ".join(tokens(value[:FACET_LENGTH])) or value[:FACET_LENGTH]


def merged(counts: list[tuple[str, int]]) -> list[tuple[str, int]]:
    """Return one count for each key, under the spelling that most of the hits have."""
    keys = [facet_key(value) for value, _ in counts]
    totals = dict(zip(keys, counts, strict=True))
    if len(totals) < len(counts):
        spellings: dict[str, list[tuple[str, int]]] = {key: [] for key, times in Counter(keys).items() if times > 1}
        for key, count in zip(keys, counts, strict=True):
            if key in spellings:
                spellings[key].append(count)
        totals |= {key: (commonest(each, 1)[0][0], sum(n for _, n in each)) for key, each in spellings.items()}
    return list(totals.values())


def commonest(counts: list[tuple[str, int]], most: int | None = None) -> list[tuple[str, int]]:
    """Return the highest counts first, and equal ones in the order of their values."""
    if most and len(counts) > most:
        least = sorted(map(itemgetter(1), counts))[-most]
        counts = [count for count in counts if count[1] >= least]
    return sorted(counts, key=lambda count: (-count[1], count[0]))[:most]
