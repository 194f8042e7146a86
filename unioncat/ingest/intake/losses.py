"""Telling an update that takes a record's title or description away from one that only changes it."""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import dataclass
from enum import IntEnum, auto

from unioncat.native import column_key
from unioncat.packed import unpacked
from unioncat.record import Record

_PLACEHOLDER = re.compile(
    r"|(untitled|notitle|[無无][題题])\d*|title|unknown|tbd|error"
    "|[無无](題名|標題|标题|名)?|未命名(文件)?|[不未]詳|不明|題名|標題|タイトルなし"
)
_NUMBERED = re.compile(r"(item|record|document)?\d+")
# What programs and spreadsheets write where a value has gone astray.
_NO_VALUE = re.compile(r"none|null|nil|nan|n/?a|undefined|array|\[object object]|#n/a|#[a-z/0]+[!?]|[-?]+", re.I)
_ADDRESS = re.compile(r"(https?|oai|urn|hdl|doi|ark):\S+|[!-~]+\.(tiff?|jpe?g|png|pdf)", re.I)  # or a file's name
# The last two are UTF-8 that has been read as Windows-1252.
_GARBLED = re.compile("[?]{3}|\ufffd{2}|Ã[\x80-\xbf]|[ã-é][\x80-\xbf\u0152-\u02dc\u2013-\u2122\ufffd]{2}")
_SHARING = 3  # records with different titles that are given the same one
_TITLES_REMEMBERED = 5000


class _Title(IntEnum):
    """The kinds of title, from those that say least."""

    PLACEHOLDER = auto()
    ADDRESS = auto()
    NUMBERED = auto()
    PROPER = auto()

    @classmethod
    def of(cls, title: str) -> _Title:
        key = column_key(title)
        if _PLACEHOLDER.fullmatch(key) or any(map(_NO_VALUE.fullmatch, (title, key))) or _GARBLED.search(title):
            return cls.PLACEHOLDER
        return cls.ADDRESS if _ADDRESS.fullmatch(title) else cls.NUMBERED if _NUMBERED.fullmatch(key) else cls.PROPER


@dataclass(frozen=True, slots=True)
class _Outline:
    """How much a record says. It stands in for the record, which is large when it is unpacked."""

    title: str  # empty if it only repeats an identifier
    fields: int
    values: int
    length: int

    @classmethod
    def of(cls, record: Record) -> _Outline:
        whole = unpacked(record)
        fields = [[value for value in each if not _NO_VALUE.fullmatch(value)] for each in whole.fields.values()]
        values, title = [value for each in fields for value in each], whole.title
        if title == whole.source_id or title in whole.fields.get("identifier", ()):
            title = ""
        return cls(title, sum(map(bool, fields)), len(values), sum(map(len, values)))


class Flattening:
    """Tells which changes take a record's description away. It remembers titles, to notice one that many are given."""

    def __init__(self) -> None:
        self._replaced: dict[str, set[str]] = {}  # by each new title, some of those that it replaces

    def among(self, pairs: Iterable[tuple[Record, Record]]) -> list[bool]:
        """Return, for each record and its new form, whether that flattens it."""
        return self._flatten([(_Outline.of(before), _Outline.of(after)) for before, after in pairs])

    def _flatten(self, pairs: list[tuple[_Outline, _Outline]]) -> list[bool]:
        if len(self._replaced) > _TITLES_REMEMBERED:
            self._replaced = {title: olds for title, olds in self._replaced.items() if len(olds) >= _SHARING}
        for before, after in pairs:
            if before.title != after.title and len(olds := self._replaced.setdefault(after.title, set())) < _SHARING:
                olds.add(before.title)
        return [_loses_most(before, after) or self._loses_title(before, after) for before, after in pairs]

    def _loses_title(self, before: _Outline, after: _Outline) -> bool:
        if before.title == after.title:
            return False
        was = _Title.of(before.title)
        is_shared = len(self._replaced[after.title]) >= _SHARING and after.fields <= before.fields
        return _Title.of(after.title) < was or (is_shared and was > _Title.ADDRESS)


def _loses_most(before: _Outline, after: _Outline) -> bool:
    fewer_values = after.values * 2 <= before.values and before.values - after.values > 1
    return after.fields < before.fields and (fewer_values or after.length * 2 < before.length)
