"""Proofreading, statistics and the register, and the formats that they are written in."""

import csv
import io
from itertools import count, islice

import openpyxl
import pytest
from lxml import html

from tests.reports.support import add_letters, as_json, query_for, write_table, written
from tests.support import SAMPLES, add_and_harvest, remap
from unioncat.catalogue import Catalogue
from unioncat.errors import UsageError
from unioncat.reports import lists, statistics
from unioncat.reports.conditions import Selection
from unioncat.reports.fixes import RULE_NAMES
from unioncat.reports.numbers import is_within
from unioncat.reports.tables import Report, Table, render
from unioncat.reports.validation import Validation
from unioncat.reports.wording import Wording
from unioncat.settings import Settings
from unioncat.source import MappingVersion


@pytest.fixture(scope="module")
def choose(tmp_path_factory):
    with Catalogue(Settings(tmp_path_factory.mktemp("lists") / "home")) as catalogue:
        add_letters(catalogue)
        yield lambda **conditions: query_for(catalogue, "proofreading", "letters", Selection(**conditions))


@pytest.mark.parametrize(
    ("conditions", "expected"),
    [
        ({}, "001 002 003 010"),
        ({"since": "2001-09", "until": "民國90年9月"}, "001 002 003"),
        ({"since": "20010901", "until": "20010930", "nature": "new"}, "001 003"),
        ({"nature": "updated"}, "002"),
        ({"cataloguer": "b"}, "002 003 010"),
        ({"cataloguer": "A", "since": "2001-09"}, "001"),  # 002 was touched in September, but by B
        ({"number_from": "002", "number_to": "003"}, "002 003"),
        ({"number_from": " ３\u3000", "number_to": "10 "}, "003 010"),
        ({"system_from": 1, "system_to": 2}, "001 010"),
    ],
)
def test_proofreading_conditions_hold_together(choose, conditions, expected):
    rows = as_json(lists.proofreading(choose(**conditions)))["proofreading"]
    assert [row["number"] for row in rows] == expected.split()


def test_proofreading_shows_the_chosen_fields_under_the_chosen_title(choose):
    report = as_json(lists.proofreading(choose(number_to="001"), ["Price", "creator"], "九月校對"))
    [row] = report["proofreading"]
    assert report["title"] == "九月校對"
    assert (row["field:price"], row["field:common:creator"]) == ("secret-price", "張廷玉\n鄂爾泰")


@pytest.mark.parametrize(
    ("conditions", "said"),
    [
        ({"since": "soon"}, "cannot be read as a date"),
        ({"since": "2002", "until": "2001"}, "before they begin"),
        ({"number_from": "60", "number_to": "9"}, "before they begin"),
        ({"level": "件"}, "no level"),
        ({"rule": "spelling"}, "no rule"),
        ({"filled": "pricee"}, "did you mean “price”"),
        ({"equals": "x"}, "needs `filled`"),
        ({"system_to": 10**30}, "no such system number"),
    ],
)
def test_a_wrong_condition_is_named(choose, conditions, said):
    with pytest.raises(UsageError, match=said):
        choose(**conditions)


def test_statistics_count_entries_and_updates(choose):
    report = as_json(statistics.report(choose(since="2001-09-01", until="2001-09-30")))
    assert report["counts"] == [{"level": "", "records": 3, "new": 2, "updated": 1}]
    assert [(r["number"], r["nature"]) for r in report["numbers"]] == [
        ("001", "new"),
        ("002", "updated"),
        ("003", "new"),
    ]
    assert "2001-09-30" in report["notes"][0]


def test_statistics_count_values(choose):
    rows = as_json(statistics.report(choose(), "writer"))["values"]
    assert [(row["value"], row["records"]) for row in rows] == [("張廷玉", 2), ("鄂爾泰", 1)]


def test_the_register_lists_items_with_holder_and_date_on_a3(catalogue):
    add_and_harvest(catalogue, "gs", SAMPLES / "grand-secretariat", "grand-secretariat")
    query = query_for(catalogue, "register", "gs", Selection(number_from="900101", number_to="900101"))
    page = html.fromstring(written(lists.register(query, words=Wording("zh-Hant")), "html"))
    assert page.xpath("//th/text()") == ["登錄號", "題名", "事由", "登錄日期"]
    assert page.xpath("//tbody/tr/td[1]/text()") == ["900101-001", "900101-002", "900101-003"]
    assert page.xpath("//tfoot//td/text()")[0].startswith("中央研究院歷史語言研究所版權所有\u3000列印日期")
    assert page.xpath("//h1/text()") == ["明清檔案內閣大庫登錄簿"]
    assert page.body.get("class") == "a3"


@pytest.mark.parametrize(
    ("rights", "start"),
    [
        (["港史館版權所有"], "港史館版權所有\u3000"),
        (["© 港史館. All rights reserved."], "港史館版權所有\u3000"),
        (["CC BY 4.0"], "列印日期"),
        (["In Copyright"], "列印日期"),
        (["請洽本館"], "列印日期"),
        ([""], "列印日期"),
        (["港史館版權所有", "燈塔學會版權所有"], "列印日期"),
    ],
)
def test_the_footer_names_only_a_holder_that_the_records_name(catalogue, tmp_path, rights, start):
    write_table(tmp_path / "a.csv", [{"identifier": n, "title": "One", "rights": t} for n, t in enumerate(rights, 1)])
    add_and_harvest(catalogue, "dc", tmp_path / "a.csv")
    report = lists.register(query_for(catalogue, "register", "dc", Selection()), words=Wording("zh-Hant"))
    assert report.footer.startswith(start)


def test_a_harvest_a_remap_and_a_digest_are_not_printed_as_the_partners_own(catalogue, tmp_path):
    (tmp_path / "a.csv").write_text("identifier,title,creator\n,One,Lin\n1234567890123456,Two,Wu\n")
    add_and_harvest(catalogue, "dc", tmp_path / "a.csv")
    other = 'id: {first: ["{identifier}", "{.|digest}"]}\ncommon: {title: "{title}", identifier: "{identifier}"}'
    remap(catalogue, "dc", MappingVersion("other.yaml", other))
    query = query_for(catalogue, "register", "dc", Selection())
    rows = as_json(lists.register(query))["register"]
    assert {(row["number"], row["registered"]) for row in rows} == {("", ""), ("1234567890123456", "")}
    assert as_json(statistics.report(query))["counts"][0]["updated"] == 0
    [digest] = (each.record.source_id for each in query if each.record.title == "One")
    assert digest.encode() not in written(lists.worklist(query), "csv")
    dated = as_json(lists.proofreading(query_for(catalogue, "proofreading", "dc", Selection(since="2000"))))
    assert dated["proofreading"] == [] and "names no field for the day" in dated["notes"][1]


def test_a_date_is_printed_as_entered_and_chosen_by_its_span(catalogue):
    made = {"1": "2003", "2": "民國92年6月19日", "3": "2004-02", "4": "不詳"}
    add_letters(catalogue, [{"no": no, "name": "x", "made": day} for no, day in made.items()])

    def register(**conditions):
        return lists.register(query_for(catalogue, "register", "letters", Selection(**conditions)))

    assert html.fromstring(written(register(), "html")).xpath("//tbody/tr/td[4]/text()") == list(made.values())
    summer = as_json(register(since="2003-06", until="2003-08"))
    assert [row["registered"] for row in summer["register"]] == ["2003", "2003-06-19"]
    assert summer["notes"] == ["Catalogued from: 2003-06 · Catalogued until: 2003-08"]


@pytest.mark.parametrize(
    ("first", "last", "inside", "outside"),
    [
        ("10", "60", "000010 10 059 60 60-2 0060a", "9 000009 61 100 600 A-20"),
        (None, "6", "6 006 6-1 5", "60 600 7"),
        ("a-10", "Ａ－６０", "A-10 A010 A-60-3", "A-9 A-100 B-20 20"),
        ("甲2", "甲10", "甲002 甲-10", "甲1 甲11 乙3"),
    ],
)
def test_a_range_compares_numbers_in_shelf_order(first, last, inside, outside):
    assert [
        number for number in [*inside.split(), *outside.split(), ""] if is_within(number, first, last)
    ] == inside.split()


def test_downloads_carry_title_filters_words_and_numbers(choose):
    def worklist():
        return lists.worklist(choose(rule="vocabulary"), Wording("zh-Hant"))

    lines = written(worklist(), "csv").decode("utf-8-sig").splitlines()
    assert "書信" in lines[0] and lines[1] == f"規則：{RULE_NAMES['vocabulary'].in_language('zh-Hant')}"
    assert "已公開" in lines[-1] and not {"published", "vocabulary"} & set(lines[-1].split(","))
    assert {row["rule"] for row in as_json(worklist())["records"]} == {"vocabulary", "unmapped"}
    book = openpyxl.load_workbook(io.BytesIO(written(Validation(choose().catalogue, "letters").report(), "xlsx")))
    assert {sheet["A1"].value for sheet in book} == {"Validation report: letters"}
    assert ("Creator", 2, 4, 50) in book["Core elements"].values


def test_text_stays_text_in_every_format(choose):
    def made(form):
        return written(lists.register(choose()), form)

    sheet = openpyxl.load_workbook(io.BytesIO(made("xlsx"))).active
    assert [(cell.value, cell.data_type) for cell in sheet[8][:2]] == [("010", "s"), ("=1+1", "s")]
    assert made("csv").startswith(b"\xef\xbb\xbf")
    assert list(csv.reader(io.StringIO(made("csv").decode("utf-8-sig"))))[7][:2] == ['="010"', "'=1+1"]
    assert b"<b>" not in made("html") and "&lt;b&gt;密函" in made("html").decode()
    hostile = Report("t", [Table("a", "A", {"x": "X"}, [["\x1b[2J\nnext"]])])
    assert written(hostile, "text").decode().splitlines()[-1].split() == ["[2J", "|", "next"]


@pytest.mark.parametrize("form", ["text", "json", "csv", "html"])
def test_a_report_is_written_as_it_is_read(form):
    endless = Report("t", [Table("a", "A", {"x": "X"}, ([f"row{n}"] for n in count()))])
    assert b"row0" in b"".join(islice(render(endless, form), 4))
