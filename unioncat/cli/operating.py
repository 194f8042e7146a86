"""`unioncat schedule`, `backup` and `restore`."""

from __future__ import annotations

import signal
import time
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from unioncat.cli import logs
from unioncat.cli.common import catalogue_of, say
from unioncat.errors import UnavailableError

if TYPE_CHECKING:
    from unioncat.catalogue import Catalogue

app = typer.Typer()


@app.command()
def schedule(context: typer.Context) -> None:
    """Harvest each source on its schedule, until stopped. `serve` does this too."""
    from unioncat.jobs.recovery import recovering
    from unioncat.scheduler import scheduling

    catalogue = catalogue_of(context, create=True)
    logs.verbose()
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    with suppress(KeyboardInterrupt), scheduling(catalogue), recovering(catalogue):
        while True:
            time.sleep(3600)


@app.command()
def backup(
    context: typer.Context,
    file: Annotated[Path, typer.Argument(help="The ZIP file to write.")],
    force: Annotated[
        bool, typer.Option("--force", help="Replace a backup even if it holds more than this one.")
    ] = False,
) -> None:
    """Save the whole catalogue to one file, while it runs."""
    from unioncat.catalogue.backup import save

    catalogue = catalogue_of(context)
    signal.signal(signal.SIGTERM, signal.default_int_handler)  # so that the partial file is removed
    save(catalogue, file, force=force)
    say(f"Saved {_contents(catalogue)} to {file}. It holds restricted records: keep it private.")


@app.command()
def restore(
    context: typer.Context,
    file: Annotated[Path, typer.Argument(help="A file that `backup` wrote, on either database.")],
    redate: Annotated[
        bool, typer.Option("--redate", help="Give every record a new datestamp, so that harvesters fetch it again.")
    ] = False,
) -> None:
    """Fill an empty catalogue from a backup, and build its index."""
    from unioncat.catalogue import backup, indexing

    catalogue = catalogue_of(context, create=True)
    manifest = backup.restore(catalogue, file, redate=redate)
    say(f"Restored {_contents(catalogue)} as of {manifest.made}.")
    say(
        "If the catalogue changed after that, run `unioncat harvest` before you serve it, "
        "and ask those who harvest from you for one full harvest."
    )
    if manifest.repository_id != catalogue.settings.repository_id:
        say(f"Set repository_id to “{manifest.repository_id}” again, or every OAI identifier will change.")
    try:
        indexing.reindex(catalogue)
    except UnavailableError as fault:
        say(f"The records are stored, but not yet searchable; the index will catch up when it can: {fault}")


def _contents(catalogue: Catalogue) -> str:
    from unioncat.catalogue import reading

    count, published = len(catalogue.sources()), sum(reading.sizes(catalogue).values())
    return f"{count:,} source{'' if count == 1 else 's'} with {published:,} published records"
