"""A stored payload opened for editing: its XML, and the element of each record in it."""

from __future__ import annotations

from collections.abc import Iterable
from copy import deepcopy
from functools import cached_property
from itertools import takewhile

import orjson
from lxml import etree

from unioncat import xmltext
from unioncat.mappings.mapping import Mapping
from unioncat.mappings.native_values import Element
from unioncat.mappings.rdf import with_graphs
from unioncat.mappings.tree import Node, local_name, to_xml, xml_name
from unioncat.native import EDITED_ROW, RESTRICTED_MARK, Native


def element_name(mapping: Mapping, level: str) -> str:
    """Return the name for the element of a new record of the level."""
    rules = next(rules for rules in mapping.levels if rules.level.name == level)

    def fails(name: str) -> bool:
        (node := Node(name)).add("@about", name)  # in RDF a level may be known by its class
        return bool(rules.when and not rules.when(with_graphs(node, b"about")))

    names = sorted(rules.names, key=lambda name: (fails(name), name != level, name))
    return xml_name(names[0] if names else "record")


class OpenPayload:
    """Positions are those of `Mapped.position`. A spreadsheet's row becomes the XML of its level."""

    def __init__(self, mapping: Mapping, native: Native, positions: Iterable[int | None] = ()) -> None:
        self.mapping, self.identifier = mapping, native.identifier
        self.place = EDITED_ROW if native.kind == "json" or native.place == EDITED_ROW else ""
        if self.place:
            tree, levels = mapping.tree(native)
            self.root = to_xml(tree)
            self.root.tag = element_name(mapping, levels[0].level.name)
        else:
            self.root = xmltext.parse(native.payload)
        if native.kind == "json" and (heading := orjson.loads(native.payload).get(RESTRICTED_MARK)) is not None:
            self.root.set(RESTRICTED_MARK, xmltext.writable(str(heading)).strip() or "true")
        self.records = self.elements_at(positions)
        self.members = set(self.records.values())

    def elements_at(self, positions: Iterable[int | None]) -> dict[int, Element]:
        """Return the elements that now stand at these positions."""
        wanted = {position or 0 for position in positions}
        if wanted <= {0}:
            return {0: self.root}
        # Reading RDF adds and moves properties, so a record is counted only among the elements of its own name.
        namesakes: dict[str, list[Element]] = {}
        for element in self.root.iter(etree.Element):
            namesakes.setdefault(local_name(str(element.tag)), []).append(element)
        remaining = {name: iter(elements) for name, elements in namesakes.items()}
        nodes = enumerate(self.mapping.tree(self.native())[0].walk())
        found = ((at, next(remaining.get(node.name, iter(())), self.root)) for at, node in nodes)
        return {at: element for at, element in found if at in wanted}

    def native(self) -> Native:
        return Native("xml", etree.tostring(self.root, encoding="utf-8"), self.identifier, place=self.place)

    def content(self, element: Element, *, marked: bool = False) -> bytes:
        """Return a record's own XML. One that is alone in its payload has all of it, since the rest may describe it."""
        if len(self.members) == 1:
            return etree.tostring(self.root, encoding="utf-8", with_tail=False)
        own = self._without_members(element)
        if marked:
            own.set(RESTRICTED_MARK, "true")
        return etree.tostring(own, encoding="utf-8", with_tail=False)

    def is_shut_in(self, element: Element) -> bool:
        """Whether a record stands in a restricted element that is no record."""
        around = takewhile(lambda each: each not in self.members, element.iterancestors())
        return len(self.members) > 1 and any(RESTRICTED_MARK in e.attrib or e in self._internal for e in around)

    @cached_property
    def _internal(self) -> set[Element]:
        root = self.mapping.tree(self.native())[0]
        internal = self.mapping.internal(root)
        positions = [at for at, node in enumerate(root.walk()) if node in internal and node.children]
        return set(self.elements_at(positions).values()) if positions else set()

    def _without_members(self, element: Element) -> Element:
        copy = etree.Element(element.tag, element.attrib, element.nsmap)
        copy.text = element.text
        for child in element:
            if child not in self.members:
                copy.append(inner := self._without_members(child) if len(child) else deepcopy(child))
                inner.tail = child.tail
        return copy

    def enclosing(self, element: Element) -> Element | None:
        """Return the element of the record that this one is nested in."""
        return next((above for above in element.iterancestors() if above in self.members), None)

    def inside(self, element: Element) -> list[Element]:
        """Return the elements of the records that are nested in this one, at any depth."""
        return [below for below in element.iterdescendants() if below in self.members]

    def nest(self, parent: Element, element: Element) -> None:
        """Put a record after the last one that is nested in the parent."""
        members = [each for each in self.inside(parent) if self.enclosing(each) is parent]
        if members:
            members[-1].addnext(element)
        else:
            parent.append(element)
        self.members.add(element)
