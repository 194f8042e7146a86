"""Reading a level: one kind of record, with its field table and its crosswalk."""

from __future__ import annotations

from dataclasses import dataclass, field, replace

from unioncat.common_fields import COMMON_FIELDS
from unioncat.mappings.display import DISPLAY_KEYS, read_display
from unioncat.mappings.document import Value
from unioncat.mappings.field_table import FieldRules, compile_rows, read_fields, read_label, spellings
from unioncat.mappings.form_rules import FormRules, read_form
from unioncat.mappings.image_rules import ImageRules, read_images
from unioncat.mappings.paths import Condition, Path, condition, contradiction
from unioncat.mappings.rdf import is_item
from unioncat.mappings.rules import Rule, Scope, Values, compile_rule, copied_child
from unioncat.messages import Message
from unioncat.native import column_key
from unioncat.profile import Codes, Level

RULE_KEYS = ("id", "aliases", "parent", "dates", "link", "thumbnail", "related")
LEVEL_KEYS = (
    "zh", "en", "match", "when", "nested", "ancestors", "public_if", "withheld_if", "follows_parent", "fields",
    "common", "ead", "audience", "form", "images", *RULE_KEYS, *DISPLAY_KEYS,
)  # fmt: skip


@dataclass(frozen=True, slots=True)
class Branch:
    """One source of a common field's values, with the native field or group that they are known by."""

    values: Values
    path: str
    label: str
    child: str | None  # the one field at the top that it simply copies
    reads: tuple[tuple[str, ...], ...]


@dataclass(slots=True)
class LevelRules:
    level: Level
    names: frozenset[str] = frozenset()  # none: any element
    rows: dict[str, FieldRules] | None = None
    rules: dict[str, Rule] = field(default_factory=dict)
    common: dict[str, list[Branch]] = field(default_factory=dict)
    dates: list[Branch] | None = None
    when: Condition | None = None
    public_if: Condition | None = None
    contradicts_public_if: Condition | None = None  # for a record that was cut short
    withheld_if: Condition | None = None
    restricting_paths: set[tuple[str, ...]] = field(default_factory=set)  # what those conditions read
    nested: bool = False
    follows_parent: bool = False
    ancestors: list[LevelRules] = field(default_factory=list)
    columns: dict[str, tuple[str, ...]] = field(default_factory=dict)  # every known path, by its column key
    top_names: frozenset[str] = frozenset()
    open_values: dict[str, list[str]] = field(default_factory=dict)  # what `public_if` allows, by column key
    has_alternative_names: bool = False
    # Where there is no field table: each common field that is just a copy of a field at the top, and that field.
    copies: dict[str, str] = field(default_factory=dict)
    written_paths: list[tuple[Path, ...]] = field(default_factory=list)  # what its rules read, each after its groups
    when_values: dict[str, str] = field(default_factory=dict)  # by path, a value that `when` allows
    form: FormRules = field(default_factory=FormRules)
    images: ImageRules = field(default_factory=ImageRules)
    image_names: frozenset[str] = frozenset()  # fields at the top that only `images` reads

    @property
    def only_copies(self) -> bool:
        """Whether any flat element is a record, none is restricted, and each common field reads one at the top."""
        chooses = self.names or self.when not in (None, is_item) or self.nested or self.public_if or self.withheld_if
        reads = [{path for branch in branches for path in branch.reads} for branches in self.common.values()]
        at_top = all(len(path) == 1 and path[0][0] != "@" for paths in reads for path in paths)
        is_plain = not chooses and self.rows is None and not self.images.places
        return is_plain and at_top and all(len(paths) == 1 for paths in reads)


def read_level(
    name: str, source: Value, keys: dict[str, Value], codes: dict[str, Codes], date_order: str
) -> LevelRules:
    level = Level(name, read_label(name, keys))
    if "fields" in keys:
        level.fields = read_fields(keys["fields"], codes)
    scope = Scope(codes, level.fields or None, date_order=date_order)
    compiled = _crosswalk(level, source, keys, scope)
    compiled.names = frozenset(keys["match"].texts() if "match" in keys else filter(None, [name]))
    if level.fields:
        compiled.rows = compile_rows(keys["fields"], level.fields, scope)
    else:
        alone = {name: branches[0].child for name, branches in compiled.common.items() if len(branches) == 1}
        compiled.copies = {name: child for name, child in alone.items() if child and child[0] != "@"}
    for key in ("when", "public_if", "withheld_if"):
        if key in keys:
            own = replace(scope, used=set())
            setattr(compiled, key, _condition(keys[key], own))
            scope.used.update(own.used)
            compiled.restricting_paths.update(own.used if key != "when" else ())
    if "when" in keys and isinstance(wanted := keys["when"].content, dict):
        compiled.when_values = {path: values.texts()[0] for path, values in wanted.items() if values.texts()}
    read_display(level, keys)
    level.staff = level.rank != "PT" or ("audience" in keys and keys["audience"].choice("public", "staff") == "staff")
    if level.staff:
        compiled.withheld_if = lambda node: True
    if "form" in keys:
        compiled.form = read_form(keys["form"], level, scope)
    if "public_if" in keys and isinstance(allowed := keys["public_if"].content, dict):
        compiled.open_values = {column_key(path): values.texts() for path, values in allowed.items()}
        compiled.contradicts_public_if = contradiction(keys["public_if"], scope.path)
    for key in ("nested", "follows_parent"):
        setattr(compiled, key, key in keys and keys[key].flag())
    for item in keys["ancestors"].items() if "ancestors" in keys else ():
        above = item.table(("level", "zh", "en", "id", "common", "ead", "searchable"))
        if not {"level", "id"} <= above.keys():
            raise item.error(Message("an ancestor needs `level`, `id` and `common`"))
        title = above["level"].text()
        compiled.ancestors.append(_crosswalk(Level(title, read_label(title, above)), item, above, scope))
        read_display(compiled.ancestors[-1].level, above)
    if "images" in keys:
        compiled.images = read_images(keys["images"], scope)
    compiled.image_names = frozenset(path[0] for path in compiled.images.reads) - {path[0] for path in scope.used}
    paths = sorted(scope.used | compiled.images.reads) + [tuple(row.path.split("/")) for row in level.walk()]
    compiled.columns = {column_key("".join(path)): path for path in paths if path[-1] != "*"}
    others = {column_key(spelt): path for spelt, path in spellings(compiled.rows or {})}
    compiled.has_alternative_names = bool(others.keys() - compiled.columns.keys())
    compiled.columns = others | compiled.columns
    compiled.written_paths = [] if level.fields else scope.written
    compiled.top_names = frozenset(path[0] for path in paths)
    return compiled


def _condition(source: Value, scope: Scope) -> Condition:
    if isinstance(source.content, str) and source.content.startswith("{"):
        rule = compile_rule(source, scope)
        return lambda node: bool(rule.values(node))
    return condition(source, scope.path)


def _crosswalk(level: Level, source: Value, keys: dict[str, Value], scope: Scope) -> LevelRules:
    common = keys["common"].table(COMMON_FIELDS) if "common" in keys else {}
    if "title" not in common:
        raise keys.get("common", source).error(
            Message('every record needs a title: under `common`, add title: "{{…}}"')
        )
    compiled = LevelRules(level)
    compiled.rules = {key: compile_rule(keys[key], scope) for key in RULE_KEYS if key in keys}
    for name, value in common.items():
        rule = compile_rule(value, scope)
        level.crosswalk[name] = list(rule.written)
        compiled.common[name] = _branches(rule, level)
    if "dates" in compiled.rules:
        compiled.dates = _branches(compiled.rules["dates"], level)
    if "ead" in keys:
        level.targets["ead"] = keys["ead"].text()
    return compiled


def _branches(rule: Rule, level: Level) -> list[Branch]:
    labels = {row.path: row.label.zh for row in level.walk()}
    branches = []
    for values, reads in rule.branches:
        shared = [steps[0] for steps in zip(*reads, strict=False) if len(set(steps)) == 1]
        place = reads[0] if reads else ()
        path = "/".join(shared if shared and tuple(shared) == place[: len(shared)] else place)
        branches.append(Branch(values, path.replace("/", "-"), labels.get(path, ""), copied_child(values), reads))
    return branches
