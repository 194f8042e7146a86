"""Faults are shown in the reader's language on pages, and in English in the API."""

import pytest
from fastapi.testclient import TestClient
from lxml import html

from tests.reports.support import add_letters
from unioncat.account import OPERATOR, Account
from unioncat.accounts import credentials, users
from unioncat.catalogue import Catalogue
from unioncat.server import create_app
from unioncat.settings import Settings

REPORT = "/manage/sources/letters/report"


@pytest.fixture(scope="module")
def client(tmp_path_factory):
    with Catalogue(Settings(tmp_path_factory.mktemp("faults") / "home")) as catalogue:
        add_letters(catalogue)
        users.add(catalogue, OPERATOR, Account("manager", "manager"), "a password for tests")
        session = credentials.open_session(catalogue, "manager")
        yield TestClient(
            create_app(catalogue), headers={"Authorization": f"Bearer {session}", "Accept-Language": "zh-TW"}
        )


def notice(response, status):
    assert response.status_code == status
    return " ".join(html.fromstring(response.text).find_class("notice")[0].text_content().split())


@pytest.mark.parametrize(
    ("address", "status", "english", "chinese"),
    [
        ("/manage/accounts", 403, "only a supervisor can do this", "只有系統主管可以執行這項操作。"),
        (
            f"{REPORT}/register?level={{x}}",
            400,
            "the mapping has no level “{x}”; it has none",
            "對應表不分層級，因此沒有「{x}」層級。",
        ),
        ("/search?size=999", 400, "size: Input should be less than or equal to 200", "size：不得大於 200"),
        (
            f"{REPORT}/records?nature=old",
            400,
            "nature: Input should be 'new' or 'updated'",
            "nature：須為 'new'或'updated'",
        ),
    ],
)
def test_a_refusal_is_translated_on_the_page_but_not_in_the_api(client, address, status, english, chinese):
    assert notice(client.get(address), status) == chinese
    assert notice(client.get(address, headers={"Accept-Language": "en"}), status) == english
    assert client.get(f"/api/v1{address}").json() == {"detail": english}


def test_a_refused_form_says_why_in_chinese(client):
    assert notice(client.post("/manage/me/tokens", data={"label": " "}), 400) == "無法完成： 請填寫權杖的用途。"


def test_an_authority_files_faults_and_warnings_are_in_chinese_under_the_senders_name(client):
    def upload(text, prefix=""):
        return client.post(f"{prefix}/manage/authorities", files={"file": ("人名.csv", text.encode())})

    nameless = "權威名稱,生卒年\n林逋,967/1028\n,1037/1101\n"
    assert notice(upload(nameless), 400) == "無法完成： 未匯入 人名.csv。第 3 列：款目沒有名稱。"
    assert upload(nameless, "/api/v1").json() == {"detail": "人名.csv was not imported: row 3: the entry has no name"}
    assert "「身高」不是權威檔的欄位，已略過。" in notice(upload("權威名稱,生卒年,身高\n林逋,967/1028,170\n"), 200)
