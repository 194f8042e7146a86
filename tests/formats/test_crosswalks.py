"""Single rows of the partners' crosswalks, and of the general ones."""

import pytest
from lxml import etree

from tests.formats.support import BASE, context, export, make, marc, subfields, texts, written
from unioncat import dates, formats
from unioncat.errors import UsageError

MEMORIAL = ("grand-secretariat", "123101-001")
REPAIRS = ("monopoly-bureau", "00100012004")


@pytest.mark.parametrize(
    ("record", "target", "value"),
    [
        (MEMORIAL, "245$a", "禮部尚書為題請入祀名宦鄉賢事"),
        (MEMORIAL, "245$f", "清嘉慶10年12月11日"),
        (MEMORIAL, "245$k", "題本"),
        (MEMORIAL, "852$j", "123101-001"),
        (MEMORIAL, "041$a", "mnc"),
        (MEMORIAL, "300$b", "清文右行漢文左行"),
        (MEMORIAL, "500$a", "紙本"),
        (MEMORIAL, "563$a", "摺件"),
        (MEMORIAL, "561$a", "內閣檔庫"),
        (MEMORIAL, "541$c", "購買"),
        (REPAIRS, "852$j", "00100012004"),
        (REPAIRS, "110$a", "苗栗樟腦局"),
        (REPAIRS, "351$b", "永久保存"),
        (REPAIRS, "600$a", "木下周一"),
        (REPAIRS, "651$a", "臺中縣苗栗"),
        (REPAIRS, "856$f", "00100012000040057"),
        (REPAIRS, "773$t", "官有財產目"),
    ],
)
def test_marc_column(samples, record, target, value):
    assert value in subfields(marc(written(samples, "marc21", *record)), target)


def test_marc_keeps_a_group_in_one_field_and_repeats_a_heading(samples):
    record = marc(written(samples, "marc21", *REPAIRS))
    assert [field.subfields_as_dict() for field in record.get_fields("541")] == [
        {"a": ["臺灣省菸酒公賣局"], "c": ["移轉"], "d": ["1956-05-00"]}
    ]
    assert [field["a"] for field in record.get_fields("650")] == ["樟腦局", "廳舍", "修繕"]
    assert (len(record.get_fields("245")), record["245"].indicator1) == (1, "1")
    assert str(record.leader)[5:10] == "npdaa"


@pytest.mark.parametrize(
    ("record", "path", "value"),
    [
        (MEMORIAL, "e:did/e:unittitle[@encodinganalog='245$a']", "禮部尚書為題請入祀名宦鄉賢事"),
        (MEMORIAL, "e:did/e:unitdate[@encodinganalog='245$f'][@normal='1806-01-30']", "清嘉慶10年12月11日"),
        (MEMORIAL, "e:did/e:physdesc/e:physfacet[@type='mount'][@encodinganalog='563$a']", "摺件"),
        (MEMORIAL, "e:did/e:langmaterial/e:language[@langcode='chi']", "漢文"),
        (MEMORIAL, "e:custodhist[@encodinganalog='561$a']/e:p", "內閣檔庫"),
        (MEMORIAL, "e:userestrict[e:head='瀏覽限制']/e:p", "開放"),
        (REPAIRS, "e:did/e:origination/e:corpname[@encodinganalog='110$a']", "苗栗樟腦局"),
        (REPAIRS, "e:did/e:unitdate[@normal='1899-06-22/1899-09-13']", "明治32年06月22日 ~ 明治32年09月13日"),
        (REPAIRS, "e:acqinfo/e:p/e:date[@type='accession']/@normal", "1956-05"),
        (REPAIRS, "e:controlaccess/e:geogname[@encodinganalog='651$a']", "臺中縣苗栗"),
        (REPAIRS, "e:dao/e:daodesc/e:p", "00100012000040057"),
        (("academia-historica", "003010101000001"), "e:did/e:unitid", "003010101000001"),
        (("academia-historica", "003010101000001"), "@level", "file"),
        (("academia-historica", "003010101000001"), "ancestor::e:archdesc/e:did/e:unittitle", "資源委員會檔案"),
    ],
)
def test_ead_column(samples, record, path, value):
    root = etree.fromstring(written(samples, "ead", *record))
    assert value in texts(root, f"(//e:archdesc|//e:c)[last()]/{path}")


def test_ead_gives_a_record_inside_its_ancestors(samples):
    root = etree.fromstring(written(samples, "ead", *REPAIRS))
    assert texts(root, "//@level") == ["recordgrp", "subgrp", "series", "subseries", "otherlevel", "file"]
    assert texts(root, "//@otherlevel") == ["sub-subseries"]


@pytest.mark.parametrize(
    ("element", "value"),
    [
        ("title", "破地獄經"),
        ("classification", "少數民族文書 麼文"),
        ("displayMeasurements", "尺寸：9.5x28 cm"),
        ("inscriptions", "文字：東巴文"),
        ("culture", "納西"),
        ("displayCreationDate", "清光緒年間"),
        ("earliestDate", "1875-02-06"),
        ("workID", "MS-102"),
        ("resourceID", "NX0102CT001000.jpg"),
    ],
)
def test_cdwa_column(samples, element, value):
    assert value in texts(
        etree.fromstring(written(samples, "cdwalite", "ethnic-manuscripts", "MS-102")), f"//e:{element}"
    )


def test_dacatalog_carries_the_partners_label(samples):
    root = etree.fromstring(written(samples, "dacatalog", *MEMORIAL))
    assert root.findtext("MetaDesc/Format[@field='質材']") == "紙本"
    assert root.findtext("AdminDesc/DigiArchiveID") == "123101-001"
    assert etree.fromstring(export(samples, "dacatalog", "dacatalog")).findtext("DACatalog/AdminDesc/ICON")


CHART = make(
    fields={
        "title.alternative": ["Tide table"],
        "creator.person": ["郁永河", "黃叔璥"],
        "date.created": ["清光緒14年"],
        "date.acquired": ["1956"],
        "type": ["地圖"],
        "format.medium": ["紙本"],
        "subject.ethnic_group": ["西拉雅"],
        "language": ["zh-Hant"],
    },
    dates=[dates.read("清光緒14年")],
    datestamp="2020-03-04T05:06:07Z",
    parent="s.0",
)


def general(name, record=CHART):
    return formats.get(name).record(record, context([make("0"), record]))


@pytest.mark.parametrize(
    ("name", "path", "values"),
    [
        ("oai_dc", "dc:title", ["潮汐表", "Tide table"]),
        ("oai_dc", "dc:relation", [f"{BASE}/records/s.0"]),
        ("qdc", "dcterms:created", ["清光緒14年", "start=1888-02-12; end=1889-01-30;"]),
        ("qdc", "dcterms:alternative", ["Tide table"]),
        ("qdc", "dcterms:subject", ["西拉雅"]),
        ("qdc", "dcterms:isPartOf", [f"{BASE}/records/s.0"]),
        ("ead", "//e:c/e:did/e:unitdate/@normal", ["1888-02-12/1889-01-30"]),
        ("ead", "//e:c/e:acqinfo/e:p", ["1956"]),
        ("ead", "//e:c/e:did/e:origination/e:persname", ["郁永河", "黃叔璥"]),
        ("cdwalite", "//e:displayMaterialsTech", ["紙本"]),
        ("cdwalite", "//e:locationName", ["unknown"]),
        ("cdwalite", "//e:linkRelatedWork", [f"{BASE}/records/s.0"]),
        ("dacatalog", "MetaDesc/Subject/@field", ["相關族群"]),
    ],
)
def test_general_crosswalk(name, path, values):
    assert texts(etree.fromstring(general(name)), path) == values


def test_general_marc():
    record = marc(general("marc21"))
    assert str(record.leader) == "00000nea a22000003n 4500"
    assert record["008"].data == "200304q18881889xx " + "|" * 17 + "chi d"
    assert [subfields(record, target) for target in ("100$a", "700$a", "246$a", "260$c", "340$a")] == [
        ["郁永河"], ["黃叔璥"], ["Tide table"], ["清光緒14年"], ["紙本"]
    ]  # fmt: skip


@pytest.mark.parametrize(
    ("ends", "coded"),
    [
        ([], "nuuuuuuuu"),
        ([("1806-01-30", "1806-01-30")], "e18060130"),
        ([("1931-08-01", "1931-08-31")], "s1931    "),
        ([("0618-01-01", "0907-12-31"), ("1900-01-01", "1900-12-31")], "q06181900"),
        ([("1900-01-01", None)], "q1900uuuu"),
        ([(None, "1900-12-31")], "quuuu1900"),
        ([("-0220-01-01", "0008-12-31")], "b        "),
    ],
)
def test_marc_008_dates(ends, coded):
    fixed = marc(general("marc21", make(dates=[dates.Span("", *pair) for pair in ends])))["008"].data
    assert (len(fixed), fixed[6:15]) == (40, coded)


def test_an_unknown_format_names_the_choices():
    with pytest.raises(UsageError, match="marc21"):
        formats.get("marc")
