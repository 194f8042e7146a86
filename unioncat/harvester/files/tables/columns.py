"""What a table's columns are for, as far as the mapping and their names tell."""

from __future__ import annotations

import re
from collections import Counter

from unioncat.harvester.files.tables.coordinates import Corner, columns_by_name
from unioncat.native import Layout, column_key

LONGEST_NAME = 1000  # characters of a cell that are compared with a column's name
_DUBLIN_CORE = re.compile(r"(?i)(?:dc|dcterms|dct|dublin ?core)\s*[:：._ ]\s*([a-z][a-z ]*)")
_DUBLIN_CORE_KEYS = frozenset({"title", "creator", "contributor", "publisher", "identifier"})

# These two match the `column_key` of a column's name, or of its label in a second header.
ID_NAME = re.compile(
    r"(?![無无未不沒没]|no.|un)(?:\D{0,12}(?:[編编番錄録录藏蔵檔档序件水財财產产籍碼码][號号]|[識识][別别][碼码子符]|[編编代][碼码]|번호)"
    r"|(?:acc(?:ession)?|inv(?:entory|entar|entaire)?|reg(?:istration)?|ref(?:erence)?|cat(?:alog(?:ue)?)?|obj(?:ect)?"
    r"|item|rec(?:ord)?|artifact|artefact|coll(?:ection)?|call|serial|local|unique|primary|unit|file|archive|work|dc)*"
    r"(?:id|no|nr|num|number|nummer|numéro|code|ref|reference|identifier)|signatur|cote)"
)
TITLE_NAME = re.compile(
    r"(?:藏品|文物|作品|物件|[資资][料料]|[檔档]案|文件|文書|物品|中文|英文|主要?|正|館藏|典藏品?)*"
    r"(?:[題题]名(?:摘要)?|品名|名[稱称]|件名|[標标表][題题]|[書书]名|篇名|卷名|案由|事由|タイトル|제목|명칭|(?<=..)名)"
    r"|(?:obj(?:ect)?|item|work|artifact|main|unit|chinese|english|dc)*(?:title|name|nm|titel|titre|t[ií]tulo)(?:zh|en)?"
)
_SURELY_TITLE = re.compile("title|[題题品]名")
_ACCESS_NAME = re.compile(
    r"限|公[開开]|[開开]放|密|[狀状][態态]|[顯显]示|[發发][布佈]|上[線线網网架]|閲覧|공개"
    r"|restrict|access(?!ion)|status|visib|audience|public(?!at)|publish(?!er)|private|embargo|display|online"
)
_CLOSED = re.compile(
    r"(?i)(?:不|非|未|暫不|暂不)予?(?:公[開开]|[開开]放|提供)|限[閱阅制]|[機机保]密|[內内]部|비공개"
    r"|(?:restricted|closed|private|internal|confidential|embargo|withheld|not? public|staff only)"
)
_ACCESS_CODE = re.compile(
    r"(?i)[開开]放|公[開开]|공개|open|public|published|unrestricted|yes|no|true|false|[yn01是否可]"
)


def known_key(name: str, layout: Layout) -> str:
    """Return the key under which the mapping may know a column. Dublin Core's own prefixes are taken off."""
    key = name[:LONGEST_NAME].lower() if name.isascii() and name.isalnum() else column_key(name[:LONGEST_NAME])
    if key not in layout.columns and (prefixed := _DUBLIN_CORE.match(name)) and layout.columns >= _DUBLIN_CORE_KEYS:
        return column_key(prefixed[1][:LONGEST_NAME])
    return key


def closes_access(cell: str) -> bool:
    """Return whether a cell begins with a usual word for “restricted”."""
    return bool(_CLOSED.match(cell))


class Columns:
    """The columns under one header. Those with a special use are given by their indexes."""

    def __init__(self, names: list[str], layout: Layout, corner: Corner | None = None) -> None:
        self.names, self.corner = names, corner or Corner()
        self.by_name = columns_by_name(names)
        self.repeating = {name for name, count in Counter(names).items() if count > 1}
        self.are_distinct = not self.repeating and all(names)
        keys = {name: known_key(name, layout) for name in set(names)}
        self.keys = [keys[name] for name in names]
        read = {index: key for index, key in enumerate(self.keys) if key in layout.columns or not layout.columns}
        self.titles = _named(read, TITLE_NAME) or [index for index, key in read.items() if key in layout.title_columns]
        self.title = min(self.titles, key=lambda index: not _SURELY_TITLE.search(self.keys[index]), default=None)
        self.ids_are_known = bool(layout.id_columns)
        if self.ids_are_known:
            ids = [index for index, key in read.items() if key in layout.id_columns]
        else:
            ids = _named(read, ID_NAME)[:1]
        self.ids = [index for index in ids if index != self.title]
        # Of the id columns, those that hold numbers: an id may also be a digest of the title and other text.
        is_digest = not set(self.titles).isdisjoint(ids)
        self.numbers = _named({i: self.keys[i] for i in self.ids}, ID_NAME) or ([] if is_digest else self.ids)
        self.dates = [index for index, key in read.items() if key in layout.date_columns]
        if self.title is None and self.ids:  # nearly every table gives the title straight after the number
            later = (index for index in read if index > self.ids[0] and index not in self.ids + self.dates)
            self.title = next(later, None)
        self.access = {i for i, key in enumerate(self.keys) if key in layout.access_columns or _ACCESS_NAME.search(key)}

    def name(self, index: int) -> str:
        """Return the name under which a column's values reach the mapping."""
        return (self.names[index] if index < len(self.names) else "") or f"(column {index + 1})"

    def id_in(self, cells: list[str]) -> str:
        """Return the first of a row's id cells that is filled."""
        for index in self.ids:
            if index < len(cells) and cells[index]:
                return cells[index]
        return ""

    def number_in(self, cells: list[str]) -> str:
        return next(filter(None, (cell_at(cells, index) for index in self.numbers)), "")

    def title_in(self, cells: list[str]) -> str:
        return cell_at(cells, self.title)

    def may_restrict(self, index: int, value: str) -> bool:
        """Return whether a column may say who can see the record, to judge by its name or by one of its values."""
        return index in self.access or closes_access(value) or bool(_ACCESS_CODE.fullmatch(value))


def cell_at(cells: list[str], index: int | None) -> str:
    """Return a row's cell, which is empty if the row stops before it."""
    return cells[index] if index is not None and index < len(cells) else ""


def _named(keys: dict[int, str], pattern: re.Pattern[str]) -> list[int]:
    return [index for index, key in keys.items() if len(key) < 60 and pattern.fullmatch(key)]
