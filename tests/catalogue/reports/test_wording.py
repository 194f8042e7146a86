"""The reports in Chinese."""

import re
from pathlib import Path

from tests.catalogue.reports.support import add_letters
from unioncat import web
from unioncat.catalogue import reports
from unioncat.catalogue.reports import duplicates, fixes, inspection, lists, wording
from unioncat.catalogue.reports.selection import Chosen
from unioncat.catalogue.reports.validation import FORMULA, Validation


def test_every_text_has_its_chinese_with_the_same_placeholders():
    files = [
        *Path(reports.__file__).parent.glob("*.py"),
        *Path(web.__file__).parent.glob("desk/templates/reports/*.html"),
    ]
    literal = {text for file in files for text in re.findall(r'words\("([^"]+)"', file.read_text("utf-8"))}
    tables = fixes.FIXES, fixes.RULE_NAMES, inspection.VERDICTS, duplicates.LIKENESS_NAMES
    assert {
        FORMULA,
        *literal,
        *(text for table in tables for text in table.values()),
    } - wording.chinese().keys() == set()
    for english, chinese in wording.chinese().items():
        assert set(re.findall(r"{\w+}", english)) == set(re.findall(r"{\w+}", chinese))


def test_no_heading_stays_english(catalogue):
    add_letters(catalogue)
    words, chosen = wording.Wording("zh-Hant"), Chosen(catalogue, "letters")
    made = [
        Validation(catalogue, "letters", words).report(),
        duplicates.report(catalogue, ["letters"], words=words),
        inspection.why_report([], "1", words),
        *(each(chosen, words=words) for each in (lists.worklist, lists.proofreading, lists.statistics, lists.register)),
    ]
    headings = [text for report in made for table in report.tables for text in (table.title, *table.columns.values())]
    assert [text for text in headings if text.isascii()] == []


def test_a_message_that_quotes_something_is_translated_around_it():
    words = wording.Wording("zh-Hant")
    assert words.message(r"It does not have the form \d{3}.") == r"不符合格式 \d{3}。"
    assert words.message("Something {else}.") == "Something {else}."
