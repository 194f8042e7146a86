"""SKOS concepts as authority entries. Nothing that a document points to is ever fetched."""

from __future__ import annotations

import re
from collections.abc import Iterator

import orjson
from rdflib import DCTERMS, FOAF, RDF, RDFS, SKOS, Dataset, Graph, Literal, Namespace, URIRef
from rdflib.term import Node

from unioncat.catalogue.authorities.descriptions import AuthorityFileError, Description, kind_named
from unioncat.messages import Message
from unioncat.xmltext import FORBIDDEN

_XL = Namespace("http://www.w3.org/2008/05/skos-xl#")
_BASE = "http://unioncat.invalid/"  # for relative addresses, so that ids do not depend on where the file lies
_LANGUAGES = ("zh-hant", "zh-tw", "zh", "", "ja", "en")
_CLASSES = {
    "person": ("Person", "PersonConcept", "PersonalName"),
    "place": ("Place", "AdminPlaceConcept", "PhysPlaceConcept", "Geographic", "SpatialThing", "Location"),
    "time": ("PeriodOfTime", "Temporal", "ProperInterval"),
}
_RELATIONS = {
    "broader": (SKOS.broader, SKOS.narrower),
    "narrower": (SKOS.narrower, SKOS.broader),
    "related": (SKOS.related, SKOS.related),
}
# Our own SKOS gives each neighbour's name as a fragment of the entry.
_NEIGHBOUR = re.compile(r"/authorities/[^/#]+#(?:broader|narrower|related)-\d+$")


def concepts(text: str, syntax: str, kind: str) -> Iterator[Description]:
    graph = _parsed(text, syntax)
    labelled = {*graph.subjects(SKOS.prefLabel), *graph.subjects(_XL.prefLabel)}
    containers = (SKOS.ConceptScheme, SKOS.Collection, SKOS.OrderedCollection)
    for concept in sorted(labelled | set(graph.subjects(RDF.type, SKOS.Concept)), key=str):
        if _NEIGHBOUR.search(str(concept)) or any((concept, RDF.type, each) in graph for each in containers):
            continue
        # A concept that is only mentioned belongs to another file.
        if concept in labelled or _labels(graph, concept, "altLabel"):
            yield _description(graph, concept, kind)


def _parsed(text: str, syntax: str) -> Graph:
    try:
        if syntax == "json-ld":
            _refuse_remote_contexts(orjson.loads(text))
        graphs = Dataset()  # JSON-LD may put its concepts in a named graph
        graphs.parse(data=text, format=syntax, publicID=_BASE)
        graph = Graph()
        graph += (quad[:3] for quad in graphs.quads())
        return graph
    except AuthorityFileError:
        raise
    except Exception as fault:  # rdflib's parsers raise all sorts
        cause = " ".join(str(fault).split())[:200]
        raise AuthorityFileError(
            Message("it is not valid RDF ({syntax}): {cause}", syntax=syntax, cause=cause)
        ) from None


def _refuse_remote_contexts(node: object, is_context: bool = False) -> None:
    if isinstance(node, str) and is_context:
        raise AuthorityFileError(
            Message("its JSON-LD context {address} is never fetched; put the context in the file", address=node)
        )
    if isinstance(node, list):
        for each in node:
            _refuse_remote_contexts(each, is_context)
    elif isinstance(node, dict):
        for key, each in node.items():
            _refuse_remote_contexts(each, key in ("@context", "@import"))


def _description(graph: Graph, concept: Node, kind: str) -> Description:
    things = [concept, *graph.objects(concept, FOAF.focus)]
    classes = {_local_name(each) for thing in things for each in graph.objects(thing, RDF.type)}
    stated = [kind_named(str(each)) for each in graph.objects(concept, DCTERMS.type)]
    stated += [each for each, names in _CLASSES.items() if classes.intersection(names)]
    description = Description(str(concept), next(filter(None, stated), kind))
    if isinstance(concept, URIRef):
        description.add("id", [FORBIDDEN.sub("", concept)])
        description.add("URI", [] if concept.startswith(_BASE) else description.all("id"))
    description.add("name", _labels(graph, concept, "prefLabel"))
    description.add("variants", _labels(graph, concept, "altLabel") + _labels(graph, concept, "hiddenLabel"))
    for field, (forward, backward) in _RELATIONS.items():
        neighbours = {*graph.objects(concept, forward), *graph.subjects(backward, concept)}
        description.add(field, sorted(name for each in neighbours for name in _labels(graph, each, "prefLabel")[:1]))
    for note in (SKOS.scopeNote, SKOS.definition, SKOS.note, RDFS.comment):
        description.add("note", _texts(list(graph.objects(concept, note)))[:1])
    description.add("dates", _texts(list(graph.objects(concept, DCTERMS.temporal))))
    facts = [fact for thing in things for fact in graph.predicate_objects(thing)]
    for field, names in (("start", ("birthDate", "startDate")), ("end", ("deathDate", "endDate"))):
        description.add(field, _texts([value for predicate, value in facts if _local_name(predicate) in names]))
    return description


def _local_name(node: Node) -> str:
    return re.split("[/#]", str(node))[-1]


def _labels(graph: Graph, concept: Node, name: str) -> list[str]:
    extended = (form for label in graph.objects(concept, _XL[name]) for form in graph.objects(label, _XL.literalForm))
    return _texts([*graph.objects(concept, SKOS[name]), *extended])


def _texts(nodes: list[Node]) -> list[str]:
    """Return the texts of the literals, those in the catalogue's own language first."""

    def rank(literal: Literal) -> tuple[int, bool, str]:
        tag = (literal.language or "").lower()
        fitting = (n for n, language in enumerate(_LANGUAGES) if f"{tag}-".startswith(f"{language}-"))
        return (
            len(_LANGUAGES) if "latn" in tag else next(fitting, len(_LANGUAGES)),
            bool(literal.datatype),
            str(literal),
        )

    return [FORBIDDEN.sub("", each) for each in sorted((n for n in nodes if isinstance(n, Literal)), key=rank)]
