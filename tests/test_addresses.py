"""Which parts of an address are shown, and how its secrets are taken out of other text."""

import html
import random
import string
from base64 import b64encode
from urllib.parse import quote

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from unioncat import addresses
from unioncat.errors import UsageError
from unioncat.messages import CHINESE, Message

ADDRESS = "https://reader:plum4rain@example.org/oai/Zq7vK2xw?key=a%26b%2Fc+9Xw2&page=oai&set=maps"
PLAIN = """
    oai oai2 oai2d OAI-PMH OAIHandler OaiPmh index.php v2 2.0 dspace-oai request cgi-bin oai.pl ojs3 jcscw JTSBM arXiv
    eScholarship DSpace dataprovider zeitschrift-fuer-geschichte taiwanhistoricalresearch qinghuaxuebao turkey-studies
    臺灣史研究 %E8%87%BA%E7%81%A3 études proceedings2019 47BIBSYS_NETWORK oaiserver.asmx ~library secretariat
"""
KEYS = """
    Zq7vK2xw plum4rain s3cret 9f86d081884c7d65 deadbeefcafe 123e4567-e89b-12d3-a456-426614174000 dGhpcyBpcw== 83920174
    xkcdqwrtzp ZqvKxwTb mysecret api-key-tulip token=tulip a1b2c3 wxrt-bnmk-plkj
"""


@pytest.mark.parametrize(
    ("address", "expected"),
    [
        (ADDRESS, "https://***@example.org/oai/***?key=***&page=***&set=maps"),
        ("HTTP://token@[::1]:8080/oai?Zq7vK2xw#tulip", "HTTP://***@[::1]:8080/oai?***#***"),
        ("http://reader:pl/u?m#4@example.org/oai", "http://***@example.org/oai"),
        ("http://reader:p@ss@example.org", "http://***@example.org"),
        ("http://example.org/oai;jsessionid=tulip", "http://example.org/oai;***"),
        ("http://example.org/key/tulip/oai", "http://example.org/***/***/oai"),
        ("http://reader:tulip@example.org/tulip/oai", "http://***@example.org/***/oai"),
        ("http://example.org/tulip/oai?k=tulip&page=oai", "http://example.org/***/oai?k=***&page=***"),
        ("/data/Zq7vK2xw?.csv", "/data/Zq7vK2xw?.csv"),
    ],
)
def test_an_address_is_shown_without_its_secrets(address, expected):
    assert addresses.shown(address) == expected == addresses.shown(expected)


def test_a_segment_is_masked_unless_it_is_plain():
    def is_masked(segment):
        return addresses.MASK in addresses.shown(f"https://example.org/{segment}/oai")

    assert [segment for segment in PLAIN.split() if is_masked(segment)] == []
    assert [segment for segment in KEYS.split() if not is_masked(segment)] == []
    chance = random.Random(1)
    for alphabet in (string.ascii_letters + string.digits, string.ascii_letters, "0123456789abcdef"):
        assert sum(is_masked("".join(chance.choices(alphabet, k=16))) for _ in range(500)) >= 490


@settings(max_examples=200, deadline=None)
@given(st.lists(st.sampled_from([*"/?#@:;&=%[]*\\ \n\ud800a7臺", "key", "set", "%ff", "Zq7vK2xw"])).map("".join))
def test_any_text_can_be_shown_and_showing_it_again_changes_nothing(rest):
    address = f"http://{rest}"
    assert addresses.shown(addresses.shown(address)) == addresses.shown(address)
    addresses.scrubbed(address, address)
    addresses.certain_secrets(address)
    addresses.shown_mistyped(rest)


def test_addresses_are_masked_when_mistyped_or_inside_a_text():
    assert addresses.shown_mistyped("htps://reader:tulip@example.org/oai") == "htps://***@example.org/oai"
    assert addresses.shown_mistyped("example.org/oai?key=tulip") == "example.org/oai?key=***"
    assert addresses.shown_mistyped("/data/a1b2c3.csv") == "/data/a1b2c3.csv"
    assert (
        addresses.shown_within("location: http://a.example/?k=1 → http://b.example/?k=2; title: x")
        == "location: http://a.example/?k=*** → http://b.example/?k=***; title: x"
    )


@pytest.mark.parametrize(
    "secret",
    [
        "plum4rain",
        "Zq7vK2xw",
        "a&b/c 9Xw2",
        "a%26b%2fc%209Xw2",
        quote("a%26b%2Fc+9Xw2", safe=""),
        html.escape("a&b/c+9Xw2"),
        b64encode(b"reader:plum4rain").decode().rstrip("="),
    ],
)
def test_a_secret_is_scrubbed_in_any_encoding_and_when_cut_off(secret):
    assert addresses.scrubbed(f"no reader of oai has {secret} here", ADDRESS) == "no reader of oai has *** here"
    assert addresses.scrubbed(f"refused: {secret[:5]}…", ADDRESS) == "refused: ***…"


def test_a_short_secret_is_scrubbed_only_as_a_whole_word():
    assert addresses.scrubbed("an answer", "http://reader:an@example.org/") == "*** answer"


def test_a_scrubbed_message_is_still_translated():
    cause = Message("the host name {host} is not known", host=ADDRESS)
    message = addresses.scrubbed(Message("{verb} failed: {cause}", verb="Identify", cause=cause), ADDRESS)
    said = message.in_language(CHINESE)
    assert addresses.shown(ADDRESS) in said
    assert "not known" not in said


def test_only_long_named_secrets_are_certain():
    address = "http://reader:plum4rain@example.org/a1b2c3d4?api_key=Zq7vK2xw&token=short&setKey=photographs&c=9f86d0818"
    assert addresses.certain_secrets(address) == ["plum4rain", "Zq7vK2xw"]
    assert addresses.certain_secrets("/data") == []


def test_an_edit_form_gives_back_the_stored_address():
    assert addresses.restored(addresses.shown(ADDRESS), "", "http://example.org/oai", ADDRESS) == ADDRESS
    assert addresses.restored("http://example.org/new?key=1", ADDRESS) == "http://example.org/new?key=1"
    with pytest.raises(UsageError, match="whole address"):
        addresses.restored(addresses.shown(ADDRESS).replace("example", "other"), ADDRESS)
