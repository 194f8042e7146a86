"""Choose the sheets that hold records, and name those that are left out."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import islice
from typing import NamedTuple

from unioncat.harvester.faults import UnreadableError
from unioncat.harvester.files.sheets.annotations import is_list_heading
from unioncat.harvester.files.sheets.cells import Sheet, column_letters
from unioncat.harvester.files.sheets.rows import SheetText
from unioncat.harvester.files.tables.columns import known_key
from unioncat.harvester.files.tables.reader import HEADER_WITHIN, Header, find_header, read_table
from unioncat.harvester.files.tables.rows import clean_rows
from unioncat.messages import Message, joined
from unioncat.native import Layout, Native
from unioncat.record import Issue
from unioncat.xmltext import writable

_MOST_NAMED = 50  # sheets that are left out
_EXAMPLES = re.compile(
    r"(?i)(?:填[寫写表]|著[錄录]|[輸输]入|記入|入力|資料)?(?:[範范示]例|例子|[範范]本|記[入載]例|入力例|見本|サンプル|예시)(?:資料|表)?"
    r"|(?:filled |completed )?(?:(?:examples?|sample|template|demo)(?: (?:data|records?|rows?|entry|entries|sheet))?)"
)
_NOT_FOR_THE_PUBLIC = re.compile(
    r"(?i)(?:已經?)?(?:[註注][銷销]|除[籍帳账藏]|[報报][廢废]|作[廢废]|[刪删]除|撤[除下銷销]|下架|[銷销][毀毁]|廃棄|削除|[不非]公[開开]"
    r"|[內内]部(?:使?用)?)(?:済み?|藏品|文物|品|資料|资料|清[單单冊册]|[紀記记][錄录]|[項项]目)?"
    r"|(?:de ?accession(?:ed|s)?|withdrawn|withdrawals|deleted|removed|disposed|disposals|discarded|confidential"
    r"|internal(?: use)?(?: only)?|do not publish|not for publication)(?: (?:items|objects|records|list))?"
)


class _Table(NamedTuple):
    sheet: Sheet
    header: Header
    header_row: int


def read_sheets(sheets: Sequence[Sheet], name: str, layout: Layout) -> Iterator[Native]:
    """Yield the records of the visible sheets that have the mapping's columns.

    A sheet that is left out is an issue of the first record. It is no fault, because many workbooks keep code lists.
    """
    sheets = [sheet for sheet in sheets if not lists_problems(sheet)]
    tables = [table for sheet in sheets if (table := _table(sheet, layout))]
    visible = [table for table in tables if not table.sheet.hidden]
    if not visible:
        raise UnreadableError(
            Message("Only hidden sheets have data, and they are not read.")
            if tables
            else Message("The workbook is empty.")
        )
    best = max((table.header for table in visible), key=lambda header: (header.known, len(header.names)))
    # A sheet of notes or code lists may name one column by chance.
    fitting = [table for table in visible if table.header.known > 1 or table.header.names == best.names]
    public = [table for table in fitting if not _is_named(table, _NOT_FOR_THE_PUBLIC)]
    # With no other sheet to fill in, the partner has typed over the examples.
    read = [table for table in public if not _is_named(table, _EXAMPLES)] or (public if len(fitting) == 1 else [])
    read_ids, fitting_ids = set(map(id, read)), set(map(id, fitting))
    left_out = (table for table in tables if id(table) not in read_ids)
    issues = [_left_out(table, id(table) in fitting_ids) for table in islice(left_out, _MOST_NAMED)]
    several = sum(not sheet.hidden for sheet in sheets) > 1
    for sheet, header, header_row in read:
        rows = clean_rows(SheetText(sheet, layout, header.names, header_row).rows())
        records = read_table(header, rows, f"{name}, sheet {writable(sheet.title)}" if several else name, layout)
        for first in islice(records, 1):
            first.issues[:0] = [*issues, *_hidden_columns(sheet, header, layout)]
            issues = []
            yield first
        yield from records
    if issues:
        raise UnreadableError(joined([Message("The file holds no records."), *(issue.message for issue in issues)]))


def lists_problems(sheet: Sheet) -> bool:
    """Return whether the sheet is the list of problems that a report has added."""
    top = next(iter(sheet.rows()), None)
    return bool(top and 0 in top.cells and is_list_heading(top.cells[0].value))


def _table(sheet: Sheet, layout: Layout) -> _Table | None:
    rows = list(islice(clean_rows(SheetText(sheet, layout).rows()), HEADER_WITHIN))
    if not rows:
        return None
    header = replace(find_header(rows, layout), sheet=writable(sheet.title))
    return _Table(sheet, header, rows[header.index].number)


def _is_named(table: _Table, names: re.Pattern[str]) -> bool:
    """Return whether the sheet's title, or a part of it in brackets or after a dash, is one of these names."""
    title = table.sheet.title
    parts = [title, *re.split(r"[(（\[【_:：]|\s-\s|-(?![A-Za-z])", title)]
    return any(names.fullmatch(" ".join(re.findall(r"[^\W\d_]+", part))) for part in parts)


def _left_out(table: _Table, fits: bool) -> Issue:
    title = writable(table.sheet.title)
    if table.sheet.hidden:
        message = Message("The sheet “{sheet}” has data, but is hidden, and was not read.", sheet=title)
    elif fits:
        message = Message(
            "The sheet “{sheet}” was not read, because its name says that it holds examples, or items that are "
            "withdrawn or internal. Rename it if they are to be published.",
            sheet=title,
        )
    else:
        message = Message(
            "The sheet “{sheet}” has data, but not the mapping's columns, and was not read. "
            "Its header may be: {header}",
            sheet=title,
            header=", ".join(filter(None, table.header.names))[:120],
        )
    return Issue("unmapped", "warning", message, f"(sheet {title})")


def _hidden_columns(sheet: Sheet, header: Header, layout: Layout) -> Iterator[Issue]:
    for index, name in enumerate(header.names):
        if index in sheet.hidden_columns and known_key(name, layout) in layout.columns:
            message = Message("Column {column} is hidden, and was read all the same.", column=column_letters(index))
            yield Issue("pattern", "warning", message, name)
