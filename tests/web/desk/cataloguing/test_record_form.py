"""The record's form over HTTP and in a real browser, and the API that does the same."""

import pytest
from playwright.sync_api import expect

from tests.accounts.support import Person
from tests.browser import browser, new_page  # noqa: F401
from tests.editing.support import SUPERVISOR, Box, letter
from tests.web.desk.support import PASSWORD, open_desk
from tests.web.desk.test_journey import PATIENCE, inspect, press, shows, visit  # noqa: F401
from unioncat.account import OPERATOR
from unioncat.accounts import credentials, users

HERE = "/manage/sources/box/records"


@pytest.fixture(scope="module")
def desk(tmp_path_factory):
    with open_desk(tmp_path_factory.mktemp("home"), ["manager", "partner", "proofreader"]) as opened:
        opened.box = Box(opened.catalogue, by=SUPERVISOR)
        users.change(opened.catalogue, OPERATOR, "proofreader", sources=["box"])
        yield opened


def test_the_api_adds_reads_changes_and_deletes(desk):
    records = "/sources/box/records"
    refused = desk.api("manager", "POST", records, 422, json={"level": "件", "values": letter(題名="")})
    assert [(each["rule"], each["field"]) for each in refused["issues"]] == [("required", "題名")]
    assert "件" in desk.api("manager", "POST", records, 400, json={"level": "件件", "values": {}})["detail"]
    added = desk.api("manager", "POST", records, 201, json={"level": "件", "values": letter(90, 題名="鐵道圖說")})
    assert (added["id"], added["revision"]) == ("box.007-90", 1)
    assert desk.http.get("/api/v1/search?q=鐵道圖說").json()["total"] == 1
    here = f"{records}/{added['id']}"
    read = desk.api("proofreader", "GET", here)
    read["values"]["寄件人"] = [{"姓名": "甲", "職銜": ["通事", "書記"]}]
    assert desk.api("proofreader", "PUT", here, json=read)["revision"] == 2
    desk.api("manager", "PUT", here, 409, json=read)
    assert desk.api("manager", "GET", here)["values"]["寄件人"] == read["values"]["寄件人"]
    desk.api("proofreader", "DELETE", here, 403)
    desk.api("manager", "DELETE", f"{here}?revision=1", 409)
    desk.api("manager", "DELETE", here, 204)
    desk.api("manager", "GET", here, 404)
    assert desk.http.get(f"/api/v1/records/{added['id']}").status_code == 410
    assert [each["account"] for each in desk.api("manager", "GET", f"{here}/history")] == [
        "manager", "proofreader", "manager",
    ]  # fmt: skip
    assert desk.api("manager", "POST", f"{here}/restore", json={"number": 1})["revision"] == 4


def test_a_stale_save_shows_both_versions_and_keeps_the_changes_of_both(desk):
    id = desk.box.add(letter("80")).id
    person = Person(desk, "proofreader")
    form = person.open(f"{HERE}/{id}/edit").form("/edit", **{"v/題名.0": "我改的題名", "v/內部註記.0": "<i>我的</i>"})
    desk.box.change(id, 題名="別人改的題名", 材質="紙")
    both = person.send(form)
    assert both.status == 409 and desk.box.get(id).revision == 2
    assert [each.text for each in both.html.xpath("//del|//ins")] == ["別人改的題名", "我改的題名", "<i>我的</i>", "紙"]
    person.send(both.form("/edit"))
    values = desk.box.get(id).values
    assert (values["題名"], values["材質"], values["內部註記"]) == ("我改的題名", "紙", "<i>我的</i>")


def test_a_form_whose_record_was_deleted_meanwhile_keeps_its_input(desk):
    id = desk.box.add(letter("81")).id
    person = Person(desk, "manager")
    form = person.open(f"{HERE}/{id}/edit").form("/edit", **{"v/題名.0": "來不及存"})
    desk.box.delete(id)
    refused = person.send(form)
    assert refused.status == 409 and refused.form("/edit")[1]["v/題名.0"] == ["來不及存"]


@pytest.mark.parametrize(
    ("number", "changed", "expected"),
    [("82", ["語文.0"], ("滿文", "mnc")), ("83", ["語文.0", "語文代碼.0"], ("漢文", "chi"))],
)
def test_menus_follow_each_other_in_a_form_that_is_saved_before_it_has_caught_up(desk, number, changed, expected):
    id = desk.box.add(letter(number)).id
    person = Person(desk, "manager")
    form = person.open(f"{HERE}/{id}/edit").form("/edit", **{"v/語文.0": "滿文", "v/語文代碼.0": "chi"})
    form[1]["changed"] = changed
    person.send(form)
    values = desk.box.get(id).values
    assert (values["語文"], values["語文代碼"]) == expected


def test_a_record_is_entered_by_keyboard_and_nothing_typed_is_lost(desk, visit):  # noqa: F811
    page = visit(desk, "manager", locale="zh-TW")
    page.goto(f"{HERE}/new?level=件")
    keys = page.keyboard

    def control(path):
        return page.locator(f'[data-path="{path}"]').last

    def has(path, value):
        expect(control(path)).to_have_value(value, timeout=PATIENCE)

    keys.type("7\n3x\n")  # Enter leads from field to field
    has("全號", "007-3x")
    control("題名").focus()
    input_method = page.context.new_cdp_session(page)
    input_method.send("Input.imeSetComposition", {"text": "ㄒㄧㄣ", "selectionStart": 3, "selectionEnd": 3})
    keys.press("Enter")
    input_method.send("Input.insertText", {"text": "信"})
    expect(control("題名")).to_be_focused()
    control("題名").fill("滬尾來信")
    expect(control("地號")).to_be_hidden()
    control("種類").select_option("契約")
    expect(control("地號")).to_be_visible(timeout=PATIENCE)
    assert control("細目").locator("option").all_text_contents() == ["", "地契"]
    control("語文代碼").select_option("mnc")
    has("語文", "滿文")
    control("材質").select_option("其他")
    page.get_by_label("材質（自行輸入）").fill("絹")
    for name, text in {"年號": "嘉慶", "年": "10", "月": "6", "日": "1"}.items():
        control(f"日期/{name}").fill(text)
    control("日期/閏").check()
    has("日期/西曆", "1805-07-26")
    control("寄件人/姓名").fill("甲")
    page.get_by_role("button", name="新增寄件人").press("Enter")
    keys.type("乙\n通事")
    page.get_by_role("button", name="新增職銜").last.press("Enter")
    keys.type("書記")
    keys.press("Control+Enter")

    expect(control("件號")).to_have_attribute("aria-invalid", "true", timeout=PATIENCE)
    shows(page, "必填", '[data-address="地號.0"]')
    inspect(page, "record-form")
    control("件號").fill("3")
    control("地號").fill("五十八番")
    control("限制").select_option("開放")
    credentials.sign_out(desk.catalogue, next(c["value"] for c in page.context.cookies() if "session" in c["name"]))
    keys.press("Control+Shift+Enter")
    page.fill("#sign_in_name", "manager")
    page.fill("#sign_in_password", PASSWORD)
    keys.press("Enter")
    shows(page, "還沒有進行到這個值所需要的狀態")
    assert desk.box.found("滬尾") == []
    inspect(page, "record-confirmation")
    keys.press("Enter")

    has("件號", "04")
    has("日期/西曆", "1805-07-26")
    assert desk.box.found("滬尾") == ["box.007-03"]
    values = desk.box.get("box.007-03").values
    assert values["寄件人"] == [{"姓名": "甲"}, {"姓名": "乙", "職銜": ["通事", "書記"]}]
    assert (values["材質"], values["日期"]["閏"], values["語文"]) == ("絹", "閏", "滿文")

    desk.box.change("box.007-03", 題名="改過的來信")
    page.goto(f"{HERE}/box.007-03/history?from=1&to=2")
    inspect(page, "record-revisions")
    press(page, "還原第 1 版")
    shows(page, "滬尾來信", "h1")
    inspect(page, "record-page")
