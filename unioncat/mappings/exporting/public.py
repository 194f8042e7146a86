"""Cutting a payload down to its public values. Nothing stays unless a field table lists it or a crosswalk reads it."""

from __future__ import annotations

from unioncat.mappings.document import Value
from unioncat.mappings.dtd.tags import Tag
from unioncat.mappings.exporting.reads import Kept, Reads, crosswalk_reads
from unioncat.mappings.exporting.trees import trees_of
from unioncat.mappings.field_table import FieldRules
from unioncat.mappings.images import STANDARD_GROUP
from unioncat.mappings.mapping import Mapping
from unioncat.mappings.rules import Scope
from unioncat.mappings.tree import Node, detach
from unioncat.native import Native


class PublicValues:
    def __init__(self, mapping: Mapping, document: Value) -> None:
        """`document` is what the mapping was compiled from."""
        self._mapping = mapping
        scope = Scope(mapping.profile.codes, date_order=mapping.profile.date_order)
        levels = document.table()["levels"].table() if "levels" in document.table() else {"": document}
        self._reads: dict[str, list[Reads]] = {
            rules.level.name: crosswalk_reads(levels[rules.level.name].table(), scope)
            for rules in mapping.levels
            if rules.rows is None
        }

    def of(self, native: Native, shown: list[bool]) -> Tag:
        """Return the public values of the records that `shown` marks, in the order that `Mapping.apply` gives them.

        A record that is not shown leaves only its bare element, and only if it holds one that is.
        """
        trees, kept = trees_of(self._mapping, native), Kept()
        records = self._mapping.records_in(native, trees.root, trees.levels)
        detach(child for _, node in records for child in node.named(STANDARD_GROUP))
        for (rules, node), is_shown in zip(records, shown, strict=True):
            if is_shown:
                kept.place(node)
                if rules.rows is not None:
                    _keep_listed(node, rules.rows, kept)
                for read in self._reads.get(rules.level.name, ()):
                    read(node, kept)
        kept.finish()
        attributes = {trees.attributes[node] for node in kept.texts if node in trees.attributes}
        tags = {trees.tags[node] for node in kept.nodes if node in trees.tags}
        texts = {trees.tags[node] for node in kept.texts if node in trees.tags}
        _cut(trees.tag, tags, texts, attributes)
        return trees.tag


def _keep_listed(group: Node, rows: dict[str, FieldRules], kept: Kept) -> None:
    for child in group.children:
        if (row := rows.get(child.name)) and not row.field.staff and (not row.public_if or row.public_if(child)):
            # A group that is left with nothing goes too, since it would show that something is kept back.
            if not (row.is_group and row.hides_text) and (child.own_text or not child.children):
                kept.text(child)
            _keep_listed(child, row.rows, kept)


def _cut(tag: Tag, tags: set[Tag], texts: set[Tag], attributes: set[tuple[Tag, str]]) -> bool:
    """Take what is not public out of the tag, and return whether it stays."""
    staying = [_cut(child, tags, texts, attributes) for child in tag.children]
    for child, stays in zip(tag.children, staying, strict=True):
        if not stays:
            child.is_private, child.attributes, child.content = True, {}, []
    tag.attributes = {
        name: text
        for name, text in tag.attributes.items()
        if (tag, name) in attributes or name.partition(":")[0] == "xmlns"
    }
    if (tag not in texts) if tag.has_text else not all(staying):  # mere indentation stays unless it would show a gap
        tag.content = [*tag.children]
    return tag in tags or any(staying)
