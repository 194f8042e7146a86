"""Where imports, remaps, edits and deletions meet: no record is lost, moved or opened."""

import pytest

from tests.editing.support import LETTERS, PROOFREADER, SUPERVISOR, Box
from tests.editing.test_importing import by_title
from tests.support import remap
from unioncat.catalogue import staff_search
from unioncat.editing.reading import Reader
from unioncat.errors import ForbiddenError, UsageError
from unioncat.ingest import importing
from unioncat.manage import source_actions
from unioncat.record import Mapped, Record
from unioncat.source import MappingVersion
from unioncat.store import records, saving
from unioncat.stored import Stored

FLAT = 'id: "{no}"\npublic_if: {open: y}\nfields: {no: {}, old: {}, name: {}, open: {}}\ncommon: {title: "{name}"}'
NESTED = """
staff: ["**/safe"]
levels:
  box: {match: box, id: "{no}", common: {title: "{name}"}}
  item: {match: item, nested: true, id: "{no}", common: {title: "{name}"}}
"""


def item(number, name):
    return f"<item><no>{number}</no><name>{name}</name></item>"


def carton(*inside, number="B", name="箱"):
    return f"<box><no>{number}</no><name>{name}</name>{''.join(inside)}</box>"


def having(box, status):
    with box.catalogue.database.read() as connection:
        return records.ids(connection, "box", status)


def deleted(box):
    return [each.record for each in Reader(box.catalogue, SUPERVISOR, box.catalogue.source("box")).deleted(0, 9)]


def test_an_old_file_does_not_delete_a_nested_record_that_was_added_here(catalogue, tmp_path):
    box = Box(catalogue, NESTED)
    box.fill_from(tmp_path / "a.xml", old := carton(item(1, "甲")))
    box.add({"no": "2", "name": "乙"}, "item", "box.B")
    assert box.fill_from(tmp_path / "a.xml", old).outcome == "failed"
    assert list(box.public().values()) == ["箱", "甲", "乙"]


@pytest.mark.parametrize("number", ["1", "2"])
def test_mending_a_rejected_update_changes_the_record_that_it_was_for(catalogue, tmp_path, number):
    box = Box(catalogue, FLAT)
    box.fill_from(tmp_path / "a.csv", "no,name,open\n1,海圖,y\n")
    box.fill_from(tmp_path / "a.csv", "no,name,open\n1,,y\n")
    box.change(*having(box, "rejected"), no=number, name="海圖集")
    assert box.public() == {"box.1": "海圖集"}
    assert [each.title for each in box.history("box.1")] == ["海圖", "", "海圖集"]


def test_a_rejected_update_that_an_edit_replaces_is_among_the_deleted(catalogue, tmp_path):
    box = Box(catalogue, FLAT)
    box.fill_from(tmp_path / "a.csv", "no,name,open\n1,海圖,y\n")
    box.fill_from(tmp_path / "a.csv", "no,name,open\n1,,y\n")
    rejected = having(box, "rejected")
    box.change("box.1", name="海圖集")
    assert deleted(box) == rejected


def test_a_record_that_a_new_mapping_rejects_is_mended_at_its_address(catalogue):
    box = Box(catalogue, FLAT)
    box.add({"no": "1", "name": "海圖", "open": "y"}, None)
    remap(catalogue, "box", MappingVersion("m.yaml", FLAT.replace("{no}", "{old}")))
    assert box.change(*having(box, "rejected"), old="A").id == "box.1" and box.public() == {"box.1": "海圖"}


def test_the_last_good_version_of_a_nested_record_takes_no_other_with_it(catalogue, tmp_path):
    box = Box(catalogue, NESTED)
    box.fill_from(tmp_path / "a.xml", carton(item(1, "甲"), item(2, "乙")))
    box.fill_from(tmp_path / "a.xml", carton(item(1, ""), item(2, "乙改")))
    with pytest.raises(UsageError, match="rejected"):
        box.change("box.1", name="甲改")
    box.delete(*having(box, "rejected"))
    box.change("box.2", name="乙再改")
    assert box.public() == {"box.B": "箱", "box.1": "甲", "box.2": "乙再改"}
    box.delete("box.1")
    assert box.public() == {"box.B": "箱", "box.2": "乙再改"}
    box.restore("box.1", box.history("box.1")[-1].number)
    assert box.public() == {"box.B": "箱", "box.2": "乙再改", "box.1": "甲"}


def test_a_record_can_be_withheld_after_an_import_has_moved_one_out_of_it(catalogue, tmp_path):
    box = Box(catalogue, NESTED)
    box.fill_from(tmp_path / "a.xml", carton(item(1, "甲")))
    box.fill_from(tmp_path / "a.xml", carton(item(1, "甲"), number="C"))
    assert "item" not in box.get("box.B").values
    box.change("box.B", **{"@unioncat-restricted": "true"})
    assert "box.B" not in box.public()


def test_a_nested_record_that_was_restricted_by_its_place_comes_back_withheld(catalogue, tmp_path):
    box = Box(catalogue, NESTED)
    box.fill_from(tmp_path / "a.xml", carton(item(1, "甲"), f"<safe>{item(2, '密')}</safe>"))
    for number in (1, 2):
        box.delete("box.2")
        box.restore("box.2", number)
        assert list(box.public()) == ["box.B", "box.1"]
    box.restore("box.2", 1)
    assert list(box.public()) == ["box.B", "box.1"]


def test_a_revision_from_when_a_record_had_members_keeps_its_identifier(catalogue, tmp_path):
    box = Box(catalogue, NESTED.replace('box, id: "{no}",', "box,"))
    box.fill_from(tmp_path / "a.xml", carton(item(1, "甲")).replace("<box>", '<box unioncat-id="oai:B">'))
    id = by_title(box)["箱"]
    box.change(id, name="盒")
    box.delete("box.1")
    box.restore(id, 1)
    assert box.public() == {id: "箱"}


def test_the_address_of_a_record_that_was_never_public_goes_to_no_other_number(either_catalogue):
    box = Box(either_catalogue, FLAT)
    id = box.add({"no": "1", "name": "密約", "open": "n"}, None).id
    box.change(id, no="2")
    box.delete(id)
    other = box.add({"no": "1", "name": "海圖", "open": "n"}, None).id
    assert other != id and deleted(box) == [id] and box.restore(id, 2).id == id
    box.delete(id)
    source_actions.remove(either_catalogue, SUPERVISOR, either_catalogue.source("box"))
    assert having(box, "deleted") == []


def test_an_import_that_dies_leaves_a_revision_of_what_it_has_stored(catalogue, tmp_path, monkeypatch):
    box = Box(catalogue, FLAT)
    box.fill_from(tmp_path / "a.csv", "no,name,open\n1,甲,y\n")
    monkeypatch.setattr(importing, "_conclude", lambda *_: None)
    box.fill_from(tmp_path / "a.csv", "no,name,open\n1,乙,y\n")
    box.change("box.1", name="丙")
    assert [each.title for each in box.history("box.1")] == ["甲", "乙", "丙"]


def test_a_level_s_rank_outlasts_a_mapping_that_no_longer_knows_its_records(catalogue):
    box = Box(catalogue)
    gone, kept = (box.add({"全號": number, "價款": "九百"}, "合約").id for number in "12")
    box.delete(gone)
    remap(catalogue, "box", MappingVersion("m.yaml", LETTERS.replace("  合約:", "  契約:")))
    reader = Reader(catalogue, PROOFREADER, catalogue.source("box"))
    (rejected,) = having(box, "rejected")
    for read, id in (reader.get, rejected), (reader.history, gone), (reader.history, kept):
        with pytest.raises(ForbiddenError):
            read(id)
    assert staff_search.ids_by_level(catalogue, PROOFREADER, reader.source, staff_search.Search()) == {}
    assert box.get(rejected).values["價款"] == "九百"


def test_a_new_number_does_not_open_the_records_that_follow_a_restricted_one(catalogue):
    levels = """levels:
  box: {match: box, id: "{no}", public_if: {open: y}, common: {title: "{name}"}}
  item:
    id: "{no}"
    follows_parent: true
    ancestors: [{level: box, id: "{box}", common: {title: "{box}"}}]
    common: {title: "{name}"}
"""
    box = Box(catalogue, levels)
    box.add({"no": "B", "name": "密", "open": "n"}, "box")
    box.add({"no": "1", "name": "件", "box": "B"}, "item")
    with pytest.raises(UsageError, match="would become public"):
        box.change("box.B", no="C")
    box.delete("box.1")
    box.delete("box.B")
    box.add({"no": "2", "name": "件", "box": "B"}, "item")
    assert box.restore("box.B", 1).id == "box.B" and box.public() == {}


def test_a_rejected_record_is_mended_at_an_address_that_has_later_revisions(catalogue, tmp_path):
    box = Box(catalogue, FLAT)
    box.fill_from(tmp_path / "a.csv", "no,name,open\n1,,y\n")
    box.delete(box.add({"no": "1", "name": "甲", "open": "y"}, None).id)
    assert box.change(*having(box, "rejected"), name="乙").revision == 4
    assert [each.title for each in box.history("box.1")] == ["甲", "甲", "", "乙"]


def test_a_record_that_the_first_release_kept_without_its_xml_takes_no_other_s_place(catalogue, tmp_path):
    box = Box(catalogue, NESTED)
    box.fill_from(tmp_path / "a.xml", carton(item(1, "甲")))
    with catalogue.database.write() as transaction:
        like = records.get(transaction.connection, ["box.1"])["box.1"]
        record = Record("box.2", "box", "2", level="item", fields={"title": ["乙"]})
        saving.save(transaction, [Stored("box.2", "box.2", like.payload, Mapped(record))])
    assert box.change("box.B", name="盒").id == "box.B"
    assert box.public() == {"box.B": "盒", "box.1": "甲", "box.2": "乙"} and box.get("box.2").values == {}


def test_a_duplicate_that_has_taken_a_deleted_record_s_place_is_kept_when_it_is_edited(catalogue, tmp_path):
    box = Box(catalogue, FLAT)
    box.fill_from(tmp_path / "a.csv", "no,name,open\n1,甲,y\n1,乙,y\n")
    box.delete("box.1")
    remap(catalogue, "box")
    box.change("box.1", name="丙")
    assert [each.title for each in box.history("box.1")] == ["甲", "甲", "乙", "丙"]
