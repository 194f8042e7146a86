"""Take-downs, readers' reports of problems, the forms that have been sent, and which e-mail addresses are verified."""

import sqlalchemy as sa
from alembic import op

revision = "0005"
down_revision = "0004"

Key = sa.Text().with_variant(sa.Text(collation="C"), "postgresql")
Serial = sa.BigInteger().with_variant(sa.Integer(), "sqlite")


def upgrade() -> None:
    op.create_table(
        "takedowns",
        sa.Column("id", Serial, primary_key=True),
        sa.Column("source", Key, nullable=False, index=True),
        sa.Column("record", Key),
        *(sa.Column(name, sa.Text, nullable=False) for name in ("scope", "title", "reason", "account", "at", "state")),
    )
    op.create_table(
        "takedown_marks",
        sa.Column("mark", Key, primary_key=True),
        sa.Column("takedown", sa.BigInteger, primary_key=True, autoincrement=False, index=True),
    )
    op.create_table(
        "problem_reports",
        sa.Column("id", Serial, primary_key=True),
        sa.Column("source", Key, nullable=False, index=True),
        *(
            sa.Column(name, sa.Text, nullable=False)
            for name in ("record", "title", "kind", "text", "contact", "at", "closed_by", "note")
        ),
    )
    op.create_table(
        "sent_forms",
        sa.Column("digest", Key, primary_key=True),
        sa.Column("at", Key, nullable=False, index=True),
        sa.Column("led_to", sa.Text),
    )
    op.add_column("accounts", sa.Column("email_verified", sa.Boolean, nullable=False, server_default=sa.false()))
    # Staff entered the address of every account that nobody applied for.
    applied = "SELECT subject FROM audit WHERE action = 'account.apply'"
    op.execute(f"UPDATE accounts SET email_verified = TRUE WHERE email <> '' AND name NOT IN ({applied})")
