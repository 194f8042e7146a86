"""A DTD as plain data, with its parameter entities and conditional sections resolved."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Literal

from unioncat import xmltext
from unioncat.messages import Message

# The characters of XML's names, as the insides of a regular expression's brackets.
NAME_START = (
    ":A-Z_a-z\xc0-\xd6\xd8-\xf6\xf8-\u02ff\u0370-\u037d\u037f-\u1fff\u200c\u200d\u2070-\u218f\u2c00-\u2fef"
    "\u3001-\ud7ff\uf900-\ufdcf\ufdf0-\ufffd\U00010000-\U000effff"
)
NAME_PART = f"{NAME_START}0-9.\xb7\u0300-\u036f\u203f\u2040-"
NAME, TOKEN = f"[{NAME_START}][{NAME_PART}]*+", f"[{NAME_PART}]++"

TICK = "✓"  # what a form stores in an element that is declared EMPTY, to say that it is there

Content = Literal["EMPTY", "ANY", "mixed", "elements"]


@dataclass(frozen=True, slots=True)
class Particle:
    """A part of a content model: an element's name, or a sequence or choice of parts."""

    name: str = ""
    parts: tuple[Particle, ...] = ()
    is_choice: bool = False
    mark: str = ""  # ?, * or +

    def __str__(self) -> str:
        return (self.name or f"({(' | ' if self.is_choice else ', ').join(map(str, self.parts))})") + self.mark

    def names(self) -> list[str]:
        """Return the elements that it names, each once, in order."""
        return [self.name] if self.name else list(dict.fromkeys(name for part in self.parts for name in part.names()))

    def required(self) -> set[str]:
        """Return the elements without which it cannot be matched."""
        if self.mark in ("?", "*") or not (self.name or self.parts):
            return set()
        each = [part.required() for part in self.parts] or [{self.name}]
        return set.intersection(*each) if self.is_choice else set.union(*each)

    def repeated(self) -> set[str]:
        """Return the elements that may come more than once."""
        if self.mark in ("*", "+"):
            return set(self.names())
        found: set[str] = set()
        before: set[str] = set()
        for part in self.parts:
            found |= part.repeated() | (set() if self.is_choice else before.intersection(part.names()))
            before.update(part.names())
        return found

    def beside(self, name: str) -> set[str]:
        """Return the elements that may come together with this one, itself among them if it is named at all."""
        if self.name or self.mark in ("*", "+"):
            return names if name in (names := set(self.names())) else set()
        found = [part.beside(name) for part in self.parts]
        if self.is_choice or not any(found):
            return set().union(*found)
        is_once = sum(map(bool, found)) == 1
        return set().union(*((is_once and own) or part.names() for part, own in zip(self.parts, found, strict=True)))


@dataclass(frozen=True, slots=True)
class Attribute:
    name: str
    type: str  # CDATA, ID, NOTATION and so on; empty for an enumeration
    codes: tuple[str, ...] = ()
    need: str = ""  # #REQUIRED, #IMPLIED or #FIXED
    default: str | None = None

    @property
    def is_namespace(self) -> bool:
        return self.name.partition(":")[0] == "xmlns"

    def __str__(self) -> str:
        codes = f"({' | '.join(self.codes)})" if self.codes else ""
        default = "" if self.default is None else '"' + xmltext.escape(self.default).replace('"', "&quot;") + '"'
        return " ".join(filter(None, [self.name, self.type, codes, self.need, default]))


@dataclass(slots=True)
class Element:
    name: str
    content: Content
    model: Particle = field(default_factory=Particle)  # for mixed content, a repeated choice of its elements
    attributes: dict[str, Attribute] = field(default_factory=dict)
    label: str = ""  # its Chinese name, from the comment on its declaration

    @property
    def holds_text(self) -> bool:
        return self.content in ("mixed", "ANY")

    def declarations(self) -> Iterator[str]:
        names = self.model.names()
        mixed = f"({' | '.join(['#PCDATA', *names])}){'*' * bool(names)}"
        content = {"mixed": mixed, "elements": str(self.model)}.get(self.content, self.content)
        yield f"<!ELEMENT {self.name} {content}>"
        if self.attributes:
            yield f"<!ATTLIST {self.name} {' '.join(map(str, self.attributes.values()))}>"


@dataclass(slots=True)
class Dtd:
    elements: dict[str, Element] = field(default_factory=dict)
    root: str = ""  # if a DOCTYPE names it
    notations: list[str] = field(default_factory=list)  # their declarations
    unparsed: dict[str, str] = field(default_factory=dict)  # the declarations of the entities that attributes may name
    notes: list[Message] = field(default_factory=list)  # what was passed over

    def __str__(self) -> str:
        elements = (line for element in self.elements.values() for line in element.declarations())
        return "".join(f"{line}\n" for line in (*self.notations, *self.unparsed.values(), *elements))

    def children(self, element: Element) -> list[Element]:
        """Return the declared elements that its content model names."""
        return [self.elements[name] for name in element.model.names() if name in self.elements]

    def tops(self) -> list[Element]:
        """Return the elements that no other contains."""
        inner = {name for each in self.elements.values() for name in each.model.names() if name != each.name}
        return [each for each in self.elements.values() if each.name not in inner]

    def codes_of(self, attribute: Attribute) -> tuple[str, ...]:
        return tuple(self.unparsed) if attribute.type == "ENTITY" else attribute.codes


def local(name: str) -> str:
    """Return a name without its prefix, as a mapping writes it."""
    return name.rpartition(":")[2] or name
