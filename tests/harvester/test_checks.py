"""Checking an endpoint: each kind of fault is named, a sound partner has none, and the check keeps to its limits."""

import re
import time
from copy import deepcopy
from datetime import UTC, datetime, timedelta
from urllib.parse import urlencode

import pytest
from lxml import html

from tests.harvester.partner import OAI, Answer, Item, Partner, Request, identifier, serve
from unioncat.datestamps import moment, written
from unioncat.harvester.oai.checks import running
from unioncat.harvester.oai.checks.findings import Limits
from unioncat.harvester.oai.checks.topics import TOPICS
from unioncat.reports.endpoint_check import render, worded
from unioncat.reports.wording import Wording

pytestmark = pytest.mark.usefixtures("sleeps")

KEY, PASSWORD = "Zq7vK2xw", "plum4rain"


@pytest.fixture
def partner():
    """Eleven records, ten days apart, in four pages and two sets."""
    partner = Partner(count=11)
    for number, item in enumerate(partner.items.values()):
        item.datestamp = written(datetime(2020, 1, 1, 8, tzinfo=UTC) + timedelta(days=10 * number))
        item.sets = ("letters" if number % 2 else "maps",)
    with serve(partner):
        yield partner


def check(partner, *sets, address="", prefix="oai_dc", **options):
    return running.check(address or partner.url, prefix, sets, contact="admin@example.org", **options)


def found(result, verdict="fault"):
    texts = {name: [f.text for f in findings if f.verdict == verdict] for name, findings in result.findings.items()}
    return {name: " ".join(each) for name, each in texts.items() if each}


def assert_only(result, **expected):
    """The faults are in these topics and no others, and say these words."""
    faults = found(result)
    assert faults.keys() == {name.replace("_", "-") for name in expected}, faults
    for name, words in expected.items():
        assert words in faults[name.replace("_", "-")]


def evidence(result, topic):
    return [result.exchanges[number - 1] for number in result.findings[topic][0].requests]


def reading_as(partner, change):
    """Let the partner answer as if `change` had been made to each request's arguments."""
    partner.spoil = lambda request, _: partner.answer(Request(request.path, change(request.arguments), {}))


def without(*names):
    return lambda arguments: {name: value for name, value in arguments.items() if name not in names}


def replacing(pattern, new, when=lambda request: True):
    return lambda request, answer: Answer(re.sub(pattern, new, answer.body)) if when(request) else answer


def is_dated(arguments):
    return bool(arguments.keys() & {"from", "until"})


@pytest.mark.parametrize("granularity", ["YYYY-MM-DD", "YYYY-MM-DDThh:mm:ssZ"])
@pytest.mark.parametrize("sets", [(), ("maps", "letters")])
def test_a_sound_partner_has_no_fault_and_everything_is_tried(partner, granularity, sets):
    partner.granularity = granularity
    partner.items[identifier(4)].deleted = True
    result = check(partner, *sets)
    assert not result.has_fault and not found(result, "not-tried")
    assert found(result, "note").keys() <= {"identify"}
    assert list(result.findings) == list(TOPICS)
    assert len(result.exchanges) == len(partner.requests)


@pytest.mark.parametrize("count", [0, 1, 10])
def test_a_small_partner_with_one_datestamp_has_no_fault(count):
    partner = Partner(count, page_size=50)
    with serve(partner):
        assert_only(check(partner))


@pytest.mark.parametrize("after", [6, 11, 20])
def test_an_edit_during_the_check_is_no_fault(partner, after):
    def edit(request, answer):
        if len(partner.requests) == after:
            partner.items[identifier(2)].datestamp = partner.now()
            partner.items[identifier(99)] = Item("新件", partner.now(), sets=("maps",))
        return answer

    partner.spoil = edit
    assert_only(check(partner))


def test_a_format_that_is_not_offered(partner):
    assert_only(check(partner, prefix="mods"), formats="mods is not among", list="cannotDisseminateFormat")


@pytest.mark.parametrize(("hours", "words"), [(8, "UTC+8"), (-3.5, "UTC-3.5"), (-72, "clock is wrong")])
def test_a_wrong_response_date(partner, hours, words):
    partner.clock = written(datetime.now(UTC) + timedelta(hours=hours))
    assert_only(check(partner), clock=words)


@pytest.mark.parametrize(
    ("datestamp", "words"),
    [("2999-01-01T00:00:00Z", "future"), ("2020-13-45", "cannot be read"), ("2020-01-11", "declared form")],
)
def test_a_wrong_datestamp(partner, datestamp, words):
    partner.items[identifier(2)].datestamp = datestamp
    result = check(partner)
    assert_only(result, datestamps=words)
    assert identifier(2) in found(result)["datestamps"]


@pytest.mark.parametrize("name", ["from", "until"])
def test_an_ignored_bound(partner, name):
    reading_as(partner, without(name))
    assert_only(check(partner), bounds=f"{name} is ignored")


@pytest.mark.parametrize(("mark", "words"), [("-", "as days"), ("T", "as times")])
def test_refused_dates(partner, mark, words):
    def refuse(request, answer):
        dates = request.arguments.get("from", "") + request.arguments.get("until", "")
        return partner.error("badArgument") if mark in dates else answer

    partner.spoil = refuse
    assert_only(check(partner), bounds=words)


@pytest.mark.parametrize("hours", [8, -5.5])
def test_bounds_read_in_another_time_zone(partner, hours):
    def local(arguments):
        times = {name: moment(arguments[name]) for name in ("from", "until") if "T" in arguments.get(name, "")}
        return arguments | {name: written(time - timedelta(hours=hours)) for name, time in times.items()}

    reading_as(partner, local)
    assert_only(check(partner), time_zone=f"{hours:+g} hours")


def test_a_lagging_default_until(partner):
    reading_as(partner, lambda arguments: {"until": "2020-04-01"} | arguments)
    assert_only(check(partner), default_until=identifier(11), undated="with and without dates")


@pytest.mark.parametrize(
    ("instead", "words"),
    [(b'<error code="cannotDisseminateFormat"/>', "cannotDisseminateFormat"), (b"<ListRecords/>", "empty list")],
)
def test_an_empty_period_in_the_wrong_words(partner, instead, words):
    partner.spoil = replacing(b'<error code="noRecordsMatch"/>', instead)
    assert_only(check(partner), empty_period=words)


def test_a_list_that_ends_early(partner):
    partner.spoil = replacing(rb"[^>]*</resumptionToken>", b"</resumptionToken>", lambda r: r.list_page == 3)
    assert_only(check(partner), list="after 9 records", omissions=identifier(10))


def test_a_list_that_never_offers_a_token(partner):
    partner.spoil = replacing(rb"<resumptionToken.*</resumptionToken>", b"")
    assert_only(check(partner), omissions="offers no token")


def test_a_list_that_shifts(partner):
    def shift(request, answer):
        if request.list_page == 1 and "resumptionToken" not in request.arguments and partner.lists:
            keys = list(partner.lists.values())[-1]
            if len(keys) == len(partner.items):
                keys.append(keys.pop(0))
        return answer

    partner.spoil = shift
    assert_only(check(partner), order=identifier(1))


def test_an_error_after_records(partner):
    ending = b'</ListRecords><error code="badArgument"/>'
    partner.spoil = replacing(rb"<resumptionToken.*</ListRecords>", ending, lambda request: request.page == 2)
    result = check(partner)
    assert_only(result, list="after its records")
    assert 'code="badArgument"' in evidence(result, "list")[0].excerpt


def test_no_records_match_in_mid_list(partner):
    partner.spoil = lambda request, answer: partner.error("noRecordsMatch") if request.page == 3 else answer
    assert_only(check(partner), list="middle of the list")


def test_a_list_refused_as_too_large(partner):
    partner.spoil = lambda _, answer: Answer(b"Too many", 413) if b'Size="11"' in answer.body else answer
    result = check(partner)
    assert_only(result, list="too large")
    assert [(each.status, each.excerpt) for each in evidence(result, "list")] == [(413, "Too many")]


def test_a_list_that_is_empty_without_dates(partner):
    select = partner.select
    partner.select = lambda arguments: select(arguments) if is_dated(arguments) else []
    assert_only(check(partner), undated="Without dates")


def test_a_stale_cache(partner):
    cache = deepcopy(partner.items)
    partner.items[identifier(12)] = Item("新件", "2021-01-01T00:00:00Z")
    select = partner.select
    partner.select = lambda arguments: [key for key in select(arguments) if is_dated(arguments) or key in cache]
    assert_only(check(partner), undated=identifier(12))


def test_a_token_that_needs_its_prefix(partner):
    def refuse(request, answer):
        return (
            partner.error("badArgument") if request.list_page and "metadataPrefix" not in request.arguments else answer
        )

    partner.spoil = refuse
    result = check(partner)
    assert_only(result, tokens="metadataPrefix")
    assert ["metadataPrefix" in each.url for each in evidence(result, "tokens")] == [False, True]


def test_a_token_that_is_always_refused(partner):
    partner.spoil = lambda request, answer: partner.error("badResumptionToken") if request.page > 1 else answer
    assert "refuses a token" in found(check(partner))["tokens"]


def test_one_identifier_for_all(partner):
    partner.spoil = replacing(rb"<identifier>[^<]*", f"<identifier>{identifier(1)}".encode())
    assert identifier(1) in found(check(partner))["identifiers"]


def test_headers_that_disagree_with_the_records(partner):
    select = partner.select
    partner.select = lambda arguments: select(arguments)[arguments["verb"] == "ListIdentifiers" :]
    assert_only(check(partner), headers=identifier(1))


@pytest.mark.parametrize(("key", "words"), [("none", "although it is listed"), (identifier(1), "without an error")])
def test_get_record(partner, key, words):
    reading_as(partner, lambda arguments: arguments | {"identifier": key})
    assert_only(check(partner), get_record=words)


def test_a_record_that_breaks_its_page_is_named(partner):
    partner.items[identifier(5)].title = "poison"
    partner.spoil = lambda _, answer: Answer(b"oops", 500) if b"poison" in answer.body else answer
    result = check(partner)
    assert identifier(5) in found(result)["breaking-record"]
    assert found(result).keys() <= {"list", "breaking-record", "sets"}
    assert [each.status for each in evidence(result, "breaking-record")] == [500, 500]


@pytest.mark.parametrize(
    ("raw", "verdict", "words"),
    [
        ("<dc:type>上<i>冊</dc:type>", "fault", "cannot be read"),
        ("<dc:type>AT&T</dc:type>", "fault", "mended"),
        ("<dc:type>R&amp;amp;D</dc:type>", "note", "escaped twice"),
    ],
)
def test_a_damaged_record_is_named_and_shown(partner, raw, verdict, words):
    partner.items[identifier(5)].raw = raw
    [finding] = check(partner).findings["xml"]
    assert finding.verdict == verdict and words in finding.text and identifier(5) in finding.text
    assert raw in finding.record


def test_an_unknown_set_and_an_empty_one(partner):
    assert_only(check(partner, "mpas"), sets="did you mean “maps”")
    select = partner.select
    partner.select = lambda arguments: [] if arguments.get("set") == "maps" else select(arguments)
    result = check(partner, "maps", "letters")
    assert not result.has_fault and "“maps” has no records" in found(result, "note")["sets"]
    assert "set=letters" in evidence(result, "list")[0].url


@pytest.mark.parametrize("sets", [(), ("maps",)])
def test_an_ignored_set(partner, sets):
    reading_as(partner, without("set"))
    result = check(partner, *sets)
    assert_only(result, sets="set is ignored")
    assert "no-such-set" in evidence(result, "sets")[1].url


def test_a_token_that_forgets_its_set(partner):
    def forget(request, answer):
        if "set" in request.arguments:
            partner.lists[list(partner.lists)[-1]] = list(partner.items)
        return answer

    partner.spoil = forget
    assert_only(check(partner, "maps"), sets="forgets the set")


def test_redirects(partner):
    partner.spoil = lambda r, answer: answer if r.path == "/new" else Answer(b"", 302, {"Location": "/new"})
    assert_only(check(partner), redirects="drops")
    partner.spoil = lambda r, answer: (
        answer if r.path == "/new" else Answer(b"", 301, {"Location": f"/new?{urlencode(r.arguments)}"})
    )
    result = check(partner)
    assert not result.has_fault and "/new" in found(result, "note")["redirects"]


def test_a_static_repository(partner):
    records = "".join(map(partner.record, partner.items)).replace("<record>", f'<record xmlns="{OAI}">')
    file = f'<Repository xmlns="{OAI}static-repository"><ListRecords metadataPrefix="oai_dc">{records}</ListRecords>'
    partner.spoil = lambda *_: Answer(f"{file}</Repository>".encode())
    result = check(partner)
    assert not result.has_fault and "static repository" in found(result, "note")["identify"]
    assert len(partner.requests) == 2
    assert_only(check(partner, "maps"), sets="no sets")


def test_a_long_list_is_read_only_in_part(partner):
    partner.items |= {identifier(number): Item("件") for number in range(12, 500)}
    result = check(partner)
    assert not result.has_fault and "The rest was not tried" in found(result, "fine")["list"]
    assert max(request.list_page for request in partner.requests) == Limits().pages


def test_the_limit_on_requests(partner):
    result = check(partner, limits=Limits(requests=5))
    assert len(partner.requests) == 5 and not result.has_fault
    assert "limit of 5 requests" in found(result, "not-tried")["get-record"]


def test_the_limit_on_time_holds_against_a_server_that_drips(partner):
    partner.spoil = lambda request, answer: Answer(answer.body, pause=0.01) if request.page else answer
    began = time.monotonic()
    result = check(partner, limits=Limits(seconds=1))
    assert time.monotonic() - began < 3
    assert "limit of 1 seconds" in found(result, "not-tried")["list"]


def test_a_server_that_hangs_is_asked_once(partner):
    partner.spoil = lambda _, answer: Answer(answer.body, pause=0.01)
    assert_only(check(partner, timeout=0.2), identify="did not answer")
    assert len(partner.requests) == 1


def test_a_long_pause_ends_the_check(partner, sleeps):
    partner.spoil = lambda request, answer: Answer(b"", 503, {"Retry-After": "50"}) if request.page else answer
    result = check(partner)
    assert "longer pause" in result.stopped and len(partner.requests) == 3 and not sleeps


def test_a_source_from_the_web_reaches_no_private_address(partner):
    assert_only(check(partner, public_only=True), identify="not a public address")
    assert not partner.requests


@pytest.mark.parametrize("padding", [464, 475])
def test_no_secret_is_shown_wherever_the_excerpt_is_cut(partner, padding):
    echo = f"{'x' * padding} {KEY} {PASSWORD} {'y' * 2000} {KEY} {'z' * (padding - 240)}".encode()
    partner.items[identifier(1)].raw = f"<dc:type>{KEY} & more</dc:type>"
    partner.spoil = lambda request, answer: Answer(echo, 500) if request.page == 2 else answer
    result = check(partner, address=f"{partner.url.replace('//', f'//reader:{PASSWORD}@')}/{KEY}?key={KEY}")
    for form in ("text", "html", "json"):
        shown = render(worded(result, Wording()), form).decode()
        assert not re.search(f"{KEY[:3]}|{KEY[-4:]}|{PASSWORD[:4]}", shown)


@pytest.mark.parametrize("language", ["en", "zh-Hant"])
def test_the_page_stands_alone_and_a_partners_text_stays_text(partner, language):
    hostile = "<script>alert(1)</script><img src=x>\x1b[2J"
    partner.spoil = lambda request, answer: Answer(hostile.encode(), 500) if request.page == 2 else answer
    page = worded(check(partner), Wording(language))
    document = html.fromstring(render(page, "html"))
    assert not document.xpath("//script | //img | //link")
    assert "<script>alert(1)</script>" in document.xpath("string(//section//pre)")
    assert {href[1:] for href in document.xpath("//a/@href")} <= set(document.xpath("//@id"))
    assert ("協定的要求" in document.text_content()) == (language == "zh-Hant")
    assert b"\x1b" not in render(page, "text")
