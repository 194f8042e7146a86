"""What a person sees before deciding: the mapping form, an approval, a change's effect, new files and the schedule."""

from itertools import count

import pytest

from tests.accounts.support import Person
from tests.support import add_and_harvest, harvest, titles
from tests.web.desk.support import in_this_process, open_desk
from unioncat.catalogue import uploaded_files
from unioncat.jobs import runner
from unioncat.jobs.job import perform
from unioncat.manage import previews
from unioncat.web.desk.schedule import ScheduleMenus

NUMBERS = count()
MAPPING = """
id: "{編號}"
public_if: {使用限制: [開放]}
fields: {編號: {}, 題名: {}, 說明: {}, 捐贈人: {}, 質材: {codes: [紙本, 絹本]}, 購價: {audience: staff}, 使用限制: {}}
common: {title: "{題名}"}
"""


def table(rows=300):
    lines = [
        f"P{n},明信片{n},{'洽 0912-345-678' if n == 250 else '黑白'},某甲,{'紙' if n == 2 else '紙本'},{n}00元,"
        + {1: "不開放（至2030年）", 3: ""}.get(n, "開放")
        for n in range(rows)
    ]
    return "\n".join(["編號,題名,說明,捐贈人,質材,購價,使用限制", *lines, ""]).encode()


@pytest.fixture(scope="module")
def desk(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch, open_desk(tmp_path_factory.mktemp("home"), ["manager"]) as opened:
        patch.setattr(previews, "run", in_this_process)
        patch.setattr(runner, "start", perform)
        opened.person = Person(opened, "manager")
        yield opened


def register(desk, rows=6, *, approved=True, harvested=True):
    name = f"cards{next(NUMBERS)}"
    upload = desk.api("manager", "POST", "/registration/files", 201, files={"files": ("明信片.csv", table(rows))})
    desk.api("manager", "POST", "/sources", 201, json=upload | {"name": name, "text": MAPPING})
    if approved:
        desk.api("manager", "POST", f"/sources/{name}/decision", json={"approve": True})
    if approved and harvested:
        harvest(desk.catalogue, name)
    return name


def control(page, field, setting):
    return page.html.xpath(f"//li[@data-field='{field}']//*[starts-with(@name, '{setting}-')]/@name")[0]


def mapping_form(page, **entered):
    form = next(each for each in page.html.forms if "text" in each.inputs.keys())  # noqa: SIM118
    values = {}
    for name, value in form.form_values():
        values.setdefault(name, []).append(value)
    return form.action, values | entered


def test_an_approval_lists_the_public_fields_and_flags_personal_data_far_down(desk):
    page = desk.person.open(f"/manage/sources/{register(desk, 300, approved=False)}")
    rows = {row.findtext("th"): " ".join(row.text_content().split()) for row in page.html.find_class("public-field")}
    assert list(rows) == ["說明", "捐贈人", "編號", "題名", "質材", "使用限制"]
    assert "洽 0912-345-678 a telephone number · P250" in rows["說明"] and "Personal data?" in rows["捐贈人"]
    assert rows["題名"] == "題名 298 明信片0明信片2明信片4"


def test_a_program_can_approve_exactly_what_it_has_seen(desk):
    name = register(desk, approved=False)
    decision = {"approve": True, "seen": desk.api("manager", "GET", f"/sources/{name}")["basis"]}
    desk.api("manager", "PUT", f"/sources/{name}/files", files={"files": ("另一份.csv", table(9))})
    desk.api("manager", "POST", f"/sources/{name}/decision", 400, json=decision)
    decision["seen"] = desk.api("manager", "GET", f"/sources/{name}")["basis"]
    assert desk.api("manager", "POST", f"/sources/{name}/decision", json=decision)["state"] == "active"


def test_the_preview_says_why_a_record_is_withheld_and_the_form_opens_it(desk):
    page = desk.person.open(f"/manage/sources/{(name := register(desk))}/mapping")
    assert "Its 使用限制 is “不開放（至2030年）”" in page.text and "Its 使用限制 is empty" in page.text
    assert "83% filled" in page.html.xpath("string(//li[@data-field='使用限制'])")
    effect = desk.person.send(mapping_form(page, **{control(page, "使用限制", "open"): ["restricts", "=開放", "="]}))
    assert "P3" not in titles(desk.catalogue, name)
    desk.person.send(effect.form("/apply"))
    assert sorted(titles(desk.catalogue, name)) == ["P0", "P2", "P3", "P4", "P5"]


def test_a_refused_edit_keeps_the_other_edits(desk):
    page = desk.person.open(f"/manage/sources/{register(desk)}/mapping")
    title, split = control(page, "題名", "common"), control(page, "說明", "split")
    refused = desk.person.send(mapping_form(page, **{title: "", split: "、"}))
    assert refused.status == 400 and "needs a title" in refused.text
    assert "split: 、" in desk.person.send(mapping_form(refused, **{title: "title"})).form("/apply")[1]["text"][0]


def test_a_reports_unknown_code_is_given_its_meaning(desk):
    name = register(desk)
    report = desk.person.open(f"/manage/sources/{name}/report")
    page = desk.person.open(report.html.xpath("//a[contains(@href, 'code=')]/@href")[0])
    menu = page.html.xpath("//*[@id='code']//select/@name")[0]
    desk.person.send(desk.person.send(mapping_form(page, **{menu: "=紙本"})).form("/apply"))
    assert "No issues." in desk.person.open(f"/manage/sources/{name}/report").text
    assert ["質材", "紙本"] in desk.http.get(f"/api/v1/records/{name}.P2").json()["native"]


def test_the_effect_on_a_source_not_yet_harvested_shows_what_will_be_public(desk):
    page = desk.person.open(f"/manage/sources/{register(desk, harvested=False)}/mapping")
    effect = desk.person.send(mapping_form(page, **{control(page, "購價", "public"): "yes"}))
    assert "Nothing that is hidden" not in effect.text and "no stored records yet" in effect.text
    assert "購價 4 000元" in effect.text


@pytest.mark.parametrize(
    "file",
    [
        ("目錄.pdf", b"%PDF-1.7\n\xe2\xe3\xcf\xd3"),
        ("空.csv", b""),
        ("表頭.csv", table(0)),
        ("薪資.csv", "姓名,月薪\n甲,1\n".encode()),
    ],
    ids=["a PDF", "empty", "only a header", "another table"],
)
def test_files_that_give_no_record_replace_nothing(desk, file):
    name = register(desk)
    refused = desk.person.send(desk.person.open(f"/manage/sources/{name}/settings").form("/files"), {"files": file})
    assert refused.status == 400 and "the old ones stay" in refused.text
    desk.api("manager", "PUT", f"/sources/{name}/files", 400, files={"files": file})
    assert [each.name for each in uploaded_files.files_of(desk.catalogue, desk.catalogue.source(name))] == [
        "明信片.csv"
    ]
    assert harvest(desk.catalogue, name).counts["unchanged"] == 4


def test_new_files_are_previewed_and_then_do_what_was_shown(desk):
    name = register(desk)
    file = {"files": ("新版.csv", table(9).replace(b"P0,", b"P10,").replace("明信片0".encode(), "新卡".encode()))}
    shown = desk.person.send(desk.person.open(f"/manage/sources/{name}/settings").form("/files"), file)
    assert "Added4Changed0Unchanged3Deleted1Withheld2" in shown.text and len(titles(desk.catalogue, name)) == 4
    desk.person.send(shown.form("/replace"))
    counts = desk.api("manager", "GET", f"/sources/{name}")["runs"][0]["counts"]
    assert [counts[each] for each in ("new", "changed", "unchanged", "deleted", "withheld")] == [4, 0, 3, 1, 2]


@pytest.mark.parametrize("cron", ["", "0 2 * * *", "17 * * * *", "30 4 * * 7", "5 23 31 * *", "*/15 9-17 * * mon-fri"])
def test_saving_the_menus_untouched_keeps_any_schedule(desk, tmp_path, cron):
    (tmp_path / "a.csv").write_text("title\n潮汐表\n", "utf-8")
    add_and_harvest(desk.catalogue, name := f"timed{next(NUMBERS)}", tmp_path / "a.csv", schedule=cron)
    page = desk.person.open(f"/manage/sources/{name}/settings")
    desk.person.send(page.form("/settings", title="改名"))
    assert (desk.catalogue.source(name).title, desk.catalogue.source(name).schedule) == ("改名", cron)


@pytest.mark.parametrize(
    ("frequency", "cron"), [("never", ""), ("hourly", "0 * * * *"), ("daily", "0 6 * * *"), ("monthly", "0 6 15 * *")]
)
def test_the_menus_make_a_schedule(frequency, cron):
    assert ScheduleMenus(frequency, "3", "15", "06:00").cron("0 2 * * *") == cron
