"""The reports in Chinese."""

import re
from pathlib import Path

import pytest

from tests.reports.support import add_letters
from unioncat import dates, reports, web
from unioncat.reports import duplicates, fixes, inspection, lists, wording
from unioncat.reports.selection import RecordQuery
from unioncat.reports.validation import FORMULA, Validation


def test_every_text_has_its_chinese_with_the_same_placeholders():
    files = [
        *Path(reports.__file__).parent.glob("*.py"),
        *Path(web.__file__).parent.glob("desk/templates/reports/*.html"),
    ]
    literal = {text for file in files for text in re.findall(r'words\("([^"]+)"', file.read_text("utf-8"))}
    tables = fixes.FIXES, fixes.RULE_NAMES, inspection.VERDICTS, duplicates.KIND_NAMES
    assert {
        FORMULA,
        *literal,
        *(text for table in tables for text in table.values()),
    } - wording.chinese().keys() == set()
    for english, chinese in wording.chinese().items():
        assert set(re.findall(r"{[a-z_]+}", english)) == set(re.findall(r"{[a-z_]+}", chinese))
        assert english.count("{}") == len(re.findall(r"{\d?}", chinese))


@pytest.mark.parametrize(
    ("date", "said"),
    [
        ("嘉慶14年閏9月", "農曆 1809 年沒有閏 9 月：該年無閏月。"),
        ("乾隆2年閏3月", "農曆 1737 年沒有閏 3 月：該年閏 9 月。"),
        ("嘉慶10年1月30日", "農曆 1805 年 1 月只有 29 日。"),
        ("乾隆70年", "清乾隆 共 60 年，沒有 70 年。"),
        ("乾隆6年甲子", "清乾隆 6 年是辛酉，不是甲子。"),
        ("1900-02-30", "1900-02 只有 28 日。"),
        ("soon", "不是可辨識的日期、年號或時期。"),
    ],
)
def test_why_a_date_cannot_be_read_is_said_in_chinese(date, said):
    assert wording.Wording("zh-Hant").message(dates.read(date).problem) == said


def test_no_heading_stays_english(catalogue):
    add_letters(catalogue)
    words, query = wording.Wording("zh-Hant"), RecordQuery(catalogue, "letters")
    made = [
        Validation(catalogue, "letters", words).report(),
        duplicates.report(catalogue, ["letters"], words=words),
        inspection.why_report([], "1", words),
        *(each(query, words=words) for each in (lists.worklist, lists.proofreading, lists.statistics, lists.register)),
    ]
    headings = [text for report in made for table in report.tables for text in (table.title, *table.columns.values())]
    assert [text for text in headings if text.isascii()] == []


def test_a_message_that_quotes_something_is_translated_around_it():
    words = wording.Wording("zh-Hant")
    assert words.message(r"It does not have the form \d{3}.") == r"不符合格式 \d{3}。"
    assert words.message("Something {else}.") == "Something {else}."
