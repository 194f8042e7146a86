from dataclasses import replace
from datetime import UTC, datetime, timedelta

import pytest

from tests.scheduler.support import ago, change, ran
from unioncat.catalogue import sources
from unioncat.scheduler import next_run
from unioncat.scheduler.timetable import wants_full
from unioncat.source import MappingVersion, Source, stamp


@pytest.fixture(autouse=True)
def source(catalogue, tmp_path):
    sources.add(catalogue, Source("a", str(tmp_path)), MappingVersion("oai-dc"))
    change(catalogue, "a", created="2024-03-01T00:00:00Z")


def due(catalogue):
    moment = next_run(catalogue, catalogue.source("a"))
    return moment and stamp(moment)


def test_nightly_means_two_in_the_configured_zone(catalogue):
    assert next_run(catalogue, catalogue.source("a")).isoformat() == "2024-03-02T02:00:00+08:00"
    catalogue.settings = replace(catalogue.settings, timezone="Europe/London")
    assert due(catalogue) == "2024-03-01T02:00:00Z"


def test_a_night_is_harvested_once_and_a_remap_does_not_count(catalogue):
    ran(catalogue, "a", "2024-03-01T18:00:00Z")
    ran(catalogue, "a", "2024-03-05T00:00:00Z", kind="remap")
    assert due(catalogue) == "2024-03-02T18:00:00Z"


def test_missed_nights_are_caught_up_once(catalogue):
    assert due(catalogue) < stamp()
    ran(catalogue, "a", now := stamp())
    assert due(catalogue) > now


@pytest.mark.parametrize("schedule", ["0 2 * * *", "30 1 * * *"])
@pytest.mark.parametrize("start", ["2024-03-08T12:00:00Z", "2024-11-01T12:00:00Z"])
def test_a_change_of_clocks_skips_no_night(catalogue, schedule, start):
    catalogue.settings = replace(catalogue.settings, timezone="America/New_York")
    change(catalogue, "a", schedule=schedule, created=start)
    moments = [start]
    for _ in range(4):
        moments.append(due(catalogue))
        ran(catalogue, "a", moments[-1])
    assert moments == sorted(set(moments))
    days = sorted({int(moment[8:10]) for moment in moments})
    assert days == list(range(days[0], days[0] + len(days)))


def test_failures_back_off_and_then_wait_for_the_next_night(catalogue):
    moment, waits = "2024-03-01T18:00:00Z", []
    for _ in range(6):
        ran(catalogue, "a", moment, "failed")
        waits.append((datetime.fromisoformat(due(catalogue)) - datetime.fromisoformat(moment)) / timedelta(minutes=1))
        moment = due(catalogue)
    assert waits[:5] == [15, 30, 60, 120, 240]
    assert moment == "2024-03-02T18:00:00Z"


@pytest.mark.parametrize(("outcome", "expected"), [("running", "01T18:15"), ("held", "02T18:00")])
def test_a_killed_run_is_retried_and_a_held_one_is_not(catalogue, outcome, expected):
    ran(catalogue, "a", "2024-03-01T18:00:00Z", outcome)
    assert due(catalogue) == f"2024-03-{expected}:00Z"


@pytest.mark.parametrize("asked", ["2024-03-01T21:00:00Z", "2024-03-09T00:00:00Z"])
def test_a_partner_is_visited_when_it_asked_to_be(catalogue, asked):
    ran(catalogue, "a", "2024-03-01T18:00:00Z", "postponed")
    change(catalogue, "a", not_before=asked)
    assert due(catalogue) == asked


@pytest.mark.parametrize("changes", [{"schedule": ""}, {"state": "pending"}, {"schedule": "0 2 30 2 *"}])
def test_some_sources_are_never_due(catalogue, changes):
    change(catalogue, "a", **changes)
    assert due(catalogue) is None


def test_a_full_harvest_is_wanted_weekly_until_one_ends(catalogue):
    ran(catalogue, "a", ago(days=7), full=True)
    ran(catalogue, "a", ago(days=2), "failed", full=True)
    ran(catalogue, "a", ago(days=1))
    assert wants_full(catalogue, catalogue.source("a"))
    assert not wants_full(catalogue, replace(catalogue.source("a"), token="page 9", list_full=True))
    ran(catalogue, "a", stamp(datetime.now(UTC) - timedelta(days=6)), "held", full=True)
    assert not wants_full(catalogue, catalogue.source("a"))


def test_a_run_that_a_fast_clock_dated_does_not_stop_the_schedule(catalogue, tmp_path):
    sources.add(catalogue, Source("fast", str(tmp_path)), MappingVersion("oai-dc"))
    ran(catalogue, "fast", ago(days=-365), full=True)
    change(catalogue, "fast", not_before=ago(days=-366))
    assert next_run(catalogue, catalogue.source("fast")) <= datetime.now(UTC)
    assert wants_full(catalogue, catalogue.source("fast"))
    ran(catalogue, "fast", ago(), full=True)
    assert datetime.now(UTC) < next_run(catalogue, catalogue.source("fast")) <= datetime.now(UTC) + timedelta(days=1)
    assert not wants_full(catalogue, catalogue.source("fast"))
