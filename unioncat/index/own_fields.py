"""A record's native values as tokens that say which field they stand in.

The engines have one field for them all, and each token starts with a tag of its path. Groups, access points and the
lists of a mapping are sets of paths that only a query knows, so changing them changes no document.
"""

from __future__ import annotations

import zlib
from base64 import b64encode
from collections.abc import Iterable
from functools import lru_cache

from unioncat.index.analysis import indexed_text
from unioncat.index.days import DAY_BITS

OWN = "own"
OWN_STARTS = "own_starts"  # the first day of each date, after its field's number
EDGE = "|"  # stands before and after each value, so that a phrase can ask for a whole one


def own_text(values: list[tuple[str, str]]) -> str:
    """Return the tagged tokens of these values, which each come with their path."""
    texts = indexed_text(value.replace("\x1e", " ") for _, value in values).split(EDGE)
    tagged = (f" {tag(path)}".join(["", *text.split()]) for (path, _), text in zip(values, texts, strict=True))
    return f"{EDGE}{f' {EDGE}'.join(tagged)} {EDGE}"


def tagged(path: str, tokens: Iterable[str]) -> list[str]:
    return [tag(path) + token for token in tokens]


@lru_cache(maxsize=1 << 14)
def tag(path: str) -> str:
    return b64encode(_number(path).to_bytes(4)).decode()[:6]


def tagged_day(path: str, day: int) -> int:
    return _number(path) << DAY_BITS | day


def _number(path: str) -> int:
    return zlib.crc32(path.encode(errors="replace"))
