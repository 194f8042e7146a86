"""What each authority file gave, and how each run moved its source's totals."""

import hashlib
import re

import sqlalchemy as sa
from alembic import op

revision = "0006"
down_revision = "0005"

Key = sa.Text().with_variant(sa.Text(collation="C"), "postgresql")

_UPLOADED = re.compile(r"authority-([0-9a-f]{24})\.[a-z]+")


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode(errors="replace")).hexdigest()[:24]


def upgrade() -> None:
    op.add_column("runs", sa.Column("tally", sa.JSON))
    implied = sa.text("native IS NULL")
    columns = ["source", "status", "native"]
    op.create_index("ix_records_implied", "records", columns, sqlite_where=implied, postgresql_where=implied)
    files = op.create_table(
        "authority_files",
        sa.Column("id", Key, primary_key=True),
        sa.Column("name", sa.Text, nullable=False),
        sa.Column("path", sa.Text),
        sa.Column("imported", sa.Text),
        sa.Column("version", sa.Text, nullable=False),
        sa.Column("number", sa.Integer, nullable=False),
    )
    op.create_table(
        "authority_versions",
        sa.Column("file", Key, primary_key=True),
        sa.Column("authority", Key, primary_key=True, index=True),
        sa.Column("kind", sa.Text, nullable=False),
        sa.Column("entry", sa.JSON, nullable=False),
    )
    connection = op.get_bind()
    logged = sa.text("SELECT account, subject, at FROM audit WHERE action = 'authority.import' ORDER BY id")
    uploads, by_operator = {}, {}
    for account, name, at in connection.execute(logged).all():
        if account == "(operator)":
            by_operator[name] = at
        else:  # the log drops the space at which a long name may have been cut
            uploads[_digest(name)] = uploads[_digest(f"{name} ")] = name, at
    found: dict[str, dict[str, str | None]] = {}
    rename = sa.text("UPDATE authorities SET file = :id WHERE file = :path")
    for path in connection.scalars(sa.text("SELECT DISTINCT file FROM authorities")).all():
        name = re.split(r"[/\\]", path)[-1]
        if uploaded := _UPLOADED.fullmatch(name):  # under whichever home folder it was stored
            id = uploaded[1]
            name, at = uploads.get(id, ("", None))
            found[id] = {"id": id, "name": name, "path": None, "imported": at}
        else:
            id = _digest(f"\n{path}")
            found[id] = {"id": id, "name": name, "path": path, "imported": by_operator.get(name)}
        connection.execute(rename, {"id": id, "path": path})
    ordered = sorted(found.values(), key=lambda file: (file["imported"] or "", file["id"]))
    op.bulk_insert(files, [{**file, "version": "", "number": number} for number, file in enumerate(ordered, 1)])
    op.execute(
        "INSERT INTO authority_versions (file, authority, kind, entry) SELECT file, id, kind, entry FROM authorities"
    )
