"""The results page."""

import pytest

from tests.web.support import hits, texts, total
from unioncat.web import searching

NOTICE = "//div[contains(@class, 'widened')]"


def test_a_match_is_marked_in_the_records_own_characters(reader):
    page = reader.open("/search", q="脑寮写真")
    assert hits(page) == texts(page, "//h3//mark") == ["腦寮寫真"]
    assert page.xpath("//li[@class='hit']//img/@src") == ["https://archive.example.org/p.jpg"]


def test_next_goes_on_by_cursor_where_page_numbers_end(reader, monkeypatch):
    monkeypatch.setattr(searching, "MAX_OFFSET", 50)
    page = reader.open("/search", q="運腦", sort="date", size=25)
    seen = hits(page)
    while page.xpath("//a[@rel='next']"):
        page = reader.follow(page, "//a[@rel='next']")
        seen += hits(page)
        assert hits(reader.follow(page, "//nav[@class='pager']/a[@aria-current]")) == hits(page)
    assert sorted(seen) == sorted(f"運腦第{n}號" for n in range(120))
    reader.open("/search", 400, q="運腦", size=25, page=3)


def test_a_loosened_search_says_how_and_links_to_the_strict_one(reader):
    page = reader.open("/search", q="寫真腦寮")
    assert hits(page) == ["腦寮寫真"]
    assert "“寫真腦寮” was also split into words" in texts(page, NOTICE)[0]
    assert not hits(reader.follow(page, "//a[.='Search only for what I typed']"))
    assert "also looked for as: 運腦第7號" in texts(reader.open("/search", q="運腦第七號"), NOTICE)[0]
    assert not reader.open("/search", q="腦寮寫真").xpath(NOTICE)


def test_a_slip_gets_a_link_to_what_was_meant(reader):
    page = reader.open("/search", q="腦寮寫針", collection="trial")
    assert texts(page, "//p[@class='did-you-mean']") == ["Did you mean 腦寮寫真? 1 record"]


def test_a_hit_shows_its_path_and_the_field_in_which_it_matched(reader):
    page = reader.open("/search", q="運腦第70號 yi", widen="true")
    assert texts(page, "//p[@class='passage']") == ["Subject: 乙"]
    assert texts(page, "//p[@class='holder']/a") == ["Trial papers", "樟腦局全宗", "樟腦運輸系列"]


def test_hits_are_grouped_by_fonds_and_each_is_in_one_group(reader):
    page = reader.follow(reader.open("/search", q="腦", collection="trial"), "//a[.='Group by fonds']")
    assert texts(page, "//section[@class='group']/h3") == ["Trial papers 2 records", "unit 樟腦局全宗 121 records"]
    assert total(page) == 123
    assert total(reader.follow(page, "//a[.='Show all 121']")) == 121


def test_a_widened_search_says_so_and_can_be_narrowed(reader):
    page = reader.open("/search", q="製腦小屋")
    assert "腦寮寫真" in hits(page)
    assert "also covers: 腦寮" in texts(page, "//div[contains(@class, 'widened')]")[0]
    assert "樟腦局全宗" in hits(reader.follow(page, "//div[contains(@class, 'widened')]//a[.='樟腦']"))
    narrowed = reader.follow(page, "//a[.='Search only for what I typed']")
    assert not hits(narrowed)
    assert hits(reader.follow(narrowed, "//a[.='Include other names and forms']")) == hits(page)


@pytest.mark.parametrize(
    ("asked", "offered"),
    [
        ("q=運腦&collection=mici-dc", "The same search without the filter “Collection”"),
        ("q=運腦&collection=trial&subject=丁", "The same search without the filter “Subject”"),
        ("q=運腦&collection=mici-dc&subject=丁", "The same words without the filters"),
        ("q=運腦&from=2000", "The same search without the dates"),
        ("q=寫真&within=trial.S", "The same search in the whole catalogue"),
        ("q=運腦 麒麟兒&collection=mici-dc", "運腦"),
        ("q=qqqq&subject=甲", "Everything, without the words"),
        ("q=運腦 麒麟兒", "運腦"),
        ('q="寫真 腦寮"', "寫真 腦寮"),
        ("q=腦寮麒麟", "腦寮"),
        ("q=creator:運腦", "運腦"),
    ],
)
def test_an_empty_result_offers_searches_that_find_something(reader, asked, offered):
    page = reader.open(f"/search?{asked}")
    assert texts(page, "//ul[@class='suggestions']//a")[0] == offered
    assert all(hits(reader.open(address)) for address in page.xpath("//ul[@class='suggestions']//a/@href"))


@pytest.mark.parametrize(
    ("address", "cause"),
    [
        (f"/search?q={'a' * 1001}", "1000"),
        ("/search?size=201", "200"),
        ("/search?size=0", "at least one"),
        ("/search?page=0", "page"),
        ("/search?sort=price", "sort"),
        ("/search?cursor=stale", "cursor"),
        ("/advanced?field=price", "price"),
        ("/records/trial.P?format=pdf", "marc21"),
    ],
    ids=lambda value: value[:30],
)
def test_a_request_beyond_the_limits_is_refused_with_the_cause(reader, address, cause):
    assert cause in texts(reader.open(address, 400), "//p[contains(@class, 'error')]")[0]


@pytest.mark.parametrize("asked", ["period=soon", "period=01900", "has_image=maybe", "collection=no", "q=%00", "q=("])
def test_odd_values_find_nothing(reader, asked):
    assert texts(reader.open(f"/search?{asked}"), "//h1") == ["No record matches this search"]
