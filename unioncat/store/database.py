"""The connection to SQLite or PostgreSQL: transactions, the change clock and locks between processes."""

from __future__ import annotations

import hashlib
import threading
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import islice
from operator import itemgetter
from pathlib import Path
from typing import Any, TypeVar

import filelock
import sqlalchemy as sa
from sqlalchemy.exc import ArgumentError, DataError, DBAPIError, IntegrityError, OperationalError, ProgrammingError

from unioncat.errors import UnavailableError, UnioncatError, UsageError
from unioncat.source import stamp
from unioncat.store.schema import clock, stamps

T = TypeVar("T")

_WAIT_MS = 300_000


class BusyError(UnioncatError):
    """Another run holds the lock."""


def chunks(items: Iterable[T], size: int = 1000) -> Iterator[list[T]]:
    remaining = iter(items)
    while chunk := list(islice(remaining, size)):
        yield chunk


@dataclass(slots=True)
class Transaction:
    """A write. It holds the clock, so its sequence numbers and its datestamp follow all committed ones."""

    connection: sa.Connection
    stamp: str
    seq: int

    def next_seq(self) -> int:
        self.seq += 1
        return self.seq


def insert(connection: sa.Connection, table: sa.Table, rows: list[dict[str, Any]], *, missing: bool = False) -> None:
    """Many rows of plain values, straight to the driver: SQLAlchemy's own binding takes as long as the insert.

    With `missing`, a row that is there already is passed over.
    """
    if rows:
        names = list(rows[0])
        columns = ", ".join(f'"{name}"' for name in names)
        marks = ", ".join(["?" if connection.dialect.name == "sqlite" else "%s"] * len(names))
        statement = f"INSERT INTO {table.name} ({columns}) VALUES ({marks}){' ON CONFLICT DO NOTHING' * missing}"
        connection.exec_driver_sql(statement, list(map(itemgetter(*names), rows)))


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
            self.engine = sa.create_engine(address, pool_pre_ping=not self.sqlite, max_overflow=-1)
        except (ArgumentError, ValueError):
            raise UsageError("database_url must have the form postgresql://user:password@host/database") from None
        except ImportError:
            raise UsageError('PostgreSQL needs its client: pip install "unioncat[server]"') from None
        self.name = str(address.database) if self.sqlite else address.render_as_string(hide_password=True)
        if self.sqlite:
            sa.event.listen(self.engine, "connect", _prepare_sqlite)

    @contextmanager
    def read(self) -> Iterator[sa.Connection]:
        try:
            with self.engine.connect() as connection:
                yield connection
        except (IntegrityError, ProgrammingError):
            raise
        except DataError as fault:
            raise UsageError(f"the database cannot hold this value: {fault.orig}") from None
        except DBAPIError as fault:
            reason = " ".join(str(fault.orig).split())
            if reason == "disk I/O error":  # SQLite's words for a quota, or a full disk under its shared memory
                reason += "; the disk may be full"
            raise UnavailableError(f"the database {self.name} cannot be used: {reason}") from None

    @contextmanager
    def atomic(self) -> Iterator[sa.Connection]:
        """A transaction that changes nothing public."""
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
        with self.atomic() as connection:
            before = connection.execute(sa.select(clock).with_for_update()).one()
            transaction = Transaction(connection, max(stamp(), before.stamp), before.seq)
            yield transaction
            if transaction.seq > before.seq:
                insert(connection, stamps, [{"stamp": transaction.stamp, "seq": before.seq + 1}], missing=True)
            connection.execute(clock.update().values(seq=transaction.seq, stamp=transaction.stamp))

    @contextmanager
    def snapshot(self) -> Iterator[sa.Connection]:
        """Many reads that all see one moment, while writers go on."""
        with self.read() as connection:
            begin = "BEGIN" if self.sqlite else "SET TRANSACTION ISOLATION LEVEL REPEATABLE READ"
            connection.exec_driver_sql(begin)
            yield connection

    def clock(self) -> sa.Row[Any]:
        with self.read() as connection:
            return connection.execute(sa.select(clock)).one()

    def settled(self) -> str:
        """A moment such that every change not yet visible will have this datestamp or a later one.

        That is now, unless a write is under way; its datestamp is then no earlier than the last committed one.
        """
        now = stamp()
        with self.read() as connection:
            try:
                if self.sqlite:
                    connection.exec_driver_sql("PRAGMA busy_timeout = 30")
                    connection.exec_driver_sql("BEGIN IMMEDIATE")
                else:
                    connection.execute(sa.select(clock.c.seq).with_for_update(read=True, nowait=True))
                return now
            except OperationalError:
                connection.rollback()
                return min(now, str(connection.scalar(sa.select(clock.c.stamp))))
            finally:
                if self.sqlite:
                    connection.exec_driver_sql(f"PRAGMA busy_timeout = {_WAIT_MS}")

    @contextmanager
    def lock(self, name: str, *, wait: bool = False) -> Iterator[None]:
        """Exclude every other thread and process. The lock dies with its holder."""
        digest = hashlib.blake2b(name.encode(), digest_size=7).hexdigest()
        busy = BusyError(f"another run is working on {name}; try again when it has ended")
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

    def _check_locks(self) -> None:
        """After a server's restart the pool reconnects by itself, but this thread's locks are gone."""
        for connection, (thread, name) in self._locks.copy().items():
            if thread == threading.get_ident():
                try:
                    connection.exec_driver_sql("SELECT 1")
                    connection.commit()
                except sa.exc.SQLAlchemyError:
                    lost = f"the connection to the database {self.name} was lost, and with it the lock on {name}"
                    raise UnavailableError(lost) from None

    def close(self) -> None:
        self.engine.dispose()


def _prepare_sqlite(connection: Any, _: object) -> None:
    connection.isolation_level = None  # transactions are begun explicitly
    connection.execute(f"PRAGMA busy_timeout = {_WAIT_MS}")
    connection.execute("PRAGMA cache_size = -32000")
    connection.execute("PRAGMA wal_autocheckpoint = 4000")
