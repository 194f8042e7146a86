"""Reading a DTD from its text. No XML parser sees it, so nothing that it names can be opened."""

from __future__ import annotations

import re
from functools import lru_cache

from unioncat import xmltext
from unioncat.errors import UsageError
from unioncat.mappings.dtd.declarations import Words, read_attributes, read_element
from unioncat.mappings.dtd.model import NAME, Attribute, Dtd, Element
from unioncat.messages import Message, text_of

LARGEST = 4_000_000  # bytes
_MOST_EXPANDED, _DEEPEST = 8_000_000, 40  # characters that entities give in all; entities inside one another
_LEAST_CHARGE = 50  # for one reference, so that a flood of empty entities ends too

_QUOTED = r""""[^"]*+"|'[^']*+'"""
_NEXT = re.compile(
    rf"""(?P<space>[ \t\n\ufeff]++)|<!--(?P<comment>.*?)-->|<\?.*?\?>|%(?P<entity>{NAME});
    |<!\[(?P<section>[^\[\]<>]*+)\[|(?P<close>\]\]>)|(?P<end>\]\s*+>)
    |<!DOCTYPE\s++(?P<root>{NAME})(?P<outside>(?:{_QUOTED}|[^\[>"'])*+)[\[>]
    |<!(?P<keyword>ELEMENT|ATTLIST|ENTITY|NOTATION)(?=[\s%])(?P<body>(?:{_QUOTED}|[^<>"'])*+)>""",
    re.S | re.X,
)
_SECTION_MARK = re.compile(r"<!\[|\]\]>")
_OUTSIDE_QUOTES = re.compile(rf"{_QUOTED}|%({NAME});")
_IN_VALUE = re.compile(rf"%({NAME});|&(#[0-9]{{1,7}}|#x[0-9A-Fa-f]{{1,6}});")
_IN_DEFAULT = re.compile(rf"&({NAME});|&(#[0-9]{{1,7}}|#x[0-9A-Fa-f]{{1,6}});")
_PREDEFINED = {"amp": "&#38;", "lt": "&#60;", "gt": ">", "quot": '"', "apos": "'"}
# A short Chinese name, alone or in a translation of the declaration, as MICI's DTDs have one above each element.
_LABEL = re.compile(r"\s*+\d*+\s*+(?:ELEMENT\s++([^\s(（]{1,20})\s*+(?:[(（].*|EMPTY\s*)?|([\w/]{1,12})\s*+)", re.S)
_HAN = re.compile("[\u3400-\u9fff]")


class DtdError(UsageError):
    """A mistake in a DTD, with its line."""

    def __init__(self, file: str, line: int, cause: str) -> None:
        super().__init__(Message("{file}, line {line}: {message}", file=file, line=line, message=cause))
        self.line, self.cause = line, cause


@lru_cache(maxsize=16)
def read_dtd(text: str, file: str = "dtd") -> Dtd:
    """Return the declarations of a DTD, or of a document's internal subset. Do not change the result."""
    reader = _Reader(re.sub("\r\n?", "\n", text))
    try:
        return reader.read()
    except ValueError as fault:
        raise DtdError(file, reader.line, text_of(fault)) from None


class _Reader:
    def __init__(self, text: str) -> None:
        self._text, self._position = text, 0
        self._dtd = Dtd()
        self._attributes: dict[str, dict[str, Attribute]] = {}
        self._entities = {f"&{name}": value for name, value in _PREDEFINED.items()}  # each under its sign and name
        self._external: dict[str, str] = {}
        self._passed_over: list[str] = []  # the addresses of the external parts
        self._open: list[str] = []
        self._expanded = 0
        self._label = ""  # for the next element
        self._on_this_line: Element | None = None

    @property
    def line(self) -> int:
        return self._text.count("\n", 0, self._position) + 1

    def read(self) -> Dtd:
        dtd = self._dtd
        if forbidden := xmltext.FORBIDDEN.search(self._text.rstrip("\x1a")):
            self._position = forbidden.start()
            raise ValueError(Message("it holds a character that XML does not allow"))
        self._declarations(self._text.rstrip("\x1a"))
        if not dtd.elements:
            raise self._missing(Message("no element is declared"))
        for name, element in dtd.elements.items():
            element.attributes = self._attributes.get(name, {})
        if self._passed_over:
            files = ", ".join(self._passed_over[:10])
            dtd.notes.append(Message("Other files are never opened, so these were not read: {files}", files=files))
        named = dict.fromkeys(name for element in dtd.elements.values() for name in element.model.names())
        if undeclared := ", ".join([name for name in named if name not in dtd.elements][:30]):
            dtd.notes.append(
                Message("These elements are not declared, so they cannot be used: {names}", names=undeclared)
            )
        return dtd

    def _declarations(self, text: str) -> None:
        position, sections = 0, []
        while position < len(text):
            if not self._open:
                self._position = position
            if not (found := _NEXT.match(text, position)):
                raise ValueError(_unreadable(text[position : position + 200]))
            position = found.end()
            if found["space"]:
                self._on_this_line = None if "\n" in found[0] else self._on_this_line
            elif found["comment"] is not None:
                self._comment(found["comment"])
            elif found["entity"]:
                self._include(f"%{found['entity']}")
            elif found["section"] is not None:
                if Words(self._in_declaration(found["section"])).need("INCLUDE", "IGNORE") == "IGNORE":
                    position = _after_section(text, position)
                else:
                    sections.append(self._position)
            elif found["close"] and sections:
                sections.pop()
            elif found["root"]:
                self._dtd.root = found["root"]
                self._passed_over += [address[1:-1] for address in re.findall(_QUOTED, found["outside"])[-1:]]
                if found[0].endswith(">"):
                    break
            elif found["end"] and self._dtd.root:
                break
            elif found["keyword"]:
                self._declare(found["keyword"], self._in_declaration(found["body"]))
            elif found["close"] or found["end"]:
                raise ValueError(_unreadable(found[0]))
        if sections:
            self._position = sections[-1]
            raise ValueError(Message("a conditional section is not closed"))

    def _comment(self, text: str) -> None:
        found = _LABEL.fullmatch(text)
        label = found[1] or found[2] if found else ""
        if _HAN.search(label):
            if self._on_this_line:
                self._on_this_line.label = label
            else:
                self._label = label

    def _declare(self, keyword: str, body: str) -> None:
        words, dtd = Words(body), self._dtd
        if keyword == "ELEMENT":
            element = read_element(words)
            element.label, self._on_this_line = self._label, element
            first = dtd.elements.setdefault(element.name, element)
            if (first.content, first.model) != (element.content, element.model) and len(dtd.notes) < 30:
                again = Message(
                    "Line {line} declares {name} again; the first declaration counts.", line=self.line, name=first.name
                )
                dtd.notes.append(again)
        elif keyword == "ATTLIST":
            known = self._attributes.setdefault(words.name(), {})
            for attribute in read_attributes(words, self._in_default):
                known.setdefault(attribute.name, attribute)
        elif keyword == "ENTITY":
            self._entity(words, body)
        else:
            dtd.notations.append(f"<!NOTATION {' '.join(body.split())}>")
        if keyword != "ELEMENT":
            self._on_this_line = None
        self._label = ""

    def _entity(self, words: Words, body: str) -> None:
        key = (words.take("%") or "&") + words.name()
        is_new = key not in self._entities and key not in self._external
        if kind := words.take("SYSTEM", "PUBLIC"):
            address = [words.quoted() for _ in range(1 + (kind == "PUBLIC"))][-1]
            if words.take("NDATA") and words.name() and is_new:
                self._dtd.unparsed[key[1:]] = f"<!ENTITY {' '.join(body.split())}>"
            if is_new:
                self._external[key] = address[:200]
        else:
            value = _IN_VALUE.sub(lambda found: self._in_value(*found.groups()), words.quoted("SYSTEM", "PUBLIC"))
            if is_new:
                self._entities[key] = value
        words.end()

    def _in_value(self, entity: str | None, character: str) -> str:
        if not entity:
            return _character(character)
        value = self._enter(f"%{entity}")
        self._open.pop()
        return value

    def _in_declaration(self, text: str) -> str:
        def replaced(found: re.Match[str]) -> str:
            if not found[1]:
                return found[0]
            value = self._in_declaration(self._enter(f"%{found[1]}"))
            self._open.pop()
            return f" {value} "

        return _OUTSIDE_QUOTES.sub(replaced, text)

    def _in_default(self, text: str) -> str:
        def replaced(found: re.Match[str]) -> str:
            if not found[1]:
                return _character(found[2])
            value = self._in_default(self._enter(f"&{found[1]}"))
            self._open.pop()
            return value

        return _IN_DEFAULT.sub(replaced, re.sub("[\t\n]", " ", text))

    def _include(self, key: str) -> None:
        if key not in self._external:
            self._declarations(self._enter(key))
            self._open.pop()
        elif self._external[key] not in self._passed_over[:10]:
            self._passed_over.append(self._external[key])

    def _enter(self, key: str) -> str:
        """Return an entity's text, and note it as open. The caller takes it off `_open` when it has read the text."""
        if key in self._external:
            cause = Message(
                "the entity {name}; is in {file}, and other files are never opened; put its text into the DTD",
                name=key,
                file=self._external[key],
            )
            raise ValueError(cause)
        if key not in self._entities:
            raise self._missing(Message("the entity {name}; is not declared", name=key))
        if key in self._open:
            raise ValueError(Message("the entity {name}; refers to itself", name=key))
        self._expanded += len(self._entities[key]) + _LEAST_CHARGE
        if self._expanded > _MOST_EXPANDED or len(self._open) >= _DEEPEST:
            cause = Message(
                "its entities may give at most {limit:,} characters, and be nested at most {depth} deep",
                limit=_MOST_EXPANDED,
                depth=_DEEPEST,
            )
            raise ValueError(cause)
        self._open.append(key)
        return self._entities[key]

    def _missing(self, cause: Message) -> ValueError:
        if self._passed_over:
            cause = Message(
                "{cause}; other files are never opened, so put the text of {files} into the DTD",
                cause=cause,
                files=", ".join(self._passed_over[:10]),
            )
        return ValueError(cause)


def _after_section(text: str, position: int) -> int:
    depth = 1
    for mark in _SECTION_MARK.finditer(text, position):
        if not (depth := depth + (1 if mark[0] == "<![" else -1)):
            return mark.end()
    raise ValueError(Message("a conditional section is not closed"))


def _character(reference: str) -> str:
    code = int(reference[2:], 16) if reference[1] == "x" else int(reference[1:])
    if code > 0x10FFFF or xmltext.FORBIDDEN.match(chr(code)):
        raise ValueError(Message("it holds a character that XML does not allow"))
    return chr(code)


def _unreadable(text: str) -> Message:
    start = text.partition("\n")[0][:40]
    if re.match(r"<!--|<\?|<!(ELEMENT|ATTLIST|ENTITY|NOTATION)\s", text):
        return Message("“{text}” is not closed, or a quote in it is not", text=start)
    return Message("“{text}” is not a declaration", text=start)
