"""CSV and its relatives: any usual separator, quotes that were left open, and files that were cut short."""

from __future__ import annotations

import csv
import io
import re
from collections import deque
from collections.abc import Callable, Iterator
from itertools import islice

from unioncat.harvester.decoding import Encoding
from unioncat.harvester.files.tables.asides import is_note, is_total
from unioncat.harvester.files.tables.reader import HEADER_WITHIN, find_header, read_table
from unioncat.harvester.files.tables.rows import Row, clean_rows
from unioncat.harvester.files.textfile import TextFile
from unioncat.harvester.limits import KEPT_OF_OVERSIZED, LARGEST_ROW, MOST_VALUES, ROW_TOO_LONG, TOO_MANY_VALUES
from unioncat.harvester.salvage.bounds import MOST_TOKENS
from unioncat.messages import Message
from unioncat.native import Layout, Native

_SEPARATORS = ",\t;|，；"
# Excel's hint, a code fence, or the end-of-file mark of DOS.
_NOT_A_ROW = re.compile(r'(?:"?sep=."?|```\w*|\x1a)\s*')
_INSIDE_QUOTES = r'(?:[^"]++|"")*+'
_OPEN_QUOTE = Message("A quote opens a cell and is never closed.")
_CUT_IN_ROW = Message("The last row stops before its last column: the file may have been cut short.")
_CUT_IN_CHARACTER = Message("The last row stops in the middle of a character: the file has been cut short.")


class _RowTooLongError(Exception):
    """Stops the csv module from reading further lines into one row."""


def read_delimited(file: TextFile, name: str, layout: Layout) -> Iterator[Native]:
    rows = delimited_rows(file, layout)
    return read_table(find_header(list(islice(rows(), HEADER_WITHIN)), layout), rows(), name, layout)


def delimited_rows(file: TextFile, layout: Layout) -> Callable[[], Iterator[Row]]:
    """Return a function that yields the file's rows, split at the separator that fits best."""
    csv.field_size_limit(max(csv.field_size_limit(), LARGEST_ROW))
    head = file.head()

    def rows(open_lines: Callable[[], Iterator[str]], separator: str) -> Iterator[Row]:
        return clean_rows(_RowReader(open_lines, separator, file.encoding))

    def fit(separator: str) -> tuple[int, int, int]:
        first = list(islice(rows(lambda: io.StringIO(head), separator), HEADER_WITHIN))
        header = find_header(first, layout)
        width = len(header.names)
        alike = sum(len(row.cells) == width > 1 for row in first[header.index :])
        return header.known, alike, width

    candidates = [mark for mark in _SEPARATORS if mark in head or mark == ","]
    separator = max(candidates, key=fit) if len(candidates) > 1 else ","
    return lambda: rows(file.lines, separator)


def _closes_table(cells: list[str]) -> bool:
    """Return whether a short last row is a note or a total, and so no sign that the file was cut."""
    return is_note(cells) or is_total([cell.strip() for cell in cells])


class _RowReader:
    """Yields the rows of a delimited text. One that cannot be read has a `fault`, and costs no other row."""

    def __init__(self, open_lines: Callable[[], Iterator[str]], separator: str, encoding: Encoding) -> None:
        self._open_lines, self._separator, self._encoding = open_lines, separator, encoding
        self._lines = open_lines()
        self._lines_read = 0
        self._again: deque[str] = deque()  # lines that an open quote swallowed
        self._taken: list[str] = []  # the current row's lines as they came
        self._repaired: list[str] = []
        self._ran_out = False  # the text ended inside the current row's quotes
        self._width = 0  # of the last readable row

    def __iter__(self) -> Iterator[Row]:
        row = Row(0, [])
        while True:
            self._taken, self._repaired, self._ran_out = [], [], False
            row = Row(row.number + 1, [], separator=self._separator, lines=self._taken, encoding=self._encoding)
            try:
                cells = next(csv.reader(self._feed(row), delimiter=self._separator, skipinitialspace=True), None)
            except (_RowTooLongError, csv.Error):
                self._pass_over_long_row(row)
            else:
                if cells is None:
                    return
                self._judge(row, cells)
            if row.fault or row.issues:
                row.received = row.as_received()
            yield row

    def _next_line(self) -> str | None:
        if self._again:
            return self._again.popleft()
        self._lines_read += 1
        return next(self._lines, None)

    def _feed(self, row: Row) -> Iterator[str]:
        """Yield repaired lines for as long as the csv module needs them for one row."""
        size = 0
        while (line := self._next_line()) is not None:
            first = not self._taken
            self._taken.append(line)
            if (size := size + len(line)) > LARGEST_ROW:
                raise _RowTooLongError
            text, issues = self._encoding.repair(line)
            if issues and len(row.issues) < 20:
                row.issues += [issue for issue in issues if issue not in row.issues]
            if first and _NOT_A_ROW.fullmatch(text):
                text = "\n"
            elif '="' in text:  # ="a,b" is one cell, which the csv module would split
                opening = "" if first else '"'  # a row's later lines begin inside quotes
                quoted = rf'(?:^|(?<={re.escape(self._separator)})) *=?("{_INSIDE_QUOTES}(?:"|\Z))'
                text = re.sub(quoted, r"\1", opening + text)[len(opening) :]
            self._repaired.append(text)
            yield text
        self._ran_out = True

    def _judge(self, row: Row, cells: list[str]) -> None:
        """Give the row its cells, or else its fault and the cells that can be salvaged."""
        lines = self._repaired
        unterminated = not lines[-1].endswith("\n")
        is_open = len(lines) > 1 or self._ran_out or lines[0].count('"') % 2
        if is_open and self._has_ditto_quotes():
            row.cells = self._split_at_dittos(lines[0])
            self._give_back_later_lines()
        elif is_open and len(lines) == 1 and not self._ran_out and (typed := self._as_typed(lines[0], cells)):
            row.cells, row.unterminated = typed, unterminated
        elif is_open and not self._quotes_close("".join(lines)):
            self._leave_quote_open(row, cells)
        elif len(cells) > MOST_VALUES:
            row.fault = TOO_MANY_VALUES
        elif unterminated and self._encoding.ends_inside_character(self._taken[-1]):
            row.fault, row.loose_cells, row.truncated = _CUT_IN_CHARACTER, cells[:-1], True
        elif unterminated and len(cells) < self._width and any(map(str.strip, cells)) and not _closes_table(cells):
            row.fault, row.loose_cells, row.truncated = _CUT_IN_ROW, cells[:-1], True
        else:
            row.cells, row.unterminated, self._width = cells, unterminated, len(cells) or self._width

    def _as_typed(self, line: str, cells: list[str]) -> list[str] | None:
        """Return the cells of a whole row in which a cell only begins with a quotation, as `"Formosa" album` does."""
        typed = line.rstrip("\n").split(self._separator)
        if not len(typed) == len(cells) == self._width or self._quotes_close(line):
            return None
        return [cell if self._quotes_close(text) else text for cell, text in zip(cells, typed, strict=True)]

    def _has_ditto_quotes(self) -> bool:
        """Return whether the row's first line has a bare " for a cell, which was typed to mean “as above”.

        Two such lines would otherwise enclose a cell, and the rows between them would be lost.
        """
        lines = self._repaired
        if self._width < 2 or not lines[0].endswith("\n") or '"' not in self._split_at_dittos(lines[0]):
            return False
        # A cell that begins with a line break has lines of text after it, and not rows.
        rows = [self._split_at_dittos(line) for line in (lines[0], *lines[1:3]) if line.strip()]
        if any(len(cells) != self._width for cells in rows):
            return False
        return self._ran_out or '"' in self._split_at_dittos(lines[-1]) or not self._quotes_close("".join(lines))

    def _split_at_dittos(self, line: str) -> list[str]:
        """Return a line's cells, where a quote that stands alone between separators is a cell."""
        mark = re.escape(self._separator)
        escaped = re.sub(rf'(?:^|(?<={mark})) *" *(?={mark}|$)', '""""', line.rstrip("\n")[:LARGEST_ROW])
        return next(csv.reader([escaped], delimiter=self._separator, skipinitialspace=True), [])

    def _leave_quote_open(self, row: Row, cells: list[str]) -> None:
        """Tell a stray quote, which spoils one line, from a file that was cut inside a quoted cell."""
        row.fault = _OPEN_QUOTE
        first, *later = self._repaired
        row.loose_cells = self._split_loosely(first)
        is_whole = first.endswith("\n") and len(row.loose_cells) >= self._width
        has_rows_after = any(line.count(self._separator) + 1 >= self._width for line in later)
        if self._ran_out and not has_rows_after:  # the later lines are the cell's text, and must not become records
            if later or not is_whole:
                row.loose_cells, row.truncated = cells[:-1], True
            return
        row.truncated = not is_whole  # the rest of the row may be on later lines
        self._give_back_later_lines()

    def _give_back_later_lines(self) -> None:
        self._again.extendleft(reversed(self._taken[1:]))
        del self._taken[1:]

    def _pass_over_long_row(self, row: Row) -> None:
        first = self._lines_read - len(self._again) - len(self._taken)
        count = self._count_lines_of_row(islice(self._open_lines(), first, None))
        if count is None:  # a stray quote, with no other for a long way after it
            row.fault = _OPEN_QUOTE
            self._give_back_later_lines()
            while not self._taken[-1].endswith("\n") and (rest := self._next_line()) is not None:
                self._taken[1:] = [rest]
        else:
            row.fault = ROW_TOO_LONG
            for _ in range(count - len(self._taken)):
                self._next_line()
        text = "".join(self._taken)[:LARGEST_ROW]
        row.received = self._encoding.received(text[:KEPT_OF_OVERSIZED])
        row.truncated = row.fault is ROW_TOO_LONG or not text.endswith("\n")
        if row.truncated:
            row.loose_cells = next(csv.reader([text], delimiter=self._separator, skipinitialspace=True))[:-1]
        else:
            row.loose_cells = self._split_loosely(text)

    def _count_lines_of_row(self, lines: Iterator[str]) -> int | None:
        """Return how many of the lines make up the row that begins them, or None if a quote is never closed."""
        mark = re.escape(self._separator)
        closes = re.compile(rf'{_INSIDE_QUOTES}(?:" *+(?:{mark}|\n|\Z)|\Z)')
        in_quotes, count = False, 0
        for count, line in enumerate(lines, 1):
            if in_quotes and not closes.match(line):
                return None
            in_quotes ^= bool(line.count('"') % 2)
            if not in_quotes and line.endswith("\n"):
                return count
        return None if in_quotes else count

    def _quotes_close(self, text: str) -> bool:
        mark = re.escape(self._separator)
        cell = rf'(?: *+"{_INSIDE_QUOTES}" *+|(?! *")[^{mark}\n]*+)'
        return bool(re.fullmatch(rf"{cell}(?:{mark}{cell})*+\n?", text))

    def _split_loosely(self, line: str) -> list[str]:
        """Return a line's cells, where a quote that does not enclose a whole cell protects no separator."""
        mark = re.escape(self._separator)
        found = re.finditer(rf'(?: *+"({_INSIDE_QUOTES})" *+|([^{mark}]*+)){mark}', line.rstrip("\n") + self._separator)
        return [
            (cell[1] or "").replace('""', '"') or (cell[2] or "").strip(' "') for cell in islice(found, MOST_TOKENS)
        ]
