"""The revisions of catalogued records."""

import sqlalchemy as sa
from alembic import op

revision = "0007"
down_revision = "0006"

Key = sa.Text().with_variant(sa.Text(collation="C"), "postgresql")
Serial = sa.BigInteger().with_variant(sa.Integer(), "sqlite")


def upgrade() -> None:
    op.create_table(
        "revisions",
        sa.Column("n", Serial, primary_key=True),
        *(sa.Column(name, Key, nullable=False) for name in ("source", "record", "at")),
        sa.Column("number", sa.Integer, nullable=False),
        *(
            sa.Column(name, sa.Text, nullable=False)
            for name in ("action", "account", "level", "source_id", "title", "identifier", "within")
        ),
        sa.Column("batch", Key),
        sa.Column("content", sa.LargeBinary, nullable=False),
        sa.Index("ix_revisions_record", "record", "number", unique=True),
        sa.Index("ix_revisions_source", "source", "n"),
        sa.Index("ix_revisions_batch", "batch"),
    )
