"""Tables as partners keep them, under a draft that nobody has read. The tables and their labels are made up."""

import orjson
import pytest

from unioncat import harvester, mappings
from unioncat.ingest.surveying import survey_files
from unioncat.mappings.draft import from_survey


@pytest.fixture
def unread(tmp_path):
    """Give a function that returns the records of a file, whose lines may be joined by ¶, under its own draft."""

    def records(text, name="table.csv", drafted_from=None):
        path = tmp_path / name
        path.write_text((drafted_from or text).replace("¶", "\n") + "\n", "utf-8")
        mapping = mappings.load("draft.yaml", from_survey(survey_files(path)).text)
        path.write_text(text.replace("¶", "\n") + "\n", "utf-8")
        return [
            each.record for native in harvester.read_path(path, mapping.layout) for each in mapping.apply(native, "s")
        ]

    return records


def shown(records):
    return orjson.dumps([each.as_dict() for each in records if each.status == "published"]).decode()


def statuses(records):
    return "".join(each.status[0] for each in records)


def column(name, *values):
    return f"編號,題名,{name}¶" + "¶".join(f"A{n},港景{n},{value}" for n, value in enumerate(values))


@pytest.mark.parametrize(
    ("table", "number", "title", "year", "fields"),
    [
        (
            "Object Number,Is Public Domain,Object ID,Object Name,Title,Artist Display Name,Artist Begin Date,"
            "Object Date,Tags¶19.2,False,34,Print,Tide,Ann Reed,1801,ca. 1850,Sea|Boats¶19.3,True,35,Cup,,,,1900,",
            "19.2", "Tide", "1850", {"creator": ["Ann Reed"], "subject.keyword": ["Sea", "Boats"]},
        ),
        (
            "Title,Artist,Nationality,BeginDate,EndDate,Gender,Date,AccessionNumber,Cataloged,OnView¶"
            "Pier,Ann Reed,(Irish),1841,1918,(female),1896,88.1996,Y,¶Dock,Bo Lee,(Thai),1900,1950,,n.d.,89.1996,N,",
            "88.1996", "Pier", "1896", {"creator": ["Ann Reed"]},
        ),
        (
            "No.,機関管理番号,作品名,作者,時代世紀,法量,寄贈者¶1,TA-12,松図屏風,狩野某,江戸時代・19世紀,縦150cm,山田花子",
            "TA-12", "松図屏風", "1800", {"format.dimensions": ["縦150cm"]},
        ),
        (
            "某档案馆目录¶¶序号,档号,题名,责任者,成文日期,主题词¶1,J1-2-3,修堤报告,水利局,19510302,水利；堤防",
            "J1-2-3", "修堤报告", "1951", {"subject": ["水利", "堤防"]},
        ),
        (
            "典藏編號 Accession No.,名稱 Name,創作年代(Date),尺寸（公分）¶T-1,漁港,民國50年,30x40",
            "T-1", "漁港", "1961", {"format.dimensions": ["30x40"]},
        ),
        ("item_no,nameOfObject,startYear,endYear¶x1,Oar,1901,1910", "x1", "Oar", "1901", {"date": ["1901", "1910"]}),
        ("照片編號,照片說明,拍攝年(民國)¶P1,廟前合影,45", "P1", "廟前合影", "1956", {}),
        ("資料番号,件名,年,月,日¶あ1,書状,1890,3,4", "あ1", "書状", "1890-03-04", {}),
        ("登錄號,甲欄,乙欄¶K1,青花碗,清乾隆¶K2,白釉瓶,明萬曆", "K1", "青花碗", "1736", {}),
        ("Ref,Collection Name,Title,Year¶R1,Reed papers,Oar,1901", "R1", "Oar", "1901", {}),
        ("Accession,Object,Date,Given by,Tel¶2001.1,Teapot,1880,Ann Reed,555", "2001.1", "Teapot", "1880", {}),
        ("編號,品名,朝代,年號¶K1,銅鏡,清,光緒", "K1", "銅鏡", "1875", {}),
    ],
)  # fmt: skip
def test_the_number_title_and_date_are_found(unread, table, number, title, year, fields):
    records = unread(table)
    first = records[0]
    assert (first.source_id, first.title, set(statuses(records))) == (number, title, {"p"})
    assert first.dates[0].earliest.startswith(year)
    assert {name: first.fields.get(name) for name in fields} == fields


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("來源", "林阿土"), ("捐贈者名稱", "林阿土"), ("名稱(捐贈者)", "林阿土"), ("雜項", "林阿土"),
        ("存放地點", "二樓"), ("Name", "Ann Reed"), ("Item Value", "about 90"),
        ("地點", "庫房二"), ("地點", "臺中市西區民生路10號"), ("作者", "林阿土 0911-222-333"), ("Value", "77123"),
        ("說明", "家屬以NT$30000售出"), ("說明", "銅製。估價12萬"), ("說明", "捐贈人：林阿土"), ("日期", "林阿土"),
        ("Description", "Internal note: forged"), ("網址", "http://192.168.0.4/a"), ("同意書", "https://example.org/1.jpg"),
        ("電話（不公開）", "二七〇〇"), ("收據編號", "R-991"), ("規格", "9000元"), ("入藏日期", "1999-02-03"),
    ],
)  # fmt: skip
def test_an_unrecognised_or_contradicted_column_is_for_staff(unread, name, value):
    records = unread(column(name, "", value))
    assert statuses(records) == "pp"
    assert value not in shown(records)


@pytest.mark.parametrize(
    "value",
    ["內部施白釉，高12.5公分", "撥銀3000兩修城", "1952年撥款新臺幣50000元", "參見1998.021.0003",
     "Closed form with a $5 stamp",
     "從未公開展出", "論國民黨內部機密文件之流出"],
)  # fmt: skip
def test_a_description_is_not_lost_to_a_false_alarm(unread, value):
    assert value in shown(unread(column("說明", "木製", value)))


def test_one_value_far_down_keeps_a_column_back(unread):
    assert "木製" not in shown(unread(column("說明", *(f"木製{n}" for n in range(400)), "洽 lin@example.org")))


@pytest.mark.parametrize(
    "title",
    [
        "家書（洽0911-222-333）",
        "B120000003之證件",
        "民生路10號住戶",
        "家書（不公開）",
        "【機密】家書",
        "花瓶 估價30000",
    ],
)
def test_a_personal_or_marked_title_withholds_only_its_record(unread, title):
    assert statuses(unread(f"編號,題名,備註¶A1,港景1895-1945,¶A2,{title},¶A3,機密費報告,¶A4,山景,勿上網")) == "pwpw"


@pytest.mark.parametrize(
    "table",
    [
        "編號,姓名,性別,地點¶M1,林阿土,男,鹿港",
        "ID,Name,Phone,Country¶M1,Ann Reed,555,Wales",
        "Title,Surname,Email¶Mrs,Reed,a@example.org",
        "編號,名稱,日期¶M1,林阿土,1950¶M2,陳春花,1951",
        "編號,圖片,其他¶A1,https://example.org/1.jpg,林阿土",
        "id,title¶A1,https://example.org/1.jpg",
    ],
)
def test_without_a_sure_title_nothing_is_published(unread, table):
    assert set(statuses(unread(table))) == {"r"}


@pytest.mark.parametrize(
    ("name", "values", "expected"),
    [
        ("狀態", "公開|不公開||待確認", "pwww"), ("甲欄", "開放|不開放|", "pww"), ("甲欄", "|不公開|破損", "pwp"),
        ("狀態", "良好|破損|", "ppp"), ("是否上網", "是|否|", "pww"), ("非公開", "0|1|", "pww"),
        ("閲覧可否", "可|不可|要相談", "pww"),
        ("利用制限の区分", "公開|部分公開|要審査", "pww"), ("密级", "普通|秘密|", "pww"),
        ("Do not publish", "N|Y|", "pww"),
        ("is_public", "TRUE|FALSE", "pw"), ("Web ready", "yes|no|yes?", "pww"), ("公開等級", "1|2|0", "www"),
        ("Access", "Open for research|Open after 2040|None", "pww"), ("使用限制", "無|開放（限館內）|", "pww"),
        ("使用限制", "|", "ww"), ("Visibility", "|", "ww"), ("publicationStatus", "Published|Draft", "pw"),
        ("備註", "|家屬要求不公開|邊角破損|開放|2040年後公開", "pwppw"),
        ("Notes", "torn|Do not publish|no restrictions", "pwp"),
        ("Embargo until", "|2999-01-01|2001-05-01|ask", "pwpw"), ("解密日期", "民國99年|民國199年|", "pwp"),
        ("非公開理由", "|遺族の意向", "pw"), ("fulltext_read", "y|n", "pp"), ("Is Public Domain", "True|False", "pp"),
        ("Published", "1901|1950", "pp"), ("Credit Line", "Restricted gift of a friend|Private collection", "pp"),
        ("公開/非公開", "Y|N", "ww"), ("公開狀態", "公開|公開×|□公開", "pww"),
        ("等級", "普通|密|機密", "pww"), ("level", "public|staff|donor", "pww"),
        ("處理情形", "已掃描|家屬不同意|請勿外流|封存至2040年", "pwww"), ("調閱", "可調閱|不可調閱", "pw"),
        ("含個資", "否|是", "pw"), ("授權", "CC BY 4.0|不公開", "pw"),
    ],
)  # fmt: skip
def test_only_what_is_plainly_open_is_published(unread, name, values, expected):
    assert statuses(unread(column(name, *values.split("|")))) == expected


def test_every_restriction_column_must_agree(unread):
    assert statuses(unread(column("是否上網,密等", "是,普通", "是,機密", "否,普通"))) == "pww"


@pytest.mark.parametrize("name", ["使用限制", "狀態", "備註"])
def test_a_column_that_was_empty_restricts_in_the_next_export(unread, name):
    assert statuses(unread(column(name, "公開", "不公開"), drafted_from=column(name, "", ""))) == "pw"


@pytest.mark.parametrize(
    ("name", "numbers"),
    [("序號", "1 2 3"), ("No.", "501 502 507"), ("id", "3 1 2"), ("編號", "2001 2010 2400"), ("#", "1 2 3"),
     ("登錄號", "1 2 3"), ("編號", "B120000003 F220000004 A100000009"), ("ID", "0911222333 0911222334 0911222335")],
)  # fmt: skip
def test_a_counter_or_a_personal_number_is_no_id(unread, name, numbers):
    def table(*rows):
        return f"{name},題名,作者,說明¶" + "¶".join(map(",".join, zip(numbers.split(), rows, strict=True)))

    first = table("碗,甲,舊", "碗,乙,舊", "盤,甲,舊")
    before = {each.source_id: (each.title, each.fields["creator"]) for each in unread(first)}
    later = unread(table("瓶,丙,新", "盤,甲,改", "碗,甲,改"), drafted_from=first)
    assert len(before) == 3
    assert [before.get(each.source_id) for each in later] == [None, ("盤", ["甲"]), ("碗", ["甲"])]


def test_a_few_missing_or_doubled_numbers_do_not_lose_the_column(unread):
    numbers = [f"K{n}" for n in range(10)] + ["K3", ""]
    records = unread("序號,登錄號,品名¶" + "¶".join(f"{n},{each},碗{n}" for n, each in enumerate(numbers, 1)))
    assert records[0].source_id == "K0"


def test_a_second_header_brings_its_restriction(unread):
    records = unread("編號,題名,作者¶A1,港景,甲¶編號,題名,狀態¶A2,山景,公開¶A3,家書,不公開")
    assert "山景" in shown(records)
    assert "家書" not in shown(records)


def test_nested_fields_are_judged_in_their_groups(unread):
    item = """<item id="{0}"><info><title>Map of {0}</title><maker><name>Reed</name><born>1877</born></maker></info>
        <donor><name>hush</name></donor><friend><name>hush</name></friend><admin><public>{1}</public></admin>
        <description audience="internal">hush</description></item>"""
    records = unread(f"<all>{item.format('a1', 'yes')}{item.format('a2', 'no')}</all>", "items.xml")
    assert (statuses(records), records[0].source_id, records[0].fields["title"]) == ("pw", "a1", ["Map of a1"])
    assert "hush" not in shown(records)
    assert "1877" not in shown(records)


def test_json_is_drafted_like_a_table(unread):
    rows = [
        {"objectId": f"a{n}", "title": "Map", "tags": ["sea"], "owner": {"name": "hush"}, "isPublic": not n}
        for n in (0, 1)
    ]
    records = unread(orjson.dumps(rows).decode(), "items.json")
    assert (statuses(records), records[0].fields["subject.keyword"]) == ("pw", ["sea"])
    assert "hush" not in shown(records)
