"""The edits of authority entries, and the names to which each entry links."""

import sqlalchemy as sa
from alembic import op

from unioncat.authority import name_key

revision = "0011"
down_revision = "0010"

Key = sa.Text().with_variant(sa.Text(collation="C"), "postgresql")


def upgrade() -> None:
    op.create_table(
        "authority_edits",
        sa.Column("authority", Key, primary_key=True),
        sa.Column("kind", sa.Text, nullable=False),
        sa.Column("base", sa.JSON),
        sa.Column("entry", sa.JSON, nullable=False),
    )
    links = op.create_table(
        "authority_links",
        sa.Column("folded", Key, primary_key=True),
        sa.Column("authority", Key, primary_key=True, index=True),
    )
    entries = sa.table("authorities", sa.column("id", Key), sa.column("entry", sa.JSON))
    query, after = sa.select(entries).order_by(entries.c.id).limit(5000), ""
    while page := op.get_bind().execute(query.where(entries.c.id > after)).all():
        rows = [
            {"folded": key, "authority": id}
            for id, entry in page
            for key in set(map(name_key, (*entry["broader"], *entry["narrower"], *entry["related"])))
        ]
        if rows:
            op.bulk_insert(links, rows)
        after = page[-1].id
