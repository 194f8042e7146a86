"""Writing payloads as documents: alone, or in a wrapper, and valid against the mapping's DTD if it has one."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack
from dataclasses import dataclass
from functools import partial
from itertools import chain, islice
from tempfile import TemporaryFile

from unioncat import xmltext
from unioncat.mappings import loading
from unioncat.mappings.dtd.fitting import Fitter, spelt
from unioncat.mappings.dtd.reading import read_dtd
from unioncat.mappings.dtd.tags import Tag, tag_of, written
from unioncat.mappings.dtd.wrapping import wrapper_of
from unioncat.mappings.exporting.public import PublicValues
from unioncat.mappings.exporting.trees import trees_of
from unioncat.mappings.images import STANDARD_GROUP
from unioncat.messages import Message
from unioncat.native import IDENTIFIER_MARK, RESTRICTED_MARK, WRAPPER, Native

_DECLARATION = b'<?xml version="1.0" encoding="UTF-8"?>\n'
_START_TAG = re.compile(rb"""<([^\s<>/!?]++)((?:\s++[^\s=]++\s*+=\s*+(?:"[^"]*+"|'[^']*+'))*+)\s*+(/?)>""")
_ATTRIBUTE = re.compile(rb"""\s++([^\s=]++)\s*+=\s*+(?:"[^"]*+"|'[^']*+')""")


@dataclass(frozen=True, slots=True)
class Piece:
    """One payload as XML."""

    name: str  # the id of its first record
    xml: bytes
    element: str = ""  # with the next, known only if there is a DTD
    ids: tuple[str, ...] = ()


class NativeWriter:
    """`tell` is given a line about each record that is not valid, and about a document that is not."""

    def __init__(self, name: str, text: str | None, tell: Callable[[Message], None]) -> None:
        self._mapping, self._tell = loading.load(name, text), tell
        self._public = PublicValues(self._mapping, loading.merged_document(name, text))
        self._dtd = read_dtd(self._mapping.profile.dtd) if self._mapping.profile.dtd else None
        self._fitter = self._dtd and Fitter(self._dtd)
        self._wrapper = None
        if self._dtd and self._fitter:
            outermost = {name for rules in self._mapping.levels if not rules.nested for name in rules.names}
            self._wrapper = wrapper_of(self._dtd, outermost, self._fitter)

    def piece(self, name: str, native: Native, shown: list[bool] | None = None) -> Piece:
        """Return a readable payload: all of it, or the public values of the records that `shown` marks."""
        marks = {IDENTIFIER_MARK: xmltext.writable(native.identifier)} if native.identifier else {}
        if shown is not None:
            tag = self._public.of(native, shown)
        elif native.kind == "json":
            tag = trees_of(self._mapping, native).tag
        elif self._dtd:
            tag = tag_of(xmltext.parse(native.payload))
        else:
            return Piece(name, _marked(native.payload, marks))
        plain = native.payload if shown is None and native.kind == "xml" else str(tag).encode()
        if not (self._dtd and self._fitter):
            return Piece(name, _marked(plain, marks))
        return self._valid(name, tag, plain, marks, self._fitter, is_public=shown is not None)

    def _valid(
        self, name: str, tag: Tag, plain: bytes, marks: dict[str, str], fitter: Fitter, *, is_public: bool
    ) -> Piece:
        given = str(tag)
        marks = {
            key: tag.attributes.pop(key) for key in (IDENTIFIER_MARK, RESTRICTED_MARK) if key in tag.attributes
        } | marks
        images = [each for each in tag.children if each.name == STANDARD_GROUP and not each.is_private]
        tag.content = [each for each in tag.content if each not in images]
        if self._wrapper:
            tag.name = spelt(tag.name, self._wrapper.kinds)
        fit = fitter.fit(tag, self._wrapper.namespaces if self._wrapper else (), is_public=is_public)
        is_empty = self._dtd and not fit.faults and self._dtd.elements[tag.name].content == "EMPTY"
        if self._wrapper and tag.name not in self._wrapper.kinds:
            around = self._wrapper.chain[-1].name
            fit.faults.append(Message("<{element}> may not hold <{child}>", element=around, child=tag.name))
        elif is_empty and (images or RESTRICTED_MARK in marks):
            ours = STANDARD_GROUP if images else RESTRICTED_MARK
            fit.faults.append(Message("<{element}> may not have {name}", element=tag.name, name=ours))
        if fit.faults:
            self._invalid(name, fit.faults[0])
            return Piece(name, _marked(plain, marks), tag.name)
        for namespace in fit.undeclared[:1]:
            self._invalid(name, Message("<{element}> may not have {name}", element=tag.name, name=namespace))
        if values := ", ".join(dict.fromkeys(fit.stand_ins)):
            self._tell(
                Message(
                    "{record} has stand-ins for required attributes that are blank or private: {values}",
                    record=name,
                    values=values[:300],
                )
            )
        xml = plain if (fitted := str(tag)) == given else fitted.encode()
        return Piece(name, xml if is_empty else _instructed(xml, marks, images), tag.name, tuple(fit.ids))

    def _invalid(self, name: str, cause: Message) -> None:
        self._tell(Message("{record} is not valid against the DTD: {cause}.", record=name, cause=cause))

    def file(self, piece: Piece) -> bytes:
        """Return a document of one payload."""
        before = after = ""
        if self._wrapper and piece.element in self._wrapper.kinds:
            before, _, after = self._wrapper.around([piece.element])
        elif not self._is_found_alone(piece):
            before, after = f"<{WRAPPER}>", f"</{WRAPPER}>"
        return b"".join([_DECLARATION, before.encode(), piece.xml, after.encode(), b"\n"])

    def _is_found_alone(self, piece: Piece) -> bool:
        """Return whether a reader takes the root for the payload, and does not look inside it for records."""
        start, names = _START_TAG.search(piece.xml), self._mapping.layout.record_names
        return bool(self._dtd or not names or (start and start[1].decode().rpartition(":")[2] in names))

    def document(self, pieces: Iterable[Piece]) -> Iterator[bytes]:
        """Yield one document of all the payloads."""
        pieces = iter(pieces)
        first = list(islice(pieces, 2))
        pieces = chain(first, pieces)
        if self._dtd and not self._wrapper and len(first) == 1:
            yield self.file(first[0])
            return
        yield _DECLARATION
        if not self._wrapper:
            if self._dtd:
                self._tell(
                    Message(
                        "The DTD has no element for a list, so the records stand in <{wrapper}>. "
                        "`--output DIR` gives valid files.",
                        wrapper=WRAPPER,
                    )
                )
            yield from _listed(f"<{WRAPPER}>", pieces, f"</{WRAPPER}>")
        elif self._wrapper.takes_any_order:
            kinds = [each.element if each.element in self._wrapper.kinds else self._wrapper.kinds[0] for each in first]
            before, *rest = self._wrapper.around(kinds[:1])
            yield from _listed(before, self._with_ids_checked(pieces), "".join(rest[1:]))
        else:
            yield from self._by_kind(self._with_ids_checked(pieces))

    def _with_ids_checked(self, pieces: Iterable[Piece]) -> Iterator[Piece]:
        seen: set[str] = set()
        for piece in pieces:
            if not seen.isdisjoint(piece.ids):
                self._invalid(piece.name, Message("an earlier record in the document has the same ID"))
            seen.update(piece.ids)
            yield piece

    def _by_kind(self, pieces: Iterable[Piece]) -> Iterator[bytes]:
        """Yield a document whose wrapper wants each kind of record together. They wait in temporary files."""
        assert self._wrapper
        kinds = self._wrapper.kinds
        with ExitStack() as stack:
            files = {}
            for piece in pieces:
                if (kind := piece.element if piece.element in kinds else kinds[0]) not in files:
                    files[kind] = stack.enter_context(TemporaryFile())
                files[kind].write(b"\n" + piece.xml)
            before, *rest = self._wrapper.around([kind for kind in kinds if kind in files])
            yield before.encode()
            for kind, after in zip(rest[::2], rest[1::2], strict=True):
                files[kind].seek(0)
                yield from iter(partial(files[kind].read, 1 << 16), b"")
                yield f"\n{after}".encode()
        yield b"\n"


def _listed(before: str, pieces: Iterable[Piece], after: str) -> Iterator[bytes]:
    yield f"{before}\n".encode()
    for piece in pieces:
        yield piece.xml + b"\n"
    yield f"{after}\n".encode()


def _marked(xml: bytes, marks: dict[str, str]) -> bytes:
    """Return the XML with these attributes on its root, and every other byte as it was."""
    if not (marks and (start := _START_TAG.search(xml))):
        return xml
    others = _ATTRIBUTE.sub(lambda each: b"" if each[1].decode() in marks else each[0], start[2])
    return b"".join([xml[: start.start(2)], others, written(marks).encode(), xml[start.end(2) :]])


def _instructed(xml: bytes, marks: dict[str, str], images: list[Tag]) -> bytes:
    """Return the XML with our own attributes and elements in processing instructions, which no DTD forbids."""
    if not ((marks or images) and (start := _START_TAG.search(xml))):
        return xml
    first = f"<?unioncat{written(marks)}?>" if marks else ""
    last = "".join(f"<?unioncat {each}?>" for each in images)
    inside = b"" if start[3] else xml[start.end() : xml.rindex(b"</" + start[1])]
    return b"%b>%b%b%b</%b>" % (xml[: start.end(2)], first.encode(), inside, last.encode(), start[1])
