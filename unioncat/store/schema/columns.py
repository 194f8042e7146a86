"""What the tables share."""

from typing import Any

from sqlalchemy import (
    BigInteger,
    Column,
    Index,
    Integer,
    LargeBinary,
    MetaData,
    Text,
    text,
)

metadata = MetaData()

# SQLite numbers rows only for a plain INTEGER; PostgreSQL must sort keys by code point, as SQLite does.
Serial = BigInteger().with_variant(Integer(), "sqlite")
Key = Text().with_variant(Text(collation="C"), "postgresql")


def sparse_index(name: str, column: str) -> Index:
    filled = text(f'"{column}" IS NOT NULL')
    return Index(name, column, sqlite_where=filled, postgresql_where=filled)


def payload_columns() -> list[Column[Any]]:
    """Return the columns that `held_updates` and `replaced_payloads` have in common with `natives`."""
    texts = ("kind", "identifier", "datestamp", "namespace", "harvested", "place", "provenance")
    return [
        *(Column(name, Text, nullable=False) for name in texts),
        *(Column(name, LargeBinary) for name in ("issues", "received", "salvaged")),
        Column("payload", LargeBinary, nullable=False),
    ]
