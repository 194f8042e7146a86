"""Read one OAI-PMH response: in one strict parse if it is well-formed, otherwise record by record."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import timedelta
from functools import cached_property
from itertools import pairwise

from lxml import etree

from unioncat import xmltext
from unioncat.datestamps import any_moment, written
from unioncat.harvester.decoding import Encoding, declared_in, detect, marked_encoding
from unioncat.harvester.escaping import mend_escapes
from unioncat.harvester.faults import BadAnswerError, BrokenListError, UnreadableError, unreadable
from unioncat.harvester.files.textfile import TextFile
from unioncat.harvester.limits import KEPT_OF_OVERSIZED, LARGEST_RECORD, record_too_large
from unioncat.harvester.repair import parse_fragment, parse_storable
from unioncat.harvester.salvage.elements import salvage_xml
from unioncat.harvester.splitting import Fragment, Splitter
from unioncat.harvester.verbatim import cut_payloads, stand_alone
from unioncat.harvester.window import ReadFrom, in_memory
from unioncat.messages import Message, text_of
from unioncat.native import Native

LARGEST_PAGE = 64 << 20  # not counting oversized records; a page's records are all in memory at once
_NO_IDENTIFIER = Message("The record's header has no identifier.")
_NO_METADATA = Message("The record has no metadata, and is not marked as deleted.")
_NO_START_TAG = Message("The XML is not well-formed: the record's start tag is missing or broken.")
_PREFIX = r"(?:[\w.-]+:)?"
HEADER = re.compile(rf"(?:[^<]|<!--.*?-->)*+<{_PREFIX}header[\s/>]", re.S)
_ELEMENT = re.compile(rf"<(/?){_PREFIX}([A-Za-z][A-Za-z0-9_-]*+)([^<>]*+)>([^<]*+)")
_ATTRIBUTE = re.compile(r"""\s(code|completeListSize|cursor|status|metadataPrefix)\s*=\s*["']?([\w.-]*)""")
STATIC_LIST = re.compile(rf"""<{_PREFIX}ListRecords\s[^<>]*?metadataPrefix\s*=\s*["']([^"'<>]*)""")
_ROOTS = ("OAI-PMH", "Repository")  # the second is a static repository's
_IDENTIFIER = re.compile(
    rf"<{_PREFIX}header[\s>](?:[^<]++|<(?!/?{_PREFIX}header)){{0,200}}?"
    rf"<{_PREFIX}identifier>\s*(?:<!\[CDATA\[([^<]*?)\]\]>\s*|([^<]*))</",
    re.S,
)


@dataclass
class Response:
    root: etree._Element
    natives: list[Native]
    date: str | None = None

    def text(self, path: str) -> str:
        return (self.root.findtext(path) or "").strip()

    @property
    def is_static(self) -> bool:
        """Whether it is a static repository: one file with all the formats' records, whatever is asked for."""
        return etree.QName(self.root).localname == "Repository"

    @cached_property
    def error(self) -> etree._Element | None:
        found = self.root.find("{*}error")
        return self.root.find("*/{*}error") if found is None else found

    def headers(self) -> list[Native]:
        """Return the headers of a ListIdentifiers response, as natives without a payload."""
        found = (_read_header(each, Native("xml")) for each in self.root.iterfind("{*}ListIdentifiers/{*}header"))
        return [each for each in found if each.identifier]

    @cached_property
    def resumption(self) -> etree._Element | None:
        """Return the list's resumptionToken element, even if it is misplaced, but never one inside a record."""
        for found in self.root.iter("{*}resumptionToken"):
            if next(found.iterancestors("{*}metadata", "{*}about"), None) is None:
                return found
        return None


def read_response(data: bytes, charset: str = "", prefix: str = "") -> Response:
    """Return the response with its records. Raise BadAnswerError for anything but a whole OAI-PMH document.

    Of a static repository's records, only those in the format `prefix` are read.
    """
    if len(data) > LARGEST_PAGE:  # only its oversized records can save it, so it is never decoded whole
        file = TextFile(data, charset=charset)
        return _record_by_record(file.chunks, file.encoding, prefix)
    declared = declared_in(data)
    is_utf8 = declared.lower() in ("", "utf-8") and marked_encoding(data) in (None, "utf-8")
    if is_utf8 and (whole := _well_formed(data, prefix)):
        return whole
    encoding = detect(data, declared or charset)
    text = encoding.decode(data)
    if not encoding.repair(text)[1] and (
        whole := _well_formed(re.sub(r"\A<\?xml\s[^<>]*>", "", text).encode(), prefix)
    ):
        return whole
    return _record_by_record(in_memory(text), encoding, prefix)


def _read_header(header: etree._Element, native: Native) -> Native:
    if (status := header.get("status")) and status.strip().lower() == "deleted":
        native.kind = "deleted"
    for item in header:
        name = str(item.tag)
        if name.endswith("identifier"):
            native.identifier = native.identifier or (item.text or "").strip()
        elif name.endswith("datestamp"):
            native.datestamp = (item.text or "").strip()
        elif name.endswith("setSpec") and (spec := (item.text or "").strip()):
            native.sets += (spec,)
    return native


def _read_record(record: etree._Element, cut: Mapping[str | None, bytes]) -> Native:
    """Return the payload of an OAI-PMH `record` element, with what its header and `about` say.

    `cut` has the payloads that have been taken out of the document, by their marks.
    """
    native, holder = Native("xml"), None
    for part in record:
        name = str(part.tag)
        if name.endswith("header"):
            _read_header(part, native)
        elif name.endswith("metadata"):
            holder = part
        elif name.endswith("about") and (origin := part.find(".//{*}originDescription")) is not None:
            native.provenance = etree.tostring(origin, encoding="unicode", with_tail=False)
    if not native.identifier:
        return _unreadable_record(_NO_IDENTIFIER, record, "", cut)
    if native.kind == "deleted":
        return native
    if holder is not None and (element := cut.get(holder.text)):
        native.payload, native.known_namespace = stand_alone(element, holder)
    elif holder is not None and (tree := payload_in(holder)) is not None:
        native.payload = _with_payloads(tree, cut)
    else:
        empty = _unreadable_record(_NO_METADATA, record, native.identifier, cut)
        empty.datestamp, empty.sets = native.datestamp, native.sets
        return empty
    return mend_escapes(native)


def _with_payloads(element: etree._Element, cut: Mapping[str | None, bytes]) -> bytes:
    """Serialise an element, and put back whatever was cut out of it."""
    data = serialise(element)
    for mark in (each.text for each in element.iter("{*}metadata")) if cut else ():
        if mark and mark in cut:
            data = data.replace(mark.encode(), cut[mark], 1)
    return data


def _unreadable_record(cause: str, record: etree._Element, identifier: str, cut: Mapping[str | None, bytes]) -> Native:
    native = unreadable(cause, _with_payloads(record, cut), identifier=identifier)
    native.salvaged = salvage_xml(native.payload.decode(), {}, wrapper="metadata", identifier=identifier)
    return native


def read_fragment(fragment: Fragment, encoding: Encoding) -> Native:
    """Return an OAI-PMH record that was cut out of its document: repaired if need be, or else as unreadable."""
    try:
        holder, issues, content = fragment.parse(encoding)
    except UnreadableError as error:
        text = encoding.repair(fragment.text)[0]
        found = [_identifier(match) for match in _IDENTIFIER.finditer(text)]
        native = unreadable(text_of(error), fragment.received(encoding), identifier=found[0] if found else "")
        native.cuts_list |= len(found) > 1
        if header := re.search(rf"(?s)<{_PREFIX}header[\s>].{{0,20000}}?</{_PREFIX}header>", text):
            read = _read_header(_envelope(header[0], "header"), Native("xml"))
            native.datestamp, native.sets = read.datestamp, read.sets
        native.salvaged = salvage_xml(text, fragment.entities, wrapper="metadata", identifier=native.identifier)
        return native
    cut: Mapping[str | None, bytes] = {}
    if content and not issues:
        rest, cut = cut_payloads(content)
        holder = parse_fragment(rest.decode(), fragment.scopes, {}).holder if cut else holder
    native = _read_record(holder[0], cut)
    if issues and native.kind != "unreadable":
        native.issues, native.received = [*issues, *native.issues], fragment.received(encoding)
    return native


def stray_records(between: str, encoding: Encoding) -> list[Native]:
    """Return as unreadable the records in the text between records, whose own start tag is missing or broken."""
    if "header" not in between or "ListIdentifiers" in between:
        return []
    between = re.sub(r"(?s)<!--(?:(?!<!--).)*?-->", "", between)
    starts = [match.start() for match in _IDENTIFIER.finditer(between)]
    natives = []
    for start, end in pairwise([0, *starts[1:], len(between)] if starts else []):
        text = encoding.repair(between[start:end])[0]
        identifier = _identifier(match) if (match := _IDENTIFIER.search(text)) else ""
        native = unreadable(_NO_START_TAG, encoding.received(between[start:end]), identifier=identifier)
        native.salvaged = salvage_xml(text, {}, wrapper="metadata", identifier=native.identifier)
        natives.append(native)
    return natives


def utc_stamp(text: str, earlier: timedelta = timedelta()) -> str | None:
    """Return an ISO date or time in the protocol's own form, or None if it is not one."""
    try:
        return written(time - earlier) if (time := any_moment(text)) else None
    except OverflowError:
        return None


def serialise(element: etree._Element) -> bytes:
    return etree.tostring(element, encoding="utf-8", with_tail=False)


def payload_in(holder: etree._Element) -> etree._Element | None:
    """Return the holder's one child, which may have been sent as escaped text, or the holder if it has several."""
    if len(holder):
        return holder[0] if len(holder) == 1 else holder
    try:
        return parse_storable((holder.text or "").strip().encode())
    except etree.XMLSyntaxError:
        return None


def _identifier(found: re.Match[str]) -> str:
    return (found[1] or _plain(found[2] or "")).strip()


def _well_formed(data: bytes, prefix: str) -> Response | None:
    cut: Mapping[str | None, bytes] = {}
    try:
        if b"<!DOCTYPE" not in data:  # whose entities and default attributes would be lost
            xmltext.check(data)
            data, cut = cut_payloads(data)
        root = parse_storable(data)
    except etree.XMLSyntaxError:
        return None
    if etree.QName(root).localname not in _ROOTS:
        return None
    response = Response(root, [])
    lists = (each for each in root if not response.is_static or each.get("metadataPrefix") == prefix)
    response.natives = [_bounded(_read_record(record, cut)) for each in lists for record in each.iterfind("{*}record")]
    return response


def _bounded(native: Native) -> Native:
    if len(native.payload) <= LARGEST_RECORD:
        return native
    beginning = native.payload[:KEPT_OF_OVERSIZED]
    oversized = unreadable(record_too_large(LARGEST_RECORD), beginning, identifier=native.identifier)
    oversized.datestamp, oversized.sets = native.datestamp, native.sets
    oversized.salvaged = salvage_xml(native.payload.decode(), {}, identifier=native.identifier)
    return oversized


def _record_by_record(read_from: ReadFrom, encoding: Encoding, prefix: str) -> Response:
    try:
        return _split_response(read_from, encoding, prefix)
    except UnreadableError as error:
        raise BadAnswerError(Message("the response cannot be read. {cause}", cause=error)) from None


def _split_response(read_from: ReadFrom, encoding: Encoding, prefix: str) -> Response:
    text = next(read_from(0), "")
    start = re.search(rf"<({_PREFIX}({'|'.join(_ROOTS)}))[\s>]", text)
    if not start:
        words = " ".join(re.sub(r"<[^<>]*>", " ", encoding.repair(text[:2000])[0]).split())
        shown = "".join(filter(str.isprintable, words[:100]))
        if shown:
            raise BadAnswerError(Message("the response is not OAI-PMH: it begins “{shown}”", shown=shown))
        raise BadAnswerError(Message("the response is not OAI-PMH: it is empty"))

    def is_record(name: str, _: list[str], following: str) -> bool:
        return name == "record" and bool(HEADER.match(following))

    natives: list[Native] = []
    outside: list[str] = []
    headers_only = bool(re.search(rf"<{_PREFIX}ListIdentifiers[\s>]", text))
    size, wanted = 0, True
    for piece in Splitter(read_from, is_record, LARGEST_RECORD):
        if isinstance(piece, str):
            outside.append(piece)
            if start[2] == "Repository" and (formats := STATIC_LIST.findall(piece)):
                wanted = formats[-1] == prefix
            natives += stray_records(piece, encoding) if wanted and not headers_only else ()
            size += len(piece)
        elif wanted:
            natives.append(_bounded(read_fragment(piece, encoding)))
            size += min(len(piece.text), len(natives[-1].payload))
        if size > LARGEST_PAGE:
            raise BrokenListError(
                Message(
                    "a response is larger than the limit of {limit} MB; send smaller pages", limit=LARGEST_PAGE >> 20
                )
            )
    envelope = encoding.repair("".join(outside))[0]
    begins, ends = envelope.find(start[0]), envelope.rfind(f"</{start[1]}")
    if not 0 <= begins < ends:
        raise BadAnswerError(
            Message("the response stops before the end of its XML; the server may be failing on a record")
        )
    return Response(_envelope(envelope[begins:ends], start[2]), natives)


def _envelope(text: str, root_name: str = "OAI-PMH") -> etree._Element:
    """Parse the response without its records. It holds no metadata, so stray tags in it can be passed over."""
    root = etree.Element(root_name)
    opened = [root]
    text = re.sub(
        r"(?s)<!\[CDATA\[((?:(?!<!\[).)*?)\]\]>|<!--(?:(?!<!--).)*?-->",
        lambda found: xmltext.escape(found[1] or ""),
        text,
    )
    for closing, name, rest, content in _ELEMENT.findall(text):
        if closing:
            if name in (tags := [element.tag for element in opened[1:]]):
                del opened[len(tags) - tags[::-1].index(name) :]
        elif name != root.tag:
            element = etree.SubElement(opened[-1], name, dict(_ATTRIBUTE.findall(rest)))
            if not rest.endswith("/") and name not in ("br", "hr") and len(opened) < 32:
                element.text = _plain(content)
                opened.append(element)
    if Response(root, []).resumption is None and re.search(rf"</?{_PREFIX}resumptionToken", text):
        raise BadAnswerError(Message("the XML around the records is not well-formed, and hides the resumption token"))
    return root


def _plain(content: str) -> str:
    return parse_fragment(content[:1_000_000], (), {})[0].text or ""
