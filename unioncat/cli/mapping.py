"""`unioncat draft`, `map`, `remap` and `date`: drafting, trying and applying mappings."""

from __future__ import annotations

import sys
from collections import Counter
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from unioncat import dates
from unioncat.cli.common import catalogue_of, say, settings_of, show, show_json
from unioncat.cli.harvesting import progress_bars, report_runs
from unioncat.dates import Span
from unioncat.settings import Settings

if TYPE_CHECKING:
    from unioncat.ingest.dry_run import Effect, Finding
    from unioncat.mappings.draft import Draft

app = typer.Typer()

MAPPING_HELP = "A built-in mapping's name, or a mapping file."
_MOST_NAMED = 30  # staff fields, in what `draft` says


@app.command()
def draft(
    context: typer.Context,
    path: Annotated[Path, typer.Argument(help="A file or a folder of records, or a DTD.")],
    title: Annotated[str, typer.Option(help="The collection's title.")] = "",
) -> None:
    """Print a mapping that publishes only the fields that it recognises, as the desk would draft it."""
    from unioncat.ingest.dtd_files import draft_from_dtd
    from unioncat.ingest.surveying import dtd_in, survey_files
    from unioncat.mappings.draft import from_survey

    title, dtd = " ".join(title.split()), dtd_in(path)
    drafted = from_survey(survey_files(path), title) if dtd is None else draft_from_dtd(dtd, path.name, title)
    sys.stdout.write(drafted.text)
    sys.stdout.flush()
    for note in drafted.notes:
        say(note)
    more = f", and {len(drafted.staff) - _MOST_NAMED:,} more" if len(drafted.staff) > _MOST_NAMED else ""
    say(f"For staff only: {', '.join(drafted.staff[:_MOST_NAMED]) or 'no field'}{more}.")
    if not drafted.has_title:
        say("No field was recognised as the title. Nothing is published until you name one under `common`.")
    elif not drafted.has_number and dtd is None:
        say("No permanent number was found. A record's address changes if a field that `id` names is edited.")
    if dtd is None:
        _say_effect(settings_of(context), drafted, path)


def _say_effect(settings: Settings, drafted: Draft, path: Path) -> None:
    from unioncat import harvester, mappings
    from unioncat.ingest import dry_run
    from unioncat.source import MappingVersion

    natives = harvester.read_path(path, mappings.load("draft.yaml", drafted.text).layout)
    found = dry_run.map_payloads(settings, dates.read, natives, MappingVersion("draft.yaml", drafted.text))
    counts = Counter(mapped.record.status for mapped, _ in found)
    say(f"Records: {', '.join(f'{counts[each]:,} {each}' for each in ('published', 'withheld', 'rejected'))}.")


@app.command("map")
def map_files(
    context: typer.Context,
    path: Annotated[Path, typer.Argument(help="A file or a folder.")],
    mapping: Annotated[str, typer.Option(help=MAPPING_HELP)] = "oai-dc",
) -> None:
    """Dry run: print every record, whatever its status, as JSON Lines."""
    from unioncat.catalogue import sources
    from unioncat.ingest import dry_run, fitting

    first = []
    statuses: Counter[str] = Counter()
    cut = False
    for mapped, native in dry_run.map_path(settings_of(context), path, sources.named_mapping(mapping)):
        show_json(mapped.as_dict() | {"place": native.place if native else None})
        statuses[mapped.record.status] += 1
        if statuses.total() <= fitting.MOST:
            first.append(mapped)
        if native and native.kind == "unreadable":
            say(f"{native.place}: {native.issues[-1].message}")
            cut |= native.cuts_list
    sys.stdout.flush()
    say(", ".join(f"{count:,} {status}" for status, count in statuses.items()) or "No records.")
    if advice := fitting.advice(mapping, first, lambda: fitting.first_payloads(path, None)):
        say(advice)
    if cut:
        raise typer.Exit(1)


@app.command()
def remap(
    context: typer.Context,
    name: Annotated[str, typer.Argument(help="The source.")],
    mapping: Annotated[str | None, typer.Option(help=f"{MAPPING_HELP} By default its own, read again.")] = None,
    dry_run: Annotated[bool, typer.Option("--dry-run", help="Print the effect, and change nothing.")] = False,
) -> None:
    """Apply a changed mapping to the stored native records, without contacting the partner."""
    from unioncat.catalogue import sources
    from unioncat.ingest.dry_run import effect_of
    from unioncat.manage import operator_actions

    catalogue = catalogue_of(context)
    version = sources.named_mapping(mapping) if mapping else sources.edited_mapping(catalogue, name)
    if dry_run:
        _show_effect(effect_of(catalogue, name, version))
    else:
        with progress_bars() as watch:
            report_runs([operator_actions.remap(catalogue, name, version, watch)])


def _show_effect(effect: Effect) -> None:
    def found(finding: Finding, one: str, many: str) -> None:
        show(f"{finding.count:,} {one if finding.count == 1 else many}")
        for example in finding.examples:
            show(f"    {example.source_id}  {example.title}" + (f": {example.value}" if example.value else ""))

    public = effect.meanwhile["published"]
    if effect.held:
        show(f"The remap will be held: {effect.held}\nUntil it is released, {public:,} are public. After that:")
    elif effect.awaits_harvest:
        show(f"Records that do not fit this format stay until the next harvest, and {public:,} are public meanwhile.")
    found(effect.becomes_public, "becomes public", "become public")
    for name, finding in effect.disclosed.items():
        found(finding, f"makes public the hidden field {name}", f"make public the hidden field {name}")
    found(effect.becomes_withheld, "becomes withheld", "become withheld")
    found(effect.becomes_rejected, "becomes rejected", "become rejected")
    found(effect.disappears, "is no longer a record", "are no longer records")
    if effect.emptied.count:
        found(effect.emptied, "implied ancestor is left empty", "implied ancestors are left empty")
    found(effect.changed, "changes", "change")
    show("1 stays as it is" if effect.unchanged == 1 else f"{effect.unchanged:,} stay as they are")
    if effect.stays_withheld:
        show("1 stays withheld" if effect.stays_withheld == 1 else f"{effect.stays_withheld:,} stay withheld")
    for name in sorted(effect.gained.keys() | effect.lost.keys()):
        gained = effect.gained[name]
        show(f"{name}: gains {gained:,} {'value' if gained == 1 else 'values'}, loses {effect.lost[name]:,}")


@app.command(context_settings={"ignore_unknown_options": True})
def date(
    context: typer.Context,
    texts: Annotated[list[str] | None, typer.Argument(help="Dates; the lines of standard input if none.")] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print one JSON object a line.")] = False,
) -> None:
    """Read dates as cataloguers write them."""
    read = _date_reader(settings_of(context))
    for text in texts or (line.rstrip("\r\n").removeprefix("\ufeff") for line in sys.stdin):
        span = read(text.encode(errors="replace").decode())
        if as_json:
            show_json(span)
        elif span.earliest or span.latest:
            show(f"{span.text}  {span.earliest or ''} .. {span.latest or ''}  {span.edtf or ''}")
        else:
            show(f"{span.text}  {span.problem or 'It names no time.'}")


def _date_reader(settings: Settings) -> Callable[[str], Span]:
    if not (settings.database_url or settings.home.is_dir()):  # the store is slow to import
        return dates.read
    from unioncat.catalogue.catalogue import date_reader_in

    return date_reader_in(settings)
