"""Deleting carefully: at the end of a run, and not at all if too much would go."""

from __future__ import annotations

from dataclasses import replace

from unioncat.catalogue.catalogue import Catalogue
from unioncat.catalogue.runs import locked
from unioncat.ingest.intake.lookalikes import Lookalikes, has_digest_id, hides_anything
from unioncat.ingest.writer import Writer
from unioncat.messages import Message
from unioncat.record import Record
from unioncat.source import Run, Source
from unioncat.store import accounts, chunks, natives, pending_deletions, records, sources
from unioncat.stored import LIVE, Deletion

MOST_RECORDS = 10
MOST_SHARE = 0.25


def conclude(writer: Writer, run: Run, cause: Deletion | None = None) -> None:
    """Apply the pending deletions, or hold them for a person to decide. `cause` chooses among them."""
    promote_duplicates(writer)
    with writer.catalogue.database.read() as connection:
        going = pending_deletions.totals(connection, run.source, cause)
        total = records.totals(connection, run.source) if sum(going.values()) > MOST_RECORDS else going
        unlisted = pending_deletions.totals(connection, run.source, Deletion.UNLISTED)
    for statuses in (("published",), LIVE):
        count, among = (sum(counts[status] for status in statuses) for counts in (going, total))
        if count > MOST_RECORDS and count > among * MOST_SHARE:
            why = cause if any(unlisted[status] for status in statuses) else Deletion.UNMAPPED
            run.outcome, run.cause = "held", _held_because(why, count, among, run.source)
            break
    else:
        apply(writer, cause)
    withhold_lookalikes(writer)


def _held_because(cause: Deletion | None, count: int, among: int, name: str) -> Message:
    if cause is Deletion.UNMAPPED:
        return Message(
            "The mapping rejects {count:,} of {among:,} records, so they stay as they were. Correct the mapping; or, "
            "to delete them, run `unioncat source release {name}`.",
            count=count, among=among, name=name,
        )  # fmt: skip
    return Message(
        "{count:,} of {among:,} records would be deleted, so none was. If the partner means it, run "
        "`unioncat source release {name}`; to keep them, add --discard.",
        count=count, among=among, name=name,
    )  # fmt: skip


def apply(writer: Writer, cause: Deletion | None = None) -> None:
    """Delete the records that wait. Rejected ones go last, because one may be what keeps another withheld."""
    for statuses in (LIVE, ("rejected",)):
        while True:
            with writer.catalogue.database.write() as transaction:
                going = pending_deletions.page(transaction.connection, writer.source.name, statuses, 1000, cause)
                if not going:
                    break
                writer.remove(transaction, going)


def promote_duplicates(writer: Writer) -> None:
    """Read again the items that were rejected for an id which its first holder has given up since."""
    database, name = writer.catalogue.database, writer.source.name
    with database.read() as connection:
        duplicates = list(records.duplicates(connection, name))
    for batch in chunks(duplicates):
        with database.read() as connection:
            found = records.known_as(connection, name, {key for key, _ in batch}).values()
            taken = {each.key for each in found if each.is_live and not each.pending_deletion}
            freed = [payload for key, payload in batch if key not in taken]
            versions = natives.versions(connection, freed)
        if freed:
            apart = Writer(writer.catalogue, writer.source, read_date=writer.read_date)
            histories = apart.read_items(list(dict.fromkeys(versions[id].item for id in freed if id in versions)))
            with database.write() as transaction:
                apart.reapply(transaction, histories)
            moved = min(len(freed), writer.counts["rejected"])
            writer.counts["rejected"] -= moved
            writer.counts["changed"] += moved


def withhold_lookalikes(writer: Writer, *, unlisted: bool = False) -> None:
    """Withhold each missing record that a restricted row may be the update of. `unlisted` is for an unfinished list."""
    database, name = writer.catalogue.database, writer.source.name
    with database.read() as connection:
        missing = pending_deletions.missing(connection, name, unlisted=unlisted)
        if not missing:
            return
        digests = any(has_digest_id(each) for ids in chunks(missing) for each in records.get(connection, ids).values())
        statuses = (*LIVE, "rejected") if digests else ("rejected",)
        lookalikes = Lookalikes()
        for ids in chunks(id for status in statuses for id in records.ids(connection, name, status)):
            hiding = [each for each in records.get(connection, ids).values() if hides_anything(each)]
            places = natives.places(connection, {each.payload or "" for each in hiding})
            for each in hiding:
                lookalikes.add(replace(each, row=None), places[each.payload or ""])
    for ids in chunks(missing if lookalikes else ()):
        with database.write() as transaction:
            batch = records.get(transaction.connection, ids).values()
            places = natives.places(transaction.connection, {each.payload or "" for each in batch})
            found = ((each, lookalikes.restricting(each, places.get(each.payload or "", ""))) for each in batch)
            writer.place(transaction, [replace(each, restricted_by=payload) for each, payload in found if payload])


def waiting(catalogue: Catalogue, name: str, cause: Deletion | None = None) -> int:
    """Count the published and withheld records that wait to be deleted."""
    with catalogue.database.read() as connection:
        counts = pending_deletions.totals(connection, name, cause)
    return sum(counts[status] for status in LIVE)


def held(catalogue: Catalogue, name: str, limit: int = 100) -> tuple[int, list[Record]]:
    """Return how many records wait to be deleted, and the first of them. For staff: some may be withheld."""
    with catalogue.database.read() as connection:
        first = pending_deletions.page(connection, name, LIVE, limit)
    return waiting(catalogue, name), [each.record for each in first]


def release(catalogue: Catalogue, source: Source, run: Run, *, discard: bool) -> None:
    """Carry out the held deletions; or with `discard` keep the records."""
    if discard:
        with catalogue.database.atomic() as connection:
            pending_deletions.cancel_deletion(connection, source.name)
            sources.update(connection, source, token=None)
    else:
        apply(Writer(catalogue, source, run.counts))


def remove_source(catalogue: Catalogue, name: str) -> int:
    """Delete the source and return how many records went with it. What was ever published leaves a tombstone."""
    with locked(catalogue, name) as source:
        with catalogue.database.atomic() as connection:
            sources.update(connection, source, token=None, checkpoint=None, fingerprint=None)
            natives.forget_listed(connection, name)
            pending_deletions.mark_unlisted(connection, name, (*LIVE, "rejected"))
        writer = Writer(catalogue, source)
        apply(writer)
        with catalogue.database.atomic() as connection:
            natives.discard_source(connection, name)
            sources.update(connection, source, state="removed", location="", title="", requested=None)
            sources.forget_history(connection, name)
            accounts.unassign(connection, name)
    return writer.counts["deleted"]
