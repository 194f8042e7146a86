"""Putting existing records into a catalogued source. Unlike a harvest, an import leaves every other record alone."""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path

import sqlalchemy as sa

from unioncat import harvester
from unioncat.catalogue.runs import Watch
from unioncat.ingest import deletions, remap, revising
from unioncat.ingest.files import pages
from unioncat.ingest.intake.draft import Arrival, digest, key_of
from unioncat.ingest.writer import Writer
from unioncat.messages import Message, joined
from unioncat.native import Native
from unioncat.revision import Revision
from unioncat.source import Run
from unioncat.store import natives, pending_deletions, records, revisions, sources
from unioncat.stored import LIVE, Deletion

_NAMED = 10


def import_files(writer: Writer, run: Run, watch: Watch, path: Path, account: str, *, replace_edited: bool) -> None:
    """Take in the files' records. One that was changed or deleted here is passed over, unless `replace_edited`."""
    database, name = writer.catalogue.database, writer.source.name
    remap.bring_up_to_date(writer, watch)
    writer.screen = None  # nothing need wait for a decision, since every earlier state is kept
    passed_over: list[Revision] = []
    unread: list[str] = []
    with database.atomic() as connection:
        natives.forget_listed(connection, name)
    try:
        with writer.pool.on_every_core():
            for page in pages(harvester.read_path(path, writer.mapping.layout)):
                arrivals = writer.pool.read([_identified(writer, each) for each in page if each.kind != "deleted"])
                unread += (_fault(each) for each in page if each.kind == "unreadable")
                with database.write() as transaction:
                    if not replace_edited:
                        arrivals = _not_edited(writer, transaction.connection, arrivals, passed_over)
                    stored = natives.versions_of(transaction.connection, name, writer.receive(transaction, arrivals))
                    revising.note_imported(transaction.connection, writer.mapping, stored, account)
                    run.done += len(page)
                    sources.save_run(transaction.connection, run)
                watch(run)
    finally:
        _conclude(writer, account)
    causes: list[str] = []
    if unread:
        causes.append(Message("Not everything could be read. {faults}", faults=joined(unread[:3])))
    if passed_over:
        # Whoever may read the source sees a run's cause, so it names no record of a level that has a rank.
        named = [each.source_id for each in passed_over if writer.mapping.profile.level(each.level).rank == "PT"]
        numbers = joined(named[:_NAMED], Message(", ")) or Message("(none)")
        causes.append(
            Message(
                "{count:,} records have been changed or deleted here, and are left as they are, such as {numbers}.",
                count=len(passed_over), numbers=numbers,
            )
        )  # fmt: skip
    if causes:
        run.outcome, run.cause = "failed", joined(causes)


def _fault(native: Native) -> Message:
    return Message("{place}: {problem}", place=native.place, problem=native.issues[-1].message)


def _identified(writer: Writer, native: Native) -> Native:
    """Make an id for the record if the mapping has no rule for any."""
    if not native.identifier and not any("id" in rules.rules for rules in writer.mapping.levels):
        return replace(native, identifier=digest(native.payload).hex()[:12], tree=None)
    return native


def _not_edited(
    writer: Writer, connection: sa.Connection, arrivals: list[Arrival], passed_over: list[Revision]
) -> list[Arrival]:
    """Return the arrivals that would undo nobody's work, and add the records of the others to `passed_over`."""
    keys = {key_of(mapped) for each in arrivals for mapped in each.records} - {""}
    held = records.known_as(connection, writer.source.name, keys)
    # By id too: a record whose number was corrected here must not come back beside itself.
    beside = records.of_payloads(connection, {each.payload for each in held.values() if each.payload}, held.keys())
    beside = {id: each for id, each in beside.items() if each.is_live}
    held |= beside
    latest = revisions.latest(connection, keys | held.keys()).values()
    edited = {each.record: each for each in latest if each.action != "imported"}
    by_key = edited | {held[id].key: each for id, each in edited.items() if id in held}
    payload_of = {id: held[id].payload or "" for id in edited if id in held}
    payloads = natives.get(connection, set(payload_of.values()))
    payload_by_key = {each.key: each.payload for each in held.values() if each.key and each.payload}
    lacked: dict[str | None, list[Revision]] = {}  # by payload: what would go because the file does not have it
    for id in sorted(beside.keys() & edited.keys()):
        lacked.setdefault(beside[id].payload, []).append(edited[id])
    kept = []
    for arrival in arrivals:
        found = [by_key[key] for mapped in arrival.records if (key := key_of(mapped)) in by_key]
        found += lacked.get(payload_by_key.get(key_of(arrival.records[0])), ())
        same = payloads.get(payload_of.get(found[0].record, "")) if found else None
        if not found or (same and same.native.payload == arrival.native.payload):
            kept.append(arrival)
        else:
            passed_over += found
    return kept


def _conclude(writer: Writer, account: str) -> None:
    """Delete the nested records that their payloads no longer have."""
    database, name = writer.catalogue.database, writer.source.name
    while True:
        with database.write() as transaction:
            connection = transaction.connection
            going = pending_deletions.page(connection, name, (*LIVE, "rejected"), 1000, Deletion.UNLISTED)
            if not going:
                natives.forget_listed(connection, name)
                break
            revising.note_deleted(connection, [each for each in going if each.is_live], account)
            writer.remove(transaction, going)
    deletions.promote_duplicates(writer)


def note_all(writer: Writer, account: str) -> None:
    """Note a revision of each record that has come in or changed."""
    name, after = writer.source.name, 0
    while True:
        with writer.catalogue.database.atomic() as connection:
            page, after = natives.page(connection, name, after, 500)
            if not page:
                return
            revising.note_imported(connection, writer.mapping, [each.id for each in page], account)
