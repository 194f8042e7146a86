import json
import random
import shutil
import stat
import zipfile
from contextlib import contextmanager
from importlib import import_module

import pytest
import sqlalchemy as sa

from tests.harvester.partner import Item, Partner, identifier, serve
from tests.scheduler.support import ago
from tests.support import SAMPLES, add_and_harvest, cli, harvest, titles
from unioncat.catalogue import Catalogue, backup, listing, reading
from unioncat.errors import UnioncatError, UsageError
from unioncat.ingest import deletions
from unioncat.settings import Settings
from unioncat.source import stamp
from unioncat.store import schema


@pytest.fixture(scope="module")
def saved(tmp_path_factory):
    """A catalogue with an endpoint, a tombstone, an upload and restricted records; and its backup."""
    folder = tmp_path_factory.mktemp("saved")
    with Catalogue(Settings(folder / "home")) as catalogue, serve(partner := Partner()) as url:
        upload = shutil.copytree(SAMPLES / "grand-secretariat", folder / "home/uploads/內閣")
        add_and_harvest(catalogue, "files", upload, "grand-secretariat")
        add_and_harvest(catalogue, "oai", url)
        del partner.items[identifier(1)]
        harvest(catalogue, "oai", full=True)
        harvest(catalogue, "oai")
        backup.save(catalogue, folder / "backup.zip")
        yield catalogue, folder / "backup.zip", partner


def rows(catalogue):
    """Every row, less what a restore renews."""
    found = {}
    with catalogue.database.read() as connection:
        for table in schema.metadata.sorted_tables:
            columns = [column for column in table.columns if column.name not in ("catalogue_id", "lineage", "location")]
            nulls = [column.is_(None) for column in columns if isinstance(column.type, sa.JSON)]
            found[table.name] = sorted(map(repr, map(tuple, connection.execute(sa.select(*columns, *nulls)))))
    return found


@contextmanager
def altered(path, copy):
    """A copy of a backup, with its members changed in the block."""
    with zipfile.ZipFile(path) as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    yield members
    with zipfile.ZipFile(copy, "w") as archive:
        for name, content in members.items():
            archive.writestr(name, content)


def test_a_restore_gives_back_every_row_on_either_database_and_work_goes_on(saved, either_catalogue, tmp_path):
    original, file, _ = saved
    restored = either_catalogue
    backup.restore(restored, file)
    assert rows(restored) == rows(original)
    assert restored.database.clock().catalogue_id != original.database.clock().catalogue_id
    assert restored.source("files").location == str(restored.settings.home / "uploads/內閣")
    backup.save(restored, tmp_path / "again.zip")
    with Catalogue(Settings(tmp_path / "again")) as again:
        backup.restore(again, tmp_path / "again.zip")
        assert rows(again) == rows(original)
    run = harvest(restored, "files")
    assert (run.outcome, run.counts["new"], run.counts["changed"], run.counts["deleted"]) == ("ok", 0, 0, 0)
    with serve(Partner()) as url:
        assert add_and_harvest(restored, "more", url).counts["new"] == 7


def test_a_backup_is_one_moment_of_a_catalogue_that_is_being_written(either_catalogue, tmp_path, monkeypatch):
    catalogue, dump = either_catalogue, backup.backup.dump
    with serve(partner := Partner()) as url:
        add_and_harvest(catalogue, "a", url)
        before = rows(catalogue)

        def interleaved(connection):
            for number, table in enumerate(dump(connection)):
                yield table
                if number % 5 == 0:
                    partner.items[identifier(100 + number)] = Item("新題本", stamp())
                    assert harvest(catalogue, "a").counts["new"] == 1

        monkeypatch.setattr(backup.backup, "dump", interleaved)
        backup.save(catalogue, tmp_path / "b.zip")
    with Catalogue(Settings(tmp_path / "restored")) as restored:
        backup.restore(restored, tmp_path / "b.zip")
        assert rows(restored) == before


def test_files_that_are_replaced_during_a_backup_are_in_it(catalogue, tmp_path, monkeypatch):
    (old := catalogue.settings.home / "uploads/old").mkdir(parents=True)
    (old / "1.csv").write_text("title")
    dump = backup.backup.dump
    monkeypatch.setattr(backup.backup, "dump", lambda connection: old.rename(old.with_name("new")) and dump(connection))
    backup.save(catalogue, tmp_path / "b.zip")
    with zipfile.ZipFile(tmp_path / "b.zip") as archive:
        assert {"uploads/old/1.csv", "uploads/new/1.csv"} < set(archive.namelist())


def test_redating_sends_every_record_and_tombstone_to_any_harvester(saved, catalogue, tmp_path):
    original, file, _ = saved
    with altered(file, tmp_path / "old.zip") as members:
        for table in ("records", "stamps", "clock"):
            members[name] = members[name := f"tables/{table}.jsonl"].replace(f'"{stamp()[:4]}-'.encode(), b'"2000-')
    backup.restore(catalogue, tmp_path / "old.zip", redate=True)
    since = ago(hours=1)
    listed = listing.page(catalogue, listing.window(catalogue, since, None, None), 1000)
    assert [each.id for each in listed] == [each.id for each in listing.page(original, listing.Window(), 1000)]
    assert all(each.datestamp >= since for each in listed) and not all(each.record for each in listed)


def test_a_catalogue_that_is_not_empty_is_refused(saved, either_catalogue, tmp_path):
    with serve(Partner()) as url:
        add_and_harvest(either_catalogue, "a", url)
    deletions.remove_source(either_catalogue, "a")  # its tombstones remain
    before = rows(either_catalogue)
    with pytest.raises(UsageError, match="not empty"):
        backup.restore(either_catalogue, saved[1])
    assert rows(either_catalogue) == before


def test_a_damaged_file_changes_nothing(saved, either_catalogue, tmp_path):
    whole, chance, file = saved[1].read_bytes(), random.Random(1), tmp_path / "damaged.zip"
    before = rows(either_catalogue), either_catalogue.database.clock()

    def refused():
        with pytest.raises(UnioncatError, match=r"damaged.*nothing has been changed"):
            backup.restore(either_catalogue, file)
        assert (rows(either_catalogue), either_catalogue.database.clock()) == before
        assert {each.name for each in either_catalogue.settings.home.glob("[.u]*")} == set()

    places = [chance.randrange(len(whole) - 200) for _ in range(12)]
    overwritten = [whole[:at] + chance.randbytes(200) + whole[at + 200 :] for at in places]
    for content in (b"", b"<xml/>", whole[:-30], whole[: len(whole) // 2], *overwritten):
        file.write_bytes(content)
        refused()
    for member in ("unioncat-backup.json", "tables/stamps.jsonl", "uploads/內閣/catalogue.xml"):
        with altered(saved[1], file) as members:
            del members[member]
        refused()


def test_a_damaged_name_is_shown_as_plain_text(catalogue, tmp_path):
    with zipfile.ZipFile(file := tmp_path / "damaged.zip", "w") as archive:
        archive.writestr("a\n\x1b[2J", "whole")
    file.write_bytes(file.read_bytes().replace(b"whole", b"wrong"))
    with pytest.raises(UnioncatError, match="fails its checksum") as refusal:
        backup.restore(catalogue, file)
    assert str(refusal.value).isprintable()


def test_a_backup_from_a_newer_release_is_refused(saved, catalogue, tmp_path):
    with altered(saved[1], tmp_path / "new.zip") as members:
        members["unioncat-backup.json"] = json.dumps({"revision": "9999"})
    with pytest.raises(UnioncatError, match="newer release"):
        backup.restore(catalogue, tmp_path / "new.zip")
    assert not catalogue.sources()


def test_a_backup_from_an_older_release_is_migrated(saved, either_catalogue, tmp_path, monkeypatch):
    migrate = import_module("unioncat.store.migrate")
    scripts = shutil.copytree(migrate._SCRIPTS, tmp_path / "migrations")
    (scripts / "versions/9000_later.py").write_text(
        f"from alembic import op\nrevision, down_revision = '9000', '{migrate.REVISIONS[-1]}'\n"
        "def upgrade():\n    op.execute(\"UPDATE sources SET title = 'migrated'\")\n"
    )
    monkeypatch.setattr(migrate, "_SCRIPTS", scripts)
    monkeypatch.setattr(backup.backup, "REVISIONS", [*migrate.REVISIONS, "9000"])
    backup.restore(either_catalogue, saved[1])
    assert {source.title for source in either_catalogue.sources()} == {"migrated"}
    assert titles(either_catalogue) == titles(saved[0])


def test_a_backup_is_private_and_replaces_only_a_backup(saved):
    catalogue, file, _ = saved
    backup.save(catalogue, file)
    assert stat.S_IMODE(file.stat().st_mode) == 0o600
    for precious in ("catalogue.db", "uploads"):
        with pytest.raises(UsageError, match="not a backup"):
            backup.save(catalogue, catalogue.settings.home / precious)
    with pytest.raises(UnioncatError, match="No such file"):
        backup.save(catalogue, file.parent / "absent" / "b.zip")


def test_the_commands_leave_a_searchable_catalogue(saved, tmp_path):
    original = saved[0]
    done = cli(original.settings.home, "backup", tmp_path / "b.zip", env={"UNIONCAT_REPOSITORY_ID": "example.org"})
    assert f"2 sources with {len(list(reading.every(original)))} published" in done.stderr
    assert "“example.org”" in cli(tmp_path / "new", "restore", tmp_path / "b.zip").stderr
    with Catalogue(Settings(tmp_path / "new")) as restored:
        clock = restored.database.clock()
        assert restored.index.checkpoint(clock.catalogue_id) == clock.seq


def table_source(catalogue, folder, name="p"):
    (file := folder / f"{name}.csv").write_text("identifier,title\n1,海圖\n")
    add_and_harvest(catalogue, name, file)
    return file


def test_a_backup_is_not_replaced_by_a_worse_one(catalogue, tmp_path):
    file, earlier = tmp_path / "nightly.zip", tmp_path / "earlier.zip"
    table_source(catalogue, tmp_path)
    backup.save(catalogue, earlier)
    table_source(catalogue, tmp_path, "q")
    backup.save(catalogue, file)
    good = file.read_bytes()
    with Catalogue(Settings(tmp_path / "other")) as other, Catalogue(Settings(tmp_path / "older")) as older:
        for name in "abc":
            table_source(other, tmp_path, name)
        backup.restore(older, earlier)
        for name in "pq":
            deletions.remove_source(catalogue, name)
        for worse, reason in {other: "another catalogue", older: "later changes", catalogue: "has none"}.items():
            with pytest.raises(UnioncatError, match=reason):
                backup.save(worse, file)
        assert file.read_bytes() == good
        backup.save(other, file, force=True)
        assert file.read_bytes() != good


def test_a_backup_with_uploads_is_not_replaced_by_one_without(catalogue, tmp_path):
    (folder := catalogue.settings.home / "uploads/a").mkdir(parents=True)
    (folder / "0001.csv").write_text("identifier,title\n1,海圖\n")
    add_and_harvest(catalogue, "p", folder)
    backup.save(catalogue, tmp_path / "nightly.zip")
    shutil.rmtree(folder)
    with pytest.raises(UnioncatError, match="uploaded files of p"):
        backup.save(catalogue, tmp_path / "nightly.zip")


def test_a_restored_catalogue_goes_on_with_the_same_backup_file(catalogue, tmp_path):
    table_source(catalogue, tmp_path)
    backup.save(catalogue, file := tmp_path / "nightly.zip")
    for name in ("second", "third"):
        with Catalogue(Settings(tmp_path / name)) as restored:
            backup.restore(restored, file)
            table_source(restored, tmp_path, name)
            backup.save(restored, file)
            names = [source.name for source in restored.sources()]
    assert names == ["p", "second", "third"]
