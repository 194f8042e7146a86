"""Notice a list that goes on without getting anywhere."""

from __future__ import annotations

from collections.abc import Sequence

from unioncat.harvester.faults import HarvestError
from unioncat.messages import Message

MOST_REPEATING_PAGES = 100
MOST_BARREN_PAGES = 1000
_BITS = 1 << 26


class Progress:
    """A repeated token alone is no loop: servers that keep the cursor themselves send the same one each time."""

    def __init__(self) -> None:
        self.count = 0
        # One bit an identifier keeps memory flat. A collision hides only one record's newness, not a page's.
        self._seen = bytearray(_BITS >> 3)
        self._barren: set[str] = set()  # the tokens since the last new record
        self._repeating = 0

    def check(self, identifiers: Sequence[str], token: str) -> None:
        """Take in a page and the token that follows it; raise HarvestError if the list will never end."""
        self.count += len(identifiers)
        new = False
        for identifier in identifiers:
            index, bit = divmod(hash(identifier) % _BITS, 8)
            if not self._seen[index] >> bit & 1:
                self._seen[index] |= 1 << bit
                new = True
        if new:
            self._barren.clear()
            self._repeating = 0
            return
        if token in self._barren:
            raise HarvestError(
                Message(
                    "the list goes round in a loop: the resumption token {token!r} keeps coming back", token=token[:80]
                )
            )
        self._barren.add(token)
        self._repeating += bool(identifiers)
        if self._repeating >= MOST_REPEATING_PAGES or len(self._barren) >= MOST_BARREN_PAGES:
            raise HarvestError(
                Message("the list does not end: {count} pages in a row brought no new record", count=len(self._barren))
            )
