"""A source's page in each state of its runs."""

from dataclasses import replace

import pytest
from fastapi.testclient import TestClient
from lxml import html

from tests.reports.support import add_letters
from unioncat.account import OPERATOR, Account
from unioncat.accounts import credentials, users
from unioncat.messages import Message
from unioncat.server import create_app
from unioncat.source import Run, stamp
from unioncat.web.desk import sources


@pytest.fixture
def page_with(catalogue, monkeypatch):
    """Opens the page in Chinese, with some of the source's status replaced."""
    add_letters(catalogue)
    users.add(catalogue, OPERATOR, Account("manager", "manager"), "a password for tests")
    headers = {"Authorization": f"Bearer {credentials.open_session(catalogue, 'manager')}", "Accept-Language": "zh-TW"}
    real = sources.source_status

    def opened(**changes):
        monkeypatch.setattr(sources, "source_status", lambda *arguments: replace(real(*arguments), **changes))
        response = TestClient(create_app(catalogue), headers=headers).get("/manage/sources/letters")
        assert response.status_code == 200
        return html.fromstring(response.text)

    return opened


def ended(kind, outcome):
    return Run("letters", kind, stamp(), outcome=outcome, cause=Message("there is no file {path}", path="a.csv"))


def test_a_queued_harvest_is_followed_like_a_running_one(page_with):
    page = page_with(health="queued", runs=[])
    assert "排隊中" in page.find(".//h1").text_content()
    assert page.xpath("//*[@id='progress'] and //script[contains(@src, 'desk.js')] and //noscript/meta")
    assert not page.xpath("//form[contains(@action, '/harvest')]")


def test_a_runs_cause_is_translated(page_with):
    [notice] = page_with(health="failed", runs=[ended("remap", "failed")]).find_class("notice")
    assert notice.text == "找不到檔案 a.csv。"
