"""File sources: duplicates, hierarchy, restrictions and remapping, on both stores."""

import itertools

import pytest

from tests.support import add_and_harvest, harvest, map_file, remap, titles
from unioncat.catalogue import reading, sources
from unioncat.ingest import deletions, dry_run
from unioncat.source import MappingVersion

MAPPING = """
levels:
  file:
    id: "{no}"
    aliases: "{code}"
    parent: "{in}"
    ancestors: [{level: series, id: "series {series}", common: {title: "{series}"}}]
    public_if: {open: y}
    fields: {no: {}, code: {}, in: {}, series: {}, name: {}, open: {}, price: {audience: staff}}
    common: {title: "{name}"}
  plan:
    id: "{no}"
    parent: "{in}"
    follows_parent: true
    common: {title: "{name}"}
"""


def element(level, no, **fields):
    fields = {"no": no, "name": f"Title {no}", **({"open": "y"} if level == "file" else {}), **fields}
    inner = "".join(f"<{name.strip('_')}>{value}</{name.strip('_')}>" for name, value in fields.items())
    return f"<{level}>{inner}</{level}>"


class Files:
    def __init__(self, catalogue, folder):
        self.catalogue, self.path, self.mapping = catalogue, folder / "records.xml", folder / "mapping.yaml"
        self.mapping.write_text(MAPPING)

    def send(self, *elements):
        self.path.write_text(f"<all>{''.join(elements)}</all>")
        if self.catalogue.sources():
            return harvest(self.catalogue, "f")
        return add_and_harvest(self.catalogue, "f", self.path, self.mapping)

    def tree(self):
        found = {record.id: record for record in reading.every(self.catalogue)}
        return {record.source_id: record.parent and found[record.parent].source_id for record in found.values()}

    def issues(self):
        every = dry_run.every_record(self.catalogue, "f")
        return {(each.record.source_id, issue.rule) for each in every for issue in each.mapped.issues}


@pytest.fixture
def files(either_catalogue, tmp_path):
    return Files(either_catalogue, tmp_path)


@pytest.fixture(params=[1, 1000], ids=["a page each", "one page"])
def paging(request, monkeypatch):
    monkeypatch.setattr("unioncat.ingest.files._PAGE_RECORDS", request.param)


def test_parents_are_found_in_any_order(files, paging):
    family = [element("file", 1, code="A", series="Salt"), element("plan", 2, in_="A"), element("plan", 3, in_=2)]
    for order in itertools.permutations(family):
        files.send(*order)
        assert files.tree() == {"series Salt": None, "1": "series Salt", "2": "1", "3": "2"}
        assert files.issues() == set()
        before = files.catalogue.database.clock().seq
        files.send(*order)
        assert files.catalogue.database.clock().seq == before
        deletions.remove_source(files.catalogue, "f")


def test_a_restriction_reaches_followers_and_implied_ancestors(files, paging):
    others = element("plan", 2, in_=1), element("file", 3, in_=1)
    files.send(*others, element("file", 1, series="Salt"))
    files.send(*others, element("file", 1, series="Salt", open="n"))
    assert files.tree() == {"3": None}
    files.send(*others, element("file", 1, series="Salt"))
    assert files.tree() == {"series Salt": None, "1": "series Salt", "2": "1", "3": "1"}


def test_a_restriction_applies_even_if_the_update_is_rejected(files):
    files.send(element("file", 1), element("plan", 2, in_=1))
    files.send(element("file", 1, name="", open="n"), element("plan", 2, in_=1))
    assert files.tree() == {}
    remap(files.catalogue, "f")
    assert files.tree() == {}


def test_a_restriction_is_not_held_with_the_deletions(files):
    files.send(*(element("file", n) for n in range(20)))
    assert files.send(element("file", 0, open="n")).outcome == "held"
    remap(files.catalogue, "f")
    assert set(files.tree()) == {str(n) for n in range(1, 20)}
    assert len([each for each in dry_run.every_record(files.catalogue, "f") if each.pending_deletion]) == 19


def test_orphans_and_loops_are_reported(files, paging):
    files.send(element("file", 1, in_=9), element("plan", 2, in_=9), element("file", 3, in_=3))
    assert files.tree() == {"1": None, "3": None}
    assert files.issues() == {("1", "orphan"), ("2", "orphan"), ("3", "orphan")}
    files.send(element("file", 1, in_=2), element("file", 2, in_=1))
    assert files.tree() in ({"1": None, "2": "1"}, {"1": "2", "2": None})


def test_the_second_record_with_an_id_is_rejected(files, paging):
    twins = element("file", 1), element("file", 1, name="Twin"), element("file", 1)
    for run in (files.send(*twins), files.send(*twins), remap(files.catalogue, "f")):
        assert (run.totals["rejected"], titles(files.catalogue)) == (2, {"1": "Title 1"})
    assert files.send(twins[1]).totals["rejected"] == 0
    assert titles(files.catalogue) == {"1": "Twin"}


def test_a_rejected_row_keeps_its_last_good_version(files):
    files.send(element("file", 1), element("file", 2))
    assert files.send(element("file", 1, name="")).counts["deleted"] == 1
    assert titles(files.catalogue) == {"1": "Title 1"}


@pytest.mark.parametrize("damage", [lambda p: p.write_bytes(p.read_bytes()[:90]), lambda p: p.write_text(""), "unlink"])
def test_an_unreadable_file_deletes_nothing(files, damage):
    files.send(*(element("file", n) for n in range(3)))
    files.path.unlink() if damage == "unlink" else damage(files.path)
    run = harvest(files.catalogue, "f")
    assert (run.outcome, len(files.tree())) == ("failed", 3)
    assert "records.xml" in run.cause


def test_remap_stamps_only_what_changes_and_needs_no_partner(files):
    files.send(element("file", 1, code="A"), element("file", 2), element("file", 3, name="", code="C"))
    files.path.unlink()
    before = reading.listed(files.catalogue, "f.2").seq
    changed = MAPPING.replace(
        '    common: {title: "{name}"}\n  plan', '    common: {title: ["{name}", "{code}"]}\n  plan'
    )
    run = remap(files.catalogue, "f", MappingVersion("m.yaml", changed))
    assert (run.counts["new"], run.counts["changed"], run.totals["rejected"]) == (1, 1, 0)
    assert reading.listed(files.catalogue, "f.2").seq == before


def test_remap_follows_a_change_of_ids(files):
    records = element("file", 1, code="A"), element("file", 2, code="B")
    files.send(*records)
    remap(files.catalogue, "f", MappingVersion("m.yaml", MAPPING.replace('id: "{no}"', 'id: "{code}"', 1)))
    assert set(files.tree()) == {"A", "B"}
    assert files.send(*records).counts["unchanged"] == 2
    assert set(files.tree()) == {"A", "B"}


def test_a_dry_run_tells_what_becomes_public_and_changes_nothing(files):
    files.send(element("file", 1, price="900"), element("file", 2, open="n"), element("plan", 3, in_=1))
    opened = MAPPING.replace("{audience: staff}", "{}").replace("{open: y}", "{open: [y, n]}")
    stricter = opened[: opened.rindex("{name}")] + '{caption}"}'
    effect = dry_run.effect_of(files.catalogue, "f", MappingVersion("m.yaml", stricter))
    assert [example.source_id for example in effect.becomes_public.examples] == ["2"]
    assert [example.value for example in effect.disclosed["price"].examples] == ["900"]
    assert (effect.changed.count, effect.becomes_rejected.count, effect.disappears.count) == (1, 1, 0)
    assert set(files.tree()) == {"1", "3"}


def test_the_mapping_file_is_read_again_only_when_it_has_changed(files):
    files.send(element("file", 1))
    assert sources.edited_mapping(files.catalogue, "f") is None
    files.mapping.write_text(MAPPING + "title: Plans\n")
    assert sources.edited_mapping(files.catalogue, "f").text.endswith("Plans\n")


def test_map_shows_every_status(tmp_path):
    (tmp_path / "m.yaml").write_text(MAPPING)
    records = element("file", 1), element("file", 2, open=""), element("file", 3, name=""), element("file", "")
    (tmp_path / "r.xml").write_text(f"<all>{''.join(records)}</all>")
    found = map_file(tmp_path / "r.xml", tmp_path / "m.yaml")
    assert [record["status"] for record in found] == ["published", "withheld", "rejected", "rejected"]


def test_series_stand_in_the_order_of_their_first_members(files, paging):
    files.send(*(element("file", no, series=series) for no, series in ((30, "明治"), (10, "大正"), (9, "明治"))))
    first, second = reading.children(files.catalogue, "f", None, 5)
    assert (first.title, second.title) == ("明治", "大正")
    assert [each.source_id for each in reading.children(files.catalogue, "f", first.id, 5)] == ["9", "30"]


def test_a_rejected_update_that_restricts_a_part_withholds_the_last_good_version(files):
    files.mapping.write_text(
        MAPPING.replace("code: {}", "code: {}, note: {public_if: {ok: y}, fields: {ok: {}, text: {}}}")
    )
    files.send(*(element("file", no, note="<ok>y</ok><text>secret</text>") for no in (1, 2)))
    files.send(
        element("file", 1, name="", note="<ok>n</ok><text>secret, reworded</text>"),
        element("file", 2, name="", note="<ok>y</ok><text>reworded</text>", price="900"),
    )
    assert set(files.tree()) == {"2"}


def test_a_row_that_has_lost_a_separator_cannot_shift_a_price_into_a_public_column(tmp_path):
    (tmp_path / "m.yaml").write_text('id: "{No}"\ncommon: {title: "{Name}", description: "{Note}"}')
    (tmp_path / "r.csv").write_text("No,Name,Note,Price\n1,Bell,,\n2,Drum,900\n3,Gong,,50\n")
    found = map_file(tmp_path / "r.csv", tmp_path / "m.yaml")
    assert [record["status"] for record in found] == ["published", "rejected", "published"]
