"""What a form fills in by itself: fixed and generated values, and the menus that depend on other fields."""

from __future__ import annotations

from collections.abc import Collection

from unioncat.editing.entry import Entry, starting_value
from unioncat.mappings.rules import Rule
from unioncat.mappings.validation import fits_derivation
from unioncat.mappings.value_cleanup import clean_value, in_codes
from unioncat.profile import Codes
from unioncat.revision import Values

_PASSES = 4  # a generated value may be made from one that stands later in the table


def rule_of(entry: Entry) -> Rule | None:
    return entry.row.control.fill or entry.row.derive


def _generated(entry: Entry) -> list[str]:
    group, rule = entry.group_of, rule_of(entry)
    if rule is None or (group.row.whole and not _agrees_with_what_is_typed(group)):
        return []
    return rule.values(group)


def _agrees_with_what_is_typed(group: Entry) -> bool:
    typed = [part for part in group.parts() if part.text and part.is_listed and not part.is_generated]
    return fits_derivation(group, group.row.rows, typed)


def mark_generated(root: Entry) -> None:
    """Mark the values of a stored record that are still what their rules give."""
    for entry in root.every():
        if entry.text and rule_of(entry):
            # A rule may read its own group, and must not find there what it is asked to give.
            held = [(each, each.text) for each in entry.group_of.parts(entry.name)]
            for each, _ in held:
                each.text = ""
            generated = _generated(entry)
            for each, text in held:
                each.text = text
            entry.is_generated = generated == [text for _, text in held if text]


def carry_over(root: Entry, before: Entry) -> None:
    """Mark the values that were generated before and have come back unchanged, so that they are made again."""
    mark_generated(before)
    generated = {(each.field.path, each.text) for each in before.every() if each.is_generated}
    for entry in root.every():
        entry.is_generated = (entry.field.path, entry.text) in generated


def clean(root: Entry, before: Entry | None) -> None:
    """Put new numbers and codes in their plain form, and undo any change to a fixed value."""
    held = {(each.field.path, each.text) for each in before.every()} if before else set()
    for entry in root.every():
        if (entry.field.path, entry.text) in held and entry.text:
            continue
        if entry.row.control.fixed and rule_of(entry):
            entry.is_generated = True
        elif entry.row.control.fixed and _is_due(entry, before):
            entry.text = starting_value(entry.field)
        elif entry.text:
            make_plain(entry)


def make_plain(entry: Entry) -> None:
    text = clean_value(entry.text, entry.row)
    entry.text = entry.row.synonyms.get(text, text)


def _is_due(fixed: Entry, before: Entry | None) -> bool:
    """Whether a fixed value is to be written. An imported record that came without one is not given it."""
    if before is None:
        return bool(fixed.text) or fixed.field.required or fixed.group_of.parent is None
    return bool(fixed.text) or any(each.text for each in before.at(fixed.field.path))


def fill(root: Entry) -> None:
    """Generate each value that is blank or was generated, and complete the pairs of a code table."""
    for entry in list(root.every()):
        if not entry.text:
            _complete_pair(entry)
        elif not entry.is_generated:
            _select_upper(entry, only_if_blank=True)
    for _ in range(_PASSES):
        firsts = [each for each in root.every() if rule_of(each) and each.group_of.parts(each.name)[0] is each]
        if not any(list(map(_generate, firsts))):
            return


def _generate(first: Entry) -> bool:
    """Fill a field's occurrences unless one was typed, and return whether that changed any."""
    group = first.group_of
    entries = group.parts(first.name)
    if any(each.text and not each.is_generated for each in entries):
        return False
    before = [each.text for each in entries if each.text]
    for each in entries:
        each.text = ""
    values = [] if first.is_hidden or _is_in_unused_group(first) else _generated(first)
    values = values or [text for text in before[:1] if text == starting_value(first.field)]
    for number, value in enumerate(values):
        entry = entries[number] if number < len(entries) else group.add_part(first.name)
        entry.text, entry.is_generated = value, True
    return values != before


def _is_in_unused_group(entry: Entry) -> bool:
    """Whether a value would bring into being an occurrence that has a restriction of its own, or is one of several."""
    group = entry.group_of
    while group.parent is not None:
        is_spare = group.field.repeats and len(group.group_of.parts(group.name)) > 1
        if (group.row.public_if or is_spare) and not group.is_typed_in:
            return True
        group = group.group_of
    return False


def menu(entry: Entry) -> list[str]:
    """Return the codes that the field may have, given the fields that choose among them."""
    tables: list[Codes] = [entry.field.codes or {}]
    for path in entry.row.by:
        keys = path.values(entry.group_of)
        under = [table[key] for table in tables for key in keys or table if key in table]
        tables = [{codes: None} if isinstance(codes, str) else codes or {} for codes in under]
    return list(dict.fromkeys(code for table in tables for code in table))


def _pairs(entry: Entry) -> dict[str, str]:
    """Return the table that pairs this field's codes with those of the field above it, if it is of that kind."""
    codes = entry.field.codes or {}
    pairs = {code: pair for code, pair in codes.items() if isinstance(pair, str)}
    return pairs if len(entry.row.by) == 1 and not any(isinstance(each, dict) for each in codes.values()) else {}


def _complete_pair(entry: Entry) -> None:
    if pairs := _pairs(entry):
        entry.text = next((pairs[key] for key in entry.row.by[0].values(entry.group_of) if key in pairs), "")


def _select_upper(entry: Entry, *, only_if_blank: bool) -> None:
    codes = [code for code, pair in _pairs(entry).items() if pair == entry.text]
    for upper in entry.row.by[0].nodes(entry.group_of)[:1] if codes else ():
        if upper.text not in codes and not (only_if_blank and upper.text):
            upper.text = codes[0]


def choices(entry: Entry) -> list[str]:
    """Return a menu's entries. Both fields of a pair offer all of theirs, since each selects the other."""
    return list(dict.fromkeys(_pairs(entry).values())) or menu(entry)


def follow(root: Entry, changed: Entry, chosen_since: Collection[Entry] = ()) -> None:
    """Bring the menus that depend on a changed field into line with it. A value that was typed in one stays."""
    if not any(upper in chosen_since for path in changed.row.by for upper in path.nodes(changed.group_of)):
        _select_upper(changed, only_if_blank=False)
    for entry in root.every():
        depends = entry not in chosen_since and any(changed in path.nodes(entry.group_of) for path in entry.row.by)
        if depends and entry.text not in menu(entry) and in_codes(entry.text, entry.field.codes):
            entry.text = ""
            follow(root, entry, chosen_since)


def drop_unused(group: Entry, before: Entry | None) -> None:
    """Blank the starting values of what is hidden, and of an optional group that nobody has begun to fill in."""
    for part in group.parts():
        is_new = not (before and any(each.has_values for each in before.at(part.field.path)))
        is_spare = len(group.parts(part.name)) > 1 and group.parts(part.name)[0] is not part and part.row.is_group
        is_untouched = (is_new or is_spare) and not part.is_typed_in
        is_optional = part.row.is_group and not part.field.required
        if is_untouched and (part.is_hidden or (is_optional and not _stands_alone(part))):
            for each in (part, *part.every()):
                each.text = each.text if each.field.role else ""
        else:
            drop_unused(part, before)


def _stands_alone(group: Entry) -> bool:
    """Whether a group's presets or generated values say something by themselves, and it lacks nothing required."""
    fields = [each for each in group.every() if not each.row.is_group]
    says = any(each.text and (each.is_generated or each.field.preset) for each in fields)
    is_restriction_alone = bool(group.row.public_if)
    lacks = any(each.field.required and not each.text and each.parent is group for each in fields)
    return says and not is_restriction_alone and not lacks


def to_store(root: Entry, before: Entry | None) -> Values:
    """Return the values without the derived ones that the mapping can be left to make from what is public."""
    held = {each.field.path for each in before.every() if each.text} if before else set()
    private = {each.field.path for each in root.every() if each.field.staff or each.row.public_if}

    def is_stored(entry: Entry) -> bool:
        if not (entry.is_generated and (rule := entry.row.derive)) or entry.row.control.fill:
            return True
        path = entry.field.path
        reads = ["/".join(read) for read in rule.reads]
        apart = [group for group in private if not f"{path}/".startswith(f"{group}/")]
        reveals = any(f"{read}/".startswith(f"{group}/") for read in reads for group in apart)
        # A stored record is given none that it lacked, since a restriction is judged on what is stored.
        is_wanted = path in held if before else entry.field.required or entry.row.agrees or bool(entry.field.preset)
        return is_wanted and not reveals

    return root.as_values(is_stored)
