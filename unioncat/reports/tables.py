"""A report as titled tables, and how it is written as text, JSON, CSV, XLSX or HTML."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cache
from importlib.resources import files
from itertools import chain, islice
from typing import TYPE_CHECKING, Literal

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


@dataclass(slots=True)
class Table:
    name: str  # its key in JSON
    title: str
    columns: dict[str, str]  # key to heading
    rows: Iterable[Sequence[Cell]]  # read once, as the report is written


@dataclass(slots=True)
class Report:
    title: str
    tables: list[Table]
    notes: list[str] = field(default_factory=list)
    footer: str = ""  # on every printed page
    paper: Literal["a4", "a3"] = "a4"  # always landscape
    language: str = "en"

    def only(self, table: str) -> Report:
        """Return the report with only the table of this name."""
        if found := [each for each in self.tables if each.name == table]:
            return replace(self, tables=found)
        known = ", ".join(each.name for each in self.tables)
        raise UsageError(Message("this report has no table “{table}”; it has {known}", table=table, known=known))


def render(report: Report, form: Format, *, stylesheet: str = "") -> Iterator[bytes]:
    """Yield the report in chunks. HTML has its style inline, unless `stylesheet` gives an address for it."""
    match form:
        case "json":
            yield from _json(report)
        case "csv":
            yield from spreadsheet.csv_chunks(_sections(report), keep_zeros=True)
        case "xlsx":
            yield from spreadsheet.xlsx_chunks({table.title: _sheet(table) for table in report.tables})
        case "html":
            yield from _joined(template("print.html").generate(report=report, stylesheet=stylesheet))
        case "text":
            yield from _joined(f"{line}\n" for line in _text(report))


def print_style() -> str:
    return files(__package__).joinpath("print.css").read_text("utf-8")


@cache
def template(name: str) -> jinja2.Template:
    """Return the template of a page that can be printed or saved."""
    import jinja2

    environment = jinja2.Environment(
        loader=jinja2.PackageLoader(__package__, "."), autoescape=True, trim_blocks=True, lstrip_blocks=True
    )
    return environment.get_template(name, globals={"style": print_style()})


def _joined(pieces: Iterable[str]) -> Iterator[bytes]:
    return ("".join(chunk).encode(errors="replace") for chunk in chunks(pieces))


def _json(report: Report) -> Iterator[bytes]:
    yield orjson.dumps({"title": report.title, "notes": report.notes})[:-1]
    for table in report.tables:
        yield b"," + orjson.dumps(table.name) + b":["
        for number, rows in enumerate(chunks(table.rows)):
            objects = [dict(zip(table.columns, row, strict=True)) for row in rows]
            yield b"," * bool(number) + orjson.dumps(objects)[1:-1]
        yield b"]"
    yield b"}\n"


def _sheet(table: Table) -> Iterator[list[str | int]]:
    yield list(table.columns.values())
    for row in table.rows:
        yield ["" if cell is None else str(cell) if isinstance(cell, float) else cell for cell in row]


def _sections(report: Report) -> Iterator[list[str | int]]:
    """Yield the CSV rows of all the tables. Each table after the first follows an empty line and its title."""
    for number, table in enumerate(report.tables):
        if number:
            yield []
            yield [table.title]
        yield from _sheet(table)


def _text(report: Report) -> Iterator[str]:
    from rich.cells import cell_len

    yield from map(one_line, (report.title, *report.notes))
    for table in report.tables:
        rows = ([one_line(cell) for cell in row] for row in _sheet(table))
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


def one_line(cell: str | int) -> str:
    """Return the cell without line breaks or control characters, which would break the row or steer a terminal."""
    text = str(cell).replace("\n", " | ")
    return text if text.isprintable() else "".join(c if c.isprintable() or c > "\u2fff" else " " for c in text)
