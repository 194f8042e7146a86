"""Whatever a partner, an operator and the machine do, the seven rules of docs/architecture.md hold after every step.

`make mutants` takes each rule out of the code in turn, to show that this test then fails.
"""

import itertools
import os
import re
import tempfile
from contextlib import ExitStack, contextmanager, suppress
from copy import deepcopy
from dataclasses import replace
from datetime import UTC, datetime, timedelta
from pathlib import Path
from unittest.mock import patch

import sqlalchemy as sa
from hypothesis import Phase, settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, invariant, precondition, rule

from tests.harvester.partner import Answer, Item, Partner, identifier, serve
from tests.ingest.model.world import (
    FILES,
    FONDS,
    MAPPINGS,
    UNCAPTIONED,
    Expected,
    first_edition,
    rejecting,
    serial,
)
from tests.support import harvest, release, remap
from unioncat.catalogue import Catalogue, backup, indexing, listing, reading, runs, sources
from unioncat.catalogue.search import search
from unioncat.ingest import deletions
from unioncat.jobs import recovery
from unioncat.provider.oai import Provider
from unioncat.query import Query
from unioncat.settings import Settings
from unioncat.source import MappingVersion, Source, stamp
from unioncat.store import schema

ITEMS = [*FONDS, *FILES]
LATE = FILES[-4:]  # not offered at first
ANCHOR = FONDS[0]  # never deleted, so that a file is never empty
items = st.sampled_from([*FONDS, *FONDS, *FILES[:8]])  # a few, so that one is often changed again and again
access = st.sampled_from(["open", "closed"])
mishaps = st.one_of(st.none(), st.none(), st.integers(1, 9))

edits = st.one_of(
    st.tuples(st.just("change"), items, st.sampled_from(["open", "open", "limited", "closed", ""])),
    st.tuples(st.sampled_from(["reject", "garble", "stub", "reject a part", "change a part"]), items, access),
    st.tuples(
        st.sampled_from(["hide note", "reject and hide note", "delete", "vanish", "copy"]), items, st.just("open")
    ),
    st.tuples(st.just("change"), st.sampled_from(LATE), access),
    st.tuples(st.sampled_from(["delete many", "vanish many", "stub all", "bring all back"]), items, access),
)


class Crash(BaseException):
    """Nothing catches it, as nothing catches a kill."""


class Endpoint(Partner):
    def record(self, key):
        item = self.items[key]
        head = f"<header><identifier>{key}</identifier><datestamp>{item.datestamp}</datestamp></header>"
        return super().record(key) if item.deleted else f"<record>{head}<metadata>{item.raw}</metadata></record>"


class Catalogued(RuleBasedStateMachine):
    from_endpoint: bool

    def __init__(self):
        super().__init__()
        self.stack = ExitStack()
        self.folder = Path(self.stack.enter_context(tempfile.TemporaryDirectory()))
        self.time = datetime.now(UTC)
        self.stack.enter_context(patch("unioncat.store.clock.stamp", lambda moment=None: stamp(moment or self.time)))
        # Small pages, so that a crash falls inside a run and relatives arrive in different transactions.
        self.stack.enter_context(patch("unioncat.ingest.files._PAGE_RECORDS", 7))
        self.stack.enter_context(patch("unioncat.store.natives._PAGE_BYTES", 2500))
        self.editions, self.hours, self.homes = itertools.count(1), itertools.count(), itertools.count()
        self.offered = {no: first_edition(no) for no in ITEMS if no not in LATE}
        self.announced, self.copied = set(), set()  # deleted with a header; sent a second time, restricted
        self.changed = dict.fromkeys(ITEMS, self.partner_time())
        self.harvested = ""
        self.partner, self.file = Endpoint(0, page_size=7), self.folder / "archive.xml"
        self.file.touch()
        location = self.stack.enter_context(serve(self.partner)) if self.from_endpoint else str(self.file)
        self.open_catalogue()
        sources.add(self.catalogue, Source("p", location), MappingVersion("m.yaml", MAPPINGS["base"]))
        self.expected, self.addresses, self.saved = Expected(), {}, None
        self.harvest(full=True, mishap=None)
        indexing.catch_up(self.catalogue)

    def teardown(self):
        self.stack.close()

    def open_catalogue(self):
        self.catalogue = self.stack.enter_context(Catalogue(Settings(self.folder / f"home{next(self.homes)}")))
        self.downstream, self.last_visit = {}, None

    def partner_time(self):
        return stamp(datetime(2030, 1, 1, tzinfo=UTC) + timedelta(hours=next(self.hours)))

    # The partner

    def edit(self, what, no, access):
        edition = next(self.editions)
        unit = replace(self.offered.get(no) or first_edition(no), edition=edition, readable=True)
        good = replace(unit, named=True, access="closed" if access == "limited" and no in FONDS else access)
        first, *others = first_edition(no).parts or [None]
        many = [each for each in ITEMS if each != ANCHOR and (each + no) % 3]
        match what:
            case "change":
                self.offer(replace(good, note_shown=True))
            case "hide note" if no in FILES:
                self.offer(replace(good, note_shown=False))
            case "reject":
                self.offer(replace(good, named=False))
            case "reject and hide note" if no in FILES:
                self.offer(replace(good, named=False, note_shown=False))
            case "garble":
                self.offer(replace(good, readable=False))
            case "stub":
                self.offer(replace(good, parts=()))
            case "stub all":
                for each in FONDS:
                    self.offer(replace(first_edition(each), edition=edition, access=access, parts=()))
            case "reject a part" | "change a part" if first:
                part = replace(first, edition=edition, access=access, named=what == "change a part")
                self.offer(replace(good, access="open", parts=(part, *others)))
            case "copy" if no in FILES and not self.from_endpoint:
                self.offer(good)
                self.copied.add(no)
            case "delete" | "vanish" | "delete many" | "vanish many":
                for each in set(many if what.endswith("many") else [no]) & self.offered.keys() - {ANCHOR}:
                    del self.offered[each]
                    self.copied.discard(each)
                    self.changed[each] = self.partner_time()
                    self.announced |= {each} if what.startswith("delete") else set()
            case "bring all back":
                for each in ITEMS:
                    self.offer(replace(first_edition(each), edition=edition))

    def offer(self, unit):
        self.offered[unit.no], self.changed[unit.no] = unit, self.partner_time()
        self.announced.discard(unit.no)
        self.copied.discard(unit.no)

    def publish_offer(self):
        # Files come before their fonds, so that children arrive first.
        units = [self.offered[no] for no in sorted(self.offered, reverse=True)]
        copies = [replace(self.offered[no], access="closed") for no in sorted(self.copied)]
        self.file.write_text("<all>\n{}\n</all>".format("\n".join(unit.xml() for unit in units + copies)), "utf-8")
        live = {identifier(u.no): Item("", self.changed[u.no], raw=u.xml(' xmlns="urn:x"')) for u in units}
        self.partner.items = live | {identifier(no): Item("", self.changed[no], True) for no in sorted(self.announced)}
        self.partner.clock = self.partner_time()

    # The operator

    @rule(changes=st.lists(edits, min_size=1, max_size=4), full=st.booleans(), mishap=mishaps)
    def change_and_harvest(self, changes, full, mishap):
        for change in changes:
            self.edit(*change)
        self.harvest(full, mishap)

    @rule(changes=st.lists(edits, min_size=1, max_size=2))
    def change_and_harvest_again(self, changes):
        self.change_and_harvest(changes, False, None)

    def harvest(self, full, mishap):
        self.publish_offer()
        outcome = self.expect_harvest(full or not self.from_endpoint)
        if mishap == 9 and self.from_endpoint and full and len(self.partner.items) > 7:
            self.fail_on_second_page()
        elif mishap:
            self.crash(mishap, lambda: harvest(self.catalogue, "p", full=full))
        run = harvest(self.catalogue, "p", full=full)
        assert run.outcome == outcome, run.cause
        self.harvested = self.partner.clock

    def expect_harvest(self, full):
        expected = self.expected
        for no, changed in self.changed.items():
            if no in self.offered and (full or changed > self.harvested):
                expected.take(self.offered[no])
            elif self.from_endpoint and no in self.announced and (full or changed > self.harvested):
                expected.lose(no)
        expected.copies |= dict.fromkeys(self.copied, False)
        if not self.from_endpoint and not all(unit.readable for unit in self.offered.values()):
            return "failed"
        if full:
            for no in set(ITEMS) - self.offered.keys():
                expected.lose(no)
            expected.copies = {no: no not in self.copied for no in expected.copies}
        if expected.too_many(expected.leaving()):
            return "held"
        expected.delete()
        return "ok"

    def fail_on_second_page(self):
        checkpoint = self.catalogue.source("p").checkpoint
        self.partner.spoil = lambda request, answer: Answer(b"", 403) if request.page == 2 else answer
        run = harvest(self.catalogue, "p", full=True)
        self.partner.spoil = lambda request, answer: answer
        assert (run.outcome, run.counts["deleted"], self.catalogue.source("p").checkpoint) == ("failed", 0, checkpoint)

    def crash(self, commit, work):
        commits = itertools.count(1)

        def strike(connection):
            if next(commits) == commit:
                raise Crash

        sa.event.listen(self.catalogue.database.engine, "commit", strike)
        with suppress(Crash):
            work()
        sa.event.remove(self.catalogue.database.engine, "commit", strike)
        assert not runs.is_running(self.catalogue, "p")
        self.addresses_are_permanent()
        self.a_downstream_harvester_misses_nothing()

    @precondition(lambda self: self.expected.leaving())
    @rule(discard=st.booleans(), mishap=mishaps)
    def decide(self, discard, mishap):
        if mishap and not discard:
            self.crash(min(mishap, 2), lambda: release(self.catalogue, "p"))
        assert release(self.catalogue, "p", discard=discard).outcome == "ok"
        (self.expected.keep if discard else self.expected.delete)()

    @rule(name=st.sampled_from(list(MAPPINGS)), mishap=mishaps)
    def change_mapping(self, name, mishap):
        """A change back to an earlier one is a roll-back."""
        before, addresses = self.expected.view(), self.units_by_address()
        self.expected.mapping, version = name, MappingVersion("m.yaml", MAPPINGS[name])
        with self.payloads_unchanged():
            if mishap:
                self.crash(mishap + 2, lambda: remap(self.catalogue, "p", version))
                assert self.view().keys() <= before.keys() | self.expected.view().keys()
                recovery.finish_remaps(self.catalogue)
            else:
                assert remap(self.catalogue, "p", version).outcome == "ok"
        staying = set(self.expected.public())
        assert {id: no for id, no in addresses.items() if no in staying}.items() <= self.units_by_address().items()

    @rule(no=st.sampled_from(LATE), first=st.sampled_from(["change", "delete"]))
    def add_under_another_id_rule(self, no, first):
        """The newcomer has the id that another record, living or deleted, had under the old rule."""
        self.change_and_harvest([("vanish", no, "open"), (first, serial(no), "open")], True, None)
        self.addresses_are_permanent()
        self.change_mapping("base" if self.expected.mapping == "renumbered" else "renumbered", None)
        self.change_and_harvest([("change", no, "open")], False, None)

    @rule(how_many=st.sampled_from(["few", "all"]), then=st.sampled_from(["", "release", "harvest"]))
    def try_a_wrong_mapping_and_roll_back(self, how_many, then):
        expected, right = self.expected, MAPPINGS[self.expected.mapping]
        before = self.records()
        rejected = {no for no in expected.units if how_many == "all" or no in UNCAPTIONED} - expected.leaving()
        held = expected.too_many(rejected)
        with self.payloads_unchanged():
            run = remap(self.catalogue, "p", MappingVersion("m.yaml", rejecting(right, how_many)))
        assert run.outcome == ("held" if held else "ok")
        left = replace(expected, units={no: k for no, k in expected.units.items() if held or no not in rejected})
        assert self.view() == left.view()
        settled = not expected.leaving() and not any(expected.copies.values())
        if then == "release" and held and settled:
            release(self.catalogue, "p")
            assert self.view() == {}
        elif then == "harvest" and settled and self.is_harvested():
            harvest(self.catalogue, "p", full=True)
        with self.payloads_unchanged():
            assert remap(self.catalogue, "p", MappingVersion("m.yaml", right)).outcome == "ok"
        assert self.records() == before

    def is_harvested(self):
        """Whether a full harvest would find nothing new."""
        actual, self.expected = self.expected, deepcopy(self.expected)
        outcome, same, self.expected = self.expect_harvest(True), self.expected == actual, actual
        return outcome == "ok" and same and all(changed < self.harvested for changed in self.changed.values())

    @rule()
    def repeat(self):
        """Rule 2: what has not changed takes no sequence number."""
        before = self.catalogue.database.clock().seq
        remap(self.catalogue, "p")
        if self.is_harvested():
            self.harvest(True, None)
        assert self.catalogue.database.clock().seq == before

    @rule()
    def catch_up(self):
        indexing.catch_up(self.catalogue)
        assert {hit.title for hit in search(self.catalogue, Query(size=200)).hits} == self.expected.view().keys()

    # The machine

    @rule(error=st.sampled_from([timedelta(minutes=-10), timedelta(days=365)]), change=edits)
    def wrong_clock(self, error, change):
        self.time += error
        self.change_and_harvest([change, ("change", ANCHOR, "open")], False, None)
        self.a_downstream_harvester_misses_nothing()
        self.time -= error
        self.change_and_harvest([("change", ANCHOR, "open")], False, None)
        assert max(each.datestamp for each in self.listed()) <= stamp(self.time)

    @rule()
    def back_up_or_restore(self):
        file = self.folder / "backup.zip"
        if self.saved is None:
            backup.save(self.catalogue, file, force=True)
            self.saved = deepcopy((self.expected, self.addresses, self.harvested))
        else:
            self.open_catalogue()
            backup.restore(self.catalogue, file)
            indexing.reindex(self.catalogue)
            (self.expected, self.addresses, self.harvested), self.saved = self.saved, None

    # What must hold after every step

    @invariant()
    def the_public_sees_what_it_may(self):
        assert self.view() == self.expected.view()
        assert "內部" not in str(self.records())
        assert deletions.waiting(self.catalogue, "p") == len(self.expected.leaving())

    @invariant()
    def an_index_that_is_behind_gives_nothing_away(self):
        found = search(self.catalogue, Query(size=200, facets=("subject",), facet_size=200))
        subjects = {subject for subjects, _ in self.expected.view().values() for subject in subjects}
        assert {value for value, _ in found.facets["subject"]} <= subjects
        assert found.total == len(found.hits)

    @invariant()
    def addresses_are_permanent(self):
        for id, no in self.units_by_address().items():
            assert self.addresses.setdefault(id, no) == no, f"{id} has come to name another record"
        assert self.addresses.keys() <= {each.id for each in self.listed()}, "a tombstone is missing"

    @invariant()
    def a_downstream_harvester_misses_nothing(self):
        self.time += timedelta(seconds=20)
        date, changes = self.list_records(self.last_visit)
        self.downstream, self.last_visit = self.downstream | changes, date
        # A remap that was broken off has yet to give new datestamps to the records that it has not reached.
        assert self.downstream == self.list_records(None)[1] or self.catalogue.source("p").is_remapping
        self.time += timedelta(seconds=20)

    def list_records(self, since):
        asked = [("verb", "ListRecords"), ("metadataPrefix", "marc21"), *([("from", since)] if since else [])]
        page = Provider(self.catalogue).respond(asked, "http://ours").decode()
        undated = re.sub(r'<datestamp>.*?</datestamp>|<controlfield tag="00[58]">.*?<|<about>.*?</about>', "", page)
        found = re.findall(r"<record>(<header[^>]*><identifier>(.*?)<.*?)(?=<record><header|</ListRecords>)", undated)
        return re.search("<responseDate>(.*?)<", page)[1], {id: record for record, id in found}

    def listed(self):
        return listing.page(self.catalogue, listing.Window(), 10_000)

    def records(self):
        return {record.id: replace(record, datestamp=None) for record in reading.every(self.catalogue)}

    def units_by_address(self):
        return {id: int(each.title.split()[0]) for id, each in self.records().items() if each.level != "series"}

    def view(self):
        records = self.records()
        assert len({each.title for each in records.values()}) == len(records), "a record is doubled"
        assert {each.parent for each in records.values()} <= {None, *records}, "a public record names a hidden one"
        return {
            each.title: (
                each.fields.get("subject", []),
                records[each.parent].title if each.parent and each.level != "series" else None,
            )
            for each in records.values()
        }

    @contextmanager
    def payloads_unchanged(self):
        def payloads():
            with self.catalogue.database.read() as connection:
                return sorted(connection.scalars(sa.select(schema.natives.c.payload)))

        before = payloads()
        yield
        assert payloads() == before


class FromEndpoint(Catalogued):
    from_endpoint = True


class FromFile(Catalogued):
    from_endpoint = False


TestEndpoint, TestFile = FromEndpoint.TestCase, FromFile.TestCase
TestEndpoint.settings = TestFile.settings = settings(
    max_examples=int(os.environ.get("UNIONCAT_TEST_EXAMPLES", "12")),
    stateful_step_count=25,
    phases=[Phase.generate],  # shrinking takes many minutes, and the steps are few enough to read
    report_multiple_bugs=False,
)
