"""Changes of one field across a set of records. What each did to the records is in their revisions."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import asdict, dataclass, field, fields

import orjson
import sqlalchemy as sa

from unioncat import messages
from unioncat.store.schema import batches, revisions


@dataclass(frozen=True, slots=True)
class Batch:
    id: str
    source: str
    account: str
    at: str
    level: str
    path: str
    action: str
    value: str
    find: str
    size: int  # how many records it set out to change
    reasons: dict[str, str] = field(default_factory=dict)  # why a record was not changed, or not put back, by its id


def add(connection: sa.Connection, batch: Batch) -> None:
    connection.execute(batches.insert().values(asdict(batch) | {"reasons": _dumped(batch.reasons)}))


def set_reasons(connection: sa.Connection, id: str, reasons: dict[str, str]) -> None:
    connection.execute(batches.update().where(batches.c.id == id).values(reasons=_dumped(reasons)))


def _dumped(reasons: dict[str, str]) -> str:
    return orjson.dumps({id: messages.dumps(reason) for id, reason in reasons.items()}).decode()


def latest(connection: sa.Connection, source: str, limit: int, id: str | None = None) -> list[Batch]:
    query = sa.select(*(batches.c[each.name] for each in fields(Batch))).where(batches.c.source == source)
    query = query if id is None else query.where(batches.c.id == id)
    found = connection.execute(query.order_by(batches.c.n.desc()).limit(limit)).mappings()
    return [Batch(**{**row, "reasons": _loaded(row["reasons"])}) for row in found]


def _loaded(reasons: str) -> dict[str, str]:
    return {id: messages.loads(reason) for id, reason in orjson.loads(reasons).items()}


def count_revisions(connection: sa.Connection, ids: Collection[str]) -> dict[str, int]:
    query = sa.select(revisions.c.batch, sa.func.count()).where(revisions.c.batch.in_(ids)).group_by(revisions.c.batch)
    return dict.fromkeys(ids, 0) | {row[0]: row[1] for row in connection.execute(query)}


def discard_before(connection: sa.Connection, source: str, moment: str) -> None:
    connection.execute(batches.delete().where(batches.c.source == source, batches.c.at < moment))


def discard_source(connection: sa.Connection, source: str) -> None:
    connection.execute(batches.delete().where(batches.c.source == source))
