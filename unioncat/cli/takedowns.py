"""`unioncat withhold`: a manager's take-down."""

from __future__ import annotations

from typing import Annotated

import typer

from unioncat.account import OPERATOR
from unioncat.cli.common import catalogue_of, say, show_table
from unioncat.errors import UsageError
from unioncat.messages import Message

app = typer.Typer()


@app.command()
def withhold(
    context: typer.Context,
    ids: Annotated[list[str] | None, typer.Argument(metavar="[ID]...", help="Records' ids, or their pages.")] = None,
    source: Annotated[str, typer.Option(metavar="NAME", help="A whole source, in place of records.")] = "",
    reason: Annotated[str, typer.Option(help="Why; it goes into the audit log, and the partner can read it.")] = "",
    alone: Annotated[bool, typer.Option("--alone", help="Leave the records that lie under these public.")] = False,
    undo: Annotated[bool, typer.Option("--undo", help="Lift the take-down instead.")] = False,
    listing: Annotated[bool, typer.Option("--list", help="List the take-downs in force instead.")] = False,
) -> None:
    """Take records, each with all that lies under it, or a whole source out of every public output."""
    from unioncat.catalogue import reading
    from unioncat.manage import takedown_actions

    catalogue = catalogue_of(context)
    if listing:
        found = takedown_actions.in_force(catalogue, **({"source": source} if source else {}))
        rows = ((each.record or each.source, each.scope, each.at, each.account, each.reason) for each in found)
        show_table(["WHAT", "SCOPE", "SINCE", "BY", "REASON"], rows)
        return
    if bool(ids) == bool(source):
        raise UsageError(Message("name either some records or, with --source, one source"))
    names = {source} if source else {takedown_actions.find_record(catalogue, id).record.source for id in ids or ()}
    before = sum(reading.size(catalogue, name) for name in names)
    if undo:
        lifted = takedown_actions.of_records(catalogue, ids) if ids else takedown_actions.of_source(catalogue, source)
        takedown_actions.undo(catalogue, OPERATOR, lifted, reason)
    elif ids:
        takedown_actions.withhold_records(catalogue, OPERATOR, ids, reason, alone=alone)
    else:
        takedown_actions.withhold_source(catalogue, OPERATOR, catalogue.source(source), reason)
    after = sum(reading.size(catalogue, name) for name in names)
    done = "Undone" if undo else "Taken down"
    say(f"{done}. Public records in {', '.join(sorted(names))}: {before:,} before, {after:,} now.")
