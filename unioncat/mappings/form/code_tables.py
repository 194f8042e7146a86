"""A mapping's code tables, named and inline, with all in the mapping that depends on each."""

from __future__ import annotations

import hashlib
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import lru_cache

from unioncat.mappings.document import Value
from unioncat.mappings.field_table import FieldRules
from unioncat.mappings.loading import load, merged_document
from unioncat.profile import Codes, Field, Level

Place = tuple[str, ...]  # the keys that lead to a value in the mapping

_RESTRICTING = ("public_if", "withheld_if", "staff", "when", "view_if", "download_if")
_TRANSFORM = re.compile(r"""\b(?:lookup|era)['"]?\s+(?:'([^']*)'|"([^"]*)"|([^\s|}]+))""")


@dataclass(frozen=True, slots=True)
class Use:
    """A field that takes its codes from a table."""

    level: Level
    rules: FieldRules
    takes_typed: bool  # its menu on the form takes other values too

    @property
    def field(self) -> Field:
        return self.rules.field

    @property
    def depth(self) -> int:
        """How many steps down the table its codes are."""
        return len(self.field.by)


@dataclass(slots=True)
class CodeTable:
    name: str  # its own, or else its fields'
    codes: Codes
    places: list[Place]  # fields of one name with equal lists of their own count as sharing one
    is_named: bool = False
    uses: list[Use] = field(default_factory=list)
    is_read_by_rules: bool = False  # by `lookup` or `era`
    restrictions: list[str] = field(default_factory=list)  # the conditions that read one of its fields, as written

    @property
    def ids(self) -> list[str]:
        """The names for it in an address. Each lasts as long as its place in the mapping does."""
        return [hashlib.blake2b(repr(place).encode(), digest_size=6).hexdigest() for place in self.places]

    @property
    def size(self) -> int:
        """How many codes it has at all depths, without their paired texts."""
        return _size(self.codes)

    def branches_at(self, depth: int) -> bool:
        """Return whether a field chooses among the codes that stand under those at this depth."""
        return any(use.depth > depth for use in self.uses)

    def presets_with(self, code: str, depth: int) -> list[Use]:
        """Return the fields that name the code as a preset, a default, a tick or the meaning of a synonym."""
        return [
            use
            for use in self.uses
            if use.depth == depth
            and code in (use.field.preset, use.field.default, use.rules.control.tick, *use.rules.synonyms.values())
        ]


def _size(codes: Codes) -> int:
    return len(codes) + sum(_size(under) for under in codes.values() if isinstance(under, dict))


def in_order(codes: Codes | str | None) -> object:
    """Return the codes in a form that equals another's only if the order is the same too."""
    return [(code, in_order(under)) for code, under in codes.items()] if isinstance(codes, dict) else codes


def branch(codes: Codes, under: Sequence[str]) -> Codes | None:
    """Return the codes that stand under these, or None if the table has no such place. A pair counts as one code."""
    for code in under:
        if code not in codes:
            return None
        below = codes[code]
        codes = {below: None} if isinstance(below, str) else below or {}
    return codes


def paths_in(codes: Codes | str | None, above: Place = ()) -> Iterator[Place]:
    """Yield the way to each code and each paired text, at every depth."""
    for code, under in ({codes: None} if isinstance(codes, str) else codes or {}).items():
        yield (*above, code)
        yield from paths_in(under, (*above, code))


@lru_cache(maxsize=16)
def code_tables(name: str, text: str | None) -> list[CodeTable]:
    """Return the mapping's named tables, and then the lists that stand in its fields. Do not change them."""
    mapping, document = load(name, text), merged_document(name, text)
    named = {key: CodeTable(key, codes, [("codes", key)], True) for key, codes in mapping.profile.codes.items()}
    inline: dict[str, CodeTable] = {}
    for level in mapping.levels:
        top = ("levels", level.level.name) if document.at(["levels"]) else ()
        for place, rules in _rows(level.rows or {}, top):
            if (row := rules.field).codes is None:
                continue
            if row.codes_name is None:
                table = inline.setdefault(repr((row.name, in_order(row.codes))), CodeTable(row.name, row.codes, []))
                table.places.append((*place, "codes"))
            else:
                table = named[row.codes_name]
            table.uses.append(Use(level.level, rules, row.open or level.form.typed_menus))
    looked_up = {"".join(found) for each in _texts(document) for found in _TRANSFORM.findall(each)}
    conditions = list(_conditions(document))
    for table in (tables := [*named.values(), *inline.values()]):
        table.is_read_by_rules = table.is_named and table.name in looked_up
        names = {use.field.name for use in table.uses}
        reading = (written for written, owner in conditions if names and _reads(written, owner, names))
        table.restrictions = list(dict.fromkeys(reading))
    return tables


def _rows(rows: dict[str, FieldRules], above: Place) -> Iterator[tuple[Place, FieldRules]]:
    for name, rules in rows.items():
        yield (*above, "fields", name), rules
        yield from _rows(rules.rows, (*above, "fields", name))


def _texts(value: Value) -> Iterator[str]:
    if isinstance(value.content, str):
        yield value.content
    elif isinstance(value.content, list):
        yield from (text for each in value.content for text in _texts(each))
    else:
        yield from (text for key, each in value.content.items() for text in (key, *_texts(each)))


def _conditions(value: Value, owner: str = "") -> Iterator[tuple[str, str]]:
    """Yield each condition that can keep something from the public, with the name of the field that it stands on."""
    keys = value.table()
    yield from ((f"{key}: {_written(keys[key])}", owner) for key in _RESTRICTING if key in keys)
    for place in keys["images"].items() if "images" in keys else ():
        yield from _conditions(place) if isinstance(place.content, dict) else ()
    for key in ("levels", "fields"):
        for name, inside in keys[key].table().items() if key in keys else ():
            yield from _conditions(inside, name if key == "fields" else "")


def _written(value: Value) -> str:
    if isinstance(value.content, dict):
        return "{" + ", ".join(f"{key}: {_written(each)}" for key, each in value.content.items()) + "}"
    return value.content if isinstance(value.content, str) else f"[{', '.join(map(_written, value.content))}]"


def _reads(condition: str, owner: str, names: set[str]) -> bool:
    """Return whether the condition may read a field with one of these names. In doubt, it does."""
    steps = set(re.split(r"[\s/\[\]{}|,:=!~]+", condition))
    return (
        owner in names
        or bool(steps & {"*", "**"})
        or any(set(name.replace(":", " ").split()) <= steps for name in names)
    )
