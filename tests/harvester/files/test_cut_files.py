"""A file that was copied only in part is never taken for whole, wherever that can be told."""

import io

import pytest
from openpyxl import Workbook

from unioncat.native import Layout

LAYOUT = Layout(frozenset({"item"}), frozenset({"no", "name", "note"}))
TABLE = 'no,name,note\r\n1,臺灣總督府,專賣局檔案\r\n2,"題本,奏摺","第一行\r\n第二行"\r\n3,地契,說明文字\r\n'
ONE, TWO = '{"no": 1, "name": "臺灣"}', '{"no": 2, "name": "地契", "note": {"a": ["b"]}}'
ITEM = "<item><no>1</no><name>臺灣</name><item><no>2</no></item><note/></item>"


def noticed(natives):
    return any(native.cuts_list for native in natives)


def payloads(natives):
    return [native.payload for native in natives if native.kind != "unreadable"]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "cp950", "gb18030", "utf-16", "utf-16-be"])
@pytest.mark.parametrize("separator", [",", "\t"])
def test_a_table_cut_at_any_byte(read, encoding, separator):
    text = TABLE.replace(",", separator)
    whole = text.encode(encoding)
    expected = payloads(read("t.csv", whole))
    between_characters = {len(text[:size].encode(encoding)) for size in range(len(text))}
    assert len(expected) == 3
    for size in range(len(text[: text.index("檔")].encode(encoding)), len(whole)):
        natives = read("t.csv", whole[:size])
        assert noticed(natives) or size in between_characters, size
        complete = payloads(native for native in natives if not native.unterminated)
        assert complete == expected[: len(complete)], size


def test_a_cut_in_the_first_chinese_character_is_not_read_as_another_encoding(read):
    for missing in (1, 2):
        assert noticed(read("t.csv", "no,name\n1,a\n2,說".encode()[:-missing]))
    assert payloads(read("t.csv", "no,name\n1,café".encode("cp1252"))) == ['{"no":"1","name":"café"}'.encode()]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("x.xml", f'<?xml version="1.0"?><all><!-- a -->{ITEM}<part>{ITEM}</part></all>'),
        ("x.xml", ITEM),
        ("j.json", f"[{ONE},\n{TWO}]"),
        ("j.json", f'{{"response": {{"items": [{ONE}, {TWO}]}}, "more": {{"rows": [{ONE}]}}}}'),
        ("j.json", f'{{"items": [\n{ONE},\n{TWO}\n]}}'),
        ("j.json", '{"no": 1, "name": "甲", "parts": [{"name": "乙"}], "note": ""}'),
    ],
)
def test_a_document_cut_at_any_byte(read, name, text, encoding):
    whole = text.encode(encoding)
    expected = payloads(read(name, whole))
    assert expected
    for size in range(len(whole)):
        natives = read(name, whole[:size])
        assert noticed(natives), size
        assert payloads(natives) == expected[: len(payloads(natives))], size


@pytest.mark.parametrize(("name", "lines"), [("j.jsonl", [ONE, TWO, ONE]), ("x.xml", [ITEM, ITEM])])
def test_records_without_a_wrapper_are_whole_only_if_cut_between_them(read, name, lines):
    whole = "\n".join(lines).encode()
    for size in range(len(whole)):
        natives = read(name, whole[:size])
        assert noticed(natives) or (size and b"\n" in whole[size - 1 : size + 1]), size
        assert set(payloads(natives)) <= set(payloads(read(name, whole))), size


def test_a_workbook_cut_at_any_byte(read):
    book, saved = Workbook(), io.BytesIO()
    book.active.append(["no", "name"])
    book.active.append([1, "地契"])
    book.save(saved)
    whole = saved.getvalue()
    assert not noticed(read("w.xlsx", whole))
    for size in range(len(whole)):
        assert [native.cuts_list for native in read("w.xlsx", whole[:size])] == [True], size


def test_a_stray_quote_does_not_swallow_a_last_row_without_a_line_break(read):
    assert [native.kind for native in read("t.csv", 'no,name\n1,"a\n2,b')] == ["unreadable", "json"]
