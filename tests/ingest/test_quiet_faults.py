"""Lists whose faults are easy to miss. An `ok` run is right, and a healthy partner pays nothing for that."""

import re
from datetime import timedelta

import pytest

from tests.harvester.faulty import POISONED
from tests.harvester.partner import Answer, identifier
from tests.support import titles
from unioncat.catalogue import reading
from unioncat.harvester.oai import lists
from unioncat.ingest import confirming
from unioncat.scheduler.timetable import wants_full
from unioncat.source import stamp


def with_one_datestamp(partner):
    for item in partner.items.values():
        item.datestamp = stamp(partner.time - timedelta(minutes=50))


@pytest.mark.parametrize("page_size", [3, 6, 50])
@pytest.mark.parametrize("faults", [(), ("no size",)])
@pytest.mark.parametrize("bulk", [False, True], ids=["spread", "just loaded"])
def test_a_healthy_partner_pays_nothing(nights, page_size, faults, bulk):
    partner = nights.partner
    partner.page_size, pages = page_size, -(-23 // page_size)
    if bulk:
        with_one_datestamp(partner)
    for full in (False, True):
        nights.right(*faults, full=full)
        assert nights.asked() <= 1.2 * pages
        for _ in range(2):
            assert nights.right(*faults).counts["unchanged"] == 0
            assert nights.asked() <= 3
    assert nights.workarounds == []


@pytest.mark.parametrize(
    ("fault", "workaround"),
    [
        ("ends early", "periods"),
        ("never offers a token", "periods"),
        ("shifts", "periods"),
        ("reorders", "periods"),
        ("error after records", "periods"),
        ("stops in mid-list", "periods"),
        ("too large", "periods"),
        ("empty without dates", "always-dated"),
        ("token needs prefix", "prefix-with-token"),
        ("refuses until", "no-until"),
        ("empty as wrong format", "wrong-format-is-empty"),
        ("stale tombstone", None),
        ("wrong size", None),
    ],
)
def test_a_fault_is_got_round_every_night_and_remembered(nights, fault, workaround):
    assert nights.right(fault).counts["new"] == 23
    nights.partner.change(*range(15, 32))
    nights.partner.change(2, deleted=True)
    nights.right(fault)
    nights.right(fault)
    assert nights.workarounds == [workaround] * bool(workaround)
    del nights.partner.items[identifier(7)]
    assert nights.right(fault, full=True).counts["deleted"] == 1


def test_a_rejected_update_that_several_lists_bring_is_counted_once(nights):
    nights.right()
    nights.partner.change(*range(1, 14))
    nights.partner.items[identifier(1)].title = ""
    assert nights.run("ends early").counts["rejected"] == 1


def test_what_worked_is_used_at_once_the_next_time(nights):
    nights.right("token needs prefix", "empty without dates")
    nights.right("token needs prefix", "empty without dates", full=True)
    assert nights.asked("ListRecords") == 1 + 5  # how early a date may be, and the pages


@pytest.mark.parametrize("fault", ["ends early", "never offers a token", "stops in mid-list", "too large", "reorders"])
def test_a_list_that_cannot_be_had_in_any_way_fails_and_keeps_the_checkpoint(nights, fault):
    nights.right()
    checkpoint = nights.catalogue.source("p").checkpoint
    nights.partner.change(*range(1, 25))
    for item in nights.partner.items.values():
        item.datestamp = stamp(nights.partner.time)
    run = nights.run(fault, "no GetRecord", full=True)
    assert (run.outcome, run.counts["deleted"], nights.catalogue.source("p").checkpoint) == ("failed", 0, checkpoint), (
        run.cause
    )
    nights.right()


def test_a_list_that_ends_early_without_a_size_is_shown_up_by_the_records_held(nights):
    nights.right()
    nights.partner.change(40)
    nights.right("ends early", "no size", full=True)


def test_a_record_that_vanishes_in_mid_list_does_not_hide_another(nights):
    partner = nights.partner

    def shrink(request, answer):
        if request.page == 1 and identifier(1) in partner.items:
            partner.items[identifier(1)].deleted = True
            next(iter(partner.lists.values())).remove(identifier(1))
        partner.spoil = lambda request, answer: answer
        return answer

    partner.spoil = shrink
    assert nights.run().outcome == "ok"
    assert identifier(6) in titles(nights.catalogue)


def test_a_leaping_cursor_is_noticed(nights):
    def skip(request, answer):
        return Answer(answer.body.replace(b"/2<", b"/3<")) if len(request.arguments) == 2 else answer

    nights.partner.spoil = skip
    nights.right("no size")


@pytest.mark.parametrize("full", [False, True])
def test_an_outage_is_no_quiet_night_and_loses_nothing(nights, full):
    nights.right()
    nights.partner.change(3, 40)
    nights.partner.wait(days=9)
    run = nights.run("outage", full=full)
    assert (run.outcome, len(titles(nights.catalogue))) == ("failed", 23)
    nights.right()


def test_a_small_source_is_not_emptied_by_an_outage_that_get_record_shares(nights):
    items = nights.partner.items = dict(list(nights.partner.items.items())[:4])
    nights.right()
    nights.partner.items = {}
    nights.unharmed("held")
    nights.partner.items = items
    nights.right()


@pytest.mark.parametrize("page_size", [1, 5])
def test_one_identifier_for_every_record_fails_and_deletes_nothing(nights, page_size):
    nights.right()
    nights.partner.page_size = page_size
    nights.partner.spoil = lambda _, answer: Answer(re.sub(rb"org:\d+<", b"org:<", answer.body))
    run = nights.run(full=True)
    assert (run.outcome, "have the one identifier oai:example.org:" in run.cause) == ("failed", True)
    assert nights.partner.titles().items() <= titles(nights.catalogue).items()


@pytest.mark.parametrize("few", [200, 3], ids=["one by one", "by periods"])
def test_a_record_that_breaks_its_page_costs_only_itself_and_is_asked_for_again(nights, monkeypatch, few):
    monkeypatch.setattr(lists, "FEW_LACKING", few)
    run = nights.run("poison")
    assert (run.outcome, POISONED in run.cause) == ("failed", True)
    assert nights.partner.titles().keys() - titles(nights.catalogue).keys() == {POISONED}
    assert not wants_full(nights.catalogue, nights.catalogue.source("p"))
    nights.partner.change(2, deleted=True)
    run = nights.run("poison")
    assert (run.outcome, run.counts["deleted"], run.full) == ("failed", 1, False)
    nights.right()
    nights.unharmed("failed", "poison", full=True)


def test_a_partner_that_is_down_is_left_alone(nights):
    nights.right()
    assert "HTTP 500" in nights.unharmed("failed", "down", full=True).cause
    assert nights.asked() < 12


def test_a_format_that_has_really_gone_fails(nights):
    nights.right("empty as wrong format")
    nights.partner.spoil = lambda *_: nights.partner.error("cannotDisseminateFormat")
    assert "does not offer this metadata prefix" in nights.unharmed("failed").cause


def test_deletions_are_confirmed_within_a_budget(nights, monkeypatch):
    monkeypatch.setattr(confirming, "MOST_ASKED", 3)
    nights.right()
    for number in range(1, 6):
        del nights.partner.items[identifier(number)]
    hidden, select = identifier(4), nights.partner.select
    nights.partner.put(4, "2020-01-01T00:00:00Z")
    nights.partner.items[hidden].title = titles(nights.catalogue)[hidden]
    nights.partner.select = lambda a: [key for key in select(a) if key != hidden or a["verb"] == "ListIdentifiers"]
    assert nights.right(full=True).counts["deleted"] == 4
    assert nights.asked("GetRecord") <= 3 + 2


def test_a_record_that_no_list_has_stays_while_get_record_gives_it(nights):
    nights.right()
    select = nights.partner.select
    nights.partner.select = lambda arguments: [key for key in select(arguments) if key != identifier(4)]
    nights.right(full=True)


@pytest.mark.parametrize(
    ("sent", "meant"),
    [
        ("R&amp;amp;D &amp;#33274;&amp;#x7063;", "R&D 臺灣"),
        ("&amp;amp;lt;i&amp;gt; caf&amp;eacute;", "<i> café"),
        ("AT&amp;T; &amp;#0; <![CDATA[&amp;amp;]]>", "AT&T; &#0; &amp;amp;"),
    ],
)
def test_entities_that_are_escaped_twice_are_mended_and_counted(nights, sent, meant):
    nights.partner.items[identifier(1)].raw = f"<dc:subject>{sent}</dc:subject>"
    assert nights.right().counts["repaired"] == ("CDATA" not in sent)
    assert next(reading.every(nights.catalogue)).fields["subject"] == [meant]


def test_a_key_that_the_partner_repeats_reaches_no_record_and_no_cause(nights):
    nights.add(address="/Hq83kXw2/oai?apikey=tea7garden")
    nights.partner.items[identifier(1)].raw = "<dc:relation>https://example.org/1?apikey=tea7garden</dc:relation>"
    nights.right()
    nights.partner.spoil = lambda request, _: Answer(
        f"<p>No {request.path} for {request.arguments['apikey']}</p>".encode()
    )
    cause = nights.unharmed("failed").cause
    assert "No /oai/***/oai for ***" in cause
    assert "tea7garden" not in str(list(reading.every(nights.catalogue)))


def test_nothing_is_deleted_while_the_ways_to_confirm_it_are_down(nights):
    nights.right()
    nights.partner.spoil = lambda request, answer: answer if request.page else Answer(b"", 500)
    assert "could not be confirmed" in nights.unharmed("failed", "ends early", "no size", full=True).cause


def test_a_token_that_leads_to_an_empty_page_is_doubted(nights):
    empty = nights.partner.document("<ListRecords/>")
    nights.partner.spoil = lambda request, answer: empty if request.page == 3 else answer
    nights.right("no size")


def test_many_records_that_break_their_pages_cost_only_themselves(nights):
    broken = re.compile(rb"org:([1-9]|1[0-2])<.*<metadata>")
    nights.partner.spoil = lambda request, answer: Answer(b"", 500) if broken.search(answer.body) else answer
    assert nights.run().outcome == "failed"
    assert titles(nights.catalogue).keys() == set(map(identifier, range(13, 24)))


@pytest.mark.parametrize("length", [49, 51])
def test_a_limit_that_is_nearly_round_is_noticed_without_a_token(nights, length):
    nights.partner.change(*range(24, 60))
    nights.partner.page_size = length
    nights.right("never offers a token")


def test_records_that_come_back_after_a_reindex_are_found_the_next_night(nights):
    partner = nights.partner
    nights.right()
    away = {key: partner.items.pop(key) for key in map(identifier, (3, 4, 5))}
    assert nights.right(full=True).counts["deleted"] == 3
    partner.items |= away
    assert nights.right().counts["new"] == 3
    del partner.items[identifier(3)]
    nights.right(full=True)
    assert (nights.right().full, nights.asked()) == (False, 3)


def test_a_long_key_in_the_path_reaches_no_record(nights):
    key = "Hq83kXw2Lp90zT5vB1"
    nights.add(address=f"/{key}/oai")
    nights.partner.items[identifier(1)].raw = f"<dc:source>https://example.org/{key}/files/1.jpg</dc:source>"
    assert nights.right().counts["repaired"] == 1
    assert next(reading.every(nights.catalogue)).fields["source"] == ["https://example.org/***/files/1.jpg"]


@pytest.mark.parametrize(("address", "masked"), [("?apikey={}", True), ("/{}/oai", False)], ids=["query", "path"])
def test_only_a_key_in_the_path_is_spared_for_being_part_of_an_identifier(nights, address, masked):
    key = "Hq83kXw2Lp90zT5vB1"
    nights.add(address=address.format(key))
    item = nights.partner.items.pop(identifier(1))
    item.raw = f"<dc:source>https://example.org/{key}</dc:source>"
    nights.partner.items = {f"oai:{key}:1": item}
    nights.right()
    assert next(reading.every(nights.catalogue)).fields["source"] == [f"https://example.org/{'***' if masked else key}"]
