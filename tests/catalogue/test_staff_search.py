"""The staff's search finds restricted values, and follows every kind of change."""

import pytest
import sqlalchemy as sa

from tests.support import harvest, remap
from unioncat.account import OPERATOR, Account
from unioncat.catalogue import Catalogue, backup, sources, staff_reading, staff_search
from unioncat.catalogue.staff_search import Condition, Search
from unioncat.errors import UsageError
from unioncat.ingest import deletions
from unioncat.manage import takedown_actions
from unioncat.settings import Settings
from unioncat.source import MappingVersion, Source
from unioncat.store import schema

MAPPING = """
levels:
  item:
    id: "{no}"
    public_if: {access: open}
    simple_search: [title]
    brief: [shelf, deal]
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


def test_a_remap_is_followed_and_only_what_it_changes_is_read_again(archive, monkeypatch):
    assert archive.having("shelf", "B_2") == ["a"]
    remap(archive.catalogue, "s", MappingVersion("m.yaml", MAPPING.replace("role: {}", "role: {codes: [x]}")))
    with monkeypatch.context() as patch:
        patch.delattr(staff_reading, "_read")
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


def numbers(archive, *conditions, by=OPERATOR, **search):
    asked = Search(conditions=tuple(Condition(*each) for each in conditions), **search)
    found = staff_search.find(archive.catalogue, by, archive.source, asked)
    assert found.total == len(found.records)
    return "".join(sorted(hit.number for hit in found.records))


def test_words_conditions_and_filters(archive):
    assert [numbers(archive, words=each) for each in ("", "a-1", "茶 林逋", '"taels nine"', "「nine  taels」")] == [
        *("abcd", "abc", "a", "", "a")
    ]
    assert [numbers(archive, words=each) for each in ("%", "_", "a_1", "\\", "'")] == ["a", "a", "", "", ""]
    assert (numbers(archive, words="林逋", simple=True), numbers(archive, words="茶", simple=True)) == ("", "ad")
    assert numbers(archive, ("maker", "contains", "逋"), ("item|title,shelf", "is", "b_2")) == "a"
    assert (numbers(archive, ("maker", "blank")), numbers(archive, ("title", "is", "茶"))) == ("bc", "")
    assert (numbers(archive, status="rejected"), numbers(archive, status="withheld", level="item")) == ("c", "b")
    takedown_actions.withhold_records(archive.catalogue, OPERATOR, ["s.a"], "asked")
    assert (numbers(archive, status="taken-down"), numbers(archive, status="published")) == ("a", "")


def test_a_lower_rank_can_neither_see_match_nor_count_what_is_above_it(archive):
    proofreader, cataloguer = Account("p", "proofreader"), Account("n", "cataloguer")
    assert [numbers(archive, words="taels", by=each) for each in (proofreader, cataloguer)] == ["", "a"]
    assert (numbers(archive, by=proofreader), numbers(archive, ("title", "contains", "茶"), by=proofreader)) == (
        "abc",
        "a",
    )
    for field in ("deal", "deal/price", "item|deal/price", "contract|title"):
        with pytest.raises(UsageError, match="this source has no"):
            numbers(archive, (field, "blank"), by=proofreader)
    assert numbers(archive, ("maker,deal", "contains", "taels"), by=proofreader) == ""
    briefs = [
        staff_search.find(archive.catalogue, each, archive.source, Search("林逋")).records[0].brief
        for each in (proofreader, cataloguer)
    ]
    assert briefs == [{"shelf": ["Ａ-1", "B_2"]}, {"shelf": ["Ａ-1", "B_2"], "deal": ["nine taels"]}]


def test_a_backup_keeps_what_is_still_unread(catalogue, tmp_path):
    archive = Archive(catalogue, tmp_path)
    assert archive.having("shelf", "A-1") == ["a", "b"]
    archive.change(b=("A-1", "A-2"))
    backup.save(catalogue, tmp_path / "backup.zip")
    with Catalogue(Settings(tmp_path / "restored")) as archive.catalogue:
        backup.restore(archive.catalogue, tmp_path / "backup.zip")
        assert (archive.having("shelf", "A-1"), archive.having("shelf", "A-2")) == (["a"], ["b"])
