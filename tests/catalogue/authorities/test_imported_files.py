"""Listing and removing authority files, of which several may give one entry."""

import io
from itertools import permutations

import pytest

from tests.catalogue.authorities.support import entry, everything, load
from unioncat.account import OPERATOR
from unioncat.catalogue import Catalogue, authorities, backup
from unioncat.errors import NotFoundError, UsageError
from unioncat.manage import authority_actions
from unioncat.settings import Settings

PLACES = {"a.csv": "開封,汴京\n淡水,滬尾\n", "b.csv": "開封,汴梁\n基隆,雞籠\n", "c.csv": "開封,東京\n"}


def upload(catalogue, name, rows):
    return authority_actions.import_upload(catalogue, OPERATOR, (name, io.BytesIO(f"地名,別名\n{rows}".encode())))


def remove(catalogue, name):
    removed = authorities.remove_file(catalogue, authorities.find_file(catalogue, name).id)
    return removed.removed, removed.kept


def test_an_entry_falls_back_on_the_latest_other_file_at_its_address(either_catalogue):
    catalogue, ids = either_catalogue, set()
    for order in permutations(PLACES):
        for name, rows in PLACES.items():
            upload(catalogue, name, rows)
        left = list(PLACES)
        for name in order:
            [kaifeng] = authorities.named(catalogue, PLACES[left[-1]][3:5])
            assert kaifeng == entry(catalogue, "開封")
            ids.add(kaifeng.id)
            left.remove(name)
            assert remove(catalogue, name) == (PLACES[name].count("\n") - bool(left), bool(left))
        assert (everything(catalogue), authorities.list_files(catalogue)) == ([], [])
    assert len(ids) == 1


def test_a_shorter_version_leaves_what_another_file_gives(catalogue):
    upload(catalogue, "a.csv", PLACES["a.csv"])
    upload(catalogue, "b.csv", PLACES["b.csv"] + "鹿港,鹿仔港\n")
    assert [(each.name, each.kinds, each.shared) for each in authorities.list_files(catalogue)] == [
        ("b.csv", {"place": 3}, 1),
        ("a.csv", {"place": 2}, 1),
    ]
    imported = upload(catalogue, "b.csv", "基隆,雞籠\n")
    assert (imported.removed, imported.kept, entry(catalogue, "開封").variants) == (1, 1, ("汴京",))
    assert authorities.named(catalogue, "汴梁") == []


def test_a_code_that_one_file_gives_to_something_else_leaves_the_others_entry(catalogue):
    for name in ("a.csv", "b.csv"):
        load(catalogue, name, "id,name\n1,茶\n", kind="subject")
    tea = entry(catalogue, "茶")
    load(catalogue, "b.csv", "id,name\n1,鹽\n", kind="subject")
    salt = entry(catalogue, "鹽")
    assert entry(catalogue, "茶") == tea
    remove(catalogue, "a.csv")
    load(catalogue, "b.csv", "id,name\n1,鹽\n", kind="subject")
    assert everything(catalogue) == [salt]


def test_a_person_whose_dates_one_file_corrects_stays_one_entry(catalogue):
    for name, dates in (("a.csv", "1037/1101"), ("b.csv", "1037/1101"), ("b.csv", "1036/1101")):
        load(catalogue, name, f"權威名稱,生卒年\n蘇軾,{dates}\n")
    corrected = entry(catalogue, "蘇軾")
    remove(catalogue, "b.csv")
    assert (entry(catalogue, "蘇軾").id, entry(catalogue, "蘇軾").dates.text) == (corrected.id, "1037/1101")


def test_a_removed_entry_does_not_come_back_from_another_file(catalogue):
    for name, rows in PLACES.items():
        upload(catalogue, name, rows)
    authorities.remove(catalogue, entry(catalogue, "開封").id)
    assert (remove(catalogue, "c.csv"), authorities.named(catalogue, "開封")) == ((0, 0), [])


def test_an_upload_is_not_the_operators_file_of_the_same_name(catalogue):
    load(catalogue, "a.csv", "地名\n鹿港\n")
    assert upload(catalogue, "a.csv", PLACES["a.csv"]).removed == 0
    with pytest.raises(UsageError, match="several authority files"):
        remove(catalogue, "a.csv")
    with pytest.raises(NotFoundError):
        remove(catalogue, "")


def test_an_upload_is_known_again_after_a_restore_into_another_home(catalogue, tmp_path):
    for name in ("a.csv", "b.csv"):
        upload(catalogue, name, PLACES[name])
    backup.save(catalogue, tmp_path / "backup.zip")
    with Catalogue(Settings(tmp_path / "elsewhere")) as restored:
        backup.restore(restored, tmp_path / "backup.zip")
        assert authorities.list_files(restored) == authorities.list_files(catalogue)
        imported = upload(restored, "b.csv", "鹿港,\n")
        assert (imported.removed, imported.kept, len(authorities.list_files(restored))) == (1, 1, 2)
