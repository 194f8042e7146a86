"""The records in an XML file: a partner's own export, or a saved OAI-PMH or SRU response."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import replace
from html.entities import html5
from itertools import islice

from lxml import etree

from unioncat import allocator, xmltext
from unioncat.harvester.decoding import Encoding
from unioncat.harvester.escaping import mend_escapes
from unioncat.harvester.faults import UnreadableError, unreadable
from unioncat.harvester.files.textfile import TextFile
from unioncat.harvester.limits import LARGEST_XML_RECORD
from unioncat.harvester.oai.response import HEADER, STATIC_LIST, payload_in, read_fragment, serialise, stray_records
from unioncat.harvester.repair import NAME
from unioncat.harvester.salvage.elements import salvage_xml
from unioncat.harvester.splitting import Fragment, IsRecord, Splitter
from unioncat.harvester.verbatim import stand_alone
from unioncat.harvester.window import in_memory
from unioncat.messages import Message, joined, text_of
from unioncat.native import IDENTIFIER_MARK, WRAPPER, Layout, Native, column_key

_ENVELOPES = frozenset(("OAI-PMH", "ListRecords", "searchRetrieveResponse"))
_OAI_RECORD = re.compile(r"[:<]metadata[\s/>]|header\s[^<>]*deleted")
_CHILD = re.compile(rf"[^>]*>(?:[^<]|<!--.*?-->|<!\[CDATA\[.*?\]\]>)*+<{NAME}", re.S)
_TITLE = re.compile(r"[<:]title[\s>=]")
# Where a DTD forbids our own elements and attributes, a native export writes them in processing instructions.
_OURS = re.compile(r"<\?unioncat (<unioncat-(?:[^?]|\?(?!>))*+)\?>")
_MARKS = re.compile(r"""(<(?:"[^"]*+"|'[^']*+'|[^<>])*+)>\s*+<\?unioncat(\s[^<>]*)\?>""")
_INCLUSION = re.compile(rf"(?:\A|>)\s*&({NAME});\s*(?=[<&]|\Z)")


def read_xml(file: TextFile, name: str, layout: Layout) -> Iterator[Native]:
    depth = None if layout.record_names else _record_depth(file, layout)
    splitter = Splitter(file.chunks, _record_test(layout.record_names, depth), LARGEST_XML_RECORD)
    found, in_our_format = False, True
    for piece in splitter:
        if isinstance(piece, str) and (formats := STATIC_LIST.findall(piece)):
            in_our_format = formats[-1] == _static_format(file, layout)
        if not in_our_format:
            continue
        if isinstance(piece, Fragment):
            native = _read(piece, file.encoding)
            native.place = f"{name}, line {piece.line}"
            del piece  # the text of a whole finding aid need not wait here while it is mapped
            if len(native.payload) > 8 * xmltext.LARGE:
                allocator.give_back_memory()  # Python would not reuse what the parser has freed
            # Among the root's children, a bare value such as the export's date is no record.
            if depth != 1 or native.tree is None or len(native.tree) or WRAPPER in splitter.ancestors:
                found = True
                yield _identified(mend_escapes(native))
            continue
        for native in stray_records(piece, file.encoding):
            native.place = name
            yield native
        if "&" in piece and (included := _INCLUSION.search(piece)) and f"{included[1]};" not in html5:
            yield unreadable(
                Message("The entity &{name}; may hold records, but stands outside any.", name=included[1]), place=name
            )
    if not found:
        wanted = joined([f"<{record}>" for record in sorted(layout.record_names)] or ["XML"], Message(" or "))
        raise UnreadableError(
            Message("The file holds no {wanted} record. Is it the right file for this mapping?", wanted=wanted)
        )
    if unclosed := [element for element in splitter.ancestors if element.lower() not in ("br", "hr")]:
        raise UnreadableError(
            Message("The file stops before </{element}>: it may have been cut short.", element=unclosed[0])
        )
    if splitter.stops_in_markup:
        raise UnreadableError(Message("The file stops inside a tag or comment: it may have been cut short."))
    if splitter.unopened:
        raise UnreadableError(
            Message("The XML is not well-formed: </{element}> has no start tag.", element=splitter.unopened)
        )


def _identified(native: Native) -> Native:
    """Take back the id that a native export wrote on the record."""
    if native.kind == "xml" and IDENTIFIER_MARK.encode() in native.payload:
        root = xmltext.parse(native.payload)
        if identifier := root.attrib.pop(IDENTIFIER_MARK, ""):
            native.payload, native.identifier, native.tree = serialise(root), identifier, None
    return native


def _static_format(file: TextFile, layout: Layout) -> str:
    """Return which of a static repository's lists to read: the one in the mapping's format, or else the first."""
    formats: list[str] = []
    end = ""
    for chunk in file.chunks():
        formats += STATIC_LIST.findall(end + chunk)
        end = chunk[-1000:]  # a tag may straddle two chunks
    return layout.prefix if layout.prefix in formats else formats[0]


def _record_test(names: frozenset[str], depth: int | None) -> IsRecord:
    def is_record(name: str, ancestors: list[str], following: str) -> bool:
        if WRAPPER in (name, *ancestors[:1]):
            return name != WRAPPER
        if name == "record" and HEADER.match(following) and "identifier" in following:
            return True
        if not _ENVELOPES.isdisjoint(ancestors):
            return name == "record"
        if ancestors[:1] == ["Repository"] and not {"Identify", "ListMetadataFormats"}.isdisjoint([name, *ancestors]):
            return False  # a static repository's description of itself
        return name in names if names else len(ancestors) == depth and name not in _ENVELOPES

    return is_record


def _record_depth(file: TextFile, layout: Layout) -> int:
    """Return 1 if the root's children look like records (most have children and are not fields), or else 0."""
    beginning = in_memory(next(file.chunks(), ""))
    pieces = Splitter(beginning, lambda _, ancestors, __: len(ancestors) == 1, LARGEST_XML_RECORD)
    children = islice((piece for piece in pieces if isinstance(piece, Fragment)), 200)
    return int(sum(1 if _looks_like_record(child, layout) else -1 for child in children) > 0)


def _looks_like_record(child: Fragment, layout: Layout) -> bool:
    if child.ancestors == ("RDF",) and "title" in layout.columns and not _TITLE.search(child.text):
        return False  # a person or a place, to which the records refer
    return bool(_CHILD.match(child.text)) and column_key(child.name) not in layout.columns


def _read(fragment: Fragment, encoding: Encoding) -> Native:
    if "<?unioncat <" in fragment.text:
        fragment = replace(fragment, text=_OURS.sub(r"\1", fragment.text))
    if marks := _MARKS.match(fragment.text):
        fragment = replace(fragment, text=f"{marks[1]}{marks[2]}>{fragment.text[marks.end() :]}")
    if HEADER.match(fragment.text, fragment.text.find(">") + 1) and (
        "ListRecords" in fragment.ancestors or (fragment.name == "record" and _OAI_RECORD.search(fragment.text))
    ):
        return read_fragment(fragment, encoding)
    large = len(fragment.text) > xmltext.LARGE and _ENVELOPES.isdisjoint(fragment.ancestors)
    try:
        holder, issues, content = fragment.parse(encoding, outline=large)
        if large and content and not holder[0].tail:
            payload, namespace = stand_alone(content, holder)
            received = encoding.received(fragment.text) if issues else None
            return Native("xml", payload, issues=issues, received=received, known_namespace=namespace)
        if large and content:  # the record has lost its end tag, and text follows it
            holder = fragment.parse(encoding).holder
    except UnreadableError as error:
        return _unreadable(text_of(error), fragment, encoding)
    record = holder[0]
    element: etree._Element | None = record
    if "searchRetrieveResponse" in fragment.ancestors:
        data = record.find("{*}recordData")
        element = None if data is None else payload_in(data)
    elif not _ENVELOPES.isdisjoint(fragment.ancestors):
        element = None
    if element is None:
        return _unreadable(Message("The response's record has no header or no data."), fragment, encoding)
    received = encoding.received(fragment.text) if issues else None
    kept, namespace = None if large else element, xmltext.namespace_of(element)
    return Native("xml", serialise(element), issues=issues, received=received, tree=kept, known_namespace=namespace)


def _unreadable(cause: str, fragment: Fragment, encoding: Encoding) -> Native:
    native = unreadable(cause, fragment.received(encoding))
    wrapper = "" if _ENVELOPES.isdisjoint(fragment.ancestors) else "metadata"
    if "searchRetrieveResponse" in fragment.ancestors:
        wrapper = "recordData"
    native.salvaged = salvage_xml(encoding.repair(fragment.text)[0], fragment.entities, wrapper=wrapper)
    return native
