"""The one queue that every run goes through: its limits, its turns and its alerts."""

import threading
from dataclasses import replace

import pytest

from tests.harvester.partner import Partner, serve
from tests.support import cli, titles, until
from unioncat.account import OPERATOR
from unioncat.catalogue import BusyError, runs, sources
from unioncat.errors import NotFoundError, UsageError
from unioncat.jobs import runner
from unioncat.jobs.job import Job
from unioncat.manage import dashboard
from unioncat.source import MappingVersion, Source
from unioncat.store import duplicate_keys, reports


@pytest.fixture
def gated():
    """A partner that keeps its second page back until the gate is set."""
    partner, gate = Partner(), threading.Event()
    partner.spoil = lambda request, answer: (request.page < 2 or gate.wait(60)) and answer
    with serve(partner) as url:
        yield partner, url, gate
        gate.set()


def test_a_started_run_shows_its_progress_and_excludes_another(catalogue, gated):
    partner, url, gate = gated
    sources.add(catalogue, Source("a", url, owner="partner"), MappingVersion("oai-dc"))
    runner.start(catalogue, Job("a"))
    assert runs.is_running(catalogue, "a")
    until(lambda: runs.history(catalogue, "a")[0].done == 3)
    with pytest.raises(BusyError):
        runner.start(catalogue, Job("a"))
    gate.set()
    until(lambda: runs.history(catalogue, "a")[0].outcome == "ok")
    assert titles(catalogue) == partner.titles()


def test_what_keeps_a_run_from_beginning_is_raised(catalogue, tmp_path):
    with pytest.raises(NotFoundError):
        runner.start(catalogue, Job("a"))
    sources.add(catalogue, Source("a", str(tmp_path), state="pending"), MappingVersion("oai-dc"))
    with pytest.raises(UsageError, match="must approve"):
        runner.start(catalogue, Job("a"))


def test_a_run_without_enough_memory_is_recorded_as_failed(catalogue, tmp_path):
    catalogue.settings = replace(catalogue.settings, partner_run_megabytes=100)
    (file := tmp_path / "large.xml").write_text(f"<dc><title>{'題' * 3_000_000}</title></dc>")
    sources.add(catalogue, Source("a", str(file), owner="partner"), MappingVersion("oai-dc"))
    run = runner.run(catalogue, Job("a"))
    assert runs.history(catalogue, "a", 5) == [run]
    assert run.outcome == "failed" and "memory" in run.cause


def test_only_a_partners_run_has_a_time_limit_and_the_next_run_goes_on(catalogue, gated):
    partner, url, gate = gated
    catalogue.settings = replace(catalogue.settings, partner_run_seconds=1)
    sources.add(catalogue, Source("a", url, owner="partner"), MappingVersion("oai-dc"))
    run = runner.run(catalogue, Job("a"))
    assert runs.history(catalogue, "a", 5) == [run]
    assert (run.outcome, run.cause) == ("failed", "the work was stopped at its time limit of 1 seconds")
    sources.edit(catalogue, "a", owner="")
    threading.Timer(1.5, gate.set).start()
    assert runner.run(catalogue, Job("a")).outcome == "ok"
    assert titles(catalogue) == partner.titles()
    assert runner.run(catalogue, Job("a", "remap", version=MappingVersion("qualified-dc"))).kind == "remap"
    assert catalogue.source("a").version == 2


def test_a_run_leaves_the_reports_nothing_to_count(catalogue, tmp_path):
    (file := tmp_path / "items.csv").write_text("identifier,title\nA-1,Chart\nA-2,Map\n")
    sources.add(catalogue, Source("a", str(file), owner="partner"), MappingVersion("oai-dc"))
    runner.in_background(catalogue).submit(Job("a")).result.result()
    with catalogue.database.read() as connection:
        assert sum(reports.field_statistics(connection, "a")["statistics"]["records"].values()) == 2
        assert duplicate_keys.unread(connection, 1) == []


def table(folder, name):
    (file := folder / f"{name}.csv").write_text("identifier,title\n1,海圖\n")
    return str(file)


def test_the_command_line_has_the_same_limits_and_alerts(catalogue, gated, webhook):
    sources.add(catalogue, Source("a", gated[1], owner="partner"), MappingVersion("oai-dc"))
    settings = {"UNIONCAT_PARTNER_RUN_SECONDS": "1", "UNIONCAT_WEBHOOK_URL": webhook.url}
    assert "time limit" in cli(catalogue.settings.home, "harvest", env=settings, status=1).stderr
    assert [alert["event"] for alert in webhook.bodies] == ["failed"]


def test_a_slow_host_takes_one_worker_and_waiting_sources_take_no_thread(catalogue, gated, tmp_path):
    _, url, gate = gated
    catalogue.settings = replace(catalogue.settings, workers=2)
    slow = [f"slow-{n}" for n in range(40)]
    for name in slow:
        sources.add(catalogue, Source(name, url), MappingVersion("oai-dc"))
    sources.add(catalogue, Source("table", table(tmp_path, "table")), MappingVersion("oai-dc"))
    ended = runner.run_all(catalogue, [Job(name) for name in (*slow, "table")])
    assert next(ended).source == "table"
    assert len([thread for thread in threading.enumerate() if thread.name in slow]) == 1
    gate.set()
    assert sorted(run.source for run in ended if run.outcome == "ok") == sorted(slow)


def test_a_job_whose_thread_cannot_start_waits_and_is_not_dropped(catalogue, tmp_path, monkeypatch):
    sources.add(catalogue, Source("table", table(tmp_path, "table")), MappingVersion("oai-dc"))
    start, refusals = threading.Thread.start, [RuntimeError("can't start new thread")]

    def start_or_refuse(thread):
        if thread.name == "table" and refusals:
            raise refusals.pop()
        start(thread)

    monkeypatch.setattr(threading.Thread, "start", start_or_refuse)
    assert (runner.run(catalogue, Job("table")).outcome, refusals) == ("ok", [])


def test_a_harvest_from_the_desk_waits_for_its_host_but_a_remap_does_not(catalogue, gated):
    _, url, gate = gated
    for name in "abc":
        sources.add(catalogue, Source(name, url), MappingVersion("oai-dc"))
    for job in (Job("a"), Job("b", full=True), Job("c", "remap")):
        runner.start(catalogue, job)
    until(lambda: runs.history(catalogue, "c", outcome="ok"))
    assert dashboard.source_status(catalogue, OPERATOR, catalogue.source("b"), None).health == "queued"
    gate.set()
    until(lambda: runs.history(catalogue, "b", outcome="ok", full=True))
    assert catalogue.source("b").requested is None


def test_a_harvest_waits_for_another_process_at_the_same_host(catalogue, gated):
    _, url, gate = gated
    gate.set()
    sources.add(catalogue, Source("a", url), MappingVersion("oai-dc"))
    with catalogue.database.lock("the host 127.0.0.1"):
        ticket = runner.Runner(catalogue).submit(Job("a"))
        until(lambda: ticket.passed_over)
        assert runs.history(catalogue, "a") == []
    assert ticket.result.result(60).outcome == "ok"
