"""Checking an endpoint from the desk and through its API."""

from types import SimpleNamespace

import pytest
from fastapi.testclient import TestClient
from lxml import html

from tests.harvester.partner import Answer
from tests.web.desk.support import LOOPBACK, endpoint, in_this_process
from unioncat.account import OPERATOR, Account
from unioncat.accounts import credentials, users
from unioncat.catalogue import Catalogue, sources
from unioncat.manage import kept_checks, previews
from unioncat.server import create_app
from unioncat.settings import Settings
from unioncat.source import Source

KEY = "Zq7vK2xw"


@pytest.fixture(scope="module")
def desk(tmp_path_factory):
    with Catalogue(Settings(tmp_path_factory.mktemp("checks") / "home", allowed_networks=LOOPBACK)) as catalogue:
        app, clients = create_app(catalogue), {}
        for name in ("partner", "other"):
            users.add(catalogue, OPERATOR, Account(name, "partner"), "a password for tests")
            headers = {"Authorization": f"Bearer {credentials.open_session(catalogue, name)}", "Accept-Language": "en"}
            clients[name] = TestClient(app, headers=headers)
        yield SimpleNamespace(catalogue=catalogue, **clients)


@pytest.fixture
def quick_previews(monkeypatch):
    monkeypatch.setattr(previews, "run", in_this_process)


@pytest.mark.parametrize("works", [True, False])
def test_the_probe_leads_to_a_page_in_either_language(desk, partner, quick_previews, works):
    partner.spoil = lambda _, answer: answer if works else Answer(f"bad key {KEY}".encode(), 403)
    probed = desk.partner.post("/manage/register/probe", data={"location": f"{partner.url}?key={KEY}"})
    [form] = html.fromstring(probed.text).xpath("//form[@action='/manage/register/check']")
    page = desk.partner.post(form.action, data=dict(form.form_values()))
    assert f"Faults: {int(not works)}." in page.text and KEY not in page.text + probed.text
    assert partner.requests[-1].arguments["key"] == KEY
    asked = len(partner.requests)
    _, chinese, *downloads = html.fromstring(page.text).xpath("//nav/a/@href")
    assert "協定的要求" in desk.partner.get(page.url.path + chinese).text
    for link, language in zip(downloads, ("zh-Hant", "en"), strict=True):
        file = desk.partner.get(page.url.path + link)
        assert "attachment" in file.headers["content-disposition"]
        assert f'lang="{language}"' in file.text and "<style>" in file.text and "<nav>" not in file.text
    assert len(partner.requests) == asked
    assert desk.other.get(page.url).status_code == 404


def test_a_source_is_checked_in_a_limited_process(desk, partner):
    partner.clock = "2021-01-01T00:00:00Z"
    sources.add(desk.catalogue, Source("maps", partner.url, owner="partner"), sources.named_mapping("oai-dc"))
    page = desk.partner.post("/api/v1/manage/sources/maps/check?language=zh-Hant").json()
    [clock] = (each for each in page["checks"] if each["verdict"] == "fault")
    assert clock["name"] == "clock" and "時鐘" in clock["findings"][0]["text"]
    assert desk.other.post("/manage/sources/maps/check").status_code == 404


def test_the_api_gives_the_page_as_a_file(desk, partner, quick_previews):
    answer = desk.partner.post("/api/v1/manage/registration/check?format=html", json={"location": partner.url})
    assert "attachment" in answer.headers["content-disposition"] and "Faults: 0." in answer.text


def test_only_the_latest_results_are_kept(desk, partner, quick_previews, monkeypatch):
    monkeypatch.setattr(kept_checks, "_MOST_KEPT", 2)
    sources.add(desk.catalogue, Source("plans", partner.url, owner="other"), sources.named_mapping("oai-dc"))
    pages = [desk.other.post("/manage/sources/plans/check").url for _ in range(3)]
    assert [desk.other.get(each).status_code for each in pages] == [404, 200, 200]
    monkeypatch.setattr(kept_checks, "_KEPT_SECONDS", -1)
    assert desk.other.get(pages[-1]).status_code == 404


def test_our_own_provider_has_no_fault(desk, tmp_path, quick_previews):
    with endpoint(tmp_path / "own") as address:
        page = desk.partner.post("/api/v1/manage/registration/check", json={"location": address}).json()
    assert [each["findings"] for each in page["checks"] if each["verdict"] == "fault"] == []
