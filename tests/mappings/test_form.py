"""The mapping form shows what a mapping says, and writes back only what was changed."""

from itertools import combinations

import orjson
import pytest

from tests.support import SAMPLES
from unioncat import harvester, mappings
from unioncat.mappings import MappingError
from unioncat.mappings.draft import draft
from unioncat.mappings.form.choices import choices_of
from unioncat.mappings.form.editing import Edit, edited
from unioncat.mappings.form.field_values import field_values
from unioncat.native import Native

TEXT = """\
# 本館的說明
title: 明信片
id: "{編號}"   # never change this
shared:
  text: &text {length: 040, note: no}
fields:
  編號: {digits: 3}
  題名: *text
  別名: *text
  關鍵詞: {}
  質材: {codes: [紙, 絹]}
  狀態: {audience: staff}
  入藏:
    audience: staff
    fields:
      方式: {}
      價格: {}
common:
  title: "{題名}"
  description: ["{別名}", {first: ["{質材}", 不詳]}]
"""
ROW = {"編號": "001", "題名": "基隆港", "別名": "雞籠", "關鍵詞": "港口；船", "質材": "帋", "狀態": "可"}
ROW |= {"入藏-方式": "捐贈", "入藏-價格": "900", "高 [cm]": "12"}


def mapped(text, row=ROW):
    native = Native("xml", row.encode()) if isinstance(row, str) else Native("json", orjson.dumps(row))
    return mappings.load("m.yaml", text).apply(native, "s")[0]


def public(text, row=ROW):
    return orjson.dumps(mapped(text, row).record.as_dict()).decode()


def edit(text, setting, path, *after, before=(), level="", code=""):
    return edited(text, [Edit(setting, level, path, before, after, code)])


def rows(text, *payloads):
    natives = [Native("json", orjson.dumps(each)) for each in payloads]
    (level,) = choices_of("m.yaml", text, field_values(mappings.load("m.yaml", text), natives))
    return {row.path: row for row in level.rows}


def test_there_is_a_row_for_each_field_listed_or_not():
    found = rows(TEXT, ROW, ROW | {"別名": ""})
    assert [path for path, row in found.items() if not row.public] == ["狀態", "入藏/方式", "入藏/價格", "高 cm"]
    assert (found["別名"].common, found["別名"].values.filled, list(found["別名"].values.counts)) == (
        "description",
        1,
        ["雞籠"],
    )
    assert (found["質材"].common, found["質材"].also) == ("", ["description"])


def test_an_edit_changes_one_line_and_no_edit_none():
    assert edited(TEXT, []) == TEXT
    changed = edit(TEXT, "split", "關鍵詞", "；")
    assert set(changed.splitlines()) ^ set(TEXT.splitlines()) == {"  關鍵詞: {}", "  關鍵詞: {split: ；}"}


def test_a_field_moves_between_common_fields_and_other_rules_stay():
    text = edit(TEXT, "common", "別名", "title.alternative", before=["description"])
    assert mapped(text).record.fields == {"title": ["基隆港"], "description": ["帋"], "title.alternative": ["雞籠"]}


def test_the_title_can_be_swapped_but_not_dropped():
    swap = [Edit("common", "", "題名", ["title"], []), Edit("common", "", "別名", ["description"], ["title"])]
    assert mapped(edited(TEXT, swap)).record.title == "雞籠"
    with pytest.raises(MappingError, match="needs a title"):
        edited(TEXT, swap[:1])


@pytest.mark.parametrize(("hidden", "value", "other"), [("題名", "基隆港", "雞籠"), ("別名", "雞籠", "基隆港")])
def test_hiding_a_field_leaves_another_that_shares_its_anchor(hidden, value, other):
    shown = public(edit(TEXT, "public", hidden, before=["yes"]))
    assert value not in shown and other in shown


def test_a_field_in_a_staff_group_becomes_public_alone():
    shown = public(edit(TEXT, "public", "入藏/方式", "yes"))
    assert "捐贈" in shown and "900" not in shown


def test_an_unlisted_column_is_public_only_once_it_is_ticked():
    text = edit(TEXT, "common", "高 cm", "format.dimensions")
    assert "12" not in public(text)
    assert mapped(edit(text, "public", "高 cm", "yes")).record.fields["format.dimensions"] == ["12"]


@pytest.mark.parametrize(("path", "value"), [("高 cm", "12"), ("入藏/價格", "900"), ("狀態", "可")])
@pytest.mark.parametrize("ticked", [False, True])
def test_whatever_else_is_chosen_for_a_hidden_field_only_the_tick_makes_it_public(path, value, ticked):
    choices = [
        Edit("common", "", path, [""], ["subject"]),
        Edit("split", "", path, [""], ["、"]),
        Edit("open", "", path, [], ["restricts", f"={value}"]),
    ]
    for chosen in (each for count in range(4) for each in combinations(choices, count)):
        text = edited(TEXT, [*[Edit("public", "", path, [], ["yes"])] * ticked, *chosen])
        assert mapped(text).record.status == "published"
        assert (f'"{value}"' in public(text)) == ticked == rows(text, ROW)[path].public, chosen


@pytest.mark.parametrize(("setting", "path", "after"), [("common", "page", "subject"), ("link", "", "page")])
def test_without_a_field_table_too_only_the_tick_makes_a_field_public(setting, path, after):
    text, row = "extends: oai-dc\n", {"identifier": "1", "title": "地圖", "page": "https://example.org/staff"}
    used = Edit(setting, "", path, [""], [after])
    assert "example.org" not in public(edited(text, [used]), row)
    ticked = edited(text, [Edit("public", "", "page", [], ["yes"]), used])
    assert "example.org" in public(ticked, row) and "description" not in mapped(ticked, row).record.fields


def test_only_ticked_values_are_open_and_an_empty_cell_is_not_a_lost_column():
    text = edit(TEXT, "open", "狀態", "restricts", "=可", "=")
    renamed = {name.replace("狀態", "狀況"): value for name, value in ROW.items()}
    found = [mapped(text, row).record.status for row in (ROW, ROW | {"狀態": ""}, ROW | {"狀態": "否"}, renamed)]
    assert found == ["published", "published", "withheld", "withheld"]
    assert mapped(edit(TEXT, "open", "狀態", "restricts")).record.status == "withheld"
    assert edit(text, "open", "狀態", "=可", before=["restricts", "=可", "="]) == TEXT


@pytest.mark.parametrize(("meaning", "shown"), [("=紙", "紙"), ("new", "帋")])
def test_an_unknown_code_is_given_its_meaning(meaning, shown):
    assert "vocabulary" in [issue.rule for issue in mapped(TEXT).issues]
    result = mapped(edit(TEXT, "code", "質材", meaning, code="帋"))
    assert "vocabulary" not in [issue.rule for issue in result.issues] and ["質材", shown] in result.record.native


def test_a_new_code_in_a_named_table_gets_its_text():
    text = 'id: "{名}"\ncodes: {語: {漢文: chi}}\nfields: {名: {}, 語: {codes: 語}}\n'
    text += 'common: {title: "{名}", language: "{語|lookup 語}"}'
    changed = edit(text, "code", "語", "new", "mnc", code="清文")
    assert mapped(changed, {"名": "題本", "語": "清文"}).record.fields["language"] == ["mnc"]


def test_a_mapping_without_a_field_table_can_hide_and_show_fields():
    text, row = "extends: oai-dc\n", {"identifier": "1", "title": "地圖", "contributor": "某甲", "colour": "青"}
    hidden = edit(text, "public", "contributor", before=["yes"])
    assert "某甲" in public(text, row) and "某甲" not in public(hidden, row)
    assert {path: each.public for path, each in rows(hidden, row).items() if not each.public}.keys() == {
        "contributor",
        "colour",
    }
    assert edit(hidden, "public", "contributor", "yes") == text
    assert "青" in public(edit(text, "public", "colour", "yes"), row)
    assert "contributor" not in mapped(edit(text, "common", "contributor", before=["contributor"]), row).record.fields


@pytest.mark.parametrize("name", [name for name in mappings.builtin_names() if (SAMPLES / name).is_dir()])
def test_a_built_in_mapping_is_changed_by_extending_it(name):
    text = f"extends: {name}\n"
    payloads = list(harvester.read_path(SAMPLES / name, mappings.load(name).layout))

    def state(text):
        levels = choices_of("m.yaml", text, field_values(mappings.load("m.yaml", text), payloads))
        return {(each.name, row.path): row for each in levels for row in each.rows}

    def is_leaf(key):
        return not any(path.startswith(f"{key[1]}/") for _, path in before)

    before = state(text)
    level, path = chosen = next(
        key for key, row in reversed(before.items()) if is_leaf(key) and row.public and row.values.filled
    )
    after = state(changed := edit(text, "public", path, before=["yes"], level=level))
    assert changed.startswith(text) and len(changed) < 400
    assert [key for key in before if before[key].public != after[key].public] == [chosen]


def test_a_built_in_restriction_cannot_be_taken_away():
    level = next(each for each in mappings.load("ethnic-manuscripts").levels if each.open_values)
    path = "/".join(level.columns[next(iter(level.open_values))])
    with pytest.raises(MappingError, match="cannot be taken away"):
        edit("extends: ethnic-manuscripts\n", "open", path, before=["restricts"], level=level.level.name)


def test_a_draft_that_recognised_nothing_is_completed_on_the_form():
    row = {"甲": "基隆港", "乙": "1931", "丙": "某甲"}
    text = draft([Native("json", orjson.dumps(row))], "")
    assert mapped(text, row).record.status == "rejected"
    edits = [
        Edit("common", "", "甲", [], ["title"]),
        Edit("public", "", "甲", [], ["yes"]),
        Edit("id", "", "", [], ["#"]),
    ]
    record = mapped(edited(text, edits), row).record
    assert (record.status, record.native) == ("published", [["甲", "基隆港"]])


def test_a_rule_for_the_dates_follows_the_date_field():
    text = 'id: "{名}"\ndates: "{起}[ ~ {迄}]"\ncommon: {title: "{名}", date: "{起}"}\n'
    row = {"名": "題本", "起": "1901", "迄": "1902", "印": "1950"}
    added = edit(edit(text, "common", "印", "date.issued"), "public", "印", "yes")
    assert [span.text for span in mapped(added, row).record.dates] == ["1901 ~ 1902", "1950"]
    assert [span.text for span in mapped(edit(added, "common", "起", before=["date"]), row).record.dates] == ["1950"]
