"""The database, which is the truth: SQLite by default, PostgreSQL by URL. All SQL stands in this package."""

from unioncat.store.database import BusyError, Database, Transaction, chunks
from unioncat.store.migrate import migrate

__all__ = ["BusyError", "Database", "Transaction", "chunks", "migrate"]
