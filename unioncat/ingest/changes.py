"""What a run changed, and what a held one would change: record by record, and field by field. For staff only."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Literal

from unioncat.account import OPERATOR, Account
from unioncat.catalogue import runs
from unioncat.catalogue.catalogue import Catalogue
from unioncat.catalogue.clearance import Clearance, clearance_of
from unioncat.errors import NotFoundError
from unioncat.messages import Message
from unioncat.record import Record
from unioncat.source import Run
from unioncat.store import chunks, held_updates, journal, records, sources, tallies
from unioncat.store.journal import Before, Journal
from unioncat.stored import HeldUpdate, Hold

Kind = Literal["new", "changed", "deleted", "withheld", "published", "renamed", "rejected"]

_PAGE = 500
_RUNS_SEARCHED = 2000


@dataclass(frozen=True, slots=True)
class FieldChange:
    field: str  # a common field's name, or a native field's path
    removed: list[str]
    added: list[str]


@dataclass(frozen=True, slots=True)
class Change:
    kind: Kind
    id: str
    source_id: str
    title: str
    fields: list[FieldChange] = field(default_factory=list)


def find_run(catalogue: Catalogue, name: str, number: int | None = None) -> Run:
    """Return the run with this number; by default the latest that changed anything, or else the latest."""
    with catalogue.database.read() as connection:
        found = sources.latest_runs(connection, name, _RUNS_SEARCHED, **({"id": number} if number is not None else {}))
        for run in found:
            if run.counts["new"] or journal.page(connection, run.id, "", 1):
                return run
    if not found:
        raise NotFoundError(Message("{name} has had no such run", name=name))
    return found[0]


def of_run(catalogue: Catalogue, run: Run, reader: Account = OPERATOR) -> Iterator[Change]:
    """Return the run's changes in order of id. Raise NotFoundError if they are no longer kept.

    Here and in `held`, a change is left out if the record is above the reader's rank before it or after it.
    """
    with catalogue.database.read() as connection:
        kept = journal.state(connection, run.id)[0]
    if kept is None or run.started < runs.kept_since(catalogue):
        raise NotFoundError(
            Message(
                "the changes of run {number} are not kept; each run's are kept for {days} days",
                number=run.id, days=catalogue.settings.undo_days,
            )
        )  # fmt: skip
    return _of_run(
        catalogue, run, clearance_of(catalogue, catalogue.source(run.source), reader), first=kept is Journal.FIRST
    )


def _of_run(catalogue: Catalogue, run: Run, clearance: Clearance, *, first: bool) -> Iterator[Change]:
    last = ""
    while True:
        with catalogue.database.read() as connection:
            if first:
                ids = journal.ids_created_by(connection, run.source, run.finished or "9999", last, _PAGE)
                page = [Before(id, "deleted", id, None) for id in ids]
            else:
                page = journal.page(connection, run.id, last, _PAGE)
            left = journal.after_run(connection, run.source, run.id, [each.id for each in page])
        if not page:
            return
        for before in page:
            after = left.get(before.id)
            yield from filter(None, [_change(before.record, after.record if after else None, clearance)])
        last = page[-1].id


def held(catalogue: Catalogue, name: str, reader: Account = OPERATOR) -> Iterator[Change]:
    """Yield what a release would change: the renamed records, the other updates, and the deletions."""
    clearance = clearance_of(catalogue, catalogue.source(name), reader)
    with catalogue.database.read() as connection:
        matches = held_updates.matched(connection, name)
        leaving = tallies.leaving(connection, name)
    for batch in chunks(matches, _PAGE):
        with catalogue.database.read() as connection:
            found = records.get(connection, (each.record for each in batch))
        for match in (each for each in batch if each.record in found and clearance.allows(found[each.record].record)):
            old = found[match.record].record
            yield Change("renamed", old.id, old.source_id, old.title, [_id_change(old.source_id, match.source_id)])
    yield from _held_updates(catalogue, name, {each.key for each in matches}, clearance)
    for ids in chunks(sorted(leaving), _PAGE):
        with catalogue.database.read() as connection:
            found = records.get(connection, ids)
        yield from filter(None, (_change(found[id].record, None, clearance) for id in ids if id in found))


def _held_updates(catalogue: Catalogue, name: str, matched_keys: set[str], clearance: Clearance) -> Iterator[Change]:
    after = 0
    while True:
        with catalogue.database.read() as connection:
            updates, after = held_updates.page(connection, name, Hold, after)
            present = records.get(connection, (each.replaces for each in updates if each.replaces))
        if not updates:
            return
        for update in updates:
            stored = present.get(update.replaces or "")
            if not (update.example and update.example.id in matched_keys):
                live = stored.record if stored and stored.is_live else None
                yield from filter(None, [_held_change(update, live, clearance)])


def _held_change(update: HeldUpdate, present: Record | None, clearance: Clearance) -> Change | None:
    shown = present or update.example
    if shown and (update.cause is Hold.REJECTED or (update.example and update.example.status == "rejected")):
        return Change("rejected", shown.id, shown.source_id, shown.title) if clearance.allows(shown) else None
    if present and update.example:
        update.example.parent = present.parent  # which is decided only when it is stored
    return _change(present, update.example, clearance)


def _change(before: Record | None, after: Record | None, clearance: Clearance) -> Change | None:
    if not all(clearance.allows(record) for record in (before, after) if record):
        return None
    if before is None or after is None:
        record = before or after
        kind: Kind = "deleted" if before else "new" if after and after.status == "published" else "withheld"
        return Change(kind, record.id, record.source_id, record.title) if record else None
    old, new = _values(before), _values(after)
    fields = [_id_change(before.source_id, after.source_id)] if before.source_id != after.source_id else []
    for name in dict.fromkeys([*old, *new]):
        was, now = old.get(name, []), new.get(name, [])
        if was != now:
            both = set(was) & set(now) if set(was) != set(now) else set()  # if only the order differs, show it
            fields.append(FieldChange(name, [v for v in was if v not in both], [v for v in now if v not in both]))
    # A native value that a common field shows need not be said twice.
    said = {(*each.removed, None, *each.added) for each in fields if each.field in (*before.fields, *after.fields)}
    common = {"id", *before.fields, *after.fields}
    fields = [each for each in fields if each.field in common or (*each.removed, None, *each.added) not in said]
    if before.status != after.status:
        return Change(after.status, before.id, after.source_id, after.title, fields)
    if before == after:
        return None
    # As in a run's counts, "changed" is said only of a published record.
    kind = "withheld" if after.status == "withheld" else "changed"
    return Change(kind, before.id, after.source_id, before.title, fields)


def _id_change(before: str, after: str) -> FieldChange:
    return FieldChange("id", [before], [after])


def _values(record: Record) -> dict[str, list[str]]:
    native: dict[str, list[str]] = {}
    for path, value in record.native_values():
        native.setdefault(f"native:{path}", []).append(value)
    single = {"level": record.level, "parent": record.parent, "link": record.link, "thumbnail": record.thumbnail}
    spans = [span.edtf or f"{span.earliest or ''}/{span.latest or ''}" for span in record.dates]
    others = {name: [value] for name, value in single.items() if value} | {"dates": spans, "related": record.related}
    return record.fields | native | others
