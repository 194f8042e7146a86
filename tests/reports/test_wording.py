"""The reports in Chinese."""

from tests.reports.support import add_letters, write_table, written
from unioncat.catalogue import authorities
from unioncat.reports import duplicates, inspection, lists, statistics
from unioncat.reports.selection import RecordQuery
from unioncat.reports.validation import Validation
from unioncat.reports.wording import Wording

CHINESE = Wording("zh-Hant")


def test_no_heading_stays_english(catalogue):
    add_letters(catalogue)
    query = RecordQuery(catalogue, "letters")
    made = [
        Validation(catalogue, "letters", CHINESE).report(),
        duplicates.report(catalogue, ["letters"], words=CHINESE),
        inspection.why_report([], "1", CHINESE),
        *(
            each(query, words=CHINESE)
            for each in (lists.worklist, lists.proofreading, statistics.report, lists.register)
        ),
    ]
    headings = [text for report in made for table in report.tables for text in (table.title, *table.columns.values())]
    assert [text for text in headings if text.isascii()] == []
    assert "（無）" in written(made[2], "text").decode()


def test_a_cached_message_is_said_in_each_readers_language(catalogue, tmp_path):
    add_letters(catalogue)
    write_table(
        tmp_path / "people.csv", [{"權威名稱": "張廷玉", "生卒年": life} for life in ("1672/1755", "1850/1910")]
    )
    authorities.import_file(catalogue, tmp_path / "people.csv")
    english, chinese = (
        next(group.message for group in Validation(catalogue, "letters", words).issues() if group.rule == "authority")
        for words in (Wording(), CHINESE)
    )
    assert english.startswith("The name is not linked: it may mean 張廷玉 (") and ") or 張廷玉 (" in english
    assert chinese.startswith("此名稱可能指張廷玉 (") and ")或張廷玉 (" in chinese
