"""Decoding and repair: what is mended, what is set aside, and what is left alone."""

import re
from xml.sax.saxutils import escape, quoteattr

import pytest
from hypothesis import assume, example, given
from hypothesis import strategies as st
from lxml import etree

from tests.harvester.partner import DC, Partner, identifier
from unioncat.harvester import HarvestError, decode, parse_xml
from unioncat.harvester.oai.response import read_response
from unioncat.harvester.repair import repair_markup

TRICKY = [
    "&",
    "<",
    ">",
    "]]",
    "&amp;",
    "&nbsp;",
    "&#1;",
    "</record>",
    "<record>",
    "<header>",
    "--",
    "Ã©",
    "碁",
    "'",
    '"',
]
texts = st.lists(
    st.sampled_from(TRICKY) | st.text(st.characters(exclude_categories=("Cc", "Cs", "Cn")), max_size=4)
).map("".join)
leaves = st.one_of(
    texts.map(escape),
    texts.map(lambda text: f"<![CDATA[{text.replace(']]>', '')} ]]>".replace("]]> ", " ")),
    texts.map(lambda text: f"<!--{text.replace('-', '')}-->"),
    texts.map(lambda text: f"<?note {text.replace('?', '')}?>"),
    st.sampled_from(["&#x20000;", "&#233;&#10;", "<record/>", "<resumptionToken>inner</resumptionToken>"]),
)
contents = st.recursive(
    leaves,
    lambda inner: st.builds(
        lambda name, value, parts: f"<{name} a={quoteattr(value)}>{''.join(parts)}</{name}>",
        st.sampled_from(["dc:subject", "record", "header", "metadata", "題名"]),
        texts,
        st.lists(inner, max_size=3),
    ),
    max_leaves=6,
)


def page(*raw):
    partner = Partner(len(raw))
    for item, content in zip(partner.items.values(), raw, strict=True):
        item.raw = content
    records = "".join(map(partner.record, partner.items))
    return partner.document(f"<ListRecords>{records}<resumptionToken>next</resumptionToken></ListRecords>").body


def names_and_texts(root):
    return [(each.tag, dict(each.attrib), each.text, each.tail) for each in root.iter()]


@given(st.lists(contents, min_size=1, max_size=3))
@example(["<?note </record>?>", "<?note <record>?>"])
def test_repair_never_alters_a_well_formed_page(raw):
    data = page(*raw)
    assume(not re.search(rb"&amp;#?\w+;", data))  # which is mended
    parser = etree.XMLParser(remove_comments=True, remove_pis=True)
    payloads = etree.fromstring(data, parser).iterfind("*/*/{*}metadata/*")
    expected = [(names_and_texts(payload), [], None) for payload in payloads]
    assert repair_markup(data.decode().partition("?>")[2], {}) == (data.decode().partition("?>")[2], [])
    # Junk in front forces the record-by-record path, which must give the same records.
    for sent in (data, b"Notice: " + data, data.decode().encode("utf-16")):
        response = read_response(sent)
        assert [(names_and_texts(each.element), each.issues, each.received) for each in response.natives] == expected
        assert all(text.encode() in each.payload for text, each in zip(raw, response.natives, strict=True))
        assert response.resumption.text == "next"


@given(st.data(), st.binary(max_size=4) | st.sampled_from(TRICKY).map(str.encode))
def test_damage_inside_one_record_spares_the_others_and_the_token(data, junk):
    sent = page("", "", "")
    start = sent.index(b"<metadata>", sent.index(identifier(2).encode()))
    end = sent.index(b"</record>", start) + len("</record>")
    cut = sorted(data.draw(st.tuples(st.integers(start, end), st.integers(start, end))))
    response = read_response(sent[: cut[0]] + junk + sent[cut[1] :])
    first, second, third = response.natives
    assert [native.identifier for native in response.natives] == [identifier(n) for n in (1, 2, 3)]
    assert (first.kind, third.kind, response.resumption.text) == ("xml", "xml", "next")
    assert second.payload


@pytest.mark.parametrize(
    ("sent", "meant"),
    [
        ("臺\x0b灣&#x1;&#0;".encode(), "臺灣"),
        (b"R&D &eacute; &own; &#12 a<b < c ]]>", "R&D é &own; &#12 a<b < c ]]>"),
        (b"&#xD840;&#xDC00;", "𠀀"),
        (b"<![CDATA[a & <b>\x02]]> & c", "a & <b> & c"),
        (b"caf\xe9 \x93q\x94", "café “q”"),
        ("臺灣".encode() + b"\xe7", "臺灣\ufffd"),
        ("專賣局檔案".encode("cp950"), "專賣局檔案"),
        (b'<x:i y:a="1 < 2 & 3">text</x:i>', "text"),
        (b"<?xml version='1.0'?>a<!-- -- -->", "a"),
    ],
)
def test_only_the_faulty_record_is_repaired(sent, meant):
    good, mended, _ = read_response(page("", "<dc:source>@</dc:source>", "").replace(b"@", sent)).natives
    assert "".join(mended.element.find(f"{{{DC}}}source").itertext()) == meant
    assert {issue.rule for issue in mended.issues} == {"repaired"}
    assert sent in mended.received
    assert (good.issues, good.received) == ([], None)


@pytest.mark.parametrize("position", [0, 1, 2])
@pytest.mark.parametrize(
    "damage",
    [
        lambda record: record.replace("</dc:title>", "<i></dc:title>"),
        lambda record: record.replace("</dc:title>", "<![CDATA[</dc:title>"),
        lambda record: record.replace("</dc:title>", "<!--</dc:title>"),
        lambda record: record.replace("</dc:title>", "<record></dc:title>"),
        lambda record: record.replace("</dc:title>", "</record></dc:title>"),
        lambda record: record.replace("</dc:title>", "<i>" * 300 + "</i>" * 300 + "</dc:title>"),
        lambda record: record.removesuffix("</record>"),
        lambda record: record.removeprefix("<record>"),
        lambda record: record[: record.index("</dc:title>") + 4],
        lambda record: record[: record.index("<metadata>")] + "</record>",
    ],
)
def test_a_broken_record_costs_only_itself(position, damage):
    partner = Partner(3)
    for item in partner.items.values():
        item.raw = "<dc:source><![CDATA[<b>]]></dc:source>" * (item is not partner.items[identifier(position + 1)])
    records = list(map(partner.record, partner.items))
    records[position] = damage(records[position])
    listing = f"<ListRecords>{''.join(records)}<resumptionToken>next</resumptionToken></ListRecords>"
    response = read_response(partner.document(listing).body)
    assert [(native.identifier, native.kind) for native in response.natives] == [
        (identifier(n + 1), "unreadable" if n == position else "xml") for n in range(3)
    ]
    assert identifier(position + 1).encode() in response.natives[position].payload
    assert response.resumption.text == "next"


@pytest.mark.parametrize("declared", ["", "UTF-8", "Big5", "ISO-8859-1", "no-such"])
@pytest.mark.parametrize(
    ("encoding", "text"),
    [
        ("cp950", "恒春酒工場裏門修繕，臺灣總督府專賣局公文"),
        ("gb18030", "新石器时代的红陶，现藏故宫博物院"),
        ("gb18030", "臺灣總督府專賣局公文類纂"),
        ("cp932", "台湾総督府の公文書を表示する"),
        ("cp1252", "Musée des Beaux-Arts, Köln"),
        ("utf-8", "臺灣總督府"),
        ("utf-16-be", "臺灣總督府"),
    ],
)
def test_the_bytes_decide_the_encoding(declared, encoding, text):
    declaration = f'<?xml version="1.0" encoding="{declared}"?>' if declared else ""
    assert parse_xml(f"{declaration}<r><t>{text}</t></r>".encode(encoding))[0][0].text == text


def test_big5_user_defined_characters_are_kept_and_reported():
    text, [issue] = decode(b'<?xml version="1.0" encoding="big5"?>' + b"\xfa\x40" + "臺灣".encode("cp950"))
    assert text.endswith("\ue000臺灣")
    assert "fa40" in issue.message


def test_an_unclear_encoding_is_reported():
    assert "may be" in decode(b"\xb0\xa1")[1][0].message


def test_internal_entities_keep_their_text_within_bounds():
    root, issues = parse_xml(b'<!DOCTYPE r SYSTEM "r.dtd" [<!ENTITY a "caf&eacute;"><!ENTITY b "&a;!">]><r>&b;</r>')
    assert (root.text, issues, root.getparent()) == ("café!", [], None)
    nested = "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(9))
    with pytest.raises(HarvestError, match="expand beyond"):
        parse_xml(f'<!DOCTYPE r [<!ENTITY e0 "text">{nested}]><r>&e9;</r>'.encode())
