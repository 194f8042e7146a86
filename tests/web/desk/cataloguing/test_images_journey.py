"""A manuscript and its first scan, from the empty form to the reader's zoomable view, in a real browser."""

import re

from PIL import Image
from playwright.sync_api import expect

from tests.browser import browser, new_page  # noqa: F401
from tests.web.desk.cataloguing.support import PATIENCE, control, enter, inspect, opened
from tests.web.desk.support import PASSWORD, open_desk
from unioncat.account import OPERATOR, Account
from unioncat.accounts import users
from unioncat.editing import sources
from unioncat.source import MappingVersion

SCAN = "NX0102CT001000.tif"


def save(page):
    page.get_by_role("button", name="儲存", exact=True).click()
    confirm = page.get_by_role("button", name="確認並儲存")
    expect(confirm.or_(page.get_by_role("link", name="修改", exact=True))).to_be_visible(timeout=PATIENCE)
    if confirm.count():
        confirm.click()
    page.wait_for_url(re.compile(r"/records/manuscripts\.[^/]+$"))
    return page.url.partition("?")[0]


def choose(page, file, outcome):
    with page.expect_file_chooser() as chooser:
        page.get_by_role("button", name="上傳影像").click()
    chooser.value.set_files(file)
    expect(page.locator(".image-chooser")).to_contain_text(outcome, timeout=PATIENCE)


def test_a_manuscript_and_its_scan_open_once_they_are_checked(tmp_path, new_page):  # noqa: F811
    Image.effect_mandelbrot((2223, 750), (-2.2, -0.6, 1, 0.6), 30).save(tmp_path / SCAN, dpi=(600, 600))
    (tmp_path / "斷檔.tif").write_bytes((tmp_path / SCAN).read_bytes()[:9000])
    with open_desk(tmp_path / "home", []) as desk:
        sources.create(desk.catalogue, OPERATOR, "manuscripts", MappingVersion("ethnic-manuscripts"))
        users.add(desk.catalogue, OPERATOR, Account("mei", "cataloguer", sources=["manuscripts"]), PASSWORD)

        def hits(words):
            return desk.http.get("/api/v1/search", params={"q": words}).json()["hits"]

        page = opened(new_page, desk, "/manage/sources/manuscripts/records/new?level=文書基本資料", "mei")
        expect(control(page, "使用限制")).to_have_value("限制", timeout=PATIENCE)
        enter(page, {"文書登錄號": "MS-102", "館藏題名": "破地獄經", "所屬當代族群": "納西", "文字": "東巴文"})
        page.get_by_role("button", name=re.compile("新增.?文書詮釋資料")).click()
        enter(page, {"文書詮釋資料/內容摘要": "超度亡魂"})
        book = save(page)
        assert hits("破地獄經") == []

        page.get_by_role("link", name=re.compile("新增.?影像檔案資料")).click()
        choose(page, tmp_path / "斷檔.tif", "影像已損壞或不完整")
        expect(control(page, "影像檔名")).to_have_value("")
        choose(page, tmp_path / SCAN, "已上傳")
        filled = {"影像檔名": SCAN, "影像寬高": "2223×750", "解析度": "600", "檔案大小": "1.59", "檔案格式": "TIF"}
        assert {path: control(page, path).input_value() for path in filled} == filled
        expect(page.get_by_alt_text("影像預覽")).to_have_js_property("naturalWidth", 400, timeout=PATIENCE)
        enter(page, {"狀態": "二校", "使用限制": "開放", "影像製作資訊/製作形式": "掃描"})
        inspect(page, "images-form")
        save(page)
        expect(page.locator("#images")).to_contain_text("下載原始檔")
        inspect(page, "images-panel")

        page.goto(book)
        page.get_by_role("link", name=re.compile("新增.?影像檔案資料")).click()
        choose(page, tmp_path / SCAN, "已上傳")
        beside = page.locator(".control", has=control(page, "影像檔名"))
        beside.get_by_role("button", name="檢查重複").click()
        expect(beside.locator(".finding.warning")).to_contain_text(SCAN, timeout=PATIENCE)
        assert hits("") == []  # the image is open, but follows its book

        page.on("dialog", lambda leaving: leaving.accept())
        page.goto(f"{book}/edit")
        enter(page, {"狀態": "二校", "使用限制": "開放"})
        save(page)
        (hit,) = hits("破地獄經")
        assert hit["thumbnail"] and hits("超度亡魂") == []

        reader = new_page(desk.address, locale="zh-TW")
        reader.goto(f"/records/{hit['id']}")
        assert "超度亡魂" not in reader.content()
        expect(reader.get_by_role("link", name="下載原尺寸影像")).to_be_hidden()
        inspect(reader, "images-public")
        stage, image = reader.locator(".stage"), reader.locator(".stage img")
        fitted = image.bounding_box()
        reader.get_by_role("button", name="放大").click()
        expect(image).to_have_js_property("naturalWidth", 2223, timeout=PATIENCE)
        stage.press("+")
        zoomed = image.bounding_box()
        assert round(zoomed["width"] / fitted["width"], 2) == 2.25
        stage.drag_to(stage, source_position={"x": 200, "y": 99}, target_position={"x": 120, "y": 99})
        assert round(zoomed["x"] - image.bounding_box()["x"]) == 80
        stage.press("0")
        expect(stage).not_to_have_class(re.compile("zoomed"))
        reader.mouse.wheel(0, -100)
        expect(stage).to_have_class(re.compile("zoomed"))
