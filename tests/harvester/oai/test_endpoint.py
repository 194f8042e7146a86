"""The client over real HTTP: the protocol, and partners that break it."""

import gzip
import re
import zlib
from datetime import UTC, datetime, timedelta

import pytest
from lxml import etree
from oaipmh import common, metadata, server

from tests.harvester.partner import DC, Answer, Item, identifier, serve
from unioncat.harvester import Endpoint, HarvestError, RetryLaterError
from unioncat.harvester.oai import progress, transport

SINCE = "2021-03-04T05:06:07Z"


def titles(pages):
    return {n.identifier: n.element.findtext(f"{{{DC}}}title") for p in pages for n in p.natives if n.kind == "xml"}


def on_page(number, change, times=1000):
    left = [times]

    def spoil(request, answer):
        if request.page != number or not left[0]:
            return answer
        left[0] -= 1
        return change(answer)

    return spoil


def edit(pattern, replacement):
    return lambda _, answer: Answer(re.sub(pattern, replacement, answer.body))


def starts(partner):
    return [request.arguments.get("from") for request in partner.requests if request.page == 1]


def test_a_list_comes_page_by_page(partner, endpoint):
    partner.clock = SINCE
    partner.items[identifier(2)].deleted = True
    partner.items[identifier(3)].about = '<provenance xmlns="urn:p"><originDescription altered="no"/></provenance>'
    pages = list(endpoint.pages("oai_dc"))
    assert titles(pages) == partner.titles()
    assert [(page.first, page.token is None) for page in pages] == [(True, False), (False, False), (False, True)]
    assert {(page.size, page.response_date, page.doubtful) for page in pages} == {(7, SINCE, False)}
    first, second, third = pages[0].natives
    assert etree.fromstring(first.payload).findtext(f"{{{DC}}}title") == "題本第1件"
    assert (first.datestamp, first.issues, first.received) == ("2020-01-01T00:00:00Z", [], None)
    assert (second.kind, second.identifier) == ("deleted", identifier(2))
    assert third.provenance == '<originDescription xmlns="urn:p" altered="no"/>'
    assert "admin@example.org" in partner.requests[0].headers["User-Agent"]


def test_the_partner_describes_itself(partner, endpoint):
    assert (endpoint.identify().name, endpoint.identify().deleted_record) == ("範例檔案館", "persistent")
    assert (endpoint.formats(), endpoint.sets()) == (["oai_dc"], [])
    partner.items[identifier(4)].sets = ("maps",)
    assert endpoint.sets() == [("maps", "Maps")]
    assert list(titles(endpoint.pages("oai_dc", "maps"))) == [identifier(4)]
    with pytest.raises(HarvestError, match="does not offer this metadata prefix"):
        list(endpoint.pages("marc"))


def test_an_empty_list_is_one_empty_page_whatever_its_status(partner, endpoint):
    partner.clock, partner.spoil = SINCE, on_page(1, lambda answer: Answer(answer.body, 422))
    [page] = endpoint.pages("oai_dc", since=SINCE)
    assert (page.natives, page.token, page.first, page.doubtful, page.response_date) == ([], None, True, False, SINCE)
    assert starts(partner) == ["2021-03-04T05:05:07Z"]


@pytest.mark.parametrize(
    ("spoil", "expected"),
    [
        (edit(b"", b""), ["2021-03-04"]),
        (edit(b"YYYY-MM-DD", b"YYYY-MM-DDThh:mm:ssZ"), ["2021-03-04T05:05:07Z", "2021-03-04"]),
        (lambda request, answer: answer if request.page else Answer(b"", 500), ["2021-03-04"]),
        (
            lambda r, answer: Answer(b"", 400) if "from" in r.arguments else answer,
            [*["2021-03-04", "2021-03-04T05:05:07Z"] * 2, None],
        ),
    ],
    ids=["days", "claims seconds", "no Identify", "no from"],
)
def test_from_is_cut_to_what_the_partner_takes(partner, endpoint, spoil, expected):
    partner.granularity, partner.spoil = "YYYY-MM-DD", spoil
    partner.items[identifier(1)] = Item("改題", SINCE)
    assert titles(endpoint.pages("oai_dc", since=SINCE))[identifier(1)] == "改題"
    assert starts(partner) == expected


def test_response_dates_are_normalised_or_taken_from_http(partner, endpoint):
    partner.clock = "2021-03-04T13:06:07.250+08:00"
    assert next(endpoint.pages("oai_dc")).response_date == SINCE
    partner.clock = "today"
    assert datetime.fromisoformat(next(endpoint.pages("oai_dc")).response_date) < datetime.now(UTC) - timedelta(
        hours=23
    )


def test_a_saved_token_resumes_and_a_dead_one_restarts(partner, endpoint):
    token = next(endpoint.pages("oai_dc")).token
    assert [page.first for page in endpoint.pages("oai_dc", token=token)] == [False, False]
    partner.lists.clear()
    assert [page.first for page in endpoint.pages("oai_dc", token=token)] == [True, False, False]


def test_restarts_are_bounded(partner, endpoint):
    partner.spoil = on_page(2, lambda _: partner.error("badResumptionToken"), times=1)
    assert [page.first for page in endpoint.pages("oai_dc")] == [True, True, False, False]
    partner.spoil = on_page(2, lambda _: partner.error("badResumptionToken"))
    with pytest.raises(HarvestError, match="each of 3 times"):
        list(endpoint.pages("oai_dc"))


def test_lists_that_end_oddly_are_doubtful(partner, endpoint):
    no_token = edit(b"<resumptionToken.*</resumptionToken>", b"")
    for change in (lambda _: partner.error("noRecordsMatch"), lambda answer: no_token(None, answer)):
        partner.spoil = on_page(2, change)
        assert [(page.token is None, page.doubtful) for page in endpoint.pages("oai_dc")] == [
            (False, False),
            (True, True),
        ]


MISHAPS = {
    "HTTP 500": lambda _: Answer(b"oops", 500),
    "broke off": lambda answer: Answer(answer.body[:99], headers={"Content-Length": "999"}),
    "stops before the end": lambda answer: Answer(answer.body[: answer.body.index(b"<resumptionToken")]),
    "Back soon": lambda _: Answer(b"<html><p>Back soon</p></html>"),
    "it is empty": lambda _: Answer(),
    "neither ListRecords nor": lambda answer: Answer(re.sub(b"<ListRecords>.*</ListRecords>", b"", answer.body)),
    "compressed response is damaged": lambda answer: Answer(gzip.compress(answer.body)[:-20]),
}


@pytest.mark.parametrize("cause", MISHAPS)
def test_a_bad_page_is_tried_again_and_never_ends_the_list(partner, endpoint, sleeps, cause):
    partner.spoil = on_page(2, MISHAPS[cause], times=3)
    assert titles(endpoint.pages("oai_dc")) == partner.titles()
    assert sleeps == [1, 2, 4]
    partner.spoil = on_page(2, MISHAPS[cause])
    with pytest.raises(HarvestError, match=cause):
        list(endpoint.pages("oai_dc"))


@pytest.mark.parametrize(
    "spoil",
    [
        lambda _, answer: Answer(gzip.compress(answer.body)),
        lambda _, answer: Answer(answer.body, headers={"Content-Encoding": "gzip"}),
        lambda _, answer: Answer(zlib.compress(answer.body, wbits=-15), headers={"Content-Encoding": "deflate"}),
        lambda _, answer: Answer(answer.body.decode().encode("utf-16")),
        lambda _, answer: Answer(b"<br><b>Notice</b>: x < 1\n" + answer.body + b"<b>done"),
        edit(b"</record>", b"</record><br><b>Warning</b>: a & b</div>"),
        edit(b"&amp;=", b"&="),
        edit(b' xmlns="[^"]*"', b""),
        edit(b' xmlns:dc="[^"]*"', b""),
        edit(b"UTF-8", b"ISO-8859-1"),
        edit(b"UTF-8", b"UTF-16"),
        edit(b"(<resumptionToken.*</resumptionToken>)(</ListRecords>)", rb"\2\1"),
        edit(b"<identifier>(.*?)<", rb"<identifier>\n <![CDATA[\1]]>\n<"),
    ],
)
def test_quirks_need_no_switch(partner, endpoint, spoil):
    partner.spoil = spoil
    assert titles(endpoint.pages("oai_dc")) == partner.titles()


def test_retry_after_is_obeyed_or_handed_up(partner, endpoint, sleeps):
    partner.spoil = on_page(2, lambda _: Answer(b"", 503, {"Retry-After": "7"}), times=5)
    assert titles(endpoint.pages("oai_dc")) == partner.titles()
    assert sleeps == [7] * 5
    later = datetime.now(UTC) + timedelta(hours=3)
    for value in ("10800", f"{later:%a, %d %b %Y %H:%M:%S} GMT"):
        partner.spoil = lambda *_, value=value: Answer(b"", 429, {"Retry-After": value})
        with pytest.raises(RetryLaterError) as raised:
            list(endpoint.pages("oai_dc", since=SINCE))
        assert abs(raised.value.until - later) < timedelta(minutes=10)


def test_a_cycle_of_tokens_is_a_loop(partner, endpoint):
    partner.page_size, partner.spoil = 1, edit(b"/6<", b"/2<")
    with pytest.raises(HarvestError, match="loop"):
        list(endpoint.pages("oai_dc"))


@pytest.mark.parametrize("repeats", [True, False])
def test_endless_fresh_tokens_are_given_up(partner, endpoint, monkeypatch, repeats):
    monkeypatch.setattr(progress, "MOST_PAGES_WITHOUT_NEW_RECORDS", 150)
    record = partner.record(identifier(1)) * repeats
    partner.spoil = lambda *_: partner.document(
        f"<ListRecords>{record}<resumptionToken>t{len(partner.requests)}</resumptionToken></ListRecords>"
    )
    with pytest.raises(HarvestError, match=f"{100 if repeats else 150} pages in a row"):
        list(endpoint.pages("oai_dc"))


def test_one_token_may_serve_for_every_page(partner, endpoint):
    keys = list(partner.items)
    partner.spoil = lambda *_: partner.document(
        f"<ListRecords>{partner.record(keys.pop())}<resumptionToken>{'next' * bool(keys)}</resumptionToken>"
        "</ListRecords>"
    )
    assert titles(endpoint.pages("oai_dc")) == partner.titles()


def test_the_base_url_keeps_its_own_query_and_may_redirect(partner):
    partner.spoil = lambda r, answer: Answer(b"", 301, {"Location": "/new?c=2"}) if r.path == "/oai" else answer
    with Endpoint(f"{partner.url}?page=oai&verb=Identify", contact="檔案館") as endpoint:
        assert titles(endpoint.pages("oai_dc")) == partner.titles()
    assert partner.requests[0].arguments == {"page": "oai", "verb": "ListRecords", "metadataPrefix": "oai_dc"}


def test_a_dripping_body_is_given_up(partner, sleeps):
    partner.spoil = lambda _, answer: Answer(answer.body, pause=0.05)
    with Endpoint(partner.url, contact="", timeout=0.2) as endpoint, pytest.raises(HarvestError, match="too slowly"):
        list(endpoint.pages("oai_dc"))


@pytest.mark.parametrize("pack", [bytes, gzip.compress, lambda data: gzip.compress(gzip.compress(data))])
def test_an_oversized_response_is_refused_at_once(partner, endpoint, monkeypatch, pack):
    monkeypatch.setattr(transport, "LARGEST_RESPONSE", 1 << 20)
    partner.spoil = lambda *_: Answer(pack(b" " * (2 << 20)))
    with pytest.raises(HarvestError, match="limit of 1 MB"):
        list(endpoint.pages("oai_dc"))
    assert len(partner.requests) == 1


def test_no_dtd_or_external_entity_is_loaded(partner, endpoint, tmp_path):
    (tmp_path / "note.txt").write_text("private")
    doctype = f'<!DOCTYPE OAI-PMH SYSTEM "{partner.url}/dtd" [<!ENTITY x SYSTEM "{(tmp_path / "note.txt").as_uri()}">]>'
    partner.items[identifier(1)].raw = "<dc:source>&x;</dc:source>"
    partner.spoil = edit(b"<OAI-PMH", doctype.encode() + b"<OAI-PMH")
    pages = list(endpoint.pages("oai_dc"))
    assert pages[0].natives[0].element.findtext(f"{{{DC}}}source") == "&x;"
    assert {request.path for request in partner.requests} == {"/oai"}


def test_an_oaipmh_library_server_is_read_completely():
    class Repository:
        def identify(self):
            return common.Identify(
                "Peer", "http://example.org/", "2.0", ["a@example.org"], datetime(2020, 1, 1), "persistent",
                "YYYY-MM-DDThh:mm:ssZ", ["identity"], toolkit_description=False,
            )  # fmt: skip

        def listRecords(self, metadataPrefix, from_=None, **_):
            headers = [common.Header(None, identifier(n), datetime(2020, 1, n), [], n == 20) for n in range(1, 26)]
            return [
                (header, common.Metadata(None, {"title": [f"件 & {n}"]}), None)
                for n, header in enumerate(headers, 1)
                if not from_ or header.datestamp() >= from_
            ]

    registry = metadata.MetadataRegistry()
    registry.registerWriter("oai_dc", server.oai_dc_writer)
    peer = server.Server(Repository(), registry, resumption_batch_size=10)
    with (
        serve(lambda request: Answer(peer.handleRequest(request.arguments))) as url,
        Endpoint(url, contact="") as client,
    ):
        assert titles(client.pages("oai_dc")) == {identifier(n): f"件 & {n}" for n in range(1, 26) if n != 20}
        assert len(titles(client.pages("oai_dc", since="2020-01-12T00:00:00Z"))) == 13
