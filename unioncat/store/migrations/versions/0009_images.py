"""Uploaded images."""

import sqlalchemy as sa
from alembic import op

revision = "0009"
down_revision = "0008"

Key = sa.Text().with_variant(sa.Text(collation="C"), "postgresql")
Serial = sa.BigInteger().with_variant(sa.Integer(), "sqlite")


def upgrade() -> None:
    op.create_table(
        "images",
        sa.Column("n", Serial, primary_key=True),
        sa.Column("id", Key, nullable=False, unique=True),
        sa.Column("record", Key, nullable=False, index=True),
        *(sa.Column(name, Key, nullable=False) for name in ("source", "at")),
        *(sa.Column(name, sa.Text, nullable=False) for name in ("name", "level", "path", "digest", "account")),
        sa.Column("attached", sa.Boolean, nullable=False),
        sa.Column("measures", sa.JSON, nullable=False),
    )
