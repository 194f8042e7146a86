"""Putting the marks into a workbook: colours, comments, and a sheet that lists the problems."""

from __future__ import annotations

from collections import defaultdict
from typing import Any

from openpyxl.comments import Comment
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.utils import quote_sheetname
from openpyxl.worksheet.hyperlink import Hyperlink

from unioncat.formats.spreadsheet import set_text
from unioncat.harvester.files.sheets.annotations import SIGN, is_list_heading, list_heading
from unioncat.reports.field_names import FieldNames
from unioncat.reports.fixes import fix, rule_name
from unioncat.reports.marking.copies import Copy
from unioncat.reports.marking.marks import Mark
from unioncat.reports.numbers import value_of
from unioncat.reports.positions import Positions
from unioncat.reports.wording import Wording
from unioncat.xmltext import writable

MOST_MARKS = 5000
# The worst first. No palette has just these, so the marks of an earlier round can be told from the partner's colours.
_COLOURS = {"error": "FFF8B4B3", "warning": "FFFFE98F", "info": "FFD9EAFB"}
_FILLS = {severity: PatternFill("solid", fgColor=colour) for severity, colour in _COLOURS.items()}
_WIDEST_ROW = 60  # cells that are coloured for a fault of the whole row
_WIDTHS = (48, 10, 18, 18, 24, 50, 50)


class Painter:
    def __init__(self, positions: Positions, field_name: FieldNames, words: Wording) -> None:
        self._positions, self._field_name, self._words = positions, field_name, words

    def paint(self, copy: Copy, marks: list[Mark]) -> None:
        """Replace any earlier marks with these. If there are too many, the worst are kept."""
        _clear(copy)
        chosen = set(sorted(marks, key=_rank)[:MOST_MARKS])
        shown = [mark for mark in marks if mark in chosen]
        widths = {title: min(sheet.max_column, _WIDEST_ROW) for title, sheet in copy.sheets.items()}
        merged = {title: _merged(sheet) for title, sheet in copy.sheets.items()}
        comments: dict[Any, dict[str, None]] = defaultdict(dict)
        targets: dict[Mark, Any] = {}
        # A cell's own colour lies over that of its row, and a worse one over a milder.
        for mark in sorted(shown, key=lambda mark: (bool(mark.position.cells), -_rank(mark))):
            place = mark.position.place
            if not place.number or (sheet := copy.sheets.get(place.sheet)) is None:
                continue
            spots = [(cell.row, cell.column + 1) for cell in mark.position.cells]
            cells = [sheet.cell(*merged[place.sheet].get(spot, spot)) for spot in spots or [(place.number, 1)]]
            for cell in cells if spots else [sheet.cell(place.number, n + 1) for n in range(widths[place.sheet])]:
                cell.fill = _FILLS[mark.issue.severity]
                if cell.value is None and cell.number_format == "General":
                    cell.number_format = "@"  # so that a number that is typed in keeps its zeros
            targets[mark] = cells[0]
            for cell in cells:
                comments[cell][self._comment(mark)] = None
        for cell, texts in comments.items():
            own = cell.comment
            text = "\n\n".join([*([own.text] if own else []), *list(texts)[::-1][:10]])
            height = min(60 + 20 * sum(1 + len(line.encode()) // 50 for line in text.split("\n")), 500)
            cell.comment = Comment(writable(text), own.author if own else self._words("Union Catalogue"), height, 380)
        self._list(copy.book, shown, targets, len(marks))

    def _comment(self, mark: Mark) -> str:
        issue, words = mark.issue, self._words
        about = rule_name(issue.rule, words)
        field = None if mark.position.cells else self._field_name(issue.field, issue.rule)
        heading = words("{name}: {value}", name=words.term(issue.severity), value=about)
        lines = (
            f"{SIGN} {heading}",
            field,
            words(issue.message)[:1000],
            fix(issue.rule, issue.field, issue.suggestion, words),
        )
        return "\n".join(filter(None, lines))

    def _list(self, book: Any, marks: list[Mark], targets: dict[Mark, Any], total: int) -> None:
        words = self._words
        sheet = book.create_sheet(words("List of problems"))
        advice = words(
            "Correct the coloured cells, and send this file back. A harvest passes over this sheet and the marks."
        )
        rest = words("Only {shown:,} of the {total:,} problems are marked.", shown=len(marks), total=total)
        headings = (
            words("Position"), words("Severity"), words("Rule"), words("Field"), words("Value"), words("Problem"),
            words("Fix"),
        )  # fmt: skip
        note = rest if total > len(marks) else "" if marks else words("No issues.")
        for number, row in enumerate(([list_heading(words("List of problems"))], [advice], [note], headings), 1):
            for column, text in enumerate(row, 1):
                set_text(sheet.cell(number, column), text).font = Font(bold=number in (1, 4))
        wrapped, linked = Alignment(wrap_text=True, vertical="top"), Font(color="FF17508C", underline="single")
        for number, mark in enumerate(marks, 5):
            issue = mark.issue
            texts = (
                words(self._positions.described(mark.position)), words.term(issue.severity),
                rule_name(issue.rule, words), self._field_name(issue.field, issue.rule),
                value_of(issue.rule, issue.value),
                words(issue.message), fix(issue.rule, issue.field, issue.suggestion, words),
            )  # fmt: skip
            for column, content in enumerate(texts, 1):
                set_text(sheet.cell(number, column), content or "").alignment = wrapped
            sheet.cell(number, 2).fill = _FILLS[issue.severity]
            if target := targets.get(mark):
                link = sheet.cell(number, 1)
                link.hyperlink = Hyperlink(
                    link.coordinate, f"{quote_sheetname(target.parent.title)}!{target.coordinate}"
                )
                link.font = linked
        for letter, width in zip("ABCDEFG", _WIDTHS, strict=True):
            sheet.column_dimensions[letter].width = width
        sheet.freeze_panes = "A5"


def _rank(mark: Mark) -> int:
    return list(_COLOURS).index(mark.issue.severity)


def _merged(sheet: Any) -> dict[tuple[int, int], tuple[int, int]]:
    """Return, for the row and column of each merged cell, those of the one that shows its value."""
    return {spot: (area.min_row, area.min_col) for area in sheet.merged_cells.ranges for spot in area.cells}


def _clear(copy: Copy) -> None:
    """Take away what an earlier round of marking added."""
    for title, sheet in list(copy.sheets.items()):
        if is_list_heading(sheet.cell(1, 1).value):
            copy.book.remove(copy.sheets.pop(title))
            copy.results.pop(title, None)
            copy.book.active = next(each for each in copy.book.worksheets if each.sheet_state == "visible")
            continue
        for cell in sheet._cells.values():  # `iter_rows` would make a cell of every gap
            if cell.has_style and getattr(getattr(cell.fill, "fgColor", None), "rgb", None) in _COLOURS.values():
                cell.fill = PatternFill()
            if cell.comment and SIGN in cell.comment.text:
                own = cell.comment.text.partition(SIGN)[0].rstrip()
                cell.comment = Comment(own, cell.comment.author) if own else None
