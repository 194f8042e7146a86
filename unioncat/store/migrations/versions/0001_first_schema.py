"""The first schema."""

import sqlalchemy as sa
from alembic import op

revision = "0001"
down_revision = None

Serial = sa.BigInteger().with_variant(sa.Integer(), "sqlite")
Key = sa.Text().with_variant(sa.Text(collation="C"), "postgresql")


def upgrade() -> None:
    op.create_table(
        "accounts",
        sa.Column("name", Key, nullable=False),
        sa.Column("role", sa.Text(), nullable=False),
        sa.Column("state", sa.Text(), nullable=False),
        sa.Column("password_hash", sa.Text(), nullable=False),
        sa.Column("email", sa.Text(), nullable=False),
        sa.Column("organisation", sa.Text(), nullable=False),
        sa.Column("note", sa.Text(), nullable=False),
        sa.Column("created", sa.Text(), nullable=False),
        sa.Column("sources", sa.JSON(), nullable=False),
        sa.PrimaryKeyConstraint("name"),
    )
    op.create_table("attempts", sa.Column("key", Key, nullable=False), sa.Column("at", Key, nullable=False))
    op.create_index(op.f("ix_attempts_key"), "attempts", ["key"], unique=False)
    op.create_table(
        "audit",
        sa.Column("id", Serial, nullable=False),
        sa.Column("at", sa.Text(), nullable=False),
        sa.Column("account", sa.Text(), nullable=False),
        sa.Column("action", sa.Text(), nullable=False),
        sa.Column("subject", sa.Text(), nullable=False),
        sa.Column("detail", sa.Text(), nullable=False),
        sa.PrimaryKeyConstraint("id"),
    )
    op.create_table(
        "authorities",
        sa.Column("id", Key, nullable=False),
        sa.Column("kind", Key, nullable=False),
        sa.Column("name", Key, nullable=False),
        sa.Column("file", Key, nullable=False),
        sa.Column("entry", sa.JSON(), nullable=False),
        sa.PrimaryKeyConstraint("id"),
    )
    op.create_index(op.f("ix_authorities_file"), "authorities", ["file"], unique=False)
    op.create_index("ix_authorities_kind", "authorities", ["kind", "name"], unique=False)
    op.create_table(
        "authority_names",
        sa.Column("folded", Key, nullable=False),
        sa.Column("authority", Key, nullable=False),
        sa.PrimaryKeyConstraint("folded", "authority"),
    )
    op.create_index(op.f("ix_authority_names_authority"), "authority_names", ["authority"], unique=False)
    op.create_table(
        "clock",
        sa.Column("catalogue_id", sa.Text(), nullable=False),
        sa.Column("seq", sa.BigInteger(), nullable=False),
        sa.Column("stamp", Key, nullable=False),
        sa.Column("created", Key, nullable=False),
        sa.PrimaryKeyConstraint("catalogue_id"),
    )
    op.create_table(
        "credentials",
        sa.Column("digest", Key, nullable=False),
        sa.Column("account", Key, nullable=False),
        sa.Column("kind", sa.Text(), nullable=False),
        sa.Column("label", sa.Text(), nullable=False),
        sa.Column("created", sa.Text(), nullable=False),
        sa.Column("expires", Key, nullable=True),
        sa.PrimaryKeyConstraint("digest"),
    )
    op.create_index(op.f("ix_credentials_account"), "credentials", ["account"], unique=False)
    op.create_table(
        "issues",
        sa.Column("record", Key, nullable=False),
        sa.Column("source", Key, nullable=False),
        sa.Column("rule", sa.Text(), nullable=False),
        sa.Column("severity", sa.Text(), nullable=False),
        sa.Column("message", sa.Text(), nullable=False),
        sa.Column("field", sa.Text(), nullable=True),
        sa.Column("value", sa.Text(), nullable=True),
        sa.Column("suggestion", sa.Text(), nullable=True),
    )
    op.create_index(op.f("ix_issues_record"), "issues", ["record"], unique=False)
    op.create_index("ix_issues_source", "issues", ["source", "rule"], unique=False)
    op.create_table(
        "likenesses",
        sa.Column("record", Key, nullable=False),
        sa.Column("digest", sa.BigInteger(), nullable=False),
        sa.Column("source", Key, nullable=False),
        sa.Column("seq", sa.BigInteger(), nullable=False),
        sa.PrimaryKeyConstraint("record", "digest"),
        sqlite_with_rowid=False,
    )
    op.create_index("ix_likenesses_digest", "likenesses", ["digest", "source", "record"], unique=False)
    op.create_index(op.f("ix_likenesses_seq"), "likenesses", ["seq"], unique=False)
    op.create_table(
        "links",
        sa.Column("target", Key, nullable=False),
        sa.Column("role", Key, nullable=False),
        sa.Column("record", Key, nullable=False),
        sa.PrimaryKeyConstraint("target", "role", "record"),
    )
    op.create_index(op.f("ix_links_record"), "links", ["record"], unique=False)
    op.create_table(
        "mapping_versions",
        sa.Column("source", Key, nullable=False),
        sa.Column("number", sa.Integer(), nullable=False),
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("text", sa.Text(), nullable=True),
        sa.Column("path", sa.Text(), nullable=True),
        sa.Column("author", sa.Text(), nullable=False),
        sa.Column("created", sa.Text(), nullable=False),
        sa.PrimaryKeyConstraint("source", "number"),
    )
    op.create_table(
        "natives",
        sa.Column("n", Serial, nullable=False),
        sa.Column("id", Key, nullable=False),
        sa.Column("source", Key, nullable=False),
        sa.Column("digest", sa.LargeBinary(), nullable=True),
        sa.Column("records", sa.Integer(), nullable=False),
        sa.Column("kind", sa.Text(), nullable=False),
        sa.Column("identifier", sa.Text(), nullable=False),
        sa.Column("datestamp", sa.Text(), nullable=False),
        sa.Column("namespace", sa.Text(), nullable=False),
        sa.Column("harvested", sa.Text(), nullable=False),
        sa.Column("place", sa.Text(), nullable=False),
        sa.Column("provenance", sa.Text(), nullable=False),
        sa.Column("issues", sa.LargeBinary(), nullable=True),
        sa.Column("received", sa.LargeBinary(), nullable=True),
        sa.Column("payload", sa.LargeBinary(), nullable=False),
        sa.PrimaryKeyConstraint("n"),
        sa.UniqueConstraint("id"),
    )
    op.create_index("ix_natives_source", "natives", ["source", "n"], unique=False)
    op.create_table(
        "records",
        sa.Column("n", Serial, nullable=False),
        sa.Column("id", Key, nullable=False),
        sa.Column("source", Key, nullable=False),
        sa.Column("native", Key, nullable=True),
        sa.Column("status", sa.Text(), nullable=False),
        sa.Column("doomed", sa.Boolean(), nullable=False),
        sa.Column("seq", sa.BigInteger(), nullable=True),
        sa.Column("datestamp", Key, nullable=True),
        sa.Column("parent", Key, nullable=True),
        sa.Column("shelf", Key, nullable=False),
        sa.Column("source_id", sa.Text(), nullable=False),
        sa.Column("created", Key, nullable=False),
        sa.Column("updated", Key, nullable=False),
        sa.Column("public", sa.LargeBinary(), nullable=False),
        sa.Column("private", sa.LargeBinary(), nullable=False),
        sa.PrimaryKeyConstraint("n"),
        sa.UniqueConstraint("id"),
        sa.UniqueConstraint("seq"),
    )
    op.create_index(
        "ix_records_doomed",
        "records",
        ["source"],
        unique=False,
        sqlite_where=sa.text("doomed = 1"),
        postgresql_where=sa.text("doomed"),
    )
    op.create_index(op.f("ix_records_native"), "records", ["native"], unique=False)
    op.create_index("ix_records_source_seq", "records", ["source", "seq"], unique=False)
    op.create_index("ix_records_tree", "records", ["source", "status", "parent", "shelf", "n"], unique=False)
    op.create_table(
        "renditions",
        sa.Column("seq", Serial, autoincrement=False, nullable=False),
        sa.Column("xml", sa.LargeBinary(), nullable=False),
        sa.PrimaryKeyConstraint("seq"),
    )
    op.create_table(
        "runs",
        sa.Column("id", Serial, nullable=False),
        sa.Column("source", Key, nullable=False),
        sa.Column("kind", sa.Text(), nullable=False),
        sa.Column("started", sa.Text(), nullable=False),
        sa.Column("outcome", sa.Text(), nullable=False),
        sa.Column("cause", sa.Text(), nullable=False),
        sa.Column("full", sa.Boolean(), nullable=False),
        sa.Column("finished", sa.Text(), nullable=True),
        sa.Column("done", sa.BigInteger(), nullable=False),
        sa.Column("expected", sa.BigInteger(), nullable=True),
        sa.Column("counts", sa.JSON(), nullable=False),
        sa.Column("totals", sa.JSON(), nullable=False),
        sa.Column("issue_counts", sa.JSON(), nullable=True),
        sa.Column("survey", sa.JSON(), nullable=True),
        sa.PrimaryKeyConstraint("id"),
    )
    op.create_index(op.f("ix_runs_source"), "runs", ["source"], unique=False)
    op.create_table(
        "seen",
        sa.Column("source", Key, nullable=False),
        sa.Column("id", Key, nullable=False),
        sa.PrimaryKeyConstraint("source", "id"),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "sources",
        sa.Column("name", Key, nullable=False),
        sa.Column("location", sa.Text(), nullable=False),
        sa.Column("title", sa.Text(), nullable=False),
        sa.Column("prefix", sa.Text(), nullable=False),
        sa.Column("set_spec", sa.Text(), nullable=False),
        sa.Column("schedule", sa.Text(), nullable=False),
        sa.Column("state", sa.Text(), nullable=False),
        sa.Column("owner", sa.Text(), nullable=False),
        sa.Column("note", sa.Text(), nullable=False),
        sa.Column("created", sa.Text(), nullable=False),
        sa.Column("proposed", sa.Text(), nullable=False),
        sa.Column("public_only", sa.Boolean(), nullable=False),
        sa.Column("version", sa.Integer(), nullable=False),
        sa.Column("mapped_with", sa.Text(), nullable=False),
        sa.Column("checkpoint", sa.Text(), nullable=True),
        sa.Column("token", sa.Text(), nullable=True),
        sa.Column("list_started", sa.Text(), nullable=True),
        sa.Column("not_before", sa.Text(), nullable=True),
        sa.Column("list_full", sa.Boolean(), nullable=False),
        sa.PrimaryKeyConstraint("name"),
    )
    op.create_table(
        "stamps",
        sa.Column("stamp", Key, nullable=False),
        sa.Column("seq", sa.BigInteger(), nullable=False),
        sa.PrimaryKeyConstraint("stamp"),
    )
