"""A payload both as XML and as the tree that its mapping reads, with the way from one to the other."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass, field

import orjson
from lxml import etree

from unioncat import xmltext
from unioncat.mappings.dc_columns import with_plain_names
from unioncat.mappings.dtd.tags import Tag, attribute_name, bare_tag
from unioncat.mappings.levels import LevelRules
from unioncat.mappings.mapping import Mapping
from unioncat.mappings.payloads import element_name
from unioncat.mappings.rdf import with_graphs
from unioncat.mappings.tree import Node, from_xml, xml_name
from unioncat.native import RESTRICTED_MARK, Native


class _Text(str):
    """A node's text that knows its tag. Reading RDF replaces nodes, but hands their texts on."""

    tag: Tag


@dataclass(slots=True)
class Trees:
    tag: Tag
    root: Node
    levels: list[LevelRules]  # those that the root may be a record of
    tags: dict[Node, Tag] = field(default_factory=dict)
    attributes: dict[Node, tuple[Tag, str]] = field(default_factory=dict)


def trees_of(mapping: Mapping, native: Native) -> Trees:
    if native.kind == "json":
        return _row_trees(mapping, native)
    element = xmltext.parse(native.payload)
    trees = Trees(Tag(""), from_xml(element), mapping.levels)
    trees.tag = _paired(element, trees.root, trees)
    trees.root = with_graphs(trees.root, native.payload)
    trees.tags = {node: node.text.tag for node in trees.root.walk() if isinstance(node.text, _Text)}
    return trees


def _paired(element: etree._Element, node: Node, trees: Trees) -> Tag:
    tag = bare_tag(element)
    node.text = text = _Text(node.text)
    text.tag = tag
    read = [each for each in node.children if each.name[0] == "@"]
    inner = node.children[len(read) :]
    for key, value in element.items():
        tag.attributes[name := attribute_name(element, key)] = value
        if "XMLSchema-instance}" not in key or key.endswith("}type"):  # the tree has no others of these
            trees.attributes[read.pop(0)] = tag, name
    tag.content += filter(None, [element.text])
    for child, below in zip(element, inner, strict=True):
        tag.content += filter(None, [_paired(child, below, trees), child.tail])
    return tag


def _row_trees(mapping: Mapping, native: Native) -> Trees:
    """Return a row as the XML of its level."""
    root, (rules,) = mapping.tree(native)
    trees = Trees(Tag(element_name(mapping, rules.level.name)), root, [rules])
    _fill(trees.tag, root, trees)
    row = orjson.loads(native.payload)
    # A column such as `dc.title[en]` is read under a plainer name, and without its authority key.
    if rules.rows is None and (cells := with_plain_names(row, rules.top_names)):
        for header in [each for each in row if each not in dict(cells)]:
            values = row[header] if isinstance(row[header], list) else [row[header]]
            text = "||".join(str(each) for each in values if each is not None)
            trees.tag.attributes.setdefault(xml_name(header), xmltext.FORBIDDEN.sub(" ", text))
    if RESTRICTED_MARK in row:
        trees.tag.attributes[RESTRICTED_MARK] = xmltext.writable(str(row[RESTRICTED_MARK])).strip() or "true"
    return trees


def _fill(tag: Tag, node: Node, trees: Trees) -> None:
    trees.tags[node] = tag
    tag.content += filter(None, [node.text])
    counts = Counter(child.name for child in node.children)
    for child in node.children:
        name = child.name.removeprefix("@")
        # Any other field whose name starts with @ becomes an element, with that name escaped.
        if name != child.name and name not in ("", "xmlns") and counts[child.name] == 1 and not child.children:
            tag.attributes[xml_name(name)] = child.text
            trees.attributes[child] = tag, xml_name(name)
        else:
            tag.content.append(inner := Tag(xml_name(child.name)))
            _fill(inner, child, trees)
