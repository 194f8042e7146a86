"""RIS and BibTeX."""

import re

import pytest

from tests.formats.support import BASE, make
from unioncat import formats
from unioncat.dates import read

BOOK = {
    "title": ["Tide tables /"],
    "title.subtitle": ["a guide"],
    "creator": ["Lin, Mei", "Smith and Sons", "林獻堂"],
    "publisher": ["Harbour Press"],
    "publisher.place": ["Keelung"],
    "identifier": ["https://example.org/1", "ISBN 0-306-40615-2", "B-12"],
}


def written(name, record, ancestors=()):
    context = formats.Context(BASE, None, lambda source: "Trial", lambda of: list(ancestors), None, None)
    return formats.get(name).record(record, context).decode()


def test_a_book_has_its_authors_and_publisher():
    book = make(fields=BOOK, dates=[read("昭和3年")])
    assert written("ris", book).split("\r\n") == [
        *(
            "TY  - BOOK",
            "TI  - Tide tables: a guide",
            "AU  - Lin, Mei",
            "AU  - Smith and Sons",
            "AU  - 林獻堂",
            "PY  - 1928",
        ),
        *("CY  - Keelung", "PB  - Harbour Press", "DB  - Trial", "CN  - B-12", "DP  - Trial", "SN  - 9780306406157"),
        *("N1  - 昭和3年", f"UR  - {BASE}/records/s.1", "ER  - ", "", ""),
    ]
    entry = written("bibtex", book)
    assert entry.startswith("@book{s.1,\n  title = {{Tide tables: a guide}},\n")
    assert "  author = {Lin, Mei and {Smith and Sons} and {林獻堂}},\n" in entry
    assert "  publisher = {Harbour Press},\n" in entry


def test_a_shelf_mark_is_the_call_number_and_a_genre_does_not_make_a_fonds_an_article():
    book = make(fields={"identifier": ["9912"], "identifier.inventory_number": ["PL2449 .Z4"]})
    assert re.findall("[CA]N  - .*[^\r\n]", written("ris", book)) == ["CN  - PL2449 .Z4"]
    assert written("ris", make(level="collection", fields={"type.genre": ["Articles."]})).startswith("TY  - MANSCPT")


def test_an_article_is_cited_in_its_journal():
    above = [make("j", {"title": ["臺灣時報"]}), make("v", {"title": ["第3號"]})]
    ris = written("ris", make(fields={"type": ["期刊文章"]}, parent="s.v"), above)
    assert {"TY  - JOUR", "T2  - 臺灣時報", "AN  - 第3號"} < set(ris.splitlines())


@pytest.mark.parametrize("text", ["a\r\nER  - \r\nTY  - BOOK", "}, note = {\\input{x} 100% $a_b$ {", "a\u2028TY  - X"])
def test_a_partners_text_stays_in_its_field(text):
    record = make(fields={name: [text] for name in ("title", "creator", "description", "subject", "publisher")})
    assert [line[:2] for line in written("ris", record).splitlines()].count("TY") == 1
    for line in written("bibtex", record).splitlines()[1:-2]:
        value = re.fullmatch(r"  \w+ = \{(.*)\},", line)[1]
        assert re.fullmatch(r"\{?(?:[^{}\\%$_]|\\[%$_]|\\text[a-z]+\{\})*\}?", value), line
