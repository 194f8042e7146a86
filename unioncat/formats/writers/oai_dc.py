"""Simple Dublin Core, as OAI-PMH requires of every provider."""

from unioncat.formats.format import Context, Format
from unioncat.formats.markup import escape, schema_location, wrapped
from unioncat.record import ELEMENTS, Record

NAMESPACE = "http://www.openarchives.org/OAI/2.0/oai_dc/"
SCHEMA = "http://www.openarchives.org/OAI/2.0/oai_dc.xsd"

_START = (
    f'<oai_dc:dc xmlns:oai_dc="{NAMESPACE}" xmlns:dc="http://purl.org/dc/elements/1.1/" '
    f"{schema_location(NAMESPACE, SCHEMA)}>"
)


def record(record: Record, context: Context) -> bytes:
    elements: dict[str, list[str]] = {"title": [record.title]}
    for name, values in record.fields.items():
        element = name if name in ELEMENTS else name.partition(".")[0]
        elements[element] = elements[element] + values if element in elements else values
    if record.link:
        elements["identifier"] = [*elements.get("identifier", ()), record.link]
    if record.parent:
        elements["relation"] = [*elements.get("relation", ()), context.record_url(record.parent)]
    parts = [
        f"<dc:{element}>{escape(value)}</dc:{element}>"
        for element, values in elements.items()
        for value in (dict.fromkeys(values) if len(values) > 1 else values)
    ]
    return f"{_START}{''.join(parts)}</oai_dc:dc>".encode()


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
