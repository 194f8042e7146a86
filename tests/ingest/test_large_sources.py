"""What a run does once a source is large: workers, dictionaries, and passing over files that have not changed."""

import os
import signal
from itertools import accumulate
from types import SimpleNamespace

import pytest
import sqlalchemy as sa

from tests.harvester.partner import Partner, serve
from tests.ingest.support import TABLE, table
from tests.support import SAMPLES, add_and_harvest, harvest, remap, titles
from unioncat import harvester, isolation
from unioncat.catalogue import listing, reading
from unioncat.catalogue.catalogue import scratch
from unioncat.ingest import arrivals, deletions, dry_run
from unioncat.source import MappingVersion
from unioncat.store import natives, schema


@pytest.fixture
def workers(monkeypatch):
    """Makes any mapping count as slow on three cores, and gives the workers that have been started."""
    started, worker = [], isolation.Worker

    def noted(process, *arguments):
        started.append(process)
        return worker(process, *arguments)

    monkeypatch.setattr(isolation, "Worker", noted)
    monkeypatch.setattr(arrivals, "cores", lambda: 3)
    monkeypatch.setattr(arrivals, "_SMALLEST_SHARE", 1)
    monkeypatch.setattr(arrivals, "_WORKERS_AFTER_SECONDS", -1)
    monkeypatch.setattr(arrivals, "_SLOW_PAYLOAD_SECONDS", -1)
    return started


def everything(catalogue):
    return [(each.id, each.mapped) for each in dry_run.every_record(catalogue, "p")]


def test_workers_make_the_same_records_in_the_same_order(catalogue, request):
    bureau = SAMPLES / "monopoly-bureau", "monopoly-bureau"
    with scratch(catalogue.settings) as alone:
        expected = add_and_harvest(alone, "p", *bureau).counts, everything(alone)
    started = request.getfixturevalue("workers")
    assert (add_and_harvest(catalogue, "p", *bureau).counts, everything(catalogue)) == expected
    assert remap(catalogue, "p").counts["changed"] == 0
    assert [process.poll() for process in started] == [-signal.SIGKILL] * 4


@pytest.mark.parametrize(("slow_pages", "started"), [({6}, 0), ({2, 4, 6, 8}, 0), (range(3, 10), 2)])
def test_workers_start_only_for_a_mapping_that_stays_slow(catalogue, workers, monkeypatch, slow_pages, started):
    readings = accumulate(seconds for page in range(10) for seconds in (0, page in slow_pages))
    monkeypatch.setattr(arrivals, "time", SimpleNamespace(thread_time=lambda: next(readings)))
    monkeypatch.setattr(arrivals, "_SLOW_PAYLOAD_SECONDS", 0.1)
    with serve(Partner(30, 3)) as url:
        assert add_and_harvest(catalogue, "p", url).counts["new"] == 30
    assert len(workers) == started


def test_a_worker_that_dies_fails_the_run_and_the_next_goes_on(catalogue, workers):
    def kill(run):
        if run.done:
            os.kill(workers[0].pid, signal.SIGKILL)

    with serve(partner := Partner(0)) as url:
        add_and_harvest(catalogue, "p", url)
        partner.items = Partner(12).items
        run = harvest(catalogue, "p", full=True, watch=kill)
        assert (run.outcome, run.done) == ("failed", 3) and "killed by signal 9" in run.cause
        assert harvest(catalogue, "p").outcome == "ok"
    assert titles(catalogue) == partner.titles()


def dictionaries(catalogue):
    with catalogue.database.read() as connection:
        return sorted(connection.scalars(sa.select(schema.dictionaries.c.kind)))


@pytest.mark.parametrize("page_size", [30, 300])
def test_a_source_gets_dictionaries_however_small_its_pages(either_catalogue, page_size):
    catalogue = either_catalogue
    with serve(partner := Partner(300, page_size)) as url:
        add_and_harvest(catalogue, "p", url)
    assert dictionaries(catalogue) == ["payload", "record"]
    assert titles(catalogue) == partner.titles()
    with catalogue.database.read() as connection:
        id, stored = connection.execute(sa.select(schema.natives.c["id", "payload"]).order_by(sa.desc("n"))).first()
        payload = natives.get(connection, [id])[id].native.payload
    assert "題本第300件".encode() in payload and len(stored) < len(payload) / 3
    assert dry_run.effect_of(catalogue, "p", MappingVersion("oai-dc")).unchanged == 300

    deletions.remove_source(catalogue, "p")
    assert dictionaries(catalogue) == []
    assert [each.record for each in listing.page(catalogue, listing.Window(), 1000)] == [None] * 300
    assert {each.record.status for each in dry_run.every_record(catalogue, "p")} == {"deleted"}


@pytest.fixture
def readings(monkeypatch):
    """Gives a list that grows each time that a source's files are read."""
    paths, read_path = [], harvester.read_path
    monkeypatch.setattr(harvester, "read_path", lambda path, layout: paths.append(path) or read_path(path, layout))
    return paths


def test_unchanged_files_are_not_read_again_and_count_as_if_they_were(site, readings):
    site.mapping = TABLE + 'ancestors: [{level: box, id: "box", common: {title: "箱"}}]\n'
    site.send(table(3, "4,地圖,open,"))
    site.send(table(3, "4,,open,", "5,內部,closed,", "1,再一次,open,", "6,壞\x01字,open,"))
    quick = harvest(site.catalogue, "p")
    assert len(readings) == 2
    whole = harvest(site.catalogue, "p", full=True)
    assert len(readings) == 3
    assert (quick.outcome, quick.counts, quick.totals, quick.done) == ("ok", whole.counts, whole.totals, whole.done)
    assert [quick.counts[name] for name in ("unchanged", "withheld", "rejected", "repaired")] == [6, 1, 2, 1]


def test_a_change_that_keeps_size_and_time_is_noticed(site):
    site.send(table(3))
    before = (path := site.folder / "records.csv").stat()
    path.write_text(table(3).replace("2,open", "2,shut"))
    os.utime(path, ns=(before.st_atime_ns, before.st_mtime_ns))
    assert harvest(site.catalogue, "p").counts["withheld"] == 1


def test_files_are_read_again_after_a_run_that_did_not_end_well_or_a_new_mapping(site, readings):
    site.send(table(20))
    assert [site.send(table(2)).outcome for _ in range(2)] == ["held", "held"]
    site.send(table(20))
    site.remap(TABLE.replace("{note}", "{name}"))
    harvest(site.catalogue, "p")
    assert len(readings) == 5


def test_a_file_that_changes_while_it_is_read_is_read_again(site, monkeypatch):
    site.send(table(1))
    (path := site.folder / "records.csv").write_text(table(2))
    read_path = harvester.read_path
    with monkeypatch.context() as patch:
        patch.setattr(harvester, "read_path", lambda *arguments: path.write_text(table(3)) and read_path(*arguments))
        harvest(site.catalogue, "p")
    assert site.send(table(2)).counts["deleted"] == 1


def test_a_folder_is_read_again_when_a_file_comes_goes_or_is_renamed(catalogue, tmp_path, readings):
    (folder := tmp_path / "files").mkdir()
    (folder / "a.csv").write_text("identifier,title\n1,甲\n")
    add_and_harvest(catalogue, "p", folder)
    (folder / "photo.jpg").write_bytes(b"no record")
    harvest(catalogue, "p")
    assert len(readings) == 1
    (folder / "b.csv").write_text("identifier,title\n2,乙\n")
    harvest(catalogue, "p")
    (folder / "b.csv").rename(folder / "c.csv")
    harvest(catalogue, "p")
    (folder / "a.csv").unlink()
    harvest(catalogue, "p")
    assert len(readings) == 4 and [record.title for record in reading.every(catalogue)] == ["乙"]
