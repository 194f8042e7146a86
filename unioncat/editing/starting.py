"""What a form starts with: a blank record, one under another record, the next like the last, or a stored one."""

from __future__ import annotations

import re

from unioncat.editing import checks, filling
from unioncat.editing.drafts import Drafter
from unioncat.editing.entry import Entry, from_values, starting_value
from unioncat.editing.reading import Catalogued
from unioncat.editing.table import form_table
from unioncat.mappings.field_table import walk
from unioncat.mappings.images import places_of
from unioncat.mappings.levels import LevelRules
from unioncat.mappings.native_values import listed
from unioncat.profile import Level
from unioncat.record import record_id
from unioncat.reports.numbers import is_made_here
from unioncat.revision import Values
from unioncat.stored import Stored

_LAST_NUMBER = re.compile(r"[0-9]{1,18}(?=[^0-9]*$)")


def blank(drafter: Drafter, rules: LevelRules, under: Catalogued | None = None) -> Entry:
    """Return a new record with its presets, and with what its level takes from the record that it is added from."""
    entry = from_values({}, form_table(drafter.mapping, rules.level.name)).fill_out(presets=True)
    drafter.mark_level(rules, entry)
    _open_main_groups(entry, rules)
    if under:
        above = drafter.entry_of(under.rules, under.values)
        filling.fill(above)
        for path, rule in rules.form.added_from.get(under.level, {}).items():
            entry.put(path, rule.values(above))
    filling.fill(entry)
    return entry


def _open_main_groups(entry: Entry, rules: LevelRules) -> None:
    """Give a place to the long groups that name a record and its creators, which nearly every record has."""
    main = [branches for name, branches in rules.common.items() if name.partition(".")[0] in ("title", "creator")]
    for name in {path[0] for branches in main for branch in branches for path in branch.reads}:
        row = entry.row.rows.get(name)
        if row and not entry.parts(name) and not any(each.field.preset for each in walk(row.rows)):
            entry.add_part(name).start(presets=True)
    entry.fill_out()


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
    counted = _serial_numbers(entry, record)
    states = {path for each in entry.every() for path in each.row.control.needed_paths}
    places = places_of(record.rules)
    of_images = {path for place in places for path in (place.path, *place.fills.values())}
    for place in places:  # the last of a run of scans and their count belong to the images too
        for group in {each.group_of for each in entry.at(place.path)}:
            ends = [node for key in ("last", "count") if key in place.paths for node in place.paths[key].nodes(group)]
            of_images |= {each.field.path for each in ends if isinstance(each, Entry)}
    for each in entry.every():
        if each in counted:
            each.text = _LAST_NUMBER.sub(lambda found: str(int(found[0]) + 1).zfill(len(found[0])), each.text)
        elif each.row.control.needs or each.field.path in states:
            each.text = starting_value(each.field)
        elif each.field.role or each.field.path in of_images or (each.row.control.unique and not each.is_generated):
            each.clear()
            each.text = starting_value(each.field)
    drafter.mark_level(record.rules, entry)
    filling.clean(entry, None)  # an imported record may lack the fixed values that a new one gets
    filling.fill(entry)
    return entry, next(iter(counted), None)


def _serial_numbers(entry: Entry, record: Catalogued) -> list[Entry]:
    """Return the field with which the record's number ends, and those that repeat it. The others say where it lies."""
    number = record.stored.record.source_id
    typed = [each for each in checks.id_entries(entry, record.rules) if each.text and not each.is_generated]
    if not typed or is_made_here(number):
        return []
    within = [each for each in reversed(typed) if each.text in number]
    last = max(within, key=lambda each: (number.rfind(each.text) + len(each.text), len(each.text)), default=typed[-1])
    if not _LAST_NUMBER.search(last.text):
        return []
    # Two parts of one number may be equal by chance, as in 001-001.
    is_one_part = number.count(last.text) == 1
    same = [each for each in entry.every() if each.text == last.text and (each in typed or each.name == last.name)]
    return same if is_one_part else [last]


def addable_under(record: Catalogued, levels: list[LevelRules]) -> list[LevelRules]:
    """Return those of the levels of which a record can be added from this one."""
    nests = record.item is not None and record.stored.is_live
    return [rules for rules in levels if record.level in rules.form.added_from or (rules.nested and nests)]


def links_of(level: str, levels: list[LevelRules]) -> dict[str, Level]:
    """Return the levels that the fields of a record of this level link to, by the field's path."""
    return {
        each.form.linked_from: each.level for each in levels if each.form.linked_from and level in each.form.added_from
    }


def _awaiting(drafter: Drafter, rules: LevelRules, entry: Entry) -> list[Stored]:
    """Return the records that will lie under a new one, in shelf order."""
    mapped = drafter.check_new(rules.level.name, entry.as_values()).mapped
    numbers = [mapped.record.source_id, *mapped.aliases]
    return drafter.naming_parent([record_id(drafter.source.name, each) for each in numbers])


def gather(drafter: Drafter, rules: LevelRules, entry: Entry, id: str = "") -> Entry:
    """Return the entry with the fields that its level `gathers` taken from its members. A new record has no `id`."""
    members = drafter.members(drafter.get(id).stored) if id else _awaiting(drafter, rules, entry)
    members = [each for each in members if drafter.may_open(each.record.level)]
    described = [drafter.get(each.id) for each in members if not each.implied]
    trees = [stored(drafter, each) for each in described if not each.rules.level.side_file]
    values = entry.as_values()
    for path, theirs in rules.form.gathers.items():
        found = [part.as_values() for tree in trees for part in tree.at(theirs) if part.has_values]
        *groups, name = path.split("/")
        group: Values = values
        for step in groups if found else ():
            group[step] = next((each for each in listed(group.get(step)) if isinstance(each, dict)), {})
            group = group[step]
        if found:
            group[name] = list({repr(each): each for each in found}.values())
    gathered = drafter.entry_of(rules, values)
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
