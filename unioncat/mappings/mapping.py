"""A compiled mapping: finds the records in a payload, and maps each."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial

import orjson
from lxml import etree

from unioncat import dates, xmltext
from unioncat.mappings.field_table import rename_alternatives
from unioncat.mappings.flat import flat_record
from unioncat.mappings.layout import layout_of
from unioncat.mappings.levels import LevelRules
from unioncat.mappings.limits import RuleError, limit_issue
from unioncat.mappings.member_ids import MemberIds
from unioncat.mappings.paths import Path
from unioncat.mappings.rdf import with_graphs
from unioncat.mappings.records import map_record, reject, shelf_mark
from unioncat.mappings.rows import cached_key, edited_row_tree, ranked, row_tree
from unioncat.mappings.transforms import ReadDate
from unioncat.mappings.tree import Node, detach, dismantle, from_stream, from_xml, to_xml
from unioncat.mappings.validation import Inspection, values_in
from unioncat.messages import Message
from unioncat.native import EDITED_ROW, RESTRICTED_MARK, UNREADABLE_MARK, Native
from unioncat.profile import Profile
from unioncat.record import SIDE_SHELF, Entry, Issue, Mapped, Record, flatten, record_id

_MARK = UNREADABLE_MARK.encode()
_RESTRICTED = RESTRICTED_MARK.encode()
_RESTRICTED_ROW = f'{{"{RESTRICTED_MARK}":'.encode()
_NO_ID = Issue("required", "error", Message("The record has no id: the mapping's `id` gives nothing."), "id")


@dataclass(slots=True)
class _FoundRecord:
    """A record in a payload."""

    rules: LevelRules
    node: Node
    within: _FoundRecord | None
    inspection: Inspection
    restricted: bool = False
    is_unmarked: bool = False
    source_id: str = ""
    members: int = 0
    position: int = 0
    broken_at: str = ""  # the line of a part of it that the reader could not read for certain

    def outermost(self) -> _FoundRecord:
        return self.within.outermost() if self.within else self


class Mapping:
    def __init__(self, profile: Profile, levels: list[LevelRules], staff: list[Path], digest: str) -> None:
        self.profile, self.digest = profile, digest
        self.levels, self._staff = levels, staff
        self._nested = [rules for rules in levels if rules.nested]
        self._linked = any(rules.rules.keys() & {"parent", "related"} for rules in levels)
        self._only_copies = len(levels) == 1 and levels[0].only_copies and not staff
        self._open_values: dict[str, set[str]] = {}
        for rules in levels if len(levels) > 1 else ():
            for key, values in rules.open_values.items():
                self._open_values.setdefault(key, set()).update(values)
        self.layout = layout_of(levels, profile.prefix)

    def apply(self, native: Native, source: str, read_date: ReadDate = dates.read) -> list[Mapped]:
        """Map every record in the payload, parents first. An unreadable payload gives one rejected record."""
        return list(self.records(native, source, read_date))

    def records(self, native: Native, source: str, read_date: ReadDate) -> Iterator[Mapped]:
        """Yield what `apply` returns, freeing the payload's tree on the way."""
        if native.kind == "unreadable":
            yield _unreadable(native, source, native.issues)
            return
        if order := self.profile.date_order:
            read_date = partial(read_date, order=order)  # type: ignore[call-arg]
        is_plain = self._only_copies and native.kind == "xml" and _RESTRICTED not in native.payload
        if is_plain and native.place != EDITED_ROW and (flat := flat_record(native.payload)):
            only = _FoundRecord(self.levels[0], flat, None, Inspection())
            mapped = self._map(only, native, None, source, read_date)
            mapped.issues[:0] = native.issues
            yield mapped
            if flat.is_built:
                dismantle([flat])
            return
        try:
            root, found = self._open(native)
        except (RuleError, TimeoutError) as fault:  # in a condition, so the payload's restrictions are not known
            mapped = _unreadable(native, source, [*native.issues, limit_issue(fault)])
            mapped.restricted = True
            yield mapped
            return
        if not found:
            yield _unreadable(native, source, [*native.issues, Issue("unreadable", "error", self._no_record(root))])
        ids = MemberIds((e.node, e.rules, e.within.node) for e in found if e.within) if len(found) > 1 else None
        for place, each in enumerate(found, 1):
            mapped = self._map(each, native, ids, source, read_date)
            if place == 1:
                mapped.issues[:0] = native.issues
            # Only the records inside it, which come next, can still read its fields.
            if place < len(found) and found[place].within is not each:
                dismantle([each.node])
            yield mapped
        dismantle([root] if found and found[-1].node is root else [root, *(each.node for each in found)])

    def _no_record(self, root: Node) -> Message:
        element = root.name or "row"
        if names := ", ".join(sorted(self.layout.record_names)):
            return Message(
                "The mapping finds no record in <{element}>; it expects {names}.", element=element, names=names
            )
        return Message(
            "The mapping finds no record in <{element}>; it expects a record that meets its `when`.", element=element
        )

    def _map(
        self, found: _FoundRecord, native: Native, ids: MemberIds | None, source: str, read_date: ReadDate
    ) -> Mapped:
        """Map one record. There are no `ids` if it is alone in its payload."""
        mapped = map_record(found.rules, found.node, source, read_date, found.inspection)
        own, *aliases = mapped.aliases or [""]
        if found.within:
            found.within.members += 1
            if not own and ids and found.within.source_id:
                own = ids.of(found.node, mapped.record, found.within.source_id, found.outermost().source_id)
            (mapped.implied[0] if mapped.implied else mapped).parents = [found.within.source_id]
        found.source_id = (own or native.identifier) if ids else (native.identifier or own)
        mapped.aliases = []
        if self._linked:
            mapped.aliases = [alias for alias in dict.fromkeys([own, *aliases]) if alias and alias != found.source_id]
        mapped.shelf = shelf_mark(str(found.within.members) if found.within else own)
        for ancestor in mapped.implied:  # it sorts where its first member does
            ancestor.shelf = mapped.shelf
        if found.rules.level.side_file:
            mapped.shelf = f"{SIDE_SHELF}{[*self.profile.levels].index(found.rules.level.name):03}{mapped.shelf}"
        record = mapped.record
        record.source_id, record.id = found.source_id, record_id(source, found.source_id)
        if not found.source_id:
            reject(mapped, _NO_ID)
        if found.broken_at:
            problem = Message("Tags do not match in the part that begins at line {line}.", line=found.broken_at[:20])
            reject(mapped, Issue("unreadable", "error", problem))
        mapped.restricted, mapped.is_unmarked, mapped.position = found.restricted, found.is_unmarked, found.position
        mapped.own_id = own if self._nested else ""
        if found.restricted and record.status == "published":
            record.status = "withheld"
        return mapped

    def records_in(self, native: Native, root: Node, levels: list[LevelRules]) -> list[tuple[LevelRules, Node]]:
        """Return the records in what `tree` gave, in `apply`'s order, cut off from what `staff` selects."""
        return [(each.rules, each.node) for each in self._open(native, (root, levels))[1]]

    def internal(self, root: Node) -> set[Node]:
        """Return what `staff` selects in a payload's tree."""
        return {node for path in self._staff for node in path.nodes(root)}

    def _open(
        self, native: Native, tree: tuple[Node, list[LevelRules]] | None = None
    ) -> tuple[Node, list[_FoundRecord]]:
        """Return the payload's tree and its records, detached from each other and from what `staff` selects."""
        root, chosen = tree or self.tree(native)
        internal = self.internal(root)
        if native.kind == "xml" and _RESTRICTED in native.payload:
            marks = [mark for node in root.walk() for mark in node.children if mark.name == f"@{RESTRICTED_MARK}"]
            internal.update(mark.parent for mark in marks if mark.parent)
            detach(marks)
        restricted = root in internal or native.payload.startswith(_RESTRICTED_ROW)
        found = list(self._find(root, chosen, None, internal, restricted, native.truncated))
        if found and found[-1].node is not root:
            remaining = enumerate(root.walk())  # in the order of `found`
            for each in found:
                each.position = next(position for position, node in remaining if node is each.node)
        if native.kind == "xml" and _MARK in native.payload:
            _note_broken_parts(root, found)
        if len(found) > 1 or internal:
            owners = {each.node: each for each in found}
            for node in internal - owners.keys():
                owner, path = node.parent, node.name
                while owner and owner not in owners and owner not in internal:
                    path = f"{owner.name}/{path}"
                    owner = owner.parent
                if owner in owners:  # otherwise its values are kept with those of the internal group around it
                    owners[owner].inspection.hide(node, path, marked=True)
            for each in found:
                each.inspection.staff.sort()
                each.inspection.restricted_parts.sort()
            detach([*internal - owners.keys(), *(each.node for each in found if each.within)])
        for each in found:
            if not each.within:
                each.node.parent = None
        return root, found

    def _find(
        self,
        node: Node,
        levels: list[LevelRules],
        within: _FoundRecord | None,
        internal: set[Node],
        restricted: bool,
        truncated: bool,
    ) -> Iterator[_FoundRecord]:
        for rules in levels:
            if (not rules.names or not node.name or node.name in rules.names) and (not rules.when or rules.when(node)):
                if rules.has_alternative_names:
                    rename_alternatives(node, rules.rows or {})
                restricted |= self._restricted_as_another_level(node, rules)
                restricted |= bool(rules.withheld_if and rules.withheld_if(node))
                unmarked = False
                if truncated or (rules.public_if and not rules.public_if(node)):
                    restricted |= bool(rules.contradicts_public_if and rules.contradicts_public_if(node))
                    unmarked = not (truncated or restricted)
                within = _FoundRecord(rules, node, within, Inspection(), restricted or unmarked, unmarked)
                levels, restricted = self._nested, within.restricted
                yield within
                break
        for child in node.children if levels and (within or node.name) else ():
            if child.name[0] != "@" and (child.children or child.name in self.layout.record_names):
                yield from self._find(child, levels, within, internal, restricted or child in internal, truncated)

    def _restricted_as_another_level(self, node: Node, rules: LevelRules) -> bool:
        """Return whether a field that only another level lists restricts the record, whose level may be mistaken."""
        return bool(self._open_values) and any(
            value and value not in self._open_values.get(cached_key(path), (value,))
            for child in node.children
            if child.name not in rules.top_names
            for path, value in values_in(child, child.name)
        )

    def tree(self, native: Native) -> tuple[Node, list[LevelRules]]:
        """Return a readable payload's tree, and the levels that its records may be of."""
        if native.kind == "xml" and native.place == EDITED_ROW:
            return edited_row_tree(self._xml_tree(native), self.levels)
        if native.kind == "xml":
            return self._xml_tree(native), self.levels
        row = orjson.loads(native.payload)
        row.pop(RESTRICTED_MARK, None)
        for rules in ranked(row, self.levels):
            root = row_tree(row, rules)
            if not rules.when or rules.when(root):
                break
        return root, [rules]

    def _xml_tree(self, native: Native) -> Node:
        if native.tree is None and len(native.payload) > xmltext.LARGE:
            root = from_stream(native.payload)
        else:
            root = from_xml(xmltext.parse(native.payload) if native.tree is None else native.tree)
        return with_graphs(root, native.payload)

    def entries(self, native: Native) -> list[Entry]:
        """Return all the fields of a readable payload, restricted or not, for staff."""
        return self.tree(native)[0].entries()

    def entries_by_record(self, native: Native) -> list[list[Entry]]:
        """Return each record's own fields, in `apply`'s order, without those that `staff` selects."""
        return [each.node.entries() for each in self._open(native)[1]]

    def values_by_record(self, native: Native) -> list[tuple[str, list[tuple[str, str]]]]:
        """Return each record's level, and all its own values by path as the partner sent them."""
        found = self._open(native)[1]
        return [(each.rules.level.name, [*flatten(each.node.entries()), *each.inspection.staff]) for each in found]

    @property
    def nests(self) -> bool:
        """Whether records may stand inside others, and are then shelved by their place there."""
        return bool(self._nested)

    def as_xml(self, native: Native, shown: list[bool] | None = None) -> bytes:
        """Return a readable payload as XML: all of it, or only the public parts of the records that `shown` marks.

        `shown` is in the order that `apply` gives the records.
        """
        root, levels = self.tree(native)
        name = root.name or min(levels[0].names, default="")
        if shown is not None:
            root, found = self._open(native)
            for each in found:
                map_record(each.rules, each.node, "", dates.read, each.inspection)
            if len(found) == 1 and found[0].node is root and shown[0] and not found[0].inspection.hidden:
                return self.as_xml(native)
            root = _only_public(found, shown)
        elif native.kind == "xml":
            return etree.tostring(xmltext.parse(native.payload), encoding="utf-8")  # which leaves out comments
        root.name = root.name or name
        return etree.tostring(to_xml(root), encoding="utf-8")


def _note_broken_parts(root: Node, found: list[_FoundRecord]) -> None:
    owners = {each.node: each for each in found}
    for node in root.walk():
        for line in node.values_of(f"@{UNREADABLE_MARK}"):
            owner = node
            while owner not in owners and owner.parent:
                owner = owner.parent
            if owner in owners:
                owners[owner].broken_at = line


def _only_public(found: list[_FoundRecord], shown: list[bool]) -> Node:
    wrapper = Node("records")
    left_out = {each.node for each, public in zip(found, shown, strict=True) if not public}
    detach(node for each in found for node in each.inspection.hidden)
    for each, public in zip(found, shown, strict=True):
        if public:
            each.node.tail = ""
            place = each  # under a rejected record, it takes that record's place
            while place.within and place.within.node in left_out:
                place = place.within
            (place.node.parent or wrapper).append(each.node)
    return wrapper.children[0] if wrapper.children and len(wrapper.children) == 1 else wrapper


def _unreadable(native: Native, source: str, issues: list[Issue]) -> Mapped:
    return Mapped(Record(record_id(source, native.identifier), source, native.identifier, "rejected"), list(issues))
