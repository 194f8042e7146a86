"""Rules: templates and the tables that repeat, choose and filter them."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import dataclass, field, replace

from unioncat.mappings.document import MAX_DEPTH, Value, hint
from unioncat.mappings.limits import MAX_CHARACTERS, check_size, room_for, size_of
from unioncat.mappings.paths import Path, condition
from unioncat.mappings.transforms import chain
from unioncat.mappings.tree import Node
from unioncat.messages import Message
from unioncat.profile import Codes, Field

Values = Callable[[Node], list[str]]

_TOKEN = re.compile(r"""\\(.)|\{((?:[^{}'"]|'[^']*'|"[^"]*")*)\}|([\[\]{}])|([^\\\[\]{}]+|\\)""", re.DOTALL)


@dataclass(frozen=True, slots=True)
class Scope:
    """Where in the field table a rule stands, so that a misspelt path is caught when the mapping is read."""

    codes: dict[str, Codes]
    table: dict[str, Field] | None = None
    place: tuple[str, ...] | None = ()  # None once a wildcard has made it unknowable
    used: set[tuple[str, ...]] = field(default_factory=set)  # every path that a rule names
    date_order: str = ""
    groups: tuple[Path, ...] = ()  # the `each` of the rules around this one
    written: list[tuple[Path, ...]] = field(default_factory=list)  # every path that is read, after its groups

    def path(self, text: str, where: Value) -> Path:
        path = Path(text, where)
        self.inside(path, where)
        self.written.append((*self.groups, path))
        return path

    def inside(self, path: Path, where: Value) -> Scope:
        place = () if path.absolute else self.place
        for step in path.steps:
            if step.names == ("first()",):
                continue
            if step.is_computed and "." in step.names:  # what follows is also read from this field itself
                continue
            if step.is_computed:
                return replace(self, place=None)
            if place is None or (step.names == ("..",) and not place):
                return replace(self, place=None)
            if step.names[0] in ("*", "**"):
                self.used.add((*place, "*"))
                return replace(self, place=None)
            if step.names[0] in (".", "..", "text()"):
                place = place[:-1] if step.names[0] == ".." else place
                continue
            known = self._fields(place)
            for name in step.names:
                self.used.add((*place, name))
                if known is not None and name not in known:
                    raise where.error(
                        Message(
                            "“{name}” in “{path}” is not in the field table; {hint}",
                            name=name,
                            path=path.text,
                            hint=hint(name, known),
                        )
                    )
            place = (*place, step.names[0]) if len(step.names) == 1 else None
        return replace(self, place=place)

    def _fields(self, place: tuple[str, ...]) -> dict[str, Field] | None:
        fields = self.table
        for name in place if fields is not None else ():
            fields = (fields or {})[name].fields
        return fields


@dataclass(frozen=True, slots=True)
class Rule:
    """A compiled rule. Each branch is a function that gives values, with the native fields that label them."""

    branches: tuple[tuple[Values, tuple[tuple[str, ...], ...]], ...] = ()
    written: tuple[str, ...] = ()  # for the reference page

    @property
    def reads(self) -> list[tuple[str, ...]]:
        """Return the path of each field that it reads, in the order that it names them."""
        return [path for _, paths in self.branches for path in paths]

    def values(self, node: Node) -> list[str]:
        if len(branches := self.branches) == 1:
            return branches[0][0](node)
        if len(branches) == 2:
            return branches[0][0](node) + branches[1][0](node)
        values: list[str] = []
        for branch, _ in branches:
            values += branch(node)
        return values


def copied_child(values: Values) -> str | None:
    """Return the field's name if the template is as plain as "{title}", which needs no search of the tree."""
    path = getattr(values, "__self__", None)
    return path.child if isinstance(path, Path) else None


def compile_rule(source: Value, scope: Scope) -> Rule:
    if isinstance(source.content, list):
        rules = [compile_rule(item, scope) for item in source.content]
        return Rule(sum((rule.branches for rule in rules), ()), sum((rule.written for rule in rules), ()))
    if isinstance(source.content, str):
        template = _Template(source, scope)
        return Rule(((template.compiled(), tuple(template.reads)),), (source.content,))
    return _table_rule(source, scope)


def _table_rule(source: Value, scope: Scope) -> Rule:
    keys = source.table(("each", "as", "first", "when", "unless", "then"))
    if ("as" in keys) == ("first" in keys):
        raise source.error(Message("a rule needs either `as` or `first`"))
    each = Path(keys["each"].text(), keys["each"]) if "each" in keys else None
    inner = replace(scope.inside(each, keys["each"]), groups=(*scope.groups, each)) if each else scope
    choices = [compile_rule(item, inner) for item in ([keys["as"]] if "as" in keys else keys["first"].items())]
    when, unless = (condition(keys[key], inner.path) if key in keys else None for key in ("when", "unless"))
    then = chain(keys["then"].text(), keys["then"], scope.codes, scope.date_order) if "then" in keys else None
    compiled = [choice.branches[0][0] if len(choice.branches) == 1 else choice.values for choice in choices]

    def first(node: Node) -> list[str]:
        for choice in compiled:
            if found := choice(node):
                return found
        return []

    def values(node: Node) -> list[str]:
        found: list[str] = []
        size, room = 0, 0
        for group in each.nodes(node) if each else (node,):
            if (not when or when(group)) and not (unless and unless(group)):
                for choice in compiled:
                    if more := choice(group):
                        found += more
                        if (size := size + size_of(more)) > MAX_CHARACTERS:
                            check_size(size, room := room or room_for(node))
                        break
        return then(found) if then else found

    reads = tuple(path for choice in choices for path in choice.reads)
    written = " or ".join(", ".join(choice.written) for choice in choices)
    # With one branch a choice, the rule gives no more than a template does, and needs no check of its size.
    only_chooses = keys.keys() == {"first"} and all(len(choice.branches) == 1 for choice in choices)
    return Rule(((first if only_chooses else values, reads),), (f"each {each.text}: {written}" if each else written,))


Part = str | Values | list["Part"]


class _Template:
    def __init__(self, source: Value, scope: Scope) -> None:
        self.source, self.scope = source, scope
        self.reads: list[tuple[str, ...]] = []
        self.holes: list[Values] = []
        open_parts: list[list[Part]] = [[]]
        for escaped, hole, mark, text in _TOKEN.findall(source.text()):
            if mark == "[" and len(open_parts) < MAX_DEPTH:
                optional: list[Part] = []
                open_parts[-1].append(optional)
                open_parts.append(optional)
            elif mark == "]" and len(open_parts) > 1:
                if all(isinstance(part, str) for part in open_parts.pop()):
                    raise source.error(
                        Message(r"an optional part needs a {{path}}; for plain brackets write \[ and \]")
                    )
            elif mark:
                raise source.error(
                    Message(
                        r"the {mark} in “{template}” has no partner; for a plain one write \{mark}",
                        mark=mark,
                        template=source.text(),
                    )
                )
            else:
                open_parts[-1].append(escaped or text or self._hole(hole))
        if len(open_parts) > 1:
            raise source.error(
                Message(r"a [ in “{template}” is not closed; for a plain one write \[", template=source.text())
            )
        self.parts = open_parts[0]

    def _hole(self, text: str) -> Values:
        written, bar, transforms = text.partition("|")
        path = Path(written, self.source)
        if place := self.scope.inside(path, self.source).place:
            self.reads.append(place)
        self.scope.written.append((*self.scope.groups, path))
        read = path.reader()
        if transforms == "first" and (child := path.child):  # as in most rules for an id, which every record runs
            self.holes.append(lambda node: node.values_of(child)[:1])
        elif bar:
            transform = chain(transforms, self.source, self.scope.codes, self.scope.date_order)
            self.holes.append(lambda node: transform(values) if (values := read(node)) else [])
        else:
            self.holes.append(read)
        return self.holes[-1]

    def compiled(self) -> Values:
        parts, holes = self.parts, self.holes
        if not holes:
            constant = " ".join(_fill(parts, {}).split())
            return lambda node: [constant] if constant else []
        if len(parts) == 1 and parts[0] is holes[0]:
            return holes[0]

        def values(node: Node) -> list[str]:
            if len(holes) == 1:
                fillings = [{holes[0]: value} for value in holes[0](node)]
            else:
                fillings = [{hole: "; ".join(texts) for hole in holes if (texts := hole(node))}]
            found: list[str] = []
            size, room = 0, 0
            for filling in fillings:
                if filling and (text := _fill(parts, filling).strip()):
                    found.append(text)
                    if (size := size + len(text)) > MAX_CHARACTERS:
                        check_size(size, room := room or room_for(node))
            return found

        return values


def _fill(parts: list[Part], filling: dict[Values, str]) -> str:
    """Return the filled template, or "" if a required path is empty or all its optional parts are."""
    texts = []
    empty = None
    for part in parts:
        if isinstance(part, str):
            texts.append(part)
        elif isinstance(part, list):
            texts.append(_fill(part, filling))
            empty = empty is not False and not texts[-1]
        elif part in filling:
            texts.append(filling[part])
            empty = False
        else:
            return ""
    return "" if empty else "".join(texts)
