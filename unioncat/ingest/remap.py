"""Applying a mapping to the stored payloads, without asking the partner for anything."""

from __future__ import annotations

from dataclasses import replace

from unioncat.catalogue.labels import labels_of
from unioncat.catalogue.runs import Watch
from unioncat.catalogue.sources import change_mapping
from unioncat.ingest import deletions, flattening, holds
from unioncat.ingest.writer import Writer
from unioncat.mappings import MappingError
from unioncat.messages import Message
from unioncat.source import MappingVersion, Run, stamp
from unioncat.store import chunks, journal, natives, records, sources
from unioncat.stored import Deletion


def remap(
    writer: Writer, run: Run, watch: Watch, version: MappingVersion | None = None, *, meant: bool = False
) -> None:
    """Make `version` the source's mapping, if one is given, and apply the mapping to every stored payload.

    A version that would flatten many records is held instead, unless a person has said that this is `meant`.
    """
    catalogue, source = writer.catalogue, writer.source
    if version and not meant and (reason := flattening.reason_to_hold(writer, version)):
        with catalogue.database.atomic() as connection:
            sources.update(connection, source, held_mapping=version)
        holds.hold(catalogue, source, run, [reason])
        return
    change_and_reapply(writer, run, watch, version)
    if source.is_endpoint and not source.checkpoint and deletions.waiting(catalogue, source.name, Deletion.UNMAPPED):
        run.cause = Message(
            "Some records do not fit this mapping. They stay as they were until the next harvest, which fetches "
            "everything in the format {prefix}.",
            prefix=source.prefix or writer.mapping.profile.prefix,
        )
    else:
        holds.conclude_remap(writer, run)


def change_and_reapply(writer: Writer, run: Run, watch: Watch, version: MappingVersion | None) -> None:
    if version:
        # Records of an earlier release must first note where they stand, or they could not be followed to new keys.
        if not writer.source.is_remapping:
            bring_up_to_date(writer, watch)
        if writer.run:
            with writer.catalogue.database.atomic() as connection:
                journal.note_mapping(connection, writer.run, writer.source.version)
        change_mapping(writer.catalogue, writer.source, version)
    reapply(writer, run, watch)


def bring_up_to_date(writer: Writer, watch: Watch) -> None:
    """Remap the source if its records were made by an earlier release, or if its last remap did not end."""
    try:
        current = writer.source.mapped_with == writer.catalogue.mapping(writer.source).digest
    except MappingError:  # as when a transform has been uninstalled; another mapping must still be possible
        return
    if not current:
        apart = Writer(writer.catalogue, writer.source, read_date=writer.read_date)  # its counts are not the run's
        reapply(apart, Run(writer.source.name, "remap", stamp()), watch)


def reapply(writer: Writer, run: Run, watch: Watch) -> None:
    """Make every record again. Until that has ended the source is marked, so that whoever finds it finishes the job."""
    database, source = writer.catalogue.database, writer.source
    digest = writer.mapping.digest
    with database.atomic() as connection:
        sources.update(connection, source, mapped_with="", token=None)
        sources.save_labels(connection, source, labels_of(writer.mapping.profile).dumps())  # a release may change them
        natives.forget_listed(connection, source.name)
    with writer.pool.on_every_core():
        _reapply_pages(writer, run, watch)
    finished = replace(source, mapped_with=digest)
    _finish(Writer(writer.catalogue, finished, writer.counts, writer.read_date, writer.run))
    with database.atomic() as connection:
        natives.forget_listed(connection, source.name)
        sources.update(connection, source, mapped_with=digest)
    source.revision = finished.revision


def _reapply_pages(writer: Writer, run: Run, watch: Watch) -> None:
    database, source = writer.catalogue.database, writer.source
    after = 0
    while True:
        with database.read() as connection:
            page, after = natives.page(connection, source.name, after, 500)
            done = natives.listed_among(connection, source.name, {version.item for version in page})
        if not page:
            break
        histories = writer.read_items(list(dict.fromkeys(each.item for each in page if each.item not in done)))
        with database.write() as transaction:
            writer.reapply(transaction, histories)
            run.done += len(page)
            sources.save_run(transaction.connection, run)
        watch(run)


def _finish(writer: Writer) -> None:
    """Do what had to wait until every key was the new mapping's: settle duplicates, and let followers become public."""
    deletions.promote_duplicates(writer)
    database = writer.catalogue.database
    with database.read() as connection:
        withheld = records.ids(connection, writer.source.name, "withheld")
    for ids in chunks(withheld):
        with database.write() as transaction:
            found = records.get(transaction.connection, ids).values()
            followers = [each for each in found if each.mapped.follows_parent and not each.mapped.restricted]
            writer.place(transaction, followers)
