"""Reading, adding, changing, deleting and restoring one catalogued record. Each change is searchable on return."""

from __future__ import annotations

import logging
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager

from unioncat.account import Account
from unioncat.catalogue import BusyError, indexing, runs
from unioncat.catalogue.catalogue import Catalogue
from unioncat.editing.reading import Catalogued, Reader
from unioncat.editing.session import Saved, Session
from unioncat.errors import UnavailableError
from unioncat.revision import Values
from unioncat.source import Source

log = logging.getLogger(__name__)

_PATIENCE_SECONDS = 20  # for a remap or an import to end


@contextmanager
def session(catalogue: Catalogue, by: Account, source: Source, batch: str = "") -> Iterator[Session]:
    """Edit the source while nobody else does, and no run works on it. `batch` is noted in each revision."""
    source.require_catalogued()
    try:
        with ExitStack() as held:
            held.enter_context(catalogue.database.lock(f"the edits of {source.name}", wait=True))
            deadline = time.monotonic() + _PATIENCE_SECONDS
            while True:
                try:
                    source = held.enter_context(runs.locked(catalogue, source.name))
                    break
                except BusyError:
                    if time.monotonic() > deadline:
                        raise
            yield Session(catalogue, by, source, batch)
    finally:
        try:
            indexing.catch_up(catalogue)
        except UnavailableError as fault:
            log.warning("What was stored is not yet searchable; the index will catch up when it can: %s", fault)


def get(catalogue: Catalogue, by: Account, source: Source, id: str) -> Catalogued:
    return Reader(catalogue, by, source).get(id)


def add(
    catalogue: Catalogue, by: Account, source: Source, level: str | None, values: Values, parent: str = ""
) -> Saved:
    with session(catalogue, by, source) as editing:
        return editing.add(level, values, parent)


def change(catalogue: Catalogue, by: Account, source: Source, id: str, values: Values, revision: int) -> Saved:
    with session(catalogue, by, source) as editing:
        return editing.change(id, values, revision)


def delete(catalogue: Catalogue, by: Account, source: Source, id: str, revision: int | None = None) -> None:
    with session(catalogue, by, source) as editing:
        editing.delete(id, revision)


def restore(
    catalogue: Catalogue, by: Account, source: Source, id: str, number: int, revision: int | None = None
) -> Saved:
    with session(catalogue, by, source) as editing:
        return editing.restore(id, number, revision)
