"""The site in real Chromium."""

import re
from itertools import pairwise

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
    expect(page.locator("[id='member-trial.S'] .members a").first).to_have_text("運腦第50號")
    page.locator("#tree").get_by_role("link", name="樟腦局全宗", exact=True).click()
    expect(heading).to_have_text("樟腦局全宗")
    page.locator(".breadcrumbs a").click()
    expect(heading).to_have_text(words["holder"])


@pytest.mark.parametrize(("locale", "viewport"), [("zh-TW", DESKTOP), ("en", PHONE)], ids=["zh-desktop", "en-phone"])
def test_every_kind_of_page_is_accessible_and_fits(visit, site_catalogue, locale, viewport):
    page = visit(locale, viewport)
    page.request.post("/marked", form={"add": "trial.P trial.S-001"})
    for address in (
        "/",
        "/search?q=樟腦&collection=trial&collection=monopoly-bureau&size=5#filters",
        "/search?q=製腦小屋",
        "/search?q=腦寮寫針",
        "/search?q=nao liao&group=fonds",
        "/search?from=天保3年",
        "/search/facets/subject",
        "/advanced?q=樟腦&within=trial.F&subject=甲",
        "/marked",
        "/collections/trial",
        "/records/trial.P",
        "/records/trial.M",
        "/records/trial.S-060",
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


def press_until_focused(page, locator):
    for _ in range(60):
        page.keyboard.press("Tab")
        if locator.evaluate("element => element === document.activeElement"):
            return page.keyboard.press("Enter")
    pytest.fail("Tab does not reach it")


def test_the_tree_opens_level_by_level_by_keyboard(visit):
    page = visit(viewport=PHONE)
    page.goto("/collections/trial")
    tree = page.locator("#tree")
    press_until_focused(page, tree.get_by_role("button", name="What 樟腦局全宗 holds"))
    press_until_focused(page, series := tree.get_by_role("button", name="What 樟腦運輸系列 holds"))
    files = tree.get_by_role("link", name="運腦第")
    expect(files).to_have_count(50)
    press_until_focused(page, tree.get_by_role("link", name="70 later"))
    expect(files).to_have_text([f"運腦第{n}號" for n in range(100)])
    expect(files.nth(50)).to_be_focused()
    series.press("Space")
    expect(files).to_have_count(0)


def test_from_a_record_to_its_neighbours_and_a_search_of_its_series(visit):
    page = visit()
    page.goto("/records/trial.S-060")
    page.get_by_role("link", name="57 earlier").click()
    expect(page.locator("#tree").get_by_role("link", name="運腦第").first).to_have_text("運腦第7號")
    page.get_by_role("link", name="Next record").click()
    expect(page.get_by_role("heading", level=1)).to_have_text("運腦第61號")
    page.get_by_label("Where to search").select_option("trial.S")
    page.get_by_role("searchbox").fill("甲")
    page.keyboard.press("Enter")
    expect(page.get_by_role("heading", level=1)).to_have_text("40 records")


def test_a_facets_full_list_is_searched_and_a_value_chosen(visit):
    page = visit("zh-TW")
    page.goto("/search?q=腦")
    page.locator("#facet-subject").get_by_role("link", name="完整清單").click()
    page.get_by_role("searchbox").fill("丙")
    page.keyboard.press("Enter")
    expect(page.locator(".values a")).to_have_text(["丙 40"])
    page.locator(".values a").click()
    expect(page.get_by_role("heading", level=1)).to_have_text("40 筆資料")


@pytest.mark.parametrize("scripts", [True, False])
def test_records_are_marked_and_downloaded(visit, scripts):
    page = visit(java_script_enabled=scripts)
    page.goto("/search?q=運腦&size=3&sort=date")
    page.get_by_role("button", name="Mark all on this page").click()
    expect(page.get_by_role("button", pressed=True)).to_have_count(3)
    page.get_by_role("button", name="Mark 運腦第30號").click()
    page.get_by_role("link", name="Marked 2").click()
    with page.expect_download() as download:
        page.get_by_role("link", name="RIS").click()
    assert re.findall("TI  - (.+)", download.value.path().read_text("utf-8")) == ["運腦第0號", "運腦第60號"]
    page.get_by_role("button", name="Clear the list").click()
    expect(page.locator(".hit")).to_have_count(0)


def test_the_labels_of_the_chart_do_not_overlap_on_a_phone(visit):
    page = visit(viewport=PHONE)
    for address in ("/", "/search?from=1600", "/collections/trial", "/collections/mici-dc"):
        page.goto(address)
        boxes = [label.bounding_box() for label in page.locator(".histogram span:visible").all()]
        assert boxes, address
        assert all(one["x"] + one["width"] <= other["x"] for one, other in pairwise(boxes)), address


def test_print_keeps_the_description_and_drops_the_controls(visit):
    page = visit()
    page.emulate_media(media="print")
    page.goto("/records/trial.P")
    for kept in ("#description", "#native", "#citation"):
        expect(page.locator(kept)).to_be_visible()
    for dropped in (".masthead nav", "#downloads"):
        expect(page.locator(dropped)).to_be_hidden()
