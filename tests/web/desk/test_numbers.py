"""One number has one value on every page, in the API and in a terminal."""

import re

import pytest
from lxml import html

from tests.ingest.boxes import MAPPING, files
from tests.ingest.support import Site
from tests.support import cli, harvest
from tests.web.desk.support import open_desk
from unioncat.accounts import credentials
from unioncat.catalogue import indexing

HERE = "/manage/sources/p"


@pytest.fixture
def desk(tmp_path):
    with open_desk(tmp_path / "home", ["manager"]) as opened:
        secret = credentials.open_session(opened.catalogue, "manager")
        opened.http.headers.update({"Authorization": f"Bearer {secret}", "Accept-Language": "en"})
        yield opened


def opened(desk, path):
    return html.fromstring(desk.http.get(path).raise_for_status().text)


def tiles(page):
    return {each.findtext("dt"): each.find("dd").text_content() for each in page.find_class("tiles")[0]}


def first_row(page, label):
    [table] = page.xpath(f"//div[@aria-label='{label}']/table")
    cells = (each.text_content().strip() for each in table.find("tbody/tr"))
    return dict(zip((each.text for each in table.find("thead/tr")), cells, strict=True))


def agree(desk, published, withheld, rejected, health):
    totals = {"published": published, "withheld": withheld, "rejected": rejected}
    shown = {name.title(): str(count) for name, count in totals.items()}
    status = desk.api("manager", "GET", "/sources/p")
    assert (status["totals"], status["health"]) == (totals, health)
    board, source = opened(desk, "/manage/"), opened(desk, HERE)
    for found in (tiles(board), first_row(board, "Sources"), tiles(source), tiles(opened(desk, f"{HERE}/report"))):
        assert shown.items() <= found.items()
    assert {name: first_row(source, "Runs")[f"{name} afterwards"] for name in shown} == shown
    indexing.catch_up(desk.catalogue)
    assert desk.http.get("/api/v1/search?source=p").json()["total"] == published
    assert re.search(rf"\b{published} records", opened(desk, "/collections/p").text_content())
    return source


def last_run(desk):
    """Return the latest run's counts, once its row, its page and its list of changes have been seen to agree."""
    run = desk.api("manager", "GET", "/sources/p")["runs"][0]
    kinds = [each["kind"] for each in desk.api("manager", "GET", f"/sources/p/runs/{run['id']}/changes")]
    row, page = first_row(opened(desk, HERE), "Runs"), tiles(opened(desk, f"{HERE}/runs/{run['id']}"))
    for kind, label in (("new", "Added"), ("changed", "Changed"), ("deleted", "Deleted")):
        assert run["counts"][kind] == kinds.count(kind) == int(row[label]) == int(page[label])
    return run["counts"]


def held(desk, count):
    page, answer = opened(desk, HERE), desk.api("manager", "GET", "/sources/p/held")
    [panel] = page.find_class("attention")
    assert panel.findtext("h2").endswith(f": {count}") and f"{count} of 39 records" in panel.text_content()
    assert len(panel.xpath(".//tbody/tr")) == len(answer["changes"]) == len(answer["records"]) == count
    assert answer["total"] == desk.api("manager", "GET", "/sources/p")["held"] == count
    return panel.find("form")


def test_a_hierarchy_has_the_same_numbers_through_harvest_hold_failure_and_release(desk, tmp_path):
    site = Site(desk.catalogue, tmp_path)
    site.mapping = MAPPING
    site.send(files(range(1, 26), n25=""))
    assert "include 15 upper levels" in agree(desk, 37, 2, 1, "rejections").text_content()
    assert last_run(desk)["new"] == 37

    site.send(files([1, 2, 3, 25], n25=""))  # 21 files go, of which 2 are withheld, with 10 boxes and 2 series
    agree(desk, 37, 2, 1, "held")
    held(desk, 33)
    assert "33 deletions are waiting" in cli(tmp_path / "home", "source", "show", "p").stdout

    (tmp_path / "records.csv").unlink()
    assert harvest(desk.catalogue, "p").outcome == "failed"  # and the unreadable file counts as rejected
    assert agree(desk, 37, 2, 2, "failed").find_class("error")
    form = held(desk, 33)

    assert desk.http.post(form.action, data=dict(form.form_values()) | {"discard": "false"}).status_code == 303
    agree(desk, 6, 0, 2, "failed")
    assert last_run(desk)["deleted"] == 33
    assert "33 records" in first_row(opened(desk, "/manage/audit"), "Audit log").values()
    assert desk.api("manager", "DELETE", "/sources/p") == {"deleted": 6}


def test_a_run_that_was_cut_off_offers_nothing_to_release(desk, tmp_path):
    site = Site(desk.catalogue, tmp_path)
    site.mapping = MAPPING
    site.send(files())
    (tmp_path / "records.csv").write_text(files(**{f"n{n}": "無題" for n in range(1, 25)}))

    def killed(run):
        if run.done:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        harvest(desk.catalogue, "p", watch=killed)
    page = opened(desk, HERE)
    assert (page.find(".//h1/span").text, page.xpath("//form[contains(@action, 'release')]")) == ("Failed", [])
    assert (tiles(page)["Published"], first_row(page, "Runs")["Added"]) == ("37", "—")
    assert desk.api("manager", "GET", "/sources/p/held")["changes"] == []
    desk.api("manager", "POST", "/sources/p/release", 400)
