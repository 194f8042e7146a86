"""The report pages and their twins in the API."""

import io
from urllib.parse import urljoin

import openpyxl
import pytest
from fastapi.testclient import TestClient
from lxml import html

from tests.reports.support import add_letters
from unioncat.account import OPERATOR, Account
from unioncat.accounts import credentials, users
from unioncat.catalogue import Catalogue
from unioncat.server import create_app
from unioncat.settings import Settings

REPORT = "/manage/sources/letters/report"
PAGES = [
    REPORT, f"{REPORT}/records", f"{REPORT}/why?id=002", f"{REPORT}/proofreading", f"{REPORT}/statistics?by=",
    f"{REPORT}/statistics?by=name", f"{REPORT}/register", "/manage/duplicates", "/manage/why?id=002",
]  # fmt: skip


@pytest.fixture(scope="module")
def get(tmp_path_factory):
    with Catalogue(Settings(tmp_path_factory.mktemp("reports") / "home")) as catalogue:
        for name in ("letters", "copies", "unassigned"):
            add_letters(catalogue, name=name)
        add_letters(catalogue, [{"no": str(n), "name": "x", "language": f"code{n}"} for n in range(60)], "many")
        reader = Account("reader", "proofreader", sources=["letters", "copies", "many"])
        users.add(catalogue, OPERATOR, reader, "a password for tests")
        headers = {"Authorization": f"Bearer {credentials.open_session(catalogue, 'reader')}", "Accept-Language": "en"}
        yield TestClient(create_app(catalogue), headers=headers).get


def tree(response):
    assert response.status_code == 200, response.text
    return html.fromstring(response.text)


@pytest.mark.parametrize("address", PAGES)
def test_each_page_has_two_languages_and_a_twin(get, address):
    english, chinese = (tree(get(address, headers={"Accept-Language": each})) for each in ("en", "zh-TW"))
    assert english.findtext(".//h1").isascii() and not chinese.findtext(".//h1").isascii()
    assert not english.xpath("//b[.='密函']")
    assert get(f"/api/v1{address}").json()


@pytest.mark.parametrize(
    "address", [REPORT, f"{REPORT}/statistics?by=writer", f"{REPORT}/statistics?by=&since=2001-09"]
)
def test_each_count_leads_to_that_many_records(get, address):
    links = [a for a in tree(get(address)).xpath("//td/a | //dd/a") if "/records?" in a.get("href")]
    assert links
    for link in links[:20]:
        assert len(tree(get(link.get("href"))).xpath("//article")) == int(link.text), link.get("href")


def test_staff_only_values_stand_beside_the_mapped_record(get):
    [article] = tree(get(f"{REPORT}/records?filled=price")).xpath("//article")
    native, mapped = (side.text_content() for side in article.xpath("*[@class='beside']/div"))
    assert "secret-price staff only" in native
    assert "家書" in mapped and "secret-price" not in mapped


@pytest.mark.parametrize(
    ("tail", "rows"), [("", "//*[@aria-labelledby='issues']//tbody/tr"), ("/records", "//article")]
)
def test_pages_lead_on_to_the_end(get, tail, rows):
    address, count = f"/manage/sources/many/report{tail}", 0
    while address:
        page = tree(get(address))
        count += len(page.xpath(rows))
        address = next((urljoin(address, href) for href in page.xpath("//a[@rel='next']/@href")), None)
    assert count == 60


def test_a_form_with_empty_boxes_works_and_a_wrong_one_comes_back_filled_in(get):
    form = dict(tree(get(f"{REPORT}/proofreading")).xpath("//form[contains(@class, 'conditions')]")[0].form_values())
    page = tree(get(f"{REPORT}/proofreading", params=form | {"cataloguer": "A", "column": "price"}))
    assert page.xpath("//tbody//th/a/text()") == ["001", "002"]
    [download] = page.xpath("//a[.='XLSX']/@href")
    sheet = openpyxl.load_workbook(io.BytesIO(get(f"{REPORT}/proofreading{download}").content)).active
    assert [cell.value for cell in sheet["G"]][4:6] == ["Price", "secret-price"]
    refused = get(f"{REPORT}/proofreading", params=form | {"since": "soon"})
    assert refused.status_code == 400
    assert 'value="soon"' in refused.text and "cannot be read as a date" in refused.text
    assert get(f"{REPORT}/records?status=lost").status_code == 400


def test_the_version_to_print_needs_no_inline_style(get):
    page = tree(get(f"{REPORT}/register?format=html"))
    assert not page.xpath("//style")
    assert "A3 landscape" in get(page.xpath("//link/@href")[0]).text


@pytest.mark.parametrize("prefix", ["", "/api/v1"])
def test_duplicates_come_only_from_the_readers_sources(get, prefix):
    for form in ("", "?format=csv"):
        shown = get(f"{prefix}/manage/duplicates{form}").text
        assert "家書" in shown and "copies" in shown and "unassigned" not in shown
    assert get(f"{prefix}/manage/duplicates?including=unassigned").status_code == 404
    assert get(f"{prefix}/manage/sources/unassigned/report").status_code == 404


def test_the_desks_navigation_leads_to_the_duplicates(get):
    assert "/manage/duplicates" in tree(get("/manage/")).xpath("//nav/a/@href")


@pytest.mark.parametrize("prefix", ["", "/api/v1"])
@pytest.mark.parametrize("text", ["家书", "００１", "http://testserver/records/unassigned.001"])
def test_a_missing_record_is_sought_only_in_the_readers_sources(get, prefix, text):
    shown = get(f"{prefix}/manage/why", params={"id": text}).text
    assert "unassigned.csv" not in shown and "/sources/unassigned" not in shown
    assert ("letters.csv" in shown and "copies.csv" in shown) == ("unassigned" not in text)


def test_the_validation_page_leads_to_the_marked_spreadsheet(get):
    page = tree(get(REPORT))
    assert "letters.csv, row 6, column B (name)" in page.xpath("//small[@class='position']/text()")
    [address] = page.xpath("//a[contains(@href, '/spreadsheet')]/@href")
    for answer in (get(address), get(f"/api/v1{address}")):
        assert "letters-marked.xlsx" in answer.headers["content-disposition"]
        assert "no title" in openpyxl.load_workbook(io.BytesIO(answer.content)).active["B6"].comment.text
    assert "no spreadsheet “other.csv”" in get(f"{address}?file=other.csv").text


def test_only_those_who_may_change_the_mapping_are_led_to_it(get, catalogue):
    add_letters(catalogue)
    users.add(catalogue, OPERATOR, Account("boss", "manager"), "a password for tests")
    headers = {"Authorization": f"Bearer {credentials.open_session(catalogue, 'boss')}"}
    links = "//a[contains(@href, '#code')]/@href"
    found = tree(TestClient(create_app(catalogue)).get(REPORT, headers=headers)).xpath(links)
    assert found[0] == "/manage/sources/letters/mapping?field=language&code=%E8%92%99%E6%96%87#code"
    assert len(found) == 2 and not tree(get(REPORT)).xpath(links)
