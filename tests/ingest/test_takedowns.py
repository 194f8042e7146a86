"""A take-down covers what it should, outlasts whatever the partner or a mapping does, and can be undone."""

import pytest

from tests.support import add_and_harvest, cli, harvest, remap, titles
from unioncat.account import OPERATOR
from unioncat.accounts import audit
from unioncat.catalogue import reading, runs
from unioncat.errors import UsageError
from unioncat.ingest import changes, deletions, dry_run, takedowns
from unioncat.jobs.job import Job, perform
from unioncat.manage import dashboard, takedown_actions
from unioncat.reports import inspection
from unioncat.source import MappingVersion

MAPPING = """
id: "{no}"
parent: "{parent}"
public_if: {access: open}
fields: {"no": {}, parent: {}, title: {}, access: {}}
common: {title: "{title}"}
"""
IMPLIED = MAPPING.replace(
    'parent: "{parent}"', 'ancestors: [{level: series, id: "s{parent}", common: {title: "{parent}"}}]'
)
TREE = "F,,全宗 S,F,系列 A,S,甲卷 A1,A,甲一 B,F,乙卷"


class Archive:
    def __init__(self, catalogue, folder, rows=TREE, mapping=MAPPING):
        self.catalogue, self.file = catalogue, folder / "units.csv"
        self.write(rows)
        (folder / "m.yaml").write_text(mapping, "utf-8")
        add_and_harvest(catalogue, "p", self.file, folder / "m.yaml")

    def write(self, rows):
        lines = (row if row.count(",") == 3 else f"{row},open" for row in rows.split())
        self.file.write_text("no,parent,title,access\n" + "\n".join(lines) + "\n", "utf-8")

    def offer(self, rows):
        self.write(rows)
        assert harvest(self.catalogue, "p").outcome == "ok"
        return self.public

    def withhold(self, *numbers, **options):
        return takedown_actions.withhold_records(
            self.catalogue, OPERATOR, [f"p.{n}" for n in numbers], "家屬要求", **options
        )

    def undo(self, made):
        takedown_actions.undo(self.catalogue, OPERATOR, made)
        return self.public

    @property
    def public(self):
        return set(titles(self.catalogue).values())


def test_a_branch_goes_with_what_arrives_under_it_later_and_comes_back_whole(either_catalogue, tmp_path):
    archive = Archive(either_catalogue, tmp_path)
    made = archive.withhold("S")
    assert archive.public == {"全宗", "乙卷"}
    assert archive.offer(f"N1,N,新一 N,A,新卷 {TREE} C,F,丙卷") == {"全宗", "乙卷", "丙卷"}
    assert len(archive.undo(made)) == 8
    assert reading.record(either_catalogue, "p.N1").parent == "p.N"
    assert [each.action for each in audit.entries(either_catalogue, "p")] == ["takedown.undo", "takedown.apply"]


def test_a_record_alone_leaves_its_members_and_they_do_not_name_it(catalogue, tmp_path):
    archive = Archive(catalogue, tmp_path)
    made = archive.withhold("S", alone=True)
    assert archive.public == {"全宗", "甲卷", "甲一", "乙卷"} and reading.record(catalogue, "p.A").parent is None
    archive.undo(made)
    assert reading.record(catalogue, "p.A").parent == "p.S"


def test_a_branch_reaches_through_a_restricted_record_and_its_undo_lifts_no_restriction(catalogue, tmp_path):
    archive = Archive(catalogue, tmp_path, TREE.replace("甲卷", "甲卷,closed"))
    made = archive.withhold("S")
    assert archive.public == {"全宗", "乙卷"}
    assert archive.undo(made) == {"全宗", "系列", "甲一", "乙卷"}


@pytest.mark.parametrize(
    "nights",
    [
        [TREE.replace("甲一", "甲一修訂")],
        [TREE.replace("A1,A", "A1,B")],
        [TREE.replace("A1,A,甲一 ", ""), TREE.replace("甲一", "甲一修訂")],
        [TREE.replace("A1,", "Z9,")],
        [TREE.replace("甲一", "甲一,closed"), TREE],
        ["F,,全宗 A1,A,甲一 B,F,乙卷 A2,A,甲二"],
    ],
    ids=["edited", "moved", "deleted and sent again", "renumbered", "closed and opened", "its parent deleted"],
)
def test_it_outlasts_harvests(catalogue, tmp_path, nights):
    archive = Archive(catalogue, tmp_path)
    archive.withhold("A")
    for rows in nights:
        assert not [title for title in archive.offer(rows) if "甲" in title]


def test_it_follows_a_record_whose_id_changes_with_every_edit(catalogue, tmp_path):
    archive = Archive(catalogue, tmp_path, mapping=MAPPING.replace('"{no}"', '"{.|digest}"'))
    archive.withhold(next(each.id[2:] for each in reading.every(catalogue) if each.title == "乙卷"))
    assert archive.offer(TREE.replace("B,F", "B2,S")) == {"全宗", "系列", "甲卷", "甲一"}


def test_it_outlasts_remaps_an_undo_and_removal_and_the_effect_says_so(catalogue, tmp_path):
    archive = Archive(catalogue, tmp_path)
    archive.withhold("A")
    other = MappingVersion("m.yaml", 'id: "x{no}"\ncommon: {title: "{title}"}')
    assert dry_run.effect_of(catalogue, "p", other).becomes_public.count == 0
    for version in (other, MappingVersion("m.yaml", MAPPING)):
        assert remap(catalogue, "p", version).outcome == "ok" and archive.public == {"全宗", "系列", "乙卷"}
    archive.offer(TREE.replace("甲一", "甲壹").replace("乙卷", "乙冊"))
    assert perform(catalogue, Job("p", "undo")).outcome == "ok" and archive.public == {"全宗", "系列", "乙卷"}
    deletions.remove_source(catalogue, "p")
    assert Archive(catalogue, tmp_path).public == {"全宗", "系列", "乙卷"}


def test_an_implied_ancestor_goes_with_its_members(catalogue, tmp_path):
    archive = Archive(catalogue, tmp_path, "A,X,甲 B,X,乙 C,Y,丙", IMPLIED)
    with pytest.raises(UsageError, match="only by its members"):
        archive.withhold("sX", alone=True)
    made = archive.withhold("sX")
    assert archive.public == archive.offer("A,X,甲 B,X,乙 C,Y,丙 D,X,丁") == {"Y", "丙"}
    assert archive.undo(made) == {"X", "Y", "甲", "乙", "丙", "丁"}


def test_one_take_down_inside_another_stays_when_that_is_undone(catalogue, tmp_path):
    archive = Archive(catalogue, tmp_path)
    archive.withhold("A")
    outer = archive.withhold("S")
    with pytest.raises(UsageError, match=r"was taken down with p\.S"):
        takedown_actions.of_records(catalogue, ["p.A1"])
    assert archive.undo(outer) == {"全宗", "系列", "乙卷"}


def test_a_run_in_progress_does_not_delay_it_and_obeys_it(catalogue, tmp_path):
    archive = Archive(catalogue, tmp_path)
    archive.write(f"{TREE} A2,A,甲二")
    harvest(catalogue, "p", watch=lambda run: run.done or archive.withhold("A"))
    assert archive.public == {"全宗", "系列", "乙卷"}


def test_a_whole_source_is_finished_after_a_crash(either_catalogue, tmp_path, monkeypatch):
    archive = Archive(either_catalogue, tmp_path)
    with monkeypatch.context() as patch, pytest.raises(ZeroDivisionError):
        patch.setattr(takedowns, "_place", lambda *_: 1 / 0)
        takedown_actions.withhold_source(either_catalogue, OPERATOR, either_catalogue.source("p"), "授權終止")
    takedowns.finish_all(either_catalogue)
    assert archive.offer(f"{TREE} C,F,丙卷") == set() and reading.collections(either_catalogue) == []
    assert len(archive.undo(takedown_actions.of_source(either_catalogue, "p"))) == 6


def test_it_is_no_part_of_a_runs_changes_and_explains_an_absence(either_catalogue, tmp_path):
    archive = Archive(either_catalogue, tmp_path)
    archive.offer(TREE.replace("乙卷", "乙冊"))
    archive.withhold("B")
    kinds = [
        [each.kind for each in changes.of_run(either_catalogue, run)] for run in runs.history(either_catalogue, "p", 2)
    ]
    assert kinds == [["changed"], ["new"] * 5]
    assert [each.verdict for each in inspection.why(either_catalogue, "p", "B")] == ["taken-down"]
    assert (
        dashboard.source_status(either_catalogue, OPERATOR, either_catalogue.source("p"), None).totals["published"] == 4
    )


def test_the_command(catalogue, tmp_path):
    archive, home = Archive(catalogue, tmp_path), catalogue.settings.home
    assert "give the reason" in cli(home, "withhold", "p.A", status=2).stderr
    assert "no record “p.nope”" in cli(home, "withhold", "p.A", "p.nope", "--reason", "x", status=2).stderr
    assert (
        "5 before, 2 now"
        in cli(home, "withhold", "https://example.org/records/p.A?at=1", "p.B", "--reason", "侵權").stderr
    )
    assert cli(home, "withhold", "--list").stdout.count("侵權") == 2
    cli(home, "withhold", "p.A", "--reason", "已釐清", "--undo")
    assert archive.public == {"全宗", "系列", "甲卷", "甲一"}
