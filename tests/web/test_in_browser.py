"""The site in real Chromium."""

import re

import pytest
from playwright.sync_api import expect

from tests.browser import DESKTOP, PHONE, browser, new_page, scrolls_sideways, serious_violations  # noqa: F401
from unioncat.catalogue import authorities

WORDS = {
    "en": {"search": "Search", "filters": "Filters", "found": "40 records", "holder": "Trial papers", "next": "Next"},
    "zh-TW": {"search": "檢索", "filters": "篩選", "found": "40 筆資料", "holder": "測試檔案", "next": "下一頁"},
}


@pytest.fixture
def visit(new_page, reader):  # noqa: F811
    return lambda *how, **options: new_page(str(reader.base_url), *how, **options)


@pytest.mark.parametrize("viewport", [DESKTOP, PHONE], ids=["desktop", "phone"])
@pytest.mark.parametrize("locale", WORDS)
def test_from_a_search_through_a_facet_to_a_record_and_up_its_tree(visit, locale, viewport):
    page, words = visit(locale, viewport, java_script_enabled=False), WORDS[locale]
    heading = page.get_by_role("heading", level=1)
    page.goto("/")
    page.get_by_role("searchbox").fill("运脑")
    page.get_by_role("button", name=words["search"]).click()
    if viewport == PHONE:
        expect(page.locator("#filters")).to_be_hidden()
        page.get_by_role("link", name=words["filters"], exact=True).click()
    page.locator("#facet-subject").get_by_role("link", name="乙").click()
    expect(heading).to_have_text(words["found"])
    page.get_by_role("link", name="運腦第7號").click()
    expect(heading).to_have_text("運腦第7號")
    page.locator(".breadcrumbs").get_by_role("link", name="樟腦運輸系列").click()
    page.get_by_role("link", name=words["next"]).click()
    expect(page.locator("#tree ol a").first).to_have_text("運腦第50號")
    page.locator("#tree").get_by_role("link", name="樟腦局全宗").click()
    expect(heading).to_have_text("樟腦局全宗")
    page.locator(".breadcrumbs a").click()
    expect(heading).to_have_text(words["holder"])


@pytest.mark.parametrize(("locale", "viewport"), [("zh-TW", DESKTOP), ("en", PHONE)], ids=["zh-desktop", "en-phone"])
def test_every_kind_of_page_is_accessible_and_fits(visit, site_catalogue, locale, viewport):
    page = visit(locale, viewport)
    for address in (
        "/",
        "/search?q=樟腦&collection=trial&collection=monopoly-bureau&size=5#filters",
        "/search?q=製腦小屋",
        "/search?q=寫真腦寮",
        "/search?from=某年某月",
        "/advanced",
        "/collections/trial",
        "/records/trial.P",
        "/records/trial.M",
        "/records/trial.S?page=3",
        "/records/grand-secretariat.900204-001",
        "/authorities",
        f"/authorities/{authorities.named(site_catalogue, '腦寮')[0].id}",
        "/nowhere",
    ):
        page.goto(address)
        assert serious_violations(page) == [], address
        assert not scrolls_sideways(page), address


def test_the_advanced_search_works_by_keyboard(visit):
    page = visit()
    page.goto("/advanced")
    page.keyboard.press("Tab")
    expect(page.get_by_role("link", name="Skip to the content")).to_be_focused()
    for key in ("Enter", "Tab", "Tab", "Tab"):
        page.keyboard.press(key)
    page.keyboard.insert_text("運腦第7號")
    page.keyboard.press("Enter")
    expect(page).to_have_url(re.compile(r"/search\?q="))
    expect(page.get_by_role("heading", level=1)).to_have_text("1 record")


def test_print_keeps_the_description_and_drops_the_controls(visit):
    page = visit()
    page.emulate_media(media="print")
    page.goto("/records/trial.P")
    for kept in ("#description", "#native", "#citation"):
        expect(page.locator(kept)).to_be_visible()
    for dropped in (".masthead nav", "#downloads"):
        expect(page.locator(dropped)).to_be_hidden()
