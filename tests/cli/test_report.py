"""`unioncat report`."""

import json

import openpyxl
import pytest
from typer.testing import CliRunner

from tests.reports.support import add_letters
from tests.support import cli
from unioncat.cli import app
from unioncat.errors import UsageError


@pytest.fixture
def report(catalogue, monkeypatch):
    add_letters(catalogue)
    monkeypatch.setattr("unioncat.cli.logs.configure", lambda _: None)  # it would keep the runner's streams

    def run(*words):
        line = ["--home", catalogue.settings.home, "report", *words]
        return CliRunner().invoke(app, list(map(str, line)), catch_exceptions=False).stdout

    return run


def test_the_real_command_prints_the_validation_report(catalogue):
    add_letters(catalogue)
    assert "蒙古文" in cli(catalogue.settings.home, "report", "letters").stdout
    assert "no source named" in cli(catalogue.settings.home, "report", "nobody", status=2).stderr


def test_each_kind_and_format(report, tmp_path):
    def data(*words):
        return json.loads(report(*words, "--format", "json"))

    assert data("letters", "--why", "002")["answers"][0]["verdict"] == "restricted"
    assert data("--kind", "duplicates")["duplicates"] == []
    assert data("letters", "--kind", "records", "--value", "English")["records"][0]["number"] == "003"
    assert data("letters", "--kind", "statistics", "--by", "language")["values"][0]["value"] == "蒙文"
    assert "secret-price" in report("letters", "--kind", "proofreading", "--cataloguer", "A", "--column", "price")
    assert "書信登錄簿" in report("letters", "--kind", "register", "--format", "html", "--language", "zh-Hant")
    assert report("letters", "--table", "unmapped", "--format", "csv").splitlines()[1:] == ["shelf,1"]
    report("letters", "--output", tmp_path / "report.xlsx")
    assert openpyxl.load_workbook(tmp_path / "report.xlsx")["Issues"]["C2"].value == "蒙文"
    assert data("--why", "密函")["answers"][0]["source"] == "letters"
    report("letters", "--kind", "spreadsheet", "--output", tmp_path / "marked.xlsx")
    assert openpyxl.load_workbook(tmp_path / "marked.xlsx").active["B6"].comment


def test_a_program_finds_the_headings_first_and_codes_unless_it_asks_for_a_language(report):
    def lines(*words):
        return report("letters", "--kind", "records", "--value", "English", "--format", "csv", *words).splitlines()

    assert [line.split(",")[4] for line in lines()] == ["Rule", "vocabulary"]
    _, row, *caption = lines("--language", "en")
    assert row.split(",")[4] == "Unknown code" and caption[1:3] == ["Records: Letters", "Value: English"]


def test_an_option_that_would_be_ignored_is_refused(report):
    for words, said in [
        ([], "name the source"),
        (["letters", "--since", "2001"], "--since needs --kind"),
        (["letters", "--kind", "register", "--by", "name"], "--by needs --kind statistics"),
        (["letters", "--kind", "register", "--why", "001"], "takes no --kind"),
        (["letters", "--file", "a.csv"], "--file needs --kind spreadsheet"),
        (["letters", "--kind", "spreadsheet", "--format", "csv"], "always XLSX"),
        (["letters", "--table", "nothing"], "it has issues"),
    ]:
        with pytest.raises(UsageError, match=said):
            report(*words)
