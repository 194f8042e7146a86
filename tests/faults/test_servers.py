"""PostgreSQL and Elasticsearch, each lost in the middle of a run."""

from dataclasses import replace
from urllib.parse import urlsplit

import httpx
import pytest
import sqlalchemy as sa

from tests.faults.support import MAPPING, add, assert_whole, link_to, open_titles, public, recover, unioncat
from tests.index.support import place
from tests.scheduler.support import backdate
from tests.support import harvest, serving, until
from unioncat.catalogue import Catalogue, indexing, runs, sources
from unioncat.errors import UnavailableError
from unioncat.index import follower
from unioncat.scheduler import scheduling
from unioncat.settings import Settings
from unioncat.source import MappingVersion, Source


@pytest.fixture
def on_postgresql(tmp_path, database_url, partner):
    url = sa.make_url(database_url)
    with link_to(url.host, url.port) as link:
        through = url.set(host="127.0.0.1", port=link.port).render_as_string(hide_password=False)
        with Catalogue(Settings(tmp_path / "home", database_url=through)) as catalogue:
            add(catalogue, partner)
            yield catalogue, link


@pytest.fixture
def on_elasticsearch(tmp_path, partner):
    with place("elasticsearch", tmp_path) as where:
        url = urlsplit(where["url"])
        with link_to(url.hostname, url.port) as link:
            settings = Settings(tmp_path / "home", search_url=f"http://127.0.0.1:{link.port}")
            with Catalogue(replace(settings, search_name=where["name"])) as catalogue:
                add(catalogue, partner)
                yield catalogue, link


def cut_at_page(partner, link, page):
    def spoil(request, answer):
        if request.page == page:
            partner.spoil = lambda request, answer: answer
            link.cut()
        return answer

    partner.spoil = spoil


def test_a_harvest_that_loses_the_database_says_so_and_goes_on_later(on_postgresql, partner):
    catalogue, link = on_postgresql
    cut_at_page(partner, link, 5)
    ending = unioncat(catalogue.settings, "harvest")
    assert ending.status == 1
    assert "a failed" in ending.said and "cannot be used" in ending.said
    assert "records are stored" not in ending.said
    assert f":{sa.make_url(catalogue.settings.database_url).password}@" not in ending.said
    link.up = True
    assert 0 < len(public(catalogue)) < len(open_titles(partner))
    partner.requests.clear()
    recover(catalogue)
    assert next(request.page for request in partner.requests if request.page) in (4, 5)
    assert_whole(catalogue, open_titles(partner))


def test_a_run_does_not_go_on_without_its_lock_when_the_database_restarts(on_postgresql, partner):
    catalogue, link = on_postgresql

    def restart(run):
        if run.done == 12:
            link.cut()
            link.up = True

    run = harvest(catalogue, "a", watch=restart)
    assert (run.outcome, run.done) == ("failed", 12)
    assert "lock" in run.cause
    until(lambda: not runs.is_running(catalogue, "a"))
    recover(catalogue)
    assert_whole(catalogue, open_titles(partner))


def test_a_server_answers_503_without_the_database_and_recovers(on_postgresql, partner):
    catalogue, link = on_postgresql
    recover(catalogue)
    paths = "/healthz", "/metrics", "/oai?verb=Identify", "/api/v1/search?q=題本"
    with serving(catalogue) as address:
        link.cut()
        for path in paths:
            answer = httpx.get(address + path)
            assert (answer.status_code, answer.headers["Retry-After"]) == (503, "30")
            assert "postgresql" not in answer.text
        link.up = True
        assert [httpx.get(address + path).status_code for path in paths] == [200] * len(paths)


def test_the_schedule_outlives_the_database(on_postgresql, partner, caplog):
    catalogue, link = on_postgresql
    with scheduling(catalogue, poll=0.05):
        link.cut()
        until(lambda: "The schedule is paused" in caplog.text)
        link.up = True
        sources.add(catalogue, Source("b", partner.url, schedule="* * * * *"), MappingVersion("own.yaml", MAPPING))
        backdate(catalogue, "b", minutes=5)
        until(lambda: runs.history(catalogue, "b", outcome="ok"))
    assert public(catalogue) == open_titles(partner)


def test_without_the_search_server_all_else_goes_on_and_the_index_catches_up(on_elasticsearch, partner):
    catalogue, link = on_elasticsearch
    cut_at_page(partner, link, 5)
    ending = unioncat(catalogue.settings, "harvest")
    assert ending.status == 0
    assert "not yet searchable" in ending.said and "search server cannot be reached" in ending.said
    assert public(catalogue) == open_titles(partner)
    with serving(catalogue) as address:
        assert httpx.get(f"{address}/api/v1/search?q=題本").status_code == 503
        assert httpx.get(f"{address}/healthz").json()["status"] == "degraded"
        assert httpx.get(f"{address}/metrics").status_code == 200
        assert "題本" in httpx.get(f"{address}/oai?verb=ListRecords&metadataPrefix=oai_dc").text
        link.up = True
        until(lambda: httpx.get(f"{address}/healthz").json() == {"status": "ok", "index_lag": 0})
    assert_whole(catalogue, open_titles(partner))


def test_a_reindex_that_loses_the_search_server_leaves_the_old_index(on_elasticsearch, partner, monkeypatch):
    catalogue, link = on_elasticsearch
    recover(catalogue)
    document = follower.document
    with monkeypatch.context() as patch, pytest.raises(UnavailableError, match="cannot be reached"):
        patch.setattr(follower, "document", lambda *given: link.cut() or document(*given))
        indexing.reindex(catalogue)
    link.up = True
    assert_whole(catalogue, open_titles(partner))
