"""A project's own fields, groups and access points in a search, on either engine."""

import shutil
from dataclasses import replace

import pytest

from tests.catalogue.own_project import MAPPING, add_alias, add_project
from tests.index.support import ENGINES, place
from tests.support import remap
from unioncat import formats
from unioncat.catalogue import Catalogue, hierarchy, indexing, reading, side_files
from unioncat.catalogue.own_search import own_search
from unioncat.catalogue.search import search
from unioncat.catalogue.suggestions import did_you_mean
from unioncat.catalogue.typed_search import TypedSearch
from unioncat.errors import UsageError
from unioncat.settings import Settings
from unioncat.source import MappingVersion


@pytest.fixture(scope="module", params=ENGINES)
def held(request, tmp_path_factory, empty_home):
    folder = tmp_path_factory.mktemp("own")
    with place(request.param, folder) as where:
        server = {f"search_{key}": where[key] for key in ("url", "name") if key in where}
        with Catalogue(Settings(shutil.copytree(empty_home, folder / "home"), **server)) as catalogue:
            add_alias(catalogue, folder)
            add_project(catalogue, folder)
            add_project(catalogue, folder, "twin")
            yield catalogue


def found(catalogue, words, **options):
    typed = TypedSearch(words, filters={"collection": ["art"]}, **options)
    return [hit.source_id for hit in search(catalogue, typed.query(catalogue), widen=typed.widen).hits]


@pytest.mark.parametrize(
    ("words", "expected"),
    [
        ("@作者:林逋", "A-01"),
        ("@artist:和靖先生", "A-01"),
        ('@作者:"和靖先生"', ""),
        ("＠作者：苏轼", "A-01"),
        ("@作者:項元汴", "A"),  # a level without a list, in the field that it shares
        ("@作者:眉山", "A-01"),
        ("@作者/名稱:眉山", ""),
        ("@Home:眉山", "A-01"),
        ("@作者:孤山", ""),
        ('@作者:"逋錢"', ""),
        ("@作者:anonym*", "A-02"),
        ("@作者:masters", "A-02"),
        ("@印記:石渠", "A-01 A-02"),
        ("@印記:台湾", "A-02"),
        ('@印記:"御覽石渠"', ""),
        ("@Later_seals:石渠", "A-01"),
        ("@印記:石渠 -@作者:林逋", "A-02"),
        ("@作者:(蘇軾 OR 項元汴)", "A A-01"),
        ("@形制:卷", "A-01 A-02"),
        ("@形制=卷", "A-01"),
        ("@題跋日期:1741", "A-01"),
        ("@題跋日期:乾隆7年", ""),
        ("@題跋年:1741", "A-01"),
        ("@年代:乾隆6年", "A-02"),
        ("@入藏日:民國54年", "A-01"),
        ("@入藏日:1900~1930", "A-02"),
        ("@入藏日:1020", ""),
    ],
)
def test_a_search_in_own_fields(held, words, expected):
    assert sorted(found(held, words)) == expected.split()


@pytest.mark.parametrize("name", ["估價", "作者/住址", "甲方", "展名", "無此欄"])
def test_a_field_that_the_public_cannot_search_is_as_unknown_as_any(held, name):
    with pytest.raises(UsageError, match="there is no field"):
        found(held, f"@{name}:萬金")


def test_without_a_collection_the_syntax_is_text(held):
    assert not search(held, TypedSearch("@作者:林逋").query(held), widen=False).total


def test_the_marked_fields(held):
    assert found(held, "林逋", fields="marked") == ["A-02", "A-01"]  # the title first
    assert found(held, "水漬") == ["A-01"] and not found(held, "水漬", fields="marked")
    assert found(held, "description:水漬 蘇軾", fields="marked") == ["A-01"]
    assert found(held, "蟲蛀", fields="marked") == ["A"]
    assert found(held, "A-02", fields="marked") == found(held, "lin bu xiang", fields="marked") == ["A-02"]
    assert not found(held, "萬金", fields="marked")
    slip = TypedSearch("anonymus", filters={"collection": ["art"]}, fields="marked")
    assert did_you_mean(held, slip).search == replace(slip, words="anonymous")


def test_a_level_that_is_only_browsed_is_in_no_hit_count_or_suggestion(held):
    results = search(held, TypedSearch().query(held))
    assert results.total == 6 and not results.facets["subject"]
    assert not found(held, "梅花 OR 大觀特展 OR 故宮書畫錄") and not did_you_mean(held, TypedSearch("blosom"))
    assert [(each.record.source_id, each.members, each.size) for each in top(held, "art.A")] == [
        ("A-01", 1, 1),
        ("A-02", 0, 0),
    ]


def top(catalogue, parent=None):
    return hierarchy.members(catalogue, "art", parent, 10).units


def test_side_files_are_no_parts(either_catalogue, tmp_path):
    add_project(held := either_catalogue, tmp_path)
    assert [(each.record.source_id, each.size) for each in top(held)] == [("A", 3)]
    assert (reading.described(held)["art"], reading.size(held, "art")) == (4, 7)
    assert [each.title for each in side_files.of(held, reading.record(held, "art.A-01")).records] == ["大觀特展"]
    ead, context = formats.get("ead"), reading.context(held)
    aid = b"".join(ead.stream(["art"], [], context)).decode()
    assert "梅花" in aid and "大觀特展" not in aid and "故宮書畫錄" not in aid
    assert b"<c " not in ead.record(reading.record(held, "art.E1"), context)


def test_a_changed_mapping_needs_no_reindex(catalogue, tmp_path):
    add_project(catalogue, tmp_path, mapping=MAPPING.replace(", type: date", "").replace("side_file: true", ""))
    assert not found(catalogue, "@入藏日:民國54年") and found(catalogue, "大觀特展") and len(top(catalogue)) == 3
    changed = MAPPING.replace("[號, 題名,", "[備註, 題名,").replace("searchable: false", "")
    remap(catalogue, "art", MappingVersion("m.yaml", changed))
    indexing.catch_up(catalogue)
    assert found(catalogue, "@入藏日:民國54年") == found(catalogue, "水漬", fields="marked") == ["A-01"]
    assert found(catalogue, "梅花") and not found(catalogue, "大觀特展") and len(top(catalogue)) == 1


def test_a_mapping_without_lists_offers_its_public_fields(catalogue, tmp_path):
    fields = "{題名: {}, 估價: {audience: staff}, 內部: {fields: {人: {audience: staff}}}, 作者: {fields: {名稱: {}}}}"
    add_project(
        catalogue, tmp_path, mapping=f"match: 幅\nid: '{{題名}}'\nfields: {fields}\ncommon: {{title: '{{題名}}'}}"
    )
    assert [box.label.zh for box in own_search(catalogue, "art").boxes] == ["題名", "作者"]
    assert found(catalogue, "@作者:林逋") == ["手札"] and len(found(catalogue, "林逋", fields="marked")) == 2
