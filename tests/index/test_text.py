"""Query syntax, highlighting and language names, none of which needs an engine."""

import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from tests.index.support import record
from unioncat.errors import UsageError
from unioncat.index import highlight, language_code, language_label, parse, snippet
from unioncat.index.analysis import located_tokens, tokens
from unioncat.index.passages import passages
from unioncat.query import All, AnyOf, Not, Phrase, Pinyin, Reference, ShortTitle, quote_phrase

A, B, C = Phrase("a"), Phrase("b"), Phrase("c")


@pytest.mark.parametrize(
    ("text", "clause"),
    [
        (" ", All()),
        ("?! -", AnyOf(())),
        ("a　b ， a", All((A, B, A))),
        ("a b OR c", All((A, AnyOf((B, C))))),
        ("a OR OR b OR c", AnyOf((A, B, C))),
        ("OR a", All((Phrase("OR"), A))),
        ('a "OR" b', All((A, Phrase("OR", quoted=True), B))),
        ("a - b -c", All((A, B, Not(C)))),
        ('-Title:"a b', Not(Phrase("a b", "title", quoted=True))),
        ("题名：「臺灣 鹽」a", All((Phrase("臺灣 鹽", "title", quoted=True), A))),
        ("oai:x:1-2", Phrase("oai:x:1-2")),
        ("title:", Phrase("title:")),
        ("a AND b OR c", AnyOf((All((A, B)), C))),
        ("a OR b AND c", AnyOf((A, All((B, C))))),
        ("a OR b NOT c", AnyOf((A, All((B, Not(C)))))),
        ("a OR b -c", All((AnyOf((A, B)), Not(C)))),
        ("NOT a", Not(A)),
        ("a ＡＮＤ NOT b", All((A, Not(B)))),
        ("a NOT", All((A, Phrase("NOT")))),
        ("a and b", All((A, Phrase("and"), B))),
        ("(a b) OR c", AnyOf((All((A, B)), C))),
        ("a（b OR c）", All((A, AnyOf((B, C))))),
        ("a NOT(b)", All((A, Not(B)))),
        ("(a)OR(b)", AnyOf((A, B))),
        ("樟腦OR鹽", AnyOf((Phrase("樟腦"), Phrase("鹽")))),
        ("MONITOR(a)", Phrase("MONITOR(a)")),
        ("a -(b c)", All((A, Not(All((B, C)))))),
        ("title:(a OR creator:b)", AnyOf((Phrase("a", "title"), Phrase("b", "creator")))),
        (") (a OR b c", All((AnyOf((A, B)), C))),
        ("(OCoLC)12 10.1/S1(05)6", All((Phrase("(OCoLC)12"), Phrase("10.1/S1(05)6")))),
        ('(ab*) "ab*"', All((Phrase("ab", truncated=True), Phrase("ab*", quoted=True)))),
    ],
)
def test_parse(text, clause):
    assert parse(text) == clause


def test_brackets_too_deep_for_an_engine_are_refused():
    assert parse("(" * 5 + "a b" + ")" * 5 + "(" * 900) == All((A, B))
    with pytest.raises(UsageError, match="5 brackets"):
        parse("(" * 6 + "a b" + ")" * 6)


@given(st.text("ab (-:「ORNTD鹽", min_size=1))
def test_quoted_text_is_never_read_as_an_operator(text):
    if tokens(text):
        assert parse(quote_phrase(text)).text == " ".join(text.split())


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
        ("archaeol*", "[Archaeology] and archives"),
        ("quran", "al-[Qurʼān]"),
        ("ms-102", "見[ＭＳ－１０２]號"),
    ],
)
def test_highlight(query, expected):
    assert marked(highlight(expected.replace("[", "").replace("]", ""), parse(query))) == expected


@pytest.mark.parametrize(
    ("term", "expected"),
    [(Pinyin(("yin", "yue")), "臺灣[音樂]史"), (ShortTitle("金剛經"), "佛說[金剛]般若波羅蜜[經]")],
)
def test_a_loosened_match_is_marked(term, expected):
    assert marked(highlight(expected.replace("[", "").replace("]", ""), term)) == expected


def test_passages_show_each_word_that_the_title_lacks_with_its_field():
    found = record("r", "青花碗", fields={"date": ["清 康熙"], "creator": ["景德鎮窯"], "identifier": ["故瓷-0180"]})
    clause = All((Phrase("青花"), Pinyin(("kang", "xi")), Phrase("景德镇"), Reference("故瓷180")))
    assert [(each.field, marked(each.runs)) for each in passages(found, clause)] == [
        ("date", "清 [康熙]"),
        ("creator", "[景德鎮]窯"),
        ("identifier", "[故瓷-0180]"),
    ]


def test_the_partners_id_is_shown_only_where_nothing_else_explains_the_hit():
    found = record("MC221/ref12", "MC221 index")
    assert snippet(found, parse("mc221")) == []
    assert marked(snippet(found, parse("ref12"))) == "MC221/[ref12]"
    assert snippet(record("001/類纂/樟腦門", "樟腦門", level="系列"), parse("類纂")) == []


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
