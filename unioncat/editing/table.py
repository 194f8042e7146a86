"""The field table that a level's form is drawn from."""

from __future__ import annotations

from collections.abc import Iterator
from functools import lru_cache

from unioncat.account import Account
from unioncat.errors import NotFoundError
from unioncat.mappings import Mapping
from unioncat.mappings.document import hint
from unioncat.mappings.field_table import FieldRules
from unioncat.mappings.levels import LevelRules
from unioncat.mappings.native_values import Rows
from unioncat.mappings.outline import outline
from unioncat.messages import Message


def level_rules(mapping: Mapping, level: str | None) -> LevelRules:
    """Return the named level. A mapping with one level needs no name for it."""
    found = {rules.level.name: rules for rules in mapping.levels}
    if not level and len(found) == 1:
        return mapping.levels[0]
    if level not in found:
        raise NotFoundError(
            Message("no level is named “{name}”; {hint}", name=level or "", hint=hint(level or "", found))
        )
    return found[level]


def levels_for(mapping: Mapping, account: Account) -> list[LevelRules]:
    """Return the levels whose records the account's rank may open."""
    return [rules for rules in mapping.levels if account.has_rank(rules.level.rank)]


@lru_cache(maxsize=256)
def form_table(mapping: Mapping, level: str | None) -> Rows:
    """Return the level's field table, or without one the fields that its rules read."""
    rules = level_rules(mapping, level)
    return rules.rows or outline(rules)


def walk(rows: Rows) -> Iterator[FieldRules]:
    """Yield every group and field, in table order."""
    for row in rows.values():
        yield row
        yield from walk(row.rows)
