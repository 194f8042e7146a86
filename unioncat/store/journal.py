"""What each recent run changed: the records as they were before it, and the payloads that it replaced."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from enum import StrEnum
from typing import Any

import sqlalchemy as sa

from unioncat.native import Native
from unioncat.packed import from_json
from unioncat.record import Record, Status
from unioncat.store import natives as stored_natives
from unioncat.store.bulk import chunks, insert
from unioncat.store.compression import Codecs
from unioncat.store.schema import changes, natives, records, replaced_payloads, runs
from unioncat.stored import LIVE

_PAGE_BYTES = 1_000_000  # compressed


class Journal(StrEnum):
    """What is kept of a run's changes. Nothing is kept of a run that has none of these."""

    FIRST = "first"  # the source was empty, so all its records are the run's, and nothing need be noted
    KEPT = "kept"
    UNDONE = "undone"


@dataclass(frozen=True, slots=True)
class Before:
    """A record as it was before a run."""

    id: str
    status: Status  # "deleted" if it did not exist
    key: str
    record: Record | None


def mark(connection: sa.Connection, run: int, journal: Journal) -> None:
    connection.execute(runs.update().where(runs.c.id == run).values(journal=journal.value))


def note_mapping(connection: sa.Connection, run: int, version: int) -> None:
    """Note the version of the mapping that the run replaces."""
    connection.execute(runs.update().where(runs.c.id == run).values(version_before=version))


def state(connection: sa.Connection, run: int) -> tuple[Journal | None, int | None]:
    """Return what is kept of the run, and the version of the mapping that it replaced, if any."""
    row = connection.execute(sa.select(runs.c.journal, runs.c.version_before).where(runs.c.id == run)).one()
    return Journal(row.journal) if row.journal else None, row.version_before


def note_records(connection: sa.Connection, run: int, written: Iterable[tuple[str, Any, str]]) -> None:
    """Note records that are about to change: each one's id, its row if it has one, and its new status."""
    rows, gone_while_withheld = [], []
    for id, old, status in written:
        if old is not None and old.status in LIVE:
            rows.append({"run": run, "record": id, "status": old.status, "key": old.key, "public": old.public})
            gone_while_withheld += [id] if (old.status, status) == ("withheld", "deleted") else []
        elif status in LIVE:
            rows.append({"run": run, "record": id, "status": "deleted", "key": None, "public": None})
    insert(connection, changes, rows, missing=True)
    # An undo must not bring back as public what was restricted earlier in the same run.
    for chunk in chunks(gone_while_withheld):
        earlier = changes.c.run == run, changes.c.record.in_(chunk), changes.c.status == "published"
        connection.execute(changes.update().where(*earlier).values(status="withheld"))


def keep_payloads(connection: sa.Connection, run: int, ids: Iterable[str]) -> None:
    """Keep a copy of these payloads, unless the run has kept their item's already."""
    item = sa.func.coalesce(natives.c.item, natives.c.id)
    kept = sa.exists().where(replaced_payloads.c.run == run, replaced_payloads.c.item == item)
    names = stored_natives.PAYLOAD_COLUMNS
    copied = sa.select(sa.literal(run, sa.BigInteger), item, natives.c.number, *natives.c[names])
    for chunk in chunks(ids, 30_000):
        query = copied.where(natives.c.id.in_(chunk), ~kept)
        connection.execute(replaced_payloads.insert().from_select(["run", "item", "number", *names], query))


def payloads(connection: sa.Connection, run: int, after: str) -> dict[str, list[Native]]:
    """Return the next items after this one that the run replaced, each with its payloads, oldest first."""
    table = replaced_payloads.c
    sizes = sa.select(table.item, sa.func.length(table.payload)).where(table.run == run, table.item > after)
    last, room = after, _PAGE_BYTES
    for item, size in connection.execute(sizes.order_by(table.item).limit(500)).all():
        if room > 0:
            last, room = item, room - size
    query = sa.select(table.item, *table[stored_natives.PAYLOAD_COLUMNS]).order_by(table.item, table.number)
    found: dict[str, list[Native]] = {}
    decompress = Codecs(connection).decompress
    for item, *columns in connection.execute(query.where(table.run == run, table.item > after, table.item <= last)):
        found.setdefault(item, []).append(stored_natives.native_from(columns, decompress))
    return found


def has_replaced_or_added(connection: sa.Connection, run: int) -> bool:
    """Whether the run added a record, or changed one by replacing its payload."""
    noted = sa.exists().where(changes.c.run == run)
    replaced = sa.and_(noted, sa.exists().where(replaced_payloads.c.run == run))
    return bool(connection.scalar(sa.select(sa.or_(replaced, noted.where(changes.c.status == "deleted")))))


def page(connection: sa.Connection, run: int, after: str, limit: int) -> list[Before]:
    """Return, in order of id, the records that the run changed."""
    query = sa.select(changes).where(changes.c.run == run, changes.c.record > after)
    return _read(connection, query.order_by(changes.c.record).limit(limit))


def by_key(connection: sa.Connection, run: int, keys: Collection[str]) -> dict[str, Before]:
    """Return the records that had these keys before the run changed them."""
    query = sa.select(changes).where(changes.c.run == run, changes.c.status != "deleted")
    own = (query.where(changes.c.record.in_(chunk), changes.c.key.is_(None)) for chunk in chunks(keys))
    other = (query.where(changes.c.key.in_(chunk)) for chunk in chunks(keys))
    return {each.key: each for found in (*own, *other) for each in _read(connection, found)}


def after_latest_run(connection: sa.Connection, source: str) -> int | None:
    """Return the number under which to note a change that no run makes: that of the latest kept run, negated."""
    latest = sa.select(sa.func.max(runs.c.id)).where(runs.c.source == source, runs.c.journal.is_not(None))
    return -found if (found := connection.scalar(latest)) else None


def after_run(connection: sa.Connection, source: str, run: int, ids: Sequence[str]) -> dict[str, Before]:
    """Return the records as the run left them: as the next change to each found it, or else as they are."""
    present = sa.select(records.c.id.label("record"), *records.c["status", "key", "public"])
    kept = runs.c.source == source, runs.c.journal.is_not(None)
    later = (
        sa.select(runs.c.id)
        .where(*kept, runs.c.id > run)
        .union_all(sa.select(-runs.c.id).where(*kept, runs.c.id >= run))
    )
    noted = sa.select(changes).where(changes.c.run.in_(later), changes.c.record.in_(ids))
    noted = noted.order_by(sa.func.abs(changes.c.run).desc(), changes.c.run)
    return {
        each.id: each for query in (present.where(records.c.id.in_(ids)), noted) for each in _read(connection, query)
    }


def ids_created_by(connection: sa.Connection, source: str, time: str, after: str, limit: int) -> list[str]:
    """Return, in order, the ids of the source's records that were created up to that time."""
    own = records.c.id > max(after, f"{source}."), records.c.id < f"{source}/", records.c.created <= time
    return list(connection.scalars(sa.select(records.c.id).where(*own).order_by(records.c.id).limit(limit)))


def _read(connection: sa.Connection, query: sa.Executable) -> list[Before]:
    decompress = Codecs(connection).decompress
    return [
        Before(
            row.record,
            row.status,
            row.record if row.key is None else row.key,
            from_json(decompress(row.public)) if row.status in LIVE else None,
        )
        for row in connection.execute(query).all()
    ]


def forget(connection: sa.Connection, source: str, before: str | None = None) -> None:
    """Delete what is kept of the source's runs, or of those that started `before` a time."""
    kept = [runs.c.source == source, runs.c.journal.is_not(None), *([runs.c.started < before] if before else [])]
    for chunk in chunks(connection.scalars(sa.select(runs.c.id).where(*kept)).all()):
        for table in (changes, replaced_payloads):
            connection.execute(table.delete().where(table.c.run.in_([*chunk, *(-run for run in chunk)])))
        connection.execute(runs.update().where(runs.c.id.in_(chunk)).values(journal=None))
