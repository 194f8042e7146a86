"""Payloads are stored as the partner sent them."""

import pytest

from tests.harvester.partner import DC, OAI
from unioncat.harvester.oai.response import read_response

HEADER = "<header><identifier>oai:x:{}</identifier><datestamp>2020-01-01</datestamp></header>"


def read(*contents, declared="", before="", after=""):
    records = "".join(
        f"<record>{HEADER.format(n)}<metadata>{each}</metadata>{after}</record>" for n, each in enumerate(contents)
    )
    page = f'{before}<OAI-PMH xmlns="{OAI}"{declared}><ListRecords>{records}</ListRecords></OAI-PMH>'
    return read_response(page.encode()).natives


@pytest.mark.parametrize(
    "payload",
    [
        "<a xmlns='urn:a'  b = '1>2' >\r\n <t>&#x984C;&#26412; &amp; &gt;</t><e></e><f />\n</a >",
        '<a xmlns="urn:a"><t><![CDATA[</metadata><x>]]></t><!-- </metadata> --><?keep </metadata> ?></a>',
        '<metadata xmlns="urn:a"><element name="metadata"/></metadata>',
        '<題:件 xmlns:題="urn:a"><題:名>題本</題:名></題:件>',
    ],
)
@pytest.mark.parametrize("neighbour", ['<a xmlns="urn:a">whole</a>', "<a>broken</b>"])
def test_a_payload_keeps_every_byte_whatever_its_neighbours(payload, neighbour):
    first, _, last = read(f"\n  {payload}\n", neighbour, payload)
    assert first.payload == last.payload == payload.encode()
    assert (first.namespace, first.issues) == ("urn:a", [])


def test_only_the_namespaces_that_it_needs_from_the_page_are_added():
    declared = f' xmlns:dc="{DC}" xmlns:unused="urn:u" xmlns:terms="urn:t&amp;"'
    prefixed, bare = read('<dc:dc><dc:date type="terms:day"/></dc:dc>', "<a><b/></a>", declared=declared)
    assert prefixed.payload.decode() == (
        f'<dc:dc xmlns:dc="{DC}" xmlns:terms="urn:t&amp;"><dc:date type="terms:day"/></dc:dc>'
    )
    assert bare.payload.decode() == f'<a xmlns="{OAI}"><b/></a>'
    assert (prefixed.namespace, bare.namespace) == (DC, OAI)


@pytest.mark.parametrize(
    ("content", "texts"),
    [
        ("<a>one</a><a>two</a>", ["one", "two"]),
        ("<a/><a>two</a>", ["two"]),
        ("<a><a>inner</a>outer</a>", ["inner", "outer"]),
        ("<!-- note --><a>one</a>", ["one"]),
        ("&lt;a&gt;one&lt;/a&gt;", ["one"]),
    ],
)
def test_what_is_not_plainly_one_element_loses_no_text(content, texts):
    (native,) = read(content)
    assert list(native.element.itertext()) == texts


def test_entities_of_the_page_are_expanded():
    (native,) = read("<a>&held;</a>", before='<!DOCTYPE OAI-PMH [<!ENTITY held "史語所">]>')
    assert native.element.text == "史語所"


def test_metadata_elsewhere_in_a_record_is_not_taken_for_the_payload():
    natives = read("<a>one</a>", "<a>two</a>", after="<about><metadata><a>rights</a></metadata></about>")
    assert [native.element.text for native in natives] == ["one", "two"]


def test_a_record_without_an_identifier_is_kept_whole():
    page = f'<OAI-PMH xmlns="{OAI}"><ListRecords><record><header/><metadata><a>題本</a></metadata></record>'
    (native,) = read_response(f"{page}</ListRecords></OAI-PMH>".encode()).natives
    assert native.kind == "unreadable"
    assert "<metadata><a>題本</a></metadata>" in native.payload.decode()
