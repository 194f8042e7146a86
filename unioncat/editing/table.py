"""The field table that a level's form is drawn from."""

from __future__ import annotations

from functools import lru_cache

from unioncat.account import Account
from unioncat.errors import UsageError
from unioncat.mappings import Mapping
from unioncat.mappings.document import hint
from unioncat.mappings.field_table import FieldRules
from unioncat.mappings.images import default_rows
from unioncat.mappings.levels import LevelRules
from unioncat.mappings.native_values import Rows
from unioncat.mappings.outline import outline
from unioncat.messages import Message
from unioncat.native import RESTRICTED_MARK
from unioncat.profile import Field, Label

_WITHHELD = f"@{RESTRICTED_MARK}"


def level_rules(mapping: Mapping, level: str | None) -> LevelRules:
    """Return the level that has this name, or alone has it as its element or label. A mapping with one needs none."""
    found = {rules.level.name: rules for rules in mapping.levels}
    if not level and len(found) == 1:
        return mapping.levels[0]
    if level not in found:
        called = [e for e in mapping.levels if level in (*e.names, e.level.label.zh, e.level.label.en)]
        if level and len(called) == 1:
            return called[0]
        raise UsageError(Message("no level is named “{name}”; {hint}", name=level or "", hint=hint(level or "", found)))
    return found[level]


def levels_for(mapping: Mapping, account: Account) -> list[LevelRules]:
    """Return the levels whose records the account's rank may open."""
    return [rules for rules in mapping.levels if account.has_rank(rules.level.rank)]


@lru_cache(maxsize=256)
def form_table(mapping: Mapping, level: str | None) -> Rows:
    """Return the level's field table, or without one the fields that its rules read, and a group for images."""
    rules = level_rules(mapping, level)
    images = {} if mapping.profile.dtd else default_rows(rules)
    return (rules.rows or outline(rules)) | images | {_WITHHELD: _withholding_row(rules)}


def _withholding_row(rules: LevelRules) -> FieldRules:
    """Return the tick box that withholds a record. Where the mapping has a way of its own, it shows only if ticked."""
    row = FieldRules(Field(_WITHHELD, _WITHHELD, Label("整筆不公開", "Keep from the public")))
    row.control.tick = "true"
    if rules.public_if or rules.withheld_if:
        row.control.shown_if = lambda group: False
    return row
