"""Detect an OAI-PMH list that never ends."""

from __future__ import annotations

from collections.abc import Sequence

from unioncat.harvester.faults import BrokenListError
from unioncat.messages import Message

MOST_REPEATING_PAGES = 100
MOST_PAGES_WITHOUT_NEW_RECORDS = 1000
_BITS = 1 << 26


class Progress:
    """Counts pages that bring no new record. A repeated token proves no loop: some servers always send the same."""

    def __init__(self) -> None:
        self.count = 0
        # One bit an identifier keeps memory flat. A collision hides only one record's newness, not a page's.
        self._seen = bytearray(_BITS >> 3)
        self._recent_tokens: set[str] = set()  # the tokens since the last new record
        self._repeating = 0

    def check(self, identifiers: Sequence[str], token: str) -> None:
        """Take in a page and the token that follows it; raise BrokenListError if the list will never end."""
        self.count += len(identifiers)
        new = False
        for identifier in identifiers:
            index, bit = divmod(hash(identifier) % _BITS, 8)
            if not self._seen[index] >> bit & 1:
                self._seen[index] |= 1 << bit
                new = True
        if new:
            self._recent_tokens.clear()
            self._repeating = 0
            return
        if token in self._recent_tokens:
            raise BrokenListError(
                Message(
                    "the list goes round in a loop: the resumption token {token!r} keeps coming back", token=token[:80]
                )
            )
        self._recent_tokens.add(token)
        self._repeating += bool(identifiers)
        if self._repeating >= MOST_REPEATING_PAGES or len(self._recent_tokens) >= MOST_PAGES_WITHOUT_NEW_RECORDS:
            raise BrokenListError(
                Message(
                    "the list does not end: {count} pages in a row brought no new record",
                    count=len(self._recent_tokens),
                )
            )
