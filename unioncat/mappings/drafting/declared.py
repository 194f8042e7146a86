"""What a DTD declares, as the columns that a survey of its records would have found."""

from __future__ import annotations

import heapq
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import count

from unioncat.mappings.drafting import names
from unioncat.mappings.drafting.survey import Column, Kind
from unioncat.mappings.drafting.vocabulary import OF_PEOPLE
from unioncat.mappings.dtd.model import Attribute, Dtd, Element, local

MOST_FIELDS, DEEPEST = 600, 12  # of all the levels together; a form with more is of no use
_MOST_KINDS = 20
_LISTS = r"collection catalog list$ set$ export batch inventory records$ items$ 清單$ 清冊$ 目錄$ 列表$ 資料集$"
_ENTRIES = r"^entry$ ^row$ 紀錄$ 記錄$ ^件$"


@dataclass(slots=True)
class Declared:
    """A field's declaration, and its place in its group."""

    source: Element | Attribute
    place: int
    required: bool  # wherever its group is
    label: str = ""

    @property
    def holds_text(self) -> bool:
        return isinstance(self.source, Attribute) or self.source.holds_text

    @property
    def is_flag(self) -> bool:
        """Whether it says something only by being there."""
        is_empty = isinstance(self.source, Element) and self.source.content == "EMPTY" and not self.source.attributes
        return is_empty and not self.required


@dataclass(slots=True)
class Outline:
    """One kind of record. The fields that are nearest to it, or required, come first where not all have room."""

    element: Element
    kind: Kind = field(default_factory=Kind)
    declared: dict[Column, Declared] = field(default_factory=dict)
    is_cut: bool = False  # by the limits
    recursive: list[str] = field(default_factory=list)  # the elements that are not listed again inside themselves


def outline_of(dtd: Dtd, record: Element, most: int = MOST_FIELDS) -> Outline:
    outline, order = Outline(record), count()
    queue: list[tuple[int, int, Column, tuple[str, ...], Declared, bool]] = []

    def expand(element: Element, column: Column, around: tuple[str, ...], cost: int) -> None:
        for declared, repeats in _fields_of(dtd, element, is_record=len(around) == 1):
            if isinstance(declared.source, Element) and declared.source.name in around:
                outline.recursive.append(declared.source.name)
                continue
            is_detail = bool(element.holds_text or isinstance(declared.source, Attribute)) and len(around) > 1
            step = 2 if not declared.required else 0 if isinstance(declared.source, Attribute) else 1
            step += 3 * (is_detail and not declared.required)
            heapq.heappush(queue, (cost + step, next(order), column, around, declared, repeats))

    expand(record, outline.kind.root, (record.name,), 0)
    while queue and len(outline.declared) < most:
        cost, _, group, around, declared, repeats = heapq.heappop(queue)
        name = ("@" if isinstance(declared.source, Attribute) else "") + local(declared.source.name)
        if name in group.fields:  # under another prefix
            group.fields[name].repeats |= name[0] != "@"
        elif len(around) > DEEPEST:
            outline.is_cut = True
        else:
            column = group.fields[name] = _column(name, declared.label, group)
            column.repeats, outline.declared[column] = repeats, declared
            if isinstance(declared.source, Element):
                expand(declared.source, column, (*around, declared.source.name), cost)
    outline.is_cut |= bool(queue)
    _tidy(outline, outline.kind.root)
    return outline


def _fields_of(dtd: Dtd, element: Element, *, is_record: bool) -> Iterator[tuple[Declared, bool]]:
    """Yield each attribute and child, with whether it repeats."""
    places, required, repeated = count(), element.model.required(), element.model.repeated()
    for attribute in element.attributes.values():
        if not (attribute.is_namespace or attribute.name.startswith("xsi:")):
            yield Declared(attribute, next(places), attribute.need == "#REQUIRED"), False
    for child in dtd.children(element):
        yield Declared(child, next(places), child.name in required, child.label), child.name in repeated
    for child in dtd.tops() if is_record and element.content == "ANY" else ():
        if child is not element:
            yield Declared(child, next(places), required=False, label=child.label), True


def _column(name: str, label: str, group: Column) -> Column:
    """Return a column that is judged by its label where that says more than its name, or warns."""
    warns = names.is_private(label) or names.holds(label, f"{OF_PEOPLE} 頭銜 官職 稱謂")
    is_telling = label and not names.is_private(name) and (warns or not names.meaning_of(name))
    header = label if is_telling else name
    return Column(name, header, group, names.meaning_of(header))


def _tidy(outline: Outline, group: Column) -> None:
    """Put the fields in the DTD's order, and drop those in which nothing can be entered."""
    for column in group.fields.values():
        _tidy(outline, column)
    is_text = group in outline.declared and outline.declared[group].holds_text  # where a flag is a line break
    useful = [
        each
        for each in group.fields.values()
        if each.fields or outline.declared[each].holds_text or (outline.declared[each].is_flag and not is_text)
    ]
    for column in set(group.fields.values()).difference(useful):
        del outline.declared[column]
    group.fields = {each.name: each for each in sorted(useful, key=lambda each: outline.declared[each].place)}


def records_of(dtd: Dtd) -> list[list[Element]]:
    """Return the records under each element that may be the root: itself, or what it lists if it is only a wrapper."""
    roots = [dtd.elements[dtd.root]] if dtd.root in dtd.elements else dtd.tops()
    reach = {each.name: _reach(dtd, each) for each in roots[:200]}
    if dtd.root not in dtd.elements:
        # A root that may hold itself, through others, is no top. Beside it, the tops are only strays.
        covered = set().union(*reach.values())
        others = [each for each in dtd.elements.values() if each.name not in covered][:200]
        if others:
            largest = max(others, key=lambda each: len(_reach(dtd, each)))
            roots, reach[largest.name] = [largest, *roots], _reach(dtd, largest)
        if any_root := next((each for each in roots if each.content == "ANY"), None):
            roots = [each for each in roots if each is not any_root and _is_complex(each)] or [any_root]
    elif roots[0].content == "ANY":
        roots = [each for each in dtd.tops() if each is not roots[0] and _is_complex(each)] or roots
    roots = [each for each in roots if _is_complex(each)] or roots
    if len(roots) > _MOST_KINDS:
        roots.sort(key=lambda each: not _has_title(dtd, each, 2))
    return [_unwrapped(dtd, root, ())[:_MOST_KINDS] for root in roots[:_MOST_KINDS]]


def _reach(dtd: Dtd, root: Element) -> set[str]:
    found, pending = {root.name}, [root]
    for element in pending:
        new = [each for each in dtd.children(element) if each.name not in found]
        found.update(each.name for each in new)
        pending += new
    return found


def _is_complex(element: Element) -> bool:
    return bool(element.model.parts) or any(not each.is_namespace for each in element.attributes.values())


def _unwrapped(dtd: Dtd, root: Element, around: tuple[str, ...]) -> list[Element]:
    """Return the records that the element only lists, perhaps after a header, or else the element itself."""
    children, repeated = dtd.children(root), root.model.repeated()
    if root.content != "elements" or root.name in around or len(around) > 3 or len(children) > 2 * _MOST_KINDS:
        return [root]
    listed = [each for each in children if each.name in repeated]
    if any(each.name == root.name for each in children) or any(map(_is_descriptive, listed)):
        return [root]
    if len(listed) == 1 and len(children) <= 4 and _lists_things(root, listed[0]) and _has_title(dtd, listed[0], 2):
        return listed
    if _has_title(dtd, root, 1) and (len(listed) < len(children) or not listed):
        return [root]
    if not listed:
        inner = [_unwrapped(dtd, each, (*around, root.name)) for each in children]
        lists = [found for each, found in zip(children, inner, strict=True) if found != [each]]
        is_frame = len(lists) == 1 and len(children) <= 3 and not any(map(_is_descriptive, children))
        is_frame = is_frame and not any(_has_title(dtd, each, 2) for each in children if [each] in inner)
        return lists[0] if is_frame and any(_has_title(dtd, each, 2) for each in lists[0]) else [root]
    records = [each for each in listed if _is_complex(each) and (each.content != "mixed" or _has_title(dtd, each, 1))]
    titled = [each for each in records if _has_title(dtd, each, 3)]
    others = [each for each in children if each not in records]
    if titled and len(others) <= 3 and not any(_has_title(dtd, each, 3) for each in others):
        return records
    return records if len(children) == len(records) == 1 else [root]


def _lists_things(outer: Element, inner: Element) -> bool:
    """Return whether the names are those of a list and its entries, so that a title beside them is the list's."""
    is_list = names.holds(local(outer.name), _LISTS) or local(outer.name) == f"{local(inner.name)}s"
    return is_list and (names.is_wrapper(local(inner.name)) or names.holds(local(inner.name), _ENTRIES))


def _meaning(element: Element) -> str:
    return names.meaning_of(local(element.name)) or names.meaning_of(element.label)


def _is_descriptive(element: Element) -> bool:
    """Return whether its name is that of a field, such as a creator. An “item” or a “photo” may be a record."""
    meaning = _meaning(element)
    return bool(meaning) and not (names.is_wrapper(local(element.name)) or names.is_wrapper(element.label))


def _has_title(dtd: Dtd, element: Element, depth: int) -> bool:
    """Return whether a title stands in it, at most so deep, and not in a list of further things."""
    if any(names.meaning_of(local(name)).startswith("title:") for name in element.attributes):
        return True
    repeated = element.model.repeated()
    for child in dtd.children(element)[:100]:
        is_thing = child.content != "mixed" and not _is_descriptive(child)
        if _meaning(child).startswith("title:") and not is_thing:
            return True
        if depth > 1 and child.name not in repeated and _has_title(dtd, child, depth - 1):
            return True
    return False
