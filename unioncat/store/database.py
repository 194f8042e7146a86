"""The connection to SQLite or PostgreSQL: transactions, the change clock and locks between processes."""

from __future__ import annotations

import hashlib
import sqlite3
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import filelock
import sqlalchemy as sa
from sqlalchemy.exc import ArgumentError, DataError, DBAPIError, IntegrityError, OperationalError, ProgrammingError

from unioncat.errors import UnavailableError, UnioncatError, UsageError
from unioncat.messages import Message
from unioncat.store import clock, schema

_CLOCK = sa.select(schema.clock)
_WAIT_MS = 300_000
_OLDEST_SQLITE = (3, 32)  # earlier releases take at most 999 values in a statement
_ENCODINGS = ("UTF8", "SQL_ASCII")  # the second stores any bytes as they come


class BusyError(UnioncatError):
    """Another run holds the lock."""


@dataclass(slots=True)
class Transaction:
    """A write that holds the clock, so that its sequence numbers and its datestamp follow all committed ones."""

    connection: sa.Connection
    stamp: str
    seq: int

    def next_seq(self) -> int:
        self.seq += 1
        return self.seq


class Database:
    def __init__(self, home: Path, url: str = "") -> None:
        self._home = home
        self._writing = threading.Lock()  # threads queue here; SQLite's own waiting would starve some
        self._locks: dict[sa.Connection, tuple[int, str]] = {}  # on PostgreSQL: each one's thread and name
        try:
            address = sa.make_url(url) if url else sa.URL.create("sqlite", database=str(home / "catalogue.db"))
            if address.drivername in ("postgres", "postgresql"):
                address = address.set(drivername="postgresql+psycopg")
            self.sqlite = address.get_backend_name() == "sqlite"
            if not self.sqlite and address.get_backend_name() != "postgresql":
                raise ArgumentError
            options = {} if self.sqlite else {"client_encoding": "utf8"}
            self.engine = sa.create_engine(
                address, pool_pre_ping=not self.sqlite, max_overflow=-1, connect_args=options
            )
        except (ArgumentError, ValueError):
            raise UsageError(
                Message("database_url must have the form postgresql://user:password@host/database")
            ) from None
        except ImportError:
            raise UsageError(Message('PostgreSQL needs its client: pip install "unioncat[server]"')) from None
        self.name = str(address.database) if self.sqlite else address.render_as_string(hide_password=True)
        if self.sqlite:
            sa.event.listen(self.engine, "connect", _prepare_sqlite)

    def check_suitable(self) -> None:
        """Refuse an SQLite that is too old, and a PostgreSQL database whose encoding cannot hold every character."""
        if self.sqlite and sqlite3.sqlite_version_info < _OLDEST_SQLITE:
            raise UnioncatError(
                Message(
                    "this Python has SQLite {version}, and unioncat needs 3.32 or later; "
                    "upgrade it, or set database_url",
                    version=sqlite3.sqlite_version,
                )
            )
        if not self.sqlite:
            with self.read() as connection:
                encoding = connection.exec_driver_sql("SHOW server_encoding").scalar()
            if encoding not in _ENCODINGS:
                raise UnioncatError(
                    Message(
                        "the database {name} is in {encoding}, which cannot hold every character; "
                        "create one with ENCODING 'UTF8'",
                        name=self.name,
                        encoding=encoding,
                    )
                )

    def has_catalogue(self) -> bool:
        """Whether a catalogue has been made here. Asking creates nothing."""
        if self.sqlite and not Path(self.name).is_file():
            return False
        with self.read() as connection:
            return sa.inspect(connection).has_table("alembic_version")

    @contextmanager
    def read(self) -> Iterator[sa.Connection]:
        try:
            with self.engine.connect() as connection:
                yield connection
        except (IntegrityError, ProgrammingError):
            raise
        except DataError as fault:
            raise UsageError(Message("the database cannot hold this value: {cause}", cause=fault.orig)) from None
        except DBAPIError as fault:
            reason = " ".join(str(fault.orig).split())
            if reason == "disk I/O error":  # SQLite's words for a quota, or a full disk under its shared memory
                reason = Message("disk I/O error; the disk may be full")
            raise UnavailableError(
                Message("the database {name} cannot be used: {cause}", name=self.name, cause=reason)
            ) from None

    @contextmanager
    def atomic(self) -> Iterator[sa.Connection]:
        """Open a transaction that changes nothing public."""
        with self.read() as connection:
            if self.sqlite:
                with self._writing:
                    connection.exec_driver_sql("BEGIN IMMEDIATE")
                    yield connection
                    connection.commit()
            else:
                self._check_locks()
                yield connection
                connection.commit()

    @contextmanager
    def write(self) -> Iterator[Transaction]:
        """Open a transaction that may change what the public sees."""
        with self.atomic() as connection:
            before = clock.take(connection)
            transaction = Transaction(connection, before.now, before.seq)
            yield transaction
            clock.advance(connection, before, transaction.seq)

    @contextmanager
    def snapshot(self) -> Iterator[sa.Connection]:
        """Open a connection whose reads all see one moment, while writers go on."""
        with self.read() as connection:
            begin = "BEGIN" if self.sqlite else "SET TRANSACTION ISOLATION LEVEL REPEATABLE READ"
            connection.exec_driver_sql(begin)
            yield connection

    def clock(self) -> sa.Row[Any]:
        with self.read() as connection:
            return connection.execute(_CLOCK).one()

    def safe_response_date(self) -> str:
        """Return a moment such that every change not yet visible will have this datestamp or a later one.

        That is now, if the stored clock can be moved there without waiting for a writer.
        """
        with self.read() as connection:
            stored, behind = clock.promised(connection)
            if not behind:
                return stored
            connection.rollback()
            try:
                if self.sqlite:
                    connection.exec_driver_sql("PRAGMA busy_timeout = 30")
                    connection.exec_driver_sql("BEGIN IMMEDIATE")
                before = clock.take(connection, wait=False)
                clock.advance(connection, before, before.seq)
                connection.commit()
                return before.now
            except DBAPIError:  # a writer holds it, or the disk is full
                connection.rollback()
                return stored
            finally:
                if self.sqlite:
                    connection.exec_driver_sql(f"PRAGMA busy_timeout = {_WAIT_MS}")

    settled = safe_response_date  # its name in release 0.1

    @contextmanager
    def lock(self, name: str, *, wait: bool = False) -> Iterator[None]:
        """Exclude every other thread and process. The lock dies with its holder."""
        digest = _lock_digest(name)
        busy = BusyError(Message("another run is working on {name}; try again when it has ended", name=name))
        if self.sqlite:
            (self._home / "locks").mkdir(exist_ok=True)
            try:
                held = filelock.FileLock(self._home / "locks" / digest).acquire(timeout=-1 if wait else 0.3)
            except filelock.Timeout:
                raise busy from None
            with held:
                yield
            return
        with self.read() as connection:
            # The short wait lets the server notice that the last holder has closed its session.
            connection.exec_driver_sql(f"SET LOCAL lock_timeout = {0 if wait else 300}")
            try:
                connection.execute(sa.select(sa.func.pg_advisory_lock(int(digest, 16))))
            except OperationalError as fault:
                if fault.connection_invalidated:
                    raise
                connection.invalidate()  # the lock can be granted just as the wait ends
                raise busy from None
            connection.commit()
            self._locks[connection] = threading.get_ident(), name
            try:
                yield
            finally:
                del self._locks[connection]
                connection.invalidate()  # closing the session frees the lock, even if the server has gone

    def is_locked(self, name: str) -> bool:
        """Whether any thread or process holds the lock just now."""
        digest = _lock_digest(name)
        if not self.sqlite:
            with self.read() as connection:  # a shared lock, so that two who ask do not see each other
                return not connection.scalar(sa.select(sa.func.pg_try_advisory_xact_lock_shared(int(digest, 16))))
        (self._home / "locks").mkdir(exist_ok=True)
        with suppress(filelock.Timeout), filelock.FileLock(self._home / "locks" / digest).acquire(0.01, 0.005):
            return False
        return True

    def _check_locks(self) -> None:
        """Raise if this thread's locks are gone, as after a server's restart, when the pool reconnects by itself."""
        for connection, (thread, name) in self._locks.copy().items():
            if thread == threading.get_ident():
                try:
                    connection.exec_driver_sql("SELECT 1")
                    connection.commit()
                except sa.exc.SQLAlchemyError:
                    raise UnavailableError(
                        Message(
                            "the connection to the database {database} was lost, and with it the lock on {name}",
                            database=self.name,
                            name=name,
                        )
                    ) from None

    def close(self) -> None:
        self.engine.dispose()


def _lock_digest(name: str) -> str:
    return hashlib.blake2b(name.encode(), digest_size=7).hexdigest()


def _prepare_sqlite(connection: Any, _: object) -> None:
    connection.isolation_level = None  # transactions are begun explicitly
    connection.execute(f"PRAGMA busy_timeout = {_WAIT_MS}")
    connection.execute("PRAGMA cache_size = -16000")
    connection.execute("PRAGMA wal_autocheckpoint = 4000")
