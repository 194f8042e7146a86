"""Code tables, candidates and authority entries at the desk and in the API, and the picker in a browser."""

from itertools import count
from xml.sax.saxutils import escape

import pytest

from tests.accounts.support import Person
from tests.browser import browser, new_page, serious_violations  # noqa: F401
from tests.support import remap
from tests.web.desk.form_cases import values_of
from tests.web.desk.support import in_this_process, open_desk
from unioncat.account import OPERATOR
from unioncat.editing import sources
from unioncat.http.access import COOKIE
from unioncat.ingest import dry_run
from unioncat.jobs import runner
from unioncat.jobs.job import Job, perform
from unioncat.manage import authority_actions, code_actions, previews
from unioncat.mappings.form.code_edits import CodeEdit
from unioncat.source import MappingVersion

MAPPING = """\
match: 件
id: "{號}"
codes:
  類: {奏摺: [奏副, 原奏], 題本: [題副], 圖: []}
  可否: {甲: 開放}
fields:
  號: {}
  類: {codes: 類, open: true}
  本: {codes: 類, by: 類, open: true}
  主題: {codes: [], open: true, repeats: true}
  質材: {codes: [紙本, 絹本, A&B], synonyms: {帋: 紙本}}
  等級: {}
  狀態: {codes: [完成, 撤回]}
  作者: {authority: person}
  捐贈者: {authority: person, audience: staff}
  密註: {codes: [], open: true, rank: S}
  地點: {repeats: true, fields: {原名: {authority: place, preferred_name: 今名}, 今名: {}}}
withheld_if: 狀態[.=撤回]
common: {title: "{號}", creator: "{作者}", rights: "{等級|lookup 可否}"}
"""
RECORDS = [
    {"類": "奏摺", "本": "奏底", "主題": "漕運", "質材": "帋", "作者": "王鼎", "捐贈者": "某甲", "等級": "乙"},
    {"類": "題本", "本": "奏副", "主題": "漕運", "質材": "木板", "密註": "機密"},
    {"類": "詔", "本": "詔稿", "主題": "河工", "質材": "A&B", "狀態": "撤回", "作者": "某乙"},
    {"類": "圖", "本": "輿圖", "質材": "ＣＤ"},
]
NUMBERS = count()


@pytest.fixture(scope="module")
def desk(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(previews, "run", in_this_process)
        patch.setattr(runner, "start", perform)
        with open_desk(tmp_path_factory.mktemp("home"), ["manager"]) as opened:
            yield opened


class Archive:
    def __init__(self, desk):
        self.catalogue, self.name, self.person = desk.catalogue, f"a{next(NUMBERS)}", Person(desk, "manager")
        self.here = f"/manage/sources/{self.name}"
        sources.create(self.catalogue, OPERATOR, self.name, MappingVersion("m.yaml", MAPPING))
        rows = (
            "".join(f"<{k}>{escape(v)}</{k}>" for k, v in ({"號": f"N{n}"} | row).items())
            for n, row in enumerate(RECORDS)
        )
        (path := self.catalogue.settings.home / "in.xml").write_text(
            f"<r><件>{'</件><件>'.join(rows)}</件></r>", "utf-8"
        )
        perform(self.catalogue, Job(self.name, "import", path=path))

    @property
    def source(self):
        return self.catalogue.source(self.name)

    def table(self, name):
        return next(each for each in code_actions.tables_of(self.catalogue, self.source) if each.name == name)

    def open(self, table, query=""):
        return self.person.open(f"{self.here}/codes/{self.table(table).ids[0]}?{query}")

    def send(self, page, having, **entered):
        form = next(each for each in page.html.forms if each.xpath(".//*[@name=$name]", name=having))
        return self.person.send((form.action, values_of(form) | entered))

    def mapped(self):
        return [each.mapped for each in dry_run.every_record(self.catalogue, self.name)]


@pytest.fixture
def archive(desk):
    return Archive(desk)


def test_a_table_changes_without_a_remap_and_leaves_what_a_remap_would(archive, monkeypatch):
    def adding(code, *under):
        return CodeEdit("add", under, written=((code, None),))

    monkeypatch.setattr(runner, "start", None)
    for table, edit in [
        ("主題", adding("漕運")), ("主題", adding("河道")), ("主題", adding("鹽政")), ("質材", adding("木片")),
        ("質材", CodeEdit("remove", (), "紙本")), ("質材", CodeEdit("change", (), "A&B", (("布", None),))),
        ("類", adding("詔")), ("類", adding("詔稿", "詔")), ("類", adding("輿圖", "圖")),
        ("類", CodeEdit("remove", (), "題本")),
    ]:  # fmt: skip
        assert code_actions.edit(archive.catalogue, OPERATOR, archive.source, archive.table(table).ids[0], edit) is None
        changed = archive.mapped()
        remap(archive.catalogue, archive.name)
        assert changed == archive.mapped(), edit


def test_a_cascade_is_edited_on_its_pages_and_a_stale_form_loses_nothing(archive):
    branch, code = archive.open("類", "under=奏摺"), archive.open("類", "under=題本&code=題副")
    assert "Records that have this code: 0." in archive.open("類", "under=奏摺&code=奏副").text
    upper = archive.open("類", "code=題本")
    assert "Records that have this code: 1." in upper.text
    archive.send(upper, "remove")
    archive.send(branch, "codes", codes="奏稿\r\n\r\n奏副\r\n副摺", position="2")
    archive.send(branch, "up", up="原奏")
    assert list(archive.table("類").codes["奏摺"]) == ["奏副", "奏稿", "原奏", "副摺"]
    refused = archive.send(code, "change", code="題本副")
    assert refused.status == 409 and refused.html.xpath("//textarea")[0].value.strip() == "題本副"


def test_an_edit_that_may_publish_is_asked_about_first(archive):
    asked = archive.send(archive.open("狀態", "code=撤回"), "change", code="撤銷")
    assert "withheld_if: 狀態[.=撤回]" in asked.text and "撤回" in archive.table("狀態").codes
    archive.send(asked, "agreed")
    assert list(archive.table("狀態").codes) == ["完成", "撤銷"] and archive.mapped()[2].record.status == "withheld"

    asked = archive.send(archive.open("可否"), "codes", codes="乙\t館內")
    assert "Changed · 1" in asked.text and "rights" not in archive.mapped()[0].record.fields
    archive.send(asked, "agreed")
    assert archive.mapped()[0].record.fields["rights"] == ["館內"]
    assert "Changed · 1" in archive.send(archive.open("質材"), "codes", codes="CD").text


def test_candidates_go_to_their_table_or_to_a_new_entry(archive):
    def rows():
        page = archive.person.open(f"{archive.here}/candidates")
        return {row.findtext("th").strip(): row for row in page.html.xpath("//tbody/tr")}

    found = rows()
    assert next(iter(found)) == "漕運" and found["漕運"].findtext("td") == "2"
    assert set(found) == {"漕運", "河工", "奏底", "奏副", "詔", "輿圖", "王鼎", "某甲", "某乙"}
    for value in ("漕運", "奏底"):
        archive.person.send(((form := found[value].find(".//form")).action, values_of(form)))
    assert "奏底" in archive.table("類").codes["奏摺"]
    pages = {name: archive.person.open(found[name].find(".//a").get("href")) for name in ("王鼎", "某甲", "某乙")}
    assert [name for name, page in pages.items() if "publishes the name" in page.text] == ["某甲", "某乙"]
    assert archive.send(pages["王鼎"], "kind").url.path.endswith("/candidates")
    assert found.keys() - rows().keys() == {"漕運", "奏底", "王鼎"}


def test_an_entry_is_edited_in_the_api_and_audited(desk):
    entry = desk.api("manager", "POST", "/authorities/entries", 201, json={"kind": "person", "name": "蘇軾"})
    here = f"/authorities/entries/{entry['id']}"
    desk.api("manager", "PUT", here, json=entry | {"variants": ["東坡居士"], "details": {"籍貫": ["眉山"]}})
    assert "Birthplace: 眉山" in str(desk.api("manager", "PUT", here, 409, json=entry | {"note": "詞人"}))
    assert "蘇軾" in str(desk.http.get("/api/v1/search?q=東坡居士").json()["widened"])
    assert "Birthplace: (none) → 眉山" in Person(desk, "manager").open("/manage/audit").text
    desk.api("manager", "DELETE", f"{here}?version={entry['version']}", 409)
    desk.api("manager", "DELETE", here, 204)
    assert desk.http.get(f"/authorities/{entry['id']}").status_code == 404


@pytest.mark.parametrize(
    ("dates", "fits"),
    [
        ("1800-02-31/1800-03-01", [None] * 2),
        ("1790/", [True, False]),
        ("../-0200", [False] * 2),
        ("1800-01-30/1800-01-30", [True, False]),
    ],
)
def test_terms_take_any_interval(desk, dates, fits):
    if not desk.api("manager", "GET", "/authorities/entries?name=李紱")["total"]:
        sources.create(desk.catalogue, OPERATOR, "terms", MappingVersion("oai-dc"))
        for life in ("1400/1450", "1770/1820"):
            authority_actions.add_entry(desk.catalogue, OPERATOR, "person", {"name": ["李紱"], "dates": [life]})
    headers = {"Cookie": f"{COOKIE}={Person(desk, 'manager').session}"}
    answer = desk.http.get("/manage/sources/terms/terms", params={"q": "李绂", "dates": dates}, headers=headers)
    assert [each["fits"] for each in answer.json()["terms"]] == fits


def test_a_name_is_added_and_then_picked_by_keyboard(desk, archive, new_page):  # noqa: F811
    authority_actions.add_entry(desk.catalogue, OPERATOR, "place", {"name": ["開封"], "variants": ["汴京"]})
    page = new_page(desk.address)
    page.context.add_cookies([{"name": COOKIE, "value": archive.person.session, "url": desk.address}])
    page.goto("/manage/authorities/entries/new?kind=person")
    for name, text in {"name": "林逋", "dates": "967/1028", "variants": "君復、和靖先生"}.items():
        page.fill(f"#{name}", text)
    page.get_by_role("button", name="Save").click()

    page.goto(f"{archive.here}/records/new")
    author = page.locator("[data-path='作者']")
    author.fill("和靖")
    page.get_by_role("option", name="林逋 967/1028").wait_for()
    author.press("ArrowDown")
    assert not serious_violations(page)
    author.dispatch_event("keydown", {"key": "Enter", "isComposing": True})
    assert author.input_value() == "和靖"
    author.press("Enter")
    assert author.input_value() == "林逋" and author.get_attribute("aria-expanded") == "false"

    former = page.locator("[data-path='地點/原名']")
    former.fill("汴京")
    former.press("Tab")
    page.locator("[data-path='地點/今名']").evaluate(
        "each => new Promise(done => { const wait = () => each.value ? done() : setTimeout(wait, 20); wait(); })"
    )
    assert (former.input_value(), page.input_value("[data-path='地點/今名']")) == ("汴京", "開封")
