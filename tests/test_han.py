import pytest
from hypothesis import given
from hypothesis import strategies as st

from unioncat.han import fold, variant_characters

SAME = """
    臺/台 專賣/専売/专卖 淸/清 靑/青 蕃/番 鹽/塩/盐 樟腦/樟脳/樟脑 華嚴經/华严经/華厳経 縣/县/県 國/国 學/学 廳/庁/厅
    總督/総督/总督 裏/裡/里 爲/為/为 髙/高 﨑/崎 𠮷/吉 驛/駅/驿 畬/畲 \uf9dc/隆 ⼈/人 䰾/鲃 㑮/𫝈
    カタカナ/かたかな/ｶﾀｶﾅ ガラス/がらす/ｶﾞﾗｽ/カ\u3099ラス パン/ﾊﾟﾝ ＭＳ－１０２/ms-102 Tōkyō/TOKYO/To\u0304kyo\u0304
    Straße/STRASSE Łódź/lodz ㍾/明治 葛\U000e0100/葛
"""


@pytest.mark.parametrize("forms", SAME.split())
def test_forms_of_a_word_fold_alike(forms):
    assert len({fold(form) for form in forms.split("/")}) == 1


@pytest.mark.parametrize("pair", ["清情", "日曰", "己已", "かが", "はぱ", "カ力", "大太", "한학"])
def test_different_characters_stay_apart(pair):
    assert fold(pair[0]) != fold(pair[1])


def test_every_variant_folds_to_one_character_that_folds_to_itself():
    for character in variant_characters():
        folded = fold(character)
        assert len(folded) == 1
        assert fold(folded) == folded


@given(st.text())
def test_folding_twice_changes_nothing(text):
    assert fold(fold(text)) == fold(text)


def test_half_a_surrogate_pair_and_a_noncharacter_stay_as_they_are():
    assert fold("國\ud840\uffff国") == "國\ud840\uffff國"
