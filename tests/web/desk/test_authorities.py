"""Listing and removing authority files: at the desk, through the API and in a terminal."""

import pytest
from lxml import html

from tests.support import cli, json_lines
from tests.web.desk.support import open_desk
from unioncat.accounts import audit, credentials
from unioncat.catalogue import authorities

HERE = "/manage/authorities"


@pytest.fixture(scope="module")
def desk(tmp_path_factory):
    with open_desk(tmp_path_factory.mktemp("home"), ["manager"]) as opened:
        secret = credentials.open_session(opened.catalogue, "manager")
        opened.http.headers.update({"Authorization": f"Bearer {secret}", "Accept-Language": "en"})
        yield opened


def first_form(desk, action):
    return html.fromstring(desk.http.get(HERE).text).xpath(f"//form[contains(@action, '{action}')]")[0]


def send(desk, form, **options):
    return desk.http.post(form.action, data=dict(form.form_values()), **options)


def upload(desk, name, *places):
    return desk.api("manager", "POST", "/authorities", files={"file": (name, "\n".join(["地名", *places, ""]))})


def test_a_form_acts_once_and_only_on_the_file_that_it_showed(desk):
    form, file = first_form(desk, HERE), {"file": ("地名.csv", "地名\n淡水\n基隆\n")}
    assert [send(desk, form, files=file).status_code for _ in range(2)] == [200, 303]
    assert [each.action for each in audit.entries(desk.catalogue, "地名.csv")] == ["authority.import"]

    form = first_form(desk, "/remove")
    upload(desk, "地名.csv", "淡水", "鹿港")
    refused = send(desk, form)
    assert (refused.status_code, "the file “地名.csv” has changed" in refused.text) == (409, True)

    upload(desk, "港口.csv", "淡水")
    form = first_form(desk, "/remove")
    desk.api("manager", "DELETE", f"/authorities/{authorities.find_file(desk.catalogue, '地名.csv').id}")
    assert "entries that would go was 0, and is now 1" in send(desk, form).text

    form, other = first_form(desk, "/remove"), first_form(desk, "/remove")
    assert "Entries that went with it: 1" in send(desk, form).text
    assert (send(desk, form).status_code, send(desk, other).status_code) == (303, 404)
    assert audit.entries(desk.catalogue, "港口.csv")[0].action == "authority.remove-file"


def test_the_operators_files_are_listed_without_their_folder(desk, tmp_path):
    home = desk.catalogue.settings.home
    (path := tmp_path / "寺廟.csv").write_text("地名\n龍山寺\n天后宮\n", "utf-8")
    authorities.import_file(desk.catalogue, path)
    upload(desk, "古蹟.csv", "龍山寺")
    listed = desk.api("manager", "GET", "/authorities")
    assert [(each["name"], each["uploaded"], each["entries"], each["shared"]) for each in listed] == [
        ("古蹟.csv", True, 1, 1),
        ("寺廟.csv", False, 2, 1),
    ]
    page = desk.http.get(HERE).text
    assert "寺廟.csv" in page and tmp_path.name not in page + str(listed)
    assert json_lines(cli(home, "authority", "files", "--json").stdout) == listed
    assert "1 removed, 1 kept" in cli(home, "authority", "remove-file", path).stderr
    address = f"/authorities/{listed[0]['id']}?seen="
    desk.api("manager", "DELETE", f"{address}other", 409)
    assert desk.api("manager", "DELETE", address + listed[0]["version"])["removed"] == 1
