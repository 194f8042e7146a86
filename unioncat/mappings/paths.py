"""Paths, which select fields in a tree, and the conditions built on them."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from fnmatch import translate
from itertools import filterfalse

from unioncat.mappings import rdf
from unioncat.mappings.document import MAX_DEPTH, Value
from unioncat.mappings.tree import Node
from unioncat.messages import Message

Condition = Callable[[Node], bool]
Select = Callable[[list[Node]], list[Node]]

_MANY_CHILDREN = 200  # if each of so many looked at all its siblings, as with `../name`, the time would be quadratic
_OPERATOR = re.compile(r"[\[\]]|[!^~=]?=")
_COMPUTED: dict[str, Select] = {"->": rdf.targets, "uri()": rdf.uris, "class()": rdf.classes}


@dataclass(frozen=True, slots=True)
class Step:
    names: tuple[str, ...]
    tests: tuple[Condition, ...]
    comparisons: tuple[tuple[str, str, str], ...] = ()  # each test as it is written: a path, an operator and values

    @property
    def is_computed(self) -> bool:
        """Whether it names no field, but follows a reference or chooses among what was found."""
        return any(name in _COMPUTED or name == "first()" or name.startswith("<-") for name in self.names)

    def compiled(self) -> Select:
        select, tests = _selecting(self.names), self.tests
        if self.names == ("first()",):
            return lambda nodes: [next((node for node in nodes if all(test(node) for test in tests)), nodes[0])]

        def tested(nodes: list[Node]) -> list[Node]:
            found = select(nodes)
            for test in tests:
                found = list(filter(test, found))
            return found

        return tested if tests else select


def _selecting(names: tuple[str, ...]) -> Select:
    name = names[0]

    def children(nodes: list[Node]) -> list[Node]:
        if len(nodes) == 1 and len(nodes[0].children) > _MANY_CHILDREN and len(names) == 1:
            return nodes[0].named(name)
        found = []
        for node in nodes:
            for child in node.children:
                if child.name in names:
                    found.append(child)
        return found

    def descendants(nodes: list[Node]) -> list[Node]:
        if len(nodes) == 1:
            return list(nodes[0].walk())
        return list(dict.fromkeys(below for node in nodes for below in node.walk()))

    def referrers(nodes: list[Node]) -> list[Node]:
        return list(dict.fromkeys(found for node in nodes for found in rdf.referrers(node, name[2:])))

    if len(names) > 1 and any(each == "." or each.startswith("<-") for each in names):
        selects = [_selecting((each,)) for each in names]
        return lambda nodes: list(dict.fromkeys(found for select in selects for found in select(nodes)))
    if name.startswith("<-"):
        return referrers
    wildcards: dict[str, Select] = {
        **_COMPUTED,
        ".": lambda nodes: nodes,
        "..": lambda nodes: list(dict.fromkeys(node.parent for node in nodes if node.parent)),
        "*": lambda nodes: [child for node in nodes for child in node.children if child.name[0] != "@"],
        "**": descendants,
        "text()": lambda nodes: [Node(node.name, text, node.parent) for node in nodes if (text := node.own_text)],
    }
    return wildcards.get(name, children)


class Path:
    def __init__(self, text: str, where: Value) -> None:
        self.text = text = text.strip()
        if text.count("[") > MAX_DEPTH or text.count("/") > MAX_DEPTH:
            raise where.error(Message("a path may have at most {depth} steps and {depth} tests", depth=MAX_DEPTH))
        self.absolute = text.startswith("/")
        self.steps = [_step(part.strip(), where) for part in _split(text.removeprefix("/"), where)]
        self._selects = [step.compiled() for step in self.steps]
        plain = len(self.steps) == 1 and not self.absolute and not self.steps[0].is_computed
        name, _, tests = text.partition("[")
        plain = plain and not re.search(r"^\.\.?$|^text\(\)$|[*,]", name.strip())
        self.child = text if plain and not tests else None
        # `date[!.~=…]` needs only the field's values, which a flat record gives without its tree.
        like = re.fullmatch(r"(!?)\.~=([^\[\]]*)\]", tests) if plain else None
        self._filtered = (name.strip(), _wildcards(like[2]), bool(like[1])) if like else None

    def reader(self) -> Callable[[Node], list[str]]:
        """Return `values`, or a quicker function that gives the same."""
        if self.text == "uri()":
            return rdf.uri
        if not self._filtered:
            return self.values
        name, matches, negated = self._filtered
        choose = filterfalse if negated else filter

        def filtered(node: Node) -> list[str]:
            values = node.values_of(name)
            if len(values) == 1:
                return values if (matches(values[0]) is None) is negated else []
            return values and [*choose(matches, values)]

        return filtered

    def nodes(self, node: Node) -> list[Node]:
        while self.absolute and node.parent:
            node = node.parent
        found = [node]
        for select in self._selects:
            if not (found := select(found)):
                break
        return found

    def values(self, node: Node) -> list[str]:
        if self.child:  # most paths are one name
            return node.values_of(self.child)
        values = []
        for found in self.nodes(node):
            if type(found) is rdf.Property:
                values += found.values()
            elif value := found.value:
                values.append(value)
        return values

    def finds(self, node: Node) -> bool:
        return any(found.is_filled for found in self.nodes(node))


def _split(text: str, where: Value) -> Iterator[str]:
    depth = start = 0
    for place, character in enumerate(text):
        depth += (character == "[") - (character == "]")
        if character == "/" and not depth:
            yield text[start:place]
            start = place + 1
    if depth:
        raise where.error(Message("the brackets in the path “{text}” do not pair up", text=text))
    yield text[start:]


def _step(text: str, where: Value) -> Step:
    head, bracket, rest = text.partition("[")
    names = tuple(name.strip() for name in head.split(","))
    if not all(names) or (bracket and not rest.endswith("]")):
        raise where.error(Message("“{text}” is not a step of a path; write a/b, a[b=c] or **/a", text=text))
    tests = []
    depth, start = 1, 0
    for place, character in enumerate(rest):
        depth += (character == "[") - (character == "]")
        if character == "]" and not depth:
            tests.append(rest[start:place])
            start = place + 2
    return Step(names, tuple(_test(each, where) for each in tests), tuple(_comparison(t.lstrip("!")) for t in tests))


def _test(text: str, where: Value) -> Condition:
    if text.startswith("!"):
        opposite = _test(text.lstrip("!"), where)
        return lambda node: not opposite(node)
    left, operator, right = _comparison(text)
    path = Path(left, where)
    if not operator:
        return path.finds
    if operator == "~=":
        matches = _wildcards(right)
        return lambda node: any(map(matches, path.values(node)))
    if operator == "==":
        other = Path(right, where)
        return lambda node: not set(" ".join(other.values(node)).split()).isdisjoint(path.values(node))
    wanted = tuple(word.strip() for word in right.split(","))
    if operator == "^=":
        return lambda node: any(value.startswith(wanted) for value in path.values(node))
    equal = operator == "="
    return lambda node: any((value in wanted) == equal for value in path.values(node))


def _comparison(text: str) -> tuple[str, str, str]:
    """Partition a test at the first operator that is outside brackets."""
    depth = 0
    for found in _OPERATOR.finditer(text):
        if found[0] in "[]":
            depth += 1 if found[0] == "[" else -1
        elif not depth and found.start():
            return text[: found.start()], found[0], text[found.end() :]
    return text, "", ""


def _wildcards(text: str) -> Callable[[str], object]:
    """Compile patterns with `*` and `?`. They cannot backtrack as regular expressions do, so need no time limit."""
    patterns = [pattern.strip() for pattern in text.split(",")]
    expression = "|".join(translate(pattern.replace("[", "[[]")) for pattern in patterns)
    initials = {pattern[:1] for pattern in patterns}
    if initials.isdisjoint(["", "*", "?"]):  # Most values can then be turned down at a glance.
        expression = f"(?=[{re.escape(''.join(sorted(initials)))}])(?:{expression})"
    return re.compile(expression, re.IGNORECASE).match


def contradiction(source: Value, path: Callable[[str, Value], Path] = Path) -> Condition:
    """Return the test that a node states a value which a table of allowed values excludes."""
    allowed = [(path(key, value), frozenset(value.texts())) for key, value in source.table().items()]
    return lambda node: any(value not in values for field, values in allowed for value in field.values(node))


def condition(source: Value, path: Callable[[str, Value], Path] = Path) -> Condition:
    if source.content == "item()":
        return rdf.is_item
    if isinstance(source.content, str) and source.content:
        return path(source.content, source).finds
    allowed = [(path(key, value), frozenset(value.texts())) for key, value in source.table().items()]
    if not allowed:
        raise source.error(Message("a condition needs a path, or a table of paths and their allowed values"))

    def holds(node: Node) -> bool:
        for found, values in ((field.nodes(node), values) for field, values in allowed):
            if not found or not all(each.value in values for each in found):
                return False
        return True

    return holds
