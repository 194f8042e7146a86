"""The full name, the name code and the work group of each account's holder."""

import sqlalchemy as sa
from alembic import op

revision = "0008"
down_revision = "0007"


def upgrade() -> None:
    for name in ("full_name", "name_code", "group_name", "group_code"):
        op.add_column("accounts", sa.Column(name, sa.Text, nullable=False, server_default=""))
