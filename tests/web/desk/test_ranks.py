"""What each rank gets of the reports, the history and the blank forms, and that no route shows it a hidden level."""

import io
import re
from urllib.parse import quote
from zipfile import ZipFile

import pytest
from fastapi.routing import iter_route_contexts

from tests.accounts.support import Person
from tests.browser import PHONE, browser, new_page, scrolls_sideways, serious_violations  # noqa: F401
from tests.reports import deeds
from tests.support import add_and_harvest, harvest
from tests.web.desk.support import PASSWORD, open_desk
from unioncat.account import OPERATOR
from unioncat.accounts import credentials, users
from unioncat.catalogue import runs
from unioncat.editing import records, sources
from unioncat.http.access import API, COOKIE, DESK
from unioncat.server import create_app

SECRET = "機密"
YIMAY = deeds.PEOPLE[0]
HERE = f"{DESK}/sources/deeds"


def table(contracts, turn):
    """The last two rows are a contract without its number, and one with too many cells."""
    rows = [f"{n},地契{turn},,," for n in range(1, 4)]
    rows += [f",,{n},{SECRET}立契者{turn},{SECRET}方式{turn}" for n in range(1, contracts + 1)]
    return "\n".join(["編號,題名,所屬件號,立契者,方式", *rows, f",,1,{SECRET}重號,", f',,99,{SECRET},"壞了', ""])


@pytest.fixture(scope="module")
def desk(tmp_path_factory):
    """A catalogued source, and a harvested one whose second run has changed contracts and is held."""
    folder = tmp_path_factory.mktemp("ranks")
    with open_desk(folder / "home", []) as opened:
        catalogue, path = opened.catalogue, folder / "sheet.csv"
        for each in deeds.PEOPLE:
            users.add(catalogue, OPERATOR, each, PASSWORD)
        (folder / "deeds.yaml").write_text(deeds.MAPPING, "utf-8")
        path.write_text(table(20, 1), "utf-8")
        add_and_harvest(catalogue, "sheet", path, folder / "deeds.yaml")
        deeds.assign(catalogue, "sheet")
        source = deeds.create(catalogue, "deeds")
        sources.import_path(catalogue, OPERATOR, "deeds", path)
        path.write_text(table(2, 2).rpartition(",,99")[0], "utf-8")
        assert harvest(catalogue, "sheet").outcome == "held"
        deeds.change(catalogue, "yimay", source, "contract-1", 立契者=f"{SECRET}改過")
        deeds.change(catalogue, "chen", source, "1", 題名="杜賣契", 語文="蒙文")
        records.delete(catalogue, YIMAY, source, "deeds.contract-2")
        yield opened


def get(desk, who, address):
    if who not in (sessions := vars(desk).setdefault("sessions", {})):
        sessions[who] = credentials.open_session(desk.catalogue, who)
    return desk.http.get(address, headers={"Authorization": f"Bearer {sessions[who]}"})


def has_secret(answer):
    if answer.content.startswith(b"PK"):
        book = ZipFile(io.BytesIO(answer.content))
        return any(re.search(f"{SECRET}|&#{ord(SECRET[0])};", book.read(n).decode()) for n in book.namelist())
    return SECRET in answer.text


def test_no_route_shows_a_proofreader_a_contract(desk):
    every = iter_route_contexts(create_app(desk.catalogue).routes)
    paths = {each.path for each in every if each.path.startswith((API, DESK)) and "GET" in each.methods}
    leaks, shown = set(), set()
    for name, path in ((name, path) for name in ("sheet", "deeds") for path in sorted(paths)):
        run = runs.history(desk.catalogue, name)[0].id
        address = path.replace("{name}", name).replace("{run}", str(run)).replace("{id}", f"{name}.contract-1")
        asked = ["id=contract-1", "id=立契者", "id=壞了"] if path.endswith("/why") else ["by=common:title&q=立契者"]
        if re.search("/report(/records|/proofreading|/register|/statistics)?$|/history$", path):
            asked += ["level=契約檔&by=方式", *["level=契約檔&format=csv", "format=csv"] * path.startswith(DESK)]
            asked += ["status=rejected"] * path.endswith("/records")
        for query in asked:
            answer = get(desk, "chen", f"{address}?{query}")
            assert answer.status_code < 500, address
            if has_secret(answer):
                leaks.add((name, path, query))
            elif "{name}" in path and (name, path) not in shown and has_secret(get(desk, "yimay", str(answer.url))):
                shown.add((name, path))
    assert leaks == set()
    # The same requests do show it to rank N, so the secret is where these routes look.
    tails = ["", "/records", "/why", "/proofreading", "/register", "/statistics", "/spreadsheet"]
    expected = {("sheet", f"{door}/sources/{{name}}/report{tail}") for door in (API, DESK) for tail in tails}
    expected |= {("sheet", f"{API}/sources/{{name}}{tail}") for tail in ("/held", "/runs/{run}/changes")}
    expected |= {("sheet", f"{DESK}/sources/{{name}}{tail}") for tail in ("", "/runs/{run}")}
    expected |= {("deeds", f"{door}/sources/{{name}}/history") for door in (API, DESK)}
    assert expected - shown == set()


@pytest.mark.parametrize(
    ("kind", "who_may"), [("proofreading", "chen yimay lead"), ("register", "yimay lead"), ("statistics", "lead")]
)
def test_each_report_of_a_catalogued_source_has_its_rank(desk, kind, who_may):
    for who in ("chen", "yimay", "lead"):
        for door, query in ((DESK, ""), (DESK, "?format=csv"), (API, "")):
            status = get(desk, who, f"{door}/sources/deeds/report/{kind}{query}").status_code
            assert status == (200 if who in who_may else 403), (who, door, query)
        assert (f"/report/{kind}" in get(desk, who, f"{HERE}/report/why").text) == (who in who_may)
    assert get(desk, "chen", f"{DESK}/sources/sheet/report/{kind}").status_code == 200


def test_the_records_of_a_catalogued_source_lead_to_their_own_pages(desk):
    for tail in ("", "/records", "/why?id=1", "/proofreading", "/register", "/statistics?by="):
        text = get(desk, "lead", f"{HERE}/report{tail}").text
        assert f'"{HERE}/records/deeds.1"' in text and "sheet.csv" not in text, tail
    assert f'"{HERE}/records/deeds.1/history"' in get(desk, "chen", f"{HERE}/history?number=1").text
    rejected = desk.api("lead", "GET", "/sources/deeds/report/records?status=rejected")["records"][0]["id"]
    assert (
        "#" in rejected
        and f"/records/{quote(rejected)}" in get(desk, "lead", f"{HERE}/report/records?status=rejected").text
    )


def test_the_api_pages_the_history_and_only_a_supervisor_discards_it(desk):
    first = desk.api("yimay", "GET", "/sources/deeds/history?size=1")
    second = desk.api("yimay", "GET", f"/sources/deeds/history?size=1&start={first['next']}")
    assert [(each["changes"][0]["action"], each["changes"][0]["account"]) for each in (first, second)] == [
        ("deleted", "yimay"),
        ("changed", "chen"),
    ]
    desk.api("chen", "GET", "/sources/sheet/history", 400)
    desk.api("lead", "POST", "/sources/deeds/history/discard?years=1", 403)
    desk.api("head", "POST", "/sources/deeds/history/discard?years=1&seen=5", 409)
    assert desk.api("head", "GET", "/sources/deeds/history/discard?years=1")["revisions"] == 0


def test_a_blank_form_has_its_levels_fields_and_needs_its_rank(desk):
    blank = Person(desk, "yimay").open(f"{HERE}/blank?level=契約檔")
    assert "Item's number * Party Acquisition 購買 捐贈" in blank.text
    assert [get(desk, "chen", f"{HERE}/blank?level={level}").status_code for level in ("件", "契約檔", "卷")] == [
        200,
        403,
        400,
    ]
    assert "建檔者" not in Person(desk, "chen").open(f"{HERE}/blank?level=件").text
    assert "Contract" not in Person(desk, "chen").open(f"{HERE}/blank").text


def test_a_supervisor_enters_a_cataloguers_particulars(desk):
    head = Person(desk, "head")
    entered = {"name": "wu", "role": "cataloguer", "full_name": "吳淑芬", "name_code": "ym01", "group_name": "丙組"}
    refused = head.send(head.open(f"{DESK}/accounts").form("/accounts", **entered))
    assert refused.status == 400 and "“YM01” is another account's" in refused.text
    added = head.send(refused.form("/accounts", name_code="SF03"))
    head.send(added.form("/accounts/wu", sources=["deeds"], group_code="C"))
    assert "吳淑芬 · SF03 · Cataloguer (rank N) · 丙組 · C" in Person(desk, "wu").open(f"{DESK}/me").text
    changed = desk.api("head", "PATCH", "/accounts/wu", json={"role": "proofreader", "name_code": ""})
    assert [changed[key] for key in ("rank", "full_name", "name_code", "sources")] == ["PT", "吳淑芬", "", ["deeds"]]
    desk.api("yimay", "POST", "/sources/sheet/harvest", 403)


def test_the_pages_suit_a_phone_and_a_screen_reader(desk, new_page):  # noqa: F811
    page = new_page(desk.address, "zh-TW", PHONE)
    secret = credentials.open_session(desk.catalogue, "head")
    page.context.add_cookies([{"name": COOKIE, "value": secret, "url": desk.address}])
    for tail in ("/history?action=changed", "/history/discard", "/blank?level=契約檔", "/report/statistics?by="):
        page.goto(HERE + tail)
        assert not scrolls_sideways(page) and serious_violations(page) == [], tail
