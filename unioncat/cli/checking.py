"""`unioncat source check`: trying an endpoint for known faults."""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path
from typing import Annotated, Literal

import typer

from unioncat.cli.common import catalogue_of, say, settings_of, write
from unioncat.errors import UsageError
from unioncat.messages import Message
from unioncat.source import Source

Format = Literal["text", "html", "json"]

_SUFFIXES: dict[str, Format] = {".json": "json", ".html": "html", ".htm": "html"}


def check(
    context: typer.Context,
    target: Annotated[str, typer.Argument(metavar="NAME|URL", help="A source, or an OAI-PMH base URL.")],
    prefix: Annotated[str, typer.Option(help="The metadata prefix; by default the source's, else oai_dc.")] = "",
    sets: Annotated[list[str] | None, typer.Option("--set", help="A set to try; repeat it for more.")] = None,
    language: Annotated[Literal["en", "zh-Hant"], typer.Option(help="Of the findings and the advice.")] = "en",
    output: Annotated[Path | None, typer.Option(help="A file, in place of standard output.")] = None,
    form: Annotated[Format | None, typer.Option("--format", help="By default the output's suffix, else text.")] = None,
) -> None:
    """Try an endpoint for known faults, and write a page for its programmer. Exit 1 if it has a fault."""
    from unioncat.manage import endpoint_check
    from unioncat.reports.endpoint_check import render, worded
    from unioncat.reports.wording import Wording

    if not "".join((target, prefix, *(sets or ()))).isprintable():
        raise UsageError(Message("a location, prefix or set cannot hold control characters"))
    source = Source("", target.strip())
    if source.is_endpoint:
        settings = settings_of(context)
    elif any(mark in target for mark in ":/.@?"):  # no source's name, and it may hold a key that must not be echoed
        raise UsageError(Message("an endpoint's address must begin with http:// or https://"))
    else:
        catalogue = catalogue_of(context)
        settings, source = catalogue.settings, endpoint_check.with_prefix(catalogue, catalogue.source(target))
    source = replace(source, prefix=prefix or source.prefix, set_spec="\n".join(filter(None, sets or source.sets)))
    result = endpoint_check.check(settings, source)
    page = worded(result, Wording(language))
    write([render(page, form or _SUFFIXES.get(output.suffix.lower() if output else "", "text"))], output)
    if output:
        say(page["summary"])
    if result.has_fault:
        raise typer.Exit(1)
