"""Cut a stream of XML text into records without parsing it, so that one broken record costs only itself."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import lru_cache
from itertools import islice

from lxml import etree

from unioncat.harvester.decoding import Encoding
from unioncat.harvester.faults import UnreadableError
from unioncat.harvester.repair import DOCTYPE, NAME, entities_in, parse_fragment, repair_markup
from unioncat.record import Issue

_REST = r"""(?:"[^"<]*+"|'[^'<]*+'|[^<>])*+>"""
_TAG = re.compile(rf"<!--|<!\[CDATA\[|<\?(?=\w)|<!DOCTYPE|<(/?)({NAME})({_REST})")
_CLOSERS = {"<!--": re.compile("-->"), "<![CDATA[": re.compile(r"\]\]>"), "<?": re.compile(r"\?>")}
_NAMESPACE = re.compile(r"""\s(xmlns(?::[\w.-]+)?)\s*=\s*("[^"]*"|'[^']*')""")
_LOOKAHEAD = 1 << 16  # no tag is longer
_MOST_NESTED = 16  # elements named like the record inside it; any more means that end tags are missing
_DEEPEST = 256

# Given an element's local name, its ancestors' and the text after its start tag: is it a record?
IsRecord = Callable[[str, list[str], str], bool]


@dataclass(frozen=True, slots=True)
class Fragment:
    """One record's text, and what is needed to parse it out of its document."""

    text: str
    line: int
    name: str
    ancestors: tuple[str, ...]
    scopes: tuple[str, ...]
    entities: Mapping[str, str]

    def parse(self, encoding: Encoding) -> tuple[etree._Element, list[Issue]]:
        text, issues = encoding.repair(self.text)
        holder, mended = parse_fragment(text, self.scopes, self.entities)
        if len(holder) != 1:
            raise UnreadableError("The XML is not well-formed: the record's tags do not match.")
        return holder[0], issues + mended


class Splitter:
    """Yields each record as a Fragment, and the text between records as it stands."""

    def __init__(self, chunks: Iterable[str], is_record: IsRecord, largest: int) -> None:
        self.ancestors: list[str] = []  # not empty at the end of a document that was cut short
        self.unopened = ""  # an end tag between the records that closes nothing
        self._scopes: list[str] = []
        self._entities: dict[str, str] = {}
        self._chunks = iter(chunks)
        self._is_record = is_record
        self._largest = largest
        self._text = ""
        self._never_closed: set[str] = set()  # so that the rest is not searched again for each opener

    def __iter__(self) -> Iterator[Fragment | str]:
        given = position = 0
        line = 1
        while tag := self._search(_TAG, position):
            start, position = tag.span()
            if tag[0] in _CLOSERS:
                position = self._skip(tag)
            elif tag[0] == "<!DOCTYPE":
                position = self._read_doctype(tag)
            elif tag[1]:
                self._close(_local(tag[2]))
            elif self._is_record(_local(tag[2]), self.ancestors, self._text[position : position + 400]):
                position = self._end_of(tag)
                yield (between := self._text[given:start])
                line += between.count("\n")
                text = self._text[start:position]
                scopes = tuple(filter(None, self._scopes))
                yield Fragment(text, line, _local(tag[2]), tuple(self.ancestors), scopes, self._entities)
                line += text.count("\n")
                given = position
            elif not tag[0].endswith("/>"):
                self._open(tag)
            if position > 16 * _LOOKAHEAD and 2 * position > len(self._text):
                yield (between := self._text[given:position])
                line += between.count("\n")
                self._text, given, position = self._text[position:], 0, 0
        yield self._text[given:]

    def _read_doctype(self, opener: re.Match[str]) -> int:
        doctype = None if opener[0] in self._never_closed else DOCTYPE.match(self._text, opener.start())
        if not doctype:
            self._never_closed.add(opener[0])
            return opener.end()
        self._entities = entities_in(doctype[0])
        return doctype.end()

    def _open(self, tag: re.Match[str]) -> None:
        if len(self.ancestors) >= _DEEPEST:
            raise UnreadableError(f"Elements are nested deeper than the limit of {_DEEPEST} levels.")
        self.ancestors.append(_local(tag[2]))
        declared = "".join(f" {name}={uri}" for name, uri in dict(_NAMESPACE.findall(tag[3])).items())
        self._scopes.append(repair_markup(declared, self._entities)[0])

    def _close(self, name: str) -> None:
        if name in self.ancestors:
            depth = len(self.ancestors) - 1 - self.ancestors[::-1].index(name)
            del self.ancestors[depth:], self._scopes[depth:]
        else:
            self.unopened = name

    def _end_of(self, start: re.Match[str]) -> int:
        """Where the record ends: at its end tag or, if it has none, where the next thing in the list begins."""
        position, depth = start.end(), int(not start[0].endswith("/>"))
        namesakes = _namesakes(start[2])
        while 0 < depth <= _MOST_NESTED and (tag := self._search(namesakes, position, start.start())):
            position = tag.end()
            if tag[0] in _CLOSERS:
                position = self._skip(tag, f"</{start[2]}>")
            elif not tag[0].endswith("/>"):
                depth += -1 if tag[1] else 1
        if not depth:
            return position
        for tag in _TAG.finditer(self._text, start.end()):
            name = _local(tag[2] or "")
            if tag[1]:
                if name in self.ancestors[-1:]:
                    return tag.start()
            elif name == "resumptionToken" or (
                tag[2] == start[2] and self._is_record(name, self.ancestors, self._text[tag.end() : tag.end() + 400])
            ):
                return tag.start()
        if len(self._text) - start.start() > self._largest:
            raise UnreadableError(f"A record is larger than the limit of {self._largest >> 20} MB.")
        return len(self._text)

    def _skip(self, opener: re.Match[str], end_tag: str = "") -> int:
        """Pass over a comment, CDATA section or instruction, unless only a later record's closes it."""
        closer = None if opener[0] in self._never_closed else self._search(_CLOSERS[opener[0]], opener.end())
        if not closer:
            self._never_closed.add(opener[0])
            return opener.end()
        inside = self._text[opener.end() : closer.start()]
        return opener.end() if end_tag and opener[0] in inside.partition(end_tag)[2] else closer.end()

    def _search(self, pattern: re.Pattern[str], position: int, since: int | None = None) -> re.Match[str] | None:
        """The next match, reading on as needed, but no further than one record's size from `since`."""
        limit = (position if since is None else since) + self._largest + _LOOKAHEAD
        while True:
            found = pattern.search(self._text, position)
            safe = len(self._text) - _LOOKAHEAD
            if (found and found.end() <= safe) or len(self._text) > limit:
                return found
            # Read more at a time as a large record grows, or copying it would take quadratic time.
            chunk = "".join(islice(self._chunks, 1 + (len(self._text) >> 22)))
            if not chunk:
                return found
            position = max(position, min(safe, found.start()) if found else safe)
            self._text += chunk


def _local(name: str) -> str:
    return name.rpartition(":")[2]


@lru_cache(64)
def _namesakes(name: str) -> re.Pattern[str]:
    return re.compile(rf"<(?:!--|!\[CDATA\[|\?(?=\w)|(/?){re.escape(name)}(?=[\s/>]){_REST})")
