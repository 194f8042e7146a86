"""A cursor is the last hit's place in the order, so it keeps no state and outlives commits and rebuilds."""

from __future__ import annotations

import base64
import re

import orjson

from unioncat.errors import UsageError
from unioncat.index.engine import Hit
from unioncat.messages import Message
from unioncat.query import Sort

_RANKS = 1000
_HEXADECIMAL = re.compile("[0-9a-f]{1,4096}")


def write_cursor(sort: Sort, last: Hit) -> str:
    return base64.urlsafe_b64encode(orjson.dumps([sort, last.rank, last.key])).decode().rstrip("=")


def read_cursor(sort: Sort, cursor: str) -> tuple[int, int | str]:
    """The rank and sort key after which the page starts."""
    try:
        content = orjson.loads(base64.urlsafe_b64decode(cursor + "=="))
    except ValueError:
        content = None
    match content:
        case [made_for, rank, key] if made_for == sort and type(rank) is int and 0 <= rank < _RANKS:
            if sort.endswith("title"):
                if type(key) is str and _HEXADECIMAL.fullmatch(key):
                    return rank, key
            elif type(key) is int and 0 <= key < 1 << 63:
                return rank, key
    raise UsageError(
        Message("the cursor does not come from a search with this sort order; start again from the first page")
    )
