"""The one table of languages: however a cataloguer wrote one, it gives the facet's code, a label and the MARC code."""

from __future__ import annotations

import re
from functools import cache, lru_cache

from unioncat.han import fold
from unioncat.profile import Label

# The shortest ISO 639 code, the MARC code, the two labels, then other codes and names. 文 or 語 may follow a name.
_LANGUAGES = """
    zh chi 中文 Chinese zho lzh cmn 漢 華 中國 文言 國語 繁體中文 正體中文 簡體中文 漢字
    ja jpn 日文 Japanese jap jp 日本 和文
    mnc mnc 滿文 Manchu 清文 滿洲
    mn mon 蒙古文 Mongolian 蒙
    bo tib 藏文 Tibetan bod 西藏
    ug uig 維吾爾文 Uyghur uighur
    ko kor 韓文 Korean 朝鮮 韓國
    vi vie 越南文 Vietnamese
    th tha 泰文 Thai 暹羅
    my bur 緬甸文 Burmese mya 緬
    ms may 馬來文 Malay msa
    id ind 印尼文 Indonesian
    sa san 梵文 Sanskrit
    pi pli 巴利文 Pali
    nan chi 閩南語 Hokkien 臺語 taiwanese
    hak chi 客家語 Hakka 客
    yue chi 粵語 Cantonese 廣東話
    nxq sit 納西文 Naxi
    ar ara 阿拉伯文 Arabic
    fa per 波斯文 Persian fas
    he heb 希伯來文 Hebrew
    tr tur 土耳其文 Turkish
    en eng 英文 English
    fr fre 法文 French fra français
    de ger 德文 German deu deutsch
    nl dut 荷蘭文 Dutch nld 荷 nederlands
    es spa 西班牙文 Spanish español
    pt por 葡萄牙文 Portuguese 葡 português
    it ita 義大利文 Italian 意大利 italiano
    la lat 拉丁文 Latin
    el gre 希臘文 Greek ell
    ru rus 俄文 Russian
    pl pol 波蘭文 Polish
    cs cze 捷克文 Czech ces
    sv swe 瑞典文 Swedish
    da dan 丹麥文 Danish
    no nor 挪威文 Norwegian
    fi fin 芬蘭文 Finnish
"""
_ROWS = [line.split() for line in _LANGUAGES.strip().splitlines()]
_LABELS = {code: Label(zh, en) for code, _, zh, en, *_ in _ROWS}
_MARC = {code: marc for code, marc, *_ in _ROWS}
_GROUPED_IN_MARC = ("nan", "hak", "yue", "nxq")  # these have their group's MARC code, which is no name for them
_TAG = re.compile(r"([a-z]{2,3})(?:[-_][a-z0-9]{2,8})+")
_SEPARATOR = re.compile(r"[,;/、，；／]")
_LIST_SEPARATOR = re.compile(rf"{_SEPARATOR.pattern}|[。及與]|\.(?: |$)| and ")
_NAME = re.compile(r"[a-z]{3}|\w{1,4}[文語]")  # of a language that the table lacks


def language_code(value: str) -> str:
    """Return the language's code, or the value as written if it names no language in the table."""
    name = fold(value).strip()
    if tag := _TAG.fullmatch(name):
        name = tag[1]
    return _codes().get(name, value.strip())


@lru_cache(maxsize=1024)
def language_codes(value: str) -> tuple[str, ...]:
    """Return the code or the name of each language that the value lists, or the value itself if it is no such list."""
    codes = tuple(dict.fromkeys(language_code(part) for part in _LIST_SEPARATOR.split(value) if part.strip()))
    is_list = any(code in _LABELS for code in codes) and all(code in _LABELS or _NAME.fullmatch(code) for code in codes)
    return codes if is_list else (value,)


@lru_cache(maxsize=1024)
def marc_codes(value: str, *, only_known: bool = False) -> tuple[str, ...]:
    """Return the MARC (ISO 639-2/B) code of each language that the value lists.

    If the value holds nothing but three-letter codes, one that the table lacks is passed on, unless `only_known`.
    """
    parts = [] if "://" in value else _SEPARATOR.split(value)
    names = [re.split("[-_]", part.strip().lower())[0] for part in parts]
    all_codes = not only_known and all(re.fullmatch("[a-z]{3}", name) for name in names)
    codes = (_MARC.get(language_code(name), name if all_codes else "") for name in names)
    return tuple(dict.fromkeys(filter(None, codes)))


def is_known(name: str) -> bool:
    return language_code(name) in _LABELS


def language_label(code: str) -> Label:
    return _LABELS.get(code) or Label(code, code)


@cache
def _codes() -> dict[str, str]:
    """Return the code for each folded name."""
    codes: dict[str, str] = {}
    for code, marc, zh, *others in _ROWS:
        for name in (code, zh[:-1], *others, code if code in _GROUPED_IN_MARC else marc):
            codes.update({fold(name + ending): code for ending in ("", "文", "語")})
    return codes
