"""Redirects, HTTPS and hosts with several addresses. Every request goes to this test's own loopback servers."""

import logging
import socket
import ssl
import threading
import time
from base64 import b64encode
from contextlib import ExitStack, closing
from datetime import UTC, datetime, timedelta
from http.server import ThreadingHTTPServer
from urllib.parse import quote

import httpcore
import pytest
from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec

from tests.harvester.partner import Answer, Partner, serve
from unioncat.harvester.faults import HarvestError, NoAnswerError
from unioncat.harvester.oai import connections
from unioncat.harvester.oai.transport import Transport

KEY, PASSWORD = "Zq7vK2xw", "plum4rain"
BASIC = "Basic " + b64encode(f"reader:{PASSWORD}".encode()).decode()
IDENTIFY = {"verb": "Identify"}
pinned_or_not = pytest.mark.parametrize("pinned", [True, False])


@pytest.fixture(autouse=True)
def hosts(monkeypatch):
    """The addresses of each name. No other name resolves, and no proxy is set."""
    known, resolve = {"partner.test": ["127.0.0.1"], "other.test": ["127.0.0.1"]}, socket.getaddrinfo

    def lookup(host, *rest, **options):
        found = [host] if host.startswith("127.0.0.") else known[host]
        return [entry for address in found for entry in resolve(address, *rest, **options)]

    monkeypatch.setattr(socket, "getaddrinfo", lookup)
    for name in ("http_proxy", "https_proxy", "all_proxy", "no_proxy"):
        monkeypatch.delenv(name, raising=False)
        monkeypatch.delenv(name.upper(), raising=False)
    return known


def named(partner, host="partner.test"):
    return partner.url.replace("127.0.0.1", host)


def with_secrets(url):
    return f"{url.replace('//', f'//reader:{PASSWORD}@')}?page=oai&key={KEY}"


def opened(url, pinned=False):
    return closing(Transport(url, "", pinned, ["127.0.0.0/8"]))


def ask(transport, timeout=5):
    return transport.finish(transport.start(IDENTIFY, timeout))


def fetch(url, pinned=False):
    with opened(url, pinned) as transport:
        return ask(transport)


def redirect(partner, location):
    partner.spoil = lambda r, answer: Answer(b"", 302, {"Location": location}) if r.path.startswith("/oai") else answer


def test_a_request_says_what_it_accepts_and_is_shown_and_logged_without_secrets(partner, caplog):
    address = with_secrets(named(partner))
    with opened(address) as transport, caplog.at_level(logging.INFO, "httpx"):
        ask(transport)
        assert transport.address == address
        assert transport.request_url({"verb": "ListRecords", "set": "a:1"}) == (
            named(partner, "***@partner.test") + "?page=***&key=***&verb=ListRecords&set=a%3A1"
        )
    assert "identity" in partner.requests[0].headers["Accept-Encoding"]
    assert partner.requests[0].headers["Cache-Control"] == "no-cache"
    assert "key=***" in caplog.text


@pytest.mark.parametrize("location", ["/new", "{origin}/new", "{origin}/new?verb=Identify", f"/new?key={KEY}"])
def test_secrets_survive_a_redirect_within_the_origin(partner, location):
    redirect(partner, location.format(origin=named(partner).removesuffix("/oai")))
    fetch(with_secrets(named(partner)))
    assert partner.requests[-1].arguments == {"page": "oai", "key": KEY, **IDENTIFY}
    assert partner.requests[-1].headers["Authorization"] == BASIC


def test_an_argument_that_a_redirect_moves_into_the_path_is_not_put_back(partner):
    redirect(partner, "/new/oai")
    fetch(with_secrets(named(partner)))
    assert partner.requests[-1].arguments == {"key": KEY, **IDENTIFY}


def test_a_server_may_insist_on_taking_the_key_off(partner):
    partner.spoil = lambda r, answer: Answer(b"", 302, {"Location": "/oai"}) if "key" in r.arguments else answer
    assert fetch(with_secrets(named(partner))).status == 200


@pytest.mark.parametrize("host", ["other.test", "partner.test"])
def test_secrets_go_to_no_other_host_or_port(partner, host):
    other = partner if host == "other.test" else Partner()
    with ExitStack() as servers:
        if other is not partner:
            servers.enter_context(serve(other))
        address = with_secrets(named(partner))
        redirect(partner, with_secrets(named(other, host).replace("/oai", "/new")) + f"&back={quote(address)}&c=2")
        fetch(address)
    assert other.requests[-1].arguments == {"page": "oai", "c": "2", **IDENTIFY}
    assert "Authorization" not in other.requests[-1].headers


def test_a_refusal_by_another_host_names_the_redirect(partner):
    other = Partner()
    other.spoil = lambda request, answer: Answer(b"", 401)
    with serve(other), pytest.raises(HarvestError, match=r"redirects to http://other.test:\d+, which answers HTTP 401"):
        redirect(partner, named(other, "other.test"))
        fetch(with_secrets(named(partner)))


@pytest.mark.parametrize(
    ("location", "cause"),
    [
        (f"http://other.test:{{port}}/new/{KEY}", "may be a key in the path"),
        (f"ftp://other.test/{KEY}?a={PASSWORD}", "not an http"),
        (f"http://other.test:{KEY}/", "broke off|not an http"),
    ],
)
def test_a_redirect_that_cannot_be_followed_is_named_without_secrets(partner, location, cause):
    redirect(partner, location.format(port=partner.url.split(":")[2].removesuffix("/oai")))
    with pytest.raises(HarvestError, match=cause) as caught:
        fetch(with_secrets(f"{named(partner)}/{KEY}"))
    assert KEY not in str(caught.value) and PASSWORD not in str(caught.value)
    assert len(partner.requests) == 1


@pytest.mark.parametrize("start", ["htp://reader:{}@example.org", "http://reader:{}@example.org:x", "reader:{}@a.org"])
def test_a_mistyped_address_is_quoted_without_secrets(start):
    with pytest.raises(HarvestError, match="not an http") as caught:
        Transport(f"{start.format(PASSWORD)}/oai?key={KEY}", "", False, [])
    assert KEY not in str(caught.value) and PASSWORD not in str(caught.value)


def certificate(name, key, issuer, issuer_key, extension):
    """Return a certificate in PEM that has one extension, and so no key identifiers."""
    subject, signer = (x509.Name.from_rfc4514_string(f"CN={each}") for each in (name, issuer))
    now, day = datetime.now(UTC), timedelta(days=1)
    builder = x509.CertificateBuilder(signer, subject, key.public_key(), 1, now - day, now + day)
    signed = builder.add_extension(extension, critical=True).sign(issuer_key, hashes.SHA256())
    return signed.public_bytes(serialization.Encoding.PEM)


@pytest.fixture
def secure(tmp_path, monkeypatch):
    """A partner on HTTPS whose trusted root has no Subject Key Identifier, under Python 3.13's strict default."""
    root_key, key = (ec.generate_private_key(ec.SECP256R1()) for _ in range(2))
    root = certificate("root", root_key, "root", root_key, x509.BasicConstraints(ca=True, path_length=None))
    own = certificate("partner", key, "root", root_key, x509.SubjectAlternativeName([x509.DNSName("partner.test")]))
    private = key.private_bytes(
        serialization.Encoding.PEM, serialization.PrivateFormat.PKCS8, serialization.NoEncryption()
    )
    (tmp_path / "root.pem").write_bytes(root)
    (tmp_path / "partner.pem").write_bytes(own + private)
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain(tmp_path / "partner.pem")
    create, activate = ssl.create_default_context, ThreadingHTTPServer.server_activate

    def strict(*arguments, **options):
        made = create(*arguments, **options)
        made.verify_flags |= ssl.VERIFY_X509_STRICT
        return made

    def activate_with_tls(server):
        server.socket = context.wrap_socket(server.socket, server_side=True)
        activate(server)

    monkeypatch.setattr(ssl, "create_default_context", strict)
    monkeypatch.setenv("SSL_CERT_FILE", str(tmp_path / "root.pem"))
    partner = Partner()
    with ExitStack() as servers:
        with monkeypatch.context() as patch:
            patch.setattr(ThreadingHTTPServer, "server_activate", activate_with_tls)
            partner.url = servers.enter_context(serve(partner)).replace("http:", "https:")
        yield partner


@pinned_or_not
def test_https_takes_an_old_root_but_no_wrong_name_or_unknown_root(secure, pinned, monkeypatch, tmp_path):
    strict = httpcore.ConnectionPool(ssl.create_default_context(cafile=tmp_path / "root.pem"))
    with strict, pytest.raises(httpcore.ConnectError, match="CERTIFICATE_VERIFY_FAILED"):
        strict.request("GET", named(secure))
    assert fetch(named(secure), pinned).status == 200
    with pytest.raises(NoAnswerError, match="mismatch"):
        fetch(named(secure, "other.test"), pinned)
    monkeypatch.delenv("SSL_CERT_FILE")
    with pytest.raises(NoAnswerError, match="CERTIFICATE_VERIFY_FAILED"):
        fetch(named(secure), pinned)
    monkeypatch.setenv("SSL_CERT_FILE", str(tmp_path / "missing.pem"))
    with pytest.raises(HarvestError, match="check SSL_CERT_FILE"):
        fetch(named(secure), pinned)
    assert len(secure.requests) == 1


def test_secrets_follow_an_upgrade_to_https_but_not_a_downgrade(partner, secure):
    redirect(partner, named(secure).replace("/oai", "/new"))
    fetch(with_secrets(named(partner)))
    assert (secure.requests[-1].arguments["key"], secure.requests[-1].headers["Authorization"]) == (KEY, BASIC)
    redirect(secure, named(partner).replace("/oai", f"/new?key={KEY}"))
    fetch(with_secrets(named(secure)))
    assert partner.requests[-1].arguments == IDENTIFY
    assert "Authorization" not in partner.requests[-1].headers


@pinned_or_not
def test_a_silent_address_is_passed_over_and_the_one_that_worked_is_remembered(partner, hosts, monkeypatch, pinned):
    hosts["partner.test"] = ["127.0.0.2", "127.0.0.1"]
    tried, ended, connect = [], threading.Event(), httpcore.SyncBackend.connect_tcp

    def connect_tcp(backend, host, port, timeout):
        tried.append(host)
        if host == "127.0.0.2":
            ended.wait(timeout)
            raise httpcore.ConnectTimeout
        return connect(backend, host, port, timeout)

    monkeypatch.setattr(httpcore.SyncBackend, "connect_tcp", connect_tcp)
    began = time.monotonic()
    with opened(named(partner), pinned) as transport:
        for _ in range(2):
            assert ask(transport, timeout=30).status == 200
            transport.close()
    ended.set()
    assert time.monotonic() - began < 10
    assert tried == ["127.0.0.2", "127.0.0.1", "127.0.0.1"]


def test_an_address_that_connects_and_says_nothing_is_not_used_for_the_next_attempt(partner, hosts, monkeypatch):
    hosts["partner.test"] = ["127.0.0.2", "127.0.0.1"]
    connect = httpcore.SyncBackend.connect_tcp
    with socket.create_server(("127.0.0.1", 0)) as mute, opened(named(partner)) as transport:

        def connect_tcp(backend, host, port, timeout):
            return connect(backend, *(mute.getsockname() if host == "127.0.0.2" else (host, port)), timeout)

        monkeypatch.setattr(httpcore.SyncBackend, "connect_tcp", connect_tcp)
        monkeypatch.setattr(connections, "HEAD_START", 5)
        with pytest.raises(NoAnswerError, match="did not answer"):
            ask(transport, timeout=0.2)
        assert ask(transport).status == 200


@pinned_or_not
def test_cookies_are_kept_by_the_host_name(partner, pinned):
    partner.spoil = lambda _, answer: Answer(answer.body, headers={"Set-Cookie": "visit=1"})
    with opened(named(partner), pinned) as transport:
        ask(transport)
        ask(transport)
    assert partner.requests[1].headers["Cookie"] == "visit=1"


@pinned_or_not
def test_only_an_operators_source_uses_the_environments_proxy(partner, monkeypatch, pinned):
    proxy = Partner()
    with serve(proxy):
        monkeypatch.setenv("HTTP_PROXY", proxy.url.removesuffix("/oai"))
        fetch(named(partner), pinned)
        assert (len(partner.requests), len(proxy.requests)) == ((1, 0) if pinned else (0, 1))
        monkeypatch.setenv("NO_PROXY", "partner.test")
        fetch(named(partner), pinned)
        assert len(proxy.requests) == (0 if pinned else 1)
