"""Which stored payloads a change in a code table can affect, so that adding a term need not remap them all.

Unless `lookup` or `era` reads it, a table does two things to a record. It gives an issue to a value that it lacks, with
the nearest code. And it has a full-width value read as the plain code. Both depend only on the record's own values.
"""

from __future__ import annotations

import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache, partial

import orjson

from unioncat import han, xmltext
from unioncat.catalogue.catalogue import Catalogue
from unioncat.languages import language_code
from unioncat.mappings.form.code_tables import CodeTable, Use, branch, paths_in
from unioncat.mappings.validation import nearest
from unioncat.native import Native
from unioncat.profile import Codes
from unioncat.store import natives, value_counts

_plain = partial(unicodedata.normalize, "NFKC")
_FEW = 20  # codes that are looked for one by one
_ESCAPES = re.compile(rb"&|<!|.<\?", re.DOTALL)


@dataclass(frozen=True, slots=True)
class Reach:
    items: set[str]  # those whose issues may change
    alters_values: bool  # more than issues may change, and in any item


def reach_of(catalogue: Catalogue, source: str, table: CodeTable, codes: Codes) -> Reach:
    """Return what may map differently once the table has these codes. In doubt, an item is among them."""
    if table.is_read_by_rules and table.codes != codes:
        return Reach(set(), True)
    before, after = set(paths_in(table.codes)), set(paths_in(codes))
    changed = {path[-1] for path in before ^ after}
    known, parents = {path[-1] for path in before | after}, {path[:-1] for path in before ^ after}
    sizes = {parent: min(len(branch(each, parent) or ()) for each in (table.codes, codes)) for parent in parents}
    # Nothing is checked against an empty table, nor against the branches that an empty one would have.
    is_any = any(not size and (not parent or table.branches_at(len(parent))) for parent, size in sizes.items())
    is_any |= any(_has_unwritten_values(use, set(map(len, parents))) for use in table.uses if changed)
    spellings = changed | {typed for use in table.uses for typed, code in use.rules.synonyms.items() if code in changed}
    items, respelt = _holding(catalogue, source, spellings, is_any) if changed and table.uses else (set(), False)
    # A full-width code keeps a value from being read as its plain twin.
    respelt |= any(_plain(code) != code and _plain(code) in known for code in changed)
    is_tiny = any(size < 2 for size in sizes.values())  # a menu of one code suggests it for anything
    suggested = changed | _twins(known)
    items |= _with_other_suggestions(catalogue, source, table, None if is_tiny or len(suggested) > _FEW else suggested)
    return Reach(items, respelt)


def _has_unwritten_values(use: Use, depths: set[int]) -> bool:
    """Return whether a value that the change concerns may be one that the payload does not spell out."""
    upper = {path.rpartition("/")[2] for depth, path in enumerate(use.field.by) if depth in depths}
    rows = [row for row in use.level.walk() if row is use.field or row.name in upper]
    if upper and any(row.default is not None or row.codes is not use.field.codes for row in rows):
        return True
    return bool(use.rules.derive) or any(row.digits or row.type in ("integer", "number") for row in rows)


def _holding(catalogue: Catalogue, source: str, texts: set[str], every: bool) -> tuple[set[str], bool]:
    """Return `every` item or those that hold any of the texts, and whether one has a text in another width."""
    by_start = defaultdict(list)  # a pasted list may have thousands
    for text in filter(None, texts):
        by_start[_plain(text)[0]].append(text)
    items, respelt, after = set[str](), False, 0
    while True:
        with catalogue.database.read() as connection:
            page, after = natives.page(connection, source, after, 500)
            payloads = natives.get(connection, [version.id for version in page]).values()
        if not page:
            return items, respelt
        for each in payloads:
            written = "\0".join(_texts(each.native))
            plain = _plain(written)
            starts = by_start.keys() & set(plain) if len(by_start) > _FEW else by_start
            found = [text for start in starts for text in by_start[start] if _plain(text) in plain]
            if found or every:
                items.add(each.version.item)
            respelt |= any(plain.count(text) > written.count(text) for text in found)


def _texts(native: Native) -> Iterator[str]:
    if native.kind == "json":
        yield from _cells(orjson.loads(native.payload))
    elif native.kind == "xml" and _ESCAPES.search(native.payload):
        for element in xmltext.parse(native.payload).iter():
            yield from (element.text or "", element.tail or "", *map(str, element.attrib.values()))
    elif native.kind == "xml":
        yield native.payload.decode(errors="replace")


def _cells(value: object) -> Iterator[str]:
    if isinstance(value, dict | list):
        yield from (text for each in (value.values() if isinstance(value, dict) else value) for text in _cells(each))
    else:
        yield value if isinstance(value, str) else orjson.dumps(value).decode()


def _twins(codes: set[str]) -> set[str]:
    """Return the codes that are as near to any value as another is, so that their order decides the suggestion."""
    keys = {code: {han.fold(code), language_code(code)} for code in codes}
    counts = Counter(key for each in keys.values() for key in each)
    return {code for code, each in keys.items() if any(counts[key] > 1 for key in each)}


def _with_other_suggestions(catalogue: Catalogue, source: str, table: CodeTable, codes: set[str] | None) -> set[str]:
    """Return the items with an unknown value for which one of the codes is or may be suggested; with None, any."""

    @cache
    def is_near(value: str) -> bool:
        return codes is None or (bool(codes) and nearest(value[:100], (*sorted(codes), "\0")) is not None)

    fields = {use.field.path.replace("/", "-") for use in table.uses}
    with catalogue.database.read() as connection:
        found = value_counts.with_unknown_codes(connection, source, fields)
        payloads = {id for value, suggested, id in found if id and (suggested in (codes or ()) or is_near(value or ""))}
        return {version.item for version in natives.versions(connection, payloads).values()}
