"""A run's final counts, taken from what it did to the store, so that they agree with its changes and its totals.

While a run works it counts what arrives. That leaves out what follows from it: implied ancestors, records that follow
their parent, and what a later page does to an earlier one.
"""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass
from typing import TYPE_CHECKING

from unioncat.catalogue.catalogue import Catalogue
from unioncat.source import Run
from unioncat.store import journal, records, tallies
from unioncat.store.journal import Journal
from unioncat.stored import LIVE

if TYPE_CHECKING:
    from sqlalchemy import Connection


@dataclass(frozen=True, slots=True)
class Tally:
    revision: int | None  # of the source, when it was counted
    implied: int
    moves: tallies.Moves | None  # None for a run that ended before it could keep a journal


@dataclass(frozen=True, slots=True)
class Balance:
    """The way from a source's published and withheld records before a run to those after it."""

    steps: dict[str, tuple[int, int]]
    covers_source: bool  # so that the run's counts add up to the totals


def settle(connection: Connection, run: Run) -> Tally:
    """Give a run that has ended its totals and its final counts, and return what is to be kept with them."""
    revision = tallies.revision(connection, run.source)  # first, so that a change in between is counted again
    run.totals = totals = records.totals(connection, run.source)
    implied, kept = tallies.count_implied(connection, run.source), journal.state(connection, run.id)[0]
    if kept is None:
        return Tally(revision, implied, None)
    if kept is Journal.FIRST:
        moves = Counter({("deleted", status): totals[status] for status in LIVE})
    else:
        moves = tallies.moves_since(connection, run.id)
    new, changed = moves["deleted", "published"] + moves["withheld", "published"], moves["published", "published"]
    run.counts.update(
        new=new,
        changed=changed,
        deleted=sum(moves[status, "deleted"] for status in LIVE),
        withheld=sum(count for (_, after), count in moves.items() if after == "withheld"),
    )
    if kept is Journal.FIRST or _covers_source(run):
        unchanged = totals["published"] - new - changed
        run.counts.update(unchanged=unchanged, withheld=totals["withheld"], rejected=totals["rejected"])
    return Tally(revision, implied, moves)


def _covers_source(run: Run) -> bool:
    """Whether the run went through all of its source, so that its counts add up to the source's totals."""
    return (run.full or run.kind == "remap") and run.outcome in ("ok", "held")


def balance(catalogue: Catalogue, run: Run) -> Balance | None:
    """Return how a run moved its source's totals, if that is known."""
    with catalogue.database.read() as connection:
        moves = tallies.saved_moves(connection, run.id)
    if moves is None:
        return None
    opened, closed = moves["withheld", "published"], moves["published", "withheld"]
    steps = {
        "added": (moves["deleted", "published"], moves["deleted", "withheld"]),
        "opened": (opened, -opened),
        "closed": (-closed, closed),
        "deleted": (-moves["published", "deleted"], -moves["withheld", "deleted"]),
    }
    published, withheld = (run.totals[status] for status in LIVE)
    before = published - sum(step[0] for step in steps.values()), withheld - sum(step[1] for step in steps.values())
    return Balance({"before": before, **steps, "after": (published, withheld)}, _covers_source(run))
