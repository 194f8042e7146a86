"""`unioncat authority`: the names that widen searches and link records."""

from __future__ import annotations

from pathlib import Path
from typing import Annotated

import typer

from unioncat.account import OPERATOR
from unioncat.cli.common import catalogue_of, say, show_json, show_table
from unioncat.errors import UnioncatError, UsageError
from unioncat.messages import Message

app = typer.Typer(help="Import, list and remove authority files and their entries.", no_args_is_help=True)

_SHOWN_WARNINGS = 20


@app.command("import")
def import_files(
    context: typer.Context,
    files: Annotated[list[Path], typer.Argument(metavar="FILE...", help="MICI-DC XML, CSV, XLSX or SKOS.")],
    kind: Annotated[
        str | None, typer.Option(help="person, subject, place or time, for entries that do not state theirs.")
    ] = None,
) -> None:
    """Import authority files. A file replaces what it gave before; a bad file changes nothing."""
    from unioncat.manage import authority_actions

    if absent := next((file for file in files if not file.is_file()), None):
        raise UsageError(Message("there is no file {path}", path=absent))
    catalogue = catalogue_of(context, create=True)
    failed = new_times = False
    for file in files:
        try:
            imported = authority_actions.import_file(catalogue, OPERATOR, file, kind)
        except UsageError:
            raise
        except UnioncatError as fault:
            say(f"unioncat: {fault}")
            failed = True
            continue
        say(f"{file}: {imported}.")
        for warning in imported.warnings[:_SHOWN_WARNINGS]:
            say("  " + Message("warning: {warning}", warning=warning))
        if more := imported.warnings[_SHOWN_WARNINGS:]:
            say("  " + Message("and {count:,} more warnings", count=len(more)))
        new_times |= "time" in imported.kinds and bool(imported.added or imported.changed)
    if new_times and catalogue.sources():
        say(Message("To read the dates of harvested records with the new periods, run: unioncat remap NAME"))
    if failed:
        raise typer.Exit(1)


@app.command("list")
def list_entries(
    context: typer.Context,
    name: Annotated[str | None, typer.Argument(help="Only the entries with this name or variant.")] = None,
    kind: Annotated[str | None, typer.Option(help="Only person, subject, place or time.")] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print whole entries as JSON Lines.")] = False,
) -> None:
    """List the authority entries."""
    from unioncat.catalogue import authorities

    _, entries = authorities.browse(catalogue_of(context), kind, None, name=name)
    if as_json:
        for entry in entries:
            show_json(entry.as_dict())
    elif entries:
        rows = ((e.id, e.name, e.dates.text if e.dates else "", "; ".join(e.variants)) for e in entries)
        show_table(["id", "name", "dates", "variants"], rows)
    else:
        say(Message("No entries."))


@app.command("files")
def list_files(
    context: typer.Context,
    as_json: Annotated[bool, typer.Option("--json", help="Print one JSON object a line.")] = False,
) -> None:
    """List the authority files that have been imported or uploaded, the latest first."""
    from unioncat.catalogue import authorities

    catalogue = catalogue_of(context)
    files, paths = authorities.list_files(catalogue), authorities.file_paths(catalogue)
    if as_json:
        for file in files:
            show_json(file)
    elif files:
        rows = (
            (f.id, f.name, ", ".join(f.kinds), f.entries, f.shared, f.imported or "", paths.get(f.id, "upload"))
            for f in files
        )
        show_table(["id", "name", "kinds", "entries", "shared", "imported", "from"], rows)
    else:
        say(Message("No authority files."))


@app.command("remove-file")
def remove_file(
    context: typer.Context,
    file: Annotated[str, typer.Argument(help="Its id, name or path, as `authority files` shows it.")],
) -> None:
    """Remove an authority file's entries, except those that another file gives too."""
    from unioncat.catalogue import authorities
    from unioncat.manage import authority_actions

    catalogue = catalogue_of(context)
    by_path = {path: id for id, path in authorities.file_paths(catalogue).items()}
    is_path = Path(file).name != file  # a bare name may as well be that of an upload
    found = authorities.find_file(catalogue, by_path.get(str(Path(file).resolve()), file) if is_path else file)
    say(f"{found.name or found.id}: {authority_actions.remove_file(catalogue, OPERATOR, found.id)}.")
    if "time" in found.kinds and catalogue.sources():
        say(Message("To read the dates of harvested records without its periods, run: unioncat remap NAME"))


@app.command()
def remove(context: typer.Context, id: Annotated[str, typer.Argument(help="As `authority list` shows it.")]) -> None:
    """Remove an authority entry."""
    from unioncat.manage import authority_actions

    authority_actions.remove(catalogue_of(context), OPERATOR, id)
    say(Message("Removed {id}.", id=id))
