"""`unioncat source images`: many image files at once."""

from __future__ import annotations

import time
from pathlib import Path
from typing import Annotated

import typer

from unioncat.account import OPERATOR
from unioncat.cli.common import catalogue_of, say

_MOST_LISTED = 20
_SECONDS_BETWEEN_NEWS = 10


def images(
    context: typer.Context,
    name: Annotated[str, typer.Argument(help="The source's name.")],
    path: Annotated[Path, typer.Argument(help="An image, or a folder of them.")],
    replace: Annotated[
        bool, typer.Option("--replace", help="Give numbered scans that have a file the new one.")
    ] = False,
    export: Annotated[bool, typer.Option("--export", help="Write the originals into the folder instead.")] = False,
) -> None:
    """Attach image files to the records that already name them."""
    from unioncat.editing.image_export import export_folder
    from unioncat.editing.image_folders import attach_folder

    catalogue, told = catalogue_of(context), time.monotonic()
    if export:
        count = export_folder(catalogue, catalogue.source(name), path)
        say(f"Files written to {path}: {count:,}. Restricted images are among them: keep the folder private.")
        return

    def watch(done: int, total: int) -> None:
        nonlocal told
        if time.monotonic() - told > _SECONDS_BETWEEN_NEWS:
            say(f"{done:,} of {total:,} files")
            told = time.monotonic()

    result = attach_folder(catalogue, OPERATOR, catalogue.source(name), path, replace=replace, watch=watch)
    for file, reason in result.refused:
        say(f"{file}: {reason}")
    for file in result.unnamed[:_MOST_LISTED]:
        say(f"{file}: no record names it")
    say(
        f"{name}: {result.new:,} attached, {result.unchanged:,} unchanged, {len(result.refused):,} refused, "
        f"{len(result.unnamed):,} named by no record. Images that still have no file: {result.lacking:,}."
    )
    if result.refused or (result.unnamed and not result.new + result.unchanged):
        raise typer.Exit(1)
