"""Qualified Dublin Core: DCMI terms, with each date's normal form beside the cataloguer's text."""

from unioncat.dates import Span
from unioncat.formats import dcterms
from unioncat.formats.format import Context, Format
from unioncat.formats.markup import leaf, schema_location, wrapped
from unioncat.formats.values import iso_ends, uri
from unioncat.record import Record

# OAI-PMH needs a container with a namespace, and DCMI's own has none. This is the one that CONTENTdm made usual.
NAMESPACE = "http://worldcat.org/xmlschemas/qdc-1.0/"
SCHEMA = "http://worldcat.org/xmlschemas/qdc/1.0/qdc-1.0.xsd"

_START = (
    f'<oai_qdc:qualifieddc xmlns:oai_qdc="{NAMESPACE}" xmlns:dcterms="{dcterms.NAMESPACE}" '
    f"{schema_location(NAMESPACE, SCHEMA)}>"
)


def _normal_date(term: str, span: Span) -> str:
    first, last = iso_ends(span)
    if first and first == last and first >= "0001":  # W3CDTF has no earlier years
        return leaf(f"dcterms:{term}", first, {"xsi:type": "dcterms:W3CDTF"})
    period = " ".join(f"{name}={end};" for name, end in (("start", first), ("end", last)) if end)
    return leaf(f"dcterms:{term}", period, {"xsi:type": "dcterms:Period"})


def record(record: Record, context: Context) -> bytes:
    statements = dcterms.statements(record)
    parts = [leaf(f"dcterms:{term}", text) for term, text in statements]
    parts += dict.fromkeys(_normal_date(dcterms.date_term(record, span), span) for span in record.dates)
    addresses = [
        ("identifier", record.link),
        ("identifier", context.record_url(record.id)),
        ("isPartOf", record.parent and context.record_url(record.parent)),
    ]
    for term, address in addresses:
        if address and (term, address) not in statements:
            parts.append(leaf(f"dcterms:{term}", uri(address), {"xsi:type": "dcterms:URI"}))
    return f"{_START}{''.join(parts)}</oai_qdc:qualifieddc>".encode()


FORMAT = Format(
    "qdc",
    "Qualified Dublin Core",
    "application/xml",
    "xml",
    record,
    wrapped("<records>", record, "</records>"),
    NAMESPACE,
    SCHEMA,
)
