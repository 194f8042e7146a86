"""Making a record valid against a DTD, by ordering its fields and adding the required ones as empty."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field
from itertools import count

from unioncat.mappings.dtd.arranging import automaton_of
from unioncat.mappings.dtd.model import NAME, TICK, TOKEN, Attribute, Dtd, Element, Particle, local
from unioncat.mappings.dtd.tags import Tag
from unioncat.mappings.tree import xml_name
from unioncat.messages import Message

FORMS = {
    "ID": NAME,
    "IDREF": NAME,
    "IDREFS": f"{NAME}(?: {NAME})*",
    "NMTOKEN": TOKEN,
    "NMTOKENS": f"{TOKEN}(?: {TOKEN})*",
}
_LARGEST_BLANK, _DEEPEST_BLANK = 10_000, 64  # elements, in one that is added with all that it requires
_UNKNOWN = re.compile("(?i)unknown|unspecified|none|other|不詳|未知|不明|其[他它]|無")
_NAMESPACES = {
    "dc": "http://purl.org/dc/elements/1.1/",
    "dcterms": "http://purl.org/dc/terms/",
    "xlink": "http://www.w3.org/1999/xlink",
    "xsi": "http://www.w3.org/2001/XMLSchema-instance",
}


@dataclass(slots=True)
class Fit:
    faults: list[Message] = field(default_factory=list)  # none if the record is now valid
    stand_ins: list[str] = field(default_factory=list)  # required attributes that cannot be empty, as they were filled
    ids: list[str] = field(default_factory=list)
    undeclared: list[str] = field(default_factory=list)  # namespaces that it needs, and the DTD has no attribute for


class Fitter:
    """Fits the records of one export, so that the IDs that it makes up differ throughout."""

    def __init__(self, dtd: Dtd) -> None:
        self._dtd, self._numbers = dtd, count(1)
        self._blanks: dict[str, tuple[int, list[str]]] = {}  # the size and children of each element that can be added
        left = [each for each in dtd.elements.values() if all(map(self._can_fill, each.attributes.values()))]
        for _ in range(_DEEPEST_BLANK):
            found = {each.name: least for each in left if (least := self._least(each.model))}
            self._blanks |= {name: (size + 1, children) for name, (size, children) in found.items()}
            left = [each for each in left if each.name not in found]

    @property
    def addable(self) -> Collection[str]:
        return self._blanks.keys()

    def _can_fill(self, attribute: Attribute) -> bool:
        return attribute.need != "#REQUIRED" or not attribute.type.startswith("ENTIT") or bool(self._dtd.unparsed)

    def _least(self, particle: Particle) -> tuple[int, list[str]] | None:
        if particle.mark in ("?", "*"):
            return 0, []
        if particle.name:
            return (self._blanks[particle.name][0], [particle.name]) if particle.name in self._blanks else None
        parts = [least for part in particle.parts if (least := self._least(part))]
        if particle.is_choice:
            return min(parts, key=lambda least: least[0], default=None)
        size = sum(size for size, _ in parts)
        if len(parts) < len(particle.parts) or size > _LARGEST_BLANK:
            return None
        return size, [name for _, names in parts for name in names]

    def fit(self, record: Tag, declared_above: Collection[str] = (), *, is_public: bool = False) -> Fit:
        """Change the record in place. A valid one stays as it is. `declared_above` are the wrapper's attributes."""
        fit = Fit()
        record.name = spelt(record.name, self._dtd.elements)
        self._element(record, fit)
        if not fit.faults:
            self._identify(record, fit, is_public)
            fit.undeclared = list(self._declare(record, [], set(declared_above), {}))
        return fit

    def _element(self, tag: Tag, fit: Fit) -> None:
        if not (element := self._dtd.elements.get(tag.name)):
            fit.faults.append(Message("<{element}> is not declared", element=tag.name))
            return
        self._attributes(tag, element, fit)
        allowed = self._dtd.elements if element.content == "ANY" else element.model.names()
        for child in tag.children:
            child.name = spelt(child.name, allowed)
        if stray := next((each for each in tag.children if not each.is_private and each.name not in allowed), None):
            fit.faults.append(Message("<{element}> may not hold <{child}>", element=tag.name, child=stray.name))
        elif tag.has_text and not element.holds_text and (element.content, tag.content) != ("EMPTY", [TICK]):
            fit.faults.append(Message("<{element}> may not hold text", element=tag.name))
        elif element.content == "EMPTY":
            tag.content = []
        elif element.content == "elements" and not self._arrange(tag, element):
            names = ", ".join(dict.fromkeys(each.name for each in tag.children if not each.is_private))
            fit.faults.append(
                Message(
                    "<{element}> holds ({names}), and the DTD asks for {model}",
                    element=tag.name,
                    names=names[:200],
                    model=str(element.model)[:300],
                )
            )
        for child in tag.children if not fit.faults else ():
            if not child.is_private:
                self._element(child, fit)

    def _arrange(self, tag: Tag, element: Element) -> bool:
        automaton = automaton_of(element.model)
        shown = [each for each in tag.children if not each.is_private]
        if automaton.accepts(_names(shown)):
            return True
        found = None
        # The private children take part in the ordering, or the others could slip into their groups.
        every = [each for each in tag.children if each.name in automaton.names]
        if len(every) > len(shown) and (order := automaton.arranged(_names(every), self._blanks)):
            shown = [every[each] for each in order if isinstance(each, int) and not every[each].is_private]
            found = automaton.completed(_names(shown), self._blanks)
        if found is None:
            found = automaton.arranged(_names(shown), self._blanks)
        if found is None:
            shown = list(filter(self._says_something, shown))
            found = automaton.arranged(_names(shown), self._blanks)
        if found is not None:
            tag.content = [shown[each] if isinstance(each, int) else self._blank(each) for each in found]
        return found is not None

    def _blank(self, name: str) -> Tag:
        return Tag(name, content=[self._blank(child) for child in self._blanks[name][1]])

    def _says_something(self, tag: Tag) -> bool:
        """Return whether it holds text, or an attribute that is not at its default."""
        for each in tag.walk():
            declared = self._declared(each)
            defaults = {local(name): attribute.default for name, attribute in declared.items()}
            if each.has_text or any(defaults.get(local(name)) != text for name, text in each.attributes.items()):
                return True
        return False

    def _declared(self, tag: Tag) -> dict[str, Attribute]:
        return element.attributes if (element := self._dtd.elements.get(tag.name)) else {}

    def _attributes(self, tag: Tag, element: Element, fit: Fit) -> None:
        free = [name for name, each in element.attributes.items() if not (each.is_namespace or name in tag.attributes)]
        given, tag.attributes = tag.attributes, {}
        for name, text in given.items():
            if name not in element.attributes and not _is_namespace(name):
                name = spelt(name, [each for each in free if each not in tag.attributes])
            if attribute := element.attributes.get(name):
                text = text if attribute.type == "CDATA" else " ".join(text.split())
                if not self._allows(attribute, text):
                    cause = Message(
                        "{name} of <{element}> may not be “{value}”", name=name, element=tag.name, value=text[:100]
                    )
                    fit.faults.append(cause)
            elif not _is_namespace(name):
                fit.faults.append(Message("<{element}> may not have {name}", element=tag.name, name=name))
            tag.attributes[name] = text
        for name, attribute in element.attributes.items():
            if attribute.need == "#REQUIRED" and name not in tag.attributes:
                tag.attributes[name] = text = self._stand_in(attribute)
                if not self._can_fill(attribute):
                    fit.faults.append(Message("<{element}> must have {name}", element=tag.name, name=name))
                elif text and not attribute.is_namespace:
                    fit.stand_ins.append(f'{tag.name}/@{name}="{text}"')

    def _allows(self, attribute: Attribute, text: str) -> bool:
        if attribute.need == "#FIXED":
            return text == attribute.default
        if attribute.type == "ENTITIES":
            return all(name in self._dtd.unparsed for name in text.split(" "))
        if attribute.type in FORMS:
            return bool(re.fullmatch(FORMS[attribute.type], text))
        return attribute.type == "CDATA" or text in self._dtd.codes_of(attribute)

    def _stand_in(self, attribute: Attribute) -> str:
        """Return the value that says least. IDs and references stay empty until the whole record is known."""
        if attribute.is_namespace:
            return _namespace(attribute)
        if codes := tuple(self._dtd.unparsed) if attribute.type.startswith("ENTIT") else attribute.codes:
            return next(filter(_UNKNOWN.match, codes), codes[0])
        return "_" if attribute.type.startswith("NMTOKEN") else ""

    def _identify(self, record: Tag, fit: Fit, is_public: bool) -> None:
        """Make up the required IDs, and see that each reference leads to one."""
        typed = [
            (tag, each) for tag in _shown(record) for each in self._declared(tag).values() if each.type[:2] == "ID"
        ]
        holders = [(tag, each.name) for tag, each in typed if each.type == "ID"]
        fit.ids = [text for tag, name in holders if (text := tag.attributes.get(name))]
        ids = dict.fromkeys(fit.ids)
        if len(ids) < len(fit.ids):
            fit.faults.append(Message("two of its elements have the same ID"))

        def make_up(tag: Tag, name: str) -> None:
            tag.attributes[name] = next(id for number in self._numbers if (id := f"unioncat-{number}") not in ids)
            ids[tag.attributes[name]] = None

        for tag, name in holders:
            if tag.attributes.get(name) == "":
                make_up(tag, name)
        for tag, attribute in typed:
            if attribute.type == "ID" or (text := tag.attributes.get(attribute.name)) is None:
                continue
            found = [id for id in text.split() if id in ids]
            if not (found or ids) and holders and attribute.need == "#REQUIRED":
                make_up(*holders[0])
            if (found != text.split() and not is_public) or (not ids and attribute.need == "#REQUIRED"):
                fit.faults.append(
                    Message("{name} of <{element}> names no ID in the record", name=attribute.name, element=tag.name)
                )
            elif found or attribute.need == "#REQUIRED":
                tag.attributes[attribute.name] = " ".join(found) or next(iter(ids))
                fit.stand_ins += [] if found else [f'{tag.name}/@{attribute.name}="{next(iter(ids))}"']
            else:  # what it leads to is private
                del tag.attributes[attribute.name]

    def _declare(self, tag: Tag, above: list[Tag], in_scope: set[str], given: dict[str, str]) -> Iterator[str]:
        """Declare each prefix on the outermost element that the DTD allows to. Yield those that it allows nowhere."""
        given = given | {name: uri for name, uri in tag.attributes.items() if _is_namespace(name)}
        for name in given.keys() - self._declared(tag).keys():
            tag.attributes.pop(name, None)
        path = [*above, tag]
        for name in [f"xmlns:{name.partition(':')[0]}" for name in [tag.name, *tag.attributes] if ":" in name]:
            if name in ("xmlns:xml", "xmlns:xmlns", *in_scope) or any(name in each.attributes for each in path):
                continue
            holder = next((each for each in path if name in self._declared(each)), path[0])
            attribute = self._declared(holder).get(name) or Attribute(name, "CDATA")
            holder.attributes[name] = (attribute.need != "#FIXED" and given.get(name)) or _namespace(attribute)
            if name not in self._declared(holder):  # without it, most parsers would refuse the whole document
                yield name
        for child in tag.children:
            if not child.is_private:
                yield from self._declare(child, path, in_scope, given)


def namespaces_of(element: Element) -> dict[str, str]:
    """Return the declarations of all the prefixes that the element may declare."""
    return {name: _namespace(each) for name, each in element.attributes.items() if name.startswith("xmlns:")}


def spelt(name: str, known: Collection[str]) -> str:
    """Return the DTD's spelling of a name, which a form writes without its prefix, and with rare letters escaped."""
    if name in known:
        return name
    return next((each for each in known if local(name) in (local(each), xml_name(local(each)))), name)


def _namespace(attribute: Attribute) -> str:
    prefix = local(attribute.name)
    return attribute.default or next(iter(attribute.codes), "") or _NAMESPACES.get(prefix, f"urn:unioncat:{prefix}")


def _is_namespace(name: str) -> bool:
    return name.partition(":")[0] == "xmlns"


def _names(tags: list[Tag]) -> list[str]:
    return [tag.name for tag in tags]


def _shown(record: Tag) -> Iterator[Tag]:
    return (tag for tag in record.walk() if not tag.is_private)
