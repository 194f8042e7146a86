"""Importing records, taking over a harvested source, and editing XML that someone else wrote."""

import pytest

from tests.editing.support import SUPERVISOR, Box
from tests.support import add_and_harvest, cli, harvest, remap
from unioncat.editing import sources
from unioncat.errors import UsageError
from unioncat.ingest import takedowns
from unioncat.manage import operator_actions, source_actions
from unioncat.source import MappingVersion
from unioncat.store import records, revisions
from unioncat.takedown import Takedown

TABLE = "identifier,title,secret\nA1,潮汐表,九百\nA2,燈塔日誌,\n"
AID = """<ead xmlns="urn:isbn:1-931666-22-9"><eadheader><eadid>H1</eadid></eadheader><archdesc level="fonds">
<did><unittitle>港務檔</unittitle></did>
<scopecontent><p>Kept by <persname>林美</persname> until<lb/>1907.</p></scopecontent>
<dsc><c level="file"><did><unittitle>潮汐</unittitle></did></c>
<c level="file" audience="internal"><did><unittitle>人事</unittitle></did></c></dsc></archdesc></ead>"""


def by_title(box):
    with box.catalogue.database.read() as connection:
        return {each.record.title: each.id for each in records.page(connection, "box", 0) if each.record.title}


def test_an_import_adds_and_updates_and_undoes_nobody_s_work(either_catalogue, tmp_path):
    box, file = Box(either_catalogue, "oai-dc"), tmp_path / "a.csv"
    assert box.fill_from(file, TABLE + "A3,海圖,\n").counts["new"] == 3
    box.change("box.A1", title="潮汐表（改）")
    box.delete("box.A3")
    run = box.fill_from(file, "identifier,title\nA1,舊名\nA2,燈塔日記\nA3,海圖\nA4,船籍簿\n")
    assert run.outcome == "failed" and "A1, A3" in run.cause
    assert box.public() == {"box.A1": "潮汐表（改）", "box.A2": "燈塔日記", "box.A4": "船籍簿"}
    assert box.get("box.A1").values["secret"] == "九百" and box.found("九百") == []
    assert box.fill_from(file, "identifier,title\nA1,舊名\n", replace_edited=True).outcome == "ok"
    assert len(box.public()) == 3
    assert [(e.action, e.title) for e in box.history("box.A1")] == [
        ("imported", "潮汐表"), ("changed", "潮汐表（改）"), ("imported", "舊名"),
    ]  # fmt: skip
    box.fill_from(file, "identifier,title\nA1,舊名\n")
    assert len(box.history("box.A1")) == 3


def test_a_rejected_record_is_kept_and_can_be_mended(catalogue, tmp_path):
    box = Box(catalogue, "oai-dc")
    box.fill_from(tmp_path / "a.csv", "identifier,title,creator\nA1,,林美\nA2,海圖,\n")
    with catalogue.database.read() as connection:
        (rejected,) = records.ids(connection, "box", "rejected")
    assert box.change(rejected, title="潮汐表").id == "box.A1" and "box.A1" in box.public()
    assert [each.action for each in box.history("box.A1")] == ["imported", "changed"]
    with catalogue.database.read() as connection:
        assert records.ids(connection, "box", "rejected") == []


def test_a_spreadsheet_source_is_taken_over_with_its_addresses_and_restrictions(catalogue, tmp_path):
    (file := tmp_path / "a.csv").write_text(TABLE + "以下不公開,,\nA3,密約,\n", "utf-8")
    add_and_harvest(catalogue, "box", file)
    seq, box = catalogue.database.clock().seq, Box(catalogue)
    before = box.public()
    sources.take_over(catalogue, SUPERVISOR, catalogue.source("box"))
    assert (
        box.public() == before == {"box.A1": "潮汐表", "box.A2": "燈塔日誌"} and catalogue.database.clock().seq == seq
    )
    box.change("box.A3", title="密約（改）")
    box.change("box.A1", identifier="B1")
    assert remap(catalogue, "box", MappingVersion("m.yaml", "extends: oai-dc\ncommon: {rights: CC0}")).outcome == "ok"
    assert box.public() == before
    assert operator_actions.to_harvest(catalogue, []) == []
    with pytest.raises(UsageError, match="catalogued here"):
        harvest(catalogue, "box")
    source_actions.remove(catalogue, SUPERVISOR, catalogue.source("box"))
    with catalogue.database.read() as connection:
        assert revisions.of_record(connection, "box.A1") == []


def test_a_later_mapping_reads_an_edited_row_s_columns_as_it_does_the_others(catalogue, tmp_path):
    mapping = 'id: "{no}"\ncommon: {title: "{name}"'
    box = Box(catalogue, mapping + "}")
    table = "no,name,Access,Height (cm),作者-姓名\n1,甲,,5,林美\n2,乙,closed,,\n3,丙,closed,,\n"
    box.fill_from(tmp_path / "a.csv", table)
    for id in ("box.1", "box.2"):
        box.change(id, name="改")
    later = mapping + ', format: "{Height cm}", creator: "{作者/姓名}"}\nwithheld_if: access\nmatch: card'
    assert remap(catalogue, "box", MappingVersion("m.yaml", later)).outcome == "ok"
    assert box.public() == {"box.1": "改"}
    assert box.get("box.1").stored.record.fields == {"title": ["改"], "format": ["5"], "creator": ["林美"]}
    box.change("box.1", **{"Height cm": "6"})
    assert box.get("box.1").stored.record.fields["format"] == ["6"]


def test_a_record_that_an_unusable_update_restricts_stays_withheld_when_it_is_edited(catalogue, tmp_path):
    box = Box(catalogue, 'id: "{no}"\npublic_if: {open: y}\ncommon: {title: "{name}"}')
    box.fill_from(tmp_path / "a.csv", "no,name,open\n1,海圖,y\n")
    box.fill_from(tmp_path / "a.csv", "no,name,open\n1,,n\n")
    box.change("box.1", name="海圖集")
    assert box.public() == {}


def test_an_edit_does_not_open_a_record_that_came_without_its_restriction(catalogue, tmp_path):
    fields = 'fields: {no: {}, name: {}, note: {}, use: {derive: "open", required: true}}\n'
    box = Box(catalogue, fields + 'id: "{no}"\npublic_if: {note: "", use: open}\ncommon: {title: "{name}"}')
    records = "<r><no>1</no><name>甲</name><use>open</use></r><r><no>2</no><name>乙</name><note/></r>"
    box.fill_from(tmp_path / "a.xml", f"<all>{records}</all>")
    for id in ("box.1", "box.2"):
        box.change(id, name="改")
    assert box.add({"no": "3", "name": "丙"}, None).id == "box.3" and list(box.public()) == ["box.3"]


def test_a_take_down_outlasts_an_edit_a_deletion_and_a_restore(catalogue):
    box = Box(catalogue, "oai-dc")
    id = box.add({"identifier": "A1", "title": "名冊"}, None).id
    takedowns.apply(catalogue, Takedown("box", id, "record", "名冊", "個資", "boss", "2026-01-01T00:00:00Z"))
    box.change(id, identifier="A2", title="另一個題名")
    box.delete(id)
    box.restore(id, 2)
    assert box.public() == {}


def test_nested_records_are_edited_one_at_a_time_and_the_rest_stays_as_it_was(catalogue, tmp_path):
    box = Box(catalogue, "ead")
    box.fill_from(tmp_path / "aid.xml", AID)
    ids = by_title(box)
    before, level = box.xml(ids["潮汐"]), box.get(ids["潮汐"]).level
    assert box.change(ids["潮汐"], did={"unittitle": "潮位"}).id == ids["潮汐"]
    assert box.xml(ids["潮汐"]) == before.replace("潮汐", "潮位")
    added = box.add({"did": {"unittitle": "燈塔"}}, level, ids["港務檔"]).id
    assert box.get(added).stored.record.parent == ids["港務檔"]
    with pytest.raises(UsageError, match="must be added by itself"):
        box.change(added, c={"did": {"unittitle": "夾帶"}})
    box.delete(ids["人事"])
    assert "人事" not in box.xml(added)
    assert box.restore(ids["人事"], 1).id == ids["人事"] and box.restore(ids["潮汐"], 1).revision == 3
    assert box.public() == {ids["港務檔"]: "港務檔", ids["潮汐"]: "潮汐", added: "燈塔"}
    assert "<p>Kept by <persname>林美</persname> until<lb/>1907.</p>" in box.xml(added)
    assert len(box.history(ids["港務檔"])) == 1


def test_a_new_field_takes_the_namespace_of_those_beside_it(catalogue, tmp_path):
    box = Box(catalogue, "oai-dc")
    record = (
        '<o:dc xmlns:o="urn:o" xmlns:d="urn:d"><d:identifier>1</d:identifier><d:title xml:lang="zh">甲</d:title></o:dc>'
    )
    box.fill_from(tmp_path / "a.xml", record)
    box.change("box.1", title={".": "乙", "@lang": "ja"}, creator="林美")
    assert '<d:title xml:lang="ja">乙</d:title><d:creator>林美</d:creator>' in box.xml("box.1")


def test_the_commands_create_fill_and_list_a_source(tmp_path):
    home, file = tmp_path / "home", tmp_path / "a.csv"
    file.write_text(TABLE, "utf-8")
    cli(home, "source", "create", "box", "--mapping", "oai-dc")
    assert "2 new" in cli(home, "source", "import", "box", file).stdout
    assert "catalogued here" in cli(home, "harvest", "box", status=1).stderr
