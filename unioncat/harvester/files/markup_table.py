"""Tables that were saved as HTML, as a single-file web page (MHTML), as Excel 2003 XML or as flat OpenDocument."""

from __future__ import annotations

import io
import re
from collections.abc import Iterator
from typing import TYPE_CHECKING, Literal

from lxml import etree

from unioncat.harvester.faults import UnreadableError, repaired
from unioncat.harvester.files.textfile import TextFile
from unioncat.harvester.repair import repair_markup
from unioncat.messages import Message
from unioncat.native import Layout, Native
from unioncat.record import Issue

if TYPE_CHECKING:
    from unioncat.harvester.files.sheets.cells import Sheet

_Kind = Literal["HTML", "MHTML", "Excel 2003 XML", "ODS"]

# What may stand before the first tag: declarations, comments, and a title that a script printed there.
_FIRST_TAG = re.compile(
    r"""(?s)\s*+[^<,;|\t\n"{\[]{0,200}+(?:\s++|<\?.*?>|<!--.*?-->|<![^>]*+>)*+<(?:[\w.-]++:)?([\w.-]++)([^>]*+)"""
)
_PAGE_TAGS = re.compile(
    r"(?i)html|head|meta|title|link|style|script|body|form|table|div|span|center|font|h[1-6]|[pb]|br"
)
_MIME_HEADERS = re.compile(r"(?i)\s*+(?:[\w-]++:.*+\n(?:[ \t].*+\n)*+){0,20}?MIME-Version:")
_LONG_START = 60_000  # characters; a page's styles or hidden state may push its table beyond the start
_BLANK = "\ufeff \t\n\0"
_CHUNK = 1 << 16


def is_table_markup(start: str) -> bool:
    """Return whether a file that starts with this text is for `read_table_markup`."""
    return _kind(start) is not None


def read_table_markup(file: TextFile, name: str, layout: Layout) -> Iterator[Native]:
    """Yield the records of the file's tables."""
    from unioncat.harvester.files.sheets.records import read_sheets

    issues: list[Issue] = []
    sheets, was_cut = markup_sheets(file, issues)
    if sheets or not was_cut:
        for native in read_sheets(sheets, name, layout):
            native.issues[:0], issues = issues, []
            yield native
    if was_cut:
        raise UnreadableError(
            Message("The file stops before </{element}>: it may have been cut short.", element="table")
        )


def markup_sheets(file: TextFile, issues: list[Issue]) -> tuple[list[Sheet], bool]:
    """Return the file's sheets, and whether it was cut short. Repairs to the whole file are added to `issues`."""
    from unioncat.harvester.files.sheets.cells import damaged_error

    kind = _kind(file.head().lstrip(_BLANK)) or "HTML"
    try:
        return _sheets(file, kind, issues)
    except (etree.XMLSyntaxError, ValueError, RecursionError) as error:
        raise damaged_error(kind, error) from None


def _sheets(file: TextFile, kind: _Kind, issues: list[Issue]) -> tuple[list[Sheet], bool]:
    from unioncat.harvester.files.sheets import cells, ods, spreadsheetml, web_pages

    whole = io.StringIO()
    for chunk in file.chunks():
        whole.write(chunk)
        cells.check_held(whole.tell())
    text = whole.getvalue().lstrip(_BLANK)
    whole.close()
    if kind == "HTML":
        return web_pages.html_sheets(file, text)
    if kind == "MHTML":
        return web_pages.mhtml_sheets(file.encoding.received(text))
    # Scripts that write this XML often print their values without escaping them.
    text, undecoded = file.encoding.repair(text)
    text, notes = repair_markup(re.sub(r"\A<\?xml\s[^>]*>", "", text), {})
    issues += [*undecoded, *map(repaired, notes)]
    chunks = (text[start : start + _CHUNK].encode() for start in range(0, len(text), _CHUNK))
    return (ods.flat_ods_sheets if kind == "ODS" else spreadsheetml.spreadsheetml_sheets)(chunks), False


def _kind(start: str) -> _Kind | None:
    start = start.lstrip("\ufeff")
    if _MIME_HEADERS.match(start, 0, 4096) and re.search("(?i)multipart/related|text/html", start[:4096]):
        return "MHTML"
    if not (first := _FIRST_TAG.match(start)):
        return None
    name, attributes = first.groups()
    if name == "Workbook" and "urn:schemas-microsoft-com:office:spreadsheet" in attributes:
        return "Excel 2003 XML"
    if name == "document" and "application/vnd.oasis.opendocument.spreadsheet" in attributes:
        return "ODS"
    if not _PAGE_TAGS.fullmatch(name):
        return None
    is_page = name.lower() == "html" and (len(start) > _LONG_START or "office:excel" in attributes)
    return "HTML" if is_page or all(re.search(rf"(?i)<{tag}[\s>]", start) for tag in ("table", "t[dh]")) else None
