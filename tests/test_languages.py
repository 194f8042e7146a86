"""One table gives a language's facet code, its labels and its MARC code."""

import pytest

from tests.formats.schemas import Schemas
from tests.formats.support import context, make, marc, subfields, texts
from unioncat import formats, languages
from unioncat.languages import language_code, language_codes, language_label, marc_codes

CODES = list(languages._LABELS)


@pytest.mark.parametrize("code", CODES)
def test_every_language_with_a_facet_has_a_marc_code(code):
    label = language_label(code)
    assert {language_code(name) for name in (code, label.zh, label.en)} == {code}
    [(found,)] = {marc_codes(name, only_known=True) for name in (code, label.zh, label.en)}
    assert len(found) == 3


@pytest.mark.parametrize(
    ("value", "facets", "marc21"),
    [
        ("德語", "de", "ger"),
        ("漢字", "zh", "chi"),
        ("chi", "zh", "chi"),
        ("zh-Hant-TW", "zh", "chi"),
        ("臺語", "nan", "chi"),
        ("滿文、汉文；Chinese", "mnc zh", "mnc chi"),
        ("eng/FRA", "en fr", "eng fre"),
        ("漢文、傣文", "zh 傣文", "chi"),
        ("中文-繁體", "中文-繁體", "chi"),
        ("漢語。漢文。", "zh", ""),
        ("French and Latin.", "fr la", ""),
        ("ain;jpn", "ain ja", "ain jpn"),
        ("sit", "sit", "sit"),
        ("English,Old", "English,Old", "eng"),
        ("http://example.org/id/7", "http://example.org/id/7", ""),
        ("傣文", "傣文", ""),
    ],
)
def test_a_value_gives_its_facets_and_marc_codes(value, facets, marc21):
    assert list(language_codes(value)) == facets.split()
    assert list(marc_codes(value)) == marc21.split()


def test_marc_041_has_each_language_once():
    record = marc(formats.get("marc21").record(make(fields={"language": ["滿文、漢文", "德語", "zh"]}), context()))
    assert subfields(record, "041$a") == ["mnc", "chi", "ger"]
    assert record["008"].data[35:38] == "mnc"


def test_ead_takes_the_code_of_every_language(shared):
    record = make(fields={"language": [*CODES, "ain", "滿文、漢文"]})
    root = Schemas(shared / "schemas").check(formats.get("ead"), formats.get("ead").record(record, context()))
    assert len(texts(root, "//e:language/@langcode")) == len(CODES) > 30
    assert texts(root, "//e:language[not(@langcode)]") == ["ain", "滿文、漢文"]
