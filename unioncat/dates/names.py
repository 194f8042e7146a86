"""A time given by name alone: a dynasty, a reign or a ruler, or the early, middle or late part of any time."""

import re

from unioncat.dates.eras import chosen, whole_reign
from unioncat.dates.extent import Extent, hull
from unioncat.dates.periods import periods
from unioncat.dates.reigns import reigns_named, reigns_of_ruler

_COUNTRY = re.compile("^(?:中國|臺灣的?|日本|大(?=[唐宋遼金元明清]))")
_SUFFIX = re.compile(
    r"(?:年間|年製|年造|時期|時代|期間|皇帝|王朝|[朝代帝間期年]| (?:dynasty|period|era)"
    r"|[?□x-]+年|--|□+|不詳年)$"
)
_ROMANISED = {
    "shang": "商", "zhou": "周", "qin": "秦", "han": "漢", "sui": "隋", "tang": "唐", "song": "宋", "sung": "宋",
    "northern song": "北宋", "southern song": "南宋", "liao": "遼", "yuan": "元", "ming": "明",
    "qing": "清", "ch'ing": "清",
}  # fmt: skip

_THIRDS = {"初": 0, "早": 0, "前": 0, "中": 1, "晚": 2, "後": 2, "末": 2, "上": 0, "下": 2, "底": 2}
_THIRDS |= {"early": 0, "mid": 1, "middle": 1, "late": 2}
_PART = re.compile(
    r"(?P<whole>.+?)(?:(?P<thirds>[初早前中晚後末]{1,2})[期葉]|(?P<third>[上中下](?=旬)|[初中末底])[年旬]?|(?P<half>[上前下後])半[期葉年]?)"
)
_PART_FIRST = re.compile(r"(early|middle|mid|late|[初中晚](?=[^\W\d]))[ -]*(.+)")


def named(text: str, hint: Extent | None = None) -> list[Extent]:
    """Return every period that a name may mean."""
    for _ in range(3):  # 清朝時期 has two endings to shed
        for name in dict.fromkeys((_ROMANISED.get(text, text), _COUNTRY.sub("", text))):
            if found := periods().get(name):
                return found
            if reigns := reigns_named(name):
                return [whole_reign(reign) for reign in chosen(list(reigns), hint)]
            if rulers := reigns_of_ruler(name):
                return [hull([whole_reign(reign) for reign in own])._replace(kind="reign") for own in rulers]
        text, shed = _SUFFIX.subn("", text)
        if not shed:
            break
    return []


def as_part(text: str) -> tuple[str, float, float] | None:
    """Split a text such as `戰國中晚期` into the period's name and the fractions at which the part begins and ends."""
    if match := _PART.fullmatch(text):
        if match["half"]:
            return (match["whole"], 0, 0.5) if match["half"] in "上前" else (match["whole"], 0.5, 1)
        thirds = [_THIRDS[word] for word in match["thirds"] or match["third"]]
        return match["whole"], min(thirds) / 3, (max(thirds) + 1) / 3
    if match := _PART_FIRST.fullmatch(text):
        return match[2], _THIRDS[match[1]] / 3, (_THIRDS[match[1]] + 1) / 3
    return None
