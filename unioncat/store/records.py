"""Records of every status, with their staff-only side: for the catalogue's own work, never for the public."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

import orjson
import sqlalchemy as sa

from unioncat.record import Issue, Mapped, Record, record_id
from unioncat.store.database import Transaction, chunks, insert
from unioncat.store.natives import ASIDE
from unioncat.store.schema import issues, links, natives, records, renditions, seen

LIVE = ("published", "withheld")


@dataclass(slots=True)
class Stored:
    id: str
    native: str | None
    mapped: Mapped
    doomed: bool = False
    row: sa.Row[Any] | None = None  # as the database has it; None if it is new
    render: Callable[[Record], bytes] | None = None  # called only if the public form has changed

    @property
    def record(self) -> Record:
        return self.mapped.record


def _stored(row: sa.Row[Any]) -> Stored:
    private = orjson.loads(row.private)
    private["issues"] = [Issue(**issue) for issue in private["issues"]]
    private["staff"] = [tuple(pair) for pair in private["staff"]]
    mapped = Mapped(Record.from_dict(orjson.loads(row.public)), shelf=row.shelf, **private)
    return Stored(row.id, row.native, mapped, row.doomed, row)


def select(connection: sa.Connection, *conditions: sa.ColumnElement[bool], limit: int | None = None) -> list[Stored]:
    return [_stored(row) for row in connection.execute(sa.select(records).where(*conditions).limit(limit))]


def get(connection: sa.Connection, ids: Iterable[str]) -> dict[str, Stored]:
    return {each.id: each for chunk in chunks(ids) for each in select(connection, records.c.id.in_(chunk))}


def of_natives(connection: sa.Connection, ids: Iterable[str]) -> dict[str, Stored]:
    return {each.id: each for chunk in chunks(ids) for each in select(connection, records.c.native.in_(chunk))}


def page(connection: sa.Connection, source: str, after: int, limit: int = 1000) -> list[Stored]:
    """A source's records in order of arrival; `after` is the last one's `row.n`."""
    # Walking the primary key keeps each page cheap; the expression stops the planner from sorting the source.
    query = sa.select(records).where(records.c.source.concat("") == source, records.c.n > after)
    return [_stored(row) for row in connection.execute(query.order_by(records.c.n).limit(limit))]


def named(connection: sa.Connection, ids: Iterable[str]) -> dict[str, Stored]:
    """The live record that each id names, as its own or as an alias."""
    wanted = set(ids)
    found = {id: each for id, each in get(connection, wanted).items() if each.record.status in LIVE}
    query = sa.select(links.c.target, records).join(records, records.c.id == links.c.record)
    for chunk in chunks(wanted - found.keys()):
        for row in connection.execute(
            query.where(links.c.role == "alias", links.c.target.in_(chunk)).order_by(records.c.id)
        ):
            found.setdefault(row.target, _stored(row))
    return found


def aliases_before(stored: Stored) -> list[str]:
    aliases: list[str] = [] if stored.row is None else orjson.loads(stored.row.private)["aliases"]
    return aliases


def seekers(connection: sa.Connection, ids: Iterable[str]) -> set[str]:
    """The records that name any of these ids as a possible parent."""
    query = sa.select(links.c.record).where(links.c.role == "parent")
    return {id for chunk in chunks(ids) for id in connection.scalars(query.where(links.c.target.in_(chunk)))}


def parent_of(connection: sa.Connection, id: str) -> str | None:
    parent: str | None = connection.scalar(sa.select(records.c.parent).where(records.c.id == id))
    return parent


def childless_implied(connection: sa.Connection, source: str) -> list[Stored]:
    child = records.alias()
    has_child = sa.exists().where(
        child.c.source == source, child.c.status == "published", child.c.parent == records.c.id
    )
    implied = (
        records.c.native.is_(None),
        records.c.status.concat("") == "published",
        records.c.source.concat("") == source,
    )
    return select(connection, *implied, ~has_child)


def totals(connection: sa.Connection, source: str, *, only_doomed: bool = False) -> dict[str, int]:
    query = sa.select(records.c.status, sa.func.count()).where(records.c.source == source).group_by(records.c.status)
    found = connection.execute(query.where(records.c.doomed == sa.true()) if only_doomed else query)
    return dict.fromkeys(("published", "withheld", "rejected", "deleted"), 0) | {row[0]: row[1] for row in found}


def doomed(connection: sa.Connection, source: str, limit: int) -> list[Stored]:
    return select(connection, records.c.source == source, records.c.doomed == sa.true(), limit=limit)


def doom_unseen(connection: sa.Connection, source: str, statuses: Iterable[str]) -> None:
    """Mark what the finished list did not bring. A record that came unusable was still brought."""
    keys = records.c.native, records.c.native.concat(ASIDE), records.c.id
    listed = (sa.exists().where(seen.c.source == source, seen.c.id == key) for key in keys)
    unseen = records.c.source == source, records.c.status.in_(statuses), records.c.native.is_not(None)
    connection.execute(records.update().where(*unseen, *(~each for each in listed)).values(doomed=True))
    marked = sa.select(records.c.native).where(records.c.source == source, records.c.doomed == sa.true())
    connection.execute(natives.update().where(natives.c.id.in_(marked)).values(digest=None))


def spare(connection: sa.Connection, source: str) -> None:
    connection.execute(records.update().where(records.c.source == source, records.c.doomed).values(doomed=False))


def save(transaction: Transaction, batch: Iterable[Stored]) -> dict[str, str]:
    """Write what differs, and say of each record whether its public form is new, changed or unchanged.

    A change that the public can see takes the next sequence number. A deleted record that was never
    published leaves no row.
    """
    outcomes: dict[str, str] = {}
    inserts, updates, gone, rendered, outdated = [], [], [], [], []
    detailed: list[Stored] = []
    for each in batch:
        row, old = _row(each), each.row
        shown, was_shown = row["status"] == "published", old is not None and old.status == "published"
        changed = shown != was_shown or (shown and old is not None and old.public != row["public"])
        outcomes[each.id] = "unchanged" if not changed else "changed" if was_shown else "new"
        if old is not None and all(old._mapping[column] == value for column, value in row.items()):
            continue
        row["seq"], row["datestamp"] = (old.seq, old.datestamp) if old else (None, None)
        if changed:
            row["seq"], row["datestamp"] = transaction.next_seq(), transaction.stamp
            if old is not None and was_shown:
                outdated.append(old.seq)
            if shown and each.render:
                rendered.append({"seq": row["seq"], "xml": each.render(each.record)})
        same = old is not None and (old.public, old.private) == (row["public"], row["private"])
        row["updated"] = old.updated if old and same else transaction.stamp
        if row["status"] == "deleted" and row["seq"] is None:
            gone.append(each.id)
        elif old is None:
            inserts.append(row | {"id": each.id, "source": each.record.source, "created": transaction.stamp})
        else:
            updates.append(row | {"known": each.id})
        if old is None or (old.private, old.status in LIVE) != (row["private"], row["status"] in LIVE):
            detailed.append(each)
    connection = transaction.connection
    for chunk in chunks(gone):
        connection.execute(records.delete().where(records.c.id.in_(chunk)))
    if updates:
        connection.execute(records.update().where(records.c.id == sa.bindparam("known")), updates)
    insert(connection, records, inserts)
    for numbers in chunks(outdated):
        connection.execute(renditions.delete().where(renditions.c.seq.in_(numbers)))
    insert(connection, renditions, rendered)
    _save_details(transaction, detailed)
    return outcomes


def _row(each: Stored) -> dict[str, Any]:
    mapped, record = each.mapped, each.record
    private = {
        "issues": mapped.issues,
        "staff": mapped.staff,
        "restricted": mapped.restricted,
        "aliases": mapped.aliases,
        "parents": mapped.parents,
        "follows_parent": mapped.follows_parent,
    }
    return {
        "native": each.native,
        "status": record.status,
        "doomed": each.doomed,
        "parent": record.parent,
        "shelf": mapped.shelf,
        "source_id": record.source_id,
        "public": orjson.dumps(record.as_dict()),
        "private": orjson.dumps(private),
    }


def _save_details(transaction: Transaction, batch: list[Stored]) -> None:
    """Keep the tables of issues and links in step with the records."""
    for chunk in chunks(each.id for each in batch if each.row is not None):
        for table in (issues, links):
            transaction.connection.execute(table.delete().where(table.c.record.in_(chunk)))
    found = [
        issue.as_dict() | {"record": each.id, "source": each.record.source}
        for each in batch
        for issue in each.mapped.issues
    ]
    insert(transaction.connection, issues, found)
    linked = [
        {"target": record_id(each.record.source, key), "role": role, "record": each.id}
        for each in batch
        if each.record.status in LIVE
        for role, keys in (("alias", each.mapped.aliases), ("parent", each.mapped.parents))
        for key in keys
    ]
    insert(transaction.connection, links, linked, missing=True)
