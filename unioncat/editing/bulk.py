"""Changing one field across a set of records: the set, the fields that can be chosen, and each record's new form."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from unioncat.account import Account
from unioncat.catalogue import staff_search
from unioncat.catalogue.catalogue import Catalogue
from unioncat.catalogue.staff_fields import Sight, label_of
from unioncat.editing import field_change, filling
from unioncat.editing.drafts import Checked, Drafter
from unioncat.editing.entry import Entry
from unioncat.editing.field_change import FieldChange
from unioncat.editing.reading import Catalogued, Reader
from unioncat.editing.table import form_table
from unioncat.errors import UsageError
from unioncat.mappings import Mapping
from unioncat.messages import Message
from unioncat.profile import Label
from unioncat.source import Source
from unioncat.store import records

MOST_RECORDS = 500


def chosen(
    catalogue: Catalogue, by: Account, source: Source, ticked: Sequence[str], search: staff_search.Search | None
) -> dict[str, list[str]]:
    """Return the ids of the records that the search finds, or else of the ticked ones, by each level with a form."""
    if search:
        by_level = staff_search.ids_by_level(catalogue, by, source, search)
    else:
        reader, by_level = Reader(catalogue, by, source), {}
        with catalogue.database.read() as connection:
            found = records.get(connection, filter(str.isprintable, ticked))
        for each in (found[id] for id in dict.fromkeys(ticked) if id in found):
            record = each.record
            if record.source == source.name and record.status != "deleted" and reader.may_open(record.level):
                by_level.setdefault(record.level or "", []).append(each.id)
    with_form = [rules.level.name for rules in catalogue.mapping(source).levels]
    return {name: by_level[name] for name in with_form if name in by_level}


def fields(reader: Reader, level: str) -> list[str]:
    """Return the paths of the level's fields that the account may change in this way."""
    sight = Sight(reader.mapping.profile, reader.by, {})
    table = form_table(reader.mapping, sight.level(level).name)
    return [path for path in field_change.changeable(table) if sight.sees(level, path)]


def label(mapping: Mapping, level: str, path: str) -> Label:
    """Return a field's name as the level's form has it. An old batch may name a level that has gone."""
    has_form = any(rules.level.name == level for rules in mapping.levels)
    table = {name: row.field for name, row in form_table(mapping, level).items()} if has_form else {}
    return label_of(replace(mapping.profile.level(level), fields=table), path)


def require_possible(reader: Reader, change: FieldChange, size: int) -> None:
    reader.source.require_catalogued()
    reader.by.require_rank("N")
    require_size(size)
    if change.path not in fields(reader, change.level):
        raise UsageError(Message("choose a field that can be changed"))
    field_change.check(change, form_table(reader.mapping, change.level))


def require_size(size: int) -> None:
    if not size:
        raise UsageError(Message("tick at least one record that has a form"))
    if size > MOST_RECORDS:
        raise UsageError(
            Message(
                "one change can take up to {most:,} records, and this set has {size:,}; narrow the search",
                most=MOST_RECORDS, size=size,
            )
        )  # fmt: skip


def drafted(drafter: Drafter, change: FieldChange, record: Catalogued) -> Checked | None:
    """Check the record as its form would have it after the change; return None if it would stay as it is."""
    drafter.editable(record)
    if record.level != change.level:
        raise UsageError(Message("it is of another level"))
    values = field_change.applied(change, form_table(drafter.mapping, change.level), record.values)
    if values == record.values:
        return None
    entry, before = (drafter.entry_of(record.rules, each) for each in (values, record.values))
    filling.carry_over(entry, before)
    held = {(each.address, each.text) for each in before.at(change.path)}
    for each in entry.at(change.path):
        if (each.address, each.text) not in held:
            filling.follow(entry, each)
    filling.fill(entry)
    _drop_repeats(entry, before, change.path)
    checked = drafter.check(record, entry)
    return None if checked.is_unchanged else checked


def _drop_repeats(entry: Entry, before: Entry, path: str) -> None:
    """Keep only the first of the values or groups that the change has made alike."""
    while path:
        held = [each.as_values() for each in before.at(path)]
        for each in entry.at(path)[::-1]:
            group, values = each.group_of, each.as_values()
            alike = [part for part in group.parts(each.name) if part.as_values() == values]
            if values and alike[0] is not each and held.count(values) < 2:
                group.keep_only([part for part in group.parts() if part is not each])
        path = path.rpartition("/")[0]
