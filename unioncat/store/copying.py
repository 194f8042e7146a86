"""Copying one source into another catalogue, so that a dry run can do the real work on the copy."""

from __future__ import annotations

import sqlalchemy as sa

from unioncat.store import latest_headers, schema
from unioncat.store.bulk import insert
from unioncat.store.database import Transaction
from unioncat.store.schema import authorities, clock, images, links, records, sources, takedown_marks, takedowns

_BY_SOURCE = ("mapping_versions", "dictionaries", "natives", "records", "issues", "seen", "held_updates", "matches")


def copy_source(origin: sa.Connection, target: Transaction, name: str) -> None:
    """Copy the source with its mappings, payloads and records into an empty catalogue."""
    own = {table: table.c.source == name for table in map(schema.metadata.tables.__getitem__, _BY_SOURCE)}
    own[schema.latest_headers] = latest_headers.of_source(name)
    own[sources] = sources.c.name == name
    own[links] = links.c.record.in_(sa.select(records.c.id).where(own[records]))
    own[takedowns] = takedowns.c.source == name
    own[takedown_marks] = takedown_marks.c.takedown.in_(sa.select(takedowns.c.id).where(own[takedowns]))
    for table, condition in own.items():
        rows = origin.execute(sa.select(table).where(condition).execution_options(yield_per=200))
        for batch in rows.mappings().partitions():
            insert(target.connection, table, [dict(row) for row in batch])
    uploaded = origin.execute(sa.select(images).where(images.c.source == name).execution_options(yield_per=200))
    for batch in uploaded.mappings().partitions():  # without them, each record would seem to lose its images
        target.connection.execute(images.insert(), list(map(dict, batch)))
    periods = origin.execute(sa.select(authorities).where(authorities.c.kind == "time")).mappings().all()
    if periods:  # dates are read with them
        target.connection.execute(authorities.insert(), list(map(dict, periods)))
    target.seq = origin.execute(sa.select(clock.c.seq)).scalar_one()
