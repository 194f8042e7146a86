"""The one kind of tree that XML, JSON and spreadsheet rows all become."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from functools import lru_cache
from typing import Any

from lxml import etree

from unioncat.record import Entry
from unioncat.xmltext import FORBIDDEN

_ESCAPED = re.compile("_x([0-9A-F]{4,6})_")
_NOT_NAME = re.compile("^[0-9.-]|_(?=x[0-9A-F]{4,6}_)|[^A-Za-z0-9_.\u3041-\u30ff\u3400-\u9fff-]")


class Node:
    """A field or group. Attributes are children named `@name`."""

    __slots__ = ("_index", "children", "name", "parent", "tail", "text")
    _index: tuple[int, dict[str, list[Node]]] | None  # unset on most nodes, which keeps them cheap to make

    def __init__(self, name: str, text: str = "", parent: Node | None = None, tail: str = "") -> None:
        self.name, self.text, self.parent, self.tail = name, text, parent, tail
        self.children: list[Node] = []

    def add(self, name: str, text: str = "") -> Node:
        child = Node(name, text, self)
        self.children.append(child)
        return child

    def group(self, name: str) -> Node:
        """Return the first child of that name, adding one if there is none."""
        return next((child for child in self.children if child.name == name), None) or self.add(name)

    def named(self, name: str) -> list[Node]:
        """Return the children of that name from an index, which pays where a node has many. Do not change the list."""
        index = getattr(self, "_index", None)
        if index is None or index[0] != len(self.children):
            index = self._index = len(self.children), {}
            for child in self.children:
                index[1].setdefault(child.name, []).append(child)
        return index[1].get(name, [])

    def rename(self, name: str) -> None:
        self.name = name
        if self.parent:
            self.parent._index = None

    @property
    def value(self) -> str:
        """Return all the text inside, with white space collapsed."""
        return " ".join((self._inner() if self.children else self.text).split())

    @property
    def own_text(self) -> str:
        return " ".join("".join([self.text, *(child.tail for child in self.children)]).split())

    def _inner(self) -> str:
        inner = [child for child in self.children if child.name[0] != "@"]
        if not self.text.strip() and not any(child.tail.strip() for child in inner):
            return " ".join(child._inner() for child in inner)
        return self.text + "".join(child._inner() + child.tail for child in inner)

    def values_by_name(self) -> dict[str, list[str]]:
        found: dict[str, list[str]] = {}
        for child in self.children:
            if value := child.value:
                found.setdefault(child.name, []).append(value)
        return found

    def walk(self) -> Iterator[Node]:
        """Yield this node and every element below it, in document order."""
        pending = [self]
        while pending:
            node = pending.pop()
            yield node
            pending.extend(child for child in reversed(node.children) if child.name[0] != "@")

    def entries(self) -> list[Entry]:
        """Return the tree as plain data. A group's own text is named `.`."""
        entries: list[Entry] = [[".", text]] if (text := self.own_text) else []
        for child in self.children:
            if content := child.entries() if child.children else child.value:
                entries.append([child.name, content])
        return entries


def detach(nodes: Iterable[Node]) -> None:
    """Take the nodes out of their parents' children, in one pass over each parent. The text that followed stays."""
    leaving = set(nodes)
    for parent in {node.parent for node in leaving if node.parent}:
        kept: list[Node] = []
        tails: dict[Node, list[str]] = {}  # by the sibling that they now follow, or by the parent
        for child in parent.children:
            if child not in leaving:
                kept.append(child)
            else:
                tails.setdefault(kept[-1] if kept and kept[-1].name[0] != "@" else parent, []).append(child.tail)
        parent.children, parent._index = kept, None
        parent.text += "".join(tails.pop(parent, ()))
        for sibling, texts in tails.items():
            sibling.tail += "".join(texts)


def dismantle(nodes: Iterable[Node]) -> None:
    """Empty trees that have been read. Left to the garbage collector, their cycles take a tenth of a harvest's time."""
    groups = list(nodes)
    for group in groups:
        groups += [child for child in group.children if child.children]
        group.children, group._index = [], None


@lru_cache(maxsize=4096)
def _local(tag: str) -> str:
    return _ESCAPED.sub(_unescaped, tag.rpartition("}")[2])


def _unescaped(found: re.Match[str]) -> str:
    code = int(found[1], 16)
    return FORBIDDEN.sub("_", chr(code)) if code <= 0x10FFFF else found[0]


def from_xml(element: etree._Element, parent: Node | None = None) -> Node:
    node = Node(_local(str(element.tag)), element.text or "", parent, element.tail or "")
    for name, text in element.items():
        if "XMLSchema-instance}" not in name or name.endswith("}type"):
            node.add("@" + _local(name), text)
    for child in element:
        if isinstance(tag := child.tag, str):
            nested = len(child) or child.items()  # most fields are plain text, and need no call of their own
            node.children.append(
                from_xml(child, node) if nested else Node(_local(tag), child.text or "", node, child.tail or "")
            )
        elif node.children and node.children[-1].name[0] != "@":
            node.children[-1].tail += child.tail or ""
        else:
            node.text += child.tail or ""
    return node


def add_json(parent: Node, name: str, content: Any) -> None:
    name = FORBIDDEN.sub("", name) or "_"
    if isinstance(content, list):
        for item in content:
            add_json(parent, name, item)
    elif isinstance(content, dict):
        group = parent.add(name)
        for key, item in content.items():
            add_json(group, key, item)
    elif content is not None:
        parent.add(name, FORBIDDEN.sub(" ", str(content)))


def to_xml(node: Node) -> etree._Element:
    """Return a tree as XML. A character that a name cannot hold is escaped as `_x0020_`, which `from_xml` undoes."""
    element = etree.Element(_xml_name(node.name or "record"))
    element.text = node.text
    for child in node.children:
        if child.name[0] == "@":
            element.set(_xml_name(child.name[1:] or "_"), child.value)
        else:
            element.append(inner := to_xml(child))
            inner.tail = child.tail
    return element


def _xml_name(name: str) -> str:
    return _NOT_NAME.sub(lambda found: f"_x{ord(found[0]):04X}_", name)
