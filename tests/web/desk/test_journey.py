"""A partner and a manager, in real Chromium, from an application to a record that the public can find."""

import os
import re
from functools import partial
from pathlib import Path

import pytest
from playwright.sync_api import expect

from tests.browser import DESKTOP, PHONE, browser, new_page, scrolls_sideways, serious_violations  # noqa: F401
from tests.conftest import SHARED
from tests.support import SAMPLES, add_and_harvest, harvest, until
from tests.test_chinese import COMMAND, english_in
from tests.web.desk.support import LOOPBACK, PASSWORD, collection, desk_on, endpoint
from unioncat.mappings import builtin_names

PATIENCE = 90_000
_OWN_WORDS = """() => {
  const main = document.querySelector("main").cloneNode(true);
  const others = "script, pre, code, textarea, .example, .hidden-values, noscript";
  main.querySelectorAll(others).forEach((each) => each.remove());
  main.querySelectorAll("*").forEach((each) => each.append(" "));
  return main.textContent;
}"""
ENTERED = {"partner", "manager", "supervisor", "reader", "tides", "monopoly", "books", "ceramics", "record"}
ENTERED |= {"box", "chi", "mnc"}
ENTERED |= set(english_in(" ".join(builtin_names())))


@pytest.fixture
def visit(new_page):  # noqa: F811
    def opened(desk, who=None, **options):
        page = new_page(desk.address, **options)
        page.set_default_timeout(PATIENCE)
        page.goto("/manage/")
        if who:
            page.fill("#name", who)
            page.fill("#password", PASSWORD)
            page.press("#password", "Enter")
            page.wait_for_url("**/manage/")
        return page

    return opened


@pytest.fixture(params=["embedded", "servers"])
def open_desk(request):
    return partial(desk_on, request.param)


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()
    page.wait_for_load_state()


def follow(page, name):
    page.get_by_role("link", name=name, exact=True).first.click()
    page.wait_for_load_state()


def shows(page, text, where="main"):
    expect(page.locator(where)).to_contain_text(text, timeout=PATIENCE)


def inspect(page, name):
    """The page is accessible, fits a phone, and if it is Chinese has no English but what the test has entered.

    UNIONCAT_TEST_SCREENSHOTS names a folder for pictures of it.
    """
    if "[servers]" in os.environ["PYTEST_CURRENT_TEST"]:  # it looks the same
        return
    assert serious_violations(page) == [], name
    if page.locator("html").get_attribute("lang") == "zh-Hant":
        text = page.evaluate(_OWN_WORDS)
        assert set(english_in(re.sub(r"\S*[/.@]\S*", "", text))) <= ENTERED and not COMMAND.search(text), name
    for size, viewport in (("phone", PHONE), ("desktop", DESKTOP)):
        page.set_viewport_size(viewport)
        if folder := os.environ.get("UNIONCAT_TEST_SCREENSHOTS"):
            page.screenshot(path=Path(folder, f"{name}-{size}.png"), full_page=True)
        assert not scrolls_sideways(page), name


def test_from_application_to_public_record(tmp_path, visit, open_desk):
    with open_desk(tmp_path / "home", ["manager"], allowed_networks=LOOPBACK) as desk, endpoint(tmp_path / "p") as url:

        def found(words):
            return desk.http.get("/api/v1/search", params={"q": words}).json()["total"]

        partner = visit(desk)
        inspect(partner, "sign-in")
        follow(partner, "Apply for an account")
        typed = {
            "Organisation": "港務文獻館",
            "E-mail": "a@example.org",
            "Account name": "harbour",
            "Password": PASSWORD,
        }
        for label, value in typed.items():
            partner.get_by_label(label).fill(value)
        inspect(partner, "apply")
        press(partner, "Apply")

        partner.get_by_label("OAI-PMH base URL").fill(url)
        inspect(partner, "register")
        press(partner, "Check the endpoint")
        shows(partner, "Records can be read. Found so far: 6")
        partner.get_by_label("Metadata format").select_option("harbour")
        partner.get_by_label("Mapping to start from").select_option("draft")
        partner.get_by_label("Collection title").fill("港務文獻")
        inspect(partner, "probe")
        press(partner, "Preview")
        shows(partner, "1900", ".sample[open] .hidden-values")
        shows(partner, "The record has no title.")
        inspect(partner, "register-preview")
        assert desk.catalogue.sources() == []
        partner.get_by_label("Short name").fill("harbour")
        press(partner, "Submit for approval")
        shows(partner, "awaits a manager's approval")
        assert desk.http.get("/api/v1/sources").json() == []

        manager = visit(desk, "manager")
        follow(manager, "harbour")
        follow(manager, "Preview its records")
        shows(manager, "淡水港潮汐表第1冊")
        inspect(manager, "preview")
        follow(manager, "Overview")
        manager.get_by_label("Note to the partner").fill("Welcome <b>aboard</b>.")
        inspect(manager, "approval")
        press(manager, "Approve")

        partner.reload()
        shows(partner, "Welcome <b>aboard</b>.")
        press(partner, "Harvest now")
        shows(partner, "Has rejections", "h1")
        follow(partner, "Reports")
        shows(partner, "The record has no title.")
        assert (found("潮汐表"), found("燈塔日誌")) == (5, 0)

        follow(partner, "Mapping")
        inspect(partner, "mapping")
        partner.get_by_text("For experts").click()
        editor = partner.get_by_label("Mapping, as YAML")
        editor.fill(editor.input_value().replace("title: '{題名}'", "title: {first: ['{題名}', '{別稱}']}"))
        press(partner, "See the effect")
        shows(partner, "燈塔日誌", ".attention")
        shows(partner, "first:", ".diff")
        inspect(partner, "effect")
        assert found("燈塔日誌") == 0
        press(partner, "Apply this mapping")
        shows(partner, "Fine", "h1")
        inspect(partner, "source")

        reader = visit(desk)
        for _ in range(100):  # the index follows a moment behind the run
            if found("燈塔日誌"):
                break
            reader.wait_for_timeout(100)
        reader.goto("/search?q=灯塔")
        follow(reader, "燈塔日誌")
        shows(reader, "海關測候所")
        assert found("1900") == found("內部覆核") == 0

        follow(partner, "Mapping")
        press(partner, "Roll back to version 1…")
        shows(partner, "Become rejected · 1")
        inspect(partner, "rollback")


def test_files_are_registered_and_harvested_without_javascript(tmp_path, visit, open_desk):
    (file := tmp_path / "清單.csv").write_text(collection(4), "cp950")
    with open_desk(tmp_path / "home", ["manager"]) as desk:
        page = visit(desk, "manager", java_script_enabled=False)
        page.goto("/manage/register")
        page.get_by_label("Files").set_input_files(file)
        press(page, "Check the files")
        page.get_by_label("Collection title").fill("潮汐表")
        press(page, "Preview")
        page.get_by_label("Short name").fill("tides")
        page.get_by_label("Common field 作者").select_option("rights.holder")
        press(page, "Submit for approval")
        shows(page, "nothing was submitted")
        press(page, "Submit for approval")
        press(page, "Approve")
        press(page, "Harvest now")
        for _ in range(30):
            if "Has rejections" in page.locator("h1").inner_text():
                break
            page.wait_for_event("load")
        shows(page, "清單.csv")
        assert desk.http.get("/api/v1/records/tides.H001").json()["fields"]["rights.holder"] == ["海關測候所"]


def real_table(folder):
    """The Palace Museum's ceramics, or where that table is absent one of the same shape."""
    if (real := SHARED / "corpus/tables/beijing-ceramics.csv").exists():
        return real
    rows = [
        f"磁山文化红陶{name},新石器时代,https://example.org/{n}.jpg,红陶,磁山文化,撇口，平底。"
        for n, name in enumerate("盂碗罐")
    ]
    (folder / "ceramics.csv").write_text("\n".join(["文物名称,时代,图片链接,分类,窑口,文物简介", *rows, ""]), "utf-8")
    return folder / "ceramics.csv"


def test_a_real_table_becomes_a_public_collection_in_chinese_without_yaml(tmp_path, visit, open_desk):
    with open_desk(tmp_path / "home", ["partner", "manager"]) as desk:
        partner = visit(desk, "partner", locale="zh-TW")
        follow(partner, "登記來源")
        partner.locator("#files").set_input_files(real_table(tmp_path))
        press(partner, "檢查檔案")
        partner.locator("#title").fill("陶瓷")
        inspect(partner, "table-probe")
        press(partner, "預覽")
        public_page = partner.frame_locator(".sample[open] iframe")
        expect(public_page.locator("h1")).to_have_text("磁山文化红陶盂")
        partner.get_by_label("共通欄位 窑口").select_option(label="風格派別")
        partner.get_by_label("公開 分类").uncheck()
        expect(public_page.locator("#description")).to_contain_text("風格派別", timeout=PATIENCE)
        shows(partner, "红陶", ".sample[open] .hidden-values")
        partner.locator("#name").fill("ceramics")
        inspect(partner, "table-form")
        press(partner, "上一步")
        partner.locator("#title").fill("故宮陶瓷")
        partner.context.clear_cookies()
        press(partner, "預覽")
        inspect(partner, "lapsed")
        partner.locator("#sign_in_name").fill("partner")
        partner.locator("#sign_in_password").fill(PASSWORD)
        press(partner, "登入並送出")
        expect(partner.get_by_label("共通欄位 窑口")).to_have_value("subject.style")
        partner.get_by_role("button", name="送出審核").dblclick()
        shows(partner, "等候資料管理員核准")

        manager = visit(desk, "manager", locale="zh-TW")
        follow(manager, "ceramics")
        listed = manager.locator(".public-field th").all_inner_texts()
        assert {"文物名称", "窑口"} <= set(listed) and "分类" not in listed
        inspect(manager, "table-approval")
        press(manager, "核准")
        partner.reload()
        press(partner, "立即擷取")
        desk.settled("ceramics")

        reader = visit(desk, locale="zh-TW")
        until(lambda: desk.http.get("/api/v1/search?q=紅陶盂").json()["total"])
        reader.goto("/search?q=紅陶盂")
        follow(reader, "磁山文化红陶盂")
        shows(reader, "故宮陶瓷")
        assert "分类" not in reader.locator("main").inner_text()
        address = reader.url
        follow(reader, "回報問題")
        reader.get_by_label("問題說明").fill("年代有誤。")
        inspect(reader, "problem")
        press(reader, "送出回報")
        manager.goto("/manage/problems")
        inspect(manager, "problems")
        manager.goto(address)
        follow(manager, "下架…")
        manager.get_by_label("理由").fill("待查證")
        inspect(manager, "withhold")
        press(manager, "下架")
        inspect(manager, "takedowns")
        assert reader.goto(address).status == 410
        press(manager, "取消下架")
        assert reader.goto(address).status == 200


def test_a_preview_names_the_mapping_that_fits(tmp_path, visit, open_desk):
    (file := tmp_path / "books.xml").write_text(
        "<mods><identifier>1</identifier><titleInfo><title>潮汐表</title></titleInfo></mods>", "utf-8"
    )
    with open_desk(tmp_path / "home", ["manager"]) as desk:
        add_and_harvest(desk.catalogue, "books", file, "marcxml")
        page = visit(desk, "manager", locale="zh-TW")
        page.goto("/manage/sources/books/preview")
        shows(page, "內建對應表「mods」適用")
        inspect(page, "advice")


def test_a_supervisor_looks_after_the_catalogue_in_chinese(tmp_path, visit, open_desk):
    file = tmp_path / "items.csv"

    def offer(count):
        file.write_text("identifier,title\n" + "".join(f"T{n},潮汐表第{n}冊\n" for n in range(count)), "utf-8")

    with open_desk(tmp_path / "home", ["supervisor"]) as desk:
        add_and_harvest(desk.catalogue, "monopoly", SAMPLES / "monopoly-bureau", "monopoly-bureau", title="專賣局檔案")
        offer(20)
        add_and_harvest(desk.catalogue, "tides", file, title="潮汐表")
        for count in (26, 40):
            offer(count)
            harvest(desk.catalogue, "tides")
        page = visit(desk, "supervisor", locale="zh-TW")

        def watch(run):
            """The run stands still here, so only the page's own script can bring each new count."""
            if not run.done:
                follow(page, "tides")
            shows(page, f"已讀取筆數：{run.done}", "#progress")
            if run.done:
                inspect(page, "running")

        offer(5)
        assert harvest(desk.catalogue, "tides", watch=watch).cause.startswith("35 of 40")
        shows(page, "暫緩待確認", "h1")
        follow(page, "資料來源")
        inspect(page, "dashboard")
        follow(page, "tides")
        shows(page, "有 35 筆資料等候刪除")
        inspect(page, "held")
        press(page, "放行：刪除這些資料")
        assert desk.http.get("/api/v1/records/tides.T30").status_code == 410

        follow(page, "設定")
        page.get_by_label("頻率").select_option(label="每週")
        page.get_by_label("星期", exact=True).select_option(label="星期五")
        page.get_by_label("時間").select_option("23:00")
        expect(page.get_by_label("每月幾日")).to_be_hidden()
        inspect(page, "settings")
        press(page, "儲存")
        assert desk.catalogue.source("tides").schedule == "0 23 * * 5"

        follow(page, "權威檔")
        page.get_by_label("權威檔").set_input_files(SAMPLES / "authorities" / "people.csv")
        press(page, "上傳")
        shows(page, "已匯入")
        inspect(page, "authorities")

        follow(page, "帳號管理")
        inspect(page, "accounts")
        page.get_by_label("帳號", exact=True).fill("reader")
        page.get_by_label("角色").select_option("proofreader")
        press(page, "新增")
        password = page.locator(".secret").inner_text()
        page.get_by_label("tides").check()
        inspect(page, "account")
        press(page, "儲存")
        token = desk.bearing("", "POST", "/sign-in", json={"name": "reader", "password": password})["token"]
        assert [source["name"] for source in desk.bearing(token, "GET", "/sources")] == ["tides"]

        follow(page, "我的帳號")
        page.get_by_label("用途").fill("監控")
        press(page, "建立權杖")
        token = page.locator(".secret").inner_text()
        assert desk.bearing(token, "GET", "/me")["name"] == "supervisor"
        inspect(page, "me")
        press(page, "撤銷")
        desk.bearing(token, "GET", "/me", 401)

        follow(page, "異動紀錄")
        shows(page, "放行刪除")
        inspect(page, "audit")
        page.goto("/manage/mappings/oai-dc")
        inspect(page, "builtin")
        press(page, "登出")
        page.goto("/manage/audit")
        shows(page, "登入", "h1")
