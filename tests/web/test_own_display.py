"""A project's own search boxes, hits, record pages and side files, as a reader meets them."""

import shutil

import pytest

from tests.catalogue.own_project import add_alias, add_project
from tests.web.support import hits, reading_site, texts
from unioncat.catalogue import Catalogue
from unioncat.settings import Settings


@pytest.fixture(scope="module")
def visitor(tmp_path_factory, empty_home):
    folder = tmp_path_factory.mktemp("own")
    with Catalogue(Settings(shutil.copytree(empty_home, folder / "home"))) as catalogue:
        add_alias(catalogue, folder)
        add_project(catalogue, folder)
        with reading_site(catalogue) as opened:
            yield opened


def send(visitor, page, **entered):
    """Fill in the page's first form by its labels, and send it."""
    form = page.forms[0]
    values = dict(form.form_values()) | {"action": "search"}
    for label, text in entered.items():
        values[page.xpath(f"//*[@id=//label[.='{label}']/@for]/@name")[0] if label != "q" else "q"] = text
    return visitor.open(form.action, **values)


def test_the_collections_box_covers_its_marked_fields_and_offers_all(visitor):
    collection = visitor.open("/collections/art")
    assert "Browse all 4 records" in collection.text_content() and "故宮書畫錄" not in collection.text_content()
    assert hits(send(visitor, collection, q="蘇軾")) == ["手札"]
    nothing = send(visitor, collection, q="水漬")
    assert not hits(nothing) and hits(visitor.follow(nothing, "//a[.='Search all fields instead']")) == ["手札"]


def test_the_advanced_search_has_a_box_for_each_public_access_point(visitor):
    form = visitor.follow(visitor.open("/collections/art"), "//a[.='Advanced search of this collection']")
    labels = ["Any field", "Artist", "Seals", "Form", "Inscribed", "Acquired", "Made"]
    assert texts(form, "//div[@class='access-points']//label") == labels
    assert texts(form, "//select/option")[1:] == ["卷", "手卷", "軸"]
    assert hits(send(visitor, form, Acquired="January 1920")) == ["林逋像"]
    assert hits(send(visitor, form, Artist="項元汴 OR 蘇軾", Seals='("石渠')) == ["手札"]
    results = send(visitor, form, Artist="和靖先生", Form="卷", Inscribed="1741", q="水漬")
    assert hits(results) == ["手札"] and "was read as 1741" in results.text_content()
    again = visitor.follow(results, "//a[.='Advanced search of this collection']")
    entered = {"q": "水漬", "@作者": "和靖先生", "@形制": "卷", "@題跋日期": "1741"}
    assert {name: text for name, text in again.forms[0].form_values() if text} == entered


def test_a_hit_shows_the_brief_list_and_why_it_matched(visitor):
    page = visitor.open("/search", q="蘇軾 水漬")
    assert texts(page, "//dl[@class='brief']/div") == ["Form: 卷", "Name: 林逋, 蘇軾", "Inscribed: 乾隆6年"]
    assert texts(page, "//mark") == ["蘇軾", "水漬"]


def test_a_page_follows_the_detailed_list_and_links_to_the_public_bibliography(visitor):
    page = visitor.open("/records/art.A-01")
    shown = ["乾隆御覽", "石渠寶笈", "錢塘", "林逋", "眉山", "蘇軾", "卷", "故宮錄", "秘本"]
    assert texts(page, "//section[@id='description']//dd[not(dl)]") == shown and not page.xpath("//*[@id='native']")
    links = [each.rpartition("/")[2] for each in page.xpath("//main//dd/a[contains(@href, '/records/')]/@href")]
    assert links == ["art.B1", "art.B1"]


def test_side_files_are_sections_and_no_parts(visitor):
    page = visitor.open("/records/art.A-01")
    assert texts(page, "//*[@class='side-file']//*[self::h2 or self::h3 or self::dd]") == [
        "Exhibitions", "大觀特展", "臺北", "故宮錄",
    ]  # fmt: skip
    tree = page.xpath("//*[@id='tree']")[0].text_content()
    assert "梅花" in tree and "大觀特展" not in tree and "內部預展" not in page.text_content()
    assert visitor.get("/api/v1/records/art.A-01/children").json()["total"] == 1
    assert not visitor.open("/records/art.E1").xpath("//nav[contains(@class, 'neighbours')]")


def test_every_door_agrees(visitor):
    asked = {"q": "@作者:和靖先生 手札", "collection": "art", "fields": "marked"}
    assert [hit["id"] for hit in visitor.get("/api/v1/search", params=asked).json()["hits"]] == ["art.A-01"]
    assert visitor.get("/api/v1/search", params=asked | {"q": "@估價:萬金"}).status_code == 400
    assert "numberOfRecords>0<" in visitor.get("/sru", params={"query": "梅花"}).text
    harvested = visitor.get("/oai", params={"verb": "ListRecords", "metadataPrefix": "oai_dc"}).text
    assert "梅花" in harvested and "大觀特展" in harvested
