"""A record's XML as JSON values, and writing changed values back with everything else left as it was."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from difflib import SequenceMatcher
from typing import Any

from lxml import etree

from unioncat.mappings.field_table import FieldRules
from unioncat.mappings.tree import local_name, xml_name
from unioncat.revision import Values

Element = etree._Element
Rows = dict[str, FieldRules]
TEXT = "."


def listed(content: Any) -> list[Any]:
    """Return a field's occurrences, whether or not they came as a list."""
    return content if isinstance(content, list) else [] if content is None else [content]


def table_name(name: str, rows: Rows) -> str:
    """Return the name that the field table has for a field, which may have come under an `also` name."""
    return name if name in rows else next((key for key, row in rows.items() if name in row.also), name)


def rows_in(name: str, rows: Rows) -> Rows:
    return rows[name].rows if name in rows else {}


def values_of(element: Element, rows: Rows, members: Collection[Element] = ()) -> Values:
    """Return the element's filled fields. `members` are the records inside it, which are left out."""
    found: dict[str, list[Any]] = {}
    if text := _own_text(element):
        found[TEXT] = [text]
    for name, key in _attributes(element, rows).items():
        if text := element.attrib[key].strip():
            found[name] = [text]
    for name, child in _children(element, rows, members):
        if content := _content(child, rows_in(name, rows), members):
            found.setdefault(name, []).append(content)
    repeating = {name for name in found if len(found[name]) > 1 or (name in rows and rows[name].field.repeats)}
    return {name: each if name in repeating else each[0] for name, each in found.items()}


def _content(element: Element, rows: Rows, members: Collection[Element]) -> Values | str:
    values = values_of(element, rows, members)
    return values[TEXT] if values.keys() == {TEXT} else values


def _own_text(element: Element) -> str:
    return "".join([element.text or "", *(child.tail or "" for child in element)]).strip()


def _attributes(element: Element, rows: Rows) -> dict[str, str]:
    """Return each attribute's field name with its key. Of two with one local name, the first counts."""
    keys = (str(key) for key in reversed(element.keys()) if "XMLSchema-instance}" not in key or key.endswith("}type"))
    return dict(reversed({table_name(f"@{local_name(key)}", rows): key for key in keys}.items()))


def _children(element: Element, rows: Rows, members: Collection[Element]) -> Iterator[tuple[str, Element]]:
    for child in element.iterchildren(etree.Element):
        if child not in members:
            yield table_name(local_name(str(child.tag)), rows), child


def write(element: Element, values: Values, rows: Rows, members: Collection[Element] = ()) -> None:
    """Make the element hold these values. What has not changed keeps its place, its namespace and its markup."""
    if (text := values.get(TEXT, "")) != _own_text(element):
        element.text = text or None
        for child in element:
            child.tail = None
    attributes = _attributes(element, rows)
    for name in dict.fromkeys([*attributes, *(name for name in values if name[0] == "@")]):
        key, text = attributes.get(name) or xml_name(name[1:]), " ".join(listed(values.get(name)))
        if text and text != element.get(key, "").strip():
            element.set(key, text)
        elif not text and element.get(key, "").strip():
            del element.attrib[key]
    held = [name for name, _ in _children(element, rows, members)]
    for name in dict.fromkeys([*held, *values]):
        if name != TEXT and name[0] != "@":
            _write_field(element, name, listed(values.get(name)), rows, members)


def _write_field(parent: Element, name: str, wanted: list[Any], rows: Rows, members: Collection[Element]) -> None:
    inner = rows_in(name, rows)
    held = [
        (child, _content(child, inner, members)) for each, child in _children(parent, rows, members) if each == name
    ]
    filled = [(child, content) for child, content in held if content]
    empty = [child for child, content in held if not content]
    matcher = SequenceMatcher(None, [_key(each) for _, each in filled], list(map(_key, wanted)), autojunk=False)
    last: Element | None = None
    for action, start, end, first, stop in matcher.get_opcodes():
        old = [child for child, _ in filled[start:end]]
        for content in wanted[first:stop]:
            if old:
                child = old.pop(0)
            elif empty and not filled:
                child = empty.pop(0)
            else:
                child = _new_element(parent, name, [each for each, _ in held], members)
                if last is not None:
                    last.addnext(child)
                elif filled:
                    filled[0][0].addprevious(child)
                else:
                    parent.insert(_place_for(parent, name, rows, members), child)
            if action != "equal":
                write(child, content if isinstance(content, dict) else {TEXT: content}, inner, members)
            last = child
        for child in old:
            if members and any(below in members for below in child.iter()):
                write(child, {}, inner, members)
            else:
                remove(child)


def _key(content: Any) -> str:
    """Return a text that is the same for equal values, whatever their order of keys and their lists of one."""
    if isinstance(content, dict):
        return repr(sorted((name, list(map(_key, listed(each)))) for name, each in content.items()))
    return repr(content)


def _new_element(parent: Element, name: str, namesakes: list[Element], members: Collection[Element]) -> Element:
    """Return an element in the namespace of its namesakes, or else of the fields beside it."""
    if namesakes:
        return parent.makeelement(namesakes[0].tag)
    beside = next((child for _, child in _children(parent, {}, members)), parent)
    return parent.makeelement(etree.QName(etree.QName(beside).namespace, xml_name(name)).text)


def _place_for(parent: Element, name: str, rows: Rows, members: Collection[Element]) -> int:
    """Return the place after the last field that the table does not put later, and so before any member."""
    later = list(rows)[list(rows).index(name) + 1 :] if name in rows else []
    before = [
        child
        for each, child in _children(parent, rows, members)
        if each not in later and (each in rows or name not in rows)
        if not (members and any(below in members for below in child.iter()))
    ]
    return parent.index(before[-1]) + 1 if before else 0


def add_empty(element: Element, path: tuple[str, ...], rows: Rows) -> None:
    """Make sure that the field at the path is there, if only as an empty element."""
    for name in path:
        if name[0] == "@":
            element.set(xml_name(name[1:]), element.get(xml_name(name[1:]), ""))
            return
        child = next((child for each, child in _children(element, rows, ()) if each == name), None)
        if child is None:
            element.insert(_place_for(element, name, rows, ()), child := _new_element(element, name, [], ()))
        element, rows = child, rows_in(name, rows)


def remove(element: Element) -> None:
    """Take the element out of its parent. The text that followed it stays."""
    parent, previous = element.getparent(), element.getprevious()
    if parent is None:
        return
    if (element.tail or "").strip():
        if previous is None:
            parent.text = (parent.text or "") + (element.tail or "")
        else:
            previous.tail = (previous.tail or "") + (element.tail or "")
    parent.remove(element)


def flattened(values: Values, prefix: str = "") -> Iterator[tuple[str, str]]:
    """Yield each text with its path, such as `責任者/名稱`."""
    for name, content in values.items():
        for each in listed(content):
            if isinstance(each, dict):
                yield from flattened(each, f"{prefix}{name}/")
            else:
                yield (prefix[:-1] if name == TEXT else prefix + name), each
