"""Simple Dublin Core, as OAI-PMH requires of every provider."""

from collections.abc import Callable

from unioncat.formats.format import Context, Format
from unioncat.formats.markup import schema_location, wrapped
from unioncat.record import ELEMENTS, Record
from unioncat.xmltext import escape

NAMESPACE = "http://www.openarchives.org/OAI/2.0/oai_dc/"
SCHEMA = "http://www.openarchives.org/OAI/2.0/oai_dc.xsd"

_START = (
    f'<oai_dc:dc xmlns:oai_dc="{NAMESPACE}" xmlns:dc="http://purl.org/dc/elements/1.1/" '
    f"{schema_location(NAMESPACE, SCHEMA)}>"
).encode()
_TAGS = {name: (f"\1dc:{name}\2", f"\1/dc:{name}\2\1dc:{name}\2", f"\1/dc:{name}\2") for name in ELEMENTS}
_BRACKETS = bytes.maketrans(b"\1\2", b"<>")


def record(record: Record, context: Context) -> bytes:
    return written(record, context.record_url)


def written(record: Record, record_url: Callable[[str], str]) -> bytes:
    fields = record.fields
    if _TAGS.keys() >= fields.keys() and next(iter(fields), "") == "title":  # no refinements
        elements = fields.copy()
    else:
        elements = {"title": fields.get("title") or [record.title]}
        for name, values in fields.items():
            element = name.partition(".")[0]
            if name != "title":
                elements[element] = elements[element] + values if element in elements else values
    if record.link and record.link not in elements.get("identifier", ()):
        elements["identifier"] = [*elements.get("identifier", ()), record.link]
    if record.parent:
        elements["relation"] = [*elements.get("relation", ()), record_url(record.parent)]
    # For speed the record is escaped in one call. Until then, control characters that no value holds stand for < and >.
    parts: list[str] = []
    for element, values in elements.items():
        start, between, end = _TAGS[element]
        parts += start, between.join(dict.fromkeys(values)) if len(values) > 1 else values[0], end
    return _START + escape("".join(parts)).encode().translate(_BRACKETS) + b"</oai_dc:dc>"


FORMAT = Format(
    "oai_dc",
    "Dublin Core",
    "application/xml",
    "xml",
    record,
    wrapped("<records>", record, "</records>"),
    NAMESPACE,
    SCHEMA,
)
