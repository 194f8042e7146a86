"""A reader who knows a record finds it first, however it is typed."""

from dataclasses import replace

import pytest

from unioncat.catalogue.search import search
from unioncat.catalogue.typed_search import TypedSearch


def results(catalogue, words, **options):
    typed = TypedSearch(words, **options)
    return search(catalogue, replace(typed.query(catalogue), size=100, facets=()), widen=typed.widen)


def found(catalogue, words, **options):
    return [hit.source_id for hit in results(catalogue, words, **options).hits]


@pytest.mark.parametrize(
    ("words", "expected", "how"),
    [
        ("康熙青花碗", "bowl", "words"),
        ("康熙青花", "named dish bowl", "words"),
        ("台湾の茶業", "tea", "words"),
        ("明治29年名簿", "year", "numerals"),
        ("名簿明治29年", "year", "words"),
        ("金剛經", "diamond-notes diamond", "short_title"),
        ("中研院", "academy", "short_title"),
        ("府志第3卷", "vol3", "numerals"),
        ("第 13 卷", "vol13", "numerals"),
        ("formosa part 2", "part-two", "numerals"),
        ("mc-140", "fonds part", "number"),
        ("MC0140.2", "part2", "number"),
        ("故瓷18095", "ware", "number"),
        ("doi:10.1234/ab-12", "paper", "number"),
        ("ISBN 978-0-306-40615-7", "book", "number"),
        ("letters", "letters letter", "plural"),
        ("tamsui letters", "letter", "plural"),
        ("qur'an", "quran", "punctuation"),
        ("Qing hua wan", "later-bowl bowl", "pinyin"),
        ("jingangjing", "diamond-notes", "pinyin"),
        ("Dàzàng yīnyuè", "music", "pinyin"),
        ("Xuanzang yin yue shi", "music", "pinyin"),
        ("kangxi 蓮紋", "bowl", "pinyin"),
    ],
)
def test_the_record_comes_first_and_the_answer_says_how(known, words, expected, how):
    answer = results(known, words)
    assert [hit.source_id for hit in answer.hits][: len(expected.split())] == expected.split()
    assert how in {each.how for each in answer.loosened}
    assert results(known, words, widen=False).total < answer.total


@pytest.mark.parametrize(
    ("words", "expected"),
    [
        ("MC 0140", "fonds part part2"),
        ("archaeol*", "dig"),
        ("title:har* pap*", "fonds"),
        ("tafsir quran", "quran"),
        ("(青花 OR 金剛) NOT (碗 OR 經)", "named"),
        ("formosa AND women OR tide", "book women"),
        ("camphor OR tamsui -letters", ""),
        ("鈉鉀經花", ""),
        ("剛金", ""),
    ],
)
def test_finds_exactly(known, words, expected):
    assert found(known, words) == expected.split()


@pytest.mark.parametrize("words", ["康熙青花碗", "中研院", "第3卷", "tamsui letters", "qing hua", "mc140", "archaeol*"])
def test_a_quoted_phrase_is_never_loosened(known, words):
    assert found(known, words)
    assert found(known, f'"{words}"') == found(known, f"「{words}」") == []


def test_a_word_that_is_also_pinyin_is_read_so_only_if_that_finds_as_much(known):
    assert set(found(known, "women")) == {"women", "us"}
    assert found(known, "women 島") == ["us"]


@pytest.mark.parametrize(
    ("a", "b"), [("letters", "tamsui"), ("青花", "康熙青花碗"), ("金剛經", "註解"), ("wan", "青花")]
)
def test_loosened_words_combine_as_sets(known, a, b):
    one, other = (set(found(known, word)) for word in (a, b))
    assert set(found(known, f"{a} {b}")) == one & other != set()
    assert set(found(known, f"{a} OR {b}")) == one | other
    assert set(found(known, f"{a} NOT {b}")) == one - other
    assert set(found(known, f"-{a} OR {b}")) == set(found(known, f"-{a}")) | other


def test_a_filter_never_adds_a_hit(known):
    assert found(known, "2") == ["part2"]
    assert found(known, "2", top=True) == []  # and not Part II, as it would if no record had the word


def test_a_branch_is_searched_without_its_own_record(known):
    assert set(found(known, "", within="k.fonds")) == {"part", "part2"}
    assert found(known, "0140", top=True) == ["fonds"]


@pytest.mark.parametrize(
    "words",
    [
        "a OR b AND -(" * 5 + "letters OR kangxi 康熙青花碗" + ")" * 5,
        " ".join(f"maps 第{n}卷 xian" for n in range(50)),
        " ".join(["xian", "ji", "shi"] * 10),
        "康熙青花纏枝蓮紋碗第三十三卷金剛般若波羅蜜經 " * 2 + "金剛般若波羅蜜經康熙青花纏枝蓮紋碗第13卷",
    ],
    ids=["deep", "many words", "long pinyin", "long runs"],
)
def test_the_hardest_queries_are_answered(known, words):
    assert "tea" in found(known, f"茶業 OR ({words})" if "(" not in words else f"茶業 OR {words}")
