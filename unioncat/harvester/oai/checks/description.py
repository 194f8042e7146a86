"""Checks of what an endpoint says about itself, and of what every exchange shows: its clock, redirects and lapses."""

from __future__ import annotations

import re
from collections.abc import Iterator
from datetime import timedelta
from itertools import pairwise

from unioncat.datestamps import LARGEST_OFFSET, moment, written
from unioncat.harvester.faults import FAILURES, HarvestError, NoAnswerError
from unioncat.harvester.oai.checks.findings import Finding, UntriedError, fault, fine, note
from unioncat.harvester.oai.checks.visit import Visit
from unioncat.harvester.oai.endpoint import DAYS, SECONDS
from unioncat.messages import Message

DAY_FORM, SECOND_FORM = re.compile(r"\d{4}-\d\d-\d\d"), re.compile(r"\d{4}-\d\d-\d\dT\d\d:\d\d:\d\dZ")
CLOCK_TOLERANCE = timedelta(minutes=5)
_HOUR = timedelta(hours=1)
_REQUIRED = (
    "repositoryName", "baseURL", "protocolVersion", "adminEmail", "earliestDatestamp", "deletedRecord", "granularity",
)  # fmt: skip
_NO_ANSWER = Message("The endpoint gave no answer that the check could go on from.")


def identify(visit: Visit) -> Iterator[Finding]:
    try:
        response = visit.ask(verb="Identify")
    except HarvestError as failure:
        if isinstance(failure, NoAnswerError) or not isinstance(failure, FAILURES):
            visit.recorder.stopped = _NO_ANSWER
        raise
    if response.is_static:
        visit.is_static = True
        yield note(Message("This is a static repository: one file, which unioncat reads whole at each harvest."))
        return
    stated = {name: response.text(f".//{{*}}{name}") for name in _REQUIRED}
    granularity, asked = stated["granularity"], visit.last_request
    visit.by_day = visit.endpoint.state.by_day = "hh" not in granularity.lower()
    visit.earliest = moment(stated["earliestDatestamp"])
    wanting = [name for name, value in stated.items() if not value]
    wanting += ["granularity"] if granularity not in ("", DAYS, SECONDS) else []
    if wanting:
        yield note(Message("These elements are missing or wrongly written: {names}.", names=", ".join(wanting)), asked)
    else:
        yield fine(Message("It names itself “{name}”.", name=visit.recorder.quoted(stated["repositoryName"])), asked)
    if stated["deletedRecord"].lower() == "no":
        yield note(Message("It does not announce deleted records. A weekly full harvest will find them."), asked)


def formats(visit: Visit) -> Iterator[Finding]:
    root = visit.ask(verb="ListMetadataFormats").root
    offered = [(each.text or "").strip() for each in root.iter("{*}metadataPrefix")]
    names = visit.recorder.quoted(", ".join(offered)) or "—"
    visit.offers_prefix = visit.prefix in offered
    if not visit.offers_prefix:
        yield fault(Message("{prefix} is not among its formats: {names}.", prefix=visit.prefix, names=names))
    elif "oai_dc" not in offered:
        yield note(Message("{prefix} is not among its formats: {names}.", prefix="oai_dc", names=names))
    else:
        yield fine(Message("It offers {names}.", names=names))


def clock(visit: Visit) -> Iterator[Finding]:
    answers = [each for each in visit.recorder.exchanges if each.response_date is not None]
    if not answers:
        raise UntriedError(_NO_ANSWER)
    offsets = [
        (time - each.received, each, each.received)
        for each in answers
        if (time := moment(each.response_date or "")) and each.received
    ]
    if not offsets:
        yield fault(Message("responseDate is missing or cannot be read."), [answers[0].number])
        return
    # The first of the closest answers is the one to judge: others may have come from a cache.
    closest = min(abs(each[0]) for each in offsets)
    offset, answer, received = next(each for each in offsets if abs(each[0]) - closest < timedelta(seconds=30))
    times = {"stated": answer.response_date, "ours": written(received)}
    hours, asked = round(offset / _HOUR * 4) / 4, [answer.number]
    if abs(offset) <= CLOCK_TOLERANCE:
        if SECOND_FORM.fullmatch(answer.response_date or ""):
            yield fine(Message("responseDate agrees with our clock."), asked)
        else:
            yield note(Message("responseDate is “{stated}”, where {ours} is the form to use.", **times), asked)
    elif _HOUR / 2 < abs(offset) < LARGEST_OFFSET and abs(offset - hours * _HOUR) <= CLOCK_TOLERANCE / 2:
        text = Message(
            "responseDate said {stated} at {ours}. It seems to be local time (UTC{hours:+g}).", hours=hours, **times
        )
        yield fault(text, asked)
    else:
        text = Message("responseDate said {stated} at {ours}. The server's clock is wrong, unless ours is.", **times)
        yield (fault if abs(offset) > _HOUR else note)(text, asked)


def redirects(visit: Visit) -> Iterator[Finding]:
    exchanges = visit.recorder.exchanges
    if lost := next((each for each in exchanges if each.lost_query), None):
        yield fault(Message("A redirect drops the request's arguments."), [lost.number])
    elif moved := next((each for each in exchanges if each.redirects), None):
        target = moved.redirects[-1][1].partition("?")[0]
        yield note(Message("Requests are redirected to {address}.", address=target), [moved.number])
    elif any(each.status for each in exchanges):
        yield fine(Message("No request was redirected."), ())
    else:
        raise UntriedError(_NO_ANSWER)


def steadiness(visit: Visit) -> Iterator[Finding]:
    exchanges = visit.recorder.exchanges
    lapses = [
        (one.number, again.number)
        for one, again in pairwise(exchanges)
        if one.url == again.url and again.is_sound and not (one.is_sound or one.asks_for_pause)
    ]
    if lapses:
        yield note(Message("Requests that failed, and worked when repeated: {count}.", count=len(lapses)), lapses[0])
    if pauses := [each.number for each in exchanges if each.asks_for_pause]:
        yield note(Message("The server asked for a pause with Retry-After, as it may."), pauses[-1:])
    if not (lapses or pauses):
        if not any(each.is_sound for each in exchanges):
            raise UntriedError(_NO_ANSWER)
        yield fine(Message("No request failed at one moment and worked at the next."), ())
