"""What holds on every page: text stays text, the language, faults, and what crawlers are told."""

import json

import pytest
from lxml import etree

from tests.web.conftest import MARKUP
from tests.web.support import add_units, reading_site, texts
from unioncat.catalogue import authorities, reading
from unioncat.errors import UnavailableError
from unioncat.web import discovery
from unioncat.web.text import linked


@pytest.mark.parametrize(
    ("address", "status", "asked"),
    [
        ("/records/trial.M", 200, {}),
        ("/collections/trial", 200, {}),
        ("/search", 200, {"q": "標記"}),
        ("/search", 200, {"q": MARKUP, "subject": MARKUP, "period": MARKUP}),
        ("/search", 400, {"from": MARKUP}),
        ("/advanced", 400, {"words": MARKUP, "to": MARKUP}),
        ("/advanced", 200, {"q": MARKUP, "subject": MARKUP}),
        ("/search", 200, {"q": "標記", "group": "fonds"}),
        ("/search/facets/subject", 200, {"find": MARKUP}),
        ("/advanced", 400, {"field": MARKUP}),
        ("/authorities", 200, {"name": MARKUP}),
    ],
)
def test_markup_from_partners_and_readers_stays_text(reader, address, status, asked):
    page = reader.open(address, status, **asked)
    assert MARKUP in " ".join([*texts(page, "//main"), *page.xpath("//input/@value")])
    assert not page.xpath("//*[@id='loose']")
    assert all(link.startswith(("http://", "https://")) for _, _, link, _ in page.iterlinks())


def test_markup_cannot_end_the_embedded_data(reader):
    assert json.loads(reader.open("/records/trial.M").findtext(".//script[@type]"))["name"] == f"標記{MARKUP}"


@pytest.mark.parametrize(
    ("text", "addresses"),
    [
        ("見 https://a.example/x?b=1&c=2。其餘", ["https://a.example/x?b=1&amp;c=2"]),
        ("(http://a.example/x), http://a.example/y_(z).", ["http://a.example/x", "http://a.example/y_(z)"]),
        ('http://a.example/"quoted', ["http://a.example/"]),
        ("javascript:void(0) ftp://a.example //a.example http://", []),
    ],
)
def test_only_web_addresses_become_links(text, addresses):
    shown = linked(text)
    assert [part.partition('"')[0] for part in str(shown).split('href="')[1:]] == addresses
    assert shown.striptags() == text


@pytest.mark.parametrize("address", ["/", "/search", "/records/trial.P", "/advanced", "/nowhere"])
def test_pages_need_no_script_and_nothing_from_outside(reader, address):
    assert "default-src 'none'" in reader.head(address).headers["content-security-policy"]
    page = reader.open(address, 404 if address == "/nowhere" else 200)
    assert not page.xpath("//script[not(@type='application/ld+json' or @src)] | //style | //*[@style]")
    for asset in page.xpath("//link[@rel='stylesheet' or @rel='icon']/@href"):
        assert asset.startswith(str(reader.base_url))
        assert reader.get(asset).status_code == 200


@pytest.mark.parametrize(
    ("accepted", "language"),
    [("", "zh-Hant"), ("en-GB", "en"), ("ja, zh-CN;q=0.9, en;q=0.8", "zh-Hant"), ("fr, en", "en")],
)
def test_the_browser_chooses_the_first_language(reader, accepted, language):
    assert f'<html lang="{language}">' in reader.get("/", headers={"Accept-Language": accepted}).text


def test_switching_language_keeps_the_page_and_is_remembered(reader):
    page = reader.follow(reader.open("/search", q="運腦"), "//a[@class='language']")
    later = reader.open("/collections")
    reader.cookies.clear()
    assert texts(page, "//h1") == ["120 筆資料"]
    assert "測試檔案" in texts(later, "//h3")


@pytest.mark.parametrize(
    "address",
    ["/nowhere", "/records/%00", "/collections/no", "/authorities/no", "/authorities?kind=no", "/search?page=99"],
)
def test_an_unknown_address_offers_a_search(reader, address):
    assert reader.open(address, 404).xpath("//main//form[@role='search']")


def test_an_unknown_record_offers_its_number_and_the_api_stays_json(reader):
    assert reader.open("/records/moved.900204-001", 404).forms[0].fields["q"] == "900204-001"
    assert reader.get("/api/v1/records/moved.1").json().keys() == {"detail"}


def test_the_sitemaps_name_every_public_page_once(reader, site_catalogue, monkeypatch):
    def locations(address):
        return [each.text for each in etree.fromstring(reader.get(address).content).iter("{*}loc")]

    monkeypatch.setattr(discovery, "SITEMAP_SIZE", 25)
    parts = [locations(each) for each in locations(reader.get("/robots.txt").text.split("Sitemap: ")[1].strip())]
    assert all(0 < len(part) <= 25 for part in parts)
    expected = ["/", "/collections", *(f"/collections/{each.name}" for each in reading.collections(site_catalogue))]
    expected += [f"/records/{record.id}" for record in reading.every(site_catalogue)]
    expected += [f"/authorities/{entry.id}" for entry in authorities.browse(site_catalogue, None, None)[1]]
    assert sorted(each.removeprefix(str(reader.base_url)) for part in parts for each in part) == sorted(expected)
    reader.open("/sitemaps/records/999.xml", 404)


def test_opensearch_leads_to_the_results(reader):
    answer = reader.get(reader.open("/").xpath("//link[@rel='search']/@href")[0])
    assert answer.headers["content-type"] == "application/opensearchdescription+xml"
    template = etree.fromstring(answer.content).find("{*}Url[@type='text/html']").get("template")
    assert texts(reader.open(template.format(searchTerms="運腦")), "//h1") == ["120 records"]


def test_an_empty_catalogue_has_its_pages(catalogue):
    with reading_site(catalogue) as reader:
        assert "No collection has been added yet." in reader.open("/").text_content()
        assert all(texts(reader.open(address), "//h1") for address in ("/search", "/advanced", "/authorities"))


def test_browsing_goes_on_without_the_index(catalogue, tmp_path, monkeypatch):
    def unavailable(*_):
        raise UnavailableError("the server at a private address is down")

    add_units(catalogue, tmp_path, [{"no": "1", "title": "題名"}])
    monkeypatch.setattr(catalogue.index, "search", unavailable)
    with reading_site(catalogue) as reader:
        assert all(texts(reader.open(address), "//h1") for address in ("/", "/collections/trial", "/records/trial.1"))
        assert "private address" not in reader.open("/search", 503).text_content()
