"""The real scheduler, starting real processes against partners on loopback."""

import json
import os
import subprocess
from contextlib import contextmanager
from dataclasses import replace
from datetime import UTC, datetime, timedelta

import httpx
import pytest

from tests.harvester.partner import Partner, identifier, serve
from tests.scheduler.support import ago, backdate, change, ran
from tests.support import add_and_harvest, command, titles, until
from unioncat.catalogue import indexing, runs, sources
from unioncat.errors import UsageError
from unioncat.scheduler import next_run, scheduling
from unioncat.source import MappingVersion, Source, stamp
from unioncat.store import schema


@pytest.fixture
def partner():
    with serve(found := Partner()):
        yield found


def add(catalogue, name, location, **settings):
    sources.add(catalogue, Source(name, str(location), **settings), MappingVersion("oai-dc"))


def ended(catalogue, name):
    return [run for run in runs.history(catalogue, name, 9) if run.finished]


def test_a_harvest_fires_when_its_moment_comes(catalogue, partner):
    add(catalogue, "a", partner.url, schedule="0 0 1 1 *")
    ran(catalogue, "a", ago(minutes=15, seconds=-3), "failed")
    due = next_run(catalogue, catalogue.source("a"))
    with scheduling(catalogue, poll=3600):  # so only APScheduler's own timer can start it
        until(lambda: runs.history(catalogue, "a", outcome="ok") and not indexing.lag(catalogue))
    assert runs.history(catalogue, "a")[0].started >= stamp(due)
    assert titles(catalogue) == partner.titles()


def test_an_edit_applies_at_once_and_the_weekly_harvest_finds_a_silent_deletion(catalogue, partner):
    add_and_harvest(catalogue, "a", partner.url, schedule="")
    with catalogue.database.atomic() as connection:
        connection.execute(schema.runs.update().values(started=ago(days=8), finished=ago(days=8)))
    del partner.items[identifier(2)]
    with scheduling(catalogue, poll=0.05):
        sources.edit(catalogue, "a", schedule="0 2 * * *")
        until(lambda: len(ended(catalogue, "a")) == 2)
    assert titles(catalogue) == partner.titles()
    assert next_run(catalogue, catalogue.source("a")) > datetime.now(UTC) - timedelta(minutes=1)


def test_schedulers_never_double_a_run_and_sources_on_one_host_take_turns(either_catalogue, partner):
    catalogue, together = either_catalogue, []
    for name in "abc":
        add(catalogue, name, partner.url, schedule="0 0 1 1 *")
        backdate(catalogue, name, days=800)

    def note(request, answer):
        together.append(sum(bool(runs.history(catalogue, name, outcome="running")) for name in "abc"))
        return answer

    partner.spoil = note
    with scheduling(catalogue, poll=0.1), scheduling(catalogue, poll=0.1):
        until(lambda: all(ended(catalogue, name) for name in "abc"))
    assert [[run.outcome for run in runs.history(catalogue, name, 9)] for name in "abc"] == [["ok"]] * 3
    assert set(together) == {1}


def test_a_failure_is_sent_and_retried_later(catalogue, tmp_path, webhook):
    catalogue.settings = replace(catalogue.settings, webhook_url=webhook.url)
    (file := tmp_path / "gone.xml").touch()
    add(catalogue, "a", file, schedule="0 0 1 1 *")
    change(catalogue, "a", created=ago(days=400))
    file.unlink()
    with scheduling(catalogue, poll=0.05):
        (alert,) = until(lambda: webhook.bodies)
    assert alert["event"] == "failed" and "gone.xml" in alert["text"]
    (run,) = runs.history(catalogue, "a", 9)
    assert next_run(catalogue, catalogue.source("a")) == datetime.fromisoformat(run.finished) + timedelta(minutes=15)


def test_an_unknown_time_zone_is_refused_at_the_start(catalogue):
    catalogue.settings = replace(catalogue.settings, timezone="Asia/Tainan")
    with pytest.raises(UsageError, match="Asia/Tainan"), scheduling(catalogue):
        pass


@contextmanager
def started(catalogue, *words):
    """The command, and a function that gives its next line of standard error with this text."""
    env = os.environ | {"UNIONCAT_LOG_FORMAT": "json"}
    with subprocess.Popen(command(catalogue.settings.home, *words), stderr=subprocess.PIPE, text=True, env=env) as it:
        try:
            yield it, lambda text: next(line for line in it.stderr if text in line)
        finally:
            it.kill()


def test_a_server_takes_the_schedule_over_from_a_process_that_dies(catalogue, partner):
    with started(catalogue, "schedule") as (first, first_line):
        first_line("runs the schedule")
        with started(catalogue, "serve", "--port", "0") as (_, line):
            line("Website")
            first.kill()
            add(catalogue, "a", partner.url)
            backdate(catalogue, "a", days=3)
            entry = json.loads(line("a ok"))
    assert (entry["level"], entry["source"], entry["counts"]["new"]) == ("info", "a", 7)
    assert titles(catalogue) == partner.titles()


def test_a_server_can_leave_the_schedule_to_another_process(catalogue):
    with started(catalogue, "serve", "--port", "0", "--no-schedule") as (_, line):
        assert httpx.get(line("Website").split()[1] + "healthz", timeout=60).status_code == 200
        assert json.loads(line("/healthz"))["logger"] == "uvicorn.access"
        with catalogue.database.lock("the schedule"):
            pass


def test_stopping_the_scheduler_ends_its_run(catalogue, partner):
    add(catalogue, "a", partner.url)
    backdate(catalogue, "a", days=3)
    partner.spoil = lambda request, answer: replace(answer, pause=0.05 * (request.page == 2))
    with started(catalogue, "schedule") as (process, _):
        until(lambda: catalogue.source("a").token)
        process.terminate()
        assert process.wait(60) == 0
    until(lambda: not runs.is_running(catalogue, "a"))
    assert len(titles(catalogue)) == 3
