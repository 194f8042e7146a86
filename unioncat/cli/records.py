"""`unioncat search` and `export`: the published records."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from unioncat.cli.common import catalogue_of, say, show, show_json, write
from unioncat.errors import UsageError
from unioncat.messages import Message
from unioncat.query import FACETS, Query, Sort

if TYPE_CHECKING:
    from unioncat.catalogue import Catalogue

app = typer.Typer()


@app.command(context_settings={"ignore_unknown_options": True})
def search(
    context: typer.Context,
    words: Annotated[list[str], typer.Argument(metavar="QUERY", help='Words, "phrases", -word, OR and field:word.')],
    as_json: Annotated[bool, typer.Option("--json", help="Print what the API would answer.")] = False,
    earliest: Annotated[str, typer.Option("--from", help="A date in any calendar.")] = "",
    latest: Annotated[str, typer.Option("--to", help="A date in any calendar.")] = "",
    filters: Annotated[list[str] | None, typer.Option("--filter", help=f"FACET=VALUE: {', '.join(FACETS)}.")] = None,
    sort: Annotated[Sort, typer.Option(help="relevance, date, -date, title or -title.")] = "relevance",
    size: Annotated[int, typer.Option(help="Hits on a page.")] = 20,
    cursor: Annotated[str | None, typer.Option(help="From the page before.")] = None,
    widen: Annotated[bool, typer.Option(help="Also search for an authority entry's other names.")] = True,
) -> None:
    """Search the published records."""
    from unioncat.catalogue import indexing
    from unioncat.catalogue import search as searching

    # Unknown options are let through for the sake of -word; one with two hyphens is a slip.
    if slip := next((word for word in words if word.startswith("--") and word[2:3].isalpha()), None):
        raise UsageError(Message("search has no option {slip}", slip=slip))
    chosen: dict[str, list[str]] = {}
    for each in filters or ():
        facet, _, value = each.partition("=")
        chosen.setdefault(facet, []).append(value)
    catalogue = catalogue_of(context)
    text = " ".join(words).encode(errors="replace").decode()
    query = Query(searching.clause_of(catalogue, text, earliest, latest), chosen, sort, size, cursor)
    _finish_remaps(catalogue)
    indexing.catch_up(catalogue, wait=False)
    results = searching.search(catalogue, query, widen=widen)
    if as_json:
        show_json(results.as_dict())
        return
    for hit in results.hits:
        show("  ".join([hit.id, hit.title, *(f"({span.text})" for span in hit.dates[:1])]))
    for wider in results.widened:
        say(f"Widened “{wider.typed}” to {', '.join(wider.added)}; --no-widen turns this off.")
    say(f"{results.total:,} found." + (f" Next page: --cursor {results.cursor}" if results.cursor else ""))


@app.command()
def export(
    context: typer.Context,
    form: Annotated[str, typer.Option("--format", help="jsonl, csv, oai_dc, qdc, marc21, ead, cdwalite and more.")],
    name: Annotated[str | None, typer.Argument(help="The source; all of them if none is named.")] = None,
    output: Annotated[Path | None, typer.Option(help="A folder, to write one file a record.")] = None,
) -> None:
    """Stream the published records to standard output."""
    from unioncat import formats
    from unioncat.catalogue import reading
    from unioncat.formats.markup import DECLARATION

    writer = formats.get(form)
    catalogue = catalogue_of(context)
    names = [catalogue.source(name).name] if name else [each.name for each in reading.collections(catalogue)]
    _finish_remaps(catalogue)
    around, records = reading.context(catalogue), reading.every(catalogue, name)
    if output is None:
        write(writer.stream(names, records, around), None)
        return
    output.mkdir(parents=True, exist_ok=True)
    count, declaration = 0, DECLARATION if writer.extension == "xml" else b""
    for record in records:
        write([declaration, writer.record(record, around)], output / f"{record.id}.{writer.extension}")
        count += 1
    say(f"Wrote {count:,} files to {output}.")


def _finish_remaps(catalogue: Catalogue) -> None:
    """Finish any remap that was broken off. Importing the harvester takes longer than a search, so look first."""
    if any(source.is_remapping for source in catalogue.sources()):
        from unioncat.jobs import recovery

        recovery.finish_remaps(catalogue)
