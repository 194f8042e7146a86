"""`unioncat harvest` and `reindex`, and how every run is reported."""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import Annotated

import typer

from unioncat.cli.common import catalogue_of, say, show
from unioncat.source import COUNTS, Run

app = typer.Typer()


def summary(run: Run) -> str:
    return f"{run.outcome}: {', '.join(f'{run.counts[name]} {name}' for name in COUNTS)}"


def report_runs(runs: Iterable[Run]) -> None:
    """Report each run as it ends. Exit 1 unless all ended well."""
    well = True
    for run in runs:
        show(f"{run.source} {summary(run)}")
        if run.cause:
            say(f"{run.source}: {run.cause}")
        well &= run.outcome == "ok"
    if not well:
        raise typer.Exit(1)


@contextmanager
def progress_bars() -> Iterator[Callable[[Run], None]]:
    if not sys.stderr.isatty():
        yield lambda run: None
        return
    from rich.console import Console
    from rich.progress import BarColumn, MofNCompleteColumn, Progress, TaskID, TimeElapsedColumn

    columns = "{task.description}", BarColumn(), MofNCompleteColumn(), TimeElapsedColumn()
    tasks: dict[str, TaskID] = {}
    with Progress(*columns, console=Console(stderr=True), transient=True, redirect_stdout=sys.stdout.isatty()) as bars:

        def watch(run: Run) -> None:
            if run.source not in tasks:
                tasks[run.source] = bars.add_task(run.source, total=None)
            bars.update(tasks[run.source], completed=run.done, total=run.expected and max(run.expected, run.done))

        yield watch


@app.command()
def harvest(
    context: typer.Context,
    names: Annotated[list[str] | None, typer.Argument(help="The sources; all of them if none is named.")] = None,
    full: Annotated[bool, typer.Option("--full", help="Fetch everything, and find silent deletions.")] = False,
) -> None:
    """Fetch what has changed. The records are searchable when it returns."""
    from unioncat.catalogue import sources
    from unioncat.manage import operator_actions

    catalogue = catalogue_of(context)
    if not names and not catalogue.sources():
        say("There are no sources yet. Add one with: unioncat source add NAME LOCATION")
    for name in names or [source.name for source in catalogue.sources()]:
        if sources.mapping_file_differs(catalogue, name):
            say(f"{name}: its mapping file has been edited; the stored version is used until `unioncat remap {name}`")
    with progress_bars() as watch:
        report_runs(operator_actions.harvest(catalogue, names or [], watch, full=full))


@app.command()
def reindex(context: typer.Context) -> None:
    """Rebuild the search index from the store, while search goes on."""
    from unioncat.catalogue import indexing

    indexing.reindex(catalogue_of(context))
    say("The index is rebuilt.")
