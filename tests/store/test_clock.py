"""A downstream harvester misses nothing, whatever the machine's clock does."""

from datetime import UTC, datetime, timedelta

import pytest

from unioncat.catalogue import listing
from unioncat.record import Mapped, Record
from unioncat.source import stamp
from unioncat.store import saving
from unioncat.stored import Stored


class Machine:
    def __init__(self, catalogue):
        self.catalogue, self.time = catalogue, datetime.now(UTC)

    def publish(self, id, **later):
        self.time += timedelta(**later)
        with self.catalogue.database.write() as transaction:
            saving.save(transaction, [Stored(id, id, id, Mapped(Record(id, "s", id, fields={"title": [id]})))])

    def response_date(self, **later):
        self.time += timedelta(**later)
        return self.catalogue.database.safe_response_date()

    def since(self, start):
        window = listing.window(self.catalogue, start, None, None)
        return {each.id: each.datestamp for each in listing.page(self.catalogue, window, 100)} if window else {}


@pytest.fixture
def machine(either_catalogue, monkeypatch):
    found = Machine(either_catalogue)
    monkeypatch.setattr("unioncat.store.clock.stamp", lambda moment=None: stamp(moment or found.time))
    found.publish("first", minutes=1)
    return found


@pytest.mark.parametrize("minutes", [10, 59, 61, 8 * 60, 365 * 24 * 60])
def test_a_clock_that_is_set_back_loses_no_change(machine, minutes):
    visit = machine.response_date(minutes=30)
    machine.publish("second", minutes=-minutes)
    assert "second" in machine.since(visit)
    assert machine.since(machine.response_date(minutes=minutes + 5 * 24 * 60)) == {}


def test_what_a_fast_clock_dated_is_brought_back_to_the_present(machine):
    before = machine.response_date(minutes=1)
    machine.publish("second", days=365)
    during = machine.response_date(minutes=1)
    assert machine.response_date(days=-365) <= stamp(machine.time)
    machine.publish("third")
    assert machine.since(before) == dict.fromkeys(["second", "third"], stamp(machine.time))
    assert list(machine.since(during)) == ["third"]
    assert machine.since(machine.response_date(minutes=1)) == {}


def test_a_night_with_a_clock_that_is_a_year_slow_costs_a_weekly_harvester_nothing(machine):
    visit = machine.response_date(days=10)
    machine.publish("second", days=3)
    machine.publish("third", days=-365)
    machine.publish("fourth", days=369)
    assert list(machine.since(visit)) == ["second", "third", "fourth"]


@pytest.mark.parametrize(("start", "found"), [("0001-01-01T00:00:00Z", 2), ("9999-12-31T23:59:59Z", 0)])
def test_the_first_and_last_possible_times_can_be_asked_from(machine, start, found):
    machine.publish("second", days=-2)
    assert len(machine.since(start)) == found
