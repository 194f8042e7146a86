"""XML as a DTD sees it: names have their prefixes, and the declaration of a namespace is an attribute."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field

from lxml import etree

from unioncat import xmltext

_XML = "http://www.w3.org/XML/1998/namespace"
_IN_ATTRIBUTE = str.maketrans({'"': "&quot;", "\n": "&#10;", "\r": "&#13;", "\t": "&#9;"})


@dataclass(slots=True, eq=False)
class Tag:
    name: str
    attributes: dict[str, str] = field(default_factory=dict)
    content: list[Tag | str] = field(default_factory=list)
    is_private: bool = False  # it has been emptied, and only holds a place until its siblings are in order

    @property
    def children(self) -> list[Tag]:
        return [each for each in self.content if isinstance(each, Tag)]

    @property
    def has_text(self) -> bool:
        return any(isinstance(each, str) and each.strip(" \t\r\n") for each in self.content)

    def walk(self) -> Iterator[Tag]:
        pending = [self]
        while pending:
            yield (tag := pending.pop())
            pending += reversed(tag.children)

    def __str__(self) -> str:
        parts = []
        for each in self.content:
            if isinstance(each, str):
                parts.append(xmltext.escape(each).replace("\r", "&#13;"))
            elif not each.is_private:
                parts.append(each.__str__())
        start = self.name + written(self.attributes)
        return f"<{start}>{inside}</{self.name}>" if (inside := "".join(parts)) else f"<{start}/>"


def written(attributes: dict[str, str]) -> str:
    """Return attributes as they stand in a start tag, so that a parser gives back every character."""
    return "".join(f' {name}="{xmltext.escape(text).translate(_IN_ATTRIBUTE)}"' for name, text in attributes.items())


def bare_tag(element: etree._Element) -> Tag:
    """Return a tag with the element's name and the namespaces that it declares."""
    parent, name = element.getparent(), str(element.tag).rpartition("}")[2]
    above = {} if parent is None else parent.nsmap
    declared = {f"xmlns:{p}" if p else "xmlns": uri for p, uri in element.nsmap.items() if above.get(p, "") != uri}
    return Tag(f"{element.prefix}:{name}" if element.prefix else name, declared)


def attribute_name(element: etree._Element, key: str) -> str:
    uri, _, name = key.rpartition("}")
    prefixes = (prefix for prefix, each in element.nsmap.items() if prefix and each == uri[1:])
    return f"{'xml' if uri[1:] == _XML else next(prefixes)}:{name}" if uri else name


def tag_of(element: etree._Element) -> Tag:
    tag = bare_tag(element)
    tag.attributes |= {attribute_name(element, key): text for key, text in element.items()}
    tag.content += filter(None, [element.text])
    for child in element:
        tag.content += filter(None, [tag_of(child), child.tail])
    return tag
