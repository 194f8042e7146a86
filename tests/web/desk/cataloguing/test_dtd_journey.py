"""A museum brings its DTD, and catalogues a work with a name from the authority file, in a real browser."""

from pathlib import Path

from lxml import etree
from playwright.sync_api import expect

from tests.browser import browser, new_page  # noqa: F401
from tests.web.desk.cataloguing.support import PATIENCE, click, control, enter, holds, inspect, opened, shows, zh
from tests.web.desk.support import in_this_process, open_desk
from unioncat.manage import previews

DTD = Path(__file__).parents[3] / "mappings" / "calligraphy.dtd"


def test_a_dtd_gives_a_form_a_search_and_a_valid_export(tmp_path, new_page, monkeypatch):  # noqa: F811
    monkeypatch.setattr(previews, "run", in_this_process)
    with open_desk(tmp_path / "home", ["manager"]) as desk:
        page = opened(new_page, desk, "/manage/authorities/entries/new?kind=person", "manager")
        page.fill("#name", "林逋")
        page.fill("#dates", "967/1028")
        page.fill("#variants", "和靖先生")
        click(page, "button", zh("Save"))

        click(page, "link", zh("Start a collection"))
        page.fill("#short_name", "scrolls")
        page.set_input_files("#files", DTD)
        inspect(page, "create")
        click(page, "button", zh("Create the collection"))
        page.goto("/manage/sources/scrolls/records/new")
        enter(page, {"title/main": "宋林逋手扎", "description/shelf": "內部三號櫃"})
        control(page, "creator/personalName").press_sequentially("和靖先生")
        expect(page.get_by_role("option", name="林逋")).to_be_visible(timeout=PATIENCE)
        inspect(page, "dtd-form")
        page.keyboard.press("ArrowDown")
        page.keyboard.press("Enter")
        holds(page, "creator/personalName", "林逋")
        click(page, "button", zh("Save"))
        shows(page, "宋林逋手扎", zh("Published"))

        reader = opened(new_page, desk, "/collections/scrolls/advanced")
        reader.get_by_label("作者", exact=True).fill("和靖先生")
        reader.locator("main button[value=search]").click()
        shows(reader, "宋林逋手扎")

        for query, has_shelf in (("", False), ("?staff=true", True)):
            exported = page.request.get(f"/manage/sources/scrolls/export{query}").body()
            record, dtd = etree.fromstring(exported), etree.DTD(DTD)
            assert dtd.validate(record), dtd.error_log
            assert record.findtext("creator/personalName") == "林逋" and ("三號櫃" in exported.decode()) == has_shelf
