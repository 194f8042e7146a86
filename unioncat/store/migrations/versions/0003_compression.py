"""Payloads and records compressed with a dictionary for each source, and `oai_dc` in blocks.

No id, datestamp or sequence number changes. The rows are converted a batch at a time, and until the last is done, the
table `compressed` says how far that is.
"""

import secrets
from contextlib import suppress
from itertools import groupby
from typing import Any, NamedTuple

import sqlalchemy as sa
import zstandard
from alembic import context, op

revision = "0003"
down_revision = "0002"

Key = sa.Text().with_variant(sa.Text(collation="C"), "postgresql")

BATCH_ROWS, BATCH_BYTES = 2000, 16_000_000
ENTRY = b"%b</identifier><datestamp>\x04</datestamp><setSpec>%b</setSpec></header>%b</record>"


class Table(NamedTuple):
    name: str
    key: str
    columns: tuple[str, ...]
    kind: str  # of its dictionaries, if it has any
    rows: str  # gives the key, the source whose dictionary to use, and the columns

    @property
    def size(self) -> str:
        return " + ".join(f"length({column})" for column in self.columns)


TABLES = (
    Table("natives", "n", ("payload",), "payload", "SELECT n AS k, source, payload FROM natives"),
    Table(
        "records",
        "n",
        ("public", "private"),
        "record",
        "SELECT n AS k, source, public, private, status FROM records",
    ),
    Table(
        "oai_dc_rows",
        "seq",
        ("xml",),
        "",
        "SELECT c.seq AS k, r.id, r.source, r.datestamp, c.xml FROM oai_dc_rows c LEFT JOIN records r ON r.seq = c.seq",
    ),
)


def upgrade() -> None:
    connection, run = op.get_bind(), context.config.attributes["upgrade"]
    if not sa.inspect(connection).has_table("compressed"):
        _change_schema()
    reached = {row.name: row.reached for row in connection.execute(sa.text("SELECT * FROM compressed"))}
    if rows := sum(_count(table, 0) for table in TABLES):
        run.begin(rows, reached["disk"])
        done = rows - sum(_count(table, reached[table.name]) for table in TABLES)
        for table in TABLES:
            after, compressors = reached[table.name], _Compressors(table)
            while batch := _batch(table, after):
                if table.kind:
                    _compress(table, batch, compressors, after)
                else:
                    _make_blocks(batch)
                after, done = batch[-1].k, done + len(batch)
                progress = sa.text("UPDATE compressed SET reached = :after WHERE name = :name")
                connection.execute(progress, {"after": after, "name": table.name})
                run.commit(done, rows)
        op.execute("DELETE FROM oai_dc_rows")
        run.shrink([table.name for table in TABLES])
    op.drop_table("oai_dc_rows")
    op.drop_table("compressed")


def _change_schema() -> None:
    op.rename_table("oai_dc_cache", "oai_dc_rows")
    op.create_table(
        "oai_dc_cache",
        sa.Column("stretch", sa.BigInteger, primary_key=True),
        sa.Column("first", sa.BigInteger, primary_key=True),
        sa.Column("last", sa.BigInteger, nullable=False),
        sa.Column("datestamp", Key, nullable=False),
        sa.Column("xml", sa.LargeBinary, nullable=False),
    )
    op.create_table(
        "dictionaries",
        sa.Column("id", sa.Integer, primary_key=True, autoincrement=False),
        sa.Column("source", Key, nullable=False, index=True),
        sa.Column("kind", sa.Text, nullable=False),
        sa.Column("content", sa.LargeBinary, nullable=False),
    )
    op.add_column("natives", sa.Column("size", sa.Integer, nullable=False, server_default="0"))
    op.add_column("sources", sa.Column("fingerprint", sa.Text))
    op.add_column("mapping_versions", sa.Column("labels", sa.Text))
    progress = op.create_table("compressed", sa.Column("name", sa.Text), sa.Column("reached", sa.BigInteger))
    op.bulk_insert(progress, [{"name": table.name, "reached": 0} for table in TABLES])
    op.bulk_insert(progress, [{"name": "disk", "reached": _disk_needed()}])  # half-way, it could not be worked out


def _count(table: Table, after: int) -> int:
    return int(op.get_bind().scalar(sa.text(f"SELECT count(*) FROM {table.name} WHERE {table.key} > {after}")))


def _disk_needed() -> int:
    """Return the room for two copies of the result: both databases rewrite their tables, and log the new pages."""
    connection = op.get_bind()
    sizes = (connection.scalar(sa.text(f"SELECT sum({table.size}) FROM {table.name}")) for table in TABLES)
    uncompressed_bytes = sum(int(size or 0) for size in sizes)
    if connection.dialect.name == "sqlite":
        query = "SELECT (page_count - freelist_count) * page_size FROM pragma_page_count, pragma_freelist_count, "
        query += "pragma_page_size"
    else:
        query = "SELECT pg_database_size(current_database())"
    used = int(connection.exec_driver_sql(query).scalar_one())
    return 2 * max(used - uncompressed_bytes // 2, used // 2)


def _batch(table: Table, after: int) -> list[Any]:
    connection = op.get_bind()
    sizes = (
        f"SELECT {table.key}, {table.size} FROM {table.name} WHERE {table.key} > {after} ORDER BY 1 LIMIT {BATCH_ROWS}"
    )
    last, total = after, 0
    for key, size in connection.execute(sa.text(sizes)).all():
        if total < BATCH_BYTES:
            last, total = key, total + size
    query = f"SELECT * FROM ({table.rows}) found WHERE k > {after} AND k <= {last} ORDER BY k"
    return list(connection.execute(sa.text(query)))


def _compress(table: Table, batch: list[Any], compressors: "_Compressors", after: int) -> None:
    changes = []
    for row in batch:
        compressor = compressors.of(None if getattr(row, "status", "") == "deleted" else row.source, after)
        changes.append({"k": row.k} | {name: compressor.compress(getattr(row, name)) for name in table.columns})
    settings = [f"{name} = :{name}" for name in table.columns] + ["size = length(payload)"] * (table.name == "natives")
    op.get_bind().execute(sa.text(f"UPDATE {table.name} SET {', '.join(settings)} WHERE {table.key} = :k"), changes)


def _make_blocks(batch: list[Any]) -> None:
    """Store the cached XML again with its header, in blocks of one datestamp within one stretch of 125 numbers."""
    blocks = []
    for (stretch, datestamp), rows in groupby(batch, lambda row: ((row.k - 1) // 125, row.datestamp)):
        if datestamp:
            entries = {row.k: ENTRY % (row.id.encode(), row.source.encode(), row.xml) for row in rows}
            first, last = min(entries), max(entries)
            xml = zstandard.compress(b"\0".join(entries.get(seq, b"") for seq in range(first, last + 1)), 1)
            blocks.append({"stretch": stretch, "first": first, "last": last, "datestamp": datestamp, "xml": xml})
    if blocks:
        statement = sa.text("INSERT INTO oai_dc_cache VALUES (:stretch, :first, :last, :datestamp, :xml)")
        op.get_bind().execute(statement, blocks)


class _Compressors:
    def __init__(self, table: Table) -> None:
        self._table = table
        self._dictionaries: dict[str, bytes | None] = {}
        self._latest: tuple[str | None, zstandard.ZstdCompressor] = None, zstandard.ZstdCompressor(1)

    def of(self, source: str | None, after: int) -> zstandard.ZstdCompressor:
        if source != self._latest[0]:
            if source and source not in self._dictionaries:
                self._dictionaries[source] = self._stored(source) or self._trained(source, after)
            content = source and self._dictionaries[source]
            self._latest = (
                source,
                zstandard.ZstdCompressor(1, zstandard.ZstdCompressionDict(content) if content else None),
            )
        return self._latest[1]

    def _stored(self, source: str) -> bytes | None:
        query = sa.text("SELECT content FROM dictionaries WHERE source = :source AND kind = :kind")
        content: bytes | None = op.get_bind().scalar(query, {"source": source, "kind": self._table.kind})
        return content

    def _trained(self, source: str, after: int) -> bytes | None:
        connection, table = op.get_bind(), self._table
        query = f"SELECT substr({table.columns[0]}, 1, 8192) FROM ({table.rows}) found WHERE source = :source"
        samples = list(connection.scalars(sa.text(f"{query} AND k > {after} LIMIT 500"), {"source": source}))
        taken = set(connection.scalars(sa.text("SELECT id FROM dictionaries")))
        while (id := 2**15 + secrets.randbelow(2**31 - 2**15)) in taken:
            pass
        if len(samples) >= 100:
            with suppress(zstandard.ZstdError):  # the samples are too short
                content = zstandard.train_dictionary(16384, samples, k=200, d=8, dict_id=id, level=1).as_bytes()
                row = {"id": id, "source": source, "kind": table.kind, "content": content}
                connection.execute(sa.text("INSERT INTO dictionaries VALUES (:id, :source, :kind, :content)"), row)
                return content
        return None
