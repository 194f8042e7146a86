"""Finding one's way in a fonds, and what a member takes from the levels above it."""

import pytest

from tests.support import SAMPLES, add_and_harvest, harvest
from tests.web.support import add_units, reading_site, texts, total, write_units
from unioncat.catalogue import Catalogue, indexing
from unioncat.settings import Settings

MEMBERS = "//li[@id='member-trial.S']/ol/li//span[@class='name']/*[last()]"
FINDING_AID = """<ead><eadheader><eadid>port</eadid></eadheader><archdesc level="fonds">
<did><unittitle>Harbour Board</unittitle><unitid>MS 7</unitid><repository>Keelung Archives</repository></did>
<accessrestrict><p>Open.</p></accessrestrict><dsc>
<c id="s" level="series"><did><unittitle>Staff,</unittitle></did>
<accessrestrict><p>RESTRICTED until 2040.</p></accessrestrict>
<c id="f" level="file"><did><unittitle>Pilots</unittitle><container type="box">2</container></did></c></c>
<c id="t" level="file"><did><unittitle>Tides</unittitle><unitid>MS 7.2</unitid></did></c>
</dsc></archdesc></ead>"""


@pytest.fixture(scope="module")
def archives(tmp_path_factory):
    folder = tmp_path_factory.mktemp("archives")
    (folder / "port.xml").write_text(FINDING_AID)
    with Catalogue(Settings(folder / "home")) as catalogue:
        add_and_harvest(catalogue, "port", folder / "port.xml", "ead")
        add_and_harvest(catalogue, "ah", SAMPLES / "academia-historica", "academia-historica")
        with reading_site(catalogue) as opened:
            yield opened


def first_hit(reader, words):
    return reader.follow(reader.open("/search", q=words), "//li[@class='hit']//h3/a")


def test_a_long_list_of_members_is_paged_in_shelf_order(reader):
    pages = [texts(reader.open("/records/trial.S", page=number), MEMBERS) for number in (1, 2, 3)]
    assert [title for page in pages for title in page] == [f"運腦第{n}號" for n in range(120)]
    reader.open("/records/trial.S", 404, page=4)


def test_the_tree_opens_at_the_record_and_its_parent_at_the_page_that_has_it(reader):
    page = reader.open("/records/trial.S-110")
    assert texts(page, MEMBERS) == [f"運腦第{n}號" for n in range(107, 114)]
    assert texts(page, "//li[@class='more']") == ["107 earlier", "6 later"]
    assert [link.rpartition(".")[2] for link in page.xpath("//nav[contains(@class, 'neighbours')]/a/@href")] == [
        "S-109",
        "S-111",
    ]
    for way_up in ("//nav[@class='breadcrumbs']//li[last()]/a", "//li[@id='member-trial.S']/div//a"):
        assert texts(reader.follow(page, way_up), "//li[@class='chosen']//a") == ["運腦第110號"]
    assert texts(reader.open("/records/trial.S-000"), "//nav[contains(@class, 'neighbours')]/a") == ["Next record"]


def test_a_unit_counts_all_that_lies_under_it(archives):
    page = archives.open("/collections/ah")
    (size,) = page.xpath("//li[@id='member-ah.001']/div//span[@class='facts']/a")
    assert size.text == "13 records"
    assert total(archives.open(size.get("href"))) == 13
    children = archives.get("/api/v1/records/ah.001/children").json()
    assert children["total"] == 3
    assert sum(1 + child["descendants"] for child in children["children"]) == 13


def test_the_api_gives_children_in_shelf_order(catalogue, tmp_path):
    add_units(
        catalogue,
        tmp_path,
        [{"no": no, "parent": "" if no == "F" else "F", "title": no} for no in ("F", "F-10", "F-2", "F-1")],
    )
    with reading_site(catalogue) as reader:
        page = reader.get("/api/v1/records/trial.F/children?size=2&offset=1").json()
        assert (page["total"], [child["source_id"] for child in page["children"]]) == (3, ["F-2", "F-10"])
        assert reader.get("/api/v1/records/trial.X/children").status_code == 404


def test_a_branch_follows_its_members_when_it_moves_and_closes_at_once(catalogue, tmp_path):
    units = {
        no: {"no": no, "parent": parent, "title": f"卷{no}"}
        for no, parent in [("A", ""), ("B", ""), ("S", "A"), ("I", "S")]
    }
    add_units(catalogue, tmp_path, units.values())
    with reading_site(catalogue) as reader:
        units["S"]["parent"] = "B"
        write_units(tmp_path, units.values())
        harvest(catalogue, "trial")
        indexing.catch_up(catalogue)
        assert [reader.get(f"/api/v1/search?within=trial.{no}").json()["total"] for no in "AB"] == [0, 2]
        units["B"]["access"] = "closed"
        write_units(tmp_path, units.values())
        harvest(catalogue, "trial")
        for address in ("/search?within=trial.B", "/records/trial.B/members"):
            reader.open(address, 410)
        assert "trial.B" not in reader.get("/search?group=fonds").text + reader.get("/search").text


def test_a_member_takes_access_holder_and_number_from_the_nearest_level_that_has_them(archives):
    page = first_hit(archives, "Pilots")
    assert texts(page, "//*[@id='rights']//dd") == [
        "Keelung Archives",
        "From Harbour Board",
        "RESTRICTED until 2040.",
        "From Staff,",
    ]
    assert texts(page, "//*[@id='citation']")[0].startswith(
        "“Pilots”, Harbour Board, port, Keelung Archives, MS 7, box 2. "
    )
    ris = archives.get(page.xpath("//*[@id='downloads']//a[.='RIS']/@href")[0]).text.splitlines()
    assert {
        "DB  - Keelung Archives",
        "CN  - MS 7",
        "AN  - Harbour Board, Staff, box 2",
        "N1  - RESTRICTED until 2040.",
    } < set(ris)
    own = first_hit(archives, "Tides")
    assert "Open." in texts(own, "//*[@id='rights']//dd")
    assert "Archives, MS 7.2. " in texts(own, "//*[@id='citation']")[0]
