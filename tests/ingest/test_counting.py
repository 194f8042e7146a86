"""A run's counts agree with its list of changes and its totals, and only what a run has held can be released."""

from collections import Counter
from dataclasses import replace

import pytest

from tests.ingest.boxes import MAPPING, files
from tests.ingest.charts import bare, on_sqlite, rows
from tests.ingest.support import TABLE, finding_aid, item
from tests.support import harvest, release
from unioncat.account import OPERATOR
from unioncat.errors import UnioncatError, UsageError
from unioncat.ingest import changes, counting, holds
from unioncat.ingest.intake.draft import held_payload_id
from unioncat.ingest.writer import Writer
from unioncat.jobs.job import Job, perform
from unioncat.manage import dashboard
from unioncat.reports.validation import Validation
from unioncat.store import records

FIRST, LATER, LAST = (f"200{n}-01-01T00:00:00Z" for n in (1, 2, 3))


def status(catalogue):
    return dashboard.source_status(catalogue, OPERATOR, catalogue.source("p"), None)


def counted(catalogue, run):
    """Return what the run added, changed and deleted, once its list of changes has been seen to agree."""
    listed = Counter(each.kind for each in changes.of_run(catalogue, run))
    found = tuple(run.counts[name] for name in ("new", "changed", "deleted"))
    assert found == (listed["new"] + listed["published"], listed["changed"], listed["deleted"])
    return found


def broken_off(catalogue, full=True):
    def watch(run):
        if run.done:
            raise UnioncatError("the line went dead")

    assert harvest(catalogue, "p", full=full, watch=watch).outcome == "failed"


def test_implied_ancestors_are_counted_as_they_come_change_and_go(site):
    site.mapping, catalogue = MAPPING, site.catalogue
    assert counted(catalogue, site.send(files())) == (22 + 12 + 3, 0, 0)
    for _ in range(2):  # the second time, the file is not even read
        run = site.send(files([1, 2, *range(5, 27)], closed=(5, 6, 20), n1="改題"))
        assert run.counts["new"] + run.counts["changed"] + run.counts["unchanged"] == run.totals["published"] == 36
        assert (run.counts["withheld"], run.totals["withheld"]) == (3, 3)
    [first] = [each for each in status(catalogue).runs if each.counts["deleted"]]
    assert counted(catalogue, first) == (2 + 2 + 1, 1, 2 + 2)
    assert counting.balance(catalogue, first).steps == {
        "before": (37, 2), "added": (4, 0), "opened": (1, -1), "closed": (-2, 2), "deleted": (-4, 0), "after": (36, 3)
    }  # fmt: skip


@on_sqlite
def test_records_that_follow_a_parent_are_counted_with_it(site):
    site.mapping = """levels:
      fonds: {id: "{no}", public_if: {access: open}, common: {title: "{name}"}}
      item: {id: "{no}", parent: "F", follows_parent: true, common: {title: "{name}"}}
    """

    def fonds(access):
        return item("F", "全宗", access).replace("item", "fonds")

    site.partner.clock = FIRST
    first = site.offer(*(item(n, f"件{n}") for n in range(4)), fonds("open"))
    assert (counted(site.catalogue, first), first.counts["withheld"]) == ((5, 0, 0), 0)
    site.partner.clock = LATER
    closed = site.offer(*[None] * 4, fonds("closed"))
    assert (closed.full, closed.counts["withheld"]) == (False, 5)
    site.partner.clock = LAST
    assert counted(site.catalogue, site.offer(*[None] * 4, fonds("open"))) == (5, 0, 0)


@on_sqlite
def test_deletions_that_a_broken_run_brought_cannot_be_released(site):
    catalogue = site.catalogue
    site.partner.clock = FIRST
    site.offer(*(item(n, f"海圖{n}") for n in range(6)))
    site.partner.clock = LATER
    for each in list(site.partner.items)[:3]:
        site.partner.items[each] = replace(site.partner.items[each], datestamp=site.partner.now(), deleted=True)
    broken_off(catalogue, full=False)
    assert holds.waiting(catalogue, catalogue.source("p")).missing
    now = status(catalogue)
    assert (now.health, now.held, now.needs_decision) == ("failed", 0, False)
    with pytest.raises(UsageError, match="cannot be released"):
        release(catalogue, "p")
    assert site.remap(TABLE.replace('"{name}"', '"圖 {name}"')).outcome == "ok"
    assert (status(catalogue).health, len(site.titles())) == ("failed", 6)
    assert (harvest(catalogue, "p").counts["deleted"], status(catalogue).health) == (3, "ok")


@on_sqlite
def test_a_hold_stands_through_a_failure_unless_that_adds_to_it(partner):
    catalogue = partner.catalogue
    partner.send(rows(range(1, 19)))
    broken_off(catalogue)
    assert (status(catalogue).health, status(catalogue).held) == ("failed", 12)
    partner.offer([bare(no) for no in range(1, 19)])
    broken_off(catalogue)
    assert (status(catalogue).needs_decision, status(catalogue).held_updates) == (False, 0)
    partner.send([bare(no) for no in range(1, 19)])
    assert (status(catalogue).health, status(catalogue).held, status(catalogue).held_updates) == ("held", 12, 18)


@on_sqlite
def test_records_that_move_to_new_ids_are_counted_once(partner):
    partner.send([each | {"no": f"N{each['no']}"} for each in rows(range(1, 29))])
    waiting = holds.waiting(partner.catalogue, partner.catalogue.source("p"))
    assert (waiting.total, waiting.deletions, len(partner.held())) == (30, 2, 30)
    assert counted(partner.catalogue, release(partner.catalogue, "p")) == (0, 28, 2)


@on_sqlite
def test_the_totals_follow_a_change_that_no_run_made(site):
    site.mapping, catalogue = "ead", site.catalogue
    site.send(finding_aid("A", "鹽務", range(3)), "aid.xml")
    with catalogue.database.write() as transaction:
        last = records.page(transaction.connection, "p", 0)[-1]
        Writer(catalogue, catalogue.source("p")).place(transaction, [replace(last, restricted_by=held_payload_id("x"))])
    now = status(catalogue)
    assert now.totals == {"published": 3, "withheld": 1, "rejected": 0}
    assert [each.published for each in now.trend] == [4, 3]
    assert dashboard.daily_totals([now], "UTC")[-1].published == 3


@on_sqlite
@pytest.mark.parametrize("then", ["release", "discard", "failure", "undo"])
def test_only_a_harvest_or_a_remap_begins_a_new_comparison_of_issues(site, then):
    def compared():
        return {(each.rule, each.before, each.now) for each in Validation(site.catalogue, "p").changes()}

    site.mapping = MAPPING.replace("name: {}", "name: {length: 7}")
    site.send(files(n1="很長很長很長的題名"))
    site.send(files())
    site.send(files(range(1, 5), n1="很長很長很長的題名", n2="很長很長很長的題名"))
    assert compared() == {("length", 0, 2)}
    if then == "failure":
        broken_off(site.catalogue)
    else:
        perform(site.catalogue, Job("p", "undo" if then == "undo" else "release", discard=then == "discard"))
    assert compared() == (set() if then == "undo" else {("length", 0, 2)})
    if then == "undo":  # a further one is still compared with the run before the held one
        perform(site.catalogue, Job("p", "undo"))
        assert compared() == {("length", 0, 1)}
