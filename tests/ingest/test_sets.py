"""Only the sets that were asked for are taken, whatever the partner sends."""

import re
from dataclasses import replace

import pytest

from tests.harvester.partner import Answer, identifier
from tests.support import titles


@pytest.mark.parametrize("faults", [(), ("no labels",), ("ignores set",), ("token forgets set",)])
@pytest.mark.parametrize("sets", [("maps",), ("maps:qing", "staff"), ("maps", "maps:qing")])
def test_only_the_sets_asked_for_are_taken(nights, sets, faults):
    nights.add(*sets)
    nights.right(*faults)
    nights.partner.change(*range(1, 30))
    nights.right(*faults)
    nights.partner.items[identifier(3)].sets = ("other",)
    assert nights.right(*faults, full=True).counts["deleted"] == 1


def test_a_set_in_a_pasted_request_is_heeded(nights):
    nights.add("maps:qing", address="?verb=ListRecords&metadataPrefix=oai_dc&set=maps%3Aqing")
    nights.right()


def test_a_token_that_forgets_its_set_is_noticed_without_labels(nights):
    nights.add("maps")
    nights.right("token forgets set", "no labels")


def test_a_set_that_is_ignored_and_cannot_be_told_takes_nothing(nights):
    nights.add("maps")
    assert "ignores the set “maps”" in nights.unharmed("failed", "ignores set", "no labels").cause


def test_a_set_that_headers_do_not_name_is_believed(nights):
    nights.add("maps")
    nights.partner.spoil = lambda _, answer: Answer(re.sub(rb"<setSpec>maps", b"<setSpec>col_7", answer.body))
    nights.right()


@pytest.mark.parametrize("faults", [(), ("ignores set",)])
def test_a_set_that_does_not_exist_is_named(nights, faults):
    nights.add("mpas")
    assert "no set “mpas”; did you mean “maps”?" in nights.unharmed("failed", *faults).cause


def test_a_set_that_has_emptied_is_named(nights):
    nights.add("maps:qing", "staff")
    nights.right()
    partner = nights.partner
    partner.items = {
        key: replace(item, sets=("maps",)) if partner.within(key, "maps") else item
        for key, item in partner.items.items()
    }
    partner.spoil = lambda _, answer: Answer(
        answer.body.replace(b"<ListSets>", b"<ListSets><set><setSpec>maps:qing</setSpec></set>")
    )
    assert nights.right(full=True).cause == "The set “maps:qing” has no records."
    partner.change(3)
    assert nights.right().cause == ""


def test_a_resumed_list_takes_nothing_from_other_sets(nights):
    nights.add("maps")
    nights.partner.spoil = lambda request, answer: Answer(b"", 403) if request.page == 2 else answer
    assert nights.run("token forgets set").outcome == "failed"
    nights.partner.spoil = lambda request, answer: answer
    nights.right("token forgets set")


@pytest.mark.parametrize("when", ["always", "known sets", "dated lists"])
def test_a_set_is_kept_to_however_it_is_ignored(nights, when):
    partner, select = nights.partner, nights.partner.select

    def ignoring(arguments):
        ignored = {
            "always": True,
            "known sets": arguments.get("set") in ("maps", "staff"),
            "dated lists": "from" in arguments,
        }
        keys = select({name: value for name, value in arguments.items() if name != "set" or not ignored[when]})
        return keys[(turn := len(partner.requests) % max(len(keys), 1)) :] + keys[:turn]

    partner.select = ignoring
    nights.add("maps")
    nights.right()
    partner.change(2, 4)
    nights.right()


def test_a_from_that_is_read_as_local_time_loses_nothing_in_any_set(nights):
    nights.partner.faults = {"from west"}
    nights.add("maps", "staff")
    nights.partner.change(2, 1)
    nights.right()
    nights.partner.change(4)
    nights.right()


def test_an_outage_of_one_set_loses_nothing(nights):
    partner, select = nights.partner, nights.partner.select
    nights.add("maps", "staff")
    nights.right()
    partner.change(1, 2)
    partner.select = lambda arguments: [] if arguments.get("set") == "maps" else select(arguments)
    assert nights.run().outcome == "failed"
    partner.select = select
    nights.right()


@pytest.mark.parametrize("gone", ["maps", "staff"])
def test_on_quiet_nights_each_set_has_its_turn_to_be_checked(nights, gone):
    partner = nights.partner
    nights.add("maps", "staff")
    nights.right()
    nights.right()
    assert nights.asked() == 3
    select = partner.select
    partner.select = lambda arguments: [] if arguments.get("set") == gone else select(arguments)
    assert nights.run().outcome != "ok" or nights.run().outcome != "ok"
    assert nights.run().outcome != "ok"
    assert len(titles(nights.catalogue)) == 23
