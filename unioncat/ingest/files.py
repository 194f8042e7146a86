"""Taking in a partner's files, which are always read whole."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import replace

import orjson

from unioncat.catalogue.runs import Watch
from unioncat.harvester.faults import unreadable
from unioncat.ingest import deletions
from unioncat.ingest.intake.draft import Arrival, key_of
from unioncat.ingest.writer import Writer
from unioncat.messages import Message, joined
from unioncat.native import Native
from unioncat.source import Run
from unioncat.store import held_updates, natives, pending_deletions, records, sources
from unioncat.stored import LIVE

_PAGE_RECORDS = 1000
_PAGE_BYTES = 4_000_000
_CUT_SHORT = Message(
    "The last row has lost its end, and other rows are missing: the file may have been cut short. "
    "If it is whole, end it with a line break."
)


def take_files(writer: Writer, run: Run, watch: Watch, payloads: Iterable[Native]) -> None:
    """Take in the payloads as the source's whole list. If any part is unreadable, no record is taken to have gone."""
    database, name = writer.catalogue.database, writer.source.name
    run.full = True
    whole = True
    cuts: list[str] = []
    with database.atomic() as connection:
        natives.forget_listed(connection, name)
    for page in pages(payloads):
        arrivals = writer.pool.read(page, for_storing=not run.counts["unchanged"])
        if page[-1].unterminated and _was_cut(writer, arrivals[-1], len(page)):
            arrivals[-1] = writer.mapper.read(_cut_row(page[-1]))
        for native in (each.native for each in arrivals if each.native.kind == "unreadable"):
            whole = False
            if native.cuts_list and len(cuts) < 3:
                cuts.append(Message("{place}: {problem}", place=native.place, problem=native.issues[-1].message))
        with database.write() as transaction:
            writer.receive(transaction, arrivals)
            run.done += len(page)
            sources.save_run(transaction.connection, run)
        watch(run)
    if cuts:
        run.outcome = "failed"
        run.cause = Message("not everything could be read, so nothing was deleted. {faults}", faults=joined(cuts))
    if not whole:
        deletions.withhold_lookalikes(writer, unlisted=True)
    with database.atomic() as connection:
        if not cuts:
            pending_deletions.mark_unlisted(connection, name, (*LIVE, "rejected") if whole else ("rejected",))
        if whole:
            held_updates.drop_unlisted(connection, name)
        natives.forget_listed(connection, name)


def pages(payloads: Iterable[Native]) -> Iterator[list[Native]]:
    page: list[Native] = []
    size = 0
    for native in payloads:
        page.append(native)
        size += len(native.payload)
        if len(page) >= _PAGE_RECORDS or size >= _PAGE_BYTES or native.unterminated:
            yield page
            page, size = [], 0
    if page:
        yield page


def _was_cut(writer: Writer, last: Arrival, on_page: int) -> bool:
    """Whether a row with no line break after it is the start of the row that is held, with more items still to come."""
    name, key = writer.source.name, key_of(last.records[0])
    with writer.catalogue.database.read() as connection:
        held = {each.payload for each in records.named(connection, name, [key]) if each.payload}
        rows = [each.native for each in natives.get(connection, held).values() if each.native.kind == "json"]
        if not rows or natives.count_unlisted(connection, name, on_page + 1) <= on_page:
            return False
    now, before = ("\t".join(map(str, orjson.loads(each.payload).values())) for each in (last.native, rows[0]))
    return now != before and before.startswith(now)


def _cut_row(row: Native) -> Native:
    native = unreadable(_CUT_SHORT, row.received or row.payload, place=row.place)
    whole_cells = dict(list(orjson.loads(row.payload).items())[:-1])
    native.salvaged = [replace(row, payload=orjson.dumps(whole_cells), truncated=True)]
    return native
