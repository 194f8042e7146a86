"""Bringing a database up to this release's schema when it is opened."""

from __future__ import annotations

import secrets
from pathlib import Path

import sqlalchemy as sa

from unioncat.errors import UnioncatError
from unioncat.messages import Message
from unioncat.source import stamp
from unioncat.store.database import Database
from unioncat.store.schema import clock
from unioncat.store.upgrading import InPlace, Upgrade

_SCRIPTS = Path(__file__).with_name("migrations")

# Read from the file names, so that opening a current database does not import Alembic.
REVISIONS = sorted(file.name[:4] for file in (_SCRIPTS / "versions").glob("[0-9]*.py"))


def check_revision(revision: str, what: str) -> None:
    if revision not in REVISIONS:
        raise UnioncatError(
            Message(
                "{what} was written by a newer release of unioncat (format {revision}; this release knows up to "
                "{known}). Upgrade unioncat; nothing has been changed.",
                what=what,
                revision=revision,
                known=REVISIONS[-1],
            )
        )


def migrate(database: Database, target: str = REVISIONS[-1]) -> None:
    database.check_suitable()
    if _revision(database) == target:
        return
    with database.lock("the schema", wait=True):
        if database.sqlite:
            with database.read() as connection:
                connection.exec_driver_sql("PRAGMA page_size = 16384")  # rows of a kilobyte or two pack better
                connection.exec_driver_sql("PRAGMA journal_mode = WAL")
        with database.atomic() as connection:
            upgrade(connection, target, InPlace(connection))
            if connection.execute(sa.select(clock.c.seq)).first() is None:
                now = stamp()
                connection.execute(clock.insert().values(catalogue_id=new_id(), seq=0, stamp=now, created=now))


def upgrade(connection: sa.Connection, target: str, run: Upgrade | None = None) -> None:
    from alembic import command
    from alembic.config import Config

    config = Config(attributes={"connection": connection, "upgrade": run or Upgrade()})
    config.set_main_option("script_location", str(_SCRIPTS).replace("%", "%%"))
    command.upgrade(config, target)


def new_id() -> str:
    """Return a name for one history of changes, so that an index of another is not taken for ours."""
    return secrets.token_hex(8)


def _revision(database: Database) -> str | None:
    with database.read() as connection:
        if not sa.inspect(connection).has_table("alembic_version"):
            return None
        revision = connection.scalar(sa.text("SELECT version_num FROM alembic_version"))
    if revision is not None:
        check_revision(revision, Message("the catalogue in {name}", name=database.name))
    return revision and str(revision)
