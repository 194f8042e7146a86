"""Adding, changing, deleting and restoring records, and what the form fills in and refuses."""

import re
from concurrent.futures import ThreadPoolExecutor

import pytest

from tests.editing.support import PROOFREADER, Box, letter
from unioncat.editing import records, starting
from unioncat.editing.checks import InvalidError
from unioncat.editing.drafts import Drafter
from unioncat.errors import ForbiddenError, StaleError, UsageError
from unioncat.mappings import builtin_names


@pytest.fixture
def box(catalogue):
    return Box(catalogue)


def errors(action, *arguments, **values):
    with pytest.raises(InvalidError) as refused:
        action(*arguments, **values)
    return {(each.rule, each.field) for each in refused.value.issues if each.severity == "error"}


def test_a_record_keeps_its_address_and_every_revision(either_catalogue):
    box = Box(either_catalogue)
    id = box.add(letter("1")).id
    assert box.found("淡水港") == [id] == ["box.007-01"]
    box.change(id, PROOFREADER, 件號="02", 題名="基隆港來信")
    assert box.public() == {id: "基隆港來信"} and box.found("淡水港") == []
    other = box.add(letter("01", 題名="另一封")).id
    assert other != id
    box.delete(id)
    assert box.public() == {other: "另一封"} and box.found("基隆") == []
    assert errors(box.restore, id, 1) == {("duplicate", "id")}
    assert box.restore(id, 2).id == id and box.found("基隆") == [id]
    history = [(each.number, each.action, each.account) for each in box.history(id)]
    assert history == [(1, "added", "mei"), (2, "changed", "lan"), (3, "deleted", "mei"), (4, "restored", "mei")]


def test_saving_without_a_change_makes_no_revision_and_no_datestamp(box):
    id = box.add(letter(日期={"年號": "嘉慶", "年": "10"})).id
    seq = box.catalogue.database.clock().seq
    assert box.change(id).revision == 1 and box.catalogue.database.clock().seq == seq


def test_of_several_saves_of_one_revision_exactly_one_is_taken(box):
    record = box.get(box.add(letter()).id)

    def save(title):
        source = box.catalogue.source("box")
        try:
            return (
                records.change(box.catalogue, box.by, source, record.id, record.values | {"題名": title}, 1) and title
            )
        except StaleError:
            return None

    with ThreadPoolExecutor(4) as pool:
        (taken,) = filter(None, pool.map(save, "甲乙丙丁"))
    assert box.public() == {record.id: taken}


@pytest.mark.parametrize(
    ("values", "wrong"),
    [
        ({"題名": " "}, {("required", "題名")}),
        ({"件號": "1a"}, {("pattern", "件號")}),
        ({"種類": "契約"}, {("required", "地號")}),
        ({"寄件人": [{"姓名": "甲"}, {"職銜": "通事"}]}, {("required", "寄件人-姓名")}),
    ],
)
def test_a_blank_required_field_and_a_malformed_number_are_refused(box, values, wrong):
    assert errors(box.add, letter(**values)) == wrong and box.public() == {}


def test_an_absent_group_only_warns_unless_both_it_and_its_field_are_required(catalogue):
    groups = "甲: {fields: {a: {required: always}}}, 乙: {required: true, fields: {b: {}}}"
    groups += ", 丙: {required: true, fields: {c: {required: true}}}"
    box = Box(catalogue, f'fields: {{名: {{}}, {groups}}}\ncommon: {{title: "{{名}}"}}')
    assert errors(box.add, {"名": "圖"}, None) == {("required", "丙-c")}
    assert [each.field for each in box.add({"名": "圖", "丙": {"c": "1"}}, None).issues] == ["甲-a", "乙"]


def test_sizes_codes_duplicate_values_and_unmet_needs_only_warn(box):
    box.add(letter("01", 底片號="N-1"))
    saved = box.add(letter("02", 題名="信" * 13, 種類="信函", 細目="地契", 底片號="ｎ-1", 狀態="建檔", 雜記="x"))
    warned = {(each.rule, each.field) for each in saved.issues if each.severity == "warning"}
    assert {field: rule for rule, field in warned} == {
        "題名": "length", "細目": "vocabulary", "底片號": "duplicate", "限制": "vocabulary", "雜記": "unmapped",
    }  # fmt: skip
    assert box.get(saved.id).values["雜記"] == "x" and saved.id in box.public()


def test_generated_values_follow_their_fields_until_they_are_typed_over(box):
    lunar = {"年號": "嘉慶", "年": "10", "月": "12", "日": "11"}
    id = box.add(letter(日期=lunar, 語文="滿文", 單位="別的館")).id
    values = box.get(id).values
    assert (values["日期"]["西曆"], values["語文代碼"], values["單位"]) == ("1806-01-30", "mnc", "港務館")
    box.change(id, 日期=values["日期"] | {"閏": "閏", "月": "6", "日": "1"})
    assert box.get(id).values["日期"]["西曆"] == "1805-07-26"
    box.change(id, 日期=lunar | {"西曆": "1806-02-01"})
    box.change(id, 日期=lunar | {"日": "12", "西曆": "1806-02-01"})
    assert box.get(id).values["日期"]["西曆"] == "1806-02-01"
    assert box.get(box.add(letter("02", 語文代碼="chi")).id).values["語文"] == "漢文"


def test_a_value_whose_rule_reads_its_own_group_is_not_taken_for_a_generated_one(catalogue):
    box = Box(catalogue, 'fields: {名: {}, 人: {fields: {姓名: {derive: "{.}"}}}}\ncommon: {title: "{名}"}')
    id = box.add({"名": "甲", "人": {"姓名": "林美"}}, None).id
    box.change(id, 名="乙")
    assert box.get(id).values == {"名": "乙", "人": {"姓名": "林美"}}


def test_a_value_derived_from_a_staff_field_is_not_stored_in_a_public_one(box):
    id = box.add(letter(內部註記="買價九百")).id
    assert "註記摘要" not in box.get(id).values and box.found("買價") == []


def test_stamps_come_from_the_account_and_cannot_be_sent(box):
    id = box.add(letter(著錄={"建檔者": "冒名"}, 修改=[{"修改者": "冒名"}])).id
    box.change(id, PROOFREADER, 題名="改一", 著錄={"建檔者": "冒名"})
    box.change(id, 題名="改二", 修改=[])
    values = box.get(id).values
    assert values["著錄"]["建檔者"] == "mei" and re.fullmatch(r"\d{8}", values["著錄"]["建檔日"])
    assert [each["修改者"] for each in values["修改"]] == ["lan", "mei"] and "冒名" not in box.xml(id)


def test_a_restriction_applies_at_once_and_a_preset_restricts(box):
    id = box.add(letter()).id
    box.change(id, 限制="限制")
    closed = box.add({key: text for key, text in letter("02").items() if key != "限制"}).id
    assert box.public() == {} and box.found("淡水") == [] and box.get(closed).values["限制"] == "限制"


def test_ranks_decide_who_adds_deletes_and_opens(box):
    id = box.add(letter()).id
    contract = box.add({"全號": "007-01", "價款": "九百"}, "合約").id
    assert contract not in box.public()
    for refused in (
        lambda: box.add(letter("02"), by=PROOFREADER),
        lambda: box.delete(id, PROOFREADER),
        lambda: box.get(contract, PROOFREADER),
        lambda: box.restore(contract, 1, PROOFREADER),
    ):
        with pytest.raises(ForbiddenError):
            refused()
    box.delete(id)
    with pytest.raises(ForbiddenError):
        box.restore(id, 1, PROOFREADER)


def test_a_record_with_members_is_not_deleted_and_can_gather_from_them(box):
    file = box.add({"卷號": "7", "卷名": "往來書信"}, "卷").id
    for number, name in enumerate("甲乙甲", 1):
        box.add(letter(str(number), 寄件人={"姓名": name}))
    with pytest.raises(UsageError, match="3 records lie under"):
        box.delete(file)
    drafter = Drafter(box.catalogue, box.by, box.catalogue.source("box"))
    record = drafter.get(file)
    gathered = starting.gather(drafter, record.rules, starting.stored(drafter, record), file)
    assert gathered.as_values()["寄件人"] == [{"姓名": "甲"}, {"姓名": "乙"}]
    assert starting.blank(drafter, drafter.rules("件"), record).as_values()["卷號"] == "007"
    assert "3 records name it by its old number" in str(box.change(file, 卷號="008").issues)


def test_the_next_like_this_one_has_the_next_number_and_is_not_yet_open(box):
    id = box.add(letter("09", 底片號="N-1", 材質="絹")).id
    drafter = Drafter(box.catalogue, box.by, box.catalogue.source("box"))
    values = starting.like(drafter, drafter.get(id))[0].as_values()
    assert values == letter("10", 單位="港務館", 全號="007-10", 材質="絹", 狀態="建檔", 限制="限制")


def test_a_new_record_gathers_from_those_that_were_entered_before_it(box):
    box.add(letter(寄件人={"姓名": "甲"}))
    drafter = Drafter(box.catalogue, box.by, box.catalogue.source("box"))
    rules = drafter.rules("卷")
    gathered = starting.gather(drafter, rules, drafter.entry_of(rules, {"卷號": "7"}))
    assert gathered.as_values()["寄件人"] == {"姓名": "甲"}


@pytest.mark.parametrize(
    ("id", "shelf", "leaf", "expected"),
    [
        ('"{架}-{頁}"', "12", "3", ("12", "4")),  # the table has them in the other order
        ('"{架}-{頁}"', "1", "1", ("1", "2")),
        ('"{架}-{頁}"', "12", "甲", ("12", "甲")),
        ('{first: ["{頁}", "{架}"]}', "A7", "A7", ("A8", "A8")),
        ('"{架}/{頁|digest}"', "12", "3", ("12", "3")),
    ],
)
def test_only_the_end_of_a_records_own_number_is_counted_on(catalogue, id, shelf, leaf, expected):
    box = Box(catalogue, f'id: {id}\nfields: {{頁: {{}}, 架: {{}}, 名: {{}}}}\ncommon: {{title: "{{名}}"}}')
    saved = box.add({"頁": leaf, "架": shelf, "名": "海圖"}, None)
    drafter = Drafter(catalogue, box.by, catalogue.source("box"))
    values = starting.like(drafter, drafter.get(saved.id))[0].as_values()
    assert (values["架"], values["頁"]) == expected


def test_a_finding_says_what_to_type_and_where(catalogue):
    fields = "{號: {derive: 'A{頁}', fixed: true, required: true}, 頁: {}, 名: {pattern: '.圖', note: 如海圖}}"
    box = Box(catalogue, f'fields: {fields}\ncommon: {{title: "{{名}}"}}')
    with pytest.raises(UsageError, match="頁: 號 is made from this"):
        box.add({"名": "海圖"}, None)
    assert [each.message for each in box.add({"頁": "1", "名": "表"}, None).issues] == [
        "It is not written as it should be: 如海圖"
    ]


@pytest.mark.parametrize("values", [{"題名": [["a"]]}, {"": "a"}, {"@a": {"b": "c"}}])
def test_values_that_are_no_tree_get_a_clear_error(box, values):
    with pytest.raises(UsageError, match="must name a field"):
        box.add(letter() | values)


def test_any_text_and_any_field_name_come_back_as_they_were_sent(box):
    odd = {"題名": "<a> & ]]> 𠀀 ɕʰ", "內部註記": "第一行\n\n  第二行", "1 a/b%": ["x", "y"], "@lang": "zh"}
    values = box.get(box.add(letter(**odd)).id).values
    assert {name: values[name] for name in odd} == odd


def test_a_mapping_of_a_few_lines_gives_a_form_and_a_way_to_withhold(catalogue):
    box = Box(catalogue, 'public_if: {備註: ["", 可]}\ncommon:\n  title: "{名稱}"\n  creator: "{作者/姓名}"')
    drafter = Drafter(catalogue, box.by, catalogue.source("box"))
    fields = [each.field.path for each in starting.blank(drafter, drafter.rules("")).every()]
    assert fields[:4] == ["名稱", "作者", "作者/姓名", "備註"]
    first, second = (box.add({"名稱": "潮汐表"}, None).id for _ in range(2))
    assert box.public() == {first: "潮汐表", second: "潮汐表"}
    box.change(first, **{"@unioncat-restricted": "true"})
    box.change(second, 名稱="燈塔日誌")
    assert box.public() == {second: "燈塔日誌"}


def marc(tag):
    return {
        "controlfield": {"@tag": "001", ".": "1"},
        "datafield": {"@tag": tag, "subfield": {"@code": "a", ".": "海圖"}},
    }


def test_every_built_in_mapping_s_form_gives_a_record(catalogue):
    """Most do with any value in each control. In the others it takes knowing the standard."""
    title = {"titleWrap": {"titleSet": {"appellationValue": "海圖"}}}
    value = {"@name": "title", "element": {"field": {"@name": "value", ".": "海圖"}}}
    entered = {
        "marcxml": marc("245"),
        "unimarc": marc("200"),
        "cmarc": marc("200"),
        "dim": {"field": {"@element": "title", ".": "海圖"}},
        "edm": {"@about": "urn:map", "title": "海圖"},
        "mets": {"@OBJID": "1", "dmdSec": {"mdWrap": {"xmlData": {"title": "海圖"}}}},
        "mods": {"titleInfo": {"title": "海圖"}},
        "lido": {"lidoRecID": "1", "descriptiveMetadata": {"objectIdentificationWrap": title}},
        "xoai": {"element": {"element": value}},
    }
    for name in builtin_names():
        drafter = Drafter(catalogue, Box(catalogue, name, name=name).by, catalogue.source(name))
        rules = next(each for each in reversed(drafter.mapping.levels) if not each.nested)
        entry = drafter.entry_of(rules, entered[name]) if name in entered else starting.blank(drafter, rules)
        assert all(each.is_listed for each in entry.every()), name
        for each in () if name in entered else list(entry.every()):
            if not (each.text or each.row.is_group or each.row.derive or each.row.control.tick):
                each.text = next(iter(each.field.codes or ()), "1" * (each.field.digits or 3))
        record = drafter.check_new(rules.level.name, entry).mapped.record
        assert record.status != "rejected" and record.title, name


def test_a_level_is_also_known_by_its_element_and_its_label(catalogue):
    box = Box(catalogue, 'levels:\n  a: &a {match: 甲, common: {title: "{名}"}}\n  b: {<<: *a, match: 乙, zh: 冊}')
    assert [box.get(box.add({"名": "圖"}, name).id).level for name in ("甲", "冊", "b")] == ["a", "b", "b"]
