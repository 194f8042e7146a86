"""Seeded collections, checked against plain Python and from one engine to the other."""

import random
from collections import Counter
from dataclasses import replace
from datetime import date, timedelta
from itertools import pairwise

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.index.support import ENGINES, filled, find, record
from unioncat.han import fold
from unioncat.index import parse
from unioncat.index.analysis import tokens
from unioncat.query import All, Dated, Expanded, Phrase, Pinyin, Query, ShortTitle

CHARACTERS = "臺台灣湾之人山清淸𠮷吉𠀀カかがパー々한ꆈ\ue000"
SORTS = ("relevance", "date", "-date", "title", "-title")


def iso(number):
    return (date(1800, 1, 1) + timedelta(number)).isoformat()


def generate(count):
    dice = random.Random(7)

    def text():
        return "".join(dice.choices(CHARACTERS, k=dice.randint(1, 9)))

    def span():
        start = dice.randrange(9000)
        return iso(start), iso(start + dice.choice([0, 1, 29, 364, 2000]))

    return [
        record(
            f"r{n}",
            text(),
            source=dice.choice("abc"),
            fields={"subject": [text(), text(), text()], "description": [text()], "description.note": [text()]},
            native=[["甲", text()], ["乙", text()]],
            spans=[span() for _ in range(dice.randrange(4))],
        )
        for n in range(count)
    ]


def random_clause(dice):
    """A few words with operators, sometimes with what loosening adds."""

    def text(most=2):
        return "".join(dice.choices(CHARACTERS, k=dice.randint(1, most)))

    words = (dice.choice(["", "", "", "-", "OR ", "title:"]) + text() for _ in range(dice.randrange(4)))
    clause = parse(" ".join(words))
    if dice.random() < 0.5:
        return clause
    sound = Pinyin(tuple(dice.choices(["tai", "wan", "shan", "qing"], k=dice.randint(1, 2))))
    return All((clause, Expanded(Phrase(text()), (sound,), (ShortTitle(text() + text(1)), Phrase(text(1))))))


RECORDS = generate(300)
VALUES = {
    each.id: [*(value for values in each.fields.values() for value in values), *dict(each.native_values()).values()]
    for each in RECORDS
}
FOLDED = {name: [fold(value) for value in values] for name, values in VALUES.items()}


@pytest.fixture(scope="module", params=ENGINES)
def index(request, tmp_path_factory):
    with filled(request.param, tmp_path_factory.mktemp("index"), RECORDS) as index:
        yield index


@given(st.sampled_from(sorted(VALUES)), st.data())
def test_a_run_of_characters_is_found_exactly_where_one_value_holds_it(index, name, data):
    start, length = data.draw(st.integers(0, 8)), data.draw(st.integers(1, 9))
    value = data.draw(st.sampled_from(VALUES[name]))
    inside = value[start % len(value) :][:length]
    across = value[-2:] + data.draw(st.sampled_from(VALUES[name]))[:2]
    assert name in find(index, inside)
    for text in (inside, across):
        holders = {other for other, values in FOLDED.items() if any(fold(text) in each for each in values)}
        assert set(find(index, text)) == holders


@settings(max_examples=50)
@given(st.text(CHARACTERS, min_size=2, max_size=4), st.booleans())
def test_a_short_title_is_found_where_each_character_follows_the_last(index, text, ends_title):
    def fits(title):
        in_order = all(
            first in title and second in title[title.index(first) + 1 :] for first, second in pairwise(wanted)
        )
        return in_order and (not ends_title or title[-1] == wanted[-1])

    wanted = tokens(text)
    found = index.search(Query(ShortTitle(text, ends_title), size=1000, facets=())).ids
    assert set(found) == {each.id for each in RECORDS if fits(tokens(each.title))}


@settings(max_examples=50)
@given(st.integers(-10, 11000), st.sampled_from([0, 1, 30, 1000]))
def test_dates_overlap(index, start, length):
    first, last = iso(start), iso(start + length)
    expected = {each.id for each in RECORDS if any(s.earliest <= last and s.latest >= first for s in each.dates)}
    assert set(index.search(Query(Dated(first, last), size=1000, facets=())).ids) == expected


@settings(max_examples=50)
@given(st.text() | st.text('臺a "「-:*()\\OR'))
def test_no_input_is_an_error(index, text):
    assert set(find(index, text)) <= VALUES.keys()


@pytest.mark.parametrize("sort", SORTS)
def test_cursors_and_offsets_give_the_same_list(index, sort):
    query = Query(parse("臺 山"), sort=sort, size=37, facets=())
    whole = index.search(replace(query, size=1000)).ids
    page = index.search(query)
    assert index.search(replace(query, cursor=page.cursor, offset=50)).ids == whole[87:124]
    paged = list(page.ids)
    while page.cursor:
        page = index.search(replace(query, cursor=page.cursor))
        assert page.ids == index.search(replace(query, offset=len(paged))).ids
        paged += page.ids
    assert paged == whole
    assert len(set(whole)) == page.total > 124


def test_many_hits_are_read_in_the_same_order_as_few(tmp_path, monkeypatch):
    def pages(query):
        first = index.search(query)
        return first, index.search(replace(query, cursor=first.cursor)), index.search(replace(query, offset=30))

    dice = random.Random(5)
    with filled("embedded", tmp_path, RECORDS) as index:
        queries = [Query(random_clause(dice), size=25, facets=()) for _ in range(60)]
        expected = list(map(pages, queries))
        monkeypatch.setattr("unioncat.index.embedded_query._SORTED_HERE", 0)
        assert list(map(pages, queries)) == expected


def test_spellings_are_counted_as_one_value_and_equal_counts_are_cut_in_order(index):
    counts = Counter(value for each in RECORDS for value in set(map(fold, each.fields["subject"])))
    found = index.search(Query(facet_size=1000)).facets["subject"]
    assert {fold(value): count for value, count in found} == counts
    assert index.search(Query(facet_size=60)).facets["subject"] == sorted(found, key=lambda c: (-c[1], c[0]))[:60]


def test_the_engines_agree_on_hits_order_counts_and_cursors(tmp_path):
    dice = random.Random(3)
    with filled("elasticsearch", tmp_path / "a", RECORDS) as server, filled("embedded", tmp_path, RECORDS) as embedded:
        for _ in range(60):
            filters = dice.choice([{}, {"collection": ["a", "b"]}, {"collection": ["c"], "period": ["1800", "1820"]}])
            query = Query(random_clause(dice), filters, dice.choice(("relevance",) * 3 + SORTS), size=50)
            assert server.search(query) == embedded.search(query)
