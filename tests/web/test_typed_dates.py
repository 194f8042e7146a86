"""Dates typed in the search form."""

import pytest

from tests.web.support import hits, texts

CANDIDATES = "//ul[@class='candidates']/li"


def test_dates_filter_in_any_calendar(reader):
    assert hits(reader.open("/search?collection=trial&from=嘉慶10年&to=1810")) == ["腦寮寫真"]


def test_an_unreadable_date_can_be_corrected_without_losing_the_search(reader):
    page = reader.open("/search?q=樟腦&from=某年某月", 400)
    assert "某年某月" in texts(page, "//form//*[@role='alert']")[0]
    assert dict(page.forms[0].form_values()) == {"q": "樟腦", "from": "某年某月", "to": ""}


def test_the_page_shows_how_each_date_was_read(reader):
    page = reader.open("/search?from=乾隆6年&to=嘉慶10年&q=date:嘉慶10年12月11日&collection=trial")
    assert texts(page, "//div[@class='dates']//small") == ["1741-02-16", "1806-02-17"]
    assert "was read as 1806-01-30" in texts(page, "//div[contains(@class, 'date-read')]")[0]
    assert hits(page) == ["腦寮寫真"]


@pytest.mark.parametrize(("asked", "status"), [("q=寫真&to=天保3年", 400), ("q=天保3年 OR date:天保3年", 200)])
def test_an_ambiguous_date_offers_its_candidates(reader, asked, status):
    page = reader.open(f"/search?{asked}", status)
    assert [text.split()[0] for text in texts(page, CANDIDATES)] == ["北齊天保3年", "西梁天保3年", "日本天保3年"]
    assert "1833" in reader.follow(page, f"{CANDIDATES}[3]/a").text_content()


def test_a_range_the_wrong_way_round_is_corrected_in_the_readers_language(reader):
    page = reader.open("/search?q=寫真&from=1810&to=嘉慶10年&lang=zh-Hant", 400)
    assert texts(page, "//form//*[@role='alert']") == ["「1810」晚於「嘉慶10年」。 對調這兩個日期"]
    assert hits(reader.follow(page, "//*[@role='alert']//a")) == ["腦寮寫真"]
    reader.cookies.clear()
