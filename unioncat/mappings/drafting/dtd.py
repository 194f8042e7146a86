"""A mapping drafted from a DTD: a form with its fields, and a native export that is valid against it."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from typing import Any

from unioncat.errors import UsageError
from unioncat.mappings.document import MAX_BYTES
from unioncat.mappings.draft import Draft, Verbatim, written
from unioncat.mappings.drafting.declared import DEEPEST, MOST_FIELDS, outline_of, records_of
from unioncat.mappings.drafting.declared_level import DeclaredLevel
from unioncat.mappings.dtd.model import Dtd, local
from unioncat.mappings.dtd.reading import read_dtd
from unioncat.messages import Message

ASIDES = re.compile(r"<!--.*?(?:-->|\Z)|<\?.*?(?:\?>|\Z)", re.S)


def from_dtd(text: str, name: str, title: str = "") -> Draft:
    dtd = read_dtd(text, name)
    levels, left = _levels(dtd)
    notes = [*dtd.notes, *_notes(list(levels.values()), left)]
    first = next(iter(levels.values())).outline.element
    root = dtd.elements.get(dtd.root, first)
    document: dict[str, Any] = {"title": title or root.label or first.label or local(root.name)}
    if marks := list(dict.fromkeys(path for level in levels.values() for path in level.marks)):
        document["staff"] = marks
    if len(levels) > 1:
        labels = {key: {"zh": zh} if (zh := each.outline.element.label) else {} for key, each in levels.items()}
        document["levels"] = {key: labels[key] | level.document() for key, level in levels.items()}
    else:
        document |= {"match": local(first.name)} | levels[local(first.name)].document()
    draft = written(document | {"dtd": Verbatim(_declarations(dtd, text))}, list(levels.values()), notes=notes)
    if len(draft.text.encode()) > MAX_BYTES:
        raise UsageError(Message("{file}: a mapping may hold at most {limit:,} bytes", file=name, limit=MAX_BYTES))
    return draft


def _levels(dtd: Dtd) -> tuple[dict[str, DeclaredLevel], list[str]]:
    """Return the levels by name, and the roots that are passed over: beside one with a title, the rest are strays."""
    roots = records_of(dtd)
    elements = list({local(each.name): each for records in roots for each in records}.values())
    room = min(MOST_FIELDS, 4 * MOST_FIELDS // len(elements))
    every = {local(each.name): DeclaredLevel(dtd, outline_of(dtd, each, room)) for each in elements}
    groups = [[local(each.name) for each in records] for records in roots]
    titled = [group for group in groups if any(every[name].titles for name in group)]
    largest = max(groups, key=lambda group: sum(len(every[name].outline.declared) for name in group))
    chosen = {name: every[name] for group in titled or [largest] for name in group}
    if room < MOST_FIELDS and len(chosen) <= 4:
        chosen = {name: DeclaredLevel(dtd, outline_of(dtd, each.outline.element)) for name, each in chosen.items()}
    return chosen, [name for name in every if name not in chosen]


def _notes(levels: list[DeclaredLevel], left: list[str]) -> Iterator[Message]:
    def listed(names: Iterable[str]) -> str:
        return ", ".join(list(dict.fromkeys(names))[:30])

    if names := listed(left):
        yield Message("These could be records too, but have no title that is recognised: {names}", names=names)
    if names := listed(name for level in levels for name in level.outline.recursive):
        yield Message("These elements may hold themselves, and the form has them once: {names}", names=names)
    if any(level.outline.is_cut for level in levels):
        yield Message(
            "The form has only the outermost fields: at most {fields:,}, nested at most {depth} deep.",
            fields=MOST_FIELDS,
            depth=DEEPEST,
        )
    if names := listed(path for level in levels for path in level.conditions()):
        yield Message("A record is public only if these fields say that it is open: {names}", names=names)


def _declarations(dtd: Dtd, text: str) -> str:
    """Return the DTD with its entities expanded or, if that is too long for a mapping, as it was written."""
    plain = f"<!DOCTYPE {dtd.root} [\n{dtd}]>\n" if _needs_root(dtd) else str(dtd)
    if len(plain.encode()) < MAX_BYTES * 0.6:
        return plain
    return "".join(f"{line.strip()}\n" for line in ASIDES.sub("", text).splitlines() if line.strip())


def _needs_root(dtd: Dtd) -> bool:
    """Return whether the declarations alone would suggest another root than the DOCTYPE names."""
    return dtd.root in dtd.elements and [each.name for each in dtd.tops() if each.model.parts] != [dtd.root]
