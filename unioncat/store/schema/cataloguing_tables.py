"""Revisions, batch changes and images, and the derived tables of the staff's search."""

from sqlalchemy import JSON, BigInteger, Boolean, Column, Index, Integer, LargeBinary, Table, Text

from unioncat.store.schema.columns import Key, Serial, metadata

# Every saved state of each catalogued record. The latest is also in the record's payload, which is the truth.
revisions = Table(
    "revisions",
    metadata,
    Column("n", Serial, primary_key=True),
    *(Column(name, Key, nullable=False) for name in ("source", "record", "at")),
    Column("number", Integer, nullable=False),
    *(
        Column(name, Text, nullable=False)
        for name in ("action", "account", "level", "source_id", "title", "identifier", "within")
    ),
    Column("batch", Key),
    Column("content", LargeBinary, nullable=False),
    Index("ix_revisions_record", "record", "number", unique=True),
    Index("ix_revisions_source", "source", "n"),
    Index("ix_revisions_batch", "batch"),
)

# Changes of one field across a set of records. Their revisions have `id` as their `batch`.
batches = Table(
    "batches",
    metadata,
    Column("n", Serial, primary_key=True),
    Column("id", Key, nullable=False, unique=True),
    Column("source", Key, nullable=False, index=True),
    *(
        Column(name, Text, nullable=False)
        for name in ("account", "at", "level", "path", "action", "value", "find", "reasons")
    ),
    Column("size", Integer, nullable=False),
)

# Uploaded images, each under the name by which one record knows it. The files are kept by their digests.
images = Table(
    "images",
    metadata,
    Column("n", Serial, primary_key=True),
    Column("id", Key, nullable=False, unique=True),
    Column("record", Key, nullable=False, index=True),
    *(Column(name, Key, nullable=False) for name in ("source", "at")),
    *(Column(name, Text, nullable=False) for name in ("name", "level", "path", "digest", "account")),
    Column("attached", Boolean, nullable=False),
    Column("measures", JSON, nullable=False),
)

# The sources that staff have searched, and what their values were read with. This and the next four are derived.
staff_sources = Table(
    "staff_sources",
    metadata,
    Column("source", Key, primary_key=True),
    Column("basis", Text, nullable=False),
)

# Their records that have changed since they were read. Each change draws a new ticket.
staff_unread = Table(
    "staff_unread",
    metadata,
    Column("source", Key, primary_key=True),
    Column("record", Key, primary_key=True),
    Column("ticket", BigInteger, nullable=False),
    sqlite_with_rowid=False,
)

staff_records = Table(
    "staff_records",
    metadata,
    Column("n", Serial, primary_key=True, autoincrement=False),  # as in `records`
    *(Column(name, Key, nullable=False) for name in ("source", "level", "status", "updated")),
    Index("ix_staff_records_source", "source", "updated", "n", "level", "status"),
)

staff_fields = Table(
    "staff_fields",
    metadata,
    Column("id", Serial, primary_key=True),
    Column("source", Key, nullable=False, index=True),
    *(Column(name, Text, nullable=False) for name in ("level", "path")),
)

# Every value of those records, the restricted ones too.
staff_values = Table(
    "staff_values",
    metadata,
    *(Column(name, BigInteger, primary_key=True) for name in ("record", "field", "place")),
    Column("digest", Integer, nullable=False),  # of `folded`, which may be too long for an index
    Column("folded", Key, nullable=False),
    Column("written", Key),  # null where it is the same as `folded`
    Index("ix_staff_values_field", "field", "digest"),
    sqlite_with_rowid=False,
)
