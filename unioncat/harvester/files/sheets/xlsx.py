"""XLSX workbooks (ECMA-376), streamed a row at a time.

openpyxl streams too, but then gives no merges or links, and cannot say which built-in format a date has.
"""

from __future__ import annotations

import posixpath
import re
from collections.abc import Iterable, Iterator
from functools import cached_property
from typing import NamedTuple
from zipfile import ZipFile

from unioncat.harvester.files.sheets.annotations import SIGN
from unioncat.harvester.files.sheets.cells import (
    LARGEST_HELD,
    LARGEST_STREAMED,
    MOST_COLUMNS,
    Area,
    Cell,
    Copies,
    Sheet,
    SheetRow,
    Value,
    check_held,
    check_place,
    column_index,
    with_merges,
)
from unioncat.harvester.files.sheets.format_codes import built_in
from unioncat.harvester.files.sheets.formulas import apply_formula
from unioncat.harvester.files.sheets.xml_parts import (
    Element,
    attributes,
    chunks_of,
    elements,
    local_name,
    moment_in,
    number_of,
)

_TRUE = ("1", "true")
_LANGUAGES = {"128": "ja", "129": "ko", "134": "zh-CN", "136": "zh-TW"}  # by a font's character set
_ESCAPE = re.compile("_x(00[01][0-9A-F]|005F)_")
_AREA = re.compile(r"(?i)\$?([A-Z]{1,3})\$?([0-9]{1,7})(?::\$?([A-Z]{1,3})\$?([0-9]{1,7}))?")
_ROWS_START = re.compile(rb"<(?:\w{1,40}:)?sheetData\s{0,9}>")
_ROWS_END = re.compile(rb"</(?:\w{1,40}:)?sheetData\s{0,9}>")
_LONGEST_TAG = 64


class _Relationship(NamedTuple):
    kind: str
    target: str


class _Style(NamedTuple):
    number_format: str = ""
    struck: bool = False


class _Annexes(NamedTuple):
    """What a worksheet says about its cells apart from them."""

    merges: list[Area]
    links: dict[tuple[int, int], str]
    comments: set[tuple[int, int]]


def xlsx_sheets(archive: ZipFile) -> list[Sheet]:
    return _Workbook(archive).sheets()


class _Workbook:
    def __init__(self, archive: ZipFile) -> None:
        self._archive = archive
        self._names = {name.replace("\\", "/").lower(): name for name in archive.namelist()}
        self.copies = Copies()
        self.strings: list[str] = []
        self.styles: dict[str | None, _Style] = {}

    def chunks(self, part: str, limit: int = LARGEST_HELD) -> Iterator[bytes]:
        return chunks_of(self._archive, self._names.get(part.lower(), part), limit)

    def relationships(self, part: str) -> dict[str, _Relationship]:
        folder, name = posixpath.split(part)
        listing = posixpath.join(folder, "_rels", f"{name}.rels")
        found = {}
        for element in elements(self.chunks(listing), "Relationship") if listing.lower() in self._names else ():
            kind, target = element.get("Type", "").rpartition("/")[2], element.get("Target", "")
            if kind != "hyperlink":
                target = posixpath.normpath(posixpath.join(folder, target.replace("\\", "/"))).lstrip("/")
            if kind in ("hyperlink", "worksheet") or target.lower() in self._names:
                found[element.get("Id", "")] = _Relationship(kind, target)
        return found

    def sheets(self) -> list[Sheet]:
        main = dict(self.relationships("").values()).get("officeDocument", "xl/workbook.xml")
        related = self.relationships(main)
        parts = dict(related.values())
        if strings := parts.get("sharedStrings", self._names.get("xl/sharedstrings.xml")):
            self.strings = [_text(element) for element in elements(self.chunks(strings), "si")]
        if styles := parts.get("styles", self._names.get("xl/styles.xml")):
            self.styles = _styles(self.chunks(styles))
        date1904, sheets = False, []
        for element in elements(self.chunks(main), "workbookPr", "sheet"):
            said = attributes(element)
            if local_name(element) == "workbookPr":
                date1904 |= said.get("date1904") in _TRUE
            elif (part := related.get(said.get("id", ""))) and part.kind == "worksheet":
                sheet, hidden = _Worksheet(self, part.target), said.get("state", "visible") != "visible"
                sheets.append(Sheet(said.get("name", ""), sheet.rows, hidden, date1904, sheet.hidden_columns))
        return sheets


class _Worksheet:
    def __init__(self, book: _Workbook, part: str) -> None:
        self._book, self._part = book, part
        self.hidden_columns: set[int] = set()
        self._shared_links: dict[str | None, tuple[str, int, int]] = {}  # formula, row and column, by group

    def rows(self) -> Iterator[SheetRow]:
        return with_merges(self._rows(), self._annexes.merges)

    @cached_property
    def _annexes(self) -> _Annexes:
        annexes, related = _Annexes([], {}, set()), self._book.relationships(self._part)
        outline = _without_rows(self._book.chunks(self._part, LARGEST_STREAMED))
        reached = 0
        for element in elements(outline, "col", "mergeCell", "hyperlink", "row"):
            name, said = local_name(element), attributes(element)
            area = _area(said.get("ref", ""))
            if name == "col" and said.get("hidden") in _TRUE:
                first, last = max(int(said.get("min", 1)) - 1, reached), min(int(said.get("max", 0)), MOST_COLUMNS)
                self.hidden_columns.update(range(first, last))
                reached = max(reached, last)
            elif name == "mergeCell" and area:
                annexes.merges.append(area)
            elif name == "hyperlink" and area and (link := related.get(said.get("id", ""))):
                address = f"{link.target}#{said['location']}" if said.get("location") else link.target
                annexes.links.update(dict.fromkeys(self._book.copies.places(area), address))
        if comments := dict(related.values()).get("comments"):
            found = elements(self._book.chunks(comments), "comment")
            areas = (_area(each.get("ref", "")) for each in found if not "".join(map(_text, each)).startswith(SIGN))
            annexes.comments.update((area.top, area.left) for area in areas if area)
        return annexes

    def _rows(self) -> Iterator[SheetRow]:
        _, links, comments = self._annexes
        number = 0
        for element in elements(self._book.chunks(self._part, LARGEST_STREAMED), "row"):
            number = int(float(element.get("r") or number + 1))
            row = SheetRow(number, hidden=element.get("hidden") in _TRUE)
            namespace, column = str(element.tag).removesuffix("row"), -1
            for child in element.iterchildren(f"{namespace}c"):
                letters = child.get("r", "").rstrip("0123456789")
                column = column_index(letters[:4]) if letters else column + 1
                if cell := self._cell(child, namespace, number, column) if len(child) else None:
                    check_place(number, column)
                    if links and (address := links.get((number, column))):
                        cell.links = (address,)
                    row.cells[column] = cell
                if comments and (number, column) in comments:
                    row.cells.setdefault(column, Cell("")).commented = True
            yield row

    def _cell(self, element: Element, namespace: str, row: int, column: int) -> Cell | None:
        kind = element.get("t", "n")
        value: Value = ""
        formula = None
        for child in element:
            name = str(child.tag).removeprefix(namespace)
            if name == "v" and child.text:
                value = self._value(kind, child.text)
            elif name == "is":
                value = _text(child)
            elif name == "f":
                formula = child
        if value == "" and formula is None:
            return None
        style = self._book.styles.get(element.get("s"), _Style())
        cell = Cell(value, style.number_format, struck=style.struck)
        if formula is not None:
            cell.lacks_result = value == "" and kind != "str"
            self._apply(formula, cell, row, column)
        return cell

    def _value(self, kind: str, text: str) -> Value:
        if kind == "s":
            return self._book.strings[int(text)]
        if kind == "n":
            try:
                return number_of(text)
            except ValueError:  # some exporters leave out the type of a text
                return text
        return text in _TRUE if kind == "b" else moment_in(text) if kind == "d" else _unescaped(text)

    def _apply(self, formula: Element, cell: Cell, row: int, column: int) -> None:
        """A formula that was filled down is written only in its first cell."""
        if formula.text:
            apply_formula(cell, formula.text, row)
            if cell.link_formula is not None and formula.get("t") == "shared":
                self._shared_links[formula.get("si")] = formula.text, row, column
        elif shared := self._shared_links.get(formula.get("si")):
            apply_formula(cell, shared[0], shared[1])
            if column != shared[2] or re.search(r"[A-Z]\$[0-9]", shared[0]):
                cell.link_formula = ()


def _without_rows(chunks: Iterable[bytes]) -> Iterator[bytes]:
    """Yield a worksheet with its rows cut out. Merges and links come after the rows, but are needed before them."""
    marks, rest, size = [_ROWS_START, _ROWS_END], b"", 0
    for chunk in chunks:
        rest += chunk
        while marks and b"sheetData" in rest and (found := marks[0].search(rest)):
            yield rest[: found.end()] if len(marks) == 2 else found[0]
            rest = rest[found.end() :]
            del marks[0]
        if len(marks) != 1:
            check_held(size := size + len(chunk))
            yield rest[:-_LONGEST_TAG]
        rest = rest[-_LONGEST_TAG:]
    yield rest


def _styles(chunks: Iterable[bytes]) -> dict[str | None, _Style]:
    codes: dict[str, str] = {}
    struck: list[bool] = []
    formats: list[dict[str, str]] = []
    language = ""
    for group in elements(chunks, "numFmts", "fonts", "cellXfs"):
        if local_name(group) == "numFmts":
            codes = {child.get("numFmtId", ""): child.get("formatCode", "") for child in group}
        elif local_name(group) == "fonts":
            struck = [any(mark.get("val", "1") in _TRUE for mark in font.iter("{*}strike")) for font in group]
            languages = (_LANGUAGES.get(charset.get("val", "")) for charset in group.iter("{*}charset"))
            language = next(filter(None, languages), "")
        else:
            formats = [attributes(child) for child in group]
    struck_fonts = {str(index) for index, is_struck in enumerate(struck) if is_struck}
    styles: dict[str | None, _Style] = {}
    for index, said in enumerate(formats):
        number = said.get("numFmtId") or "0"
        styles[str(index)] = _Style(
            codes.get(number) or built_in(int(number), language), said.get("fontId") in struck_fonts
        )
    return styles | {None: styles.get("0", _Style())}


def _text(element: Element) -> str:
    """Return a string with its runs joined, and without the phonetic guides that Japanese Excel adds."""
    text = ""
    for child in element:
        if (name := local_name(child)) == "t":
            text += child.text or ""
        elif name == "r":
            text += child.findtext("{*}t") or ""
    return _unescaped(text)


def _unescaped(text: str) -> str:
    return _ESCAPE.sub(lambda code: chr(int(code[1], 16)), text) if "_x" in text else text


def _area(reference: str) -> Area | None:
    if not (found := _AREA.fullmatch(reference)):
        return None
    left, top, right, bottom = found.groups()
    return Area(int(top), column_index(left), int(bottom or top), column_index(right or left))
