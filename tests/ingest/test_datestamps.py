"""Clocks that are wrong, and versions that come out of order."""

import re
from copy import deepcopy

import pytest

from tests.harvester.faulty import CLOCK_FAULTS
from tests.harvester.partner import Answer, identifier
from tests.support import release


@pytest.mark.parametrize("more", [(), ("no GetRecord",)])
@pytest.mark.parametrize("meanwhile", ["edit", "add", "delete", "vanish", "revive"])
def test_a_stale_cache_neither_overwrites_deletes_nor_revives(nights, meanwhile, more):
    partner = nights.partner
    partner.change(4, deleted=True)
    partner.cache = deepcopy(partner.items)
    nights.right()
    partner.change({"add": 40, "revive": 4}.get(meanwhile, 3), deleted=meanwhile == "delete")
    if meanwhile == "vanish":
        del partner.items[identifier(3)]
    nights.right(full=True)
    before = nights.catalogue.database.clock().seq
    assert nights.right("stale cache", *more, full=True).counts["unchanged"] == len(partner.titles())
    assert nights.catalogue.database.clock().seq == before


def test_a_partner_that_has_gone_back_in_time_is_held_until_a_person_decides(nights):
    partner = nights.partner
    nights.right()
    partner.change(3)
    partner.change(4, deleted=True)
    nights.right()
    partner.items = partner.cache
    assert "older datestamp" in nights.unharmed("held", full=True).cause
    release(nights.catalogue, "p")
    nights.right(full=True)


def test_a_clock_that_is_set_back_loses_no_change(nights):
    nights.partner.change(3)
    nights.right()
    nights.partner.wait(days=-5)
    nights.partner.change(3, 4)
    nights.right()


def test_a_datestamp_in_the_future_blocks_neither_its_correction_nor_other_changes(nights):
    nights.partner.items[identifier(3)].datestamp = "2099-01-01T00:00:00Z"
    nights.right()
    nights.partner.change(3, 5)
    nights.right()


@pytest.mark.parametrize("order", [1, -1], ids=["deleted last", "deleted first"])
def test_a_record_that_is_both_sent_and_deleted_at_one_time_is_asked_for(nights, order):
    partner, key = nights.partner, identifier(2)
    record = partner.record(key)
    deleted = f"<record>{partner.header(key)}</record>".replace("<header", '<header status="deleted"')
    both = "".join([record, deleted][::order])
    partner.spoil = lambda request, answer: (
        Answer(answer.body.decode().replace(record, both).encode()) if request.page else answer
    )
    nights.right()


@pytest.mark.parametrize("fault", [*CLOCK_FAULTS, "lagging until"])
@pytest.mark.parametrize("granularity", ["YYYY-MM-DD", "YYYY-MM-DDThh:mm:ssZ"])
def test_no_clock_loses_a_change(nights, fault, granularity):
    nights.partner.granularity, nights.partner.faults = granularity, {fault}
    nights.right(fault)
    for number in (3, 4, 3, 5):
        nights.partner.change(number)
        nights.partner.wait(hours=-5)
        nights.right(fault)
        assert nights.asked() <= 4


@pytest.mark.parametrize("number", [5, 40], ids=["edited", "added"])
@pytest.mark.parametrize("also", [(), (7,)], ids=["quiet", "busy"])
def test_a_change_that_appears_late_is_found(nights, number, also):
    partner = nights.partner
    nights.right()
    earlier = partner.now()
    partner.wait(hours=3)
    partner.change(3)
    nights.right()
    partner.put(number, earlier)
    partner.change(*also)
    nights.right()
    assert nights.workarounds == ["early-from"]


def test_an_outage_is_noticed_after_a_list_that_broke_off(nights):
    partner = nights.partner
    nights.right()
    partner.change(*range(1, 12))
    partner.spoil = lambda request, answer: Answer(b"", 403) if request.page == 2 else answer
    assert nights.run().outcome == "failed"
    partner.spoil, partner.lists = lambda request, answer: answer, {}
    assert nights.run("outage").outcome == "failed"
    nights.right()


def test_a_cached_response_date_does_not_let_an_older_version_overwrite(nights):
    partner = nights.partner
    nights.right()
    cached = f"<responseDate>{partner.now()}".encode()
    partner.wait(days=4)
    partner.change(3)
    nights.right()
    partner.spoil = lambda request, answer: (
        Answer(re.sub(b"<responseDate>[^<]*", cached, answer.body)) if request.page else answer
    )
    for _ in range(2):
        assert nights.right("stale cache", full=True).counts["changed"] == 0
