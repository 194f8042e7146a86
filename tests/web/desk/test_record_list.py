"""The list of a source's records and the change across a set of them, as a cataloguer uses them."""

import pytest

from tests.accounts.support import Person
from tests.browser import PHONE, browser, new_page, scrolls_sideways, serious_violations  # noqa: F401
from tests.web.desk.support import PASSWORD, open_desk
from unioncat.account import OPERATOR, Account
from unioncat.accounts import credentials, users
from unioncat.catalogue import staff_reading
from unioncat.editing import sources
from unioncat.http.access import COOKIE
from unioncat.source import MappingVersion
from unioncat.web.desk.cataloguing import search

MAPPING = """
levels:
  item:
    id: "{no}"
    brief: [note, price]
    advanced_search: [{zh: 文字, en: Wording, fields: [title, note]}, price]
    fields: {no: {}, title: {}, note: {audience: staff}, price: {rank: N}}
    common: {title: "{title}"}
  contract: {id: "{no}", rank: N, fields: {no: {}, title: {}}, common: {title: "{title}"}}
"""
ITEM = "<item><no>{0}</no><title>潮汐表第{0}冊</title><note>臺北{0}</note><price>九兩</price></item>"
HOME = "/manage/sources/s"


@pytest.fixture(scope="module")
def desk(tmp_path_factory):
    folder = tmp_path_factory.mktemp("list")
    others = "<item><no>untitled</no></item><contract><no>c</no><title>契約</title></contract>"
    (folder / "all.xml").write_text(f"<all>{''.join(map(ITEM.format, range(51)))}{others}</all>")
    with open_desk(folder / "home", ["manager"]) as opened:
        sources.create(opened.catalogue, OPERATOR, "s", MappingVersion("m.yaml", MAPPING))
        sources.import_path(opened.catalogue, OPERATOR, "s", folder / "all.xml")
        for role in ("cataloguer", "proofreader"):
            users.add(opened.catalogue, OPERATOR, Account(role, role, sources=["s"]), PASSWORD)
        yield opened


def test_a_large_source_is_read_in_steps(desk, monkeypatch):
    monkeypatch.setattr(staff_reading, "_basis", lambda mapping: "another")
    monkeypatch.setattr(staff_reading, "_BATCH", 30)
    monkeypatch.setattr(search, "_PATIENCE", 0)
    person = Person(desk, "manager")
    assert "Still to read: 23" in person.open(f"{HOME}/records").text
    assert "53 records" in person.open(f"{HOME}/records").text


def test_each_rank_gets_its_own_list(desk):
    low, middle, high = (Person(desk, who).open(f"{HOME}/records") for who in ("proofreader", "cataloguer", "manager"))
    assert "52 records" in low.text and "臺北50" in low.text and "Wording" in low.text
    assert not any(each in low.text for each in ("九兩", "price", "contract", "契約", "Add", "ticked"))
    assert all(each in middle.text for each in ("53 records", "九兩", "Add: contract", "ticked"))
    assert ("Import" in middle.text, "Import" in high.text) == (False, True)
    assert Person(desk, "proofreader").open(f"{HOME}/bulk?found=1").status == 403
    assert len(Person(desk, "manager").open(f"{HOME}/records?page=2").html.xpath("//tbody/tr")) == 3


def test_the_api_searches_and_pages(desk):
    first = desk.api("proofreader", "GET", "/sources/s/records")
    assert (first["total"], len(first["records"]), first["next"]) == (52, 50, 50)
    found = desk.api("proofreader", "GET", "/sources/s/records?field=note&match=is&text=台北７")
    assert [(each["id"], each["brief"]) for each in found["records"]] == [("s.7", {"note": ["臺北7"]})]
    for query in (
        "field=price&text=1",
        "match=blank",
        "level=contract",
        "level=%00",
        "q=" + "+".join(map(str, range(30))),
    ):
        desk.api("proofreader", "GET", f"/sources/s/records?{query}", 400)


def test_a_cataloguer_finds_records_changes_them_and_undoes_that(desk, new_page):  # noqa: F811
    page = new_page(desk.address, viewport=PHONE)
    session = credentials.open_session(desk.catalogue, "cataloguer")
    page.context.add_cookies([{"name": COOKIE, "value": session, "url": desk.address}])
    page.goto(f"{HOME}/records?q=台北5")
    assert not serious_violations(page) and not scrolls_sideways(page)
    page.get_by_label("50 潮汐表第50冊").check()
    page.get_by_role("button", name="The ticked records").click()
    page.get_by_label("Field", exact=True).select_option("note")
    page.get_by_label("Replace text within it").check()
    page.get_by_label("Text to replace").fill("臺北")
    page.get_by_label("New value").fill("淡水\n港")
    page.get_by_role("button", name="Preview the change").click()
    page.wait_for_selector("ins")
    assert not serious_violations(page) and not scrolls_sideways(page)
    for button, total in (("Apply the change", 1), ("Undo this batch", 0)):
        with page.expect_navigation():
            page.get_by_role("button", name=button).click()
        assert desk.api("cataloguer", "GET", "/sources/s/records?text=淡水 港50&match=is")["total"] == total
