"""Migrations, the clock and locks, on both stores."""

import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext

from unioncat.catalogue import Catalogue
from unioncat.errors import UnavailableError, UnioncatError
from unioncat.record import Mapped, Record
from unioncat.settings import Settings
from unioncat.store import BusyError, public, records, schema


def publish(transaction, id):
    records.save(transaction, [records.Stored(id, id, Mapped(Record(id, "s", id, fields={"title": [id]})))])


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
        monkeypatch.setattr("unioncat.store.database.stamp", lambda: "2999-01-01T00:00:00Z")
        assert database.settled() <= transaction.stamp
    assert database.settled() == "2999-01-01T00:00:00Z"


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
        while not done.is_set():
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
