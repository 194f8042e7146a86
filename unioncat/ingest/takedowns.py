"""Applying and lifting a take-down. Neither waits for the source's lock: a run in progress obeys from its next page."""

from __future__ import annotations

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace

from unioncat.catalogue import BusyError
from unioncat.catalogue.catalogue import Catalogue
from unioncat.ingest.intake import coverage
from unioncat.ingest.placing import Placing, keys_as_parent
from unioncat.store import Transaction, chunks, journal, records, sources, takedowns
from unioncat.takedown import Takedown

_BATCH = 2000  # records of a whole source in one transaction, so that other writers get their turns


def apply(catalogue: Catalogue, takedown: Takedown) -> Takedown:
    """Store the take-down and withhold what it covers. A record or a branch goes in one transaction."""
    with catalogue.database.write() as transaction:
        connection = transaction.connection
        if takedown.record is None:
            takedown = takedowns.add(connection, replace(takedown, state="applying"))
        else:
            stored = records.get(connection, [takedown.record])[takedown.record]
            takedown = takedowns.add(connection, takedown)
            takedowns.add_marks(connection, ((mark, takedown.id) for mark in coverage.marks_of(stored)))
            below = records.records_naming_parent(connection, keys_as_parent(stored))
            _place(transaction, takedown.source, [stored.id, *sorted(below)])
            return takedown
    _finish(catalogue, takedown.id, wait=True)
    return replace(takedown, state="applied")


def lift(catalogue: Catalogue, takedown: Takedown) -> None:
    """Delete the take-down, and make public again what nothing else withholds."""
    if takedown.record is None:
        with catalogue.database.lock(_lock_name(takedown.id), wait=True), catalogue.database.write() as transaction:
            takedowns.set_state(transaction.connection, takedown.id, "lifting")
        _finish(catalogue, takedown.id, wait=True)
        return
    with catalogue.database.write() as transaction:
        covered = list(filter(coverage.is_id, takedowns.marks_of(transaction.connection, takedown.id)))
        takedowns.delete(transaction.connection, takedown.id)
        _place(transaction, takedown.source, covered)


def finish_all(catalogue: Catalogue) -> None:
    """Finish applying or lifting each take-down of a whole source whose process has died."""
    with catalogue.database.read() as connection:
        unfinished = takedowns.unfinished(connection)
    for each in unfinished:
        with suppress(BusyError):
            _finish(catalogue, each.id, wait=False)


def _lock_name(id: int) -> str:
    return f"the take-down {id}"


def _finish(catalogue: Catalogue, id: int, *, wait: bool) -> None:
    database = catalogue.database
    with database.lock(_lock_name(id), wait=wait):
        with database.read() as connection:
            takedown = next(iter(takedowns.find(connection, id=id)), None)
            if takedown is None or takedown.state == "applied":
                return
            ids = records.ids(connection, takedown.source, "withheld" if takedown.state == "lifting" else "published")
        for batch in chunks(ids, _BATCH):
            with database.write() as transaction:
                _place(transaction, takedown.source, batch)
        with database.write() as transaction:
            if takedown.state == "lifting":
                takedowns.delete(transaction.connection, id)
            else:
                takedowns.set_state(transaction.connection, id, "applied")


def _place(transaction: Transaction, name: str, ids: Iterable[str]) -> None:
    source = sources.get(transaction.connection, name)
    assert source  # a removed source keeps its row
    run = journal.after_latest_run(transaction.connection, name)  # or that run would seem to have done it
    for batch in chunks(ids):
        found = records.get(transaction.connection, batch).values()
        Placing(transaction, source, run=run).save([each for each in found if each.is_live])
