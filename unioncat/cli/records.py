"""`unioncat search` and `export`: the published records."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from itertools import groupby
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from unioncat.cli.common import catalogue_of, say, show, show_json, write
from unioncat.errors import UsageError
from unioncat.messages import Message
from unioncat.query import FACETS, SYNTAX, Sort

if TYPE_CHECKING:
    from unioncat.catalogue import Catalogue
    from unioncat.catalogue.typed_search import TypedSearch
    from unioncat.record import Record

app = typer.Typer()

_From = Annotated[str, typer.Option("--from", help="A date in any calendar.")]
_To = Annotated[str, typer.Option("--to", help="A date in any calendar.")]
_Filters = Annotated[list[str] | None, typer.Option("--filter", help=f"FACET=VALUE: {', '.join(FACETS)}.")]
_Within = Annotated[str, typer.Option(metavar="ID", help="Only the records that lie under this one.")]
_Widen = Annotated[bool, typer.Option(help="Also search for other names, and other forms of the words.")]


@app.command(context_settings={"ignore_unknown_options": True})
def search(
    context: typer.Context,
    words: Annotated[list[str], typer.Argument(metavar="QUERY", help=SYNTAX)],
    as_json: Annotated[bool, typer.Option("--json", help="Print what the API would answer.")] = False,
    earliest: _From = "",
    latest: _To = "",
    filters: _Filters = None,
    sort: Annotated[Sort, typer.Option(help="relevance, date, -date, title or -title.")] = "relevance",
    size: Annotated[int, typer.Option(help="Hits on a page.")] = 20,
    cursor: Annotated[str | None, typer.Option(help="From the page before.")] = None,
    widen: _Widen = True,
    within: _Within = "",
    marked: Annotated[bool, typer.Option("--marked", help="Search only the fields that the collection marks.")] = False,
) -> None:
    """Search the published records."""
    from unioncat.catalogue import indexing, suggestions
    from unioncat.catalogue import search as searching

    # Unknown options are let through for the sake of -word; one with two hyphens is a slip.
    if slip := next((word for word in words if word.startswith("--") and word[2:3].isalpha()), None):
        raise UsageError(Message("search has no option {slip}", slip=slip))
    typed = _typed(" ".join(words), earliest, latest, filters, widen, within)
    if marked:
        if "collection" not in typed.filters:
            raise UsageError(Message("--marked needs a collection; add --filter collection=NAME"))
        typed = replace(typed, fields="marked")
    catalogue = catalogue_of(context)
    query = replace(typed.query(catalogue), sort=sort, size=size, cursor=cursor)
    _finish_remaps(catalogue)
    indexing.catch_up(catalogue, wait=False)
    results = searching.search(catalogue, query, widen=widen)
    if as_json:
        show_json(suggestions.with_suggestion(catalogue, typed, results, catalogue.settings.public_url))
        return
    for hit in results.hits:
        show("  ".join([hit.id, hit.title, *(f"({span.text})" for span in hit.dates[:1])]))
    for wider in results.widened:
        say(f"Widened “{wider.typed}” to {', '.join(wider.added)}; --no-widen turns this off.")
    for text, group in groupby(results.loosened, lambda each: each.typed):
        ways = ", ".join(each.how.replace("_", " ") for each in group)
        say(f"Loosened “{text}” ({ways}); --no-widen turns this off.")
    if better := suggestions.did_you_mean(catalogue, typed, results.total):
        say(f"Did you mean: {better.search.words}")
    say(f"{results.total:,} found." + (f" Next page: --cursor {results.cursor}" if results.cursor else ""))


@app.command()
def export(
    context: typer.Context,
    form: Annotated[str, typer.Option("--format", help="jsonl, csv, ris, bibtex, oai_dc, marc21, native and more.")],
    name: Annotated[str | None, typer.Argument(help="The source; all of them if none is named.")] = None,
    output: Annotated[Path | None, typer.Option(help="A folder, to write one file a record.")] = None,
    query: Annotated[str, typer.Option(help=f"Only the records that this search finds. {SYNTAX}")] = "",
    earliest: _From = "",
    latest: _To = "",
    filters: _Filters = None,
    within: _Within = "",
    widen: _Widen = True,
    staff: Annotated[bool, typer.Option("--staff", help="With native: every payload, public or not.")] = False,
) -> None:
    """Stream the published records, or those that a search finds, to standard output."""
    from unioncat import formats
    from unioncat.catalogue import reading
    from unioncat.formats.markup import DECLARATION

    if form == "native":
        if not name or query or earliest or latest or filters or within:
            raise UsageError(Message("a native export is of one whole source; give its name, and no search"))
        _export_native(catalogue_of(context), name, output, staff=staff)
        return
    if staff:
        raise UsageError(Message("--staff goes only with --format native"))
    if form not in formats.names():
        known = ", ".join(sorted([*formats.names(), "native"]))
        raise UsageError(Message("There is no format “{name}”; choose one of {known}.", name=form, known=known))
    writer = formats.get(form)
    catalogue = catalogue_of(context)
    names = [catalogue.source(name).name] if name else [each.name for each in reading.collections(catalogue)]
    _finish_remaps(catalogue)
    around, records = reading.context(catalogue), reading.every(catalogue, name)
    if query or earliest or latest or filters or within:
        if writer.name == "ead" and output is None:
            raise UsageError(Message("a finding aid holds whole collections; add --output for a file of each hit"))
        records = _hits(catalogue, _typed(query, earliest, latest, filters, widen, within), name)
    if output is None:
        write(writer.stream(names, records, around), None)
        return
    output.mkdir(parents=True, exist_ok=True)
    count, declaration = 0, DECLARATION if writer.extension == "xml" else b""
    for record in records:
        write([declaration, writer.record(record, around)], output / f"{record.id}.{writer.extension}")
        count += 1
    say(f"Wrote {count:,} files to {output}.")


def _export_native(catalogue: Catalogue, name: str, output: Path | None, *, staff: bool) -> None:
    from unioncat.ingest.exporting import NativeExport

    _finish_remaps(catalogue)
    exported = NativeExport(catalogue, catalogue.source(name), say, staff=staff)
    if output is None:
        write(exported.document(), None)
        return
    output.mkdir(parents=True, exist_ok=True)
    count = 0
    for file, content in exported.files():
        write([content], output / file)
        count += 1
    say(f"Wrote {count:,} files to {output}.")


def _typed(words: str, earliest: str, latest: str, filters: list[str] | None, widen: bool, within: str) -> TypedSearch:
    from unioncat.catalogue.typed_search import TypedSearch

    chosen: dict[str, list[str]] = {}
    for each in filters or ():
        facet, _, value = each.partition("=")
        chosen.setdefault(facet, []).append(value)
    return TypedSearch(words.encode(errors="replace").decode(), earliest, latest, chosen, widen, within)


def _hits(catalogue: Catalogue, typed: TypedSearch, source: str | None) -> Iterator[Record]:
    from unioncat.catalogue import indexing
    from unioncat.catalogue.search import every_hit

    query = replace(typed, filters=typed.filters | ({"collection": [source]} if source else {})).query(catalogue)
    indexing.catch_up(catalogue)  # an export must not lack what is only waiting to be indexed
    return every_hit(catalogue, query, widen=typed.widen)


def _finish_remaps(catalogue: Catalogue) -> None:
    """Finish any remap that was broken off. Importing the harvester takes longer than a search, so look first."""
    if any(source.is_remapping for source in catalogue.sources()):
        from unioncat.jobs import recovery

        recovery.finish_remaps(catalogue)
