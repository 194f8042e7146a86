"""Turning what was entered into a payload, and finding what is wrong with it. Nothing is stored here."""

from __future__ import annotations

import secrets
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from datetime import datetime
from functools import cached_property
from zoneinfo import ZoneInfo

from lxml import etree

from unioncat.editing import checks, filling, lookups, stamps
from unioncat.editing.checks import Finding
from unioncat.editing.entry import Entry, from_values
from unioncat.editing.reading import Catalogued, Reader
from unioncat.editing.table import form_table, level_rules
from unioncat.errors import UsageError
from unioncat.ingest.arrivals import Mapper
from unioncat.ingest.intake.draft import Arrival, is_usable, key_of
from unioncat.ingest.revising import Item
from unioncat.ingest.writer import Writer
from unioncat.mappings import native_values
from unioncat.mappings.field_table import walk
from unioncat.mappings.levels import LevelRules
from unioncat.mappings.native_values import Element
from unioncat.mappings.payloads import OpenPayload, element_name
from unioncat.messages import Message
from unioncat.native import Native
from unioncat.profile import Label
from unioncat.record import Issue, Mapped, Record, record_id
from unioncat.revision import Values

_NEW = ""  # stands for the id of a record that has none yet


@dataclass(slots=True)
class Checked:
    item: Item
    arrival: Arrival
    mapped: Mapped
    entry: Entry  # with every generated value, also those that are not stored
    findings: list[Finding]
    before: Catalogued | None = None
    is_unchanged: bool = False

    @property
    def values(self) -> Values:
        return self.entry.as_values()

    @property
    def errors(self) -> list[Issue]:
        return [each.issue for each in self.findings if each.issue.severity == "error"]

    @property
    def warnings(self) -> list[Issue]:
        """Return the warnings that the stored record did not have."""
        return [each.issue for each in self.findings if each.is_new and each.issue.severity == "warning"]


def _is_open(rules: LevelRules, record: Entry, group: Entry) -> tuple[bool, bool]:
    """Return whether the `public_if` of the level holds, and whether that of the group does."""
    return bool(rules.public_if and rules.public_if(record)), bool(group.row.public_if and group.row.public_if(group))


class Drafter(Reader):
    """Prepares new and changed records for one account."""

    @cached_property
    def _mapper(self) -> Mapper:
        return Writer(self.catalogue, self.source, read_date=self.read_date).mapper

    def entry_of(self, rules: LevelRules, values: Values) -> Entry:
        return from_values(values, form_table(self.mapping, rules.level.name)).fill_out()

    def comparable(self, rules: LevelRules, values: Values | Entry) -> Values:
        """Return what a person has entered: the values without the stamps and without what the form generates."""
        if isinstance(entry := values, dict):
            filling.mark_generated(entry := self.entry_of(rules, entry))
        return entry.as_values(lambda each: not (each.is_generated or each.field.role))

    def labeller(self, rules: LevelRules) -> Callable[[str], Label]:
        """Return a function that gives the label of the field at a path."""
        table = form_table(self.mapping, rules.level.name)

        def label_of(path: str) -> Label:
            entry = from_values({}, table)
            for name in path.split("/"):
                entry = entry.add_part(name)
            return entry.label

        return label_of

    def findings(self, record: Catalogued) -> list[Finding]:
        """Return what is wrong with a stored record."""
        entry = self.entry_of(record.rules, record.values)
        own = checks.own_findings(entry) if record.item else ()
        return [*own, *checks.located(entry, record.rules, record.stored.mapped)]

    def editable(self, record: Catalogued) -> Item:
        if record.item and record.item.is_outdated:
            raise UsageError(
                Message(
                    "a later file left this record out, or its update was rejected; mend the rejected one, or delete "
                    "this one and restore it"
                )
            )
        if record.item:
            return record.item
        if record.stored.implied:
            raise UsageError(Message("this record is made from the records under it; change those instead"))
        if record.stored.is_live:
            raise UsageError(Message("this record has no form, because only its description has been kept"))
        raise UsageError(Message("this part of a file could not be read; correct the file, and import it again"))

    def new_item(self, payload: OpenPayload) -> Item:
        return Item(record_id(self.source.name, f"? {secrets.token_hex(16)}"), payload, {}, {})

    def check_new(
        self, level: str | None, values: Values | Entry, parent: str = "", *, checked: bool = False
    ) -> Checked:
        """Check a new record. `checked` stamps it as checked by the account."""
        self.by.require_rank("N")
        rules = self.rules(level_rules(self.mapping, level).level.name)
        entry = values if isinstance(values, Entry) else self._with_presets(rules, values)
        self.mark_level(rules, entry)
        name = element_name(self.mapping, rules.level.name)
        if parent and rules.nested:
            item = self.editable(self.get(parent))
            above = item.elements[parent]
            element = above.makeelement(etree.QName(etree.QName(above).namespace, name).text)
            item.payload.nest(above, element)
        else:
            identifier = "" if "id" in rules.rules else secrets.token_hex(6)
            item = self.new_item(OpenPayload(self.mapping, Native("xml", f"<{name}/>".encode(), identifier)))
            element = item.payload.root
        item.elements[_NEW] = element
        self._write(item, _NEW, rules, entry, None, checked)
        return self.check_element(item, _NEW, rules, entry)

    def mark_level(self, rules: LevelRules, entry: Entry) -> None:
        """Fill the blank fields by which the mapping knows a record of this level."""
        known = {row.field.path for row in walk(entry.row.rows)}
        for path, value in rules.when_values.items():
            if path in known and not any(each.text for each in entry.at(path)):
                entry.put(path, [value])

    def _with_presets(self, rules: LevelRules, values: Values) -> Entry:
        """Return a program's values, where a field that it leaves out starts as it would on the form."""
        given = {each.address for each in from_values(values, form_table(self.mapping, rules.level.name)).every()}
        entry = self.entry_of(rules, values)
        filling.fill(entry)
        for each in entry.every():
            group = each.group_of
            is_wanted = (group.has_values or group.field.required or group is entry) and not each.is_hidden
            if is_wanted and not (each.text or each.address in given or each.row.by or each.row.is_group):
                was_open = _is_open(rules, entry, group)
                each.text = each.field.preset or ""
                if _is_open(rules, entry, group) != was_open:  # a preset opens nothing that nobody has looked at
                    each.text = ""
        return entry

    def check(self, record: Catalogued | str, values: Values | Entry, *, checked: bool = False) -> Checked:
        """Check a change to a record."""
        record = self.get(record) if isinstance(record, str) else record
        item, rules, before = self.editable(record), record.rules, self.entry_of(record.rules, record.values)
        if isinstance(entry := values, dict):
            entry = self.entry_of(rules, entry)
            filling.carry_over(entry, before)
        changed = self._write(item, record.id, rules, entry, before, checked)
        return replace(self.check_element(item, record.id, rules, entry, record), is_unchanged=not changed)

    def check_restored(self, record: Catalogued, payload: OpenPayload, earlier: Element) -> Checked:
        """Check the return of an earlier revision. It comes back as it was, with the stamps that it had."""
        item = self.editable(record)
        element, rows = item.elements[record.id], record.rules.rows or {}
        # A revision has what stood around its record only if the record was alone then.
        if len(item.payload.members) == 1 and (element is item.payload.root or earlier is not payload.root):
            payload.place = item.payload.place
            item.payload, item.elements[record.id] = payload, earlier
        elif item.payload.inside(element) or element.getparent() is None:
            native_values.write(element, native_values.values_of(earlier, rows), rows, item.payload.members)
        else:
            earlier.tail = element.tail
            element.addprevious(earlier)
            element.tail = None
            native_values.remove(element)
            item.elements[record.id] = earlier
            item.payload.members = item.payload.members - {element} | {earlier}
        return self.check_element(item, record.id, record.rules, None, record)

    def _write(self, item: Item, id: str, rules: LevelRules, entry: Entry, before: Entry | None, checked: bool) -> bool:
        """Complete the entry and write it into the record's element. Return False if nothing has changed."""
        stamps.keep(entry, before)
        filling.clean(entry, before)
        is_same = before is not None and filling.to_store(entry, before) == before.as_values()
        filling.fill(entry)
        filling.drop_unused(entry, before)
        if before and not checked and (is_same or filling.to_store(entry, before) == before.as_values()):
            return False
        today = datetime.now(ZoneInfo(self.catalogue.settings.timezone)).date()
        roles = (*(stamps.CHANGED if before else stamps.ADDED), *(stamps.CHECKED if checked else ()))
        stamps.stamp(entry, rules.level.roles(), roles, self.by.signature, today)
        element, rows = item.elements[id], form_table(self.mapping, rules.level.name)
        native_values.write(element, filling.to_store(entry, before), rows, item.payload.members)
        # Where an empty field means open, a missing one means restricted. An edit does not open what came without it.
        for path in (rules.columns.get(key, ()) for key, allowed in rules.open_values.items() if "" in allowed):
            if before is None or any(each.text for each in before.at("/".join(path))):
                native_values.add_empty(element, path, rows)
        return True

    def arrival(self, item: Item) -> tuple[Arrival, dict[str, Mapped]]:
        """Map the item's payload as it now stands. Return that, and what has become of each of its records."""
        arrival = self._mapper.read(item.payload.native())
        at = item.payload.elements_at(mapped.position for mapped in arrival.records)
        by_element = {at[mapped.position or 0]: mapped for mapped in arrival.records}
        found = {id: by_element[element] for id, element in item.elements.items() if element in by_element}
        arrival.item = item.id
        arrival.addresses = {each.position or 0: item.addresses.get(id, id) for id, each in found.items() if id}
        return arrival, found

    def check_element(
        self, item: Item, id: str, rules: LevelRules, entry: Entry | None = None, before: Catalogued | None = None
    ) -> Checked:
        """Check a record as its element now has it. Without an `entry` it is a restored one, whose blanks may stay."""
        arrival, found = self.arrival(item)
        mapped = found.get(id) or Mapped(Record("", self.source.name, "", "rejected"))
        earlier: list[Finding] = []
        if is_restored := entry is None:
            entry = self.entry_of(
                rules, native_values.values_of(item.elements[id], rules.rows or {}, item.payload.members)
            )
        elif before:
            earlier = self.findings(before)
        findings = [*checks.own_findings(entry), *checks.located(entry, rules, mapped)]
        findings = checks.graded(findings, findings if is_restored else earlier, checks.id_entries(entry, rules))
        if (mapped.record.level or "") != rules.level.name or id not in found:
            findings = [*(each for each in findings if each.issue.rule == "required"), self._misread(rules, mapped)]
        elif is_usable(mapped):
            findings += self._damage(item, id, arrival, found)
            findings += lookups.findings(self, rules, entry, mapped, item.addresses.get(id, id), before)
        return Checked(item, arrival, mapped, entry, findings, before)

    def _misread(self, rules: LevelRules, mapped: Mapped) -> Finding:
        message = Message(
            "With these values the mapping does not take the record for one of the level {level}.",
            level=rules.level.label.zh,
        )
        return Finding(Issue("unreadable", "error", message, None, mapped.record.level))

    def _damage(self, item: Item, id: str, arrival: Arrival, found: dict[str, Mapped]) -> Iterator[Finding]:
        """Yield an error if the change would add or break another record of the payload, or repeat an id in it."""
        keys = [key_of(each) for each in arrival.records if is_usable(each)]
        others = (found.get(other) for other, stored in item.records.items() if stored.is_live and other != id)
        if keys.count(key_of(found[id])) > 1:
            yield Finding(Issue("duplicate", "error", lookups.TAKEN, "id", found[id].record.source_id))
        elif len(arrival.records) > len(item.payload.members):
            yield Finding(
                Issue("unreadable", "error", Message("A record that is nested in it must be added by itself."))
            )
        elif not all(each and is_usable(each) for each in others):
            yield Finding(Issue("unreadable", "error", Message("This would break a record that is nested in it.")))
