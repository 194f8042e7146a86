"""A run that would flatten or reject much is held until a person decides."""

import pytest

from tests.ingest.charts import MAPPING, Partner, bare, on_sqlite, row, rows
from tests.support import release
from unioncat.errors import UsageError
from unioncat.ingest.changes import FieldChange
from unioncat.jobs.job import Job, perform


@on_sqlite
@pytest.mark.parametrize(
    "night",
    [
        [bare(no) for no in range(1, 25)],
        rows(name="無題"),
        rows(name="海關檔案"),
        rows(name="????"),
        [row(no, name=f"海圖第{no}號".encode().decode("cp1252", "replace")) for no in range(1, 31)],
        [row(no, name=f"http://hdl.example.org/1/{no}") for no in range(1, 31)],
        [row(no, name=f"Item {no}") for no in range(1, 31)],
        rows(note="Array", place="#N/A", maker="null"),
        [bare(no, f"海圖第{no}號") for no in range(1, 31)],
        [*map(bare, range(1, 7)), *rows(range(13, 31))],
    ],
    ids=[
        "bare",
        "placeholder",
        "one title",
        "garbled",
        "misread",
        "address",
        "numbered",
        "no values",
        "only titles",
        "with deletions",
    ],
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
@pytest.mark.parametrize(("access", "outcome"), [("", "failed"), ("closed", "ok")])
def test_losing_the_mark_of_open_records_withholds_them_and_is_not_ok(partner, access, outcome):
    run = partner.send(rows(access=access))
    assert (run.outcome, partner.public()) == (outcome, {})
    assert ("30 of 30 records have come without" in run.cause) == (outcome == "failed")
    assert (partner.send(rows()).outcome, partner.public()) == ("ok", partner.before)


@on_sqlite
@pytest.mark.parametrize(
    "before", [{"name": "IMG_{}.tif"}, {"name": "圖{}", "maker": ""}], ids=["files", "fewer fields"]
)
def test_shared_titles_that_come_with_better_cataloguing_are_not_held(site, before):
    partner = Partner(site, False)
    partner.send([each | before | {"name": before["name"].format(each["no"])} for each in rows()])
    assert partner.send([row(no, name=f"港灣照片第{no % 4}箱") for no in range(1, 31)]).outcome == "ok"


@on_sqlite
@pytest.mark.parametrize("name", ["Untitled", "海關檔案"])
def test_numbered_titles_can_be_lost_too(site, name):
    partner = Partner(site, False)
    partner.send([row(no, name=f"Record {no}") for no in range(1, 31)])
    assert partner.send(rows(name=name)).outcome == "held"
