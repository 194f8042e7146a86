"""Migrations, the clock and locks, on both stores."""

import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
import sqlalchemy as sa
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext

from tests.support import SAMPLES, add_and_harvest
from unioncat.catalogue import Catalogue
from unioncat.catalogue.search import search
from unioncat.errors import UnavailableError, UnioncatError
from unioncat.index import parse
from unioncat.query import Query
from unioncat.record import Mapped, Record
from unioncat.reports.validation import Validation
from unioncat.settings import Settings
from unioncat.store import BusyError, public, saving, schema
from unioncat.stored import Stored


def publish(transaction, id):
    saving.save(transaction, [Stored(id, id, id, Mapped(Record(id, "s", id, fields={"title": [id]})))])


def test_the_migrations_build_the_schema_that_the_code_uses(either_catalogue):
    with either_catalogue.database.read() as connection:
        assert compare_metadata(MigrationContext.configure(connection), schema.metadata) == []


def test_a_home_from_a_newer_release_is_refused(either_catalogue):
    with either_catalogue.database.atomic() as connection:
        connection.exec_driver_sql("UPDATE alembic_version SET version_num = '9999'")
    with pytest.raises(UnioncatError, match="newer release"):
        Catalogue(either_catalogue.settings)


def test_a_damaged_database_is_named(tmp_path):
    (tmp_path / "catalogue.db").write_text("not a database" * 100)
    with pytest.raises(UnavailableError, match=r"catalogue\.db cannot be used"):
        Catalogue(Settings(tmp_path))


def test_a_response_date_never_passes_a_write_that_is_under_way(either_catalogue, monkeypatch):
    database = either_catalogue.database
    with database.write() as transaction:
        publish(transaction, "slow")
        monkeypatch.setattr("unioncat.store.clock.stamp", lambda moment=None: "2999-01-01T00:00:00Z")
        assert database.safe_response_date() <= transaction.stamp
    assert database.safe_response_date() == "2999-01-01T00:00:00Z"


def test_a_follower_misses_nothing_under_concurrent_writers(either_catalogue):
    done = threading.Event()

    def write(writer):
        with Catalogue(either_catalogue.settings) as own:
            for number in range(15):
                with own.database.write() as transaction:
                    publish(transaction, f"{writer}-{number}")
                    done.wait(0.002 * writer)  # so that commits would overtake each other if they could

    followed = []
    with ThreadPoolExecutor(4) as pool:
        writers = [pool.submit(write, writer) for writer in range(4)]
        while not done.wait(0.001):  # without a pause, this thread would keep the interpreter from the writers
            if all(writer.done() for writer in writers):
                done.set()
            with either_catalogue.database.read() as connection:
                followed += public.changes(connection, public.Window(followed[-1].seq if followed else 0), 100)
    assert [each.seq for each in followed] == list(range(1, 61))
    assert [each.datestamp for each in followed] == sorted(each.datestamp for each in followed)


HOLDER = """
import pathlib, sys
from unioncat.store import Database
with Database(pathlib.Path(sys.argv[1]), sys.argv[2]).lock("it"):
    print(flush=True)
    input()
"""


def test_a_lock_holds_across_processes_and_dies_with_its_holder(either_catalogue):
    settings, database = either_catalogue.settings, either_catalogue.database
    words = [sys.executable, "-c", HOLDER, settings.home, settings.database_url]
    with subprocess.Popen(words, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as holder:
        holder.stdout.readline()
        with pytest.raises(BusyError), database.lock("it"):
            pass
        holder.kill()
    with database.lock("it", wait=True), pytest.raises(BusyError), database.lock("it"):
        pass


def database_in(database_url, encoding):
    """Make the fixture's database again in another encoding."""
    address = sa.make_url(database_url)
    engine = sa.create_engine(address.set(database="postgres"), isolation_level="AUTOCOMMIT", poolclass=sa.NullPool)
    with engine.connect() as connection:
        connection.exec_driver_sql(f"DROP DATABASE {address.database}")
        connection.exec_driver_sql(
            f"CREATE DATABASE {address.database} ENCODING '{encoding}' LOCALE 'C' TEMPLATE template0"
        )
    return database_url


def test_a_database_in_sql_ascii_keeps_chinese(database_url, tmp_path):
    with Catalogue(Settings(tmp_path / "home", database_url=database_in(database_url, "SQL_ASCII"))) as catalogue:
        run = add_and_harvest(catalogue, "p", SAMPLES / "grand-secretariat", "grand-secretariat", title="內閣大庫")
        assert (run.outcome, catalogue.source("p").title) == ("ok", "內閣大庫")
        assert search(catalogue, Query(parse("題本"))).hits
        assert list(Validation(catalogue, "p").issues())


@pytest.mark.parametrize("encoding", ["LATIN1", "EUC_TW"])
def test_a_database_that_cannot_hold_every_character_is_refused(database_url, tmp_path, encoding):
    with pytest.raises(UnioncatError, match=f"is in {encoding}"):
        Catalogue(Settings(tmp_path, database_url=database_in(database_url, encoding)))


def test_an_sqlite_that_is_too_old_is_refused(tmp_path, monkeypatch):
    monkeypatch.setattr("sqlite3.sqlite_version_info", (3, 26, 0))
    with pytest.raises(UnioncatError, match=r"needs 3\.32 or later"):
        Catalogue(Settings(tmp_path))
