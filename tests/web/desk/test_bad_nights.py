"""Seeing, deciding on and undoing a run: at the desk, through the API and in a terminal."""

import pytest
from lxml import html

from tests.harvester.faulty import Faulty
from tests.harvester.partner import Item, identifier, serve
from tests.support import add_and_harvest, cli, harvest, json_lines, titles
from tests.web.desk.support import open_desk
from unioncat.accounts import credentials
from unioncat.ingest import deletions
from unioncat.web.desk import sources


@pytest.fixture(scope="module")
def desk(tmp_path_factory):
    with open_desk(tmp_path_factory.mktemp("home"), ["manager"]) as opened:
        opened.http.headers["Authorization"] = f"Bearer {credentials.open_session(opened.catalogue, 'manager')}"
        yield opened


@pytest.fixture
def partner(desk):
    partner = Faulty(faults=["token needs prefix"])
    with serve(partner) as url:
        add_and_harvest(desk.catalogue, "p", url.replace("//", "//reader:tea7garden@") + "?key=tea7garden")
        partner.wait(days=3)
        yield partner
        deletions.remove_source(desk.catalogue, "p")


def opened(desk, path="", language="en"):
    answer = desk.http.get(f"/manage/sources/p{path}", headers={"Accept-Language": language}).raise_for_status()
    assert "tea7garden" not in answer.text
    return html.fromstring(answer.text)


def submit(desk, page, action, **more):
    [form] = page.xpath(f"//form[contains(@action, '/{action}')]")
    return desk.http.post(form.action, data=dict(form.form_values()) | more, headers={"Accept-Language": "en"})


def flatten(partner, numbers):
    for number in numbers:
        partner.items[identifier(number)] = Item("<b>Untitled", partner.now())
    partner.wait(days=3)


def test_a_page_releases_only_what_it_showed_and_the_run_can_be_undone(desk, partner, monkeypatch):
    monkeypatch.setattr(sources, "CHANGES_SHOWN", 10)
    before = titles(desk.catalogue)
    flatten(partner, range(1, 13))
    harvest(desk.catalogue, "p")
    page = opened(desk, language="zh-TW")
    assert "23 筆資料中有 12 筆會失去題名" in page.find_class("attention")[0].text_content()
    assert "一併送出 metadataPrefix" in page.text_content()
    assert (page.findtext(".//del"), page.findtext(".//ins")) == ("− 題本1之0", "+ <b>Untitled")
    assert len(opened(desk, "?start=10").xpath("//ins")) == 2

    flatten(partner, range(13, 20))
    harvest(desk.catalogue, "p")
    refused = submit(desk, page, "release", discard="false")
    assert (refused.status_code, "since you opened the page" in refused.text, titles(desk.catalogue)) == (
        409,
        True,
        before,
    )
    assert submit(desk, opened(desk), "release", discard="false").status_code == 303
    assert titles(desk.catalogue) == partner.titles()

    page = opened(desk)
    [link] = page.xpath("//form[contains(@action, '/undo')]//a/@href")
    assert len(opened(desk, link.removeprefix("/manage/sources/p")).xpath("//ins")) == 10
    assert [submit(desk, page, "undo").status_code for _ in range(2)] == [303, 303]
    assert (titles(desk.catalogue), desk.api("manager", "GET", "/sources/p")["health"]) == (before, "paused")
    desk.api("manager", "POST", "/sources/p/harvest", 400)
    assert submit(desk, opened(desk), "resume").status_code == 303
    assert not desk.catalogue.source("p").paused


def test_the_api_offers_the_pairs_of_a_migration(desk, partner):
    partner.items = {f"new:{key}": Item(item.title, partner.now()) for key, item in partner.items.items()}
    harvest(desk.catalogue, "p")
    held = desk.api("manager", "GET", "/sources/p/held?limit=1")
    assert held["changes"][0]["fields"] == [
        {"field": "id", "removed": [identifier(1)], "added": [f"new:{identifier(1)}"]}
    ]
    desk.api("manager", "POST", "/sources/p/release?seen=0", 400)
    run = desk.api("manager", "POST", f"/sources/p/release?seen={held['seen']}")
    changed = desk.api("manager", "GET", f"/sources/p/runs/{run['id']}/changes")
    assert (len(changed), changed[0]["id"]) == (23, held["changes"][0]["id"])
    desk.api("manager", "GET", f"/sources/p/runs/{run['id'] + 1}/changes", 404)


def test_the_settings_keep_a_hidden_key_and_take_several_sets(desk, partner):
    location = desk.catalogue.source("p").location
    assert submit(desk, opened(desk, "/settings"), "settings", set_spec="maps\r\n\r\n staff ").status_code == 303
    source = desk.catalogue.source("p")
    assert (source.location, source.sets) == (location, ["maps", "staff"])


def test_a_bad_night_in_a_terminal(tmp_path):
    partner = Faulty(faults=["token needs prefix"])
    with serve(partner) as url:
        cli(tmp_path, "source", "add", "p", url.replace("//", "//me:tea7garden@"), "--set", "maps", "--set", "staff")
        cli(tmp_path, "harvest")
        partner.change(1)
        foreseen = cli(tmp_path, "harvest", "--dry-run").stdout
        assert foreseen.startswith(
            f"changed   {identifier(1)}  題本1之0\n    - title: 題本1之0\n    + title: 題本1之23\np ok"
        )
        assert "1 changed" in cli(tmp_path, "harvest").stdout
        [change] = json_lines(cli(tmp_path, "source", "changes", "p", "--json").stdout)
        assert change["fields"] == [{"field": "title", "removed": ["題本1之0"], "added": ["題本1之23"]}]
        assert "1 changed" in cli(tmp_path, "source", "undo", "p").stdout
        assert "p is paused" in cli(tmp_path, "harvest").stderr
        shown = cli(tmp_path, "source", "show", "p").stdout
    assert all(text in shown for text in ("paused", "maps, staff", "sent together with the metadata prefix", "//***@"))
