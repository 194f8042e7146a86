"""What a long migration can ask for: free disk, commits between its batches, and word of its progress."""

from __future__ import annotations

import logging
import math
import shutil
import time
from pathlib import Path

import sqlalchemy as sa

from unioncat.errors import UnioncatError
from unioncat.messages import Message

log = logging.getLogger(__name__)

_REPORT_SECONDS = 5


class Upgrade:
    """An upgrade that stays inside its caller's one transaction, as a restore needs."""

    def begin(self, rows: int, needed_bytes: int) -> None:
        """Say what is about to be done. Raise if the disk has too little room for it."""

    def commit(self, done: int, rows: int) -> None:
        """Make the work so far last. The migration must be able to go on from here."""

    def shrink(self, tables: list[str]) -> None:
        """Give the space that these tables no longer need back to the disk."""


class InPlace(Upgrade):
    """The upgrade of a catalogue that is being opened."""

    def __init__(self, connection: sa.Connection) -> None:
        self._connection = connection
        self._folder = (
            Path(connection.engine.url.database or "").parent if connection.dialect.name == "sqlite" else None
        )
        self._due = 0.0

    def begin(self, rows: int, needed_bytes: int) -> None:
        needed = math.ceil(needed_bytes / 1e6)
        if self._folder and (free := shutil.disk_usage(self._folder).free // 10**6) < needed:
            raise UnioncatError(
                Message(
                    "upgrading the catalogue needs {needed:,} MB of free disk, and {folder} has {free:,} MB; "
                    "nothing is lost: make room, and run the command again",
                    needed=needed,
                    folder=self._folder,
                    free=free,
                )
            )
        log.warning(
            "Upgrading the catalogue: %s rows to convert, which needs up to %s MB of free disk %s. "
            "If this is stopped, the next command goes on with it.",
            f"{rows:,}",
            f"{needed:,}",
            f"in {self._folder}" if self._folder else "on the database server",
        )

    def commit(self, done: int, rows: int) -> None:
        self._connection.commit()
        self._begin_again()
        if done >= rows or time.monotonic() >= self._due:
            self._due = time.monotonic() + _REPORT_SECONDS
            log.warning("Upgrading the catalogue: %s of %s rows.", f"{done:,}", f"{rows:,}")

    def shrink(self, tables: list[str]) -> None:
        log.warning("Upgrading the catalogue: giving the freed space back.")
        connection = self._connection
        connection.commit()
        if self._folder:
            # SQLite's copy would go to the system's temporary folder, whose room has not been checked.
            quoted = str(self._folder).replace("'", "''")
            connection.exec_driver_sql(f"PRAGMA temp_store_directory = '{quoted}'")
            try:
                connection.exec_driver_sql("VACUUM")
            finally:
                connection.exec_driver_sql("PRAGMA temp_store_directory = ''")
            connection.exec_driver_sql("PRAGMA wal_checkpoint(TRUNCATE)").all()
        else:
            with connection.engine.connect().execution_options(isolation_level="AUTOCOMMIT") as apart:
                apart.exec_driver_sql(f"VACUUM (FULL, ANALYZE) {', '.join(tables)}")
        self._begin_again()

    def _begin_again(self) -> None:
        if self._folder:
            self._connection.exec_driver_sql("BEGIN IMMEDIATE")
