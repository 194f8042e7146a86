"""`unioncat source`: adding, showing, changing and removing sources."""

from __future__ import annotations

from dataclasses import replace
from itertools import islice
from pathlib import Path
from typing import Annotated

import typer

from unioncat import addresses
from unioncat.account import OPERATOR
from unioncat.cli.common import catalogue_of, say, show, show_table
from unioncat.cli.harvesting import progress_bars, report_runs, show_changes, summary
from unioncat.messages import Message
from unioncat.source import NIGHTLY, Source

app = typer.Typer(help="Add, show, change and remove sources.", no_args_is_help=True)

Name = Annotated[str, typer.Argument(help="Lower-case letters, digits and hyphens; also the OAI set.")]
_LOCATION = "An OAI-PMH base URL, a file or a folder."
_MAPPING = typer.Option(help="A built-in mapping's name, or a mapping file.")
_PREFIX = typer.Option(help="The metadata prefix; by default the mapping's.")
_SET = typer.Option("--set", help='Harvest only this set; repeat it for more. "" for all the records.')
_SCHEDULE = typer.Option(help='When to harvest, as cron writes it; "" for never.')
_TITLE = typer.Option(help="The collection's name, as readers see it.")


def _location(source: Source) -> str:
    return "(catalogued here)" if source.is_catalogued else addresses.shown(source.location)


@app.command()
def add(
    context: typer.Context,
    name: Name,
    location: Annotated[str, typer.Argument(help=_LOCATION)],
    mapping: Annotated[str, _MAPPING] = "oai-dc",
    prefix: Annotated[str, _PREFIX] = "",
    set_spec: Annotated[list[str] | None, _SET] = None,
    schedule: Annotated[str, _SCHEDULE] = NIGHTLY,
    title: Annotated[str, _TITLE] = "",
) -> None:
    """Register a source. Nothing is fetched until it is harvested."""
    from unioncat.catalogue import sources
    from unioncat.manage import operator_actions

    version = sources.named_mapping(mapping)
    source = Source(name, location, title, prefix, "\n".join(set_spec or ()), schedule)
    operator_actions.add(catalogue_of(context, create=True), source, version)
    if source.sets and not source.set_spec:
        say(f"Only the set in the address is harvested: {', '.join(source.sets)}")
    say(f"Added {name}. Fetch its records with: unioncat harvest {name}")


@app.command()
def create(
    context: typer.Context,
    name: Name,
    mapping: Annotated[str, _MAPPING] = "oai-dc",
    title: Annotated[str, _TITLE] = "",
) -> None:
    """Make a source whose records are entered here, on forms that are drawn from its mapping."""
    from unioncat.catalogue.sources import named_mapping
    from unioncat.editing import sources

    version = named_mapping(mapping)
    sources.create(catalogue_of(context, create=True), OPERATOR, name, version, title)
    say(f"Created {name}. Enter records at /manage/sources/{name}/records, or run: unioncat source import {name} PATH")


@app.command("import")
def import_records(
    context: typer.Context,
    name: Name,
    path: Annotated[Path, typer.Argument(help="A file or a folder, of any kind that can be harvested.")],
    replace_edited: Annotated[
        bool, typer.Option("--replace", help="Also replace the records that were changed or deleted here.")
    ] = False,
) -> None:
    """Put existing records into a catalogued source. Its other records stay, and so does every earlier revision."""
    from unioncat.editing import sources

    catalogue = catalogue_of(context)
    if not catalogue.source(name).is_catalogued:
        say(f"To stop harvesting {name} and edit its records here: unioncat source take-over {name}")
    with progress_bars() as watch:
        run = sources.import_path(catalogue, OPERATOR, name, path.expanduser(), watch, replace_edited=replace_edited)
    report_runs([run])


@app.command("take-over")
def take_over(context: typer.Context, name: Name) -> None:
    """Stop harvesting a source, and catalogue it here from now on. Its records keep their addresses."""
    from unioncat.editing import sources

    catalogue = catalogue_of(context)
    sources.take_over(catalogue, OPERATOR, catalogue.source(name))
    say(f"{name} is now catalogued here, at /manage/sources/{name}/records")


@app.command("list")
def list_sources(context: typer.Context) -> None:
    """List the sources, each with its last run."""
    from unioncat.catalogue import reading, runs, sources

    catalogue = catalogue_of(context)
    rows, sizes = [], reading.sizes(catalogue)
    for source in catalogue.sources():
        last = [f"{run.outcome} {run.started}" for run in runs.history(catalogue, source.name)] or ["never"]
        state = "paused" if source.paused else last[0] if source.state == "active" else source.state
        mapping = sources.versions(catalogue, source.name)[0].name
        rows.append((source.name, sizes.get(source.name, 0), state, mapping, _location(source)))
    if rows:
        show_table(["NAME", "RECORDS", "LAST RUN", "MAPPING", "LOCATION"], rows)
    else:
        say("There are no sources yet. Add one with: unioncat source add NAME LOCATION")


@app.command("show")
def show_source(context: typer.Context, name: Name) -> None:
    """Show a source's settings, its latest runs and what is held."""
    from unioncat.catalogue import reading, runs, sources
    from unioncat.ingest import changes, holds

    catalogue = catalogue_of(context)
    source = catalogue.source(name)
    version = sources.versions(catalogue, name)[0]
    facts = {
        "name": name,
        "title": source.title,
        "location": _location(source),
        "state": "paused" if source.paused else source.state,
        "mapping": f"{version.path or version.name} (version {version.number})",
        "prefix": source.is_endpoint and (source.prefix or catalogue.mapping(source).profile.prefix),
        "set": ", ".join(source.sets),
        "schedule": source.schedule or "never",
        "published": f"{reading.size(catalogue, name):,}",
        "checkpoint": source.checkpoint,
        "unfinished": source.token and "the next harvest goes on where the last one stopped",
        "remap": source.is_remapping and "not finished, so some records still follow the earlier mapping",
    }
    for label, value in facts.items():
        if value:
            show(f"{label:<11} {value}")
    for description in source.endpoint.descriptions():
        show(f"{'workaround':<11} {description}")
    for run in runs.history(catalogue, name, 5):
        show(f"{run.started} {run.kind} {summary(run)} (run {run.id})")
        if run.cause:
            show(f"  {run.cause}")
    if (waiting := holds.waiting(catalogue, source)).held_by:
        counts = {"deletions": waiting.deletions, "updates": waiting.updates.total()}
        parts = [f"{count:,} {kind}" for kind, count in counts.items() if count]
        seen = f"--seen {holds.digest(catalogue, source)}"
        if source.held_mapping:
            show(f"The mapping {source.held_mapping.name} is waiting ({seen}).")
        if parts:
            show(f"{' and '.join(parts)} are waiting ({seen}), such as:")
        show_changes((replace(each, fields=[]) for each in islice(changes.held(catalogue, name), 10)), indent="  ")


@app.command("changes")
def list_changes(
    context: typer.Context,
    name: Name,
    run: Annotated[int | None, typer.Option(min=1, max=2**62, help="A run's number, from `source show`.")] = None,
    held: Annotated[bool, typer.Option("--held", help="Show what a release would change instead.")] = False,
    as_json: Annotated[bool, typer.Option("--json", help="Print one JSON object a line.")] = False,
) -> None:
    """Show what a run changed, record by record and field by field; by default the last run that changed anything."""
    from unioncat.ingest import changes, holds

    catalogue = catalogue_of(context)
    source = catalogue.source(name)
    if not held:
        chosen = changes.find_run(catalogue, name, run)
        found = changes.of_run(catalogue, chosen)
        say(f"Run {chosen.id}, {chosen.started} {chosen.kind} {summary(chosen)}")
    elif holds.waiting(catalogue, source).held_by:
        found = changes.held(catalogue, name)
        say(f"To apply exactly this: unioncat source release {name} --seen {holds.digest(catalogue, source)}")
        if mapping := source.held_mapping:
            waits = mapping.path or mapping.name
            say(f"A mapping waits. To see its effect: unioncat remap {name} --dry-run --mapping {waits}")
    else:
        say(f"Nothing is held for {name}.")
        return
    show_changes(found, as_json=as_json)


@app.command()
def edit(
    context: typer.Context,
    name: Name,
    location: Annotated[str | None, typer.Option(help=_LOCATION)] = None,
    mapping: Annotated[str | None, _MAPPING] = None,
    prefix: Annotated[str | None, _PREFIX] = None,
    set_spec: Annotated[list[str] | None, _SET] = None,
    schedule: Annotated[str | None, _SCHEDULE] = None,
    title: Annotated[str | None, _TITLE] = None,
) -> None:
    """Change a source. A new mapping is applied at once; a new location, prefix or set is harvested in full."""
    from unioncat.catalogue import sources
    from unioncat.errors import UsageError
    from unioncat.manage import operator_actions

    catalogue = catalogue_of(context)
    sets = "\n".join(set_spec) if set_spec else None
    given = {"location": location, "prefix": prefix, "set_spec": sets, "schedule": schedule, "title": title}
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
    discard: Annotated[bool, typer.Option("--discard", help="Keep the records as they are instead.")] = False,
    seen: Annotated[str | None, typer.Option(help="Refuse unless what is held is still what had this digest.")] = None,
    new_addresses: Annotated[
        bool, typer.Option("--new-addresses", help="Take renamed records as new ones, and delete the old.")
    ] = False,
) -> None:
    """Apply the deletions, updates or mapping of a held run. Renamed records keep their public addresses."""
    from unioncat.manage import source_actions

    catalogue = catalogue_of(context)
    source = catalogue.source(name)
    report_runs(
        [
            source_actions.release(
                catalogue, OPERATOR, source, discard=discard, keep_addresses=not new_addresses, seen=seen
            )
        ]
    )


@app.command()
def undo(context: typer.Context, name: Name) -> None:
    """Put back what the source's last run replaced, and pause the source. No restriction is lifted."""
    from unioncat.manage import source_actions

    catalogue = catalogue_of(context)
    report_runs([source_actions.undo(catalogue, OPERATOR, catalogue.source(name))])


@app.command()
def resume(context: typer.Context, name: Name) -> None:
    """Let a source that an undo has paused be harvested again."""
    from unioncat.manage import source_actions

    catalogue = catalogue_of(context)
    source_actions.resume(catalogue, OPERATOR, catalogue.source(name))
    say(f"Resumed {name}. Its next harvest is a full one.")
