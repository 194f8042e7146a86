"""Runs, and what they hold back, replace and remember."""

from sqlalchemy import JSON, BigInteger, Boolean, Column, Index, Integer, LargeBinary, Table, Text

from unioncat.store.schema.columns import Key, Serial, metadata, payload_columns

runs = Table(
    "runs",
    metadata,
    Column("id", Serial, primary_key=True),
    Column("source", Key, nullable=False, index=True),
    *(Column(name, Text, nullable=False) for name in ("kind", "started", "outcome", "cause")),
    Column("full", Boolean, nullable=False),
    Column("finished", Text),
    Column("done", BigInteger, nullable=False),
    Column("expected", BigInteger),
    Column("counts", JSON, nullable=False),
    Column("totals", JSON, nullable=False),
    Column("issue_counts", JSON),  # [rule, field, value, records] at the end, to tell what is new and what is fixed
    Column("field_statistics", JSON),  # what a report counted in every record, kept until the records change
    Column("journal", Text),  # what is kept of its changes
    Column("version_before", Integer),  # of the mapping, if the run replaced it
    Column("tally", JSON),  # how it moved the totals, and the source's revision for which those hold
)

# The items that the list or the remap in progress has brought so far.
seen = Table(
    "seen",
    metadata,
    Column("source", Key, primary_key=True),
    Column("id", Key, primary_key=True),
    sqlite_with_rowid=False,
)

# An item's latest header, where its latest payload does not show it: it was deleted, or dated again without a change.
latest_headers = Table(
    "latest_headers",
    metadata,
    Column("item", Key, primary_key=True),
    Column("datestamp", Text, nullable=False),
    Column("deleted", Boolean, nullable=False),
    sqlite_with_rowid=False,
)

# Updates that wait for the end of their run or for a person, the latest one of each item.
held_updates = Table(
    "held_updates",
    metadata,
    Column("n", Serial, primary_key=True),
    Column("item", Key, nullable=False, unique=True),
    Column("source", Key, nullable=False),
    Column("cause", Text, nullable=False),
    Column("records", Integer, nullable=False),
    Column("digest", LargeBinary, nullable=False),
    Column("example", LargeBinary),
    Column("replaces", Key),
    *payload_columns(),
    Index("ix_held_updates_source", "source", "n"),
)

# Records that held updates bring again under another id.
matches = Table(
    "matches",
    metadata,
    Column("record", Key, primary_key=True),
    Column("source", Key, nullable=False, index=True),
    Column("key", Key, nullable=False),
    Column("source_id", Text, nullable=False),
)

# Each record that a run changed, as it was before. It is kept for `undo_days`, as is the next table.
changes = Table(
    "changes",
    metadata,
    Column("run", BigInteger, primary_key=True, autoincrement=False),
    Column("record", Key, primary_key=True),
    Column("status", Text, nullable=False),  # "deleted" for a record that did not exist
    Column("key", Key),
    Column("public", LargeBinary),
)

# The payloads that a run's changed items had before it.
replaced_payloads = Table(
    "replaced_payloads",
    metadata,
    Column("run", BigInteger, primary_key=True, autoincrement=False),
    Column("item", Key, primary_key=True),
    Column("number", Integer, primary_key=True, autoincrement=False),
    *payload_columns(),
)
