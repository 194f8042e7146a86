"""The checks that compare an entered record with the source's other records."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from unioncat.catalogue import staff_search
from unioncat.catalogue.authorities.checking import doubt
from unioncat.dates import Span
from unioncat.editing import checks
from unioncat.editing.checks import Finding
from unioncat.editing.entry import Entry, from_values
from unioncat.editing.reading import Catalogued, Reader
from unioncat.ingest import foreseeing
from unioncat.ingest.intake.draft import key_of, parent_of
from unioncat.mappings.levels import LevelRules
from unioncat.mappings.native_values import flattened
from unioncat.mappings.records import map_record
from unioncat.mappings.validation import Inspection
from unioncat.messages import Message, joined
from unioncat.record import Issue, Mapped, record_id
from unioncat.store import records
from unioncat.stored import Stored

TAKEN = Message("Another record has this number already.")
_TWICE = Message("This record has the value twice.")
_MOST = 5000  # records with one value, among which those under one parent are sought


def findings(
    reader: Reader, rules: LevelRules, entry: Entry, mapped: Mapped, id: str, before: Catalogued | None
) -> Iterator[Finding]:
    name, key = reader.source.name, key_of(mapped)
    numbering = [each for each in checks.id_entries(entry, rules) if each.text and not each.is_generated]
    place = numbering[-1].address if numbering else ""
    parents = {record_id(name, each) for each in (mapped.implied[0] if mapped.implied else mapped).parents}
    with reader.catalogue.database.read() as connection:
        holders = [each for each in records.known_as(connection, name, [key]).values() if each.key == key]
        has_parent = bool(records.named(connection, name, parents))
    rivals = [each for each in holders if each.is_live and not each.implied and each.id != id]
    for other in rivals:
        yield Finding(Issue("duplicate", "error", TAKEN, "id", mapped.record.source_id), place, other.id)
    held = set(flattened(before.values)) if before else set()
    for each in entry.every():
        if each.text and (each.field.path, each.text) not in held:
            yield from _about_value(reader, rules, each, mapped, {id, *(other.id for other in rivals)})
    if parents and not has_parent:
        message = Message("There is no record {number} for it to lie under.", number=parent_of(mapped))
        is_new = not before or before.stored.mapped.parents != mapped.parents
        yield Finding(Issue("orphan", "warning" if mapped.follows_parent else "info", message), is_new=is_new)
    if before and before.stored.is_live and before.stored.key != key and not rules.nested:
        left = [each for each in reader.members(before.stored) if each.payload != before.stored.payload]
        if count := _opened(reader, replace(before.stored, mapped=mapped, key=key), left):
            message = Message(
                "{count:,} records that name it by its old number would become public; withhold or move them first.",
                count=count,
            )
            yield Finding(Issue("orphan", "error", message, "id", before.stored.record.source_id), place)
        elif left:
            message = Message("{count:,} records name it by its old number, and must be changed too.", count=len(left))
            yield Finding(Issue("orphan", "warning", message, "id", before.stored.record.source_id), place)


def _opened(reader: Reader, renumbered: Stored, left: list[Stored]) -> int:
    """Count the withheld records that would be public once they no longer follow this one."""
    if not (withheld := [each.id for each in left if each.record.status == "withheld"]):
        return 0
    with reader.catalogue.database.read() as connection:
        placed = foreseeing.placed(connection, reader.source, [renumbered])
    return sum(placed[id].record.status == "published" for id in withheld if id in placed)


def _about_value(reader: Reader, rules: LevelRules, entry: Entry, mapped: Mapped, known: set[str]) -> Iterator[Finding]:
    """Yield what other records and the authority files have against a new value. The `known` records do not count."""
    control = entry.row.control
    if control.unique and (others := [e for e in _sharing(reader, rules, entry, mapped) if e.id not in known]):
        yield checks.issue_at(entry, "duplicate", _shared_with(others), others[0].id)
    elif control.unique and _is_repeated(entry):
        yield checks.issue_at(entry, "duplicate", _TWICE)
    if control.authority:
        kind, old_names = control.authority, bool(control.preferred_name)
        if message := doubt(reader.catalogue, kind, entry.text, mapped.record.dates, variants_allowed=old_names):
            found = checks.issue_at(entry, "vocabulary", message)
            # Other words than names are free keywords, which wait among the candidates.
            yield found if kind == "person" else replace(found, issue=replace(found.issue, severity="info"))


def _sharing(reader: Reader, rules: LevelRules, entry: Entry, mapped: Mapped) -> list[Stored]:
    """Return the level's records that have the field's value, or those of them that have the same parent."""
    found = staff_search.with_value(
        reader.catalogue, reader.source, rules.level.name, entry.field.path, entry.text, _MOST
    )
    return [each for each in found if entry.row.control.unique != "parent" or each.mapped.parents == mapped.parents]


def _is_repeated(entry: Entry) -> bool:
    root = entry
    while root.parent is not None:
        root = root.group_of
    return sum(each.text == entry.text for each in root.at(entry.field.path)) > 1


def _shared_with(others: list[Stored]) -> Message:
    titles = joined((each.record.title for each in others[:3]), Message(", "))
    return Message("This value is already used in {titles}.", titles=titles)


def _as_mapped(reader: Reader, rules: LevelRules, root: Entry) -> Mapped:
    copy = from_values(root.as_values(), root.row.rows)  # mapping changes its tree
    return map_record(rules, copy, reader.source.name, reader.read_date, Inspection())


def dates_of(reader: Reader, rules: LevelRules, root: Entry) -> list[Span]:
    """Return the dates of a record as it stands on its form."""
    return _as_mapped(reader, rules, root).record.dates


def verdict(reader: Reader, rules: LevelRules, root: Entry, entry: Entry, id: str) -> tuple[Message, bool]:
    """Return what the button that checks for duplicates says, and whether the value is taken."""
    if not entry.text:
        return Message("Enter a value first."), True
    if others := [each for each in _sharing(reader, rules, entry, _as_mapped(reader, rules, root)) if each.id != id]:
        return _shared_with(others), True
    return (_TWICE, True) if _is_repeated(entry) else (Message("No other record has this value."), False)


def holder_of_number(reader: Reader, rules: LevelRules, root: Entry) -> Stored | None:
    """Return the live record that has the number which this one would get."""
    number = next(iter(_as_mapped(reader, rules, root).aliases), "")
    with reader.catalogue.database.read() as connection:
        found = records.named(connection, reader.source.name, [record_id(reader.source.name, number)])
    return next((each for each in found if number and each.record.level == rules.level.name), None)


def menu_from(reader: Reader, level: str, path: str) -> list[str]:
    return staff_search.values_of(reader.catalogue, reader.source, level, path) if reader.may_open(level) else []
