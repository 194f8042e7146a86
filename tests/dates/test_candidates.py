"""What an ambiguous date may mean."""

import pytest

from unioncat.dates import read
from unioncat.dates.candidates import candidates


@pytest.mark.parametrize(
    ("text", "years"),
    [
        ("天保3年", [552, 564, 1832]),
        ("至元三年", [1266, 1337]),
        ("康熙壬寅", [1662, 1722]),
        ("03/04/1921", [1921, 1921]),
        ("20年5月", [20, 1887, 1931, 1945]),
        ("某年某月", []),
        ("乾隆99年", []),
    ],
)
def test_each_candidate_is_a_text_that_is_read_in_one_way(text, years):
    found = candidates(read(text), read)
    assert [int(span.earliest[:4]) for span in found] == years
    assert [read(span.text) for span in found] == found
