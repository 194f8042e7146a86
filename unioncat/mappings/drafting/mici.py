"""Recognise MICI-DC in a DTD, by the built-in mapping's own field tables."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

from unioncat.mappings.drafting import names
from unioncat.mappings.drafting.declared import Outline
from unioncat.mappings.drafting.survey import Column
from unioncat.mappings.field_table import FieldRules
from unioncat.mappings.levels import LevelRules
from unioncat.mappings.loading import load
from unioncat.profile import Field

_LEAST_NESTED = 3  # fields inside groups; the names at the top are those of any Dublin Core


@dataclass(frozen=True, slots=True)
class Known:
    field: Field
    is_public: bool
    meaning: str  # its common field, or `title:main` or `id:reference`; empty if it feeds none


def recognised(outline: Outline) -> dict[Column, Known]:
    """Return what each field is in the department's table that fits best, or nothing if none fits."""
    fits = [(dict(_pairs(outline, outline.kind.root, each.rows or {}, True)), each) for each in load("mici-dc").levels]
    pairs, rules = max(fits, key=lambda fit: (len(fit[0]), outline.element.name in fit[1].names))
    meanings = _meanings(rules)
    known = {
        column: Known(field, is_public, meanings.get(field.path, "")) for column, (field, is_public) in pairs.items()
    }
    has_title = any(each.meaning == "title:main" for each in known.values())
    is_nested = sum(bool(column.groups()) for column in known) >= _LEAST_NESTED
    is_named = outline.element.name in rules.names and len(known) * 1.25 >= len(outline.declared)
    return known if has_title and (is_nested or is_named) and len(known) * 2 >= len(outline.declared) else {}


def _pairs(
    outline: Outline, group: Column, rows: dict[str, FieldRules], is_public: bool
) -> Iterator[tuple[Column, tuple[Field, bool]]]:
    """Pair fields by their names or, for a DTD that is written in Chinese, by their labels."""
    labelled = {names.key_of(row.field.label.zh): row for row in rows.values()}
    for column in group.fields.values():
        if row := rows.get(column.name) or labelled.get(names.key_of(column.name)):
            is_shown = is_public and not (row.field.staff or row.public_if)
            yield column, (row.field, is_shown)
            yield from _pairs(outline, column, row.rows, is_shown)


def _meanings(rules: LevelRules) -> dict[str, str]:
    found: dict[str, str] = {}
    for name, branches in rules.common.items():
        for branch in branches:
            if len(set(branch.reads)) == 1 and branch.reads[0][-1][0] != "@":
                found.setdefault("/".join(branch.reads[0]), "title:main" if name == "title" else name)
    for path in rules.rules["id"].branches[0][1][:1]:
        if found.get("/".join(path)) != "title:main":
            found["/".join(path)] = "id:reference"
    return found
