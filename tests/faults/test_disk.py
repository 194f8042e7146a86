"""A full disk, for which a limit on the size of files stands in, and an index that is lost or damaged."""

import random
import shutil

import httpx
import pytest

from tests.faults.support import add, archive, assert_whole, open_titles, public, recover, unioncat
from tests.harvester.partner import serve
from tests.support import serving, until
from unioncat.catalogue import Catalogue
from unioncat.settings import Settings


@pytest.fixture
def filled(catalogue, partner):
    add(catalogue, partner)
    recover(catalogue)
    return catalogue


@pytest.mark.parametrize("room", [900_000, 1_800_000])
def test_a_harvest_that_fills_the_disk_says_so_and_goes_on_later(tmp_path, room):
    settings = Settings(tmp_path / "home")
    with serve(partner := archive(600, 20)):
        with Catalogue(settings) as catalogue:
            add(catalogue, partner)
        ending = unioncat(settings, "harvest", file_bytes=room)
        assert ending.status == 1
        assert "disk" in ending.said and "full" in ending.said
        with Catalogue(settings) as catalogue:
            assert 0 < len(public(catalogue)) < len(open_titles(partner))
            partner.requests.clear()
            recover(catalogue)
            assert next(request.page for request in partner.requests if request.page) > 1
            assert_whole(catalogue, open_titles(partner))


def test_a_reindex_that_fills_the_disk_leaves_the_old_index(filled, partner):
    ending = unioncat(filled.settings, "reindex", file_bytes=2000)
    assert ending.status == 1
    assert "index cannot be written" in ending.said and "File too large" in ending.said
    assert_whole(filled, open_titles(partner))


def test_a_backup_that_fills_the_disk_leaves_the_last_one(filled, tmp_path):
    (folder := tmp_path / "backups").mkdir()
    assert unioncat(filled.settings, "backup", folder / "b.zip").status == 0
    before = (folder / "b.zip").read_bytes()
    ending = unioncat(filled.settings, "backup", folder / "b.zip", file_bytes=2000)
    assert ending.status == 1
    assert "could not be written: File too large" in ending.said
    assert [file.read_bytes() for file in folder.iterdir()] == [before]


def overwrite(file):
    data = bytearray(file.read_bytes())
    data[len(data) // 4 : len(data) // 2] = random.Random(1).randbytes(len(data) // 2 - len(data) // 4)
    file.write_bytes(data)


DAMAGE = {
    "deleted": shutil.rmtree,
    "generation deleted": lambda index: shutil.rmtree(next(index.glob("generation-*"))),
    "file deleted": lambda index: next(index.rglob("*.pos")).unlink(),
    "file emptied": lambda index: next(index.rglob("*.term")).write_bytes(b""),
    "file overwritten": lambda index: overwrite(next(index.rglob("*.idx"))),
    "state overwritten": lambda index: overwrite(index / "current.json"),
    "segment list overwritten": lambda index: overwrite(next(index.rglob("meta.json"))),
}


@pytest.mark.parametrize("damage", DAMAGE)
def test_the_next_command_rebuilds_a_damaged_index(filled, partner, damage):
    DAMAGE[damage](filled.settings.home / "index")
    ending = unioncat(filled.settings, "search", "第12件")
    assert ending.status == 0
    assert "題本第12件" in ending.said
    assert damage == "deleted" or "Rebuilding the search index" in ending.said
    assert_whole(filled, open_titles(partner))


@pytest.mark.parametrize("damage", ["deleted", "state overwritten"])
def test_a_server_mends_its_index_and_never_gives_an_empty_answer(filled, partner, damage):
    with serving(filled) as address:
        DAMAGE[damage](filled.settings.home / "index")
        first = httpx.get(f"{address}/api/v1/search?q=題本")
        assert first.status_code == 503 or first.json()["total"] == len(open_titles(partner))
        assert "題本" in httpx.get(f"{address}/oai?verb=ListRecords&metadataPrefix=oai_dc").text
        until(lambda: httpx.get(f"{address}/healthz").json() == {"status": "ok", "index_lag": 0})
        assert httpx.get(f"{address}/api/v1/search?q=題本").json()["total"] == len(open_titles(partner))
