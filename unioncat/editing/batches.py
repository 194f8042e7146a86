"""Applying a previewed change to a set of records, finding it again, and undoing it.

The batch is noted first. Each record is then stored with its revision in one transaction, so whatever a crash leaves
can be undone, and an undo that was cut short can be run again.
"""

from __future__ import annotations

import secrets
from collections.abc import Mapping
from dataclasses import asdict, dataclass
from typing import Literal

from unioncat.account import Account
from unioncat.accounts import audit
from unioncat.catalogue.catalogue import Catalogue
from unioncat.catalogue.staff_fields import Sight
from unioncat.editing import bulk, records
from unioncat.editing.field_change import FieldChange
from unioncat.errors import NotFoundError, StaleError, UsageError
from unioncat.messages import Message
from unioncat.revision import Revision
from unioncat.source import Source, stamp
from unioncat.store import batches, revisions
from unioncat.store.batches import Batch

State = Literal["changed", "put back", "edited", "deleted", "passed"]

LISTED = 100

_STALE = Message("It has been edited or deleted since the preview.")
_NO_EFFECT = Message("The change no longer makes a difference to it.")


@dataclass(frozen=True, slots=True)
class Member:
    """One of a batch's records, as it stands now."""

    id: str
    number: str
    title: str
    state: State  # `edited` and `deleted` say what has happened since; `passed` that the batch did not change it
    reason: str = ""


@dataclass(frozen=True, slots=True)
class Summary:
    batch: Batch
    changed: int
    put_back: int


def _undo_of(id: str) -> str:
    return f"{id}-undo"


def apply(catalogue: Catalogue, by: Account, source: Source, change: FieldChange, previewed: Mapping[str, int]) -> str:
    """Change each record that is still at its previewed revision, and return the batch's id."""
    batch = Batch(secrets.token_hex(8), source.name, by.name, stamp(), **asdict(change), size=len(previewed))
    with records.session(catalogue, by, source, batch=batch.id) as session:
        bulk.require_possible(session, change, len(previewed))
        if session.source.version != source.version:
            raise StaleError(Message("{label} has changed", label=Message("The version of the mapping")))
        with catalogue.database.atomic() as connection:
            batches.add(connection, batch)
        audit.log(catalogue, by, "batch.apply", source.name, _described(batch, batch.size))
        reasons: dict[str, str] = {}
        for id, revision in previewed.items():
            try:
                if checked := bulk.drafted(session, change, session.current(id, revision)):
                    session.save(checked)
                else:
                    reasons[id] = _NO_EFFECT
            except UsageError as fault:
                reasons[id] = _STALE if isinstance(fault, StaleError) else fault.args[0]
        with catalogue.database.atomic() as connection:
            batches.set_reasons(connection, batch.id, reasons)
    return batch.id


def _described(batch: Batch, count: int) -> Message:
    """Say which field was changed. The values stay out of the audit log, as they may be restricted."""
    path = f"{batch.level}/{batch.path}".removeprefix("/")
    return Message("{path}, in {count:,} records", path=path, count=count)


def undo(catalogue: Catalogue, by: Account, source: Source, id: str) -> None:
    """Give each record that has not been edited since its state before the batch, as a new revision."""
    by.require_rank("N")
    with records.session(catalogue, by, source, batch=_undo_of(id)) as session:
        batch = get(catalogue, by, source, id)
        waiting = [(made, last) for made, last, state in _states(catalogue, batch) if state == "changed"]
        if not waiting:
            raise UsageError(Message("nothing of this batch is left to undo"))
        audit.log(catalogue, by, "batch.undo", source.name, _described(batch, len(waiting)))
        reasons = dict(batch.reasons)
        for made, last in reversed(waiting):  # a number that one record gave up may have gone to a later one
            reasons.pop(made.record, None)
            try:
                session.restore(made.record, made.number - 1, last.number)
            except UsageError as fault:
                reasons[made.record] = fault.args[0]
        with catalogue.database.atomic() as connection:
            batches.set_reasons(connection, id, reasons)


def _states(catalogue: Catalogue, batch: Batch) -> list[tuple[Revision, Revision, State]]:
    """Return each revision that the batch made, with its record's latest one and its state."""
    with catalogue.database.snapshot() as connection:
        made = revisions.of_batch(connection, batch.source, batch.id)
        put_back = {each.record for each in revisions.of_batch(connection, batch.source, _undo_of(batch.id))}
        latest = revisions.latest(connection, [each.record for each in made])

    def state(each: Revision) -> State:
        if each.record in put_back:
            return "put back"
        if (last := latest[each.record]).action == "deleted":
            return "deleted"
        return "changed" if last.content == each.content else "edited"  # a later change may have been undone

    return [(each, latest[each.record], state(each)) for each in made]


def _visible(catalogue: Catalogue, by: Account, source: Source, id: str | None) -> list[Batch]:
    sight = Sight(catalogue.mapping(source).profile, by, {})
    with catalogue.database.read() as connection:
        return [
            each for each in batches.latest(connection, source.name, LISTED, id) if sight.sees(each.level, each.path)
        ]


def get(catalogue: Catalogue, by: Account, source: Source, id: str) -> Batch:
    for batch in _visible(catalogue, by, source, id) if id.isprintable() else ():
        return batch
    raise NotFoundError(Message("there is no such batch"))


def recent(catalogue: Catalogue, by: Account, source: Source) -> list[Summary]:
    """Return the source's latest batches, less those of levels and fields above the account's rank."""
    found = _visible(catalogue, by, source, None)
    with catalogue.database.read() as connection:
        counts = batches.count_revisions(connection, [id for each in found for id in (each.id, _undo_of(each.id))])
    return [Summary(each, counts[each.id], counts[_undo_of(each.id)]) for each in found]


def members(catalogue: Catalogue, batch: Batch) -> list[Member]:
    """Return the records that the batch passed over, and then those that it changed."""
    changed = [
        Member(
            made.record,
            last.source_id,
            last.title,
            state,
            batch.reasons.get(made.record, "") if state == "changed" else "",
        )
        for made, last, state in _states(catalogue, batch)
    ]
    ids = {each.id for each in changed}
    passed = [id for id in batch.reasons if id not in ids]
    with catalogue.database.read() as connection:
        latest = revisions.latest(connection, passed)
    # The ids came with a form, so only this source's records of the batch's level are named.
    named = {
        id: (e.source_id, e.title) for id, e in latest.items() if (e.source, e.level) == (batch.source, batch.level)
    }
    return [*(Member(id, *named.get(id, (id, "")), "passed", batch.reasons[id]) for id in passed), *changed]
