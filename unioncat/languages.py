"""One value for a language, however a cataloguer wrote it."""

from __future__ import annotations

import re
from functools import cache, lru_cache

from unioncat.han import fold
from unioncat.profile import Label

# The shortest ISO 639 code, the names to show, then other codes and names. 文 and 語 may follow a Chinese name.
_LANGUAGES = """
    zh 中文 Chinese chi zho lzh cmn 漢 華 中國 文言 國語 繁體中文 正體中文 簡體中文
    ja 日文 Japanese jpn jap jp 日本 和文
    mnc 滿文 Manchu 清文 滿洲
    mn 蒙古文 Mongolian mon 蒙
    bo 藏文 Tibetan tib bod 西藏
    ug 維吾爾文 Uyghur uig uighur
    ko 韓文 Korean kor 朝鮮 韓國
    vi 越南文 Vietnamese vie
    th 泰文 Thai tha 暹羅
    my 緬甸文 Burmese bur mya 緬
    ms 馬來文 Malay may msa
    id 印尼文 Indonesian ind
    sa 梵文 Sanskrit san
    pi 巴利文 Pali pli
    nan 閩南語 Hokkien 臺語 taiwanese
    hak 客家語 Hakka 客
    yue 粵語 Cantonese 廣東話
    nxq 納西文 Naxi
    ar 阿拉伯文 Arabic ara
    fa 波斯文 Persian per fas
    he 希伯來文 Hebrew heb
    tr 土耳其文 Turkish tur
    en 英文 English eng
    fr 法文 French fre fra français
    de 德文 German ger deu deutsch
    nl 荷蘭文 Dutch dut nld 荷 nederlands
    es 西班牙文 Spanish spa español
    pt 葡萄牙文 Portuguese por 葡 português
    it 義大利文 Italian ita 意大利 italiano
    la 拉丁文 Latin lat
    el 希臘文 Greek gre ell
    ru 俄文 Russian rus
    pl 波蘭文 Polish pol
    cs 捷克文 Czech cze ces
    sv 瑞典文 Swedish swe
    da 丹麥文 Danish dan
    no 挪威文 Norwegian nor
    fi 芬蘭文 Finnish fin
"""
_ROWS = [line.split() for line in _LANGUAGES.strip().splitlines()]
_LABELS = {code: Label(zh, en) for code, zh, en, *_ in _ROWS}
_TAG = re.compile(r"([a-z]{2,3})(?:[-_][a-z0-9]{2,8})+")
_SEPARATOR = re.compile(r"[,;/、，；／]")


def language_code(value: str) -> str:
    """The language's code, or the value as written if it names no language known here."""
    name = fold(value).strip()
    if tag := _TAG.fullmatch(name):
        name = tag[1]
    return _codes().get(name, value.strip())


@lru_cache(maxsize=1024)
def language_codes(value: str) -> tuple[str, ...]:
    """The codes in a value that may list several languages."""
    codes = tuple(map(language_code, _SEPARATOR.split(value)))
    return codes if all(code in _LABELS for code in codes) else (value,)


def language_label(code: str) -> Label:
    return _LABELS.get(code) or Label(code, code)


@cache
def _codes() -> dict[str, str]:
    codes = {}
    for code, zh, *others in _ROWS:
        for name in (code, zh[:-1], *others):
            codes.update({fold(name + ending): code for ending in ("", "文", "語")})
    return codes
