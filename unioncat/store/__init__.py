"""The database, which is the truth: SQLite by default, PostgreSQL by URL. All SQL stands in this package."""

from unioncat.store.bulk import chunks
from unioncat.store.database import BusyError, Database, Transaction
from unioncat.store.migrate import migrate

__all__ = ["BusyError", "Database", "Transaction", "chunks", "migrate"]
