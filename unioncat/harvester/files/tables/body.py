"""Sort the rows below a table's header into records and the rows that are passed over."""

from __future__ import annotations

import re
from collections.abc import Iterator

from unioncat.harvester.files.tables.asides import begins_aside, is_aside, is_footer, is_sum, is_total
from unioncat.harvester.files.tables.columns import Columns, cell_at, closes_access
from unioncat.harvester.files.tables.labels import describes_columns, is_label_of_id, may_describe_columns
from unioncat.harvester.files.tables.marks import DITTOS, MARKS, read_marks
from unioncat.harvester.files.tables.records import continues, make_record, repeats_record, share_fault
from unioncat.harvester.files.tables.rows import Row
from unioncat.harvester.files.tables.sections import heading_in, heads_other_table, is_in_legend, lifts, restricts
from unioncat.harvester.files.tables.shapes import is_phrase_among_ids, is_remark
from unioncat.harvester.limits import MOST_VALUES, TOO_MANY_VALUES
from unioncat.messages import Message, joined
from unioncat.native import Native
from unioncat.record import Issue

_MOST_NAMED = 20  # of the rows that are passed over in one place
_PLAIN_ID = re.compile(r"(?!第)[^:：\s\d]{0,40}+\d[^:：]*+|(?=\D*+\d)[!-~]++")
_EXAMPLE_ID = re.compile(r"(?i)[例本]|\be(?:x|\.?g)|sample|填|請|请")
# No message names a row's number, which would change with every row that is inserted above.
_LABELS = Message("A row of labels, hints, units or examples was passed over; it is not a record.")
_ASIDE = Message("A heading, a total or a note near this record was passed over; it is not a record.")
_MORE = Message("Further rows that are not records were passed over here.")
_OTHER_TABLE = Message("Another table begins at this header. Its columns are not known, so its rows were not read.")
_RESTRICTED = Message("This heading says that the rows below it are restricted, so they are withheld.")
_REPEATED = Message("A row below has the same id, and was read as more of this record.")
_MAY_BE_LABELS = Message("This row has no number in it, unlike those below. If it holds labels, remove it.")


class Body:
    """Takes a table's rows one at a time. A record is ready only when the next begins, because rows may be added."""

    def __init__(self, columns: Columns, name: str, sample: list[Row]) -> None:
        self.columns = columns
        self.ready: list[Native] = []
        self.at_top = True  # no record has come since the header
        self._name = name
        self._sample = sample  # the first rows below the header
        self._record: list[Row] = []
        self._record_columns = columns
        self._notes: list[Issue] = []  # for the next record, or else for the last
        self._noted_rows: dict[str, int] = {}  # the number of each row that the notes quote
        self._labels: list[list[str]] = []  # rows of labels, which come again wherever the header does
        self._total: Row | None = None  # what it is depends on whether a record follows
        self._adjacent = True  # nothing has been passed over since the record
        self._padded = False  # the file writes its empty last cells, so a short row has lost a separator
        self._last_id = ""
        self._caption = ""  # the first cell of the aside that the rows since the record are under
        self._in_other_table = False  # until a header that the mapping knows
        self._restricting = ""  # the heading; a header that is repeated on the next page does not end its section

    def start(self, columns: Columns) -> None:
        """Begin the rows under a later header."""
        self._total = None
        self.columns, self.at_top, self._padded = columns, True, False
        self._in_other_table, self._last_id, self._caption = False, "", ""

    def pass_over_labels(self, row: Row) -> None:
        if len(self._labels) < _MOST_NAMED:
            self._labels.append(row.cells)
        self._pass_over(row, _LABELS)

    def describes_columns(self, row: Row) -> bool:
        """Return whether a row at the top is a second header, or holds hints, units or an example."""
        if not row.merged.isdisjoint((*self.columns.ids, self.columns.title)):
            return True  # it is merged with the header, or with another such row
        return row.cells in self._labels or describes_columns(row.own_cells, self.columns, self._below(row))

    def take(self, row: Row, below: list[str]) -> None:
        """Sort a row. `below` are the cells of the next one."""
        is_next = self._adjacent and not self.at_top and row.number == self._record[-1].number + 1
        if row.fault or (is_next and not (self._in_other_table or self._restricting) and self._is_plain(row)):
            self._begin(row)
        elif not self._is_left_out(row, below):
            self._sort(row, below)

    def note_heading(self, row: Row) -> bool:
        """Begin or end a restricted section at a heading, and return whether the row begins one."""
        if heading := heading_in(row.own_cells, self.columns):
            if self._restricting and lifts(heading, self._restricting):
                self._restricting = ""
            elif not self._restricting and restricts(heading):
                self._restricting = heading
                self._pass_over(row, _RESTRICTED)
                return True
        return False

    def _is_left_out(self, row: Row, below: list[str]) -> bool:
        """Return whether the row begins a restricted section or another table, or is in such a table."""
        if self.note_heading(row) or self._in_other_table:
            return True
        if self.at_top or row.cells in self._labels or not row.merged.isdisjoint(self.columns.ids):
            return False
        if heads_other_table(row.own_cells, below, self._last_id, self.columns, apart=self._is_apart(row)):
            self._in_other_table = True
            self._pass_over(row, _OTHER_TABLE)
        return self._in_other_table

    def _sort(self, row: Row, below: list[str]) -> None:
        if self.at_top and self.describes_columns(row):
            self.pass_over_labels(row)
        elif self._caption and any(row.own_cells) and is_in_legend(row.own_cells, self._caption, self._last_id):
            self._pass_over(row, _ASIDE)
        elif self._is_plain(row):
            self._begin(row)
        elif not any(cells := row.own_cells):
            if self._continues(row):
                self._extend(row)
        elif self._is_labels(row):
            self.pass_over_labels(row)
        elif is_total(cells):
            self._settle_total()
            self._total = row
        elif self._is_remark(row):
            self._pass_over(row, _ASIDE)
        elif (more := self._continues(row)) and any(map(closes_access, cells)):
            self._extend(row)
        elif self._is_aside(row, below) or (not (more or below) and is_sum(cells, self.columns)):
            self._pass_over(row, _ASIDE)
            self._caption = "" if self.at_top else next(filter(None, cells))
        elif more:
            self._extend(row)
        elif self._last_id and not self._record[0].fault and repeats_record(row, self._record, self.columns):
            first = self._record[0].cells
            row.merged = frozenset(index for index, cell in enumerate(row.cells) if cell == cell_at(first, index))
            row.issues.append(Issue("repaired", "warning", _REPEATED, value=row.text))
            self._extend(row)
        else:
            self._begin(row)

    def finish(self) -> Iterator[Native]:
        """Yield the last record, which names the rows that were passed over below it."""
        if self._total and self._may_be_title(self._total):
            self._pass_over(self._total, _ASIDE)
        if self._record:
            self._record[0].issues += self._notes
            self._record[0].quoted_rows = (self._record[0].quoted_rows or {}) | self._noted_rows
            yield make_record(self._record, self._record_columns, self._name)

    def _is_apart(self, row: Row) -> bool:
        """Return whether an empty row, or one that was passed over, comes between this row and the record above."""
        return not self._adjacent or row.number != self._record[-1].number + 1

    def _is_aside(self, row: Row, below: list[str]) -> bool:
        cells, columns = row.own_cells, self.columns
        above = self._record[0].cells if self._record else []
        if is_aside(cells, columns, columns.id_in(above)):
            return True
        if above:
            return is_footer(cells, above, below, columns, apart=self._is_apart(row))
        # The first row can only be compared with the next. A web page's table may have its pager there.
        if sum(map(bool, cells)) == 1:
            return is_phrase_among_ids(columns.id_in(cells), columns.id_in(below))
        return is_footer(cells, below, [], columns, apart=False)

    def _is_remark(self, row: Row) -> bool:
        """Return whether the row is only a sentence in a column of short values, and so is none of them."""
        columns = self.columns
        index, *others = (index for index, cell in enumerate(row.own_cells) if cell)
        if others or index in (*columns.ids, columns.title, *columns.access) or not row.merged.isdisjoint(columns.ids):
            return False
        records = (each.cells for each in (*self._record[:1], *self._sample) if columns.title_in(each.cells))
        return columns.title is not None and is_remark(row.cells[index], [cell_at(each, index) for each in records])

    def _is_plain(self, row: Row) -> bool:
        """Return whether the row is surely a record. Nearly all are, and are spared the other tests."""
        cells, columns = row.cells, self.columns
        title = columns.title_in(cells)
        if not title or row.merged or cells in self._labels:
            return False
        if number := columns.id_in(cells):
            is_new = number != title and number != self._last_id
            return is_new and bool(_PLAIN_ID.fullmatch(number)) and not _EXAMPLE_ID.search(number)
        is_alone = cells.count("") + cells.count(title) == len(cells)
        return not (is_alone or begins_aside(cells[0] or next(filter(None, cells))))

    def _is_labels(self, row: Row) -> bool:
        """Return whether a row among the records holds labels, as where one table was pasted below another."""
        number = self.columns.number_in(row.own_cells)
        is_suspect = number and is_label_of_id(number)
        return row.cells in self._labels or bool(is_suspect and describes_columns(row.own_cells, self.columns, []))

    def _below(self, row: Row) -> list[list[str]]:
        return [each.cells for each in self._sample if each.number > row.number and not each.fault][:10]

    def _continues(self, row: Row) -> bool:
        return not (self.at_top or self._record[0].fault) and continues(row, self._record, self.columns)

    def _may_be_title(self, total: Row) -> bool:
        return not self.columns.ids and next(filter(None, total.cells)).lower() in ("total", "totals", "sum")

    def _settle_total(self) -> None:
        """Deal with a waiting row of totals, now that the table is known to go on."""
        total, self._total = self._total, None
        if total and self._may_be_title(total):
            self._begin(total)
        elif total:
            self._pass_over(total, _ASIDE)

    def _pass_over(self, row: Row, message: Message) -> None:
        total, self._total, self._adjacent = self._total, None, False
        if total and total is not row:
            self._pass_over(total, _ASIDE)
        most = _MOST_NAMED * (2 if message in (_OTHER_TABLE, _RESTRICTED) else 1)
        if len(self._notes) <= most:
            said = message if len(self._notes) < most else _MORE
            self._notes.append(Issue("repaired", "warning", said, value=row.text))
            self._noted_rows.setdefault(row.text, row.number)

    def _begin(self, row: Row) -> None:
        if self._total:
            self._settle_total()
        self._check(row)
        row.restricted_by = self._restricting
        if row.fault and not self.at_top:
            share_fault(row, self._record[0], self.columns)
        if not MARKS.isdisjoint(row.cells):
            self._read_marks(row)
        if self.at_top and not row.fault and may_describe_columns(row.cells, self.columns, self._below(row)):
            row.issues.append(Issue("pattern", "warning", _MAY_BE_LABELS, value=row.text))
        if self._notes and not row.fault:
            row.issues[:0], self._notes = self._notes, []
            row.quoted_rows, self._noted_rows = self._noted_rows, {}
        if self._record:
            self.ready.append(make_record(self._record, self._record_columns, self._name))
        self._record, self._record_columns, self._adjacent, self.at_top = [row], self.columns, True, False
        self._last_id, self._caption = self.columns.id_in(row.cells) or self._last_id, ""

    def _extend(self, row: Row) -> None:
        self._settle_total()
        self._check(row)
        self._record[0].restricted_by = self._record[0].restricted_by or self._restricting
        if not row.fault and len(self._record) * len(self.columns.names) > MOST_VALUES:
            self._record[0].fault, self._record[0].loose_cells = TOO_MANY_VALUES, self._record[0].cells
        if row.fault or self._record[0].fault:
            self._begin(row)
            return
        if not MARKS.isdisjoint(row.cells):
            row.received = row.as_received()
            repeats = (*self.columns.ids, self.columns.title)
            row.cells = ["" if cell in DITTOS and i in repeats else cell for i, cell in enumerate(row.cells)]
            self._read_marks(row)
        self._record.append(row)

    def _check(self, row: Row) -> None:
        """Give the row a fault if its values may have shifted, a restricted one into a public column."""
        cells, width = len(row.cells), len(self.columns.names)
        if cells == width:
            self._padded = self._padded or not (cells and row.cells[-1])
        elif row.may_shift and not row.fault and ((self._padded and 1 < cells < width) or any(row.cells[width:])):
            counts = Message("The row has {cells} cells, but the header has {columns}.", cells=cells, columns=width)
            question = Message("Is a separator unquoted?") if cells > width else Message("Is a separator missing?")
            row.fault, row.loose_cells = joined([counts, question]), row.cells

    def _read_marks(self, row: Row) -> None:
        if row.fault:
            return
        above = [] if self.at_top or self._record[-1].fault else self._record[-1].cells
        cells, issues = read_marks(row.cells, above, self.columns, adjacent=self._adjacent)
        if cells != row.cells:
            row.received, row.cells = row.as_received(), cells
        row.issues += issues
