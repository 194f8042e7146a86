"""A large record is mapped like any other, and only a rule that multiplies its text meets a limit."""

import json
import time

import pytest

from unioncat import mappings
from unioncat.mappings.draft import draft
from unioncat.messages import Message
from unioncat.native import Native

MANY = 30_000


def apply(text, payload, kind="xml"):
    return mappings.load("m.yaml", text).apply(Native(kind, payload.encode()), "s")


def repeated(template, count=MANY):
    return "".join(template.replace("#", str(number)) for number in range(count))


@pytest.mark.parametrize(
    ("rule", "count"),
    [
        ('"{.|digest}"', 1),
        ("\"{a|join ', '}\"", 1),
        ('"{a|join ;|split ;}"', MANY),
        ('"{a|replace 檔 档}"', MANY),
        ('"見{a}"', MANY),
        ('{each: a, as: "{../name}：{.}", then: unique}', MANY),
    ],
)
def test_a_rule_may_read_a_large_record(rule, count):
    payload = f"<r><name>甲</name>{repeated('<a>檔' + '案' * 50 + '#</a>')}</r>"
    [mapped] = apply(f"id: x\ncommon:\n  title: {rule}", payload)
    assert (mapped.record.status, len(mapped.record.fields["title"])) == ("published", count)


@pytest.mark.parametrize(
    "rule", ['{each: a, as: "{/note}"}', f'"{{a|join {"-" * 2000}}}"', f'"{"-" * 2000}{{a}}"'], ids=range(3)
)
def test_a_rule_that_multiplies_its_text_is_stopped(rule):
    [mapped] = apply(f"id: x\ncommon:\n  title: {rule}", f"<r><note>{'x' * 2000}</note>{repeated('<a>#</a>')}</r>")
    assert mapped.record.status == "rejected"
    assert "limit of 1,000,000 characters" in mapped.issues[-1].message


def test_a_condition_that_meets_a_limit_restricts_its_record():
    text = 'id: x\ncommon: {title: x}\nwithheld_if: "{a' + "|replace a aaaaaaaaaa" * 9 + '}"'
    [mapped] = apply(text, "<r><a>a</a></r>")
    assert (mapped.record.status, mapped.restricted, mapped.issues[-1].rule) == ("rejected", True, "limit")


def finding_aid(count):
    parts = repeated('<c id="c#"><did><unittitle>卷#</unittitle></did></c><odd audience="internal">#</odd>', count)
    return "ead", None, f"<ead><archdesc><did><unittitle>局</unittitle></did><dsc>{parts}</dsc></archdesc></ead>"


def faulty_values(count):
    text = (
        'id: x\ncommon: {title: x, date: "{day}"}\n'
        "fields: {kind: {}, code: {repeats: true, by: kind, codes: {A: [b, c]}}, day: {repeats: true}}"
    )
    return "m.yaml", text, f"<r><kind>A</kind>{repeated('<code>#</code><day>?#q</day>', count)}</r>"


@pytest.mark.parametrize("make", [finding_aid, faulty_values])
def test_the_time_grows_with_the_record_and_not_with_its_square(make):
    def seconds(count):
        name, text, payload = make(count)
        mapping, started = mappings.load(name, text), time.process_time()
        assert "rejected" not in {each.record.status for each in mapping.apply(Native("xml", payload.encode()), "s")}
        return time.process_time() - started

    assert 100 * seconds(1000) > seconds(20_000)


def test_text_around_hidden_parts_stays_in_order_and_each_hidden_value_is_kept_once():
    text = 'id: x\nstaff: ["**/s"]\ncommon: {title: "{t}"}'
    [mapped] = apply(text, '<r><t k="v"><s>1</s>a<s>2<s>3</s></s>b<i>c</i><s/>d</t></r>')
    assert (mapped.record.title, mapped.restricted_parts) == ("abcd", [("t/s", "1"), ("t/s", "2"), ("t/s/s", "3")])


@pytest.mark.parametrize(
    ("kind", "payload"),
    [("xml", "<a>" * 255 + "x" + "</a>" * 255), ("json", '{"a":' * 254 + '"x"' + "}" * 254)],
    ids=["xml", "json"],
)
def test_the_deepest_record_that_a_reader_accepts_is_mapped(kind, payload):
    mapping, native = (
        mappings.load("m.yaml", 'id: "{.|digest}"\ncommon: {title: "{a}"}'),
        Native(kind, payload.encode()),
    )
    assert mapping.apply(native, "s")[0].record.title == "x"
    assert mapping.entries(native) and mapping.as_xml(native, [True])


def test_a_mapping_is_drafted_from_a_record_with_many_fields():
    assert "repeats: true" in draft([Native("xml", f"<r><title>甲</title>{repeated('<a>#</a>')}</r>".encode())], "")


def test_an_issue_holds_a_message_and_nothing_that_a_database_refuses():
    text = 'id: x\nfields: {"a\\0": {required: true}, b: {derive: "\\0", type: date}}\ncommon: {title: x, date: "q\\0"}'
    [mapped] = apply(text, json.dumps({"c\0": "1"}), "json")
    assert len(mapped.issues) == 4
    for issue in mapped.issues:
        assert isinstance(issue.message, Message)
        assert "\0" not in f"{issue.field}{issue.value}"
