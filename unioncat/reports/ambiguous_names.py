"""Issues about names that several authority entries share.

They are worked out when read and not stored, because importing an authority file changes them without a run.
"""

from __future__ import annotations

import hashlib

from unioncat.catalogue.authorities import Linker
from unioncat.catalogue.catalogue import Catalogue
from unioncat.record import Issue, Record
from unioncat.store import reports

RULE, SEVERITY = "authority", "warning"


class AmbiguousNames:
    def __init__(self, catalogue: Catalogue) -> None:
        state, shared = hashlib.blake2b(digest_size=16), False
        with catalogue.database.read() as connection:
            for entry in reports.namesakes(connection):
                state.update(entry.encode())
                shared = True
        self.digest = state.hexdigest()
        self._linker = Linker(catalogue) if shared else None

    def issues(self, record: Record) -> list[Issue]:
        return self._linker.ambiguous_names(record) if self._linker else []
