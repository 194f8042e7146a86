"""Hanyu Pinyin without tones: the readings of Han characters for the index, and typed letters as syllables."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from functools import cache
from importlib.util import find_spec
from pathlib import Path

import orjson

from unioncat.han import CharacterTable, fold
from unioncat.index.analysis import BETWEEN_VALUES

MAX_SYLLABLES = 30
_MOST_WAYS = 4
_LONGEST_SYLLABLE = 6
_INTERJECTIONS = frozenset(("m", "n", "ng", "hm", "hng"))

# Characters with several readings in common use. Any other has the first that pypinyin gives, because the dictionaries'
# rare readings would find much that no reader means.
_SEVERAL_READINGS = """
    阿:a,e 般:ban,bo 薄:bao,bo 堡:bao,bu 暴:bao,pu 賁贲:ben,bi 秘祕:mi,bi 便:bian,pian 柏:bai,bo 伯:bo,bai
    泊:bo,po 卜:bu,bo 埔:pu,bu 參参叄:can,shen,cen,san 藏蔵:cang,zang 曾:ceng,zeng 差:cha,chai,ci 剎刹:cha,sha
    查:cha,zha 禪禅:chan,shan 長长:chang,zhang 朝:chao,zhao 車车:che,ju 稱称:cheng,chen 乘乗:cheng,sheng 盛:sheng,cheng
    匙:chi,shi 重:zhong,chong 仇:chou,qiu 臭:chou,xiu 畜:chu,xu 傳传伝:chuan,zhuan 幢:chuang,zhuang 攢攒:zan,cuan
    大:da,dai 單单単:dan,shan,chan 彈弹弾:dan,tan 得:de,dei 的:de,di 地:di,de 調调:diao,tiao 都:du,dou 度:du,duo
    讀读読:du,dou 惡恶悪:e,wu 番:fan,pan 蕃:fan,bo 佛仏:fo,fu 否:fou,pi 伽:jia,qie,ga 蓋盖:gai,ge 乾:qian,gan
    給给:gei,ji 龜龟亀:gui,qiu,jun 行:xing,hang 和:he,huo 合:he,ge 還还:huan,hai 會会:hui,kuai 稽:ji,qi
    奇:qi,ji 賈贾:jia,gu 見见:jian,xian 降:jiang,xiang 角:jiao,jue 覺觉覚:jue,jiao 校:xiao,jiao 解:jie,xie 藉:ji,jie
    勁劲:jin,jing 句:ju,gou 圈:quan,juan 卡:ka,qia 殼壳:ke,qiao 括:kuo,gua 樂乐楽:le,yue 勒:le,lei 了:le,liao
    六:liu,lu 露:lu,lou 率:lu,shuai 落:luo,la 脈脉:mai,mo 沒没:mei,mo 模:mo,mu 南:nan,na 那:na,nuo 弄:nong,long
    瀑:pu,bao 曝:pu,bao 期:qi,ji 契:qi,xie 強强:qiang,jiang 茄:qie,jia 親亲:qin,qing 區区:qu,ou 若:ruo,re 塞:sai,se
    色:se,shai 莎:sha,suo 廈厦:xia,sha 折:zhe,she 什:shi,shen 沈:shen,chen 省:sheng,xing 石:shi,dan 食:shi,si
    識识:shi,zhi 氏:shi,zhi 屬属:shu,zhu 數数:shu,shuo 誰谁:shei,shui 說说説:shuo,shui 似:si,shi 宿:su,xiu 提:ti,di
    尉:wei,yu 無无:wu,mo 系係繫:xi,ji 巷:xiang,hang 削:xiao,xue 血:xue,xie 葉叶:ye,she 殷:yin,yan 於:yu,wu 員员:yuan,yun
    鑰钥:yao,yue 擇择択:ze,zhai 軋轧:ya,zha 粘:zhan,nian 著着:zhu,zhe,zhao,zhuo 爪:zhao,zhua 奘:zang,zhuang
    澄:cheng,deng 翟:di,zhai 朴:pu,piao 繆缪:miao,mou 纖纤:xian,qian 芾:fu,fei 闍阇:she,du 兒儿:er,ni 刨:pao,bao
    夾夹:jia,ga 偈:ji,jie 尾:wei,yi 蚵:ke,e 嵌崁:qian,kan 圳:zhen,zun 券:quan,xuan 谷:gu,yu 拓:tuo,ta
"""


def pinyin_text(values: Iterable[str]) -> str:
    """Return a token for each Han character, as `indexed_text` does for the characters themselves."""
    text = BETWEEN_VALUES.join(values)
    return "" if text.isascii() else _SPELT(text)


def located_readings(text: str) -> list[tuple[str, int, int]]:
    """Return the token of each Han character, with its start and end in the text."""
    return [(token, place, place + 1) for place, character in enumerate(text) if (token := _token(character))]


def readings(text: str) -> tuple[str, ...]:
    """Return the usual reading of each Han character."""
    return tuple(token.partition("/")[0] for token, _, _ in located_readings(text))


def tokens_for(syllable: str) -> list[str]:
    """Return the tokens of the characters that can be read so."""
    return [
        syllable,
        *sorted({token for token in _several().values() if "/" in token and syllable in token.split("/")}),
    ]


def syllables(words: Iterable[str]) -> list[tuple[str, ...]]:
    """Return the ways in which folded words can be read as pinyin, those with the fewest syllables first."""
    ways: list[tuple[str, ...]] = [()]
    for word in words:
        cuts = _cuts(re.sub("(?<=[ln])v", "u", re.sub("(?<=[a-z])[1-5]", " ", word)).strip())
        ways = sorted((way + cut for way in ways for cut in cuts), key=len)[:_MOST_WAYS]
    return [way for way in ways if 0 < len(way) <= MAX_SYLLABLES]


def _cuts(word: str) -> list[tuple[str, ...]]:
    if not word.isascii() or len(word) > _LONGEST_SYLLABLE * MAX_SYLLABLES:
        return []
    ending_at: list[list[tuple[str, ...]]] = [[()]]
    for end in range(1, len(word) + 1):
        found = ending_at[-1] if word[end - 1] == " " else _ending(word, end, ending_at)
        ending_at.append(sorted(found, key=len)[:_MOST_WAYS])
    return ending_at[-1]


def _ending(word: str, end: int, ending_at: list[list[tuple[str, ...]]]) -> Iterator[tuple[str, ...]]:
    for start in range(end - 1, max(end - _LONGEST_SYLLABLE, 0) - 1, -1):
        if word[start:end] in _syllables():
            yield from ((*before, word[start:end]) for before in ending_at[start])


def _token(character: str) -> str:
    """Return a character's reading, or its several readings with slashes between them."""
    if character < "\u3007":
        return ""
    if character in _several():
        return _several()[character]
    listed = _dictionary().get(str(ord(character))) or _dictionary().get(str(ord(fold(character)[:1] or " ")), "")
    return fold(listed.partition(",")[0])


@cache
def _several() -> dict[str, str]:
    entries = (entry.split(":") for entry in _SEVERAL_READINGS.split())
    return {character: sounds.replace(",", "/") for characters, sounds in entries for character in characters}


@cache
def _dictionary() -> dict[str, str]:
    """Return pypinyin's readings by code point. Importing it would also load its phrases, which takes 0.2 seconds."""
    package = find_spec("pypinyin")
    assert package and package.origin
    found: dict[str, str] = orjson.loads(Path(package.origin).with_name("pinyin_dict.json").read_bytes())
    return found


@cache
def _syllables() -> frozenset[str]:
    usual = {fold(first) for first in {listed.partition(",")[0] for listed in _dictionary().values()}}
    return frozenset(usual.union(*(token.split("/") for token in _several().values())) - _INTERJECTIONS)


def _spell(character: str) -> str:
    token = "|" if character == BETWEEN_VALUES else _token(character)
    return token and f"{token} "


_SPELT = CharacterTable(_spell)
