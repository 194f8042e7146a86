"""What a reader types, as a clause. Anything that is not understood as an operator is text to find."""

from __future__ import annotations

import re
from functools import cache

from unioncat.han import fold
from unioncat.index.analysis import tokens
from unioncat.query import All, AnyOf, Clause, Not, Phrase
from unioncat.record import ELEMENTS

_OTHER_NAMES = {
    "title": "題名 標題 名稱 書名 品名",
    "creator": "author 作者 著者 創作者 著作者 責任者",
    "subject": "主題 關鍵字 關鍵詞",
    "description": "描述 說明 簡述 摘要",
    "publisher": "出版者 出版社",
    "contributor": "貢獻者 其他參與者",
    "date": "日期",
    "type": "類型 資料類型 資源類型",
    "format": "格式 資料格式",
    "identifier": "id 識別碼 識別號 資料識別 編號 登錄號",
    "source": "來源",
    "language": "語言 語文",
    "relation": "關聯 關連",
    "coverage": "範圍 涵蓋範圍 時空範圍",
    "rights": "權利 版權 權限 管理權",
}

_START = re.compile(r"\s*(?P<minus>[-－](?=\S))?(?:(?P<field>\w+)[:：](?=\S))?")
# A quotation that is never closed runs to the end.
_TEXT = re.compile(r"""["＂“”]([^"＂“”]*)["＂“”]?|「([^」]*)」?|『([^』]*)』?|([^\s"＂“”]*)""")


def parse(text: str) -> Clause:
    """Words must all match; `OR` joins its two neighbours, `-` excludes, and `field:` looks in one element."""
    terms = _terms(text)
    groups: list[list[Clause]] = []
    joining = False
    for position, (term, is_or) in enumerate(terms):
        if is_or and groups and position < len(terms) - 1:
            joining = True
        elif joining:
            groups[-1].append(term)
            joining = False
        else:
            groups.append([term])
    if not groups:
        return AnyOf(()) if text.strip() else All()
    parts = tuple(dict.fromkeys(group[0] if len(group) == 1 else AnyOf(tuple(group)) for group in groups))
    return parts[0] if len(parts) == 1 else All(parts)


def _terms(text: str) -> list[tuple[Clause, bool]]:
    """Each term that has something to find, and whether it is a bare OR."""
    terms: list[tuple[Clause, bool]] = []
    position = 0
    while position < len(text) and (start := _START.match(text, position)):
        element = _elements().get(fold(start["field"])) if start["field"] else None
        position = start.start("field") if start["field"] and not element else start.end()
        body = _TEXT.match(text, position)
        assert body and body.lastindex  # its last alternative matches anywhere
        position = body.end()
        if tokens(words := body[body.lastindex]):
            phrase = Phrase(words, element)
            is_or = body[0] in ("OR", "ＯＲ") and not element and not start["minus"]
            terms.append((Not(phrase) if start["minus"] else phrase, is_or))
    return terms


@cache
def _elements() -> dict[str, str]:
    return {fold(name): element for element in ELEMENTS for name in (element, *_OTHER_NAMES[element].split())}


def sought(clause: Clause) -> list[Phrase]:
    """The phrases that a clause asks for, leaving out those that it excludes."""
    if isinstance(clause, All | AnyOf):
        return [phrase for part in clause.parts for phrase in sought(part)]
    return [clause] if isinstance(clause, Phrase) else []
