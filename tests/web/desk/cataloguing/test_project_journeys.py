"""Cataloguers of the Monopoly Bureau and the Grand Secretariat, in real Chromium and in Chinese."""

from functools import partial

import pytest
from playwright.sync_api import expect

from tests.browser import browser, new_page  # noqa: F401
from tests.web.desk.cataloguing.support import (
    PATIENCE,
    click,
    enter,
    found,
    holds,
    offered,
    opened,
    shown_as,
    shows,
    zh,
)
from tests.web.desk.support import PASSWORD, open_desk
from unioncat.account import OPERATOR, Account
from unioncat.accounts import users
from unioncat.editing import records, sources
from unioncat.messages import Message
from unioncat.source import MappingVersion

SOURCES = {"bureau": "monopoly-bureau", "neige": "grand-secretariat"}
PEOPLE = {"lin": "cataloguer", "hung": "proofreader"}


@pytest.fixture(scope="module")
def desk(tmp_path_factory):
    with open_desk(tmp_path_factory.mktemp("journeys"), []) as desk:
        for name, mapping in SOURCES.items():
            sources.create(desk.catalogue, OPERATOR, name, MappingVersion(mapping))
        for name, role in PEOPLE.items():
            users.add(desk.catalogue, OPERATOR, Account(name, role, sources=[*SOURCES]), PASSWORD)
        yield desk


@pytest.fixture
def visit(desk, new_page):  # noqa: F811
    return partial(opened, new_page, desk)


def test_a_monopoly_bureau_file_is_numbered_confirmed_and_not_entered_twice(desk, visit):
    form = "/manage/sources/bureau/records/new?level=件"
    page = visit(form, "lin")

    def enter_the_file():
        enter(page, {"副全宗名": "臺灣總督府專賣局公文類纂（明治二十九年至大正四年）"})
        expect(offered(page, "檔案附屬層級/系列名", "酒門")).to_have_count(0, timeout=PATIENCE)
        enter(page, {"檔案附屬層級/系列名": "會計門", "檔案附屬層級/副系列名": "調度類"})
        expect(offered(page, "檔案附屬層級/宗名", "預算目")).to_have_count(0, timeout=PATIENCE)
        enter(
            page,
            {
                "檔案附屬層級/宗名": "官有財產目",
                "檔案附屬層級/件號": "004",
                "檔案附屬層級/件名": "南庄腦寮屋頂補修",
                "裝訂冊/冊名": "營繕書類綴",
                "裝訂冊/冊號/舊冊號": "00012-00",
                "裝訂冊/冊號/新冊號": "00012",
                "時間/西曆/起": "1899-06-22",
                "影像資訊/掃描號/首頁號": "0057",
            },
        )
        click(page, "button", zh("Save"))

    holds(page, "裝訂冊/保存年限", "永久保存")
    enter_the_file()
    generated = {"典藏號": "00100012004", "年號": "明治", "年": "32", "月": "06", "日": "22"}
    for label, value in (generated | {"完整首頁號": "00100012000040057"}).items():
        expect(shown_as(page, label).locator(".written")).to_have_text(value)
    assert found(desk, "腦寮屋頂") == 0
    page.go_back()
    holds(page, "典藏號", "00100012004")
    click(page, "button", zh("Save"))
    click(page, "button", zh("Confirm and save"))
    assert found(desk, "腦寮屋頂") == 1

    click(page, "link", zh("Add one like this"))
    holds(page, "典藏號", "00100012005")

    page.goto(form)
    enter_the_file()
    shows(page, zh("Another record has this number already."))
    assert found(desk, "腦寮屋頂") == 1


def test_an_item_is_entered_by_a_cataloguer_and_changed_by_a_proofreader(desk, visit):
    page = visit("/manage/sources/neige/records/new?level=件", "lin")
    enter(page, {"登錄號/案號": "123101", "登錄號/件號": "001", "題名": "禮部題報祠祀事", "事由": "請准二員入祠"})
    enter(page, {"文件別": "題本"})
    expect(offered(page, "文本", "奏副")).to_have_count(0, timeout=PATIENCE)
    enter(page, {"文本": "題副", "語文/語文別": "滿文"})
    holds(page, "語文/語文代碼", "mnc")
    enter(page, {"數量": "1", "責任者/名稱": "某尚書", "責任者/職銜": "禮部尚書", "保存狀況": "殘"})
    lunar = {"朝代": "清", "年號": "嘉慶", "紀年": "10", "月": "12", "日": "11"}
    enter(page, {f"責任日期/中曆/{part}": value for part, value in lunar.items()})
    holds(page, "責任日期/西曆", "18060130")
    click(page, "button", zh("Save"))
    record = "/manage/sources/neige/records/neige.123101-001"

    proofreader = visit(f"{record}/edit", "hung")
    enter(proofreader, {"貼黃": "廉吏二人應祀"})
    click(proofreader, "button", zh("Save"))
    expect(shown_as(proofreader, "新增者姓名")).to_have_text("lin")
    expect(shown_as(proofreader, "更新者姓名")).to_have_text("hung")
    assert zh("Delete this record") not in proofreader.content()
    token = proofreader.locator("[name=csrf]").first.input_value()
    refusal = proofreader.request.post(f"{record}/delete", form={"csrf": token, "revision": "2"})
    too_low = Message("this needs rank {least}, and your account has rank {rank}", least="N", rank="PT")
    assert refusal.status == 403 and zh(too_low)[1:] in refusal.text()

    page.goto(f"{record}/history")
    changed, added = page.locator("section.panel .heading").all_inner_texts()
    assert zh("Changed") in changed and "hung" in changed and zh("Added") in added and "lin" in added
    shows(page, "廉吏二人應祀")

    public = desk.http.get("/records/neige.123101-001").text
    assert "禮部題報祠祀事" in public and "廉吏二人" not in public
    assert (found(desk, "祠祀"), found(desk, "廉吏二人")) == (1, 0)


def test_an_items_side_files_feed_its_menu_and_keep_their_secrets(desk, visit):
    item = {
        "登錄號": {"案號": "200001", "件號": "002"},
        "題名": "工部題報修倉事",
        "事由": "請撥銀修理京倉",
        "文件別": "題本",
        "數量": "1",
        "責任者": {"名稱": "某侍郎", "職銜": "工部侍郎"},
        "責任日期": {"中曆": {"朝代": "清", "年號": "乾隆", "紀年": "6"}},
        "保存狀況": "整",
    }
    id = records.add(desk.catalogue, OPERATOR, desk.catalogue.source("neige"), "件", item).id
    record = f"/manage/sources/neige/records/{id}"

    def add(level):
        page.goto(record)
        click(page, "link", zh("Add: %(level)s") % {"level": level})
        holds(page, "登錄號/件號", "002")

    page = visit("/manage/sources/neige/records/new?level=參考文獻資料庫", "lin")
    enter(page, {"簡稱": "新史學", "篇名": "京倉瑣談", "書名": "新史學", "作者": "林美", "出版年": "1999"})
    holds(page, "參考書目格式/內容", "林美，〈京倉瑣談〉，《新史學》（1999）。")
    click(page, "button", zh("Save"))
    page.goto(f"{record}/edit")
    enter(page, {"參考文獻": "新史學"})
    click(page, "button", zh("Save"))
    expect(shown_as(page, "參考文獻")).to_have_text("新史學")

    add("引用文獻檔")
    enter(page, {"作品名稱": "清代倉儲考", "摘要": "論倉廒歲修之費", "公開": "拒絕"})
    click(page, "button", zh("Save"))
    public = desk.http.get(f"/records/{id}").text
    assert "清代倉儲考" in public and "歲修之費" not in public
    click(page, "link", zh("Edit"))
    enter(page, {"公開": "授權"})
    click(page, "button", zh("Save"))
    assert "歲修之費" in desk.http.get(f"/records/{id}").text

    add("契約檔")
    holds(page, "徵集方式", "購買")
    enter(page, {"契約號": "甲字八號"})
    click(page, "button", zh("Save"))
    shows(page, "甲字八號")
    proofreader = visit(record, "hung")
    shows(proofreader, "清代倉儲考")
    assert "契約" not in proofreader.content() and "契約" not in desk.http.get(f"/records/{id}").text
    assert proofreader.goto(page.url).status in (403, 404) and "甲字八號" not in proofreader.content()
