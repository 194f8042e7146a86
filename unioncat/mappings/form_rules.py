"""Reading the keys that only a cataloguing form uses. They change nothing in a mapped record."""

from __future__ import annotations

from dataclasses import dataclass, field, replace

from unioncat.authority import KINDS
from unioncat.mappings.document import Value, hint
from unioncat.mappings.paths import Condition, condition
from unioncat.mappings.rules import Rule, Scope, compile_rule
from unioncat.messages import Message
from unioncat.profile import Level

FIELD_FORM_KEYS = ("fixed", "tick", "fill", "shown_if", "needs", "unique", "authority", "preferred_name", "menu_from")


@dataclass(slots=True)
class ControlRules:
    """How one field behaves on a form. Rules and conditions are read inside the field's own group."""

    fixed: bool = False
    tick: str = ""  # the value that a ticked box stands for
    fill: Rule | None = None
    shown_if: Condition | None = None
    needs: dict[str, Condition] = field(default_factory=dict)  # by value
    needed_paths: frozenset[str] = frozenset()  # the fields that those conditions read
    unique: str = ""  # "source" or "parent"
    authority: str = ""  # the kind of entry to pick from
    preferred_name: str = ""  # the field beside it that takes the picked entry's preferred name
    menu_from: tuple[str, str] | None = None  # a level, and the path of the field whose values are the menu
    starts_open: bool = False  # a group that repeats is shown once, however long it is


@dataclass(slots=True)
class FormRules:
    """How a level's form behaves."""

    confirm: bool = False
    typed_menus: bool = False
    offered: bool = True  # a new record of the level can be begun from the list of records
    added_from: dict[str, dict[str, Rule]] = field(default_factory=dict)  # by level, the rule for each path
    gathers: dict[str, str] = field(default_factory=dict)  # each path, with the path in its members
    linked_from: str = ""  # in the record that it is added from, the path of the field that links to it


def read_control(keys: dict[str, Value], beside: dict[str, Value], scope: Scope) -> ControlRules:
    """Read a field's keys. `beside` are the fields of its group."""
    rules = ControlRules()
    for key, value in keys.items():
        match key:
            case "fixed":
                rules.fixed = value.flag()
                if rules.fixed and not keys.keys() & {"preset", "default", "derive", "fill"}:
                    raise value.error(Message("a `fixed` field needs `preset`, `default`, `derive` or `fill`"))
            case "tick":
                rules.tick = value.text()
            case "fill":
                rules.fill = compile_rule(value, scope)
            case "shown_if":
                rules.shown_if = condition(value, scope.path)
            case "needs":
                own = replace(scope, used=set())
                rules.needs = {code: condition(each, own.path) for code, each in value.table().items()}
                rules.needed_paths = frozenset(map("/".join, own.used))
            case "unique":
                choice = value.choice("true", "false", "parent")
                rules.unique = {"true": "source", "false": ""}.get(choice, choice)
            case "authority":
                rules.authority = value.choice(*KINDS)
            case "preferred_name":
                rules.preferred_name = value.choice(*beside)
            case "menu_from":
                level, _, path = value.text().partition("/")
                rules.menu_from = level, path
    return rules


def read_form(source: Value, level: Level, scope: Scope) -> FormRules:
    keys = source.table(("confirm", "typed_menus", "offered", "added_from", "linked_from", "gathers"))
    confirm, typed_menus = (key in keys and keys[key].flag() for key in ("confirm", "typed_menus"))
    rules = FormRules(confirm, typed_menus, "offered" not in keys or keys["offered"].flag())
    rules.linked_from = keys["linked_from"].text() if "linked_from" in keys else ""
    elsewhere = replace(scope, table=None, used=set())  # the rules read a record of another level
    for name, copied in keys["added_from"].table().items() if "added_from" in keys else ():
        rules.added_from[name] = {
            known_path(path, level, rule): compile_rule(rule, elsewhere) for path, rule in copied.table().items()
        }
    for path, theirs in keys["gathers"].table().items() if "gathers" in keys else ():
        rules.gathers[known_path(path, level, theirs)] = theirs.text()
    return rules


def known_path(path: str, level: Level, where: Value) -> str:
    """Return the path, or raise if the level has a field table without it."""
    known = [row.path for row in level.walk()]
    if known and path not in known:
        raise where.error(Message("“{path}” is not in the field table; {hint}", path=path, hint=hint(path, known)))
    return path


def check_other_levels(source: Value, levels: dict[str, Level]) -> None:
    """Check what a level or a field says of other levels, once all of them have been read."""

    def level_named(name: str, where: Value) -> Level:
        if name not in levels:
            raise where.error(Message("no level is named “{name}”; {hint}", name=name, hint=hint(name, levels)))
        return levels[name]

    keys = source.table()
    if "form" in keys and (added_from := keys["form"].table().get("added_from")):
        for name, where in added_from.table().items():
            level_named(name, where)
    if menu := keys.get("menu_from"):
        name, _, path = menu.text().partition("/")
        known_path(path, level_named(name, menu), menu)
    for inside in keys["fields"].table().values() if "fields" in keys else ():
        check_other_levels(inside, levels)
