"""`unioncat source`: adding, showing, changing and removing sources."""

from __future__ import annotations

from typing import Annotated

import typer

from unioncat.account import OPERATOR
from unioncat.cli.common import catalogue_of, say, show, show_table
from unioncat.cli.harvesting import progress_bars, report_runs, summary
from unioncat.messages import Message
from unioncat.source import NIGHTLY, Source

app = typer.Typer(help="Add, show, change and remove sources.", no_args_is_help=True)

Name = Annotated[str, typer.Argument(help="Lower-case letters, digits and hyphens; also the OAI set.")]
_LOCATION = "An OAI-PMH base URL, a file or a folder."
_MAPPING = typer.Option(help="A built-in mapping's name, or a mapping file.")
_PREFIX = typer.Option(help="The metadata prefix; by default the mapping's.")
_SET = typer.Option("--set", help="Harvest only this set.")
_SCHEDULE = typer.Option(help='When to harvest, as cron writes it; "" for never.')
_TITLE = typer.Option(help="The collection's name, as readers see it.")


@app.command()
def add(
    context: typer.Context,
    name: Name,
    location: Annotated[str, typer.Argument(help=_LOCATION)],
    mapping: Annotated[str, _MAPPING] = "oai-dc",
    prefix: Annotated[str, _PREFIX] = "",
    set_spec: Annotated[str, _SET] = "",
    schedule: Annotated[str, _SCHEDULE] = NIGHTLY,
    title: Annotated[str, _TITLE] = "",
) -> None:
    """Register a source. Nothing is fetched until it is harvested."""
    from unioncat.catalogue import sources
    from unioncat.manage import operator_actions

    version = sources.named_mapping(mapping)
    operator_actions.add(
        catalogue_of(context, create=True), Source(name, location, title, prefix, set_spec, schedule), version
    )
    say(f"Added {name}. Fetch its records with: unioncat harvest {name}")


@app.command("list")
def list_sources(context: typer.Context) -> None:
    """List the sources, each with its last run."""
    from unioncat.catalogue import reading, runs, sources

    catalogue = catalogue_of(context)
    rows, sizes = [], reading.sizes(catalogue)
    for source in catalogue.sources():
        last = [f"{run.outcome} {run.started}" for run in runs.history(catalogue, source.name)] or ["never"]
        state = last[0] if source.state == "active" else source.state
        mapping = sources.versions(catalogue, source.name)[0].name
        rows.append((source.name, sizes.get(source.name, 0), state, mapping, source.location))
    if rows:
        show_table(["NAME", "RECORDS", "LAST RUN", "MAPPING", "LOCATION"], rows)
    else:
        say("There are no sources yet. Add one with: unioncat source add NAME LOCATION")


@app.command("show")
def show_source(context: typer.Context, name: Name) -> None:
    """Show a source's settings, its latest runs and any held deletions."""
    from unioncat.catalogue import reading, runs, sources
    from unioncat.ingest import deletions

    catalogue = catalogue_of(context)
    source = catalogue.source(name)
    version = sources.versions(catalogue, name)[0]
    facts = {
        "name": name,
        "title": source.title,
        "location": source.location,
        "state": source.state,
        "mapping": f"{version.path or version.name} (version {version.number})",
        "prefix": source.is_endpoint and (source.prefix or catalogue.mapping(source).profile.prefix),
        "set": source.set_spec,
        "schedule": source.schedule or "never",
        "published": f"{reading.size(catalogue, name):,}",
        "checkpoint": source.checkpoint,
        "unfinished": source.token and "the next harvest goes on where the last one stopped",
        "remap": source.is_remapping and "not finished, so some records still follow the earlier mapping",
    }
    for label, value in facts.items():
        if value:
            show(f"{label:<11} {value}")
    for run in runs.history(catalogue, name, 5):
        show(f"{run.started} {run.kind} {summary(run)}")
        if run.cause:
            show(f"  {run.cause}")
    count, waiting = deletions.held(catalogue, name, 10)
    if count:
        show(f"{count:,} deletions are waiting, such as:")
        for record in waiting:
            show(f"  {record.source_id}  {record.title}")


@app.command()
def edit(
    context: typer.Context,
    name: Name,
    location: Annotated[str | None, typer.Option(help=_LOCATION)] = None,
    mapping: Annotated[str | None, _MAPPING] = None,
    prefix: Annotated[str | None, _PREFIX] = None,
    set_spec: Annotated[str | None, _SET] = None,
    schedule: Annotated[str | None, _SCHEDULE] = None,
    title: Annotated[str | None, _TITLE] = None,
) -> None:
    """Change a source. A new mapping is applied at once; a new location, prefix or set is harvested in full."""
    from unioncat.catalogue import sources
    from unioncat.errors import UsageError
    from unioncat.manage import operator_actions

    catalogue = catalogue_of(context)
    given = {"location": location, "prefix": prefix, "set_spec": set_spec, "schedule": schedule, "title": title}
    changes = {key: value for key, value in given.items() if value is not None}
    if not changes and mapping is None:
        raise UsageError(Message("say what to change, such as --location or --schedule"))
    version = None if mapping is None else sources.named_mapping(mapping)
    operator_actions.edit(catalogue, name, changes)
    say(f"Changed {name}.")
    if version:
        with progress_bars() as watch:
            report_runs([operator_actions.remap(catalogue, name, version, watch)])


@app.command()
def remove(context: typer.Context, name: Name) -> None:
    """Remove a source and delete its records. Downstream harvesters are told of the deletions."""
    from unioncat.manage import source_actions

    catalogue = catalogue_of(context)
    say(f"Removed {name} and its {source_actions.remove(catalogue, OPERATOR, catalogue.source(name)):,} records.")


@app.command()
def release(
    context: typer.Context,
    name: Name,
    discard: Annotated[bool, typer.Option("--discard", help="Keep the records instead.")] = False,
) -> None:
    """Carry out the deletions of a held run."""
    from unioncat.manage import source_actions

    catalogue = catalogue_of(context)
    report_runs([source_actions.release(catalogue, OPERATOR, catalogue.source(name), discard=discard)])
