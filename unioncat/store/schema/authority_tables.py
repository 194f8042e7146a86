"""Authority entries, their files and their edits."""

from sqlalchemy import JSON, Column, Index, Integer, Table, Text

from unioncat.store.schema.columns import Key, metadata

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
