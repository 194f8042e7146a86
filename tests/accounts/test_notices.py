"""A partner is told of each run that needs them."""

import pytest

from tests.accounts.support import link_in, mail_server
from unioncat.account import OPERATOR, Account
from unioncat.accounts import notices, users
from unioncat.catalogue import Catalogue, sources
from unioncat.jobs import supervision
from unioncat.jobs.job import Job
from unioncat.messages import Message
from unioncat.settings import Settings
from unioncat.source import MappingVersion, Source

MAPPING = 'title: 潮汐\nprefix: tides\nid: "{no}"\npublic_if: {open: "y"}\ncommon: {title: "{name}"}'


@pytest.fixture
def mailing(tmp_path):
    with mail_server() as (port, mails):
        settings = Settings(tmp_path / "home", smtp_url=f"smtp://127.0.0.1:{port}", public_url="https://cat.example")
        with Catalogue(settings) as catalogue:
            users.add(catalogue, OPERATOR, Account("keeper", "partner", "keeper@example.org"), "tide tables 1907")
            (tmp_path / "items.csv").touch()
            source = Source("tides", str(tmp_path / "items.csv"), "潮汐表", owner="keeper")
            sources.add(catalogue, source, MappingVersion("own.yaml", MAPPING))
            yield catalogue, mails


def test_each_run_that_needs_the_partner_sends_one_mail(mailing, tmp_path, monkeypatch):
    catalogue, mails = mailing
    monkeypatch.setattr(supervision, "_limits", lambda *_: None)  # a process for each run would only be slower

    def told(rows=0, untitled=0, closed=0):
        lines = [f"{n},{'' if n < untitled else f'表{n}'},{'n' if n >= rows - closed else 'y'}\n" for n in range(rows)]
        if rows:
            (tmp_path / "items.csv").write_text("no,name,open\n" + "".join(lines), "utf-8")
        supervision.supervise(catalogue, Job("tides"), lambda run: None, lambda: True, background=False)
        if not mails:
            return ""
        ((recipients, message),) = mails
        mails.clear()
        chinese, english = message.get_content().split("* * *")
        assert recipients == ["keeper@example.org"] and link_in(message) == "https://cat.example/manage/sources/tides"
        assert "「潮汐表」" in chinese and "records" not in chinese
        assert "`" not in english and str(tmp_path) not in english
        return english

    assert not told(60)
    assert "1, up from 0" in told(60, untitled=1)
    assert not told(60, untitled=1)
    assert "30 of the 60 public records" in told(60, untitled=1, closed=30)
    both = told(5, untitled=2)
    assert "is held" in both and "2, up from 1" in both
    (tmp_path / "items.csv").unlink()
    assert "failed" in told()
    assert not told()


@pytest.mark.parametrize("change", [{"state": "disabled"}, {"role": "proofreader"}, {"email": "new@example.org"}])
def test_only_an_active_owner_with_a_verified_address_is_told(mailing, change):
    catalogue, mails = mailing
    said = catalogue, catalogue.source("tides"), Message("Title"), Message("Title"), "/manage/"
    assert notices.tell_owner(*said) and link_in(mails.pop()[1]) == "https://cat.example/manage/"
    users.change(catalogue, users.get(catalogue, "keeper"), "keeper", **change)
    assert not notices.tell_owner(*said) and not mails
