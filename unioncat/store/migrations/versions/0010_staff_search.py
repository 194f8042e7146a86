"""Batch changes, and the tables of the staff's search, which stay empty until a source is first searched."""

import sqlalchemy as sa
from alembic import op

revision = "0010"
down_revision = "0009"

Key = sa.Text().with_variant(sa.Text(collation="C"), "postgresql")
Serial = sa.BigInteger().with_variant(sa.Integer(), "sqlite")


def upgrade() -> None:
    op.create_table(
        "staff_sources",
        sa.Column("source", Key, primary_key=True),
        sa.Column("basis", sa.Text, nullable=False),
    )
    op.create_table(
        "staff_unread",
        sa.Column("source", Key, primary_key=True),
        sa.Column("record", Key, primary_key=True),
        sa.Column("ticket", sa.BigInteger, nullable=False),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "staff_records",
        sa.Column("n", Serial, primary_key=True, autoincrement=False),
        *(sa.Column(name, Key, nullable=False) for name in ("source", "level", "status", "updated")),
        sa.Index("ix_staff_records_source", "source", "updated", "n", "level", "status"),
    )
    op.create_table(
        "staff_fields",
        sa.Column("id", Serial, primary_key=True),
        sa.Column("source", Key, nullable=False, index=True),
        *(sa.Column(name, sa.Text, nullable=False) for name in ("level", "path")),
    )
    op.create_table(
        "staff_values",
        *(sa.Column(name, sa.BigInteger, primary_key=True) for name in ("record", "field", "place")),
        sa.Column("digest", sa.Integer, nullable=False),
        sa.Column("folded", Key, nullable=False),
        sa.Column("written", Key),
        sa.Index("ix_staff_values_field", "field", "digest"),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "batches",
        sa.Column("n", Serial, primary_key=True),
        sa.Column("id", Key, nullable=False, unique=True),
        sa.Column("source", Key, nullable=False, index=True),
        *(
            sa.Column(name, sa.Text, nullable=False)
            for name in ("account", "at", "level", "path", "action", "value", "find", "reasons")
        ),
        sa.Column("size", sa.Integer, nullable=False),
    )
