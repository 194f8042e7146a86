"""Changing one field across a set of records, and undoing that."""

import pytest

from unioncat.account import OPERATOR, Account
from unioncat.accounts import audit
from unioncat.catalogue import reading, staff_search
from unioncat.editing import batches, bulk, bulk_preview, field_change, records, retention, sources
from unioncat.editing.field_change import FieldChange
from unioncat.editing.session import Session
from unioncat.editing.table import form_table
from unioncat.errors import NotFoundError, UsageError
from unioncat.manage import takedown_actions
from unioncat.mappings import load
from unioncat.source import MappingVersion, stamp

MAPPING = """
codes: {languages: {滿文: mnc, 漢文: chi}}
levels:
  box:
    id: "{no}"
    public_if: {access: open}
    ancestors: [{level: series, id: "{series}", common: {title: "{series}"}}]
    fields:
      no: {required: true}
      mark: {derive: "B-{no}"}
      title: {required: true}
      access: {}
      series: {}
      kind: {fixed: true, default: paper}
      tag: {repeats: true, fields: {"@scheme": {}}}
      maker: {repeats: true, fields: {name: {}, role: {}}}
      language: {repeats: true, fields: {name: {codes: languages}, code: {codes: languages, by: name}}}
      quote: {public_if: {allowed: "yes"}, fields: {text: {}, allowed: {}}}
      price: {rank: M}
      editor: {role: modifier}
    common: {title: "{title}"}
  leaf:
    id: "{no}"
    nested: true
    fields: {no: {}, title: {}}
    common: {title: "{title}"}
  note:
    id: "{no}"
    parent: "{on}"
    follows_parent: true
    fields: {no: {}, on: {}, title: {}}
    common: {title: "{title}"}
"""
XML = """<all>
<box><no>1</no><title>Tea</title><access>closed</access>
  <leaf><no>1a</no><title>Front</title></leaf> <leaf><no>1b</no><title>Back</title></leaf></box>
<box><no>2</no><title>Tea tax</title><access>open</access><quote><text>secret</text></quote>
  <language><name>漢文</name><code>chi</code></language><language><name>滿文</name><code>mnc</code></language></box>
<box><no>3</no><title>Salt</title><access>closed</access></box>
<note><no>n</no><on>1a</on><title>Torn</title></note>
</all>"""
BOXES = ["s.1", "s.2", "s.3"]
MAKERS = {"maker": [{"name": "A", "role": "x"}, {"name": "B"}]}


@pytest.mark.parametrize(
    ("before", "change", "after"),
    [
        (MAKERS, ("maker/role", "set", "y"), {"maker": [{"name": "A", "role": "y"}, {"name": "B", "role": "y"}]}),
        ({}, ("maker/role", "set", "y"), {"maker": [{"role": "y"}]}),
        (MAKERS, ("maker/name", "add", "C"), {"maker": [*MAKERS["maker"], {"name": "C"}]}),
        (MAKERS, ("maker/name", "add", "B"), MAKERS),
        (MAKERS, ("maker/name", "clear"), {"maker": [{"role": "x"}]}),
        ({}, ("maker/name", "replace", "x", "y"), {}),
        ({"tag": ["a", "b"]}, ("tag", "set", "c"), {"tag": ["c"]}),
        ({"tag": ["a.b", "."]}, ("tag", "replace", "", "."), {"tag": ["ab"]}),
        ({"tag": [{".": "a", "@scheme": "s"}]}, ("tag", "replace", "b", "a"), {"tag": [{".": "b", "@scheme": "s"}]}),
        ({"tag": ["a"]}, ("tag/@scheme", "set", "s"), {"tag": [{".": "a", "@scheme": "s"}]}),
        ({}, ("tag/@scheme", "set", "s"), {}),
        ({"tag": ["a"]}, ("tag/@scheme", "add", "s"), None),
        ({}, ("@unioncat-restricted", "set"), {"@unioncat-restricted": "true"}),
        ({}, ("@unioncat-restricted", "set", "no"), None),
        ({}, ("title", "add", "x"), None),
        ({}, ("title", "set", " "), None),
        ({}, ("title", "set", "\0"), None),
    ],
)
def test_a_change_reaches_every_occurrence(before, change, after):
    table, change = form_table(load("m.yaml", MAPPING), "box"), FieldChange("box", *change)
    if after is None:
        with pytest.raises(UsageError):
            field_change.check(change, table)
    else:
        assert field_change.applied(change, table, before) == after


class Boxes:
    def __init__(self, catalogue, folder):
        sources.create(catalogue, OPERATOR, "s", MappingVersion("m.yaml", MAPPING))
        (folder / "boxes.xml").write_text(XML)
        sources.import_path(catalogue, OPERATOR, "s", folder / "boxes.xml")
        self.catalogue, self.at = catalogue, (catalogue, OPERATOR, catalogue.source("s"))

    def preview(self, *change, ids=BOXES, level="box"):
        self.change = FieldChange(level, *change)
        self.seen = bulk_preview.preview(*self.at, self.change, ids)
        return self.seen

    def apply(self):
        return batches.apply(*self.at, self.change, {each.id: each.revision for each in self.seen.changed})

    def edit(self, id, **values):
        record = records.get(*self.at, id)
        records.change(*self.at, id, record.values | values, record.revision)

    def states(self, batch):
        return {each.id: each.state for each in batches.members(self.catalogue, batches.get(*self.at, batch))}

    def titles(self, ids=BOXES):
        return [records.get(*self.at, id).values["title"] for id in ids]

    def public(self):
        return {record.source_id for record in reading.every(self.catalogue, "s")}


@pytest.fixture
def boxes(catalogue, tmp_path):
    return Boxes(catalogue, tmp_path)


def differences(outcome):
    return {each.path: (each.before, each.after) for each in outcome.differences}


def test_the_preview_shows_what_is_generated_anew_and_what_cannot_be_changed(boxes):
    seen = boxes.preview("no", "set", "9", ids=["s.2", "s.3", "s.n", "s.none"])
    assert [differences(each) for each in seen.changed] == [{"no": (["2"], ["9"]), "mark": (["B-2"], ["B-9"])}]
    assert [each.id for each in seen.refused] == ["s.3", "s.n", "s.none"]
    assert "has this number already" in seen.refused[0].issues[0].message
    assert len(boxes.preview("title", "clear").refused) == 3
    (merged,) = boxes.preview("language/name", "replace", "滿", "漢").changed
    assert differences(merged)["language/code"] == (["chi", "mnc"], ["mnc"])
    assert [each.opens for each in boxes.preview("quote/allowed", "set", "yes").changed] == [False, True, False]
    for path in ("kind", "editor", "maker", "none"):
        with pytest.raises(UsageError, match="choose a field"):
            boxes.preview(path, "set", "x")
    with pytest.raises(UsageError, match="narrow the search"):
        boxes.preview("title", "set", "x", ids=list(map(str, range(bulk.MOST_RECORDS + 1))))
    assert boxes.titles() == ["Tea", "Tea tax", "Salt"]


def test_the_preview_foresees_what_becomes_public(boxes):
    takedown_actions.withhold_records(boxes.catalogue, OPERATOR, ["s.3"], "asked")
    seen = boxes.preview("access", "set", "open")
    assert ([each.becomes for each in seen.changed], seen.unchanged) == (["published", ""], 1)
    assert seen.dependants == {"published": 3}
    batch = boxes.apply()
    assert boxes.public() == {"1", "1a", "1b", "n", "2"}
    seen = boxes.preview("access", "clear")
    assert ([each.becomes for each in seen.changed], seen.dependants) == (["withheld", "withheld", ""], {"withheld": 3})
    batches.undo(*boxes.at, batch)
    assert boxes.public() == {"2"}


def test_what_has_been_edited_since_is_named_and_left(either_catalogue, tmp_path):
    boxes = Boxes(either_catalogue, tmp_path)
    boxes.preview("title", "set", "Camphor")
    boxes.edit("s.1", title="Mine")
    batch = boxes.apply()
    assert boxes.titles() == ["Mine", "Camphor", "Camphor"]
    assert bulk.chosen(*boxes.at, [], staff_search.Search("camphor")) == {"box": ["s.2", "s.3"]}
    boxes.edit("s.2", tag="later")
    batches.undo(*boxes.at, batch)
    assert boxes.titles() == ["Mine", "Camphor", "Salt"]
    assert boxes.states(batch) == {"s.1": "passed", "s.2": "edited", "s.3": "put back"}
    assert records.get(*boxes.at, "s.3").revision == 3
    assert [(each.changed, each.put_back) for each in batches.recent(*boxes.at)] == [(2, 1)]
    assert [each.action for each in audit.entries(boxes.catalogue)[:2]] == ["batch.undo", "batch.apply"]


@pytest.mark.parametrize(("level", "ids"), [("box", BOXES), ("leaf", ["s.1a", "s.1b"])])
def test_batches_are_undone_one_after_the_other(boxes, level, ids):
    before, made = boxes.titles(ids), []
    for title in ("One", "Two"):
        boxes.preview("title", "set", title, ids=ids, level=level)
        made.append(boxes.apply())
    with pytest.raises(UsageError, match="nothing of this batch"):
        batches.undo(*boxes.at, made[0])
    for batch in reversed(made):
        batches.undo(*boxes.at, batch)
    assert boxes.titles(ids) == before


def test_a_batch_or_an_undo_that_breaks_off_can_be_undone(boxes, monkeypatch):
    save, lives = Session.save, iter([True, True, False, True, False, True])

    def mortal(*arguments):
        if not next(lives):
            raise KeyboardInterrupt
        return save(*arguments)

    monkeypatch.setattr(Session, "save", mortal)
    boxes.preview("title", "set", "Camphor")
    with pytest.raises(KeyboardInterrupt):
        boxes.apply()
    (left,) = batches.recent(*boxes.at)
    assert (left.changed, left.batch.size) == (2, 3)
    with pytest.raises(KeyboardInterrupt):
        batches.undo(*boxes.at, left.batch.id)
    batches.undo(*boxes.at, left.batch.id)
    assert boxes.titles() == ["Tea", "Tea tax", "Salt"]


def test_a_lower_rank_can_neither_change_a_field_above_it_nor_see_its_batch(boxes):
    boxes.preview("price", "set", "nine taels")
    batch = boxes.apply()
    boxes.at = boxes.catalogue, Account("n", "cataloguer"), boxes.at[2]
    assert batches.recent(*boxes.at) == []
    with pytest.raises(NotFoundError):
        batches.undo(*boxes.at, batch)
    with pytest.raises(UsageError, match="choose a field"):
        boxes.preview("price", "clear")


def test_a_set_has_only_records_with_a_form(boxes):
    boxes.edit("s.2", series="Taxes")
    assert "Taxes" in boxes.public()
    assert bulk.chosen(*boxes.at, [], staff_search.Search("tax")) == {"box": ["s.2"]}
    assert bulk.chosen(*boxes.at, ["s.Taxes", "s.n", "other.1", "\0"], None) == {"note": ["s.n"]}


def test_a_batch_is_discarded_with_the_history_of_its_time(boxes, monkeypatch):
    for title, at in (("Old", "2001-01-01T00:00:00Z"), ("New", stamp())):
        monkeypatch.setattr(batches, "stamp", lambda at=at: at)
        boxes.preview("title", "set", title)
        boxes.apply()
    retention.discard(*boxes.at, 1)
    assert [each.batch.value for each in batches.recent(*boxes.at)] == ["New"]
