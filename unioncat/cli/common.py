"""What the commands share: the open catalogue, and the two streams."""

from __future__ import annotations

import sys
from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING

import orjson
import typer

from unioncat.cli import logs
from unioncat.settings import Settings, load_settings

if TYPE_CHECKING:
    from unioncat.catalogue import Catalogue


def settings_of(context: typer.Context) -> Settings:
    settings = load_settings(context.obj)
    logs.configure(settings.log_format)
    return settings


def catalogue_of(context: typer.Context, *, create: bool = False) -> Catalogue:
    """Open the catalogue. Only a command that begins one passes `create`, so a mistyped home is noticed."""
    from unioncat.catalogue import Catalogue

    return context.with_resource(Catalogue(settings_of(context), create=create))


def plain(text: str) -> str:
    """Blank out control characters, so that a partner's text cannot steer the terminal."""
    return "".join(c if c.isprintable() or c in "\n\u3000" or c > "\uffff" else " " for c in text)


def say(message: str) -> None:
    print(plain(message), file=sys.stderr, flush=True)


def show(text: str) -> None:
    print(plain(text), flush=True)


def show_json(content: object) -> None:
    sys.stdout.buffer.write(orjson.dumps(content, option=orjson.OPT_APPEND_NEWLINE))


def show_table(headers: list[str], rows: Iterable[Iterable[object]]) -> None:
    from rich.cells import cell_len

    table = [headers, *([str(cell) for cell in row] for row in rows)]
    widths = [max(map(cell_len, column)) for column in zip(*table, strict=True)]
    for row in table:
        show("  ".join(cell + " " * (width - cell_len(cell)) for cell, width in zip(row, widths, strict=True)).rstrip())


def write(chunks: Iterable[bytes], output: Path | None) -> None:
    """Write to standard output, or to a file that appears only when it is whole."""
    if output is None:
        sys.stdout.buffer.writelines(chunks)
        sys.stdout.buffer.flush()
    elif output.exists() and not output.is_file():
        with output.open("wb") as device:
            device.writelines(chunks)
    else:
        partial = output.with_name(f".{output.name}.partial")
        try:
            with partial.open("wb") as file:
                file.writelines(chunks)
            partial.replace(output)
        finally:
            partial.unlink(missing_ok=True)
