"""A few lines of mapping are enough for each real spreadsheet export."""

from collections import Counter

import pytest

from tests.support import map_file


@pytest.fixture
def table(shared, tmp_path):
    def apply(name, mapping):
        path = tmp_path / "mapping.yaml"
        path.write_text(mapping, encoding="utf-8")
        return map_file(shared / "corpus/tables" / name, path)

    return apply


def statuses(records):
    return Counter(record["status"] for record in records)


def years(record):
    return [(span["earliest"][:4], span["latest"][:4]) for span in record["dates"]]


def test_academia_historica_has_title_rows_and_zero_dates(table):
    records = table(
        "academia-historica-export.csv",
        """
        id: "{數位典藏號}"
        common:
          title: "{題名摘要}"
          identifier.inventory_number: "{入藏登錄號}"
          relation.is_part_of: ["{檔案系列|trim /}", "{卷名}"]
          date.created: "{卷件開始日期,卷件結束日期|unique|join ' ~ '}"
        """,
    )
    assert statuses(records) == {"published": 4}
    assert records[0]["source_id"] == "002-080113-00001-001"
    assert (records[0]["dates"][0]["earliest"], records[0]["dates"][0]["latest"]) == ("1932-05-01", "1932-05-31")
    assert records[3]["dates"] == []  # 0000/08/09 has no year


def test_taiwan_historica_has_formula_cells(table):
    records = table(
        "taiwan-historica-export.csv",
        """
        id: "{數位典藏號}"
        common:
          title: "{title}"
          type: "{data_type}"
          date.created: "{date_from}[ ~ {date_stop}]"
        """,
    )
    assert [record["source_id"] for record in records] == ["000-07402", "00007402001", "000-07403"]
    assert records[2]["fields"]["type"] == ["卷"]
    assert years(records[2]) == [("1896", "1896")]


def test_the_palace_museum_in_taipei_dates_by_reign(table):
    records = table(
        "npm-artifacts.csv",
        """
        id: "{ArtifactRef}"
        common:
          title: "{Name}"
          creator: "{CreatorDisplay}"
          description: "{Description}"
          date.created: "{EraTextOriginal}"
          format.dimensions: "{SizeText}"
          rights.license: "{LicenseCode}"
        link: "{SourceUrl}"
        """,
    )
    assert statuses(records) == {"published": 243}
    assert years(records[0]) == [("1736", "1796")]
    assert all(record["link"] for record in records)


def test_the_beijing_ceramics_have_no_ids_and_repeat_their_header(table):
    records = table(
        "beijing-ceramics.csv",
        """
        id: "{文物名称,图片链接|join /|digest}"
        common:
          title: "{文物名称}"
          description: "{文物简介}"
          date.created: "{时代}"
          type: "{分类}"
          creator.corporate: "{窑口}"
        thumbnail: "{图片链接}"
        """,
    )
    assert statuses(records) == {"published": 1395}
    assert records[0]["thumbnail"].endswith("/24902.jpg")


def test_cbeta_has_several_authors_in_a_cell(table):
    records = table(
        "cbeta.csv",
        """
        id: "{primary_id}"
        common:
          title: "{title}"
          creator: "{author|split ,}"
          date.created: "{dynasty}"
          description.edition: "{edition}"
        """,
    )
    assert statuses(records) == {"published": 5614}
    commentary = next(record for record in records if record["source_id"] == "A1561")
    assert commentary["fields"]["creator"] == ["清素", "澄淨"]
    assert years(commentary) == [("0618", "0907")]
