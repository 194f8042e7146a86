"""The end of a run: applying the updates and deletions that waited for it, or holding them for a person to decide."""

from __future__ import annotations

from collections.abc import Collection

from unioncat.catalogue.catalogue import Catalogue
from unioncat.ingest import deletions, migrations
from unioncat.ingest.intake.screening import MOST_RECORDS, is_too_many
from unioncat.ingest.waiting import Waiting
from unioncat.ingest.waiting import digest as digest
from unioncat.ingest.waiting import waiting as waiting
from unioncat.ingest.writer import Writer
from unioncat.messages import Message, joined, text_of
from unioncat.source import Run, Source
from unioncat.store import held_updates, pending_deletions, sources
from unioncat.stored import Deletion, Hold

_SMALLEST_MIGRATION = 3  # if all of a small source's records get new ids, or others get theirs
_WITH_PAYLOADS = [cause for cause in Hold if cause is not Hold.REJECTED]


def is_migration(count: int, among: int) -> bool:
    """Whether so many records with new ids mean that the partner has renumbered them."""
    return is_too_many(count, among) or count >= max(among, _SMALLEST_MIGRATION)


def conclude(writer: Writer, run: Run) -> None:
    """Apply what a harvest has left waiting. Hold each kind of which there is too much, and say why."""
    catalogue, source = writer.catalogue, writer.source
    apply(writer, [Hold.LEVEL])
    found = waiting(catalogue, source)
    if found.updates[Hold.MOVED]:
        migrations.match(writer)
        found = waiting(catalogue, source)
    reasons = _reasons_to_hold(found, writer.size) if found.updates else {}
    if found.matches and Hold.MOVED not in reasons and not source.is_endpoint:
        migrations.keep_addresses(writer, same_number=True)
    apply(writer, [cause for cause in found.updates if cause not in reasons])
    if Hold.FLATTENS in reasons or Hold.MOVED in reasons:  # the deletions belong to the same bad night
        deletions.withhold_lookalikes(writer)
        too_many = None
    else:
        too_many = deletions.conclude(writer)
    if reasons or too_many:
        hold(catalogue, source, run, [*reasons.values(), *filter(None, [too_many])])


def conclude_remap(writer: Writer, run: Run) -> None:
    """Delete the records that the mapping no longer gives, unless they are too many."""
    for page in writer.held_arrivals(_WITH_PAYLOADS, still_held=True):  # the new mapping may find restrictions in them
        with writer.catalogue.database.write() as transaction:
            writer.receive_again(transaction, page)
    migrations.match(writer)
    if too_many := deletions.conclude(writer, Deletion.UNMAPPED):
        hold(writer.catalogue, writer.source, run, [too_many])


def reason_of(run: Run) -> str:
    """Return why a run was held, without the commands that go with it."""
    return text_of(run.cause.arguments.get("reason", "")) if isinstance(run.cause, Message) else ""


def hold(catalogue: Catalogue, source: Source, run: Run, reasons: list[str]) -> None:
    run.outcome = "held"
    run.cause = Message(
        "{reason} `unioncat source changes {name} --held` shows what waits. If it is meant, run "
        "`unioncat source release {name} --seen {seen}`; to keep the records as they are, add --discard.",
        reason=joined([*filter(None, [run.cause]), *reasons]), name=source.name, seen=digest(catalogue, source),
    )  # fmt: skip


def _reasons_to_hold(found: Waiting, among: int) -> dict[Hold, str]:
    reasons: dict[Hold, str] = {}
    flattened, rejected = found.updates[Hold.FLATTENS], found.updates[Hold.REJECTED]
    moved = max(found.matches, min(found.updates[Hold.MOVED], found.missing))
    if is_migration(moved, among) or found.displaced >= _SMALLEST_MIGRATION:
        reasons[Hold.MOVED] = Message(
            "{count:,} of {among:,} records have come again under other ids, so none was added or moved. A release "
            "keeps the public addresses of the {paired:,} that could be paired.",
            count=moved, among=among, paired=found.matches,
        )  # fmt: skip
    if flattened and (reasons or is_too_many(flattened + found.missing, among)):
        reasons[Hold.FLATTENS] = Message(
            "{count:,} of {among:,} records would lose their title or most of their description, and {deletions:,} "
            "would be deleted, so they stay as they were.",
            count=flattened, among=among, deletions=found.deletions,
        )  # fmt: skip
    if rejected > MOST_RECORDS and rejected * 2 > among:
        reasons[Hold.REJECTED] = Message(
            "The updates of {count:,} of {among:,} records are rejected, so their last good versions stay.",
            count=rejected, among=among,
        )  # fmt: skip
    if older := found.updates[Hold.OLDER]:
        reasons[Hold.OLDER] = Message(
            "Records that came with an older datestamp than before, as after a restore, were not taken: {count:,}.",
            count=older,
        )
    return reasons


def apply(writer: Writer, causes: Collection[Hold] = tuple(Hold)) -> None:
    """Take in the updates that are held for these causes."""
    database, name = writer.catalogue.database, writer.source.name
    for page in writer.held_arrivals([cause for cause in causes if cause in _WITH_PAYLOADS]):
        with database.write() as transaction:
            writer.receive_again(transaction, page)
    if Hold.REJECTED in causes or Hold.MOVED in causes:
        with database.atomic() as connection:
            held_updates.drop_all(connection, name, causes)
            if Hold.MOVED in causes:
                held_updates.set_matches(connection, name)


def release(writer: Writer, *, keep_addresses: bool) -> None:
    """Apply every held update and deletion."""
    if keep_addresses:
        migrations.keep_addresses(writer)
    apply(writer)
    deletions.promote_duplicates(writer)
    deletions.apply(writer)
    deletions.withhold_lookalikes(writer)


def discard(catalogue: Catalogue, source: Source) -> None:
    """Keep the records as they are, and forget all that waits."""
    with catalogue.database.atomic() as connection:
        pending_deletions.cancel_deletion(connection, source.name)
        held_updates.drop_all(connection, source.name)
        held_updates.set_matches(connection, source.name)
        sources.update(connection, source, token=None, held_mapping=None)
