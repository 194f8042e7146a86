"""The contract of a search, which every engine must keep."""

import pytest

from tests.index.support import ENGINES, filled, find, record
from unioncat.errors import UsageError
from unioncat.index import parse
from unioncat.index.follower import MAX_TERMS
from unioncat.query import All, AnyOf, Dated, Not, Phrase, Query

RECORDS = [
    record("in-text", "甲", fields={"description.abstract": ["論臺灣樟腦"], "language": ["漢文"], "type": ["文書"]}),
    record("in-subject", "乙", fields={"subject": ["臺灣", "專賣"], "language": ["chi"], "type": ["文書", "地圖"]}),
    record("simple", "台湾盐业", source="b", fields={"language": ["Jpn"], "type": ["地圖"]}, thumbnail="t.jpg"),
    record("long", "臺灣鹽業調查報告", source="b", fields={"language": ["zh-TW; 清文"]}, level="件"),
    record("short", "臺灣鹽業", source="b", fields={"coverage": ["苗栗", "1895-1945", "清代"]}),
    record("native", "丙", native=[["款識", [["印文", "乾隆御覽"], ["位置", "卷首"]]]]),
    record("MS-102", "Café Society", fields={"creator": ["𠮷田ガラス"], "coverage.spatial": ["苗栗"]}),
    record("twice", "丁", spans=[("1741-02-16", "1742-02-04"), ("1900-01-01", "1900-01-01")]),
    record("ancient", "戊", spans=[("-0220-01-01", "-0205-12-31")]),
    record("since", "己", spans=[("1945-01-01", None)]),
    record("until", "庚", spans=[(None, "1600-12-31"), (None, None)]),
]
TAIWAN = {"in-text", "in-subject", "simple", "long", "short"}
EVERYTHING = {each.id for each in RECORDS}


@pytest.fixture(scope="module", params=ENGINES)
def index(request, tmp_path_factory):
    with filled(request.param, tmp_path_factory.mktemp("index"), RECORDS) as index:
        yield index


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("", EVERYTHING),
        ("湾", TAIWAN),
        ("灣臺", set()),
        ("専売", {"in-subject"}),
        ("臺灣 專賣", {"in-subject"}),
        ("臺灣專賣", set()),
        ('"臺灣 | 專賣"', set()),
        ('"臺灣\x1e專賣"', set()),
        ("臺灣 -塩業", {"in-text", "in-subject"}),
        ("-臺灣", EVERYTHING - TAIWAN),
        ("樟腦 OR 專賣 臺灣", {"in-text", "in-subject"}),
        ("樟腦 OR -臺灣", EVERYTHING - TAIWAN | {"in-text"}),
        ("subject:臺灣", {"in-subject"}),
        ("題名：臺灣 -title:報告", {"simple", "short"}),
        ("御覽", {"native"}),
        ("御覽卷首", set()),
        ("卷首乾隆", set()),
        ("ｍｓ－１０２", {"MS-102"}),
        ("identifier:MS-102", {"MS-102"}),
        ("SOCIETY cafe", {"MS-102"}),
        ('"society cafe"', set()),
        ("吉田ｶﾞﾗｽ", {"MS-102"}),
        ("からす", set()),
        ("*", set()),
        ("*:* ( \\ ~", set()),
        ("\ud800\x00", set()),
    ],
)
def test_finds(index, text, expected):
    assert set(find(index, text)) == expected


def test_rank_is_by_field_then_typed_form_then_brevity(index):
    assert find(index, "臺灣") == ["short", "long", "simple", "in-subject", "in-text"]
    assert find(index, "台湾") == ["simple", "short", "long", "in-subject", "in-text"]


@pytest.mark.parametrize("engine", ENGINES)
def test_the_title_as_typed_comes_before_one_that_only_folds_to_it(engine, tmp_path):
    titles = {"one": "畫象磚", "other": "畫像磚"}
    records = [record(name, title, fields={"description": ["象與像"]}) for name, title in titles.items()]
    with filled(engine, tmp_path, records) as index:
        assert [find(index, title)[0] for title in titles.values()] == list(titles)


@pytest.mark.parametrize("engine", ENGINES)
def test_a_bare_series_name_follows_described_records_unless_it_is_the_whole_query(engine, tmp_path):
    bare = [record(f"001/{n}/樟腦門", "樟腦門", level="系列") for n in range(2)]
    others = [
        record("001/樟腦門/再製類", "再製類", level="系列"),
        record("file", "樟腦門文書目錄", level="件", fields={"date": ["1900"]}),
    ]
    with filled(engine, tmp_path, [*bare, *others]) as index:
        assert find(index, "樟腦") == ["file", *(each.id for each in bare)]
        assert find(index, "樟腦門") == [*(each.id for each in bare), "file"]


def test_a_widened_query_keeps_the_ranks(index):
    assert index.search(Query(AnyOf((Phrase("樟腦"), Phrase("報告"), Phrase("專賣"))))).ids == [
        "long",
        "in-subject",
        "in-text",
    ]


@pytest.mark.parametrize(
    ("earliest", "latest", "expected"),
    [
        ("1741-06-01", "1741-06-01", {"twice"}),
        ("1742-02-04", "1800-01-01", {"twice"}),
        ("1742-02-05", "1899-12-31", set()),
        ("-0210-01-01", "-0210-12-31", {"ancient", "until"}),
        ("2000-01-01", None, {"since"}),
        (None, "-5000-01-01", {"until"}),
        ("1990-01-01", "1950-01-01", set()),
        (None, None, {"twice", "ancient", "since", "until"}),
    ],
)
def test_a_date_overlaps_one_span_and_not_the_gaps(index, earliest, latest, expected):
    assert set(index.search(Query(Dated(earliest, latest))).ids) == expected
    assert set(index.search(Query(Not(Dated(earliest, latest)))).ids) == EVERYTHING - expected


def test_undated_records_come_last_both_ways(index):
    oldest_first, newest_first = find(index, sort="date"), find(index, sort="-date")
    assert oldest_first[:4] == newest_first[3::-1] == ["ancient", "until", "twice", "since"]
    assert oldest_first[4:] == newest_first[4:] == [each.id for each in RECORDS[:7]]


def test_titles_sort_by_their_folded_form(index):
    assert find(index, "title:臺灣 OR cafe", sort="title") == ["MS-102", "simple", "short", "long"]
    assert find(index, sort="-title") == find(index, sort="title")[::-1]


def test_facets(index):
    assert index.search(Query()).facets == {
        "collection": [("a", 8), ("b", 3)],
        "level": [("件", 1)],
        "type": [("地圖", 2), ("文書", 2)],
        "subject": [("專賣", 1), ("臺灣", 1)],
        "creator": [("𠮷田ガラス", 1)],
        "place": [("苗栗", 2)],
        "language": [("zh", 3), ("ja", 1), ("mnc", 1)],
        "period": [("-220", 1), ("1600", 1), ("1740", 1), ("1940", 1)],
        "has_image": [("no", 10), ("yes", 1)],
    }


def test_a_facet_is_counted_without_its_own_filter(index):
    filters = {"type": ["地圖", "照片"], "has_image": ["no"], "level": []}
    found = index.search(Query(parse("臺灣"), filters, facets=("type", "has_image", "collection")))
    assert (found.total, found.ids) == (1, ["in-subject"])
    assert found.facets == {
        "type": [("文書", 2), ("地圖", 1)],
        "has_image": [("no", 1), ("yes", 1)],
        "collection": [("a", 1)],
    }


def test_a_language_filter_takes_any_of_its_names(index):
    assert find(index, filters={"language": ["日文"]}) == ["simple"]


def test_counting_alone_and_paging_past_the_end(index):
    for query in (Query(size=0), Query(offset=10**12), Query(size=0, offset=20_000, facet_size=0)):
        found = index.search(query)
        assert (found.total, found.ids, found.cursor) == (len(RECORDS), [], None)


def test_the_longest_query_is_answered(index):
    words = [f"臺灣鹽業調查報告專賣{n}" for n in range(MAX_TERMS - 1)]
    assert find(index, " OR ".join([*words, "御覽"])) == ["native"]


@pytest.mark.parametrize(
    "query",
    [
        Query(cursor="nonsense"),
        Query(cursor="臺"),
        Query(cursor="WyJ0aXRsZSIsMCwiKiBPUiAqIl0", sort="title"),
        Query(cursor="WyJkYXRlIiwwLDFd", sort="-date"),
        Query(filters={"colour": ["red"]}),
        Query(Phrase("x", "colour")),
        Query(size=10**6),
        Query(offset=-1),
        Query(All(tuple(Phrase(str(n)) for n in range(MAX_TERMS + 1)))),
    ],
)
def test_a_bad_request_is_a_usage_error(index, query):
    with pytest.raises(UsageError):
        index.search(query)
