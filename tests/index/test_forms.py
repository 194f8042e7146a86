"""The other forms of numerals, plurals, reference numbers and pinyin, none of which needs an engine."""

import pytest

from unioncat.index import numerals, pinyin, plurals, references
from unioncat.standard_numbers import isbn_in


@pytest.mark.parametrize(
    "texts",
    [
        "第3卷 第三卷 第參卷 第03卷",
        "明治29年 明治二十九年 明治廿九年 明治二九年",
        "昭和元年正月 昭和1年1月 昭和一年一月",
        "第108號 第一百零八號 第一百八號 第一〇八號",
        "等17聖 等十七聖 等一十七聖",
        "1931 一九三一",
    ],
)
def test_each_form_of_a_numeral_leads_to_the_others(texts):
    for text in texts.split():
        assert {text, *numerals.chinese_forms(text)} >= set(texts.split())


@pytest.mark.parametrize("text", ["大陸", "三民", "統一", "參考", "3", "十一", "T0251", "千千"])
def test_a_character_that_is_part_of_a_word_is_no_numeral(text):
    assert numerals.chinese_forms(text) == []


def test_small_numbers_in_latin_letters():
    assert numerals.western_forms("xiv") == ["14", "fourteen"]
    assert numerals.western_forms("second") == ["2nd"]
    assert numerals.western_forms("mix") == []


@pytest.mark.parametrize(
    "pair",
    ["map maps", "diary diaries", "speech speeches", "leaf leaves", "woman women", "thesis theses", "child children"],
)
def test_singular_and_plural_lead_to_each_other(pair):
    one, other = pair.split()
    assert other in plurals.other_number(one)
    assert one in plurals.other_number(other)


@pytest.mark.parametrize(("word", "other"), [("news", "new"), ("new", "news"), ("class", "clas"), ("as", "a")])
def test_not_every_s_is_a_plural(word, other):
    assert other not in plurals.other_number(word)


@pytest.mark.parametrize(
    "texts",
    [
        ("C0140", "c-0140", "C 140", "ｃ０１４０"),
        ("002-080200-00106-012", "00208020000106012"),
        ("002-080200-00106-012", "2/80200/106/12"),
        ("10.1234/Ab-1(2)3", "doi:10.1234/ab-1(2)3", "https://doi.org/10.1234%2FAB-1(2)3"),
        ("9780306406157", "ISBN 978-0-306-40615-7", "0-306-40615-2", "urn:isbn:0306406152", "0306406152 (平裝)"),
        ("hdl:1234/56", "http://hdl.handle.net/1234/56", "https://example.org/handle/1234/56"),
    ],
)
def test_the_ways_of_writing_one_number_share_a_key(texts):
    assert set.intersection(*(set(references.keys(text)) for text in texts))


@pytest.mark.parametrize(("one", "other"), [("C140", "C1400"), ("A-1", "B-1"), ("0306406153", "9780306406157")])
def test_different_numbers_share_none(one, other):
    assert set(references.keys(one)).isdisjoint(references.keys(other))


def test_an_isbn_has_a_right_check_digit():
    assert [isbn_in(text) for text in ("080442957X", "9780306406158", "1234567890")] == ["9780804429573", "", ""]


@pytest.mark.parametrize(
    ("words", "way"),
    [
        ("qinghua wan", "qing hua wan"),
        ("xian", "xi an"),
        ("lvyou", "lu you"),
        ("tai2wan1", "tai wan"),
        ("fangan", "fang an"),
    ],
)
def test_pinyin_is_cut_into_syllables(words, way):
    assert tuple(way.split()) in pinyin.syllables(words.split())


def test_other_words_are_not_pinyin():
    assert pinyin.syllables(["history"]) == pinyin.syllables(["tai", "1895"]) == pinyin.syllables(["an" * 40]) == []


def test_characters_are_read_in_any_form():
    assert pinyin.readings("臺灣台湾 専売，綠a") == ("tai", "wan", "tai", "wan", "zhuan", "mai", "lu")
