"""Which fields a crosswalk reads in a record. Where there is no field table, only those are public."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import partial

from unioncat.mappings import rdf
from unioncat.mappings.document import Value
from unioncat.mappings.paths import Path, condition
from unioncat.mappings.rules import Scope, compile_rule
from unioncat.mappings.transforms import Transform, chain
from unioncat.mappings.tree import Node, Statement

_HOLE = re.compile(r"""\\.|\{((?:[^{}'"]|'[^']*'|"[^"]*")*)\}""", re.S)
_MARK = re.compile(r"[\[\]/]|[!^~=]?=")
_LINKS = ("@about", "@resource", "@nodeID", "@ID", "@parseType")  # what makes a graph of RDF's elements
_ADDRESS = re.compile(r"https?://[^\s/?#]+\S*", re.I)


@dataclass(slots=True)
class Kept:
    """The public part of a payload's tree."""

    nodes: set[Node] = field(default_factory=set)  # with all the groups around them
    texts: set[Node] = field(default_factory=set)  # those whose own text is public
    # What chose a field, such as a MARC tag, is kept only if the field is.
    waiting: list[tuple[Node, Callable[[], None]]] = field(default_factory=list)

    def place(self, node: Node | None) -> None:
        while node and node not in self.nodes:
            self.nodes.add(node)
            node = node.parent

    def text(self, node: Node) -> None:
        self.place(node)
        self.texts.add(node)
        if isinstance(node, Statement) and (twin := getattr(node, "twin", None)):
            self.texts.add(twin)

    def value(self, node: Node) -> None:
        """Keep the text that a rule gets from the node, which leaves out the attributes."""
        if isinstance(node, rdf.Property) and not node.own_text and node.attribute("@parseType") != "Literal":
            self._labels(node)
        else:
            for each in node.walk():
                self.text(each)

    def _labels(self, property: rdf.Property) -> None:
        """Keep what a property shows of the resources that it holds or refers to."""
        self.place(property)
        values = property.values()
        shown = {*values, *(part for value in values for part in re.split(", |/", value))}
        for target in (property, *property.targets()):
            for each in (child for child in target.children if child.name not in _LINKS):
                if each.name == "li" or each.value in shown:
                    self.value(each)
            if target.value in shown:
                for each in target.walk():
                    self.text(each)
            if target.attribute("@about") in shown:
                self.place(target)

    def finish(self) -> None:
        while ready := [keep for node, keep in self.waiting if node in self.nodes]:
            self.waiting = [each for each in self.waiting if each[0] not in self.nodes]
            for keep in ready:
                keep()
        for node in [each for each in self.nodes if isinstance(each, rdf.Resource | rdf.Property)]:
            for each in node.children:
                if each.name in _LINKS and not each.text.strip().lower().startswith("mailto:"):
                    self.text(each)


Reads = Callable[[Node, Kept], None]


def crosswalk_reads(keys: dict[str, Value], scope: Scope) -> list[Reads]:
    """Return what keeps the fields that a level's rules read, and the marks by which its records are known."""
    rules = [*keys["common"].table().values()]
    rules += [keys[key] for key in ("id", "parent", "dates", "related") if key in keys]
    found = [_rule(each, scope) for each in rules]
    found += [_rule(keys[key], scope, _addresses) for key in ("link", "thumbnail") if key in keys]
    found += [_condition(keys[key]) for key in ("when", "public_if") if key in keys]
    for above in keys["ancestors"].items() if "ancestors" in keys else ():
        found += crosswalk_reads(above.table(), scope)
    return found


def _addresses(values: list[str]) -> list[str]:
    return list(filter(_ADDRESS.fullmatch, values))


def _all(reads: list[Reads]) -> Reads:
    def read(node: Node, kept: Kept) -> None:
        for each in reads:
            each(node, kept)

    return read


def _rule(source: Value, scope: Scope, passes: Transform = list) -> Reads:
    """Follow a rule as `rules` applies it. One that gives nothing, or only a digest, shows nothing of its fields."""
    if isinstance(source.content, list):
        return _all([_rule(item, scope, passes) for item in source.content])
    rule = compile_rule(source, scope)
    if isinstance(source.content, str):
        holes = [each for each in _HOLE.findall(source.content) if each]
        is_alone = source.content == f"{{{''.join(holes)}}}"
        inner = _all([_hole(each, source, scope, passes if is_alone else list) for each in holes])
    else:
        inner = _table(source.table(), scope)
    return lambda node, kept: inner(node, kept) if passes(rule.values(node)) else None


def _table(keys: dict[str, Value], scope: Scope) -> Reads:
    if "then" in keys and "digest" in _names_in(keys["then"].text()):
        return _all([])
    each = _Route(keys["each"].text() if "each" in keys else ".", keys.get("each") or next(iter(keys.values())))
    sources = [keys["as"]] if "as" in keys else keys["first"].items()
    choices = [(compile_rule(source, scope), _rule(source, scope)) for source in sources]
    when, unless = (condition(keys[key]) if key in keys else None for key in ("when", "unless"))
    marks = _all([_condition(keys[key], holds=key == "when") for key in ("when", "unless") if key in keys])

    def read(node: Node, kept: Kept) -> None:
        for group in each.nodes(node, kept):
            applies = (not when or when(group)) and not (unless and unless(group))
            if applies and (reads := next((reads for rule, reads in choices if rule.values(group)), None)):
                reads(group, kept)
                marks(group, kept)

    return read


def _hole(text: str, source: Value, scope: Scope, passes: Transform) -> Reads:
    written, bar, transforms = text.partition("|")
    if "digest" in (names := _names_in(transforms)):
        return _all([])
    transform = chain(transforms, source, scope.codes, scope.date_order) if bar else list
    is_own_text = written.strip().rpartition("/")[2].startswith("text()")
    route = _Route(re.sub(r"text\(\)(?=[^/]*$)", ".", written) if is_own_text else written, source)

    def gives(node: Node) -> bool:
        values = [node.own_text] if is_own_text else node.values()
        return any(values) and ("join" in names or any(passes(transform(values))))

    def read(node: Node, kept: Kept) -> None:
        found = list(filter(gives, route.nodes(node, kept)))
        if "join" not in names:
            found = found[:1] if "first" in names else found[-1:] if "last" in names else found
        for each in found:
            (kept.text if is_own_text else kept.value)(each)

    return read


def _names_in(transforms: str) -> list[str]:
    return re.findall(r"(?:^|\|)\s*(\w+)", re.sub(r"""'[^']*'|"[^"]*\"""", "", transforms))


def _condition(source: Value, *, holds: bool = True) -> Reads:
    if isinstance(source.content, dict):
        return _all([_test(path, value, holds, value.texts()) for path, value in source.content.items()])
    return _all([]) if source.text() == "item()" or source.text()[0] == "{" else _test(source.text(), source, holds)


def _test(text: str, where: Value, holds: bool = True, allowed: list[str] | None = None) -> Reads:
    """Keep the attributes that a test reads, and the fields whose values it asks for. Others only need to be there."""
    holds, text = holds and not text.startswith("!"), text.lstrip("!")
    operator = next((mark for mark in _outer_marks(text) if mark[0].endswith("=") and mark.start()), None)
    left = text[: operator.start()] if operator else text
    route = _Route(left, where)
    is_asked_for = operator is not None and operator[0] in ("=", "^=", "~=")
    fits = Path(f".[.{text[operator.start() :]}]", where).nodes if operator and is_asked_for else None
    other = _Route(text[operator.end() :], where) if operator and operator[0] == "==" else None

    def read(node: Node, kept: Kept) -> None:
        for each in [*route.nodes(node, kept), *(other.nodes(node, kept) if other else ())]:
            is_named = bool(fits and fits(each)) or each.value in (allowed or ())
            if each.name[0] == "@" or (holds and is_named):
                kept.value(each)
            elif holds and not operator:
                kept.place(each)

    return read


def _outer_marks(text: str) -> Iterator[re.Match[str]]:
    """Yield the slashes, operators and brackets that are not inside brackets."""
    depth = 0
    for mark in _MARK.finditer(text):
        depth -= mark[0] == "]"
        if not depth:
            yield mark
        depth += mark[0] == "["


class _Route:
    """A path that is followed a step at a time, so that what its tests read can be kept with what it selects."""

    def __init__(self, text: str, where: Value) -> None:
        path = Path(text, where)
        self._is_absolute, text = path.absolute, path.text.removeprefix("/")
        tests: list[list[Reads]] = [[]]
        for mark in _outer_marks(text):
            if mark[0] == "/":
                tests.append([])
            elif mark[0] == "[":
                start = mark.end()
            elif mark[0] == "]":
                tests[-1].append(_test(text[start : mark.start()], where))
        self._steps = [(step.names, step.compiled(), each) for step, each in zip(path.steps, tests, strict=True)]

    def nodes(self, node: Node, kept: Kept) -> list[Node]:
        while self._is_absolute and node.parent:
            node = node.parent
        found = [node]
        for names, select, tests in self._steps:
            before, found = found, select(found) if found else []
            kept.waiting += [(each, partial(test, each, kept)) for test in tests for each in found]
            for one in before:
                kept.waiting += [(end, partial(kept.place, link)) for link, end in _links(one, names)]
        return found


def _links(node: Node, names: tuple[str, ...]) -> Iterator[tuple[Node, Node]]:
    """Yield each RDF property that a step goes through, with the resource that it leads to."""
    for name in names:
        if name == "->":
            yield from ((node, target) for target in rdf.targets([node]))
        elif name == "class()":
            yield from ((each, node) for each in node.children if each.name == "type")
        elif name.startswith("<-"):
            yield from ((each, end) for end in rdf.referrers(node, name[2:]) for each in end.named(name[2:]))
