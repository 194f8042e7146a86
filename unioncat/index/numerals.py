"""The other ways of writing the numbers in a text: 第3卷 for 第三卷, 廿 for 二十, and II for 2."""

from __future__ import annotations

import re
import unicodedata
from itertools import chain, islice, product

from unioncat.dates.extent import DateError
from unioncat.dates.spelling import number

_MOST_FORMS = 24
_DIGITS = "〇一二三四五六七八九"
_FORMAL = str.maketrans("〇一二三四五六七八九十百千", "零壹貳參肆伍陸柒捌玖拾佰仟")
_PLAIN = str.maketrans("零壹壱弌貳贰弐參叄叁参肆伍陸陆柒捌玖拾佰仟", "〇一一一二二二三三三三四五六六七八九十百千")
_HAN = "\u3041-\u30ff\u3400-\u9fff"
_HAN_NUMERALS = f"{_DIGITS}十百千廿卅卌{''.join(map(chr, _PLAIN))}"
_NUMERAL = re.compile(f"(?<![0-9A-Za-z])[0-9]{{1,4}}(?![0-9A-Za-z])|[{_HAN_NUMERALS}]+|元(?=年)|正(?=月)")
# Beside these, a character such as 三 or 陸 is a number, and not part of a word such as 三民 or 大陸.
_BEFORE_A_NUMBER = tuple("第卷巻冊册之其")
_AFTER_A_NUMBER = tuple("年月日卷巻冊册號号期輯辑集編编篇章回次屆届件種种首幅頁页")

_ROMAN = ("", "i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix")
_CARDINALS = """
    one two three four five six seven eight nine ten eleven twelve thirteen fourteen fifteen sixteen seventeen eighteen
    nineteen twenty
"""
_ORDINALS = """
    first second third fourth fifth sixth seventh eighth ninth tenth eleventh twelfth thirteenth fourteenth fifteenth
    sixteenth seventeenth eighteenth nineteenth twentieth
"""


def chinese_forms(text: str, *, doubtful: bool = False) -> list[str]:
    """Return the text with its numerals in other forms. With `doubtful`, also those that may be part of a word."""
    text = unicodedata.normalize("NFKC", text)
    choices: list[list[str]] = []
    end = 0
    for found in _NUMERAL.finditer(text):
        if forms := _forms(found[0], text[: found.start()].rstrip(), text[found.end() :].lstrip(), doubtful):
            choices += [[text[end : found.start()]], forms]
            end = found.end()
    choices.append([text[end:]])
    # A writer mostly keeps to one style, so those forms come first.
    uniform = ([each[min(style, len(each) - 1)] for each in choices] for style in range(max(map(len, choices))))
    texts = ("".join(parts) for parts in chain(uniform, islice(product(*map(dict.fromkeys, choices)), _MOST_FORMS)))
    return [each for each in dict.fromkeys(texts) if each != text][:_MOST_FORMS]


def _forms(numeral: str, before: str, after: str, doubtful: bool) -> list[str]:
    """Return the numeral as typed and then in each style, or nothing if it is not to be taken for a number."""
    try:
        value = 1 if numeral == "正" else number(re.sub("(?<=[百千])〇", "", numeral.translate(_PLAIN)))
    except DateError:
        return []
    by_place = "".join(_DIGITS[int(digit)] for digit in str(value))
    if not re.search(f"[{_HAN}]", before[-1:] + after[:1]):  # alone, only a year is worth finding in another form
        return [numeral, str(value), by_place] if len(numeral) == 4 == len(by_place) else []
    is_sure = numeral.isascii() or len(numeral) > 1 or numeral in "廿卅卌"
    if not 0 < value < 10_000 or not (
        is_sure or doubtful or before.endswith(_BEFORE_A_NUMBER) or after.startswith(_AFTER_A_NUMBER)
    ):
        return []
    counted = _with_units(value)
    short = re.sub("[二三四]十", lambda tens: "廿卅卌"["二三四".index(tens[0][0])], counted)
    first = {"年": "元", "月": "正"}.get(after[:1], counted) if value == 1 else counted.replace("零", "")
    full = re.sub("^十", "一十", counted)
    return [numeral, str(value), counted, first, short, full, by_place, counted.translate(_FORMAL), f"{value:02}"]


def _with_units(value: int) -> str:
    """Return a number below 10,000 as it is spoken: 十二, 一百零八."""
    places = zip(f"{value:04}", ("千", "百", "十", ""), strict=True)
    text = "".join(_DIGITS[int(digit)] + unit if digit != "0" else "零" for digit, unit in places)
    return re.sub("^一十", "十", re.sub("零+", "零", text).strip("零"))


def western_forms(word: str) -> list[str]:
    """Return the other forms of a folded word that is a small number: 2, 02, ii and two, or 2nd and second."""
    for value in range(1, 40):
        ending = {1: "st", 2: "nd", 3: "rd"}.get(0 if value // 10 == 1 else value % 10, "th")
        roman = "x" * (value // 10) + _ROMAN[value % 10]
        cardinal = [str(value), f"{value:02}", roman, *_CARDINALS.split()[value - 1 : value]]
        ordinal = [f"{value}{ending}", *_ORDINALS.split()[value - 1 : value]]
        for forms in (cardinal, ordinal):
            if word in forms:
                return [form for form in dict.fromkeys(forms) if form != word]
    return []
