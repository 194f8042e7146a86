"""A bad night can be seen, stopped and undone, from an endpoint and from a file, on both stores."""

import csv
import io
import os
import random
from contextlib import suppress

import pytest

from tests.harvester.partner import Item
from tests.ingest.support import TABLE, finding_aid
from tests.support import harvest, release
from unioncat.account import OPERATOR
from unioncat.catalogue import backup, reading, runs
from unioncat.catalogue.catalogue import Catalogue
from unioncat.errors import NotFoundError, UsageError
from unioncat.ingest import changes, deletions, holds
from unioncat.ingest.changes import FieldChange
from unioncat.jobs.job import Job, perform
from unioncat.jobs.supervision import rehearse
from unioncat.manage import operator_actions, source_actions
from unioncat.scheduler.timetable import next_run
from unioncat.settings import Settings
from unioncat.store import schema

FIELDS = ("no", "name", "access", "note", "place", "maker")
MAPPING = TABLE.replace('"{note}"}', '"{note}", coverage: "{place}", creator: "{maker}"}')


def row(no, **changed):
    usual = {"name": f"海圖第{no}號", "access": "open", "note": f"測繪{no}", "place": "淡水", "maker": "水路部"}
    return {"no": str(no), **usual, **changed}


def rows(numbers=range(1, 31), **changed):
    return [row(no, **changed) for no in numbers]


def bare(no, name="Untitled", **changed):
    return row(no, name=name, note="", place="", maker="") | changed


class Partner:
    """Sends all its rows, as a file or as the items of an endpoint that announces no deletions."""

    def __init__(self, site, from_endpoint):
        self.site, self.catalogue, self.from_endpoint, self.night = site, site.catalogue, from_endpoint, 0
        site.mapping, site.partner.page_size, self.file = MAPPING, 7, site.folder / "records.csv"

    def offer(self, sent):
        if not self.from_endpoint:
            writer = csv.DictWriter(text := io.StringIO(), FIELDS)
            writer.writeheader()
            writer.writerows(sent)
            self.file.write_text(text.getvalue())
            return
        endpoint, self.night = self.site.partner, self.night + 1
        endpoint.clock, before = f"{2000 + self.night}-01-20T01:02:03Z", endpoint.items
        endpoint.items = {}
        for each in sent:
            raw = (
                '<item xmlns="urn:x">' + "".join(f"<{name}>{text}</{name}>" for name, text in each.items()) + "</item>"
            )
            same = (held := before.get(each["no"])) and held.raw == raw
            endpoint.items[each["no"]] = held if same else Item("", f"{2000 + self.night}-01-10T01:02:03Z", raw=raw)

    def send(self, sent, full=True):
        self.offer(sent)
        return self.site.offer(full=full) if self.from_endpoint else self.site.send(self.file.read_bytes())

    def public(self):
        return {each.id: (each.source_id, each.fields) for each in reading.every(self.catalogue)}

    def undo(self):
        return perform(self.catalogue, Job("p", "undo"))

    def held(self):
        return list(changes.held(self.catalogue, "p"))

    def seen(self):
        return holds.digest(self.catalogue, self.catalogue.source("p"))

    def changes(self, run):
        return {each.source_id: (each.kind, each.fields) for each in changes.of_run(self.catalogue, run)}


@pytest.fixture(params=["endpoint", "file"])
def partner(request, site):
    partner = Partner(site, request.param == "endpoint")
    partner.first = partner.send(rows())
    partner.before = partner.public()
    return partner


on_sqlite = pytest.mark.parametrize("either_catalogue", ["sqlite"], indirect=True)


@on_sqlite
@pytest.mark.parametrize(
    "night",
    [
        [bare(no) for no in range(1, 25)],
        rows(name="無題"),
        rows(name="海關檔案"),
        rows(name="????"),
        [bare(no, f"海圖第{no}號") for no in range(1, 31)],
        [*map(bare, range(1, 7)), *rows(range(13, 31))],
    ],
    ids=["bare", "placeholder", "one title", "garbled", "only titles", "with deletions"],
)
def test_a_run_that_flattens_much_is_held_until_the_records_come_back(partner, night):
    seq = partner.catalogue.database.clock().seq
    for _ in range(2):
        run = partner.send(night)
        assert (run.outcome, partner.catalogue.database.clock().seq) == ("held", seq)
        assert "would lose their title or most of their description" in run.cause
    assert (partner.send(rows()).outcome, partner.public(), partner.held()) == ("ok", partner.before, [])


@on_sqlite
@pytest.mark.parametrize(
    "night",
    [
        [row(no, name=f"圖{no}") for no in range(1, 31)],
        rows(note="更詳細的說明" * 9),
        rows(maker=""),
        [*map(bare, range(1, 6)), *rows(range(6, 31))],
        rows(range(1, 90)),
    ],
    ids=["retitled", "improved", "one field less", "a few bare", "grown"],
)
def test_a_run_that_changes_everything_is_not_held(partner, night):
    assert partner.send(night).outcome == "ok"
    assert partner.site.titles() == sorted(each["name"] for each in night)


def test_a_held_night_is_shown_then_released_and_undone(partner):
    partner.send([bare(no) for no in range(1, 25)])
    held = partner.held()
    assert [each.kind for each in held] == ["changed"] * 24 + ["deleted"] * 6
    assert FieldChange("title", ["海圖第1號"], ["Untitled"]) in held[0].fields
    released = release(partner.catalogue, "p")
    assert (released.counts["changed"], released.counts["deleted"], set(partner.site.titles())) == (24, 6, {"Untitled"})
    assert (partner.undo().outcome, partner.public()) == ("ok", partner.before)


@on_sqlite
def test_a_restriction_applies_at_once_in_a_held_run_and_outlasts_a_discard(partner):
    assert partner.send([bare(no, access="closed" if no == 3 else "open") for no in range(1, 31)]).outcome == "held"
    assert len(partner.public()) == 29
    release(partner.catalogue, "p", discard=True)
    partner.site.remap()
    assert not partner.site.shows("第3號")
    partner.send(rows())
    assert partner.public() == partner.before


@on_sqlite
def test_a_run_that_rejects_most_is_held_once(partner):
    run = partner.send(rows(name=""))
    assert (run.outcome, run.totals["rejected"], partner.public()) == ("held", 30, partner.before)
    assert {each.kind for each in partner.held()} == {"rejected"}
    assert partner.send(rows(name="", note="又")).outcome == "held"
    release(partner.catalogue, "p")
    assert (partner.send(rows(name="")).outcome, partner.public()) == ("ok", partner.before)


def renamed(each, **changed):
    return each | {"no": f"new-{each['no']}", **changed}


def test_a_migration_is_held_and_its_release_keeps_the_addresses(partner):
    night = [renamed(each, access="closed" if each["no"] == "3" else "open") for each in rows(range(2, 32))]
    run = partner.send(night, full=False)
    assert (run.outcome, "29 of 30 records have come again under other ids" in run.cause) == ("held", True)
    assert partner.public() == {id: each for id, each in partner.before.items() if id != "p.3"}
    held = {each.source_id: (each.kind, each.fields) for each in partner.held()}
    assert (held["2"], held["1"][0], held["new-31"][0]) == (
        ("renamed", [FieldChange("id", ["2"], ["new-2"])]),
        "deleted",
        "new",
    )
    release(partner.catalogue, "p")
    moved = {id: source_id for id, (source_id, _) in partner.public().items()}
    assert moved == {f"p.{no}": f"new-{no}" for no in range(2, 31) if no != 3} | {"p.new-31": "new-31"}
    assert partner.send(night).counts["unchanged"] == 29

    partner.undo()
    assert partner.public() == {id: each for id, each in partner.before.items() if id != "p.3"}


@on_sqlite
def test_a_migration_can_be_released_without_its_pairs(partner):
    partner.send(list(map(renamed, rows())))
    perform(partner.catalogue, Job("p", "release", keep_addresses=False))
    assert partner.public().keys() == {f"p.new-{no}" for no in range(1, 31)}


@on_sqlite
def test_records_with_one_title_are_paired_by_the_rest_or_not_at_all(site):
    partner = Partner(site, False)
    night = [*rows(range(1, 21), name="題本"), *rows(range(21, 24), name="奏摺", note="")]
    partner.send(night)
    partner.send([each | {"no": f"x{99 - int(each['no'])}"} for each in night])
    pairs = {each.source_id: each.fields[0].added[0] for each in partner.held() if each.kind == "renamed"}
    assert pairs == {str(no): f"x{99 - no}" for no in range(1, 21)}


@on_sqlite
@pytest.mark.parametrize(
    ("at", "titles"), [(1, {}), (18, {}), (1, {"name": "題本"})], ids=["top", "middle", "one title"]
)
def test_ids_that_slide_to_other_records_are_held_and_no_address_changes_its_record(site, at, titles):
    partner = Partner(site, False)
    partner.send(rows(**titles))
    before = partner.public()
    slid = [*rows(range(1, at), **titles), row(0), *rows(range(at, 31), **titles)]
    night = [
        each | {"no": str(no), "access": "closed" if each["no"] == "25" else "open"} for no, each in enumerate(slid, 1)
    ]
    assert partner.send(night).outcome == "held"
    assert partner.public().items() <= before.items()
    release(partner.catalogue, "p")
    del before["p.25"]
    now = partner.public()
    assert {id: now[id][1] for id in before} == {id: fields for id, (_, fields) in before.items()}
    assert (len(now), partner.send(night).counts["unchanged"]) == (30, 30)
    partner.undo()
    del before["p.26"]  # the restricted row came under its id, which withheld it while the run was held
    assert partner.public() == before


@on_sqlite
def test_copies_of_titles_that_stay_are_no_migration(partner):
    assert partner.send([*rows(), *map(renamed, rows())], full=False).outcome == "ok"
    assert len(partner.public()) == 60


@on_sqlite
def test_a_release_applies_only_what_was_seen(partner):
    partner.send(rows(range(1, 19)))
    seen = partner.seen()
    partner.send(rows(range(1, 9)))
    for discard in (False, True):
        with pytest.raises(UsageError, match="since you saw it"):
            perform(partner.catalogue, Job("p", "release", discard=discard, seen=seen))
    assert f"--seen {seen}" in partner.send(rows(range(1, 19))).cause
    assert perform(partner.catalogue, Job("p", "release", seen=seen)).counts["deleted"] == 12


def test_each_run_shows_what_it_changed_also_after_later_runs(partner):
    second = partner.send([row(1, name="改題"), row(2, access="closed"), *rows(range(4, 32))])
    partner.send([row(1, name="再改"), *rows(range(2, 31))])
    found = partner.changes(second)
    assert found.pop("1") == ("changed", [FieldChange("title", ["海圖第1號"], ["改題"])])
    assert {no: kind for no, (kind, _) in found.items()} == {"2": "withheld", "3": "deleted", "31": "new"}
    assert partner.changes(partner.first) == {str(no): ("new", []) for no in range(1, 31)}


def test_a_dry_run_shows_the_same_and_changes_nothing(partner):
    partner.offer(night := [row(1, name="改題"), *rows(range(3, 32))])
    source = partner.catalogue.source("p")
    with rehearse(partner.catalogue, Job("p", full=True), print) as (copy, run):
        foreseen = list(changes.of_run(copy, run))
    assert (partner.public(), partner.catalogue.source("p")) == (partner.before, source)
    assert (len(foreseen), foreseen) == (3, list(changes.of_run(partner.catalogue, partner.send(night))))


def test_an_undo_passes_over_quiet_nights_and_pauses_the_source(partner):
    catalogue, night = partner.catalogue, [row(1, name="改題"), row(2, name=""), *rows(range(4, 32))]
    with pytest.raises(UsageError, match="nothing to undo"):
        partner.undo()
    for _ in range(2):
        partner.send(night)
    run = partner.undo()
    assert (partner.public(), run.totals["rejected"]) == (partner.before, 0)
    with pytest.raises(reading.GoneError):
        reading.record(catalogue, "p.31")
    with pytest.raises(UsageError, match="paused"):
        harvest(catalogue, "p")
    assert (list(operator_actions.harvest(catalogue, [], print)), next_run(catalogue, catalogue.source("p"))) == (
        [],
        None,
    )
    with pytest.raises(UsageError, match="nothing to undo"):
        partner.undo()
    source_actions.resume(catalogue, OPERATOR, catalogue.source("p"))
    assert harvest(catalogue, "p").outcome == "ok"
    assert partner.site.shows("改題")


@on_sqlite
@pytest.mark.parametrize("update", [{"access": "closed"}, {"access": "closed", "name": ""}], ids=["usable", "rejected"])
@pytest.mark.parametrize("then_deleted", [False, True])
def test_an_undo_lifts_no_restriction(partner, update, then_deleted):
    partner.send([row(1, **update), row(2, name="改題"), *rows(range(3, 31))])
    if then_deleted:
        partner.send([row(2, name="改題"), *rows(range(3, 31))])
        partner.undo()
    assert "because of a restriction: 1." in partner.undo().cause
    partner.site.remap()
    assert partner.public() == {id: each for id, each in partner.before.items() if id != "p.1"}


@on_sqlite
def test_an_undo_does_not_bring_back_a_row_that_was_restricted_under_a_new_digest(site):
    site.mapping = 'id: "{.|digest}"\npublic_if: {access: open}\ncommon: {title: "{name}"}\n'
    site.send("name,access\n地契,open\n內部,open\n")
    site.send("name,access\n新件,open\n內部,closed\n")
    perform(site.catalogue, Job("p", "undo"))
    assert site.titles() == ["地契"]


@on_sqlite
def test_an_undo_puts_back_a_finding_aid(site):
    site.mapping = "ead"
    site.send(finding_aid("A", "鹽務", range(8)), "aid.xml")
    before = site.addresses()
    site.send(finding_aid("A", "樟腦", range(3, 11)), "aid.xml")
    perform(site.catalogue, Job("p", "undo"))
    assert site.addresses() == before


@on_sqlite
def test_a_mapping_that_flattens_is_held_unless_it_restricts(partner):
    flat = MAPPING.replace('"{name}"', '"{maker}"')
    assert (partner.site.remap(flat).outcome, partner.public()) == ("held", partner.before)
    release(partner.catalogue, "p")
    assert set(partner.site.titles()) == {"水路部"}
    assert (partner.undo().outcome, partner.public()) == ("ok", partner.before)

    assert partner.site.remap(flat.replace("access: open", "access: other")).outcome == "ok"
    assert "would make public what is now restricted" in partner.undo().cause
    assert partner.public() == {}


@on_sqlite
def test_changes_are_kept_for_the_stated_days_and_go_with_their_source(partner):
    catalogue = partner.catalogue

    def kept():
        with catalogue.database.read() as connection:
            tables = schema.changes, schema.replaced_payloads, schema.held_updates, schema.latest_headers
            return [bool(connection.execute(table.select()).first()) for table in tables]

    run = partner.send(rows(range(2, 31), note="改"))
    with catalogue.database.atomic() as connection:
        connection.execute(schema.runs.update().values(started="2001-01-01T00:00:00Z"))
    with pytest.raises(NotFoundError, match="kept for 14 days"):
        partner.changes(runs.history(catalogue, "p", id=run.id)[0])
    with pytest.raises(UsageError, match="nothing to undo"):
        partner.undo()
    partner.send(rows(range(2, 31), note="改"))
    assert kept()[:2] == [False, False]
    partner.send([row(2), *map(bare, range(3, 31))])
    assert kept()[:3] == [True] * 3
    deletions.remove_source(catalogue, "p")
    assert kept() == [False] * 4


def test_what_is_held_and_kept_survives_a_backup(partner, tmp_path):
    partner.send(rows(note="改"))
    partner.send(list(map(bare, range(1, 31))))
    held = partner.held()
    backup.save(partner.catalogue, tmp_path / "backup.zip")
    with Catalogue(Settings(tmp_path / "restored")) as partner.catalogue:
        backup.restore(partner.catalogue, tmp_path / "backup.zip")
        assert partner.held() == held
        partner.undo()
        assert partner.held() == []
        partner.undo()
        assert partner.public() == partner.before


@on_sqlite
@pytest.mark.parametrize("seed", range(int(os.environ.get("UNIONCAT_TEST_EXAMPLES", "4"))))
def test_no_decision_or_undo_lifts_a_restriction_or_moves_an_address(partner, seed):
    dice, catalogue = random.Random(seed), partner.catalogue
    offered = {no: row(no, place=f"地{no}") for no in range(1, 31)}
    partner.send(offered.values())
    closed, addresses, story = set(), {}, []
    for step in range(9):
        what = dice.choice(
            ["edit", "flatten", "reject", "rename", "drop", "mend", "release", "discard", "undo", "undo"]
        )
        if "rename" in story and what in ("flatten", "reject", "drop"):
            what = "edit"
        story.append(what)
        with suppress(UsageError):
            if what == "undo":
                partner.undo()
                source_actions.resume(catalogue, OPERATOR, catalogue.source("p"))
            elif what in ("release", "discard"):
                release(catalogue, "p", discard=what == "discard")
        if what not in ("undo", "release", "discard"):
            for no in dice.sample(range(1, 31), 30 if what in ("rename", "mend") else dice.choice([2, 20])):
                before = offered.pop(no, None) or row(no, place=f"地{no}", access="closed" if no in closed else "open")
                mended = row(no, place=f"地{no}") | {"no": before["no"], "access": before["access"]}
                changes_to = {"edit": {"note": f"改{step}"}, "flatten": bare(before["no"]), "reject": {"name": ""}}
                if what != "drop" or no == 1:
                    offered[no] = mended | changes_to.get(what, {}) | {"access": before["access"]}
            # A record that is both renamed and spoilt cannot be recognised, so no story has both.
            if what == "rename" and "flatten" not in story and "reject" not in story and "drop" not in story:
                offered = {no: each | {"no": f"{step}-{no}"} for no, each in offered.items()}
            for no in dice.sample(sorted(offered), min(2, len(offered))):
                offered[no]["access"] = "closed"
                closed.add(no)
            assert partner.send(offered.values()).outcome in ("ok", "held"), story
        for id, (source_id, _) in partner.public().items():
            no = int(source_id.rpartition("-")[2])
            assert no not in closed, story
            assert addresses.setdefault(id, no) == no, story
