"""Writing records, and giving each change that the public can see its sequence number and datestamp."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache
from operator import itemgetter
from typing import Any, Literal

import orjson
import sqlalchemy as sa

from unioncat.packed import from_json, unpacked
from unioncat.record import Record, record_id
from unioncat.store import encoding, journal, oai_dc_blocks, staff_index
from unioncat.store.bulk import chunks, insert
from unioncat.store.compression import PLAIN, Codecs
from unioncat.store.database import Transaction
from unioncat.store.encoding import issue_row, to_row
from unioncat.store.schema import issues, links, records
from unioncat.stored import LIVE, Stored

Outcome = Literal["new", "changed", "unchanged"]
Render = Callable[[Stored], bytes | None]  # a published record's `oai_dc` for the cache, if it is at hand
Columns = dict[str, Any]

_LAST_CHANGE = itemgetter("seq", "datestamp", "withdrawn_seq")
_VISIBLE = itemgetter("status", "public", "key")


def save(
    transaction: Transaction,
    batch: Sequence[Stored],
    render: Render | None = None,
    run: int | None = None,
    *,
    restorable: bool = False,
) -> dict[str, Outcome]:
    """Write those of one source's records that differ from their rows; return what happened to each one's public form.

    A deleted record that was never published leaves no row, unless it keeps its payload, or is `restorable` and so must
    keep its address. `run` is the run in whose journal the changes are noted.
    """
    outcomes: dict[str, Outcome] = {}
    for chunk in chunks(batch):
        outcomes |= _save(transaction, chunk, render, run, restorable)
    return outcomes


def _save(
    transaction: Transaction, batch: list[Stored], render: Render | None, run: int | None, restorable: bool
) -> dict[str, Outcome]:
    connection, source, stamp = transaction.connection, batch[0].record.source, transaction.stamp
    codecs = Codecs(connection)
    outcomes: dict[str, Outcome] = {}
    inserts, updates, gone, outdated, cached = [], [], [], [], {}
    detailed: list[Stored] = []
    noted = []
    for each in batch:
        row, old = to_row(each), None if each.row is None else _decompressed(each.row, codecs)
        if old and row.items() <= old.items():
            continue
        published, was_published = row["status"] == "published", each.was_published
        changed = published != was_published or bool(old and published and _differs(old, row, each.crosswalk))
        outcomes[each.id] = "unchanged" if not changed else "changed" if was_published else "new"
        row["seq"], row["datestamp"], row["withdrawn_seq"] = _LAST_CHANGE(old) if old else (None, None, None)
        if changed:
            row["seq"], row["datestamp"] = transaction.next_seq(), stamp
            if published and render and (xml := render(each)):
                cached[row["seq"]] = xml
            if old and was_published:
                outdated.append(old["seq"])
                if not published or _searchable(from_json(old["public"])) - _searchable(unpacked(each.record)):
                    row["withdrawn_seq"] = row["seq"]
        if run and (not old or _VISIBLE(old) != _VISIBLE(row)):
            noted.append((each.id, each.row, row["status"]))
        row["updated"] = old["updated"] if old and _same_content(old, row) else stamp
        keeps_address = restorable and old and old["status"] != "rejected" and not each.implied
        if row["status"] == "deleted" and row["seq"] is None and not (each.payload or keeps_address):
            gone.append(each.id)
        elif old:
            row["known"] = each.id
            updates.append(row)
        else:
            row["id"], row["source"], row["created"] = each.id, source, stamp
            inserts.append(row)
        if not old or (old["private"], old["status"] in LIVE) != (row["private"], row["status"] in LIVE):
            detailed.append(each)
    _compress(codecs, source, inserts + updates)
    if run:
        journal.note_records(connection, run, noted)
    if gone:
        connection.execute(records.delete().where(records.c.id.in_(gone)))
    if updates:
        connection.execute(records.update().where(records.c.id == sa.bindparam("known")), updates)
    insert(connection, records, inserts)
    oai_dc_blocks.take(connection, outdated)
    oai_dc_blocks.add(connection, stamp, cached)
    _save_details(connection, detailed)
    staff_index.note_saved(connection, source, batch, outcomes)
    return outcomes


def _decompressed(row: encoding.Row, codecs: Codecs) -> Columns:
    columns = row._asdict()
    columns["public"], columns["private"] = codecs.decompress(row.public), codecs.decompress(row.private)
    return columns


def _compress(codecs: Codecs, source: str, rows: list[Columns]) -> None:
    """Compress the rows in place. A tombstone outlasts its source's dictionary, so it uses none."""
    trained = codecs.for_writing(source, "record", [row["public"] for row in rows if row["status"] != "deleted"])
    compress_private = lru_cache(maxsize=16)(trained.compress)  # in a source without issues, all are the same
    for row in rows:
        if row["status"] == "deleted":
            row["public"], row["private"] = PLAIN.compress(row["public"]), PLAIN.compress(row["private"])
        else:
            row["public"], row["private"] = trained.compress(row["public"]), compress_private(row["private"])


def _differs(old: Columns, row: Columns, crosswalk: str | None) -> bool:
    """Whether a published record now reads differently in any format. Release 0.1 did not note the crosswalk."""
    if old["public"] != row["public"]:
        return True
    before = orjson.loads(old["private"])
    return "position" in before and before.get("crosswalk") != crosswalk


def _searchable(record: Record) -> set[tuple[str, object]]:
    """Return all that a search can find the record by, or count it under."""
    found: set[tuple[str, object]] = {(name, value) for name, values in record.fields.items() for value in values}
    found.update((f"native {path}", value) for path, value in record.native_values())
    found.update(("date", span) for span in record.dates)
    return found | {
        ("id", record.source_id),
        ("level", record.level),
        ("thumbnail", bool(record.thumbnail or record.images)),
    }


def _same_content(old: Columns, row: Columns) -> bool:
    """Whether the partner's values are the same, whatever has changed in our own notes on the record."""
    if old["public"] != row["public"]:
        return False
    return old["private"] == row["private"] or bool(
        orjson.loads(old["private"])["staff"] == orjson.loads(row["private"])["staff"]
    )


def _save_details(connection: sa.Connection, batch: list[Stored]) -> None:
    """Keep the tables of issues and links in step with the records."""
    for chunk in chunks(each.id for each in batch if each.row is not None):
        for table in (issues, links):
            connection.execute(table.delete().where(table.c.record.in_(chunk)))
    found = [
        issue_row(issue) | {"record": each.id, "source": each.record.source}
        for each in batch
        for issue in each.mapped.issues
    ]
    insert(connection, issues, found)
    linked = [
        {"target": record_id(each.record.source, key), "role": role, "record": each.id}
        for each in batch
        if (each.mapped.aliases or each.mapped.parents) and each.is_live
        for role, keys in (("alias", each.mapped.aliases), ("parent", each.mapped.possible_ancestors()))
        for key in keys
    ]
    insert(connection, links, linked, missing=True)


def redate_descendants(transaction: Transaction, source: str, ids: Iterable[str], since: int) -> None:
    """Give a new datestamp to the published records under these, because MARC and EAD describe their ancestors too.

    Those that have changed after the sequence number `since` have one already.
    """
    query = sa.select(records.c.id, records.c.seq).where(records.c.source == source, records.c.status == "published")
    parents = set(ids)
    done = set(parents)
    while parents:
        found = (transaction.connection.execute(query.where(records.c.parent.in_(chunk))) for chunk in chunks(parents))
        children = {row.id: row.seq for rows in found for row in rows}
        _redate(transaction, sorted(seq for seq in children.values() if seq <= since))
        parents = children.keys() - done
        done |= parents


def redate_source(transaction: Transaction, source: str) -> None:
    """Give a new datestamp to all of a source's published records."""
    query = sa.select(records.c.seq).where(records.c.source == source, records.c.status == "published")
    _redate(transaction, sorted(transaction.connection.scalars(query)))


def _redate(transaction: Transaction, numbers: list[int]) -> None:
    connection, moved = transaction.connection, records.update().where(records.c.seq == sa.bindparam("old"))
    moved = moved.values(seq=sa.bindparam("new"), datestamp=transaction.stamp)
    for chunk in chunks(numbers):
        moves = {seq: transaction.next_seq() for seq in chunk}
        connection.execute(moved, [{"old": old, "new": new} for old, new in moves.items()])
        cached = oai_dc_blocks.take(connection, chunk)
        oai_dc_blocks.add(
            connection, transaction.stamp, {new: cached[old] for old, new in moves.items() if old in cached}
        )


def discard_unpublished(connection: sa.Connection, source: str) -> None:
    """Forget a source's deleted records that the public has never seen."""
    connection.execute(
        records.delete().where(records.c.source == source, records.c.status == "deleted", records.c.seq.is_(None))
    )


def retire_keys(connection: sa.Connection, source: str) -> None:
    """Take the keys from a source's tombstones: under a new id rule, the same key may name another record."""
    tombstones = records.c.source == source, records.c.status == "deleted", records.c.native == ""
    connection.execute(records.update().where(*tombstones).values(key=""))
