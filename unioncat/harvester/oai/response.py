"""Read one OAI-PMH response: in one strict parse if it is well-formed, otherwise record by record."""

from __future__ import annotations

import re
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta

from lxml import etree

from unioncat import xmltext
from unioncat.harvester.decoding import Encoding, declared_in, detect, marked_encoding
from unioncat.harvester.faults import BadAnswerError, UnreadableError, unreadable
from unioncat.harvester.repair import parse_fragment
from unioncat.harvester.splitting import Fragment, Splitter
from unioncat.messages import Message
from unioncat.native import Native
from unioncat.xmltext import escape

LARGEST_RECORD = 32 << 20
_PREFIX = r"(?:[\w.-]+:)?"
HEADER = re.compile(rf"(?:[^<]|<!--.*?-->)*+<{_PREFIX}header[\s/>]", re.S)
_ELEMENT = re.compile(rf"<(/?){_PREFIX}([A-Za-z][A-Za-z0-9_-]*+)([^<>]*+)>([^<]*+)")
_ATTRIBUTE = re.compile(r"""\s(code|completeListSize)\s*=\s*["']?([A-Za-z0-9]*)""")
_IDENTIFIER = re.compile(
    rf"<{_PREFIX}header[\s>](?:[^<]++|<(?!/?{_PREFIX}header)){{0,200}}?"
    rf"<{_PREFIX}identifier>\s*(?:<!\[CDATA\[([^<]*?)\]\]>\s*|([^<]*))</",
    re.S,
)


@dataclass(slots=True)
class Response:
    root: etree._Element
    natives: list[Native]
    date: str | None = None

    def text(self, path: str) -> str:
        return (self.root.findtext(path) or "").strip()

    @property
    def resumption(self) -> etree._Element | None:
        """Return the list's resumptionToken element, even if it is misplaced, but never one inside a record."""
        for found in self.root.iter("{*}resumptionToken"):
            if next(found.iterancestors("{*}metadata", "{*}about"), None) is None:
                return found
        return None


def read_response(data: bytes, charset: str = "") -> Response:
    """Return the response with its records. Raise BadAnswerError for anything but a whole OAI-PMH document."""
    declared = declared_in(data)
    if declared.lower() in ("", "utf-8") and marked_encoding(data) in (None, "utf-8") and (whole := _well_formed(data)):
        return whole
    encoding = detect(data, declared or charset)
    text = encoding.decode(data)
    if not encoding.repair(text)[1] and (whole := _well_formed(re.sub(r"\A<\?xml\s[^<>]*>", "", text).encode())):
        return whole
    try:
        return _record_by_record(text, encoding)
    except UnreadableError as error:
        raise BadAnswerError(Message("the response cannot be read. {cause}", cause=error)) from None


def read_record(record: etree._Element) -> Native:
    """Return the payload of an OAI-PMH `record` element, with what its header and `about` say."""
    native = Native("xml")
    for part in record:
        name = str(part.tag)
        if name.endswith("header"):
            if part.get("status", "").strip().lower() == "deleted":
                native.kind = "deleted"
            for item in part:
                name = str(item.tag)
                if name.endswith("identifier"):
                    native.identifier = native.identifier or (item.text or "").strip()
                elif name.endswith("datestamp"):
                    native.datestamp = (item.text or "").strip()
        elif name.endswith("metadata"):
            native.element = payload_in(part)
        elif name.endswith("about") and (origin := part.find(".//{*}originDescription")) is not None:
            native.provenance = etree.tostring(origin, encoding="unicode", with_tail=False)
    if not native.identifier:
        return unreadable(Message("The record's header has no identifier."), serialise(record))
    if native.kind == "deleted":
        native.element = None
    elif native.element is None:
        cause = "The record has no metadata, and is not marked as deleted."
        return unreadable(cause, serialise(record), identifier=native.identifier)
    else:
        native.payload = serialise(native.element)
    return native


def read_fragment(fragment: Fragment, encoding: Encoding) -> Native:
    """An OAI-PMH record that was cut out of its document: mended if need be, or else set aside."""
    try:
        record, issues = fragment.parse(encoding)
    except UnreadableError as error:
        found = _identifiers(encoding.repair(fragment.text)[0])
        native = unreadable(str(error), encoding.received(fragment.text), identifier=found[0] if found else "")
        native.cuts_list = len(found) != 1
        return native
    native = read_record(record)
    if issues and native.kind != "unreadable":
        native.issues, native.received = issues, encoding.received(fragment.text)
    return native


def stray_records(between: str, encoding: Encoding) -> list[Native]:
    """Records found between the records: their own start tag is missing or broken."""
    if "header" not in between or "ListIdentifiers" in between:
        return []
    found = _identifiers(encoding.repair(re.sub(r"(?s)<!--(?:(?!<!--).)*?-->", "", between))[0])
    cause = "The XML is not well-formed: the record's start tag is missing or broken."
    return [unreadable(cause, encoding.received(between), identifier=identifier) for identifier in found]


def utc_stamp(text: str, earlier: timedelta = timedelta()) -> str | None:
    """Return an ISO date or time in the protocol's own form, or None if it is not one."""
    try:
        moment = datetime.fromisoformat(text.upper())
        moment = moment.replace(tzinfo=moment.tzinfo or UTC).astimezone(UTC) - earlier
    except (ValueError, OverflowError):
        return None
    return moment.replace(tzinfo=None).isoformat(timespec="seconds") + "Z"


def serialise(element: etree._Element) -> bytes:
    return etree.tostring(element, encoding="utf-8", with_tail=False)


def payload_in(holder: etree._Element) -> etree._Element | None:
    """The one child, which may have been sent as escaped text. The holder stands in for a root that was left out."""
    if len(holder):
        return holder[0] if len(holder) == 1 else holder
    try:
        return xmltext.parse((holder.text or "").strip().encode())
    except etree.XMLSyntaxError:
        return None


def _identifiers(text: str) -> list[str]:
    return [quoted.strip() or _plain(plain).strip() for quoted, plain in _IDENTIFIER.findall(text)]


def _well_formed(data: bytes) -> Response | None:
    try:
        root = xmltext.parse(data)
    except etree.XMLSyntaxError:
        return None
    if etree.QName(root).localname != "OAI-PMH":
        return None
    return Response(root, [_bounded(read_record(record)) for record in root.iterfind("*/{*}record")])


def _bounded(native: Native) -> Native:
    if len(native.payload) <= LARGEST_RECORD:
        return native
    cause = f"The record is larger than the limit of {LARGEST_RECORD >> 20} MB; only its beginning is kept."
    return unreadable(cause, native.payload[: 1 << 16], identifier=native.identifier)


def _record_by_record(text: str, encoding: Encoding) -> Response:
    start = re.search(rf"<({_PREFIX}OAI-PMH)[\s>]", text)
    if not start:
        words = " ".join(re.sub(r"<[^<>]*>", " ", encoding.repair(text[:2000])[0]).split())
        shown = "".join(filter(str.isprintable, words[:100]))
        if shown:
            raise BadAnswerError(Message("the response is not OAI-PMH: it begins “{shown}”", shown=shown))
        raise BadAnswerError(Message("the response is not OAI-PMH: it is empty"))

    def is_record(name: str, _: list[str], following: str) -> bool:
        return name == "record" and bool(HEADER.match(following))

    natives, outside = [], []
    for piece in Splitter([text], is_record, len(text)):
        if isinstance(piece, str):
            outside.append(piece)
            natives += stray_records(piece, encoding)
        else:
            natives.append(_bounded(read_fragment(piece, encoding)))
    envelope = encoding.repair("".join(outside))[0]
    begins, ends = envelope.find(start[0]), envelope.rfind(f"</{start[1]}")
    if not 0 <= begins < ends:
        raise BadAnswerError(
            Message("the response stops before the end of its XML; the server may be failing on a record")
        )
    return Response(_envelope(envelope[begins:ends]), natives)


def _envelope(text: str) -> etree._Element:
    """Parse the response without its records. It holds no metadata, so stray tags in it can be passed over."""
    root = etree.Element("OAI-PMH")
    opened = [root]
    text = re.sub(
        r"(?s)<!\[CDATA\[((?:(?!<!\[).)*?)\]\]>|<!--(?:(?!<!--).)*?-->", lambda found: escape(found[1] or ""), text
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
    return parse_fragment(content, (), {})[0].text or ""
