"""Our provider over real HTTP, as independent harvesters and the official schemas see it."""

from types import SimpleNamespace

import httpx
import pytest
from lxml import etree
from oaipmh.client import Client
from oaipmh.metadata import MetadataRegistry, oai_dc_reader
from sickle import Sickle

from tests.formats.schemas import Schemas
from tests.harvester.partner import Item, Partner, identifier, serve
from tests.support import SAMPLES, add_and_harvest, harvest, serving, titles
from unioncat import formats
from unioncat.catalogue.catalogue import scratch
from unioncat.ingest import deletions
from unioncat.source import stamp as real_stamp

LIST = "verb=ListRecords&metadataPrefix=oai_dc"
FIRST = "oai:unioncat.invalid:p.oai~example.org~1"

ERRORS = {
    "": "badVerb",
    "verb=Dance": "badVerb",
    "verb=Identify&verb=Identify": "badVerb",
    "verb=Identify&%00<=1": "badArgument",
    "verb=ListRecords": "badArgument",
    "verb=GetRecord&metadataPrefix=oai_dc": "badArgument",
    f"{LIST}&metadataPrefix=oai_dc": "badArgument",
    f"{LIST}&resumptionToken=x": "badArgument",
    f"{LIST}&from=2020-02-30": "badArgument",
    f"{LIST}&from=": "badArgument",
    f"{LIST}&from=2020-01-02&until=2020-01-01": "badArgument",
    f"{LIST}&from=2020-01-01&until=2030-01-01T00:00:00Z": "badArgument",
    f"{LIST}&set=a b": "badArgument",
    "verb=ListRecords&resumptionToken=<x>": "badResumptionToken",
    "verb=ListRecords&resumptionToken=oai_dc,,5,,5,15,abc": "badResumptionToken",
    "verb=ListSets&resumptionToken=x": "badResumptionToken",
    "verb=ListRecords&metadataPrefix=csv": "cannotDisseminateFormat",
    f"verb=GetRecord&metadataPrefix=nope&identifier={FIRST}": "cannotDisseminateFormat",
    'verb=GetRecord&metadataPrefix=oai_dc&identifier=:%25["<': "idDoesNotExist",
    "verb=ListMetadataFormats&identifier=oai:unioncat.invalid:p.none": "idDoesNotExist",
    f"{LIST}&set=other": "noRecordsMatch",
    f"{LIST}&from=2999-01-01": "noRecordsMatch",
    f"{LIST}&until=2001-01-01": "noRecordsMatch",
}
ANSWERS = [
    "verb=Identify",
    "verb=ListSets",
    "verb=ListMetadataFormats",
    f"verb=ListMetadataFormats&identifier={FIRST}",
    f"verb=GetRecord&metadataPrefix=oai_dc&identifier={FIRST}",
    "verb=ListIdentifiers&metadataPrefix=oai_dc&set=p",
    LIST,
]


@pytest.fixture
def site(either_catalogue):
    partner = Partner(14, page_size=20)
    partner.items["古籍 <甲> 100%"] = Item("R & D <𠀀>", "2020-01-01")
    with serve(partner) as url, serving(either_catalogue) as address:
        add_and_harvest(either_catalogue, "p", f"{url}?key=secret")
        yield SimpleNamespace(catalogue=either_catalogue, partner=partner, url=f"{address}/oai")


def ask(site, query):
    return etree.fromstring(httpx.get(f"{site.url}?{query}").content)


def pages(site, query):
    yield (page := ask(site, query))
    while token := page.findtext(".//{*}resumptionToken"):
        yield (page := ask(site, f"verb=ListRecords&resumptionToken={token}"))


def identifiers(site, query):
    return [each.text for page in pages(site, query) for each in page.iterfind(".//{*}header/{*}identifier")]


def test_every_error_has_its_code_by_get_and_post(site):
    for query, code in ERRORS.items():
        posted = httpx.post(site.url, content=query, headers={"Content-Type": "application/x-www-form-urlencoded"})
        for answer in (ask(site, query), etree.fromstring(posted.content)):
            assert answer.find("{*}error").get("code") == code, query
            assert not (code in ("badVerb", "badArgument") and answer.find("{*}request").attrib)


def test_an_empty_catalogue_has_no_sets(catalogue):
    with serving(catalogue) as address:
        assert 'code="noSetHierarchy"' in httpx.get(f"{address}/oai?verb=ListSets").text


def test_every_response_is_valid(site, shared):
    site.partner.items[identifier(2)].deleted = True
    harvest(site.catalogue, "p", full=True)
    official = Schemas(shared / "schemas")
    answers = [ask(site, query) for query in ANSWERS] + list(pages(site, LIST))
    assert all(answer.find("{*}error") is None for answer in answers)
    for answer in answers + [ask(site, query) for query in ERRORS]:
        official.check(formats.get("oai_dc"), etree.tostring(answer))


def test_no_empty_page_follows_a_full_one(site):
    listed = list(pages(site, LIST))
    assert [len(page.findall(".//{*}record")) for page in listed] == [5, 5, 5]
    assert dict(listed[-1].find(".//{*}resumptionToken").attrib) == {"completeListSize": "15", "cursor": "10"}


def test_from_and_until_are_inclusive_at_both_granularities(site, monkeypatch):
    for number, stamp in enumerate(["2999-01-01T00:00:00Z", "2999-01-01T23:59:59Z", "2999-01-02T00:00:00Z"], 1):
        monkeypatch.setattr(
            "unioncat.store.clock.stamp", lambda moment=None, now=stamp: real_stamp(moment) if moment else now
        )
        site.partner.items[identifier(number)].title = "改"
        harvest(site.catalogue, "p", full=True)
    for period, numbers in {
        "from=2999-01-01&until=2999-01-01": "12",
        "from=2999-01-01T23:59:59Z": "23",
        "from=2999-01-01T00:00:00Z&until=2999-01-01T23:59:58Z": "1",
    }.items():
        assert "".join(each[-1] for each in identifiers(site, f"{LIST}&{period}")) == numbers
    assert len(identifiers(site, f"{LIST}&until=2998-12-31")) == 12


def test_deletions_persist_and_keep_their_set(site):
    deletions.remove_source(site.catalogue, "p")
    headers = [header for page in pages(site, f"{LIST}&set=p") for header in page.iter("{*}header")]
    assert [(header.get("status"), header.findtext("{*}setSpec")) for header in headers] == [("deleted", "p")] * 15
    assert ask(site, "verb=ListSets").findtext(".//{*}setSpec") == "p"


def test_answers_are_compressed_on_request(site):
    assert httpx.get(f"{site.url}?{LIST}").headers["Content-Encoding"] == "gzip"
    assert "Content-Encoding" not in httpx.get(f"{site.url}?{LIST}", headers={"Accept-Encoding": "identity"}).headers


def test_another_unioncat_harvests_us_and_nests_the_provenance(site):
    with scratch(site.catalogue.settings) as second, serving(second) as address:
        add_and_harvest(second, "union", site.url)
        assert sorted(titles(second).values()) == sorted(site.partner.titles().values())
        record = etree.fromstring(httpx.get(f"{address}/oai?{LIST}").content).find(".//{*}record")
    origins = [[each.text for each in origin[:2]] for origin in record.iter("{*}originDescription")]
    assert origins == [[site.url, FIRST], [site.partner.url, identifier(1)]]


def by_sickle(url):
    for record in Sickle(url).ListRecords(metadataPrefix="oai_dc"):
        yield record.header.identifier, None if record.deleted else record.metadata["title"][0]


def by_oaipmh(url):
    registry = MetadataRegistry()
    registry.registerReader("oai_dc", oai_dc_reader)
    for header, metadata, _ in Client(url, registry).listRecords(metadataPrefix="oai_dc"):
        yield header.identifier(), None if header.isDeleted() else metadata["title"][0]


@pytest.mark.parametrize("peer", [by_sickle, by_oaipmh])
@pytest.mark.parametrize("restless", [False, True], ids=["quiet", "changing in mid-list"])
def test_a_peer_harvests_us_completely(site, peer, restless):
    copy = {}
    for number, (key, title) in enumerate(peer(site.url)):
        copy[key] = title
        if restless and number == 3:
            items = site.partner.items
            items[identifier(1)].title = items[identifier(12)].title = "改題"
            del items[identifier(2)], items[identifier(13)]
            items[identifier(99)] = Item("新件")
            harvest(site.catalogue, "p", full=True)
    assert sorted(filter(None, copy.values())) == sorted(site.partner.titles().values())


def test_a_list_gives_what_get_record_gives(either_catalogue):
    add_and_harvest(either_catalogue, "m", SAMPLES / "monopoly-bureau", "monopoly-bureau")
    with serving(either_catalogue) as address:
        site = SimpleNamespace(url=f"{address}/oai")
        listed = [record for page in pages(site, LIST) for record in page.iterfind("*/{*}record")]
        for record in listed[:12]:
            query = f"verb=GetRecord&metadataPrefix=oai_dc&identifier={record.findtext('*/{*}identifier')}"
            assert etree.tostring(ask(site, query).find("*/{*}record")) == etree.tostring(record)
    assert sum(f"{address}/records/m.".encode() in etree.tostring(record) for record in listed) > 20
