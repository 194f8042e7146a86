"""Counting a source's records: as they stand, as a run has moved them, and as a release would."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection
from typing import Any

import sqlalchemy as sa

from unioncat.packed import from_json
from unioncat.store import records as stored_records
from unioncat.store.bulk import chunks
from unioncat.store.compression import Codecs
from unioncat.store.schema import changes, matches, records, runs, sources
from unioncat.stored import LIVE, Deletion

Moves = Counter[tuple[str, str]]  # records, by their status before and after; "deleted" stands for not being there

_PENDING = records.c.pending_deletion == sa.true()
_PUBLISHED = records.c.status.concat("") == "published"  # the expression keeps the planner off the source's index


def revision(connection: sa.Connection, source: str) -> int | None:
    found: int | None = connection.scalar(sa.select(sources.c.revision).where(sources.c.name == source))
    return found


def count_implied(connection: sa.Connection, source: str) -> int:
    """Count the source's published implied ancestors."""
    implied = records.c.native.is_(None), records.c.source == source, records.c.status == "published"
    return connection.scalar(sa.select(sa.func.count()).where(*implied)) or 0


def current(connection: sa.Connection, source: str) -> tuple[dict[str, int], int]:
    """Return the source's records by status, and how many of the published ones are implied ancestors.

    They are counted only if a record has changed since the source's last run ended.
    """
    query = sa.select(runs.c.totals, runs.c.tally).where(runs.c.source == source, runs.c.tally.is_not(None))
    last = connection.execute(query.order_by(runs.c.id.desc()).limit(1)).first()
    if last and last.tally["revision"] == revision(connection, source):
        return last.totals, last.tally["implied"]
    return stored_records.totals(connection, source), count_implied(connection, source)


def save(connection: sa.Connection, run: int, revision: int | None, implied: int, moves: Moves | None) -> None:
    """Keep what was counted at the end of a run, when its source had this revision."""
    rows = None if moves is None else [[*pair, count] for pair, count in moves.items()]
    tally = {"revision": revision, "implied": implied, "moves": rows}
    connection.execute(runs.update().where(runs.c.id == run).values(tally=tally))


def saved_moves(connection: sa.Connection, run: int) -> Moves | None:
    tally: dict[str, Any] = connection.scalar(sa.select(runs.c.tally).where(runs.c.id == run)) or {}
    rows = tally.get("moves")
    return None if rows is None else Counter({(before, after): count for before, after, count in rows})


def moves_since(connection: sa.Connection, run: int) -> Moves:
    """Count the records in a run's journal that now differ from what they were before it."""
    decompress, found = Codecs(connection).decompress, Moves()
    now = sa.case((changes.c.status == records.c.status, records.c.public))
    query = sa.select(changes.c.status, changes.c.public, records.c.status, now).where(changes.c.run == run)
    query = query.outerjoin(records, records.c.id == changes.c.record)
    for before, old, after, new in connection.execute(query.execution_options(yield_per=1000)):
        after = after if after in LIVE else "deleted"
        if (before, after) == ("withheld", "deleted"):  # the journal also says so of one that was withheld on its way
            before = from_json(decompress(old)).status
        if before != after or (before in LIVE and decompress(old) != decompress(new)):
            found[before, after] += 1
    return found


def leaving(connection: sa.Connection, source: str, cause: Deletion | None = None) -> dict[str, str]:
    """Return the status, by id, of each record that a release would delete. `cause` chooses among the deletions.

    A record that has come again under another id stays. An implied ancestor goes with its last published member.
    """
    stays = sa.exists().where(matches.c.record == records.c.id)
    query = sa.select(records.c.id, records.c.status, records.c.parent).where(records.c.source == source, _PENDING)
    query = query.where(records.c.status.concat("").in_(LIVE), ~stays)
    rows = connection.execute(query.where(records.c.deletion_cause == cause.value) if cause else query).all()
    found = {row.id: row.status for row in rows}
    lost = Counter(row.parent for row in rows if row.parent and row.status == "published")
    parents = set(lost)
    while parents:
        emptied = _emptied(connection, source, parents - found.keys(), lost)
        found |= dict.fromkeys(emptied, "published")
        lost.update(filter(None, emptied.values()))
        parents = set(filter(None, emptied.values()))
    return found


def _emptied(connection: sa.Connection, source: str, ids: Collection[str], lost: Counter[str]) -> dict[str, str | None]:
    """Return, each with its parent, those of the records that are implied and have lost every published child."""
    found: dict[str, str | None] = {}
    members = sa.select(records.c.parent, sa.func.count()).group_by(records.c.parent)
    members = members.where(records.c.source == source, records.c.status == "published")
    implied = sa.select(records.c.id, records.c.parent).where(records.c.native.concat("").is_(None), _PUBLISHED)
    for chunk in chunks(ids):
        above = {row.id: row.parent for row in connection.execute(implied.where(records.c.id.in_(chunk)))}
        sizes = connection.execute(members.where(records.c.parent.in_(list(above))))
        found |= {id: above[id] for id, size in sizes if size == lost[id]}
    return found
