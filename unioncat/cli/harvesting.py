"""`unioncat harvest` and `reindex`, and how every run is reported."""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, contextmanager
from typing import TYPE_CHECKING, Annotated

import typer

from unioncat.cli.common import catalogue_of, say, show, show_json
from unioncat.source import COUNTS, Run

if TYPE_CHECKING:
    from unioncat.catalogue import Catalogue
    from unioncat.ingest.changes import Change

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


def show_changes(changes: Iterable[Change], *, indent: str = "", as_json: bool = False) -> None:
    for change in changes:
        if as_json:
            show_json(change)
            continue
        lines = [f"{change.kind:<9} {change.source_id}  {change.title}"]
        for each in change.fields:
            lines += [f"    - {each.field}: {value}" for value in each.removed]
            lines += [f"    + {each.field}: {value}" for value in each.added]
        show("\n".join(indent + line.replace("\n", " ") for line in lines))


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
    dry_run: Annotated[bool, typer.Option("--dry-run", help="Print what would change, and change nothing.")] = False,
) -> None:
    """Fetch what has changed. The records are searchable when it returns."""
    from unioncat.catalogue import sources
    from unioncat.jobs.job import paused
    from unioncat.manage import operator_actions

    catalogue = catalogue_of(context)
    if not names and not catalogue.sources():
        say("There are no sources yet. Add one with: unioncat source add NAME LOCATION")
    for name in names or [source.name for source in catalogue.sources()]:
        if sources.mapping_file_differs(catalogue, name):
            say(f"{name}: its mapping file has been edited; the stored version is used until `unioncat remap {name}`")
        if not names and (source := catalogue.source(name)).paused:
            say(paused(source))
    if dry_run:
        report_runs(_rehearsed(catalogue, operator_actions.to_harvest(catalogue, names or []), full))
        return
    with progress_bars() as watch:
        report_runs(operator_actions.harvest(catalogue, names or [], watch, full=full))


def _rehearsed(catalogue: Catalogue, names: list[str], full: bool) -> Iterator[Run]:
    """Harvest a copy of each source, show what that changed and held, and yield its run."""
    from unioncat.ingest import changes, holds
    from unioncat.jobs.job import Job
    from unioncat.jobs.supervision import rehearse

    say("This is a dry run: the catalogue stays as it is.")
    for name in names:
        with ExitStack() as stack:
            with progress_bars() as watch:
                copy, run = stack.enter_context(rehearse(catalogue, Job(name, full=full), watch))
            show_changes(changes.of_run(copy, run))
            if holds.waiting(copy, copy.source(name)).held_by:
                show("These would be held:")
                show_changes(changes.held(copy, name), indent="  ")
        yield run


@app.command()
def reindex(context: typer.Context) -> None:
    """Rebuild the search index from the store, while search goes on."""
    from unioncat.catalogue import indexing

    indexing.reindex(catalogue_of(context))
    say("The index is rebuilt.")
