"""What a form starts with: a blank record, one under another record, the next like the last, or a stored one."""

from __future__ import annotations

import re

from unioncat.editing import checks, filling
from unioncat.editing.drafts import Drafter
from unioncat.editing.entry import Entry, from_values, starting_value
from unioncat.editing.reading import Catalogued
from unioncat.editing.table import form_table
from unioncat.mappings.images import places_of
from unioncat.mappings.levels import LevelRules
from unioncat.mappings.native_values import listed
from unioncat.profile import Level
from unioncat.revision import Values

_LAST_NUMBER = re.compile(r"[0-9]{1,18}(?=[^0-9]*$)")


def blank(drafter: Drafter, rules: LevelRules, under: Catalogued | None = None) -> Entry:
    """Return a new record with its presets, and with what its level takes from the record that it is added from."""
    entry = from_values({}, form_table(drafter.mapping, rules.level.name)).fill_out(presets=True)
    drafter.mark_level(rules, entry)
    if under:
        above = drafter.entry_of(under.rules, under.values)
        filling.fill(above)
        for path, rule in rules.form.added_from.get(under.level, {}).items():
            entry.put(path, rule.values(above))
    filling.fill(entry)
    return entry


def stored(drafter: Drafter, record: Catalogued) -> Entry:
    entry = drafter.entry_of(record.rules, record.values)
    filling.mark_generated(entry)
    filling.fill(entry)
    return entry


def like(drafter: Drafter, record: Catalogued) -> tuple[Entry, Entry | None]:
    """Return a copy to be made into the next record, and the field in which its number has been counted on.

    Left out are its stamps, its images, its unique values and its state of proofreading.
    """
    entry = stored(drafter, record)
    numbering = [e for e in checks.id_entries(entry, record.rules) if e.text and not e.is_generated]
    counted = next((each for each in reversed(numbering) if _LAST_NUMBER.search(each.text)), None)
    states = {path for each in entry.every() for path in each.row.control.needed_paths}
    places = places_of(record.rules)
    of_images = {path for place in places for path in (place.path, *place.fills.values())}
    for each in entry.every():
        if each is counted:
            each.text = _LAST_NUMBER.sub(lambda found: str(int(found[0]) + 1).zfill(len(found[0])), each.text)
        elif each.row.control.needs or each.field.path in states:
            each.text = starting_value(each.field)
        elif each.field.role or each.field.path in of_images or (each.row.control.unique and not each.is_generated):
            each.clear()
    filling.fill(entry)
    return entry, counted


def addable_under(record: Catalogued, levels: list[LevelRules]) -> list[LevelRules]:
    """Return those of the levels of which a record can be added from this one."""
    nests = record.item is not None and record.stored.is_live
    return [rules for rules in levels if record.level in rules.form.added_from or (rules.nested and nests)]


def links_of(level: str, levels: list[LevelRules]) -> dict[str, Level]:
    """Return the levels that the fields of a record of this level link to, by the field's path."""
    return {
        each.form.linked_from: each.level for each in levels if each.form.linked_from and level in each.form.added_from
    }


def gather(drafter: Drafter, record: Catalogued, entry: Entry) -> Entry:
    """Return the entry with the fields that its level `gathers` taken from the record's members."""
    members = [each for each in drafter.members(record.stored) if drafter.may_open(each.record.level)]
    described = [drafter.get(each.id) for each in members if not each.implied]
    trees = [stored(drafter, each) for each in described if not each.rules.level.side_file]
    values = entry.as_values()
    for path, theirs in record.rules.form.gathers.items():
        found = [part.as_values() for tree in trees for part in tree.at(theirs) if part.has_values]
        *groups, name = path.split("/")
        group: Values = values
        for step in groups if found else ():
            group[step] = next((each for each in listed(group.get(step)) if isinstance(each, dict)), {})
            group = group[step]
        if found:
            group[name] = list({repr(each): each for each in found}.values())
    gathered = drafter.entry_of(record.rules, values)
    filling.mark_generated(gathered)
    return gathered


def merged(base: Values, mine: Values, theirs: Values) -> Values:
    """Return my values, with theirs in each field that I have left as it was."""
    found: Values = {}
    for name in theirs | mine:
        was, own, other = (listed(each.get(name)) for each in (base, mine, theirs))
        if all(len(each) == 1 and isinstance(each[0], dict) for each in (was, own, other)):
            found[name] = merged(was[0], own[0], other[0])
        elif chosen := other if own == was else own:
            found[name] = chosen if len(chosen) > 1 else chosen[0]
    return found
