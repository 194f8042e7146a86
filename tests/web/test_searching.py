"""The results page and the advanced form."""

import pytest

from tests.web.support import hits, texts, total
from unioncat.web import searching

CHIPS = "//ul[contains(@class, 'chips')]/li[not(@class)]/a"
BARS = "//nav[contains(@class, 'histogram')]//a"


def facet(name, value):
    return f"//section[@id='facet-{name}']//a[span[1]='{value}']"


def test_a_match_is_marked_in_the_records_own_characters(reader):
    page = reader.open("/search", q="脑寮写真")
    assert hits(page) == texts(page, "//h3//mark") == ["腦寮寫真"]
    assert page.xpath("//li[@class='hit']/img/@src") == ["https://archive.example.org/p.jpg"]


def test_facet_values_add_up_and_each_filter_can_be_removed(reader):
    page = reader.follow(reader.open("/search", q="運腦"), facet("subject", "甲"))
    assert total(page) == 40
    page = reader.follow(page, facet("subject", "乙"))
    assert total(page) == 80
    assert texts(page, CHIPS) == ["Remove the filter Subject 甲 ×", "Remove the filter Subject 乙 ×"]
    assert total(reader.follow(page, CHIPS)) == 40
    assert total(reader.follow(page, "//a[.='Remove all filters']")) == 120


def test_a_language_is_one_filter_however_it_is_asked_for(reader):
    page = reader.open("/search?language=漢文&language=chi")
    assert texts(page, CHIPS) == ["Remove the filter Language Chinese ×"]
    assert not reader.follow(page, CHIPS).xpath(CHIPS)


def test_every_bar_leads_to_as_many_records_as_it_counts(reader):
    bars = reader.open("/").xpath(BARS)
    assert "BCE" in bars[0].get("title")
    for bar in bars:
        page = reader.open(bar.get("href"))
        assert total(page) == int(bar.get("title").split(": ")[1].split()[0])
        assert len(page.xpath(CHIPS)) == 1


def test_a_wide_bar_opens_into_decades(reader):
    page = reader.follow(reader.open("/search"), f"{BARS}[starts-with(@title, '1900–1999')]")
    assert page.xpath(f"{BARS}/@title")[0].startswith("1900–1909")


def test_dates_filter_in_any_calendar(reader):
    assert hits(reader.open("/search?collection=trial&from=嘉慶10年&to=1810")) == ["腦寮寫真"]


def test_an_unreadable_date_can_be_corrected_without_losing_the_search(reader):
    page = reader.open("/search?q=樟腦&from=某年某月", 400)
    assert "某年某月" in texts(page, "//p[contains(@class, 'error')]")[0]
    assert dict(page.forms[0].form_values()) == {"q": "樟腦", "from": "某年某月", "to": ""}


def test_next_goes_on_by_cursor_where_page_numbers_end(reader, monkeypatch):
    monkeypatch.setattr(searching, "MAX_OFFSET", 50)
    page = reader.open("/search", q="運腦", sort="date", size=25)
    seen = hits(page)
    while page.xpath("//a[@rel='next']"):
        page = reader.follow(page, "//a[@rel='next']")
        seen += hits(page)
    assert sorted(seen) == sorted(f"運腦第{n}號" for n in range(120))
    reader.open("/search", 400, q="運腦", size=25, page=3)


def test_a_widened_search_says_so_and_can_be_narrowed(reader):
    page = reader.open("/search", q="製腦小屋")
    assert "腦寮寫真" in hits(page)
    assert "also covers: 腦寮" in texts(page, "//div[contains(@class, 'widened')]")[0]
    assert "樟腦局全宗" in hits(reader.follow(page, "//div[contains(@class, 'widened')]//a[.='樟腦']"))
    narrowed = reader.follow(page, "//a[.='Search only for what I typed']")
    assert not hits(narrowed)
    assert hits(reader.follow(narrowed, "//a[.='Include other names']")) == hits(page)


@pytest.mark.parametrize(
    ("asked", "offered"),
    [
        ("q=運腦&collection=mici-dc", "The same words without the filters"),
        ("q=運腦 麒麟兒", "運腦"),
        ("q=寫真腦寮", "寫真 腦寮"),
        ("q=creator:運腦", "運腦"),
    ],
)
def test_an_empty_result_offers_searches_that_find_something(reader, asked, offered):
    page = reader.open(f"/search?{asked}")
    assert texts(page, "//ul[@class='suggestions']//a")[0] == offered
    assert all(hits(reader.open(address)) for address in page.xpath("//ul[@class='suggestions']//a/@href"))


@pytest.mark.parametrize(
    ("rows", "written", "count"),
    [
        ([("title", "all", "運腦"), ("subject", "any", "甲 乙")], "title:運腦 subject:甲 OR subject:乙", 80),
        ([("", "all", "運腦"), ("subject", "none", "甲 乙"), ("", "any", " ")], "運腦 -subject:甲 -subject:乙", 40),
        ([("", "phrase", '運腦 "第7號')], '"運腦 第7號"', 1),
        ([("", "all", "-運腦")], '"-運腦"', 120),
    ],
)
def test_advanced_rows_become_the_search_boxs_syntax(reader, rows, written, count):
    field, match, words = map(list, zip(*rows, strict=True))
    page = reader.open("/advanced", field=field, match=match, words=words, collection="trial", action="search")
    assert page.forms[0].fields["q"] == written
    assert total(page) == count


def test_adding_a_row_keeps_what_was_typed(reader):
    page = reader.open("/advanced?field=title&match=any&words=鹽&from=1900&collection=trial&action=add")
    assert page.forms[0].form_values() == [
        *[("field", "title"), ("match", "any"), ("words", "鹽"), ("field", ""), ("match", "all"), ("words", "")],
        *[("from", "1900"), ("to", ""), ("collection", "trial")],
    ]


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
