"""The staff's search finds restricted values, and follows every kind of change."""

import pytest
import sqlalchemy as sa

from tests.support import harvest, remap
from unioncat.catalogue import sources, staff_reading, staff_search
from unioncat.ingest import deletions
from unioncat.source import MappingVersion, Source
from unioncat.store import schema

MAPPING = """
levels:
  item:
    id: "{no}"
    public_if: {access: open}
    simple_search: [title]
    fields:
      no: {}
      title: {}
      access: {}
      shelf: {audience: staff, split: ";"}
      deal: {rank: N, fields: {price: {}}}
      maker: {repeats: true, fields: {name: {}, role: {}}}
    common: {title: "{title}"}
  contract:
    id: "{no}"
    rank: N
    fields: {no: {}, title: {}}
    common: {title: "{title}"}
"""
RECORDS = {
    "a": "<item><no>a</no><title>臺灣茶業 100%</title><access>open</access><shelf>Ａ-1; B_2</shelf>"
    "<deal><price>nine taels</price></deal><maker><name>林逋</name></maker><maker><name>Qurʼān</name></maker></item>",
    "b": "<item><no>b</no><title>樟腦</title><access>closed</access><shelf>A-1</shelf></item>",
    "c": "<item><no>c</no><access>open</access><shelf>A-1</shelf></item>",
    "d": "<contract><no>d</no><title>茶園契約</title></contract>",
}
TABLES = [table for name, table in schema.metadata.tables.items() if name.startswith("staff_")]


class Archive:
    def __init__(self, catalogue, folder, mapping=MAPPING, records=RECORDS):
        self.catalogue, self.file, self.records = catalogue, folder / "records.xml", dict(records)
        self.file.touch()
        sources.add(catalogue, Source("s", str(self.file)), MappingVersion("m.yaml", mapping))
        self.change()
        self.source = catalogue.source("s")

    def change(self, **replacements):
        for key, (old, new) in replacements.items():
            self.records[key] = self.records[key].replace(old, new)
        self.file.write_text(f"<all>{''.join(self.records.values())}</all>")
        harvest(self.catalogue, "s")

    def having(self, path, value, level="item"):
        found = staff_search.with_value(self.catalogue, self.source, level, path, value)
        return [each.record.source_id for each in found]

    def kept(self):
        with self.catalogue.database.read() as connection:
            return str([tuple(row) for table in TABLES for row in connection.execute(sa.select(table))])


@pytest.fixture
def archive(either_catalogue, tmp_path):
    return Archive(either_catalogue, tmp_path)


def test_a_value_is_found_whole_and_folded_in_live_records_only(archive):
    assert archive.kept() == "[]"
    assert archive.having("shelf", "a-1") == ["a", "b"]
    assert archive.having("title", "台湾茶业　１００％") == archive.having("maker/name", "quran") == ["a"]
    assert archive.having("shelf", "A 1") == archive.having("title", "臺灣") == archive.having("shelf", "A-1\0x") == []
    assert staff_search.values_of(archive.catalogue, archive.source, "item", "shelf") == ["A-1", "B_2", "Ａ-1"]


def test_changes_within_one_second_are_followed_and_what_is_deleted_goes_at_once(archive):
    for old, new in (("A-1", "A-2"), ("A-2", "A-3")):
        assert "b" in archive.having("shelf", old)
        archive.change(b=(old, new))
    assert archive.having("shelf", "A-3") == ["b"]
    del archive.records["b"]
    archive.change()
    assert "樟腦" not in archive.kept()
    assert "林逋" in archive.kept()
    deletions.remove_source(archive.catalogue, "s")
    assert archive.having("shelf", "A-1") == []
    assert archive.kept() == "[]"


def test_a_record_that_changes_while_it_is_read_is_read_again(archive, monkeypatch):
    read, changes = staff_reading.values_by_id, [{"b": ("A-1", "Z-9")}]

    def overtaken(*arguments):
        found = read(*arguments)
        if changes:
            archive.change(**changes.pop())
        return found

    monkeypatch.setattr(staff_reading, "values_by_id", overtaken)
    assert archive.having("shelf", "Z-9") == ["b"]


def test_a_remap_is_followed(archive):
    assert archive.having("shelf", "B_2") == ["a"]
    remap(archive.catalogue, "s", MappingVersion("m.yaml", MAPPING.replace(', split: ";"', "")))
    assert archive.having("shelf", "B_2") == []


def test_without_a_field_table_every_native_value_is_searched(catalogue, tmp_path):
    mapping = """
    levels:
      box: {id: "{no}", common: {title: "{about/title}"}}
      leaf: {id: "{no}", nested: true, common: {title: "{about/title}"}}
    """
    leaf = "<leaf><no>{0}</no><about><title>T</title><ink>{1}</ink></about></leaf>"
    box = f"<box><no>1</no><about><title>Box</title></about>{leaf.format(2, 'red')}{leaf.format(3, 'blue')}</box>"
    archive = Archive(catalogue, tmp_path, mapping, {"box": box})
    assert archive.having("about/ink", "blue", "leaf") == ["3"]
    archive.change(box=("red", "blue"))  # which the mapping does not read, so no record's row changes
    assert archive.having("about/ink", "blue", "leaf") == ["2", "3"]
