"""Every example in the reference runs, and every mistake is told with its place."""

import json
import re
from pathlib import Path

import pytest

from tests.support import map_file
from unioncat import mappings
from unioncat.mappings import field_table, levels, loading, transforms
from unioncat.mappings.document import Value
from unioncat.native import Native

DOCS = Path(__file__).parents[2] / "docs"
REFERENCE = (DOCS / "mapping-language.md").read_text("utf-8")
EXAMPLES = re.findall(
    r"```yaml\n([^`]*)```\n+```(xml|csv)\n([^`]*)```\n+```json\n([^`]*)```",
    REFERENCE + (DOCS / "mapping-tutorial.md").read_text("utf-8"),
)
TRANSFORMS = re.findall(r"^\| `(.+?)` \| (`.*`) \| (`.*`) \|$", REFERENCE.split("## Transforms")[1], re.MULTILINE)


def holds(part, whole):
    if isinstance(part, dict):
        return all(holds(value, whole.get(key)) for key, value in part.items())
    if isinstance(part, list):
        return whole is not None and len(part) == len(whole) and all(map(holds, part, whole))
    return part == whole


@pytest.mark.parametrize(("mapping", "kind", "payload", "result"), EXAMPLES, ids=range(len(EXAMPLES)))
def test_example(tmp_path, mapping, kind, payload, result):
    (tmp_path / "m.yaml").write_text(mapping, "utf-8")
    (tmp_path / f"records.{kind}").write_text(payload, "utf-8")
    found = map_file(tmp_path / f"records.{kind}", tmp_path / "m.yaml")
    assert holds(json.loads(result), found), json.dumps(found, ensure_ascii=False)


@pytest.mark.parametrize(("call", "before", "after"), TRANSFORMS)
def test_transform(call, before, after):
    apply = transforms.chain(call, Value("", "docs", 1), {})
    assert apply(re.findall("`(.*?)`", before)) == re.findall("`(.*?)`", after)


def test_the_reference_has_every_verb():
    assert len(EXAMPLES) == (REFERENCE + (DOCS / "mapping-tutorial.md").read_text("utf-8")).count("```json")
    for word in {*loading.FILE_KEYS, *levels.LEVEL_KEYS, *field_table.FIELD_KEYS, *transforms.BUILT_IN}:
        assert re.search(f"`{word}[` :]", "".join(page.read_text("utf-8") for page in DOCS.glob("*.md"))), word


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("title: x\ncomon: {}", "line 2: unknown key “comon”; did you mean “common”?"),
        ('common:\n  title: "{a}"\n  titel: x', "line 3: unknown key “titel”; did you mean “title”?"),
        ("common:\n  title: {name}", 'line 2: unknown key “name”; if it is a template, put it in quotes: "{name}"'),
        ('fields: {name: {}}\ncommon:\n  title: "{nmae}"', "line 3: “nmae” in “nmae” is not in the field table; did"),
        ('common:\n  title: "{a|spilt ;}"', "line 2: unknown transform “spilt”; did you mean “split”?"),
        ('common:\n  title: "{a|pad}"', "line 2: write “pad WIDTH”"),
        ('common:\n  title: "{a|match (}"', "line 2: match: “(” is not a regular expression"),
        ('common:\n  title: "[{a}"', "line 2: a [ in"),
        ('common:\n  title: "{a[b}"', "line 2: the brackets"),
        ("common:\n  title: a\n  title: b", "line 3: “title” stands twice"),
        ("common:\n  creator: a", "line 1: every record needs a title"),
        ("extends: /etc/passwd", "line 1: only a built-in mapping can be extended"),
        ("fields:\n  a: {codes: b}\ncommon: {title: x}", "line 2: no code table is named “b”"),
        ("fields:\n  a: {audience: staf}\ncommon: {title: x}", "line 2: “staf” is not allowed here; did you mean"),
        ("public_if: {}\ncommon: {title: x}", "line 1: a condition needs"),
        ("fields:\n  a: {pattern: '(a{999}){999}'}\ncommon: {title: x}", "line 2: the regular expression repeats"),
        ("a: b\n c: d", "line 2: not valid YAML"),
        ("a: " + "[" * 100, "may nest 40 deep"),
        ("a: &0 [x, x]\n" + "".join(f"a{n}: &{n + 1} [*{n}, *{n}]\n" for n in range(30)), "expand to 200,000"),
        ("", "the mapping is empty"),
    ],
)
def test_a_mistake_is_told_with_its_place(text, message):
    with pytest.raises(mappings.MappingError, match=rf"^mine\.yaml.*{re.escape(message)}"):
        mappings.load("mine.yaml", text)


def apply(text, payload, kind="xml"):
    return mappings.load("m.yaml", text).apply(Native(kind, payload.encode()), "s")[0]


def test_scalars_stay_as_typed_and_tags_run_nothing():
    fields = apply("id: x\ncommon: {title: 001, type: no, source: !!python/name:os.system ls}", "<a/>").record.fields
    assert fields == {"title": ["001"], "type": ["no"], "source": ["ls"]}


@pytest.mark.parametrize(
    "rule", ["{a|match '^(a|aa)+(?<=b)(.*a){30}$'}", "{a" + "|replace . \\g<0>\\g<0>\\g<0>" * 20 + "}"]
)
def test_a_rule_without_bound_costs_only_its_record(rule):
    mapped = apply(f"id: x\ncommon:\n  title: |-\n    {rule}", f"<r><a>{'a' * 80}</a></r>")
    assert (mapped.record.status, mapped.issues[-1].rule) == ("rejected", "limit")


def test_a_row_and_its_xml_give_the_same_record():
    text = 'id: "{No}"\nfields: {No: {digits: 3}, By: {fields: {Full name: {}}}}\ncommon: {title: "{By/Full name}"}'
    row = Native("json", json.dumps({"ＮＯ": "7", "by - FULL_NAME": "Lin\x01Bu"}).encode())
    mapping = mappings.load("m.yaml", text)
    (from_row,), (from_xml,) = mapping.apply(row, "s"), mapping.apply(Native("xml", mapping.as_xml(row)), "s")
    assert from_row.record == from_xml.record
    assert (from_row.record.source_id, from_row.record.title) == ("007", "Lin Bu")


def test_an_unlisted_field_inside_a_listed_one_is_not_published():
    text = 'id: x\nfields: {name: {}, note: {}}\ncommon: {title: "{name}", description: "{note}"}'
    for note in ("<price>900</price>", "Cracked<price>900</price>"):
        mapped = apply(text, f"<r><name>Bell</name><note>{note}</note></r>")
        assert "900" not in json.dumps(mapped.record.as_dict())
        assert [(issue.rule, issue.field) for issue in mapped.issues] == [("unmapped", "note-price")]


def test_an_operator_adds_a_transform_through_an_entry_point(tmp_path, monkeypatch):
    (tmp_path / "shouting.py").write_text("def shout(mark): return lambda values: [v.upper() + mark for v in values]")
    (info := tmp_path / "shouting-1.dist-info").mkdir()
    (info / "METADATA").write_text("Name: shouting\nVersion: 1")
    (info / "entry_points.txt").write_text("[unioncat.transforms]\nshout = shouting:shout")
    monkeypatch.syspath_prepend(tmp_path)
    assert apply('id: x\ncommon: {title: "{a|shout !}"}', "<r><a>bell</a></r>").record.title == "BELL!"


def test_what_a_spreadsheet_retyped_is_put_back_or_named():
    fields = (
        "{no: {digits: 5}, n: {type: integer}, mark: {pattern: '[A-Z]-\\d'}, kind: {codes: [A4]}, name: {}, day: {}}"
    )
    text = f'id: "{{no}}"\nfields: {fields}\ncommon: {{title: "{{name}}", date: "{{day}}"}}'
    row = {"no": "１２.0", "n": "1,200", "mark": "Ｂ－７", "kind": "Ａ４", "name": "（甲）", "day": "9857"}
    mapped = apply(text, json.dumps(row), "json")
    assert [value for _, value in mapped.record.native] == ["00012", "1200", "B-7", "A4", "（甲）", "9857"]
    assert ["day number (1926-12-26" in issue.message for issue in mapped.issues] == [True]


def test_a_fields_export_targets_reach_the_profile():
    text = 'fields: {a: {fields: {b: {marc: 245$a, ead: unittitle, cdwa: title}}}}\ncommon: {title: "{a/b}"}'
    [level] = mappings.load("m.yaml", text).profile.levels.values()
    assert level.fields["a"].fields["b"].targets == {"marc": "245$a", "ead": "unittitle", "cdwa": "title"}
