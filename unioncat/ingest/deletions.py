"""Deleting carefully: at the end of a run, and not at all if too much would go."""

from __future__ import annotations

from collections import Counter
from dataclasses import replace

from unioncat.catalogue.catalogue import Catalogue
from unioncat.catalogue.runs import locked
from unioncat.endpoint_state import EndpointState
from unioncat.ingest.intake.lookalikes import Lookalikes, hides_anything, is_digest
from unioncat.ingest.intake.screening import is_too_many
from unioncat.ingest.writer import Writer
from unioncat.messages import Message
from unioncat.record import Record
from unioncat.store import (
    accounts,
    batches,
    chunks,
    held_updates,
    journal,
    latest_headers,
    natives,
    pending_deletions,
    records,
    revisions,
    saving,
    sources,
    staff_index,
    tallies,
)
from unioncat.stored import LIVE, Deletion


def conclude(writer: Writer, cause: Deletion | None = None) -> Message | None:
    """Apply the pending deletions; or, if they are too many, return why they are held. `cause` chooses among them."""
    promote_duplicates(writer)
    if not (reason := _reason_to_hold(writer, cause)):
        apply(writer, cause)
    withhold_lookalikes(writer)
    return reason


def _reason_to_hold(writer: Writer, cause: Deletion | None) -> Message | None:
    name = writer.source.name
    with writer.catalogue.database.read() as connection:
        going = pending_deletions.totals(connection, name, cause)
        total = records.totals(connection, name) if any(going.values()) else going
        unlisted = pending_deletions.totals(connection, name, Deletion.UNLISTED)
    # An outage can look like an empty list, even to GetRecord.
    emptied = cause is None and len(writer.source.endpoint.empty_sets) == len(writer.source.sets or [""])
    for statuses in (("published",), LIVE):
        count, among = (sum(counts[status] for status in statuses) for counts in (going, total))
        if is_too_many(count, among) or (count and emptied):
            return _described(writer, cause, total, by_mapping=bool(cause) or not any(unlisted[s] for s in statuses))
    return None


def _described(writer: Writer, cause: Deletion | None, total: dict[str, int], *, by_mapping: bool) -> Message:
    """Say how many records would go, as the list of them and a release will count them."""
    with writer.catalogue.database.read() as connection:
        going = Counter(tallies.leaving(connection, writer.source.name, cause).values())
    count, among = going.total(), sum(total[status] for status in LIVE)
    if by_mapping:
        reason = Message(
            "This mapping would take away {count:,} of {among:,} records, which it rejects or no longer makes, so they "
            "stay as they were. Correct the mapping, unless they are to be deleted.",
            count=count, among=among,
        )  # fmt: skip
    else:
        reason = Message("{count:,} of {among:,} records would be deleted, so none was.", count=count, among=among)
    if not total["withheld"]:
        return reason
    return Message(
        "{reason} They are {published:,} of the {all_published:,} published records and {withheld:,} of the "
        "{all_withheld:,} withheld ones.",
        reason=reason, published=going["published"], all_published=total["published"],
        withheld=going["withheld"], all_withheld=total["withheld"],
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
            apart = Writer(writer.catalogue, writer.source, read_date=writer.read_date, run=writer.run)
            histories = apart.read_items(list(dict.fromkeys(versions[id].item for id in freed if id in versions)))
            with database.write() as transaction:
                apart.reapply(transaction, histories)
            writer.counts["rejected"] -= min(len(freed), writer.counts["rejected"])


def withhold_lookalikes(writer: Writer, *, unlisted: bool = False) -> None:
    """Withhold each missing record that a restricted row may be the update of. `unlisted` is for an unfinished list."""
    database, name = writer.catalogue.database, writer.source.name
    with database.read() as connection:
        missing = pending_deletions.missing(connection, name, unlisted=unlisted)
        if not missing:
            return
        stored = (each for ids in chunks(missing) for each in records.get(connection, ids).values())
        digests = any(is_digest(each.record.source_id) for each in stored)
    hiding = lookalikes(writer, digests=digests)
    for ids in chunks(missing if hiding else ()):
        with database.write() as transaction:
            batch = records.get(transaction.connection, ids).values()
            places = natives.places(transaction.connection, {each.payload or "" for each in batch})
            found = ((each, hiding.restricting(each, places.get(each.payload or "", ""))) for each in batch)
            writer.place(transaction, [replace(each, restricted_by=payload) for each, payload in found if payload])


def lookalikes(writer: Writer, *, digests: bool) -> Lookalikes:
    """Return the records that hide something: the rejected ones, and where ids are `digests` the others too."""
    found, name = Lookalikes(), writer.source.name
    statuses = (*LIVE, "rejected") if digests else ("rejected",)
    with writer.catalogue.database.read() as connection:
        for ids in chunks(id for status in statuses for id in records.ids(connection, name, status)):
            hiding = [each for each in records.get(connection, ids).values() if hides_anything(each)]
            places = natives.places(connection, {each.payload or "" for each in hiding})
            for each in hiding:
                found.add(replace(each, row=None), places[each.payload or ""])
    return found


def waiting(catalogue: Catalogue, name: str, cause: Deletion | None = None) -> int:
    """Count the published and withheld records that are marked for deletion."""
    with catalogue.database.read() as connection:
        counts = pending_deletions.totals(connection, name, cause)
    return sum(counts[status] for status in LIVE)


def held(catalogue: Catalogue, name: str, limit: int = 100) -> tuple[int, list[Record]]:
    """Return how many records a release would delete, and the first of them. For staff: some may be withheld."""
    with catalogue.database.read() as connection:
        ids = sorted(tallies.leaving(connection, name))
        first = records.get(connection, ids[:limit])
    return len(ids), [first[id].record for id in ids[:limit] if id in first]


def remove_source(catalogue: Catalogue, name: str) -> int:
    """Delete the source and return how many records went with it. What was ever published leaves a tombstone."""
    with locked(catalogue, name) as source:
        with catalogue.database.atomic() as connection:
            sources.update(connection, source, token=None, checkpoint=None, fingerprint=None)
            natives.forget_listed(connection, name)
            pending_deletions.mark_unlisted(connection, name, (*LIVE, "rejected"))
            before = records.totals(connection, name)
        apply(Writer(catalogue, source))
        with catalogue.database.atomic() as connection:
            journal.forget(connection, name)
            held_updates.drop_all(connection, name)
            held_updates.set_matches(connection, name)
            latest_headers.discard_source(connection, name)
            natives.discard_source(connection, name)
            saving.discard_unpublished(connection, name)
            revisions.discard_source(connection, name)
            batches.discard_source(connection, name)
            staff_index.discard_source(connection, name)
            sources.update(connection, source, state="removed", location="", title="", requested=None)
            sources.update(connection, source, endpoint=EndpointState(), held_mapping=None)
            sources.forget_history(connection, name)
            accounts.unassign(connection, name)
    return sum(before[status] for status in LIVE)
