"""Taking results and marked records away, and what a reference manager finds on a page."""

import csv
import io

import lxml.etree
import pytest

from tests.web.support import hits
from unioncat.catalogue import search
from unioncat.web import marks


@pytest.fixture
def visitor(reader):
    yield reader
    reader.cookies.clear()


def test_a_whole_result_list_is_downloaded_in_its_order(reader, monkeypatch):
    monkeypatch.setattr(search, "_EXPORT_PAGE", 30)
    page = reader.open("/search", q="yun nao", subject=["甲", "乙"], sort="-date", size=100)
    table, ris, bibtex = map(reader.get, page.xpath("//p[contains(@class, 'take-away')]/a/@href"))
    assert [row["title"] for row in csv.DictReader(io.StringIO(table.content.decode("utf-8-sig")))] == hits(page)
    assert ris.text.count("ER  - ") == bibtex.text.count("@") == len(hits(page)) == 80
    assert bibtex.headers["content-disposition"] == 'attachment; filename="search.bib"'


def test_a_faulty_search_is_refused_before_the_download_starts(reader):
    for asked in ("format=ris&from=某年", "format=ead", "format=csv&q=" + "(" * 9 + "a" + ")" * 9):
        reader.open(f"/search/export?{asked}", 400)


def test_only_public_records_can_be_marked(visitor):
    answer = visitor.post("/marked", data={"add": "trial.P trial.W trial.none \x00 trial.P", "back": "/search?q=a"})
    assert answer.headers["location"] == "/search?q=a"
    assert hits(visitor.open("/marked")) == ["腦寮寫真"]


@pytest.mark.parametrize("back", ["//other.example", "https://other.example", "/\\other.example", "/a\r\nb"])
def test_marking_leads_back_only_to_our_own_pages(visitor, back):
    assert visitor.post("/marked", data={"back": back}).headers["location"] == "/marked"


def test_another_site_cannot_change_the_marks(visitor):
    assert visitor.post("/marked", data={"clear": "all"}, headers={"Sec-Fetch-Site": "cross-site"}).status_code == 403


def test_a_full_list_says_so_and_loses_nothing(visitor, monkeypatch):
    monkeypatch.setattr(marks, "MAX_MARKS", 2)
    visitor.post("/marked", data={"add": "trial.P trial.S"})
    refused = visitor.post("/marked", data={"add": "trial.F"})
    assert (refused.status_code, "is full" in refused.text) == (400, True)
    assert len(hits(visitor.open("/marked"))) == 2


@pytest.mark.parametrize("cookie", ["nonsense", "eNoD", "%00"])
def test_a_damaged_cookie_is_an_empty_list(reader, cookie):
    assert "Nothing is marked" in reader.get("/marked", headers={"Cookie": f"marked={cookie}"}).text


def test_a_reference_manager_can_fetch_the_record_that_a_page_shows(reader):
    page = reader.open("/records/trial.P")
    (server,), (id,) = page.xpath("//link[@rel='unapi-server']/@href"), page.xpath("//abbr[@class='unapi-id']/@title")
    assert lxml.etree.fromstring(reader.get(server).content).xpath("format/@name") == ["ris", "bibtex"]
    assert [
        reader.get(server, params=asked).status_code
        for asked in ({"id": id}, {"id": id, "format": "x"}, {"id": "trial.W"})
    ] == [300, 406, 404]
    assert "TI  - 腦寮寫真" in reader.get(server, params={"id": id, "format": "ris"}).text
    assert page.xpath("//meta[@name='DC.title' or @name='citation_title']/@content") == ["腦寮寫真"] * 2
