"""Reading one ELEMENT or ATTLIST declaration. A mistake raises ValueError with its cause."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from dataclasses import replace

from unioncat.mappings.dtd.model import NAME, TOKEN, Attribute, Element, Particle
from unioncat.messages import Message

_WORD = re.compile(rf""""[^"]*+"|'[^']*+'|#?{TOKEN}|[^ \t\n]""")
_NAME, _TOKEN = re.compile(NAME), re.compile(TOKEN)
_TYPES = ("CDATA", "ID", "IDREF", "IDREFS", "ENTITY", "ENTITIES", "NMTOKEN", "NMTOKENS", "NOTATION")
_DEEPEST, _MOST_NAMES = 40, 2000  # in one content model


class Words:
    """The words, marks and quoted texts of a declaration, to be taken in turn."""

    def __init__(self, text: str) -> None:
        self._left: list[str] = _WORD.findall(text)[::-1]

    def __len__(self) -> int:
        return len(self._left)

    def take(self, *allowed: str) -> str:
        """Take the next word if it is one of these, and return it."""
        return self._left.pop() if self._left and self._left[-1] in allowed else ""

    def need(self, *allowed: str) -> str:
        if word := self.take(*allowed):
            return word
        raise self.unexpected(" ".join(allowed))

    def name(self, pattern: re.Pattern[str] = _NAME) -> str:
        if self._left and pattern.fullmatch(self._left[-1]):
            return self._left.pop()
        raise self.unexpected(Message("a name"))

    def quoted(self, *otherwise: str) -> str:
        if self._left and len(self._left[-1]) > 1 and self._left[-1][0] in "\"'":
            return self._left.pop()[1:-1]
        quoted = Message("a text in quotes")
        raise self.unexpected(
            Message("{words} or {other}", words=" ".join(otherwise), other=quoted) if otherwise else quoted
        )

    def end(self) -> None:
        if self._left:
            raise self.unexpected(">")

    def unexpected(self, wanted: str) -> ValueError:
        found = self._left[-1][:40] if self._left else ">"
        return ValueError(Message("“{found}” stands where this is expected: {wanted}", found=found, wanted=wanted))


def read_element(words: Words) -> Element:
    name = words.name()
    if words.take("-", "O", "o"):
        raise ValueError(Message("this is an SGML DTD, which says where tags may be left out; use its XML version"))
    if len(words) > 3 * _MOST_NAMES:
        raise ValueError(Message("an element may name at most {limit:,} others", limit=_MOST_NAMES))
    start = words.need("(", "EMPTY", "ANY")
    if start != "(":
        element = Element(name, "EMPTY" if start == "EMPTY" else "ANY")
    elif words.take("#PCDATA"):
        parts = []
        while words.need("|", ")") == "|":
            parts.append(Particle(words.name()))
        if not words.take("*") and parts:
            raise words.unexpected("*")
        element = Element(name, "mixed", Particle("", tuple(dict.fromkeys(parts)), is_choice=True, mark="*"))
    else:
        element = Element(name, "elements", _group(words, 1))
    words.end()
    return element


def _group(words: Words, depth: int) -> Particle:
    """Read a sequence or a choice, after its opening bracket."""
    if depth > _DEEPEST:
        raise ValueError(Message("brackets may be nested at most {limit} deep", limit=_DEEPEST))
    parts, between = [], ""
    while True:
        parts.append(_group(words, depth + 1) if words.take("(") else _marked(Particle(words.name()), words))
        if (mark := words.need(*(between or ",|"), ")")) == ")":
            return _marked(Particle("", tuple(parts), between == "|"), words)
        between = mark


def _marked(particle: Particle, words: Words) -> Particle:
    return replace(particle, mark=words.take("?", "*", "+"))


def read_attributes(words: Words, value_of: Callable[[str], str]) -> Iterator[Attribute]:
    """Read what follows the element's name. `value_of` replaces the references in a default."""
    while words:
        name, codes = words.name(), []
        type = words.need(*_TYPES, "(")
        if type == "(" or (type == "NOTATION" and words.need("(")):
            codes.append(words.name(_TOKEN))
            while words.need("|", ")") == "|":
                codes.append(words.name(_TOKEN))
        need = words.take("#REQUIRED", "#IMPLIED", "#FIXED")
        default = None
        if need in ("", "#FIXED"):
            default = value_of(words.quoted() if need else words.quoted("#REQUIRED", "#IMPLIED", "#FIXED"))
            default = default if type == "CDATA" else " ".join(default.split())
            if codes and default not in codes:
                raise ValueError(Message("the default “{value}” is not one of the attribute's values", value=default))
        yield Attribute(name, type.strip("("), tuple(dict.fromkeys(codes)), need, default)
