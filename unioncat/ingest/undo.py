"""Putting back what a run replaced. The earlier payloads go through the intake again, and no restriction is lifted."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from unioncat.catalogue import runs, sources
from unioncat.catalogue.catalogue import Catalogue
from unioncat.errors import UsageError
from unioncat.ingest import deletions, dry_run, holds, remap
from unioncat.ingest.intake.draft import Arrival, held_payload_id, is_usable, key_of
from unioncat.ingest.intake.lookalikes import Lookalikes, hides_anything
from unioncat.ingest.intake.matching import Features
from unioncat.ingest.intake.restrictions import Update, restricts
from unioncat.ingest.writer import Writer
from unioncat.messages import Message
from unioncat.record import Mapped
from unioncat.source import Run, Source
from unioncat.store import chunks, journal, records
from unioncat.store import sources as stored_sources
from unioncat.store.journal import Before, Journal
from unioncat.stored import Deletion, Stored

_RUNS_SEARCHED = 2000


def last_undoable(catalogue: Catalogue, source: Source) -> Run | None:
    """Return the latest run that has replaced or held anything, and can still be undone."""
    oldest = runs.kept_since(catalogue)
    held = bool(holds.waiting(catalogue, source))
    with catalogue.database.read() as connection:
        for run in stored_sources.latest_runs(connection, source.name, _RUNS_SEARCHED, journal=Journal.KEPT.value):
            if run.started < oldest:
                break
            changed_mapping = journal.state(connection, run.id)[1] is not None
            replaced = run.kind != "remap" and journal.has_replaced_or_added(connection, run.id)
            if run.kind != "undo" and (changed_mapping or replaced or (held and run.outcome == "held")):
                return run
    return None


def check(catalogue: Catalogue, source: Source, seen: str | None = None) -> Run:
    """Return the run that an undo would take back. Raise UsageError if there is none, or it is not the one `seen`."""
    target = last_undoable(catalogue, source)
    if target is None:
        raise UsageError(
            Message(
                "no run of {name} has replaced anything in the last {days} days, so there is nothing to undo",
                name=source.name, days=catalogue.settings.undo_days,
            )
        )  # fmt: skip
    if seen not in (None, str(target.id)):
        raise UsageError(Message("another run has changed the source meanwhile; look at it again"))
    return target


def undo(writer: Writer, run: Run, watch: runs.Watch, target: Run) -> None:
    """Take the target back, and pause the source, so that the next night does not bring the same again."""
    catalogue, source = writer.catalogue, writer.source
    with catalogue.database.read() as connection:
        number = journal.state(connection, target.id)[1]
    version = next((each for each in sources.versions(catalogue, source.name) if each.number == number), None)
    if version and dry_run.effect_of(catalogue, source.name, version).lifts_restrictions:
        raise UsageError(
            Message(
                "version {number} of the mapping would make public what is now restricted, so nothing was undone; "
                "if that is meant, apply that version",
                number=version.number,
            )
        )
    with catalogue.database.atomic() as connection:
        stored_sources.update(connection, source, paused=True, requested=None, checkpoint=None, fingerprint=None)
    holds.discard(catalogue, source)
    if version:
        remap.change_and_reapply(writer, run, watch, version)
        deletions.apply(writer, Deletion.UNMAPPED)
    else:
        remap.bring_up_to_date(writer, watch)
    left = _restore(writer, run, watch, target.id) if target.kind != "remap" else 0
    with catalogue.database.atomic() as connection:
        journal.mark(connection, target.id, Journal.UNDONE)
    run.cause = Message(
        "The run of {time} is undone. Left as they are, because of a restriction: {count:,}. The source is paused; "
        "`unioncat source resume {name}` lets it be harvested again.",
        time=target.started, count=left, name=source.name,
    )  # fmt: skip


def _restore(writer: Writer, run: Run, watch: runs.Watch, target: int) -> int:
    """Put back the target's payloads and delete its new records. Return how many items must stay as they are."""
    database = writer.catalogue.database
    _delete_added(writer, target)
    _restore_keys(writer, target)
    lookalikes = deletions.lookalikes(writer, digests=True)
    with database.read() as connection:
        live = records.live(connection, writer.source.name)
        hidden = {Features.of(each).description for each in live if each.status == "withheld"}
    after, left = "", 0
    while True:
        with database.read() as connection:
            items = journal.payloads(connection, target, after)
        if not items:
            break
        histories = {item: writer.pool.read(payloads) for item, payloads in items.items()}
        restorable = _without_restricted(writer, target, histories, lookalikes, hidden)
        with database.write() as transaction:
            writer.receive_again(
                transaction, [replace(each, item=item) for item in restorable for each in histories[item]]
            )
            run.done += len(items)
            stored_sources.save_run(transaction.connection, run)
        after, left = list(items)[-1], left + len(items) - len(restorable)
        watch(run)
    _delete_added(writer, target)  # again, for those that the run had both added and updated
    holds.discard(writer.catalogue, writer.source)
    return left


def _delete_added(writer: Writer, target: int) -> None:
    """Delete the target's new records, except restricted ones, which may be what keeps another withheld."""
    for page in _changed(writer, target):
        added = [now for was, now in page if was.record is None and now.is_live and not now.implied]
        going = [replace(each, pending_deletion=Deletion.UNLISTED) for each in added if not hides_anything(each)]
        with writer.catalogue.database.write() as transaction:
            writer.remove(transaction, going)


def _changed(writer: Writer, target: int) -> Iterator[list[tuple[Before, Stored]]]:
    """Yield pages of the records that the target changed, each as it was and as it is."""
    after = ""
    while True:
        with writer.catalogue.database.read() as connection:
            page = journal.page(connection, target, after, 1000)
            present = records.get(connection, (each.id for each in page))
        if not page:
            return
        yield [(each, present[each.id]) for each in page if each.id in present]
        after = page[-1].id


def _restore_keys(writer: Writer, target: int) -> None:
    """Give their earlier keys back to the records that a migration renamed, so that they keep their addresses."""
    for page in _changed(writer, target):
        renamed = [
            replace(now, key=was.key, pending_deletion=Deletion.UNLISTED if now.is_live else None)
            for was, now in page
            if was.record and was.key != now.key
        ]
        with writer.catalogue.database.write() as transaction:
            writer.save(transaction, renamed)
            # One that was withheld gets no payload back, and must not stay public under an id that is another's again.
            ids = {was.id for was, _ in page if was.status == "withheld"}.intersection(each.id for each in renamed)
            found = (each for each in records.get(transaction.connection, ids).values() if each.is_live)
            writer.place(transaction, [replace(each, restricted_by=held_payload_id(each.id)) for each in found])


def _without_restricted(
    writer: Writer, target: int, histories: dict[str, list[Arrival]], lookalikes: Lookalikes, hidden: set[int]
) -> list[str]:
    """Return the items whose earlier payloads would show nothing that is restricted now, or was when they went.

    `hidden` has the descriptions of the withheld records, since one may have been restricted under another id.
    """
    shown = {
        item: [
            (mapped, each) for each in history for mapped in each.records if is_usable(mapped) and not mapped.restricted
        ]
        for item, history in histories.items()
    }
    keys = {key_of(mapped) for found in shown.values() for mapped, _ in found}
    with writer.catalogue.database.read() as connection:
        before = journal.by_key(connection, target, keys)
        present = {each.key: each for each in records.known_as(connection, writer.source.name, keys).values()}
        by_id = records.get(connection, (each.id for each in before.values()))
        gone = [each.id for each in before.values() if each.id not in by_id or not by_id[each.id].is_live]
        left = (journal.after_run(connection, writer.source.name, target, ids) for ids in chunks(gone))
        # A later undo has passed these over, and with their payloads it cannot be told any more what they restrict.
        deleted_later = {id for found in left for id, each in found.items() if each.record}
    latest = {history[-1][0].item: history[-1][1] for history in writer.read_items(list(histories))}

    def is_restricted(mapped: Mapped, arrival: Arrival, update: Update | None) -> bool:
        was = before.get(key := key_of(mapped))
        now = by_id.get(was.id) if was else present.get(key)
        withheld = "withheld" in (was and was.status, now and now.record.status)
        if (withheld and not mapped.follows_parent) or (was and was.id in deleted_later):
            return True
        if not withheld and Features.of(mapped.record).description in hidden:
            return True
        if now and now.is_live:
            moved = withheld and now.mapped.possible_ancestors() != mapped.possible_ancestors()
            return bool(moved or now.restricted_by) or restricts(now.mapped, mapped)
        if update and update.withholds(mapped):
            return True
        return bool(lookalikes.restricting(Stored(key, key, None, mapped), arrival.native.place))

    def may_return(item: str) -> bool:
        earlier = (mapped for each in histories[item] for mapped in each.records)
        update = Update(latest[item], earlier) if item in latest else None
        return not any(is_restricted(mapped, arrival, update) for mapped, arrival in shown[item])

    return list(filter(may_return, histories))
