import itertools

import pytest
from rdflib import Graph, Literal, URIRef
from rdflib.namespace import DCTERMS, RDF, SKOS

from tests.formats.support import BASE, context, export, make
from unioncat import dates, formats
from unioncat.authority import Authority, AuthorityLink
from unioncat.errors import UsageError
from unioncat.formats import linked_data

pytestmark = pytest.mark.filterwarnings("ignore::DeprecationWarning:rdflib")

EDTF = URIRef("http://id.loc.gov/datatypes/edtf/EDTF")
TITLE = 'A "tide" \\ <table> 𠀋'
LETTER = make(
    fields={"title": [TITLE], "creator": ["和靖先生"], "date.created": ["民國20年"]},
    dates=[dates.read("民國20年")],
    parent="s.0",
    link="https://x.org/a>b{c}",
)
AROUND = context([make("0"), LETTER], links=[AuthorityLink("和靖先生", "p1", "林逋", "person")])
POET = URIRef(f"{BASE}/authorities/p1")

every_syntax = pytest.mark.parametrize("syntax", linked_data.SYNTAXES)


def parsed(document, syntax):
    return Graph().parse(data=document, format=formats.get(syntax).media_type)


@every_syntax
def test_a_record_links_to_its_whole_and_its_authorities(syntax):
    graph, this = parsed(formats.get(syntax).record(LETTER, AROUND), syntax), URIRef(f"{BASE}/records/s.1")
    assert graph.value(this, DCTERMS.title) == Literal(TITLE)
    assert graph.value(this, DCTERMS.isPartOf) == URIRef(f"{BASE}/records/s.0")
    assert set(graph.objects(this, DCTERMS.creator)) == {Literal("和靖先生"), POET}
    assert set(graph.objects(this, DCTERMS.created)) == {Literal("民國20年"), Literal("1931", datatype=EDTF)}
    assert graph.value(POET, SKOS.prefLabel) == Literal("林逋")


@every_syntax
@pytest.mark.parametrize("count", [0, 1, 450])
def test_a_dump_is_one_document_however_many_batches_it_takes(syntax, count):
    document = b"".join(formats.get(syntax).stream(["s"], (make(str(n)) for n in range(count)), context()))
    assert len(parsed(document, syntax)) == count


@every_syntax
def test_a_dump_starts_before_the_records_end(syntax):
    endless = (make(str(number)) for number in itertools.count())
    assert b"/records/s." in b"".join(itertools.islice(formats.get(syntax).stream(["s"], endless, context()), 2))


def test_the_syntaxes_say_the_same(demo):
    turtle, *others = (set(parsed(export(demo, syntax), syntax)) for syntax in linked_data.SYNTAXES)
    assert len(turtle) > 1000
    assert others == [turtle, turtle]


@every_syntax
def test_an_authority_entry_is_a_skos_concept(syntax):
    entry = Authority(
        "p1", "person", "林逋", ("和靖先生",), related=("梅堯臣",), dates=dates.read("967-1028"), note="詩人"
    )
    graph = parsed(linked_data.authority(entry, syntax, AROUND), syntax)
    assert graph.value(POET, RDF.type) == SKOS.Concept
    assert graph.value(POET, SKOS.altLabel) == Literal("和靖先生")
    assert graph.value(graph.value(POET, SKOS.related), SKOS.prefLabel) == Literal("梅堯臣")
    assert Literal("0967/1028", datatype=EDTF) in graph.objects(POET, DCTERMS.temporal)


def test_an_authority_entry_is_only_rdf():
    with pytest.raises(UsageError, match="turtle"):
        linked_data.authority(Authority("p1", "person", "林逋"), "marc21", AROUND)


def test_schema_org():
    data = linked_data.schema_org(LETTER, AROUND)
    assert (data["@type"], data["name"], data["temporal"]) == ("CreativeWork", TITLE, ["1931"])
    assert data["creator"] == [{"@type": "Person", "name": "和靖先生", "@id": str(POET)}]
    assert data["isPartOf"]["@id"] == f"{BASE}/records/s.0"
    assert all(data.values())
