"""Held updates, what each run changed and replaced, and what is known of each endpoint.

No id, datestamp or sequence number changes. Cached `oai_dc` whose provenance shows a key is dropped.
"""

import re
from html import unescape
from typing import Any

import sqlalchemy as sa
import zstandard
from alembic import op

from unioncat import addresses

revision = "0004"
down_revision = "0003"

Key = sa.Text().with_variant(sa.Text(collation="C"), "postgresql")
Serial = sa.BigInteger().with_variant(sa.Integer(), "sqlite")


def upgrade() -> None:
    op.add_column("sources", sa.Column("paused", sa.Boolean, nullable=False, server_default=sa.false()))
    op.add_column("sources", sa.Column("endpoint", sa.Text))
    op.add_column("sources", sa.Column("held_mapping", sa.Text))
    op.add_column("runs", sa.Column("journal", sa.Text))
    op.add_column("runs", sa.Column("version_before", sa.Integer))
    op.create_table(
        "latest_headers",
        sa.Column("item", Key, primary_key=True),
        sa.Column("datestamp", sa.Text, nullable=False),
        sa.Column("deleted", sa.Boolean, nullable=False),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "held_updates",
        sa.Column("n", Serial, primary_key=True),
        sa.Column("item", Key, nullable=False, unique=True),
        sa.Column("source", Key, nullable=False),
        sa.Column("cause", sa.Text, nullable=False),
        sa.Column("records", sa.Integer, nullable=False),
        sa.Column("digest", sa.LargeBinary, nullable=False),
        sa.Column("example", sa.LargeBinary),
        sa.Column("replaces", Key),
        *_payload_columns(),
        sa.Index("ix_held_updates_source", "source", "n"),
    )
    op.create_table(
        "matches",
        sa.Column("record", Key, primary_key=True),
        sa.Column("source", Key, nullable=False, index=True),
        sa.Column("key", Key, nullable=False),
        sa.Column("source_id", sa.Text, nullable=False),
    )
    op.create_table(
        "changes",
        sa.Column("run", sa.BigInteger, primary_key=True, autoincrement=False),
        sa.Column("record", Key, primary_key=True),
        sa.Column("status", sa.Text, nullable=False),
        sa.Column("key", Key),
        sa.Column("public", sa.LargeBinary),
    )
    op.create_table(
        "replaced_payloads",
        sa.Column("run", sa.BigInteger, primary_key=True, autoincrement=False),
        sa.Column("item", Key, primary_key=True),
        sa.Column("number", sa.Integer, primary_key=True, autoincrement=False),
        *_payload_columns(),
    )
    _drop_cached_keys()


def _payload_columns() -> list[sa.Column[Any]]:
    texts = ("kind", "identifier", "datestamp", "namespace", "harvested", "place", "provenance")
    return [
        *(sa.Column(name, sa.Text, nullable=False) for name in texts),
        *(sa.Column(name, sa.LargeBinary) for name in ("issues", "received", "salvaged")),
        sa.Column("payload", sa.LargeBinary, nullable=False),
    ]


def _drop_cached_keys() -> None:
    """Drop the blocks in which a base URL has a key in its path. Their records are then written on request."""
    connection, decompressor = op.get_bind(), zstandard.ZstdDecompressor()
    blocks = sa.text('SELECT stretch, "first", xml FROM oai_dc_cache').execution_options(yield_per=50)
    showing = []
    for stretch, first, xml in connection.execute(blocks):
        found = set(re.findall(rb"<baseURL>([^<]*)", decompressor.decompress(xml)))
        if any(addresses.shown(url) != url for url in (unescape(each.decode()) for each in found)):
            showing.append({"stretch": stretch, "first": first})
    if showing:
        connection.execute(sa.text('DELETE FROM oai_dc_cache WHERE stretch = :stretch AND "first" = :first'), showing)
