"""The facets, their full lists, and the chart of periods."""

import pytest

from tests.support import add_and_harvest
from tests.web.support import reading_site, texts, total
from unioncat.catalogue import Catalogue
from unioncat.settings import Settings

CHIPS = "//ul[contains(@class, 'chips')]/li[not(@class)]/a"
BARS = "//nav[contains(@class, 'histogram')]//a"
VALUES = "//div[contains(@class, 'values')]//li/a"
MAPPING = """
levels:
  LEVEL:
    en: LABEL
    id: "{no}"
    common: {title: "地契{no}", type: "{type}", coverage.spatial: "{place|split ;}", creator: "Writer {no}"}
"""


@pytest.fixture(scope="module")
def mixed(tmp_path_factory):
    """Three collections that spell the same values, and name their levels, each in its own way."""
    folder = tmp_path_factory.mktemp("mixed")
    collections = [
        ("a", "件", "File", "Text,台中縣", 2),
        ("b", "卷", "File", "text,臺中縣;台中县", 70),
        ("c", "件", "Item", "TEXT.,", 1),
    ]
    with Catalogue(Settings(folder / "home")) as catalogue:
        for name, level, label, cells, count in collections:
            (folder / "m.yaml").write_text(MAPPING.replace("LEVEL", level).replace("LABEL", label), "utf-8")
            (folder / f"{name}.csv").write_text(
                "no,type,place\n" + "".join(f"{n},{cells}\n" for n in range(count)), "utf-8"
            )
            add_and_harvest(catalogue, name, folder / f"{name}.csv", folder / "m.yaml")
        with reading_site(catalogue) as opened:
            yield opened


def facet(name, value):
    return f"//section[@id='facet-{name}']//a[span[1]='{value}']"


def test_facet_values_add_up_and_each_filter_can_be_removed(reader):
    page = reader.follow(reader.open("/search", q="運腦"), facet("subject", "甲"))
    assert total(page) == 40
    page = reader.follow(page, facet("subject", "乙"))
    assert total(page) == 80
    assert texts(page, CHIPS) == ["Remove the filter Subject 甲 ×", "Remove the filter Subject 乙 ×"]
    assert total(reader.follow(page, CHIPS)) == 40
    assert total(reader.follow(page, "//a[.='Remove all filters']")) == 120


def test_a_language_is_one_filter_however_it_is_asked_for(reader):
    page = reader.open("/search?language=漢文&language=chi")
    assert texts(page, CHIPS) == ["Remove the filter Language Chinese ×"]
    assert not reader.follow(page, CHIPS).xpath(CHIPS)


def test_every_bar_leads_to_as_many_records_as_it_counts(reader):
    bars = reader.open("/").xpath(BARS)
    assert "BCE" in bars[0].get("title")
    for bar in bars:
        page = reader.open(bar.get("href"))
        assert total(page) == int(bar.get("title").split(": ")[1].split()[0])
        assert len(page.xpath(CHIPS)) == 1


def test_a_wide_bar_opens_into_decades(reader):
    page = reader.follow(reader.open("/search"), f"{BARS}[starts-with(@title, '1900–1999')]")
    assert page.xpath(f"{BARS}/@title")[0].startswith("1900–1909")


def entries(page, name):
    return texts(page, f"//section[@id='facet-{name}']//li/a")


def test_one_value_has_one_entry_in_the_spelling_of_the_hits(mixed):
    page = mixed.open("/search")
    assert (entries(page, "type"), entries(page, "place")) == (["text 73"], ["台中县 72"])
    assert entries(mixed.open("/search?collection=a"), "type") == ["Text 2"]
    chosen = mixed.open("/search?place=臺中縣&place=台中縣")
    assert (total(chosen), entries(chosen, "place"), len(chosen.xpath(CHIPS))) == (72, ["台中县 72"], 1)


@pytest.mark.parametrize(("language", "expected"), [("en", ["File 72", "Item 1"]), ("zh-Hant", ["卷 70", "件 3"])])
def test_a_level_has_one_entry_for_each_label_that_the_hits_show(mixed, language, expected):
    page = mixed.open("/search", lang=language, size=100)
    assert entries(page, "level") == expected
    for label, count in map(str.split, expected):
        assert texts(mixed.follow(page, facet("level", label)), "//p[@class='holder']/span[@class='tag']") == [
            label
        ] * int(count)
    mixed.cookies.clear()


def test_the_api_keeps_levels_by_their_names(mixed):
    found = mixed.get("/api/v1/search", params={"level": "件"}).json()
    assert (found["total"], found["facets"]["level"]) == (
        3,
        [{"value": "卷", "count": 70}, {"value": "件", "count": 3}],
    )


def test_a_full_list_is_paged_sorted_and_searched(mixed):
    page = mixed.follow(mixed.open("/search?q=地契"), "//section[@id='facet-creator']/a")
    assert texts(page, VALUES)[:3] == ["Writer 0 3", "Writer 1 2", "Writer 10 1"]
    page = mixed.follow(mixed.follow(page, "//a[.='By name']"), "//a[@rel='next']")
    assert texts(page, VALUES) == [f"Writer {n} 1" for n in range(60, 70)]
    assert total(mixed.follow(page, VALUES)) == 1
    assert texts(mixed.open("/search/facets/creator?find=69+WRIT"), VALUES) == ["Writer 69 1"]
    assert texts(mixed.open("/search/facets/place?find=臺中"), VALUES) == ["台中县 72"]
    mixed.open("/search/facets/colour", 404)


def test_a_list_too_long_to_count_says_so_and_can_still_be_searched(mixed, monkeypatch):
    for module in ("embedded_query", "follower"):
        monkeypatch.setattr(f"unioncat.index.{module}.FACET_VALUES_COUNTED", 40)
    monkeypatch.setattr("unioncat.catalogue.facet_values.FACET_VALUES_COUNTED", 40)
    assert "more values than can be counted" in mixed.open("/search/facets/creator").text_content()
    for number in (7, 69):
        assert texts(mixed.open("/search/facets/creator", find=f"writer {number}"), VALUES)[0] == f"Writer {number} 1"
