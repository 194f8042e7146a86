"""`unioncat report`: what is wrong with a source's records, and the cataloguers' lists. Also `discard-history`."""

from __future__ import annotations

import sys
from pathlib import Path
from typing import Annotated, Any, Literal

import typer

from unioncat.account import OPERATOR
from unioncat.cli.common import catalogue_of, say, write
from unioncat.errors import UsageError
from unioncat.messages import Message, joined
from unioncat.revision import Action

app = typer.Typer()

Kind = Literal[
    "validation", "records", "proofreading", "statistics", "register", "duplicates", "spreadsheet", "history"
]
Format = Literal["text", "json", "csv", "xlsx", "html"]

_SUFFIXES: dict[str, Format] = {".json": "json", ".csv": "csv", ".xlsx": "xlsx", ".html": "html"}
_LISTS = ("records", "proofreading", "statistics", "register", "history")
_ONLY_FOR = {
    "column": ("proofreading",),
    "by": ("statistics",),
    "holder": ("register",),
    "file": ("spreadsheet",),
    "action": ("history",),
}


def _condition(text: str) -> Any:
    return typer.Option(help=text, rich_help_panel="Which records a list covers")


@app.command()
def report(
    context: typer.Context,
    name: Annotated[str, typer.Argument(help="The source; duplicates and --why need none.", show_default=False)] = "",
    form: Annotated[Format | None, typer.Option("--format", help="By default the output's suffix, else text.")] = None,
    output: Annotated[Path | None, typer.Option(help="A file, in place of standard output.")] = None,
    kind: Annotated[Kind, typer.Option(help="Which report.")] = "validation",
    why: Annotated[
        str | None, typer.Option(metavar="TEXT", help="Why is the record with this number, title or link missing?")
    ] = None,
    table: Annotated[str, typer.Option(help="Only this table of the report, such as issues or fill.")] = "",
    title: Annotated[str, typer.Option(help="The report's title.")] = "",
    language: Annotated[
        Literal["en", "zh-Hant"] | None,
        typer.Option(help="Of headings and advice; it also gives words in place of codes."),
    ] = None,
    column: Annotated[list[str] | None, typer.Option(help="A field to proofread; repeat it for more.")] = None,
    by: Annotated[str, typer.Option(help="The field whose values the statistics count.")] = "",
    holder: Annotated[str, typer.Option(help="The rights holder on each page of the register.")] = "",
    file: Annotated[str, typer.Option(help="The spreadsheet to mark, if the source has several.")] = "",
    action: Annotated[Action | None, typer.Option(help="The kind of change that the history lists.")] = None,
    status: Annotated[Literal["published", "withheld", "rejected", "deleted"] | None, _condition("Its status.")] = None,
    level: Annotated[str | None, _condition("Its level, as the mapping names it.")] = None,
    rule: Annotated[str | None, _condition("It has an issue under this rule.")] = None,
    field: Annotated[str | None, _condition("It has an issue in this field.")] = None,
    value: Annotated[str | None, _condition("It has an issue with this value.")] = None,
    filled: Annotated[str | None, _condition("This field has a value.")] = None,
    equals: Annotated[str | None, _condition("The value that the --filled field has.")] = None,
    empty: Annotated[str | None, _condition("This field has no value.")] = None,
    since: Annotated[str | None, _condition("Catalogued on or after this date.")] = None,
    until: Annotated[str | None, _condition("Catalogued on or before this date.")] = None,
    nature: Annotated[Literal["new", "updated"] | None, _condition("Entered, or updated.")] = None,
    cataloguer: Annotated[str | None, _condition("By this cataloguer.")] = None,
    group: Annotated[str | None, _condition("By this work group, in a catalogued source.")] = None,
    number_from: Annotated[str | None, _condition("The first of the partner's numbers.")] = None,
    number_to: Annotated[str | None, _condition("The last of the partner's numbers.")] = None,
    system_from: Annotated[int | None, _condition("The first system number.")] = None,
    system_to: Annotated[int | None, _condition("The last system number.")] = None,
) -> None:
    """Report on a source's records. Reports are for staff: they show restricted values."""
    from unioncat.reports import making, tables
    from unioncat.reports.conditions import Selection
    from unioncat.reports.marking import workbooks
    from unioncat.reports.wording import Wording

    asked = Selection(
        status, level, rule, field, value, filled, equals, empty, since, until, nature, cataloguer, number_from,
        number_to, system_from, system_to, group,
    )  # fmt: skip
    _check(context, kind, list(asked.conditions()))
    form = form or _SUFFIXES.get(output.suffix.lower() if output else "", "xlsx" if kind == "spreadsheet" else "text")
    if form == "xlsx" and output is None and sys.stdout.isatty():
        raise UsageError(Message("a workbook cannot be shown in a terminal; add --output FILE.xlsx"))
    words = Wording(language or "en")
    if kind == "spreadsheet":
        if form != "xlsx" or table or title:
            raise UsageError(Message("a marked spreadsheet is always XLSX, and takes no --table or --title"))
        write([workbooks.marked(catalogue_of(context), name, file, words).content], output)
        return
    wanted = making.ReportRequest(
        kind if why is None else "why",
        name,
        asked,
        title,
        identifier=why or "",
        columns=column or (),
        by=by,
        holder=holder,
        action=action or "",
    )
    made = making.whole(catalogue_of(context), wanted, words)
    write(tables.render(made.only(table) if table else made, form, tables.Style.for_programs(language, title)), output)


@app.command("discard-history")
def discard_history(
    context: typer.Context,
    name: Annotated[str, typer.Argument(help="A catalogued source.", show_default=False)],
    years: Annotated[int, typer.Option(help="How many years of revisions to keep.", show_default=False)],
    seen: Annotated[int | None, typer.Option(help="The count that was shown. Without it, nothing goes.")] = None,
) -> None:
    """Count a source's old revisions, or discard them for good. A record keeps its first and its latest."""
    from unioncat.editing import retention

    catalogue = catalogue_of(context)
    source = catalogue.source(name)
    if seen is not None:
        gone = retention.discard(catalogue, OPERATOR, source, years, seen)
        say(
            Message("Revisions from before {day} that were discarded: {count:,}", day=gone.before, count=gone.revisions)
        )
        return
    found = retention.outdated(catalogue, OPERATOR, source, years)
    say(
        Message("Revisions from before {day} that can be discarded: {count:,}", day=found.before, count=found.revisions)
    )
    if found.revisions:
        say(Message("To discard them for good, run this again with --seen {count}", count=found.revisions))


def _check(context: typer.Context, kind: str, conditions: list[str]) -> None:
    """Refuse an option that this report would ignore, so that nobody takes the report for a narrower one."""
    given = context.params
    if not given["name"] and kind != "duplicates" and given["why"] is None:
        raise UsageError(Message("name the source to report on; `unioncat source list` shows them"))
    if given["why"] is not None and kind != "validation":
        raise UsageError(Message("--why is a report of its own, so it takes no --kind"))
    used = {name: kinds for name, kinds in _ONLY_FOR.items() if given[name]} | dict.fromkeys(conditions, _LISTS)
    for name, kinds in used.items():
        if kind not in kinds:
            option, needed = name.replace("_", "-"), joined(kinds, Message(" or "))
            raise UsageError(Message("--{option} needs --kind {kinds}", option=option, kinds=needed))
    try:
        "".join(str(text) for text in given.values() if isinstance(text, str)).encode()
    except UnicodeError:
        raise UsageError(Message("the arguments must be UTF-8 text")) from None
