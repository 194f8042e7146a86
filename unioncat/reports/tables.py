"""A report as titled tables, and how it is written as text, JSON, CSV, XLSX or HTML."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cache
from importlib.resources import files
from itertools import chain, islice
from typing import TYPE_CHECKING, Literal, Self

import orjson

from unioncat.errors import UsageError
from unioncat.formats import spreadsheet
from unioncat.messages import Message
from unioncat.store import chunks

if TYPE_CHECKING:
    import jinja2

Format = Literal["text", "json", "csv", "xlsx", "html"]
Cell = str | int | float | None

MEDIA_TYPES: dict[Format, str] = {
    "text": "text/plain; charset=utf-8",
    "json": "application/json",
    "csv": "text/csv; charset=utf-8",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "html": "text/html; charset=utf-8",
}

_WIDEST = 40  # a longer cell shifts the rest of its own row, but does not widen the column
MOST_PRINTED_COLUMNS = 11  # across a page; a row of a wider table is printed as a block of labelled values


class Term(str):
    """The words that people read in a cell, with the code that programs get in their place."""

    code: str

    def __new__(cls, words: str, code: str) -> Self:
        term = super().__new__(cls, words)
        term.code = code
        return term


@dataclass(frozen=True, slots=True)
class Style:
    """How CSV, XLSX and text are written. JSON always has codes, and HTML always has words."""

    codes: bool = False
    caption: Literal["above", "below", "none"] = "above"  # where CSV and XLSX give the title, filters and footer

    @classmethod
    def for_programs(cls, language: str | None, title: str = "") -> Style:
        """Return the style of the command line and the API, where the headings must stay in the first row.

        Unless a language is asked for, the cells have the codes that the options take.
        """
        return cls(language is None, "below" if language or title else "none")


FOR_PEOPLE = Style()


@dataclass(slots=True)
class Table:
    name: str  # its key in JSON
    title: str
    columns: dict[str, str]  # key to heading
    rows: Iterable[Sequence[Cell]]  # read once, as the report is written

    def without(self, key: str) -> Table:
        """Return the table without this column."""
        place = list(self.columns).index(key)
        columns = {name: heading for name, heading in self.columns.items() if name != key}
        return replace(self, columns=columns, rows=([*row[:place], *row[place + 1 :]] for row in self.rows))


@dataclass(slots=True)
class Report:
    title: str
    tables: list[Table]
    notes: list[str] = field(default_factory=list)
    footer: str = ""  # on every printed page
    paper: Literal["a4", "a3"] = "a4"  # always landscape
    language: str = "en"

    @property
    def caption(self) -> list[str]:
        return list(filter(None, [self.title, *self.notes, self.footer]))

    def only(self, table: str) -> Report:
        """Return the report with only the table of this name."""
        if found := [each for each in self.tables if each.name == table]:
            return replace(self, tables=found)
        known = ", ".join(each.name for each in self.tables)
        raise UsageError(Message("this report has no table “{table}”; it has {known}", table=table, known=known))


def render(report: Report, form: Format, style: Style = FOR_PEOPLE, *, stylesheet: str = "") -> Iterator[bytes]:
    """Yield the report in chunks. HTML has its style inline, unless `stylesheet` gives an address for it."""
    match form:
        case "json":
            yield from _json(report)
        case "csv":
            yield from spreadsheet.csv_chunks(_sections(report, style), keep_zeros=True)
        case "xlsx":
            yield from _workbook(report, style)
        case "html":
            yield from _joined(template("print.html").generate(report=report, stylesheet=stylesheet))
        case "text":
            yield from _joined(f"{line}\n" for line in _text(report, style))


def print_style() -> str:
    return files(__package__).joinpath("print.css").read_text("utf-8")


@cache
def template(name: str) -> jinja2.Template:
    """Return the template of a page that can be printed or saved."""
    import jinja2

    environment = jinja2.Environment(
        loader=jinja2.PackageLoader(__package__, "."), autoescape=True, trim_blocks=True, lstrip_blocks=True
    )
    return environment.get_template(name, globals={"style": print_style(), "most_columns": MOST_PRINTED_COLUMNS})


def _joined(pieces: Iterable[str]) -> Iterator[bytes]:
    return ("".join(chunk).encode(errors="replace") for chunk in chunks(pieces))


def _json(report: Report) -> Iterator[bytes]:
    yield orjson.dumps({"title": report.title, "notes": report.notes})[:-1]
    for table in report.tables:
        yield b"," + orjson.dumps(table.name) + b":["
        for number, rows in enumerate(chunks(table.rows)):
            objects = [dict(zip(table.columns, map(_code, row), strict=True)) for row in rows]
            yield b"," * bool(number) + orjson.dumps(objects)[1:-1]
        yield b"]"
    yield b"}\n"


def _code(cell: Cell) -> Cell:
    return cell.code if isinstance(cell, Term) else cell


def _sheet(table: Table, style: Style) -> Iterator[list[str | float]]:
    yield list(table.columns.values())
    for row in table.rows:
        yield ["" if cell is None else cell for cell in (map(_code, row) if style.codes else row)]


def _sections(report: Report, style: Style) -> Iterator[Sequence[str | float]]:
    """Yield the CSV rows of all the tables. Each table after the first follows an empty line and its title."""
    caption = [[line] for line in report.caption]
    if style.caption == "above":
        yield from (*caption, [])
    for number, table in enumerate(report.tables):
        if number:
            yield []
        if number or (style.caption == "above" and len(report.tables) > 1):
            yield [table.title]
        yield from _sheet(table, style)
    if style.caption == "below":
        yield from ([], *caption)


def _workbook(report: Report, style: Style) -> Iterator[bytes]:
    sheets: dict[str, spreadsheet.Rows] = {table.title: _sheet(table, style) for table in report.tables}
    if style.caption == "above":
        return spreadsheet.xlsx_chunks(sheets, report.caption)
    about = Message("About this report").in_language(report.language)
    return spreadsheet.xlsx_chunks(sheets | {about: [[line] for line in report.caption]})


def _text(report: Report, style: Style) -> Iterator[str]:
    from rich.cells import cell_len

    yield from map(one_line, (report.title, *report.notes))
    for table in report.tables:
        rows = ([one_line(cell) for cell in row] for row in _sheet(table, style))
        head = list(islice(rows, 200))
        widths = [min(_WIDEST, max(map(cell_len, column))) for column in zip(*head, strict=True)]
        yield ""
        if len(report.tables) > 1:
            yield table.title
        if len(head) == 1:
            yield "  " + Message("(none)").in_language(report.language)
            continue
        for row in chain(head[:1], [["-" * width for width in widths]], head[1:], rows):
            padded = (cell + " " * (width - cell_len(cell)) for cell, width in zip(row, widths, strict=True))
            yield "  " + "  ".join(padded).rstrip()
    if report.footer:
        yield from ("", one_line(report.footer))


def one_line(cell: str | float) -> str:
    """Return the cell without line breaks or control characters, which would break the row or steer a terminal."""
    text = str(cell).replace("\n", " | ")
    return text if text.isprintable() else "".join(c if c.isprintable() or c > "\u2fff" else " " for c in text)
