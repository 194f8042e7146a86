"""CSV and its relatives: any usual separator, and quotes that were left open."""

from __future__ import annotations

import csv
import io
import re
from collections import deque
from collections.abc import Iterator
from itertools import islice

from unioncat.harvester.decoding import Encoding
from unioncat.harvester.files.tables import HEADER_WITHIN, Row, clean_rows, find_header, read_table
from unioncat.harvester.files.textfile import TextFile
from unioncat.native import Layout, Native

LARGEST_CELL = 10_000_000
_SEPARATORS = ",\t;|，；"
# Excel's hint, a code fence, or the end-of-file mark of DOS.
_NOT_A_ROW = re.compile(r'(?:"?sep=."?|```\w*|\x1a)\s*')


def read_delimited(file: TextFile, name: str, layout: Layout) -> Iterator[Native]:
    csv.field_size_limit(max(csv.field_size_limit(), LARGEST_CELL))
    head = file.head()

    def fit(separator: str) -> tuple[int, int, int]:
        rows = list(islice(clean_rows(_rows(io.StringIO(head), separator, file.encoding)), HEADER_WITHIN))
        header = find_header(rows, layout)
        width = len(header.names)
        alike = sum(len(row.cells) == width > 1 for row in rows[header.index :])
        return header.known, alike, width

    separator = max([mark for mark in _SEPARATORS if mark in head or mark == ","], key=fit)
    header = find_header(list(islice(clean_rows(_rows(file.lines(), separator, file.encoding)), HEADER_WITHIN)), layout)
    return read_table(header, clean_rows(_rows(file.lines(), separator, file.encoding)), name, layout)


def _rows(lines: Iterator[str], separator: str, encoding: Encoding) -> Iterator[Row]:
    again: deque[str] = deque()  # lines that an open quote swallowed
    taken: list[str] = []
    fed: list[str] = []
    row = Row(0, [])
    quoted = re.compile(rf'(?:^|(?<={re.escape(separator)})) *=?("(?:[^"]|"")*+(?:"|\Z))')

    def feed() -> Iterator[str]:
        while (line := again.popleft() if again else next(lines, None)) is not None:
            text, issues = encoding.repair(line)
            row.issues += [issue for issue in issues if issue not in row.issues]
            if not taken and _NOT_A_ROW.fullmatch(text):
                text = "\n"
            elif '="' in text:  # ="a,b" is one cell, which the csv module would split
                opening = '"' if taken else ""  # a row's later lines begin inside quotes
                text = quoted.sub(r"\1", opening + text)[len(opening) :]
            taken.append(line)
            fed.append(text)
            yield text

    width = 0
    while True:
        row = Row(row.number + 1, [])
        taken.clear()
        fed.clear()
        try:
            cells = next(csv.reader(feed(), delimiter=separator, skipinitialspace=True), None)
        except csv.Error:
            cells, row.fault = [], f"A quote is never closed, or a cell is longer than {LARGEST_CELL:,} characters."
        if cells is None:
            return
        if (len(fed) > 1 or fed[0].count('"') % 2) and not row.fault and not _quotes_close("".join(fed), separator):
            row.fault = "A quote opens a cell and is never closed."
        if row.fault:
            again.extendleft(reversed(taken[1:]))
            del taken[1:]
        elif len(cells) < width and any(map(str.strip, cells)) and not taken[-1].endswith("\n"):
            row.fault = "The last row stops before its last column: the file may have been cut short."
        else:
            row.cells, width = cells, len(cells) or width
        if row.fault or row.issues:
            row.received = encoding.received("".join(taken))
        yield row


def _quotes_close(text: str, separator: str) -> bool:
    mark = re.escape(separator)
    cell = rf'(?: *+"(?:[^"]|"")*+" *+|(?! *")[^{mark}\n]*+)'
    return bool(re.fullmatch(rf"{cell}(?:{mark}{cell})*+\n?", text))
