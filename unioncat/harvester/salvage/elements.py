"""Read XML that is not well-formed: an end tag closes everything up to its start tag, and a stray one is ignored."""

from __future__ import annotations

import html
import re
from collections import Counter
from collections.abc import Mapping
from contextlib import suppress

from lxml import etree

from unioncat.harvester.repair import ATTRIBUTES, NAME, namespace_for
from unioncat.harvester.salvage.bounds import DEEPEST, LONGEST_VALUE, MOST_CHARACTERS, MOST_TOKENS, never_raises
from unioncat.native import Native
from unioncat.xmltext import FORBIDDEN

_MARKUP = re.compile(
    rf"<(?:(?P<opener>!\[CDATA\[|!--|\?)|/(?P<end>{NAME})(?:[^<>]*+>|\s*+(?=<|\Z))"
    rf"|(?P<start>{NAME})(?P<rest>{ATTRIBUTES}/?(?=>)|[^<>]*+)>)"
)
_CLOSERS = {"![CDATA[": "]]>", "!--": "-->", "?": "?>"}
_ATTRIBUTE = re.compile(
    rf"""(?<![\w.:·-])({NAME})\s*+=\s*+"""
    rf"""(?:(?:"([^"]*+)"|'([^']*+)')(?=[\s/]|\Z|{NAME}=)|["'“”]?([^\s"'“”]*?)(?=[\s"'“”]|/?\Z))"""
)
_REFERENCE = re.compile(r"&(#?[\w.-]{1,40});")
_MOST_ATTRIBUTES = 100
_MOST_EXPANSIONS = 10_000


@never_raises
def salvage_xml(text: str, entities: Mapping[str, str], *, wrapper: str = "", identifier: str = "") -> list[Native]:
    """Return one reading of a record, or none if it has no element.

    `wrapper` names the element of an OAI-PMH or SRU record that holds the payload.
    """
    tree = _TolerantTree(text, entities)
    holder = tree.root.find(f".//{wrapper}") if wrapper else tree.root
    if holder is None:
        return []
    if not len(holder):  # the payload may have been sent as escaped text
        return salvage_xml(holder.text or "", {}, identifier=identifier) if wrapper else []
    element = holder if wrapper and len(holder) > 1 else holder[0]
    payload = etree.tostring(element, encoding="utf-8", with_tail=False)
    return [Native("xml", payload, identifier, truncated=element in tree.left_open)]


class _TolerantTree:
    """The elements of a text, under an added `root`. Their names have no namespace, as a mapping reads none."""

    def __init__(self, text: str, entities: Mapping[str, str]) -> None:
        self.root = etree.Element("_")
        self._entities = entities
        self._open: list[tuple[str, etree._Element]] = [("", self.root)]
        self._open_names: Counter[str] = Counter()
        self._last_closed: etree._Element | None = None  # the text being read is its tail
        self._text: list[str] = []
        self._room, self._expansions = MOST_CHARACTERS, _MOST_EXPANSIONS
        self._read(text)
        self.left_open = [element for _, element in self._open[1:]]

    def _read(self, text: str) -> None:
        """Build the tree. Text is stored when a tag follows it, so the last value of a cut record is dropped."""
        position = 0
        never_closed = set()
        for _ in range(MOST_TOKENS):
            if self._room <= 0 or not (found := _MARKUP.search(text, position)):
                return
            if found.start() > position:
                self._text.append(self._expanded(text[position : min(found.start(), position + LONGEST_VALUE)]))
            position = found.end()
            if found["start"]:
                self._start(found["start"].rpartition(":")[2], found["rest"])
            elif found["end"]:
                self._end(found["end"].rpartition(":")[2])
            elif (opener := found["opener"]) not in never_closed:
                if (end := text.find(_CLOSERS[opener], position)) < 0:
                    never_closed.add(opener)
                    continue
                if opener == "![CDATA[":
                    self._text.append(text[position : min(end, position + LONGEST_VALUE)])
                position = end + len(_CLOSERS[opener])

    def _start(self, name: str, rest: str) -> None:
        self._store_text()
        element = self._open[-1][1]  # stands in for one that is too deep, or whose name XML forbids
        if len(self._open) <= DEEPEST and len(name) < 1000:
            with suppress(ValueError):
                element = etree.SubElement(element, name)
                self._last_closed = None
                self._room -= len(name)
                self._set_attributes(element, rest)
        self._open.append((name, element))
        self._open_names[name] += 1
        if rest.endswith("/"):
            self._end(name)

    def _set_attributes(self, element: etree._Element, rest: str) -> None:
        for number, (name, *values) in enumerate(_ATTRIBUTE.findall(rest[:LONGEST_VALUE])[:_MOST_ATTRIBUTES]):
            prefix, _, local = name.rpartition(":")
            if "xmlns" not in (prefix, name) and len(name) < 1000:
                with suppress(ValueError):
                    key = f"{{{namespace_for(prefix)}}}{local}" if prefix else local
                    if key in element.attrib:  # both values count, since either may be the restriction
                        key = f"{{urn:x-repeated:{number}}}{local}"
                    value = FORBIDDEN.sub("", self._expanded("".join(values)))[: LONGEST_VALUE // 10]
                    element.set(key, value)
                    self._room -= len(name) + len(value)

    def _end(self, name: str) -> None:
        if not self._open_names[name]:
            return
        self._store_text()
        while True:
            closed, element = self._open.pop()
            self._open_names[closed] -= 1
            if element is not self._open[-1][1]:
                self._last_closed = element
            if closed == name:
                return

    def _store_text(self) -> None:
        if not self._text:
            return
        text = FORBIDDEN.sub("", "".join(self._text)[:LONGEST_VALUE])
        self._text.clear()
        self._room -= len(text)
        if self._last_closed is not None:
            self._last_closed.tail = self._last_closed.tail or text
        else:
            self._open[-1][1].text = self._open[-1][1].text or text

    def _expanded(self, text: str, depth: int = 0) -> str:
        def replace(found: re.Match[str]) -> str:
            if found[1] in self._entities and self._expansions > 0 and depth < 4:
                self._expansions -= 1
                return self._expanded(self._entities[found[1]][1:-1][:1000], depth + 1)
            return html.unescape(found[0])

        return _REFERENCE.sub(replace, text) if "&" in text else text
