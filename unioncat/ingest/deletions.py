"""Deleting carefully: at the end of a run, and not at all if too much would go."""

from __future__ import annotations

from unioncat.catalogue.catalogue import Catalogue
from unioncat.catalogue.runs import locked, running
from unioncat.errors import UsageError
from unioncat.ingest import hierarchy
from unioncat.record import Record
from unioncat.source import Run
from unioncat.store import accounts, natives, records, sources

MOST_RECORDS = 10
MOST_SHARE = 0.25


def conclude(catalogue: Catalogue, run: Run) -> None:
    """Apply the run's deletions, or hold them for a person to decide."""
    with catalogue.database.read() as connection:
        going = records.totals(connection, run.source, only_doomed=True)
        total = records.totals(connection, run.source) if sum(going.values()) > MOST_RECORDS else going
    for statuses in (("published",), records.LIVE):
        count, among = (sum(counts[status] for status in statuses) for counts in (going, total))
        if count > MOST_RECORDS and count > among * MOST_SHARE:
            run.outcome = "held"
            run.cause = (
                f"{count:,} of {among:,} records would be deleted, so none was. If the partner means it, run "
                f"`unioncat source release {run.source}`; to keep them, add --discard."
            )
            return
    run.counts["deleted"] += apply(catalogue, run.source)


def apply(catalogue: Catalogue, name: str) -> int:
    deleted = 0
    while True:
        with catalogue.database.write() as transaction:
            going = records.doomed(transaction.connection, name, 1000)
            if not going:
                return deleted
            deleted += sum(each.record.status in records.LIVE for each in going)
            hierarchy.save(transaction, name, map(hierarchy.tombstone, going))
            natives.discard(transaction.connection, {each.native for each in going if each.native})


def held(catalogue: Catalogue, name: str, limit: int = 100) -> tuple[int, list[Record]]:
    """How many records wait to be deleted, and the first of them. For staff: some may be withheld."""
    with catalogue.database.read() as connection:
        counts = records.totals(connection, name, only_doomed=True)
        waiting = [each.record for each in records.doomed(connection, name, limit)]
    return sum(counts[status] for status in records.LIVE), [each for each in waiting if each.status in records.LIVE]


def release(catalogue: Catalogue, name: str, *, discard: bool = False) -> Run:
    """Carry out the held deletions; or with `discard` keep the records."""
    with locked(catalogue, name):
        if not held(catalogue, name, 0)[0]:
            raise UsageError(f"no deletions are held for {name}")
    with running(catalogue, name, "release") as (source, run):
        if discard:
            with catalogue.database.atomic() as connection:
                records.spare(connection, name)
                sources.update(connection, source, token=None)
        else:
            run.counts["deleted"] = apply(catalogue, name)
    return run


def remove_source(catalogue: Catalogue, name: str) -> int:
    """Delete the source and its records. What was ever published leaves a tombstone."""
    with locked(catalogue, name) as source:
        with catalogue.database.atomic() as connection:
            sources.update(connection, source, token=None, checkpoint=None)
            natives.forget_seen(connection, name)
            records.doom_unseen(connection, name, (*records.LIVE, "rejected"))
        deleted = apply(catalogue, name)
        with catalogue.database.atomic() as connection:
            sources.update(connection, source, state="removed", location="", title="")
            sources.forget_history(connection, name)
            accounts.unassign(connection, name)
    return deleted
