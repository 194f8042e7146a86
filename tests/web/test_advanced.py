"""The advanced form."""

import pytest

from tests.web.support import texts, total
from unioncat.index import language_label


@pytest.mark.parametrize(
    ("rows", "written", "count"),
    [
        ([("title", "all", "運腦"), ("subject", "any", "甲 乙")], "title:運腦 subject:甲 OR subject:乙", 80),
        ([("", "all", "運腦"), ("subject", "none", "甲 乙"), ("", "any", " ")], "運腦 -subject:甲 -subject:乙", 40),
        ([("", "phrase", '運腦 "第7號')], '"運腦 第7號"', 1),
        ([("title", "any", '"運腦 第7號" 寫真')], 'title:"運腦 第7號" OR title:寫真', 2),
        ([("", "phrase", "運腦")], '"運腦"', 120),
        ([("", "query", "運腦 NOT subject:(甲 OR 乙)")], "運腦 NOT subject:(甲 OR 乙)", 40),
        ([("date", "all", "明治43年")], "date:明治43年", 4),
        ([("date", "all", "March 1910")], 'date:"March 1910"', 4),
        ([("date", "any", "1910 1911")], "date:1910 OR date:1911", 8),
        ([("", "all", "-運腦")], '"-運腦"', 120),
    ],
)
def test_advanced_rows_become_the_search_boxs_syntax(reader, rows, written, count):
    field, match, words = map(list, zip(*rows, strict=True))
    page = reader.open("/advanced", field=field, match=match, words=words, collection="trial", action="search")
    assert page.forms[0].fields["q"] == written
    assert total(page) == count


def test_adding_a_row_keeps_what_was_typed(reader):
    page = reader.open("/advanced?field=title&match=any&words=鹽&from=1900&collection=trial&action=add")
    assert page.forms[0].form_values() == [
        *[("field", "title"), ("match", "any"), ("words", "鹽"), ("field", ""), ("match", "all"), ("words", "")],
        *[("from", "1900"), ("to", ""), ("collection", "trial")],
    ]


def submitted(reader, page):
    return reader.open("/advanced", **as_lists([*page.forms[0].form_values(), ("action", "search")]))


def as_lists(pairs):
    return {name: [value for key, value in pairs if key == name] for name, _ in pairs}


def test_a_language_finds_what_its_facet_counts(reader):
    counts = reader.get("/api/v1/search").json()["facets"]["language"]
    assert len(counts) > 2
    for each in counts:
        for name in (language_label(each["value"]).zh, language_label(each["value"]).en):
            assert total(reader.open("/advanced", field="language", words=name, action="search")) == each["count"]


@pytest.mark.parametrize(
    ("words", "rows"),
    [
        ('運腦 title:"第7" -甲 -丙', [("", "all", "運腦"), ("title", "phrase", "第7"), ("", "none", "甲 丙")]),
        ("subject:甲 OR subject:乙", [("subject", "any", "甲 乙")]),
        ("(運腦 甲) OR title:第7號", [("", "query", "(運腦 甲) OR title:第7號")]),
    ],
)
def test_the_form_opens_with_the_search_in_hand(reader, words, rows):
    results = reader.open("/search", q=words, within="trial.S", subject="乙", sort="title", **{"from": "1905"})
    form = reader.follow(results, "//header//a[.='Advanced']")
    filled = as_lists(form.forms[0].form_values())
    assert list(zip(filled["field"], filled["match"], filled["words"], strict=True)) == [*rows, ("", "all", "")]
    again = submitted(reader, form)
    assert again.forms[0].form_values() == results.forms[0].form_values()


def test_a_wrong_range_is_corrected_in_the_form_with_the_rows_kept(reader):
    page = reader.open("/advanced?words=運腦&from=1910&to=1905&action=search", 400)
    assert texts(page, "//form//*[@role='alert']") == ["“1910” is later than “1905”. Swap the two dates"]
    assert total(reader.follow(page, "//a[.='Swap the two dates']")) == 24
