"""A mapping file as plain data in which every scalar is text and every value knows its line."""

from __future__ import annotations

import difflib
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass, field

import yaml

from unioncat.errors import UsageError
from unioncat.messages import Message

MAX_BYTES = 1_000_000
MAX_DEPTH = 40
MAX_ENTRIES = 200_000
REPLACE = "!replace"  # the tag of a table that is not merged with the one in the mapping that is extended


class MappingError(UsageError):
    """A mistake in a mapping, with its file and line."""


def hint(word: str, known: Collection[str]) -> Message:
    """Return advice for an unknown word: the closest known one, or else the list of them."""
    close = difflib.get_close_matches(word, list(known), n=1, cutoff=0.5)
    if close:
        return Message("did you mean “{word}”?", word=close[0])
    if known:
        return Message("choose from {words}", words=", ".join(list(known)[:30]))
    return Message("there is none to choose from")


@dataclass(slots=True)
class Value:
    content: str | list[Value] | dict[str, Value]
    file: str
    line: int
    size: int = field(default=1, repr=False)  # entries once aliases are expanded
    depth: int = field(default=1, repr=False)
    replaces: bool = field(default=False, repr=False)

    def error(self, message: str) -> MappingError:
        return MappingError(Message("{file}, line {line}: {message}", file=self.file, line=self.line, message=message))

    def text(self) -> str:
        if isinstance(self.content, str):
            return self.content
        raise self.error(
            Message('text is expected here; a template that starts with {{ or [ needs quotes: "{{title}}"')
        )

    def items(self) -> list[Value]:
        """Return the items of a list. A single value counts as a list of one."""
        return self.content if isinstance(self.content, list) else [self]

    def texts(self) -> list[str]:
        return [item.text() for item in self.items()]

    def table(self, keys: Collection[str] | None = None) -> dict[str, Value]:
        if self.content == "":
            return {}
        if not isinstance(self.content, dict):
            raise self.error(Message("a table of `key: value` is expected here"))
        for key, value in self.content.items():
            if keys is not None and key not in keys:
                if value.content == "" and len(self.content) == 1:
                    raise value.error(
                        Message('unknown key “{key}”; if it is a template, put it in quotes: "{{{key}}}"', key=key)
                    )
                raise value.error(Message("unknown key “{key}”; {hint}", key=key, hint=hint(key, keys)))
        return self.content

    def choice(self, *allowed: str) -> str:
        if self.text() not in allowed:
            raise self.error(
                Message("“{text}” is not allowed here; {hint}", text=self.text(), hint=hint(self.text(), allowed))
            )
        return self.text()

    def flag(self) -> bool:
        return self.choice("true", "false", "yes", "no") in ("true", "yes")

    def number(self, most: int) -> int:
        text = self.text()
        if not (text.isdecimal() and len(text) < 10 and 0 < int(text) <= most):
            raise self.error(Message("a whole number from 1 to {most} is expected, not “{text}”", most=most, text=text))
        return int(text)

    def at(self, keys: Iterable[str]) -> Value | None:
        """Return the value that these keys lead to through tables, if there is one."""
        found: Value | None = self
        for key in keys:
            found = found.content.get(key) if found and isinstance(found.content, dict) else None
        return found

    def merged_over(self, base: Value) -> Value:
        if self.replaces or not (isinstance(self.content, dict) and isinstance(base.content, dict)):
            return self
        merged = dict(base.content)
        for key, value in self.content.items():
            merged[key] = value.merged_over(merged[key]) if key in merged else value
        return Value(merged, self.file, self.line)


def read_document(text: str, file: str) -> Value:
    if len(text.encode(errors="replace")) > MAX_BYTES:
        raise MappingError(Message("{file}: a mapping may hold at most {limit:,} bytes", file=file, limit=MAX_BYTES))
    events = yaml.parse(text, getattr(yaml, "CSafeLoader", yaml.SafeLoader))
    try:
        for event in events:
            if isinstance(event, yaml.NodeEvent):
                document = _Reader(events, file).value(event, 0)
                if any(isinstance(later, yaml.NodeEvent) for later in events):
                    raise MappingError(
                        Message("{file}: a mapping is one YAML document; remove the second `---`", file=file)
                    )
                return document
    except yaml.MarkedYAMLError as fault:
        line = fault.problem_mark.line + 1 if fault.problem_mark else 1
        problem = Message(
            "not valid YAML ({cause}); check the indentation, and put templates in quotes", cause=fault.problem
        )
        raise Value("", file, line).error(problem) from None
    except (yaml.YAMLError, UnicodeError) as fault:
        raise MappingError(Message("{file}: not valid YAML ({cause})", file=file, cause=fault)) from None
    raise MappingError(Message("{file}: the mapping is empty", file=file))


class _Reader:
    """Builds values from parser events, so that depth and alias expansion are bounded as it goes."""

    def __init__(self, events: Iterator[yaml.Event], file: str) -> None:
        self.events, self.file = events, file
        self.anchors: dict[str, Value] = {}

    def value(self, event: yaml.NodeEvent, depth: int) -> Value:
        value = Value("", self.file, event.start_mark.line + 1 if event.start_mark else 1)
        if isinstance(event, yaml.AliasEvent):
            if event.anchor not in self.anchors:
                raise value.error(
                    Message(
                        "no anchor &{anchor} stands above; {hint}",
                        anchor=event.anchor,
                        hint=hint(str(event.anchor), self.anchors),
                    )
                )
            return self.anchors[event.anchor]
        if isinstance(event, yaml.ScalarEvent):
            value.content = event.value
        elif depth < MAX_DEPTH:
            parts = list(self.parts(depth + 1))
            value.size += sum(part.size for part in parts)
            value.depth += max((part.depth for part in parts), default=0)
            value.content = parts if isinstance(event, yaml.SequenceStartEvent) else _table(parts)
            value.replaces = getattr(event, "tag", None) == REPLACE
        if depth + value.depth > MAX_DEPTH or value.size > MAX_ENTRIES:
            raise value.error(
                Message(
                    "a mapping may nest {depth} deep and expand to {entries:,} entries",
                    depth=MAX_DEPTH,
                    entries=MAX_ENTRIES,
                )
            )
        if event.anchor:
            self.anchors[event.anchor] = value
        return value

    def parts(self, depth: int) -> Iterator[Value]:
        while isinstance(event := next(self.events), yaml.NodeEvent):
            yield self.value(event, depth)


def _table(parts: list[Value]) -> dict[str, Value]:
    table: dict[str, Value] = {}
    written: set[str] = set()
    for key, value in zip(parts[::2], parts[1::2], strict=True):
        name = key.text()
        if name == "<<":
            for other in value.items():
                table |= {k: v for k, v in other.table().items() if k not in written}
        elif name in written:
            raise key.error(
                Message("“{name}” stands twice in one table; to give several rules, make a list", name=name)
            )
        else:
            written.add(name)
            table[name] = Value(value.content, key.file, key.line, value.size, value.depth, value.replaces)
    return table
