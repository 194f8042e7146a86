import pytest
from fastapi.testclient import TestClient

from tests.catalogue.authorities.support import entry, harvest_rows, load
from tests.support import SAMPLES, cli, json_lines
from unioncat import dates, formats, server
from unioncat.catalogue import Catalogue, authorities, reading
from unioncat.catalogue.search import search
from unioncat.catalogue.typed_search import clause_of
from unioncat.query import Query
from unioncat.record import Record
from unioncat.settings import Settings

ENTRIES = """kind,name,variants,dates,dynasty
person,林逋,和靖先生|Lin P'u|逋,967/1028,
person,王翰,子羽,687/726,
person,王翰,用文,1333/1378,
person,李成,,,唐
person,李成,,1800/?,
person,張三,,1500/1560,
person,張三,,,
place,開封,汴京|開封府,,
subject,開封,啟封,,
"""


@pytest.fixture(scope="module")
def stocked(tmp_path_factory):
    with Catalogue(Settings(tmp_path_factory.mktemp("authorities") / "home")) as catalogue:
        rows = [("1", "手札", "林逋", "1020"), ("2", "林逋像", "王翰", "1350"), ("3", "開封圖", "某", "")]
        harvest_rows(catalogue, [*rows, ("4", "和靖先生詩集", "某", "")])
        load(catalogue, "entries.csv", ENTRIES)
        yield catalogue


def found(catalogue, text, **options):
    return search(catalogue, Query(clause_of(catalogue, text)), **options)


@pytest.mark.parametrize(
    ("text", "ids"),
    [
        ("和靖先生", "124"),
        ("林逋", "124"),
        ("汴京", "3"),
        ("lin p’u", "124"),
        ("手札 Lin P'u", "1"),
        ('"和靖先生"', "4"),
        ("creator:和靖先生", "1"),
        ("title:和靖先生", "24"),
        ("-和靖先生", "3"),
        ("汴京 OR 用文", "23"),
        ("和靖", "4"),
    ],
)
def test_a_name_finds_the_entrys_other_names(stocked, text, ids):
    assert "".join(sorted(hit.source_id for hit in found(stocked, text).hits)) == ids


def test_widening_is_told_and_can_be_turned_off(stocked):
    (widening,) = found(stocked, "和靖先生").widened
    assert (widening.typed, widening.entry.name, widening.added) == ("和靖先生", "林逋", ("林逋", "Lin P'u"))
    plain = found(stocked, "和靖先生", widen=False)
    assert (plain.total, plain.widened) == (1, [])
    assert {each.added for each in found(stocked, "开封").widened} == {("汴京",), ("啟封",)}


def test_widening_never_makes_a_query_too_long(stocked):
    results = found(stocked, " OR ".join(["汴京", *(chr(0x3400 + n) for n in range(198))]))
    assert (results.total, results.widened[0].added) == (1, ("開封",))


def record(field, value, date=None):
    return Record("c.1", "c", "1", fields={field: [value]}, dates=[dates.read(date)] if date else [])


@pytest.mark.parametrize("value", ["林逋", "和靖先生", "（宋）林逋 撰", "作者：林逋。詩人", "Lin, P'u, 967-1028"])
def test_a_name_links_through_its_trimmings(stocked, value):
    (link,) = authorities.links(stocked, record("creator", value))
    assert (link.value, link.authority_id) == (value, entry(stocked, "林逋").id)


def test_the_field_decides_the_kind(stocked):
    def kinds(field):
        return [link.kind for link in authorities.links(stocked, record(field, "開封"))]

    assert list(map(kinds, ["coverage.spatial", "subject", "creator", "title"])) == [["place"], ["subject"], [], []]


@pytest.mark.parametrize(
    ("name", "date", "life"),
    [
        ("王翰", "開元8年", "687/726"),
        ("王翰", "洪武3年", "1333/1378"),
        ("王翰", None, None),
        ("王翰", "1000", None),
        ("王翰", "700/1400", None),
        ("李成", "750", "唐"),
        ("李成", "1850", "1800/?"),
        ("李成", "1990", None),
        ("張三", "1520", None),
        ("張三", "1900", None),
    ],
)
def test_the_date_decides_between_namesakes_or_the_doubt_is_reported(stocked, name, date, life):
    named = record("creator", name, date)
    lives = [authorities.get(stocked, link.authority_id).dates.text for link in authorities.links(stocked, named)]
    assert lives == ([life] if life else [])
    doubts = [(issue.rule, issue.field, issue.value) for issue in authorities.undecided(stocked, named)]
    assert doubts == ([] if life else [("authority", "creator", name)])


def test_linked_data_has_the_links(stocked):
    text = formats.get("ntriples").record(reading.record(stocked, "c.2"), reading.context(stocked)).decode()
    assert f"/authorities/{entry(stocked, '用文').id}>" in text


def test_the_api(stocked):
    get = TestClient(server.create_app(stocked)).get
    lin = entry(stocked, "林逋").id
    assert get(f"/api/v1/authorities/{lin}").json()["dates"]["latest"] == "1028-12-31"
    page = get("/api/v1/authorities?kind=person&size=2&offset=6").json()
    assert (page["total"], len(page["entries"])) == (7, 1)
    assert get("/api/v1/authorities?name=开封&kind=place").json()["total"] == 1
    assert [each["id"] for each in get("/api/v1/authorities?name=和靖").json()["entries"]] == [lin]
    assert get("/api/v1/authorities?name=_%25").json()["total"] == 0
    assert get(f"/api/v1/authorities?offset={10**30}").json()["entries"] == []
    assert get("/api/v1/records/c.1/authorities").json()[0]["authority_id"] == lin
    assert get("/api/v1/search?q=汴京").json()["widened"][0]["added"] == ["開封", "開封府"]
    assert get("/api/v1/search?q=汴京&widen=false").json()["total"] == 0
    assert get("/api/v1/authorities/%00").status_code == 404


def test_the_command_imports_the_good_files_and_names_the_bad(tmp_path):
    (tmp_path / "bad.xml").write_text("<personAuthority/>")
    files = [tmp_path / "bad.xml", *(SAMPLES / "authorities").iterdir()]
    said = cli(tmp_path / "home", "authority", "import", *files, status=1).stderr
    assert "bad.xml was not imported" in said
    assert "warning" not in said
    assert json_lines(cli(tmp_path / "home", "authority", "list", "雞籠", "--json").stdout)[0]["name"] == "基隆"


def test_the_command_says_that_it_widened(stocked):
    assert "Widened “汴京” to 開封" in cli(stocked.settings.home, "search", "汴京").stderr
