"""What is offered when a search finds little or nothing."""

import pytest

from tests.catalogue.support import add_records
from unioncat.catalogue.suggestions import did_you_mean, suggest
from unioncat.catalogue.typed_search import TypedSearch


@pytest.mark.parametrize(
    ("words", "meant"),
    [
        ("camphr trade", "camphor trade"),
        ("Pengu survye", "Penghu survey"),
        ("archeologicle", None),
        ("archeologicl", "archaeological"),
        ('creator:mackey "from tamsiu"', 'creator:mackay "from tamsui"'),
        ("tide table -coral groth", None),
        ("金鋼經", "金剛經"),
        ("DO NOT DISTURB", '"DO not DISTURB"'),
        ("題名： 茶業", "題名：茶業"),
        ("茶業 or 音樂", "茶業 OR 音樂"),
        ("zzzzzz", None),
    ],
)
def test_did_you_mean(known, words, meant):
    better = did_you_mean(known, TypedSearch(words))
    assert (better and better.search.words) == meant


def test_a_slip_that_a_cataloguer_made_too_is_still_corrected(catalogue, tmp_path):
    add_records(
        catalogue,
        tmp_path,
        "slip|Shakespear\nslip2|Marlow\nm|Marlowe\n" + "\n".join(f"{n}|Shakespeare" for n in range(6)),
    )
    assert did_you_mean(catalogue, TypedSearch("shakespear"), 1).search.words == "shakespeare"
    assert did_you_mean(catalogue, TypedSearch("marlow"), 1) is None


def test_the_nearest_searches_drop_one_word(known):
    offered = suggest(known, TypedSearch("玄奘翻譯的音樂"))
    assert [(each.search.words, each.count) for each in offered] == [("玄奘 音樂", 1)]
