import httpx
import pytest

from tests.support import add_and_harvest, harvest, serving

MAPPING = """
id: "{no}"
public_if: {open: y}
common: {title: "{name}", date: "{date}", language: "{language}", type: "{type}"}
"""
TABLE = """no,name,date,language,type,open
1,戶部題本,乾隆6年2月,漢文,題本,y
2,鹽務題本,1749,zh,揭帖,y
3,專賣局報告,明治32年,jpn,報告,y
4,內部題本,1741,zh,題本,n
"""


@pytest.fixture
def api(catalogue, tmp_path):
    (tmp_path / "m.yaml").write_text(MAPPING)
    (tmp_path / "t.csv").write_text(TABLE, "utf-8")
    add_and_harvest(catalogue, "t", tmp_path / "t.csv", tmp_path / "m.yaml", title="檔案")
    with serving(catalogue) as address, httpx.Client(base_url=f"{address}/api/v1", timeout=60) as client:
        yield client


def found(api, **parameters):
    return [hit["source_id"] for hit in api.get("/search", params={"sort": "date", **parameters}).json()["hits"]]


def test_words_dates_and_facets_narrow_a_search(api):
    assert found(api, q="题本") == ["1", "2"]
    assert found(api, **{"from": "乾隆7年", "to": "明治40年"}) == ["2", "3"]
    assert found(api, language="chi", type=["揭帖", "報告"]) == ["2"]
    assert [each["count"] for each in api.get("/search").json()["facets"]["language"]] == [2, 1]


def test_a_cursor_leads_through_every_hit(api):
    first = api.get("/search?size=2&sort=date").json()
    assert found(api, cursor=first["cursor"]) == ["3"]


def test_the_answer_says_how_it_was_loosened_and_what_may_have_been_meant(api):
    loosened = api.get("/search?q=題本鹽務").json()
    assert (loosened["total"], loosened["suggestion"]) == (1, None)
    assert loosened["loosened"] == [{"how": "words", "typed": "題本鹽務", "added": []}]
    assert found(api, q="題本鹽務", widen="false") == []
    assert api.get("/search?q=護部").json()["suggestion"] == "戶部"


def test_a_record_has_no_staff_side_and_a_withheld_one_does_not_exist(api):
    assert {"issues", "staff"}.isdisjoint(api.get("/records/t.1").json())
    assert api.get("/records/t.4").status_code == api.get("/records/t.5").status_code == 404
    assert api.get("/sources").json() == [{"name": "t", "title": "檔案", "title_en": "檔案", "records": 3}]


def test_an_index_that_is_behind_does_not_show_what_was_withdrawn(api, catalogue, tmp_path):
    (tmp_path / "t.csv").write_text(TABLE.replace("題本,y", "題本,n"), "utf-8")
    harvest(catalogue, "t")
    assert found(api, q="戶部") == []
    assert api.get("/records/t.1").status_code == 410


BAD = ["size=999", "q=" + "x" * 2000, "from=不是日期", "from=1900&to=1800", "cursor=x", "sort=price"]


@pytest.mark.parametrize("query", BAD, ids=range(len(BAD)))
def test_a_bad_request_gets_400_and_a_reason(api, query):
    answer = api.get(f"/search?{query}")
    assert (answer.status_code, bool(answer.json()["detail"])) == (400, True)
