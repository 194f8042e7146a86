"""The change clock, the sources, their payloads and their records."""

from sqlalchemy import BigInteger, Boolean, Column, Index, Integer, LargeBinary, Table, Text, false, text

from unioncat.store.schema.columns import Key, Serial, metadata, sparse_index

# One row. Every write locks it, so sequence order is commit order.
clock = Table(
    "clock",
    metadata,
    Column("catalogue_id", Text, primary_key=True),
    Column("seq", BigInteger, nullable=False),
    Column("stamp", Key, nullable=False),
    Column("created", Key, nullable=False),
    Column("lineage", Text),  # after a restore: the first catalogue_id that it had, by which its backups are known
)

# The first sequence number of each datestamp, which turns `from` and `until` into a range of numbers.
stamps = Table(
    "stamps",
    metadata,
    Column("stamp", Key, primary_key=True),
    Column("seq", BigInteger, nullable=False),
)

# The rows of `stamps` that lay in the future when the clock was put right. Harvesters may still ask from those times.
abandoned_stamps = Table(
    "abandoned_stamps",
    metadata,
    Column("stamp", Key, primary_key=True),
    Column("seq", BigInteger, primary_key=True),
)

sources = Table(
    "sources",
    metadata,
    Column("name", Key, primary_key=True),
    *(
        Column(name, Text, nullable=False)
        for name in ("location", "title", "prefix", "set_spec", "schedule", "state", "owner", "note", "created")
    ),
    Column("proposed", Text, nullable=False),
    Column("public_only", Boolean, nullable=False),
    Column("version", Integer, nullable=False),
    Column("mapped_with", Text, nullable=False),
    *(Column(name, Text) for name in ("checkpoint", "token", "list_started", "not_before")),
    Column("list_full", Boolean, nullable=False),
    Column("requested", Text),
    Column("revision", BigInteger, nullable=False, server_default="0"),
    Column("fingerprint", Text),
    Column("paused", Boolean, nullable=False, server_default=false()),
    *(Column(name, Text) for name in ("endpoint", "held_mapping")),  # as JSON
)

mapping_versions = Table(
    "mapping_versions",
    metadata,
    Column("source", Key, primary_key=True),
    Column("number", Integer, primary_key=True),
    Column("name", Text, nullable=False),
    Column("text", Text),
    Column("path", Text),
    Column("author", Text, nullable=False),
    Column("created", Text, nullable=False),
    Column("labels", Text),  # what lists of collections show of it, so that they need not compile it
)

# Payloads as received: each item's latest, and the earlier ones that a record still depends on.
natives = Table(
    "natives",
    metadata,
    Column("n", Serial, primary_key=True),
    Column("id", Key, nullable=False, unique=True),
    Column("source", Key, nullable=False),
    Column("digest", LargeBinary),  # only while the same bytes again would change nothing
    Column("records", Integer, nullable=False),
    *(
        Column(name, Text, nullable=False)
        for name in ("kind", "identifier", "datestamp", "namespace", "harvested", "place", "provenance")
    ),
    Column("issues", LargeBinary),
    Column("received", LargeBinary),
    Column("payload", LargeBinary, nullable=False),
    Column("item", Key),  # null where it is the same as `id`, as it nearly always is
    Column("number", Integer, nullable=False, server_default="0"),  # orders the payloads of one item
    Column("salvaged", LargeBinary),
    Column("size", Integer, nullable=False, server_default="0"),  # of the payload before it was compressed
    Index("ix_natives_source", "source", "n"),
    sparse_index("ix_natives_item", "item"),
)

records = Table(
    "records",
    metadata,
    Column("n", Serial, primary_key=True),
    Column("id", Key, nullable=False, unique=True),  # the address; a rejected record has "payload#number"
    Column("source", Key, nullable=False),
    Column("native", Key, index=True),  # null for an implied ancestor; empty for a record with no payload
    Column("status", Text, nullable=False),
    Column("pending_deletion", Boolean, nullable=False),  # deleted when a run ends, or is released
    Column("seq", BigInteger, unique=True),  # null until first published
    Column("datestamp", Key),
    Column("parent", Key),
    Column("shelf", Key, nullable=False),
    Column("source_id", Text, nullable=False),
    Column("created", Key, nullable=False),
    Column("updated", Key, nullable=False),
    Column("public", LargeBinary, nullable=False),
    Column("private", LargeBinary, nullable=False),
    Column("key", Key),  # `record_id` of the partner's id; null where it is the same as `id`, as it nearly always is
    Column("deletion_cause", Text),
    Column("withdrawn_seq", BigInteger),  # the latest change that took the record, or any value of it, from the public
    sparse_index("ix_records_key", "key"),
    sparse_index("ix_records_withdrawn", "withdrawn_seq"),
    Index("ix_records_source_seq", "source", "seq"),
    Index("ix_records_tree", "source", "status", "parent", "shelf", "n"),
    Index(
        "ix_records_implied",
        *("source", "status", "native"),
        sqlite_where=text("native IS NULL"),
        postgresql_where=text("native IS NULL"),
    ),
    Index(
        "ix_records_pending_deletion",
        "source",
        sqlite_where=text("pending_deletion = 1"),
        postgresql_where=text("pending_deletion"),
    ),
)

# Blocks of published records' `oai_dc`. Only a short cut: a record that is in none is written on request.
oai_dc_cache = Table(
    "oai_dc_cache",
    metadata,
    Column("stretch", BigInteger, primary_key=True),
    Column("first", BigInteger, primary_key=True),
    Column("last", BigInteger, nullable=False),
    Column("datestamp", Key, nullable=False),
    Column("xml", LargeBinary, nullable=False),
)

# What `natives.payload`, `records.public` and `records.private` are compressed with.
dictionaries = Table(
    "dictionaries",
    metadata,
    Column("id", Integer, primary_key=True, autoincrement=False),
    Column("source", Key, nullable=False, index=True),
    Column("kind", Text, nullable=False),
    Column("content", LargeBinary, nullable=False),
)

issues = Table(
    "issues",
    metadata,
    Column("record", Key, nullable=False, index=True),
    Column("source", Key, nullable=False),
    *(Column(name, Text, nullable=False) for name in ("rule", "severity", "message")),
    *(Column(name, Text) for name in ("field", "value", "suggestion")),
    Index("ix_issues_source", "source", "rule"),
)

# The keys by which a record is also known (`alias`), and those that it names as its parent (`parent`).
links = Table(
    "links",
    metadata,
    Column("target", Key, primary_key=True),
    Column("role", Key, primary_key=True),
    Column("record", Key, primary_key=True, index=True),
)

# Digests of what published records are compared by, made when duplicates are asked for.
duplicate_keys = Table(
    "duplicate_keys",
    metadata,
    Column("record", Key, primary_key=True),
    Column("digest", BigInteger, primary_key=True),
    Column("source", Key, nullable=False),
    Column("seq", BigInteger, nullable=False, index=True),
    Index("ix_duplicate_keys_digest", "digest", "source", "record"),
    sqlite_with_rowid=False,
)
