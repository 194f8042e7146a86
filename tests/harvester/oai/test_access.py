"""The address classifier on strings alone, and the guard against this test's own loopback server."""

import socket

import pytest

from tests.harvester.partner import Answer
from unioncat.harvester import Endpoint, HarvestError, check_public_url
from unioncat.harvester.oai.access import is_allowed, web_url

NOT_PUBLIC = """
    0.0.0.0 10.1.2.3 100.64.0.1 127.0.0.1 169.254.1.1 172.16.0.1 192.0.0.8 192.168.1.1 198.18.0.1 224.0.0.1
    255.255.255.255 :: ::1 ::ffff:10.0.0.1 ::10.0.0.1 64:ff9b::a00:1 2002:a00:1:: fc00::1 fe80::1%eth0 fec0::1 ff02::1
"""


def test_addresses_are_classified():
    assert [address for address in NOT_PUBLIC.split() if is_allowed(address)] == []
    assert all(map(is_allowed, ["140.109.1.1", "2001:c08::1", "::ffff:140.109.1.1"]))
    assert is_allowed("::ffff:10.1.2.3", ["fd00::/8", "10.1.0.0/16"])
    assert not is_allowed("10.2.0.1", ["10.1.0.0/16"])
    with pytest.raises(HarvestError, match="set wrongly"):
        is_allowed("10.2.0.1", ["campus"])


@pytest.mark.parametrize("text", ["file:///data", "/data", "ftp://example.org/", "http://", "http://example.org:x/"])
def test_only_web_addresses_are_taken(text):
    with pytest.raises(HarvestError, match="not an http or https address"):
        web_url(text)


def test_a_private_address_is_never_contacted(partner):
    with pytest.raises(HarvestError, match="not a public address"):
        check_public_url(partner.url, [])
    with (
        Endpoint(partner.url, contact="", public_only=True) as client,
        pytest.raises(HarvestError, match="not a public"),
    ):
        client.identify()
    assert partner.requests == []


@pytest.fixture
def names(monkeypatch):
    """Each listed name resolves to loopback once; the answers are used up."""
    answers, resolve = [], socket.getaddrinfo

    def lookup(host, *rest, **options):
        if host != "127.0.0.1":
            answers.remove(host)
        return resolve("127.0.0.1", *rest, **options)

    monkeypatch.setattr(socket, "getaddrinfo", lookup)
    return answers


def test_the_connection_goes_to_the_address_that_was_checked(partner, names):
    names.append("partner.test")
    url = partner.url.replace("127.0.0.1", "partner.test")
    with Endpoint(url, contact="", public_only=True, allowed_networks=["127.0.0.1/32"]) as client:
        assert client.formats() == ["oai_dc"]
    assert partner.requests[0].headers["Host"].startswith("partner.test:")


def test_a_redirect_is_checked_again(partner, names):
    names.append("other.test")
    allowed = ["127.0.0.1/32"]

    def redirect(*_):
        allowed.clear()
        return Answer(b"", 302, {"Location": partner.url.replace("127.0.0.1", "other.test")})

    partner.spoil = redirect
    client = Endpoint(partner.url, contact="", public_only=True, allowed_networks=allowed)
    with client, pytest.raises(HarvestError, match="not a public"):
        client.identify()
    assert len(partner.requests) == 1


def test_redirects_are_bounded_and_stay_on_the_web(partner, endpoint, tmp_path):
    for location, cause in ((tmp_path.as_uri(), "not an http"), ("/oai", "redirects more than")):
        partner.spoil = lambda *_, location=location: Answer(b"", 302, {"Location": location})
        with pytest.raises(HarvestError, match=cause):
            endpoint.identify()
