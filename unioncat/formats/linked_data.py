"""Records as DCMI terms and authority entries as SKOS, in RDF; and records as schema.org data for web pages."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import islice
from typing import TYPE_CHECKING, Any

import orjson

from unioncat.authority import Authority
from unioncat.dates import Span
from unioncat.errors import UsageError
from unioncat.formats import dcterms
from unioncat.formats.format import Context, Format
from unioncat.formats.values import iso_interval, uri
from unioncat.messages import Message
from unioncat.record import Record

if TYPE_CHECKING:  # every record page needs `schema_org`, and none of them needs rdflib
    from rdflib import Graph

SYNTAXES = ("turtle", "jsonld", "ntriples")

_PREFIXES = {
    "dcterms": dcterms.NAMESPACE,
    "edtf": "http://id.loc.gov/datatypes/edtf/",
    "foaf": "http://xmlns.com/foaf/0.1/",
    "rdf": "http://www.w3.org/1999/02/22-rdf-syntax-ns#",
    "skos": "http://www.w3.org/2004/02/skos/core#",
}
_BATCH = 200

# Subject, prefixed predicate, object, and what the object is: `text`, `date` or `link`.
Triple = tuple[str, str, str, str]


def _record_triples(record: Record, context: Context) -> Iterator[Triple]:
    this = context.record_url(record.id)
    statements = dcterms.statements(record)
    for term, text in statements:
        yield this, f"dcterms:{term}", text, "text"
    for span in record.dates:
        yield this, f"dcterms:{dcterms.date_term(record, span)}", _edtf(span), "date"
    if record.parent:
        yield this, "dcterms:isPartOf", context.record_url(record.parent), "link"
    for predicate, address in (("foaf:page", record.link), ("foaf:depiction", context.thumbnail(record))):
        if address:
            yield this, predicate, address, "link"
    for link in context.authorities(record):
        entry = context.authority_url(link.authority_id)
        for term in [term for term, text in statements if text == link.value and term != "title"] or ["subject"]:
            yield this, f"dcterms:{term}", entry, "link"
        yield from _concept(entry, link.name)


def _edtf(span: Span) -> str:
    return span.edtf or iso_interval(span)


def _concept(address: str, name: str) -> Iterator[Triple]:
    yield address, "rdf:type", _PREFIXES["skos"] + "Concept", "link"
    yield address, "skos:prefLabel", name, "text"


def _authority_triples(entry: Authority, context: Context) -> Iterator[Triple]:
    this = context.authority_url(entry.id)
    yield from _concept(this, entry.name)
    yield this, "dcterms:type", entry.kind, "text"
    for variant in entry.variants:
        if variant != entry.name:
            yield this, "skos:altLabel", variant, "text"
    # An entry knows its neighbours by name only, and they need not be entries themselves.
    for relation, names in (("broader", entry.broader), ("narrower", entry.narrower), ("related", entry.related)):
        for number, name in enumerate(names, 1):
            yield this, f"skos:{relation}", f"{this}#{relation}-{number}", "link"
            yield from _concept(f"{this}#{relation}-{number}", name)
    if entry.note:
        yield this, "skos:note", entry.note, "text"
    if entry.dates:
        yield this, "dcterms:temporal", entry.dates.text, "text"
        if entry.dates.earliest or entry.dates.latest:
            yield this, "dcterms:temporal", _edtf(entry.dates), "date"


def _graph(triples: Iterable[Triple]) -> Graph:
    from rdflib import Graph, Literal, URIRef

    graph = Graph("SimpleMemory", bind_namespaces="none")
    for prefix, namespace in _PREFIXES.items():
        graph.bind(prefix, namespace)
    datatypes = {"text": None, "date": URIRef(_PREFIXES["edtf"] + "EDTF")}
    for subject, predicate, value, kind in triples:
        prefix, _, name = predicate.partition(":")
        node = URIRef(uri(value)) if kind == "link" else Literal(value, datatype=datatypes[kind])
        graph.add((URIRef(uri(subject)), URIRef(_PREFIXES[prefix] + name), node))
    return graph


def _document(graphs: Iterable[Graph], syntax: str) -> Iterator[bytes]:
    """Yield the graphs as one document. They can be joined: none has blank nodes, and Turtle may repeat a prefix."""
    if syntax != "jsonld":
        yield from (graph.serialize(format=syntax, encoding="utf-8") for graph in graphs)
        return
    from rdflib.plugins.serializers.jsonld import from_rdf

    yield b'{"@context":' + orjson.dumps(_PREFIXES) + b',"@graph":['
    separator = b"\n"
    for graph in graphs:
        compact = from_rdf(graph, _PREFIXES)  # type: ignore[no-untyped-call]
        for node in compact.get("@graph", [compact]):
            yield separator + orjson.dumps({str(key): value for key, value in node.items() if key != "@context"})
            separator = b",\n"
    yield b"\n]}\n"


def rdf_format(syntax: str, label: str, media_type: str, extension: str) -> Format:
    def stream(sources: list[str], records: Iterable[Record], context: Context) -> Iterator[bytes]:
        remaining = iter(records)
        batches = iter(lambda: list(islice(remaining, _BATCH)), [])
        graphs = (_graph(triple for each in batch for triple in _record_triples(each, context)) for batch in batches)
        return _document(graphs, syntax)

    def record(record: Record, context: Context) -> bytes:
        return b"".join(stream([record.source], [record], context))

    return Format(syntax, label, media_type, extension, record, stream)


def authority(entry: Authority, syntax_name: str, context: Context) -> bytes:
    """Return an authority entry as a SKOS concept."""
    if syntax_name not in SYNTAXES:
        raise UsageError(
            Message(
                "An authority entry is not offered as “{name}”; choose one of {known}.",
                name=syntax_name,
                known=", ".join(SYNTAXES),
            )
        )
    return b"".join(_document([_graph(_authority_triples(entry, context))], syntax_name))


def schema_org(record: Record, context: Context) -> dict[str, Any]:
    """Return the record as schema.org JSON-LD. A caller that puts it in a `script` element must escape `<`."""
    entries = {link.value: context.authority_url(link.authority_id) for link in context.authorities(record)}

    def things(kind: str, names: Iterable[str]) -> list[dict[str, str]]:
        return [{"@type": kind, "name": name} | ({"@id": entries[name]} if name in entries else {}) for name in names]

    def named(*fields: str) -> list[str]:
        return [value for name in fields for value in record.fields.get(name, ())]

    archival = "ead" in context.profile(record.source).level(record.level).targets
    parent = next(reversed(context.ancestors(record)), None) if record.parent else None
    whole = {"@type": "Collection", "name": context.title(record.source)}
    if parent:
        whole = {"@type": "CreativeWork", "@id": context.record_url(parent.id), "name": parent.title}
    data = {
        "@context": "https://schema.org",
        "@type": "ArchiveComponent" if archival else "CreativeWork",
        "@id": context.record_url(record.id),
        "url": context.record_url(record.id),
        "name": record.title,
        "alternateName": [title for title in record.element("title") if title != record.title],
        "creator": things("Person", named("creator", "creator.person"))
        + things("Organization", named("creator.corporate")),
        "contributor": things("Person", named("contributor")) + things("Organization", named("contributor.corporate")),
        "publisher": things("Organization", named("publisher")),
        "about": things("Thing", record.element("subject")),
        "description": next(iter(named("description.abstract") or record.element("description")), None),
        "temporal": list(dict.fromkeys(map(iso_interval, record.dates))),
        "genre": record.element("type"),
        "material": named("format.medium"),
        "identifier": record.element("identifier"),
        "inLanguage": named("language"),
        "spatialCoverage": things("Place", named("coverage.spatial")),
        "temporalCoverage": named("coverage.temporal"),
        "copyrightHolder": things("Organization", named("rights.holder")),
        "copyrightNotice": named("rights"),
        "conditionsOfAccess": named("rights.access_rights"),
        "isPartOf": whole,
        "sameAs": record.link,
        "thumbnailUrl": context.thumbnail(record),
    }
    return {key: value for key, value in data.items() if value}
