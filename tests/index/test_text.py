"""Query syntax, highlighting and language names, none of which needs an engine."""

import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from tests.index.support import record
from unioncat.index import highlight, language_code, language_label, parse, snippet
from unioncat.index.analysis import located_tokens, tokens
from unioncat.query import All, AnyOf, Not, Phrase

A, B, C = Phrase("a"), Phrase("b"), Phrase("c")


@pytest.mark.parametrize(
    ("text", "clause"),
    [
        (" ", All()),
        ("?! -", AnyOf(())),
        ("a　b ， a", All((A, B))),
        ("a b OR c", All((A, AnyOf((B, C))))),
        ("a OR OR b OR c", AnyOf((A, B, C))),
        ("OR a", All((Phrase("OR"), A))),
        ('a "OR" b', All((A, Phrase("OR"), B))),
        ("a - b -c", All((A, B, Not(C)))),
        ('-Title:"a b', Not(Phrase("a b", "title"))),
        ("题名：「臺灣 鹽」a", All((Phrase("臺灣 鹽", "title"), A))),
        ("oai:x:1-2", Phrase("oai:x:1-2")),
        ("title:", Phrase("title:")),
    ],
)
def test_parse(text, clause):
    assert parse(text) == clause


@given(st.text() | st.text("aé\u0301ｶﾞ゛か\u3099臺 -㍾½\ufe00\x1e¨"))
@example("aﾞb")
def test_highlighting_reads_the_tokens_that_are_indexed(text):
    assert [token for token, _, _ in located_tokens(text)] == tokens(text)


@given(st.text(), st.text())
def test_highlighting_keeps_the_text(text, query):
    assert "".join(run for run, _ in highlight(text, parse(query + text[1:3]))) == text


def marked(runs):
    return "".join(f"[{run}]" if matches else run for run, matches in runs)


@pytest.mark.parametrize(
    ("query", "expected"),
    [
        ("台湾 専売", "[臺灣]總督府[專賣]局"),
        ("臺灣 灣總 -專賣", "[臺灣總]督府專賣局"),
        ("がらす", "㍾の[ｶﾞﾗｽ]器"),
        ("cafe", "[Cafe\u0301], cafeteria"),
        ("ms-102", "見[ＭＳ－１０２]號"),
    ],
)
def test_highlight(query, expected):
    assert marked(highlight(expected.replace("[", "").replace("]", ""), parse(query))) == expected


def test_a_snippet_is_cut_around_the_best_match_outside_the_title():
    long = "前" * 200 + "臺灣樟腦" + "後" * 200
    found = record("r", "臺灣樟腦", fields={"subject": ["樟腦"], "description": ["概要"]}, native=[["附註", long]])
    assert marked(snippet(found, parse("台湾 樟脑"))) == "…" + "前" * 30 + "[臺灣樟腦]" + "後" * 86 + "…"
    assert snippet(found, parse("subject:樟脑")) == [("樟腦", True)]
    assert snippet(found, parse("title:樟脑")) == snippet(found, parse("")) == [("概要", False)]
    assert snippet(record("r", "臺灣"), parse("臺灣")) == []


@pytest.mark.parametrize(
    "names",
    ["zh 漢文 汉语 中文 chi ZHO zh-Hant-TW Chinese", "ja 日 日文 Jpn 日本語", "mnc 滿文 清文", "en en_US 英語", "傣文"],
)
def test_names_of_a_language_are_one_value(names):
    assert {language_code(name) for name in names.split()} == {names.split()[0]}


def test_language_labels():
    assert (language_label("mnc").zh, language_label("mnc").en, language_label("傣文").en) == ("滿文", "Manchu", "傣文")
