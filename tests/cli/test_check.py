"""`unioncat source check`."""

import json

import pytest
from typer.testing import CliRunner

from tests.support import cli
from unioncat.catalogue import sources
from unioncat.cli import app
from unioncat.errors import UsageError
from unioncat.source import Source


@pytest.fixture
def check(catalogue, monkeypatch):
    monkeypatch.setattr("unioncat.cli.logs.configure", lambda _: None)  # it would keep the runner's streams

    def run(*words):
        line = ["--home", catalogue.settings.home, "source", "check", *words]
        return CliRunner().invoke(app, list(map(str, line)), catch_exceptions=False)

    return run


def test_an_address_needs_no_catalogue_and_makes_no_home(partner, tmp_path):
    assert "Faults: 0." in cli(tmp_path / "none", "source", "check", partner.url).stdout
    assert not (tmp_path / "none").exists()


def test_a_fault_is_exit_1_and_the_suffix_chooses_the_format(check, partner, tmp_path):
    partner.clock = "2021-01-01T00:00:00Z"
    assert check(partner.url, "--output", tmp_path / "page.html", "--language", "zh-Hant").exit_code == 1
    assert '<html lang="zh-Hant">' in (tmp_path / "page.html").read_text("utf-8")


def test_a_source_is_checked_in_its_format_and_sets_and_is_not_changed(check, catalogue, partner):
    sources.add(catalogue, Source("maps", partner.url, set_spec="maps\nplans"), sources.named_mapping("oai-dc"))
    before = catalogue.source("maps")
    page = json.loads(check("maps", "--format", "json").stdout)
    assert (page["prefix"], page["sets"]) == ("oai_dc", ["maps", "plans"])
    page = json.loads(check("maps", "--format", "json", "--prefix", "mods", "--set", "a", "--set", "b").stdout)
    assert (page["prefix"], page["sets"]) == ("mods", ["a", "b"])
    assert catalogue.source("maps") == before


def test_what_is_no_endpoint_is_refused(check, catalogue, tmp_path):
    (tmp_path / "items.csv").write_text("identifier,title\n1,One\n")
    sources.add(catalogue, Source("items", str(tmp_path / "items.csv")), sources.named_mapping("oai-dc"))
    for target, said in [("items", "read from files"), ("example.org/oai", "http://"), ("http://", "not an http")]:
        with pytest.raises(UsageError, match=said):
            check(target)
