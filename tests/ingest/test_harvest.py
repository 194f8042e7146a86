"""Harvesting an endpoint, on both stores."""

import pytest

from tests.harvester.partner import Answer, Item, Partner, identifier, serve
from tests.support import add_and_harvest, harvest, release, titles
from unioncat.catalogue import reading, runs, sources
from unioncat.errors import UsageError
from unioncat.ingest import deletions, dry_run
from unioncat.manage import operator_actions
from unioncat.record import record_id
from unioncat.source import MappingVersion, Source
from unioncat.store import BusyError, natives


@pytest.fixture
def catalogue(either_catalogue):
    return either_catalogue


@pytest.fixture
def partner(catalogue):
    partner = Partner(20, page_size=6)
    with serve(partner) as url:
        assert add_and_harvest(catalogue, "p", url).counts["new"] == 20
        partner.requests.clear()
        yield partner


def counts(run):
    return {name: count for name, count in run.counts.items() if count}


def forbid(page):
    return lambda request, answer: Answer(b"no", 403) if request.page == page else answer


def test_the_next_run_takes_only_the_changes(catalogue, partner):
    partner.items[identifier(1)] = Item("改題", partner.now())
    partner.items[identifier(2)] = Item("", partner.now(), deleted=True)
    partner.items[identifier(3)].datestamp = partner.now()
    partner.items[identifier(99)] = Item("新件", partner.now())
    run = harvest(catalogue, "p")
    assert counts(run) == {"new": 1, "changed": 1, "unchanged": 1, "deleted": 1}
    assert titles(catalogue) == partner.titles()
    assert runs.history(catalogue, "p") == [run]
    with pytest.raises(reading.GoneError):
        reading.record(catalogue, record_id("p", identifier(2)))


def test_an_unchanged_record_takes_no_sequence_number(catalogue, partner):
    before = catalogue.database.clock().seq
    partner.items[identifier(1)].raw = "<dc:unknown>other bytes, the same public form</dc:unknown>"
    assert counts(harvest(catalogue, "p", full=True)) == {"unchanged": 20}
    assert catalogue.database.clock().seq == before


def test_a_failed_run_keeps_its_checkpoint_and_goes_on_from_its_token(catalogue, partner):
    checkpoint = catalogue.source("p").checkpoint
    del partner.items[identifier(1)]
    partner.clock, partner.spoil = "2040-01-01T00:00:00Z", forbid(3)
    failed = harvest(catalogue, "p", full=True)
    assert (failed.outcome, catalogue.source("p").checkpoint) == ("failed", checkpoint)
    assert "403" in failed.cause
    assert identifier(1) in titles(catalogue)

    partner.spoil = forbid(2)
    assert harvest(catalogue, "p").outcome == "ok"
    assert titles(catalogue) == partner.titles()
    assert catalogue.source("p").checkpoint == partner.clock


@pytest.mark.parametrize(
    "update", [Item(""), Item("上", raw="<dc:subject><i></dc:subject>")], ids=["untitled", "broken"]
)
def test_a_bad_update_leaves_the_last_good_version(catalogue, partner, update):
    good = titles(catalogue)
    partner.items[identifier(5)] = update
    for _ in range(2):
        run = harvest(catalogue, "p", full=True)
        assert (counts(run), run.totals["rejected"]) == ({"unchanged": 20, "rejected": 1}, 1)
        assert titles(catalogue) == good
    with catalogue.database.read() as connection:
        assert len(natives.page(connection, "p", 0, 100)[0]) == 21

    partner.items[identifier(5)] = Item(good[identifier(5)])
    assert harvest(catalogue, "p", full=True).totals["rejected"] == 0
    with catalogue.database.read() as connection:
        assert len(natives.page(connection, "p", 0, 100)[0]) == 20


def test_a_repair_is_counted_and_keeps_the_bytes_received(catalogue, partner):
    partner.items[identifier(5)].raw = "<dc:subject>R & D</dc:subject>"
    assert harvest(catalogue, "p", full=True).counts["repaired"] == 1
    with catalogue.database.read() as connection:
        (kept,) = natives.get(connection, [record_id("p", identifier(5))]).values()
    assert b"R & D" in kept.native.received


@pytest.mark.parametrize("announced", [True, False])
def test_many_deletions_are_held_until_released(catalogue, partner, announced):
    for number in range(1, 12):
        partner.items[identifier(number)] = Item("", partner.now(), deleted=True)
        if not announced:
            del partner.items[identifier(number)]
    assert harvest(catalogue, "p", full=not announced).outcome == "held"
    assert harvest(catalogue, "p").outcome == "held"
    assert (len(titles(catalogue)), deletions.held(catalogue, "p")[0]) == (20, 11)
    assert release(catalogue, "p").counts["deleted"] == 11
    assert titles(catalogue) == partner.titles()
    with pytest.raises(UsageError, match="no deletions are held"):
        release(catalogue, "p")


def test_ten_deletions_are_not_held(catalogue, partner):
    partner.items = dict(list(partner.items.items())[10:])
    assert counts(harvest(catalogue, "p", full=True)) == {"unchanged": 10, "deleted": 10}


def test_a_hold_ends_when_the_records_come_back_or_are_kept(catalogue, partner):
    items, partner.items = partner.items, dict(list(partner.items.items())[:3])
    assert harvest(catalogue, "p", full=True).outcome == "held"
    release(catalogue, "p", discard=True)
    assert harvest(catalogue, "p").outcome == "ok"
    assert harvest(catalogue, "p", full=True).outcome == "held"
    partner.items = items
    assert counts(harvest(catalogue, "p", full=True)) == {"unchanged": 20}


def test_a_list_that_ends_oddly_deletes_nothing(catalogue, partner):
    partner.spoil = lambda request, answer: partner.error("noRecordsMatch") if request.page == 4 else answer
    assert counts(harvest(catalogue, "p", full=True)) == {"unchanged": 20}
    assert len(titles(catalogue)) == 20


def test_a_long_retry_after_is_remembered(catalogue, partner):
    partner.spoil = lambda request, answer: Answer(b"", 503, {"Retry-After": "86400"})
    assert harvest(catalogue, "p").outcome == "postponed"
    partner.requests.clear()
    assert (harvest(catalogue, "p").outcome, partner.requests) == ("postponed", [])


def test_one_failing_source_does_not_stop_the_others(catalogue, partner):
    with serve(lambda request: Answer(b"", 403)) as url:
        sources.add(catalogue, Source("a", url), MappingVersion("oai-dc"))
        assert {run.source: run.outcome for run in operator_actions.harvest(catalogue, [], print)} == {
            "a": "failed",
            "p": "ok",
        }


def test_two_runs_never_work_on_one_source(catalogue, partner):
    with runs.locked(catalogue, "p"), pytest.raises(BusyError):
        harvest(catalogue, "p")
    assert harvest(catalogue, "p").outcome == "ok"


def test_a_removed_source_leaves_only_tombstones_and_can_return(catalogue, partner):
    assert deletions.remove_source(catalogue, "p") == 20
    assert {each.record.status for each in dry_run.every_record(catalogue, "p")} == {"deleted"}
    with catalogue.database.read() as connection:
        assert natives.page(connection, "p", 0, 100)[0] == []
    assert add_and_harvest(catalogue, "p", partner.url).counts["new"] == 20


def test_a_new_set_makes_the_next_harvest_a_full_one(catalogue, partner):
    for item in list(partner.items.values())[2:]:
        item.sets = ("maps",)
    sources.edit(catalogue, "p", set_spec="maps")
    assert counts(harvest(catalogue, "p")) == {"unchanged": 18, "deleted": 2}


def test_an_applicant_cannot_take_over_the_name_of_a_removed_source(catalogue, partner):
    deletions.remove_source(catalogue, "p")
    with pytest.raises(UsageError, match="choose a new name"):
        sources.add(catalogue, Source("p", partner.url, state="pending", owner="other"), MappingVersion("oai-dc"))
