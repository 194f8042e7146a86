"""The tables. A change here needs a migration; a test holds the two together."""

from typing import Any

from sqlalchemy import (
    JSON,
    BigInteger,
    Boolean,
    Column,
    Index,
    Integer,
    LargeBinary,
    MetaData,
    Table,
    Text,
    false,
    text,
)

metadata = MetaData()

# SQLite numbers rows only for a plain INTEGER; PostgreSQL must sort keys by code point, as SQLite does.
Serial = BigInteger().with_variant(Integer(), "sqlite")
Key = Text().with_variant(Text(collation="C"), "postgresql")


def _sparse_index(name: str, column: str) -> Index:
    filled = text(f'"{column}" IS NOT NULL')
    return Index(name, column, sqlite_where=filled, postgresql_where=filled)


def _payload_columns() -> list[Column[Any]]:
    """Return the columns that `held_updates` and `replaced_payloads` have in common with `natives`."""
    texts = ("kind", "identifier", "datestamp", "namespace", "harvested", "place", "provenance")
    return [
        *(Column(name, Text, nullable=False) for name in texts),
        *(Column(name, LargeBinary) for name in ("issues", "received", "salvaged")),
        Column("payload", LargeBinary, nullable=False),
    ]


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
    _sparse_index("ix_natives_item", "item"),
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
    _sparse_index("ix_records_key", "key"),
    _sparse_index("ix_records_withdrawn", "withdrawn_seq"),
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
    *_payload_columns(),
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
    *_payload_columns(),
)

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

# What managers have taken from public view. A row outlasts its source, whose records may come again.
takedowns = Table(
    "takedowns",
    metadata,
    Column("id", Serial, primary_key=True),
    Column("source", Key, nullable=False, index=True),
    Column("record", Key),  # null for a whole source
    *(Column(name, Text, nullable=False) for name in ("scope", "title", "reason", "account", "at", "state")),
)

# The ids of the records that each take-down covers, and what they would be known by if they came under another.
takedown_marks = Table(
    "takedown_marks",
    metadata,
    Column("mark", Key, primary_key=True),
    Column("takedown", BigInteger, primary_key=True, autoincrement=False, index=True),
)

# What readers have reported about records.
problem_reports = Table(
    "problem_reports",
    metadata,
    Column("id", Serial, primary_key=True),
    Column("source", Key, nullable=False, index=True),
    *(
        Column(name, Text, nullable=False)
        for name in ("record", "title", "kind", "text", "contact", "at", "closed_by", "note")
    ),
)

authorities = Table(
    "authorities",
    metadata,
    Column("id", Key, primary_key=True),
    Column("kind", Key, nullable=False),
    Column("name", Key, nullable=False),
    Column("file", Key, nullable=False, index=True),  # the one whose version is in use
    Column("entry", JSON, nullable=False),
    Index("ix_authorities_kind", "kind", "name"),
)

authority_files = Table(
    "authority_files",
    metadata,
    Column("id", Key, primary_key=True),  # a digest of an upload's name, or of the operator's path
    Column("name", Text, nullable=False),
    Column("path", Text),  # null for an upload
    Column("imported", Text),
    Column("version", Text, nullable=False),
    Column("number", Integer, nullable=False),  # the latest import has the highest
)

# Each entry as each file gave it.
authority_versions = Table(
    "authority_versions",
    metadata,
    Column("file", Key, primary_key=True),
    Column("authority", Key, primary_key=True, index=True),
    Column("kind", Text, nullable=False),
    Column("entry", JSON, nullable=False),
)

authority_names = Table(
    "authority_names",
    metadata,
    Column("folded", Key, primary_key=True),
    Column("authority", Key, primary_key=True, index=True),
)

# The names that each entry gives as broader, narrower or related.
authority_links = Table(
    "authority_links",
    metadata,
    Column("folded", Key, primary_key=True),
    Column("authority", Key, primary_key=True, index=True),
)

# Each entry that a manager has made, changed or removed, with its file's version at that time.
authority_edits = Table(
    "authority_edits",
    metadata,
    Column("authority", Key, primary_key=True),
    Column("kind", Text, nullable=False),
    Column("base", JSON),
    Column("entry", JSON, nullable=False),
)

accounts = Table(
    "accounts",
    metadata,
    Column("name", Key, primary_key=True),
    *(
        Column(name, Text, nullable=False)
        for name in ("role", "state", "password_hash", "email", "organisation", "note", "created")
    ),
    Column("sources", JSON, nullable=False),  # those assigned to a cataloguer or a proofreader
    Column("email_verified", Boolean, nullable=False, server_default=false()),
    *(
        Column(name, Text, nullable=False, server_default="")
        for name in ("full_name", "name_code", "group_name", "group_code")
    ),
)

# Sign-in sessions and API tokens, by the hash of their secret.
credentials = Table(
    "credentials",
    metadata,
    Column("digest", Key, primary_key=True),
    Column("account", Key, nullable=False, index=True),
    *(Column(name, Text, nullable=False) for name in ("kind", "label", "created")),
    Column("expires", Key),
)

# Recent sign-ins and sign-ups, for throttling across processes.
attempts = Table(
    "attempts",
    metadata,
    Column("key", Key, nullable=False, index=True),
    Column("at", Key, nullable=False),
)

# Forms that have been acted on, so that a second click repeats nothing.
sent_forms = Table(
    "sent_forms",
    metadata,
    Column("digest", Key, primary_key=True),
    Column("at", Key, nullable=False, index=True),
    Column("led_to", Text),  # null while it is being acted on
)

audit = Table(
    "audit",
    metadata,
    Column("id", Serial, primary_key=True),
    *(Column(name, Text, nullable=False) for name in ("at", "account", "action", "subject", "detail")),
)
