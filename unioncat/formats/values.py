"""Dates, languages and addresses in the coded forms that the standards ask for."""

import calendar
import re
from urllib.parse import quote

from unioncat.dates import Span

_LANGUAGES = """
chi zh zho cmn lzh chinese 中文 漢文 漢語 汉文 汉语 漢字 華語
jpn ja japanese 日文 日語 日本語
mnc manchu 滿文 滿語 满文 清文
mon mn mongolian 蒙文 蒙古文
tib bo bod tibetan 藏文 藏語
kor ko korean 韓文 韓語 朝鮮文
san sa sanskrit 梵文
eng en english 英文 英語
fre fr fra french 法文
ger de deu german 德文
dut nl nld dutch 荷蘭文
spa es spanish 西班牙文
por pt portuguese 葡萄牙文
ita it italian 義大利文
rus ru russian 俄文
lat la latin 拉丁文
ara ar arabic 阿拉伯文
pol pl polish
swe sv swedish
nor no norwegian
fin fi finnish
vie vi vietnamese 越南文
tha th thai 泰文
"""
_MARC_LANGUAGE = {name: row.split()[0] for row in _LANGUAGES.splitlines() for name in row.split()}
_ADDRESS = re.compile(r"(\w+://(?:\[[0-9A-Fa-f:.]+\])?)?([^#]*)(?:#(.*))?", re.DOTALL)


def language_code(text: str, *, only_known: bool = False) -> str | None:
    """The MARC (ISO 639-2/B) code for a language's name or tag. Any other three letters are taken for a code."""
    key = re.split("[-_]", text.strip().lower())[0]
    return _MARC_LANGUAGE.get(key) or (key if not only_known and re.fullmatch("[a-z]{3}", key) else None)


def iso_ends(span: Span) -> tuple[str | None, str | None]:
    """A span's ends, as years or as months where it covers whole ones."""
    first, last = span.earliest, span.latest
    if (not first or first.endswith("-01-01")) and (not last or last.endswith("-12-31")):
        return first and first[:-6], last and last[:-6]
    if (not first or first.endswith("-01")) and (not last or _ends_month(last)):
        return first and first[:-3], last and last[:-3]
    return first, last


def _ends_month(day: str) -> bool:
    return int(day[-2:]) == calendar.monthrange(int(day[:-6]) % 400 + 400, int(day[-5:-3]))[1]


def iso_interval(span: Span) -> str:
    """ISO 8601: `1888`, `1806-01-30` or `1901/1902`, with `..` for an open end."""
    first, last = iso_ends(span)
    return first if first and first == last else f"{first or '..'}/{last or '..'}"


def uri(address: str) -> str:
    """An address with whatever a URI cannot hold percent-encoded."""
    found = _ADDRESS.fullmatch(re.sub("%(?![0-9A-Fa-f]{2})", "%25", address))
    assert found  # every part is optional
    start, rest, fragment = found.groups()
    return (start or "") + "#".join(quote(part, "%/:?@!$&'()*+,;=") for part in (rest, fragment) if part is not None)
