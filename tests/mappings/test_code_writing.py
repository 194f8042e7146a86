"""Changing a code table in a mapping's text."""

import pytest

from unioncat import mappings
from unioncat.errors import StaleError, UsageError
from unioncat.mappings.form.code_edits import CodeEdit, with_edit
from unioncat.mappings.form.code_tables import code_tables, in_order
from unioncat.mappings.form.code_writing import with_codes
from unioncat.mappings.form.editing import Edit, edited

OWN = """\
# The harbour's lists.
codes:
  port:  # by coast
    north: [Keelung, "#1 pier"]  # busy
    # closed in 1941
    west:
      - Lukang  # silted
      - Anping
  tongue: {Dutch: dut, "001": ""}

# Fields that several groups share.
shared:
  state: &state {codes: [new, checked]}
  sizes: &sizes [S, M]
fields:
  coast: {codes: port}
  port: {codes: port, by: coast}
  state: *state
  copy: {fields: {state: *state}}
  width: {codes: *sizes}
  height: {codes: *sizes}
  terms: {codes: [], open: true}
withheld_if: state[.=new]
common: {title: "{port}", language: "{coast|lookup 'tongue' keep}"}
"""


def tables(text):
    return {table.name: table for table in code_tables("mapping.yaml", text)}


def after(text, name, *edits):
    for edit in edits:
        table = tables(text)[name]
        text = with_codes(text, table, with_edit(table.codes, edit))
    return text


def adding(*codes, under=(), position=None):
    return CodeEdit("add", under, written=tuple((code, None) for code in codes), position=position)


def test_each_table_is_found_with_what_depends_on_it():
    found = tables(OWN)
    assert list(found) == ["port", "tongue", "state", "width", "height", "terms"]
    assert [use.field.path for use in found["state"].uses] == ["state", "copy/state"]
    assert [name for name, table in found.items() if table.is_read_by_rules] == ["tongue"]
    assert {name: table.restrictions for name, table in found.items() if table.restrictions} == {
        "state": ["withheld_if: state[.=new]"]
    }


@pytest.mark.parametrize(
    "edit",
    [
        adding("Tamsui", under=("north",)),
        CodeEdit("up", (), "west"),
        CodeEdit("remove", (), "west"),
        CodeEdit("change", ("west",), "Lukang", (("鹿港", None),), 2),
        adding("quay", under=("west", "Anping")),
    ],
)
def test_no_comment_is_lost(edit):
    text = after(OWN, "port", edit)
    assert in_order(tables(text)["port"].codes) == in_order(with_edit(tables(OWN)["port"].codes, edit))
    for comment in ("# The harbour's", "# by coast", "# busy", "# closed in 1941", "# silted", "# Fields that"):
        assert text.count(comment) == 1, text
    assert "]  # busy" in text


def test_an_anchor_stays_unless_another_table_shares_it():
    assert after(OWN, "state", adding("sent")) == OWN.replace("[new, checked]", "[new, checked, sent]")
    found = tables(after(OWN, "width", adding("L", position=1)))
    assert (list(found["width"].codes), list(found["height"].codes)) == (["L", "S", "M"], ["S", "M"])


def test_any_text_is_kept_as_a_code():
    odd = """no|002|~|:a|? x|a: b|[殘]|{x}|#|'|"|*a|- x|a, b|!replace|𠮟|=""".split("|")  # noqa: SIM905
    for name, under in (("terms", ()), ("tongue", ()), ("port", ("west",))):
        codes = tables(after(OWN, name, adding(*odd, under=under)))[name].codes
        assert list(codes[under[0]] if under else codes)[-len(odd) :] == odd


def test_a_built_in_mapping_gets_only_the_difference():
    base = "extends: grand-secretariat\n"
    paired = CodeEdit("add", written=(("西班牙文", "spa"),))
    text = after(base, "語文", paired)
    assert text == f"{base}codes:\n  語文:\n    西班牙文: spa\n"
    text = after(text, "語文", CodeEdit("remove", (), "蒙文"), CodeEdit("up", (), "漢文"))
    assert "語文: !replace" in text
    assert list(mappings.load("m.yaml", text).profile.codes["語文"]) == ["漢文", "滿文", "藏文", "俄文", "西班牙文"]
    text = after(base, "文件別", CodeEdit("remove", ("啟本",), "啟副"))
    assert text == f"{base}codes:\n  文件別:\n    啟本: [啟本, '[殘]']\n"
    assert "啟本" not in after(text, "文件別", adding("啟副", under=("啟本",), position=2))


def test_the_mapping_form_keeps_a_table_replaced():
    text = "extends: grand-secretariat\ncodes: {語文: !replace {}}\n"
    text = edited(text, [Edit("code", "件", "語文/語文別", [], ["new", "lat"], "拉丁文")])
    assert set(mappings.load("m.yaml", text).profile.codes["語文"]) <= {"拉丁文"}


@pytest.mark.parametrize(
    ("edit", "fault"),
    [
        (adding("north"), UsageError),
        (adding(" "), UsageError),
        (adding("a\0b"), UsageError),
        (adding("x" * 201), UsageError),
        (CodeEdit("change", (), "north", (("west", None),)), UsageError),
        (CodeEdit("remove", (), "south"), StaleError),
        (adding("x", under=("south",)), StaleError),
    ],
)
def test_a_bad_edit_is_refused(edit, fault):
    with pytest.raises(fault):
        with_edit(tables(OWN)["port"].codes, edit)
