"""What keeps salvage harmless: bounds on its work, and a guard against its own faults."""

from __future__ import annotations

import logging
from collections.abc import Callable
from functools import wraps
from typing import ParamSpec

from unioncat.native import Native

MOST_TOKENS = 1_000_000  # tags, or JSON keys and values; a reading that stops here is marked as truncated
MOST_CHARACTERS = 16_000_000  # in all the readings of one record
LONGEST_VALUE = 100_000  # characters; the rest of a value is dropped
DEEPEST = 200
MOST_READINGS = 100

P = ParamSpec("P")
_log = logging.getLogger(__name__)


def never_raises(salvage: Callable[P, list[Native]]) -> Callable[P, list[Native]]:
    """Make a function return no reading if it fails, because one broken record must not stop a run."""

    @wraps(salvage)
    def guarded(*args: P.args, **kwargs: P.kwargs) -> list[Native]:
        try:
            return salvage(*args, **kwargs)
        except Exception:
            _log.debug("An unreadable record could not be salvaged.", exc_info=True)
            return []

    return guarded
