"""A drafted mapping compiles, finds the obvious fields, and keeps what looks private from the public."""

import orjson
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.support import SAMPLES
from unioncat import harvester, mappings
from unioncat.errors import UsageError
from unioncat.mappings.draft import draft
from unioncat.native import Layout, Native


def drafted(*payloads):
    natives = [Native("xml", p.encode()) if isinstance(p, str) else Native("json", orjson.dumps(p)) for p in payloads]
    mapping = mappings.load("draft.yaml", draft(natives, "Trial"))
    return [mapped.record for native in natives for mapped in mapping.apply(native, "s")]


def public_text(record):
    return orjson.dumps(record.as_dict()).decode()


def test_columns_find_their_common_fields():
    row = {
        "Object No.": "M007",
        "品名": "潮汐表",
        "責任者-名稱": "海關",
        "Height (cm)": "3",
        "Image": "https://example.org/7",
    }
    (record,) = drafted(row)
    assert (record.source_id, record.thumbnail) == ("M007", "https://example.org/7")
    assert record.fields == {"title": ["潮汐表"], "identifier": ["M007"], "creator": ["海關"]}
    assert ["Height (cm)", "3"] in record.native


PRIVATE = """價格 购入价格 估價 保險金額 編目者 登錄者 建檔人 修改者 内部附注 備註 備考 捐贈者 聯絡電話 庫房位置
    purchasePrice insurance_value"""


@pytest.mark.parametrize(
    "name", [*PRIVATE.split(), "Cataloguer", "cataloged_by", "modifiedBy", "InternalNotes", "notes"]
)
def test_a_field_with_a_private_name_is_for_staff(name):
    nested = f"<item><title>Map</title><{name}><x>hush</x></{name}><more><{name}>hush</{name}></more></item>"
    for record in (*drafted({"title": "Map", name: "hush"}), *drafted(nested)):
        assert record.title == "Map"
        assert "hush" not in public_text(record)


@pytest.mark.parametrize("value", ["NT$ 9,000", "9,000元", "內部：待查", "someone@example.org"])
def test_one_private_looking_value_keeps_its_field_back(value):
    records = drafted({"title": "Map", "misc": "plain"}, {"title": "Chart", "misc": value})
    assert [record.native for record in records] == [[["title", "Map"]], [["title", "Chart"]]]


@pytest.mark.parametrize(
    ("name", "free", "closed"), [("使用限制", "開放", "不開放"), ("restricted", "no", "yes"), ("public", "Y", "N")]
)
def test_a_restriction_field_withholds_all_but_what_is_plainly_open(name, free, closed):
    records = drafted({"title": "a", name: free}, {"title": "b", name: closed}, {"title": "c"})
    assert [record.status for record in records] == ["published", "withheld", "withheld"]


@pytest.mark.parametrize("folder", [name for name in mappings.builtin_names() if (SAMPLES / name).is_dir()])
def test_no_samples_internal_value_is_published(folder):
    natives = list(harvester.read_path(SAMPLES / folder, Layout()))
    mapping = mappings.load("draft.yaml", draft(natives, folder))
    found = [mapped for native in natives for mapped in mapping.apply(native, "s")]
    hidden = {mapped.record.source_id for mapped in found if mapped.record.status != "published"}
    records = [each.record for each in found if not (each.follows_parent and hidden.issuperset(each.parents))]
    assert any(record.title for record in records)
    assert not any("內部" in public_text(record) for record in records if record.status == "published")


@given(
    st.dictionaries(
        st.text(max_size=8), st.text(max_size=8) | st.dictionaries(st.text(max_size=4), st.just("x")), max_size=4
    )
)
def test_any_field_names_give_a_mapping_that_compiles(row):
    assert drafted({"title": "Map"} | row)[0].title == "Map"


def test_records_with_nothing_public_get_a_mapping_that_publishes_nothing():
    (record,) = drafted({"價格": "98765"})
    assert record.status == "rejected"
    assert "98765" not in public_text(record)


def test_only_the_lack_of_records_is_refused():
    with pytest.raises(UsageError, match="no records"):
        drafted()


@pytest.mark.parametrize(
    ("other", "edtf"),
    [("26/07/1925", "1925-07-06"), ("07/26/1925", "1925-06-07"), ("1925", None), ("26/07/1925 or 07/27/1925", None)],
)
def test_the_date_column_shows_whether_day_or_month_comes_first(other, edtf):
    first, _ = drafted({"title": "Map", "date": "06/07/1925"}, {"title": "Chart", "date": other, "ref": "1/30/2000"})
    assert next((span.edtf for span in first.dates), None) == edtf
