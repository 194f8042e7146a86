"""The checks that compare an entered record with the source's other records."""

from __future__ import annotations

from collections.abc import Iterator

from unioncat.editing import checks
from unioncat.editing.checks import Finding
from unioncat.editing.entry import Entry
from unioncat.editing.reading import Catalogued, Reader
from unioncat.ingest.intake.draft import key_of
from unioncat.mappings.levels import LevelRules
from unioncat.messages import Message
from unioncat.record import Issue, Mapped, record_id
from unioncat.store import records

TAKEN = Message("Another record has this number already.")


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
    for other in holders:
        if other.is_live and not other.implied and other.id != id:
            yield Finding(Issue("duplicate", "error", TAKEN, "id", mapped.record.source_id), place, other.id)
    if parents and not has_parent:
        named = (mapped.implied[0] if mapped.implied else mapped).parents[0]
        message = Message("There is no record {number} for it to lie under.", number=named)
        is_new = not before or before.stored.mapped.parents != mapped.parents
        yield Finding(Issue("orphan", "warning" if mapped.follows_parent else "info", message), is_new=is_new)
    if before and before.stored.is_live and before.stored.key != key and not rules.nested:
        left = [each for each in reader.members(before.stored) if each.payload != before.stored.payload]
        if left:
            message = Message("{count:,} records name it by its old number, and must be changed too.", count=len(left))
            yield Finding(Issue("orphan", "warning", message, "id", before.stored.record.source_id), place)
