"""Partners whose faults are easy to miss. An `ok` run is right, and a healthy partner pays nothing for that."""

import re
from copy import deepcopy
from dataclasses import replace
from datetime import timedelta

import pytest

from tests.harvester.faulty import CLOCK_FAULTS, POISONED, Faulty
from tests.harvester.partner import OAI, Answer, identifier, serve
from tests.support import add_and_harvest, harvest, release, titles
from unioncat.catalogue import reading, sources
from unioncat.harvester.oai import lists, retries
from unioncat.ingest import confirming
from unioncat.scheduler.timetable import wants_full
from unioncat.source import MappingVersion, Source, stamp


class Nights:
    def __init__(self, catalogue, partner):
        self.catalogue, self.partner, self.sets = catalogue, partner, ()

    def add(self, *sets, address=""):
        self.sets = sets
        source = Source("p", self.partner.url + address, set_spec="" if address else "\n".join(sets))
        sources.add(self.catalogue, source, MappingVersion("oai-dc"))

    def run(self, *faults, full=False):
        if not self.catalogue.sources():
            self.add()
        self.partner.wait(hours=5, minutes=9)
        self.partner.faults = self.partner.faults & set(CLOCK_FAULTS) | set(faults)
        self.partner.requests.clear()
        return harvest(self.catalogue, "p", full=full)

    def right(self, *faults, full=False):
        run = self.run(*faults, full=full)
        assert (run.outcome, titles(self.catalogue)) == ("ok", self.partner.titles(*self.sets)), run.cause
        return run

    def unharmed(self, outcome, *faults, full=False):
        before = titles(self.catalogue)
        run = self.run(*faults, full=full)
        assert (run.outcome, titles(self.catalogue)) == (outcome, before), run.cause
        return run

    def asked(self, verb=None):
        return sum(verb in (None, each.arguments.get("verb")) for each in self.partner.requests)

    @property
    def workarounds(self):
        return self.catalogue.source("p").endpoint.workarounds


@pytest.fixture
def nights(catalogue, monkeypatch):
    monkeypatch.setattr(retries, "sleep", lambda seconds: None)
    partner = Faulty()
    with serve(partner):
        yield Nights(catalogue, partner)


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
    nights.right("stale cache", *more, full=True)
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


@pytest.mark.parametrize("page_size", [1, 5])
def test_one_identifier_for_every_record_fails_and_deletes_nothing(nights, page_size):
    nights.right()
    nights.partner.page_size = page_size
    nights.partner.spoil = lambda _, answer: Answer(re.sub(rb"org:\d+<", b"org:<", answer.body))
    run = nights.run(full=True)
    assert (run.outcome, "have the one identifier oai:example.org:" in run.cause) == ("failed", True)
    assert nights.partner.titles().items() <= titles(nights.catalogue).items()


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


def static_repository(partner, junk=""):
    def records(change):
        return (
            "".join(map(partner.record, partner.items)).replace("<record>", f'<record xmlns="{OAI}">').replace(*change)
        )

    return (
        f'<Repository xmlns="{OAI}static-repository">'
        f'<Identify><repositoryName xmlns="{OAI}">館{junk}</repositoryName></Identify><ListMetadataFormats>'
        f'<metadataFormat xmlns="{OAI}"><metadataPrefix>oai_dc</metadataPrefix></metadataFormat></ListMetadataFormats>'
        f'<ListRecords metadataPrefix="brief">{records(("題本", "簡"))}</ListRecords>'
        f'<ListRecords metadataPrefix="oai_dc">{records(("", ""))}</ListRecords></Repository>'
    ).encode()


@pytest.mark.parametrize("junk", ["", " & "], ids=["well-formed", "mended"])
def test_a_static_repository_is_read_whole_each_time(nights, junk):
    partner = nights.partner
    partner.spoil = lambda *_: Answer(static_repository(partner, junk))
    nights.right()
    del partner.items[identifier(1)]
    partner.items[identifier(2)].title = "改題"
    nights.right()
    assert (nights.asked(), nights.workarounds) == (1, ["static"])
    sources.edit(nights.catalogue, "p", prefix="mods")
    assert "static repository, with records only as brief, oai_dc" in nights.unharmed("failed").cause


@pytest.mark.parametrize(("prefix", "title"), [("", "題本1之0"), ("brief", "簡1之0")])
def test_a_static_repository_file_gives_one_format(catalogue, tmp_path, prefix, title):
    (tmp_path / "static.xml").write_bytes(static_repository(Faulty(3)))
    run = add_and_harvest(catalogue, "p", tmp_path / "static.xml", prefix=prefix)
    assert (run.counts["new"], run.counts["rejected"], titles(catalogue)[identifier(1)]) == (3, 0, title)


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
