"""An undo puts back what a run replaced, and lifts no restriction."""

import os
import random
from contextlib import suppress

import pytest

from tests.ingest.charts import bare, on_sqlite, row, rows
from tests.ingest.support import finding_aid
from tests.support import harvest, release
from unioncat.account import OPERATOR
from unioncat.catalogue import reading
from unioncat.errors import UsageError
from unioncat.jobs.job import Job, perform
from unioncat.manage import operator_actions, source_actions
from unioncat.scheduler.timetable import next_run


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
