"""The native export of a source: unchanged for staff, and public values only for anyone else."""

import json
from pathlib import Path

import pytest
from lxml import etree

from tests.ingest.test_native_round_trip import canonical, described, exported, imported
from tests.support import add_and_harvest, cli, harvest
from unioncat import mappings
from unioncat.account import OPERATOR
from unioncat.editing import records, sources
from unioncat.ingest.exporting import NativeExport
from unioncat.manage import takedown_actions
from unioncat.mappings.exporting.writing import NativeWriter
from unioncat.native import Native
from unioncat.source import MappingVersion

DTD = Path(__file__).parents[1] / "mappings" / "calligraphy.dtd"
BOOKS = """
staff: ["**[@audience=internal]"]
levels:
  book:
    id: "{no}"
    withheld_if: closed
    fields:
      no: {}
      closed: {}
      title: {fields: {"@lang": {}}}
      price: {audience: staff, fields: {paid: {fields: {"@by": {}}}}}
      note: {repeats: true, public_if: {open: y}, fields: {open: {}, text: {}}}
      owner: {fields: {name: {}, phone: {audience: staff}}}
    common: {title: "{title}"}
  page: {nested: true, id: "{@n}", common: {title: "{head}"}}
  contract: {audience: staff, id: "c{no}", common: {title: "{head}"}}
"""
FILE = """<all xmlns="urn:b" xmlns:x="urn:x">
<book x:shelf="內部"><title x:lang="zh" by="內部">Tide <i>內部</i>table</title><no>1</no><extra>內部</extra>
  <price><paid by="內部"/></price><note><open>y</open><text>Shown</text></note><note><text>內部</text></note>
  <owner>內部<name>Harbour</name><phone>內部</phone></owner>
  <pages kept="內部">內部<page n="p1"><head>Cover</head><scan>內部</scan></page>
    <page n="p2" audience="internal"><head>內部</head></page></pages></book>
<book><no>2</no><title>內部</title><closed>y</closed></book>
<book><no>內部3</no></book>
<book><no>1</no><title>內部 copy</title></book>
<book><no>4</no><title>Taken down</title><page n="p4"><head>Left up</head></page></book>
<contract><no>1</no><head>內部</head></contract>
<book><no>5</no><title>內部</titel></book>
</all>"""


def harvested(catalogue, folder, text=FILE, mapping=BOOKS, name="books.xml"):
    (folder / "m.yaml").write_text(mapping, "utf-8")
    (folder / name).write_text(text, "utf-8")
    add_and_harvest(catalogue, "s", folder / name, folder / "m.yaml")
    return catalogue.source("s")


def public(mapping, payload, text=None):
    native = Native("xml", payload.encode())
    shown = [each.record.status == "published" for each in mappings.load(mapping, text).apply(native, "s")]
    return NativeWriter(mapping, text, print).piece("r", native, shown).xml.decode()


def test_the_public_export_has_public_values_only(either_catalogue, tmp_path):
    source = harvested(either_catalogue, tmp_path)
    takedown_actions.withhold_records(either_catalogue, OPERATOR, ["s.4"], "asked", alone=True)
    notes = []
    first, second = etree.fromstring(exported(either_catalogue, source, staff=False, notes=notes))
    assert first.xpath("//text()[normalize-space()] | //@*") == [
        *("zh", "Tide table", "1", "y", "Shown", "Harbour", "p1", "Cover", "p4", "Left up")
    ]
    assert (first[0].keys(), second[0].tag, notes) == (["{urn:x}lang"], "{urn:b}page", [])
    takedown_actions.withhold_source(either_catalogue, OPERATOR, source, "asked")
    assert not len(etree.fromstring(exported(either_catalogue, source, staff=False)))


def test_staff_get_every_payload_and_are_told_of_unreadable_ones(catalogue, tmp_path):
    source, notes = harvested(catalogue, tmp_path), []
    given = etree.fromstring(FILE.replace("titel", "title"))[:-1]
    found = etree.fromstring(exported(catalogue, source, staff=True, notes=notes))
    assert list(map(canonical, found)) == list(map(canonical, given))
    assert len(notes) == 1 and "is left out: books.xml, line 12" in notes[0]
    files = dict(NativeExport(catalogue, source, notes.append, staff=True).files())
    assert len(files) == 7 and b"copy" in files["s.1~0002.xml"]
    assert [content for name, content in files.items() if name.endswith(".unreadable")] == [
        FILE.split("\n")[-2].encode()
    ]


@pytest.mark.parametrize(("update", "is_shown"), [("<extra>內部</extra>", True), ("<closed>y</closed>", False)])
def test_the_last_good_version_is_public_unless_a_later_one_restricts_it(catalogue, tmp_path, update, is_shown):
    source = harvested(catalogue, tmp_path, "<book><no>1</no><title>Good</title></book>")
    (tmp_path / "books.xml").write_text(f"<book><no>1</no>{update}</book>", "utf-8")
    harvest(catalogue, "s")
    assert etree.fromstring(exported(catalogue, source, staff=False)).xpath("//text()[normalize-space()]") == (
        ["1", "Good"] if is_shown else []
    )
    assert len(etree.fromstring(exported(catalogue, source, staff=True))) == 2


def test_without_a_field_table_only_what_the_crosswalk_reads_is_public():
    mapping = """
    id: "{key|digest}"
    link: "{url}"
    common:
      title: {first: ["{name[@type=main]}", "{working}"]}
      creator: {each: "agent[role=author]", as: "{name}"}
      description: ["{text/text()}", "{note|match ^open:(.*)}", "{line|first}", "{both} {missing}"]
    """
    payload = """<r by="內部"><key>內部</key><name type="main" by="內部">A <b x="內部">map</b></name><name>內部</name>
    <working>內部</working><agent><name type="內部">Lin</name><role>author</role><role>內部</role></agent>
    <agent><name>內部</name><role>donor</role></agent><text>Own<i>內部</i></text><note>內部</note><note>open:1</note>
    <line>one</line><line>內部</line><both>內部</both><url>內部/a.tif</url><url>https://example.org/</url></r>"""
    assert public("m.yaml", payload, mapping) == (
        '<r><name type="main">A <b>map</b></name><agent><name>Lin</name><role>author</role></agent><text>Own</text>'
        "<note>open:1</note><line>one</line><url>https://example.org/</url></r>"
    )


def test_the_standards_mappings_keep_what_they_do_not_read():
    marc = """<record><controlfield tag="001">1</controlfield><controlfield tag="009">內部</controlfield>
    <datafield tag="245"><subfield code="a">Map</subfield><subfield code="9">內部</subfield></datafield></record>"""
    assert public("marcxml", marc) == (
        '<record><controlfield tag="001">1</controlfield>'
        '<datafield tag="245"><subfield code="a">Map</subfield></datafield></record>'
    )
    dc = "<dc><title n='內部'>Map</title><description>Submitted by 內部 on 2020-01-01T00:00Z</description></dc>"
    assert public("oai-dc", dc) == "<dc><title>Map</title></dc>"
    graph = """<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">
    <rdf:Description rdf:about="urn:map"><title>Map</title><creator rdf:resource="urn:lin"/></rdf:Description>
    <rdf:Description rdf:about="urn:lin"><name>Lin</name><mbox rdf:resource="mailto:內部"/></rdf:Description>
    <rdf:Description rdf:about="urn:內部"><name>內部</name></rdf:Description></rdf:RDF>"""
    assert "內部" not in (kept := public("oai-dc", graph))
    assert mappings.load("oai-dc").apply(Native("xml", kept.encode()), "s")[0].record.fields["creator"] == ["Lin"]


def test_a_wildcard_does_not_read_the_forms_images():
    payload = "<r><t>T</t><unioncat-image><file>內部.tif</file></unioncat-image></r>"
    assert public("m.yaml", payload, "id: '{t}'\ncommon: {title: '{*}'}") == "<r><t>T</t></r>"


def test_a_json_object_loses_nothing():
    row = {
        "unioncat-restricted": "以下不公開",
        "title": "T",
        "@id": " a\n",
        "@k": ["x", "y"],
        "1 a": {"b": [1, None]},
    }
    piece = NativeWriter("oai-dc", None, print).piece("r", Native("json", json.dumps(row).encode(), 'k"1'))
    assert piece.xml.decode() == (
        '<record id=" a&#10;" unioncat-restricted="以下不公開" unioncat-id="k&quot;1"><title>T</title>'
        "<_x0040_k>x</_x0040_k><_x0040_k>y</_x0040_k><_x0031__x0020_a><b>1</b></_x0031__x0020_a></record>"
    )


def test_a_payload_that_is_more_than_its_record_comes_back_whole(catalogue, tmp_path):
    envelope = """<OAI-PMH><ListRecords><record><header><identifier>oai:a:1</identifier></header><metadata>
    <box audience="internal"><book><no>1</no><title>T</title></book></box></metadata>
    </record></ListRecords></OAI-PMH>"""
    source = harvested(catalogue, tmp_path, envelope)
    (tmp_path / "out.xml").write_bytes(exported(catalogue, source, staff=True))
    ((name, content),) = NativeExport(catalogue, source, print, staff=True).files()
    (tmp_path / name).write_bytes(content)
    for number, file in enumerate(["out.xml", name]):
        again = imported(catalogue, f"again{number}", str(tmp_path / "m.yaml"), tmp_path / file)
        assert described(catalogue, again) == described(catalogue, source)
    add_and_harvest(catalogue, "added", tmp_path / "out.xml", tmp_path / "m.yaml")
    assert [json.loads(each)["source_id"] for each in described(catalogue, catalogue.source("added"))] == ["oai:a:1"]


def test_an_id_a_restriction_and_images_travel_inside_a_valid_record(catalogue, tmp_path):
    mapping = "match: r\ncommon: {title: '{t}'}\ndtd: <!ELEMENT r (t)><!ELEMENT t (#PCDATA)>"
    image = "<unioncat-image><file>a.tif</file><caption>Who?&gt;?</caption></unioncat-image>"
    (tmp_path / "m.yaml").write_text(mapping)
    (tmp_path / "in.xml").write_text(f'<r unioncat-id="7" unioncat-restricted="a?&gt;b"><t>T</t>{image}</r>')
    source = imported(catalogue, "s", str(tmp_path / "m.yaml"), tmp_path / "in.xml")
    (tmp_path / "out.xml").write_bytes(document := exported(catalogue, source, staff=True))
    assert [each.tag for each in etree.fromstring(document).xpath("//*[not(@*)]")] == ["r", "t"]
    again = imported(catalogue, "again", str(tmp_path / "m.yaml"), tmp_path / "out.xml")
    assert exported(catalogue, again, staff=True) == document and image.encode() in document
    (record,) = described(catalogue, again)
    assert (json.loads(record)["source_id"], json.loads(record)["status"]) == ("7", "withheld")


def test_from_a_dtd_to_a_valid_export(catalogue, tmp_path):
    home = catalogue.settings.home
    source = sources.create(catalogue, OPERATOR, "art", MappingVersion("art.yaml", cli(home, "draft", DTD).stdout))
    values = {"title": {"main": "手札"}, "creator": [{"dynasty": ["宋"]}], "description": {"shelf": "內部"}}
    saved = records.add(catalogue, OPERATOR, source, "", values)
    shown = exported(catalogue, source, staff=False).decode()
    cli(home, "export", "art", "--format", "native", "--staff", "--output", tmp_path / "out")
    whole = (tmp_path / "out" / f"{saved.id}.xml").read_text("utf-8")
    assert all(etree.DTD(DTD).validate(etree.fromstring(each.encode())) for each in (shown, whole))
    assert ("手札" in shown, "內部" in shown, "內部" in whole) == (True, False, True)
