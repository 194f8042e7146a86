"""Record, collection and authority pages, and the same addresses as data."""

import json

import pytest
import rdflib
from lxml import etree

from tests.support import harvest
from tests.web.support import add_units, hits, reading_site, texts, write_units
from unioncat import formats
from unioncat.catalogue import authorities, reading
from unioncat.dates import read
from unioncat.web.description import chinese, common_rows, western

BROWSER = "text/html,application/xhtml+xml,application/xml;q=0.9,*/*;q=0.8"

MEMBERS = "//*[@id='tree']//span[@class='name']/a"


def under(page, section, label):
    return texts(page, f"//*[@id='{section}']//dt[.='{label}']/following-sibling::dd")


def test_a_record_has_both_calendars_its_holders_link_and_a_citation(reader):
    page = reader.open("/records/trial.P")
    assert texts(page, "//dl[@class='calendars']//dd") == ["1806-01-30", "清嘉慶10年12月11日"]
    assert page.xpath("//a[contains(@class, 'to-holder')]/@href") == ["https://archive.example.org/p"]
    cited = f"“腦寮寫真”, 清嘉慶10年12月11日, Trial papers, P. Union Catalogue, {reader.base_url}/records/trial.P ("
    assert texts(page, "//*[@id='citation']")[0].startswith(cited)


def test_the_holders_fields_keep_their_labels_and_groups(reader, site_catalogue):
    page = reader.open("/records/grand-secretariat.900204-001?lang=zh-Hant")
    reader.cookies.clear()
    assert under(page, "description", "關鍵詞") == ["西藏", "冊封"]
    assert texts(page, "//*[@id='description']//dt[.='責任地點']/../dd//dt") == ["原地名", "今地名"]
    record = reading.record(site_catalogue, "grand-secretariat.900204-001")
    common = {row.name: row.values for row in common_rows(record, "zh-Hant", {})}
    assert common["language"] == ["滿文", "蒙古文", "藏文"]
    assert under(page, "rights", "權利") == ["中央研究院歷史語言研究所"]
    assert under(reader.open("/records/trial.P"), "native", "Heading") == ["腦寮寫真"]


@pytest.mark.parametrize(
    ("text", "in_west", "in_china"),
    [
        ("1750-03-01", "1750-03-01", "清乾隆15年1月23日"),
        ("乾隆6年", "1741-02-16 – 1742-02-04", "清乾隆6年"),
        ("昭和3年", "1928", "民國17年"),
        ("1931-05 ~ 1932-06", "1931-05 – 1932-06", "民國20年5月 – 民國21年6月"),
        ("西元前1000年", "1000 BCE", ""),
    ],
)
def test_dates_in_each_calendar(text, in_west, in_china):
    assert (western(read(text), "en"), chinese(read(text))) == (in_west, in_china)


def test_every_sample_record_has_a_page(reader, site_catalogue):
    for name in ("grand-secretariat", "mici-dc", "monopoly-bureau"):
        for record in reading.every(site_catalogue, name):
            page = reader.open(f"/records/{record.id}")
            shown = " ".join(page.text_content().split())
            assert all(value in shown for _, value in record.native_values()), record.id


def test_breadcrumbs_lead_up_and_related_records_across(reader):
    page = reader.open("/records/trial.S-007")
    assert texts(page, "//nav[@class='breadcrumbs']//a") == ["Trial papers", "樟腦局全宗", "樟腦運輸系列"]
    assert texts(reader.open("/records/trial.S"), "//*[@id='related']//a") == ["腦寮寫真"]


def test_a_collection_lists_its_top_and_opens_a_lone_fonds(reader):
    assert "樟腦局全宗" in texts(reader.open("/collections/trial"), MEMBERS)
    assert len(reader.open("/collections/monopoly-bureau").xpath(MEMBERS)) > 1


@pytest.mark.parametrize(
    "address", ["/records/trial.C", "/records/trial.F", "/collections/trial", "/search?q=公開附件"]
)
def test_a_withheld_ancestor_shows_nothing_of_itself(reader, address):
    answer = reader.get(address)
    assert answer.status_code == 200
    assert "內部" not in answer.text
    assert "trial.W" not in answer.text


def test_withheld_answers_as_removed_if_once_public_and_as_unknown_if_not(catalogue, tmp_path):
    units = {no: {"no": no, "title": "題名"} for no in ("kept", "removed", "withheld", "secret")}
    units["secret"]["access"] = "closed"
    add_units(catalogue, tmp_path, units.values())
    del units["removed"]
    units["withheld"]["access"] = "closed"
    write_units(tmp_path, units.values())
    harvest(catalogue, "trial")
    with reading_site(catalogue) as reader:

        def answer(no, rest):
            got = reader.get(f"/records/trial.{no}{rest}")
            return got.status_code, got.text.replace(no, "")

        for rest in ("", "?format=marc21"):
            assert answer("withheld", rest) == answer("removed", rest)
            assert answer("secret", rest) == answer("unknown", rest)
            assert [answer(no, rest)[0] for no in ("kept", "removed", "unknown")] == [200, 410, 404]
        assert reader.get("/sitemaps/records/0.xml").text.count("<loc>") == 1


def test_every_format_can_be_downloaded(reader):
    addresses = reader.open("/records/trial.P").xpath("//*[@id='downloads']//a/@href")
    assert [address.partition("format=")[2] for address in addresses] == formats.names()
    for name, address in zip(formats.names(), addresses, strict=True):
        answer = reader.get(address)
        assert answer.headers["content-type"].startswith(formats.get(name).media_type)
        assert answer.headers["content-disposition"].endswith(f'.{formats.get(name).extension}"')
        assert "腦寮寫真" in answer.text


@pytest.mark.parametrize(
    ("accept", "given"),
    [
        (BROWSER, "text/html"),
        ("*/*", "text/html"),
        ("image/png", "text/html"),
        ("text/html;q=0.5, text/turtle", "text/turtle"),
        ("text/turtle;q=0.2, application/n-triples;q=0.3", "application/n-triples"),
        ("application/marcxml+xml", "application/marcxml+xml"),
        ("application/json", "application/json"),
        ('application/ld+json;profile="http://www.w3.org/ns/json-ld#compacted"', "application/ld+json"),
        ("text/html; charset=utf-8, */*;q=0.1", "text/html"),
    ],
)
def test_content_negotiation(reader, accept, given):
    answer = reader.get("/records/trial.P", headers={"Accept": accept})
    assert answer.headers["content-type"].partition(";")[0] == given
    assert "Accept" in answer.headers["vary"].split(", ")


def test_plain_xml_is_dublin_core(reader):
    answer = reader.get("/records/trial.P", headers={"Accept": "application/xml"})
    assert etree.fromstring(answer.content).findtext("{*}title") == "腦寮寫真"


def test_a_page_embeds_schema_org_data(reader):
    data = json.loads(reader.open("/records/trial.S").findtext(".//script[@type='application/ld+json']"))
    assert (data["name"], data["isPartOf"]["name"]) == ("樟腦運輸系列", "樟腦局全宗")


def test_an_entry_lists_its_records_and_answers_as_skos(reader, site_catalogue):
    page = reader.follow(reader.open("/authorities", name="製腦小屋"), "//ul[contains(@class, 'entries')]//a")
    assert texts(page, "//h1") == ["腦寮"]
    assert "腦寮寫真" in hits(page)
    (entry,) = authorities.named(site_catalogue, "腦寮")
    for asked, accept in (("", "text/turtle"), ("?format=turtle", BROWSER)):
        graph = rdflib.Graph().parse(
            data=reader.get(f"/authorities/{entry.id}{asked}", headers={"Accept": accept}).text
        )
        assert rdflib.Literal("製腦小屋") in graph.objects(None, rdflib.SKOS.altLabel)


def test_a_name_in_a_record_leads_to_its_entry(reader):
    record = reader.follow(reader.open("/search", q="倪瓚"), "//li[@class='hit']//h3/a")
    entry = reader.follow(record, "//*[@id='description']//a[.='倪瓚']")
    assert "倪雲林" in entry.text_content()
