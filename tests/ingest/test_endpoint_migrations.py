"""An endpoint that renames its identifiers is noticed on an ordinary night."""

from dataclasses import replace

import pytest

from tests.harvester.partner import Answer


@pytest.mark.parametrize("how", ["with its datestamps", "broken off", "old identifiers answer"])
def test_a_migration_is_held_however_it_comes(nights, how):
    partner, select = nights.partner, nights.partner.select
    nights.right()
    partner.wait(days=3)
    datestamp = {} if how == "with its datestamps" else {"datestamp": partner.now()}
    new = {f"new:{key}": replace(item, **datestamp) for key, item in partner.items.items()}
    partner.items = new | (partner.items if how == "old identifiers answer" else {})
    partner.select = lambda arguments: [key for key in select(arguments) if key in new]
    if how == "broken off":
        partner.spoil = lambda request, answer: Answer(b"", 403) if request.page == 3 else answer
        nights.unharmed("failed")
        partner.spoil = lambda request, answer: answer
    assert "23 of 23 records have come again" in nights.unharmed("held").cause


def test_a_migration_that_changes_the_titles_too_is_not_ok(nights):
    partner = nights.partner
    nights.right()
    partner.wait(days=3)
    partner.items = {
        f"new:{key}": replace(item, title=f"{item.title} / 內閣大庫", datestamp=partner.now())
        for key, item in partner.items.items()
    }
    assert nights.run().outcome == "held"


def test_a_migration_that_keeps_recent_datestamps_adds_no_record(nights):
    partner = nights.partner
    partner.granularity = "YYYY-MM-DD"
    partner.change(3)
    nights.right()
    partner.items = {f"new:{key}": item for key, item in partner.items.items()}
    assert "23 of 23 records have come again" in nights.unharmed("held").cause


@pytest.mark.parametrize("faults", [(), ("too large",), ("no GetRecord",), ("empty without dates",)])
def test_many_new_records_beside_the_old_ones_cost_no_whole_list(nights, faults):
    nights.right(*faults)
    nights.partner.change(*range(30, 50))
    assert not nights.right(*faults).full
    assert nights.asked("GetRecord") == 1


def test_a_migration_of_which_only_the_edited_records_are_listed_is_held(nights):
    partner = nights.partner
    nights.right()
    partner.change(3, 4)
    partner.items = {f"new:{key}": item for key, item in partner.items.items()}
    assert nights.run().outcome == "held"
