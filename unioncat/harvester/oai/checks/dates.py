"""Checks of datestamps, and of the `from` and `until` with which a harvest asks for what has changed."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from datetime import datetime, timedelta

from unioncat.datestamps import midnight, moment, written
from unioncat.harvester.faults import FAILURES, RefusalError
from unioncat.harvester.oai.checks.description import CLOCK_TOLERANCE, DAY_FORM, SECOND_FORM
from unioncat.harvester.oai.checks.findings import Finding, UntriedError, fault, fine, note
from unioncat.harvester.oai.checks.visit import NO_DATES, Visit
from unioncat.harvester.oai.endpoint import DAYS, SECONDS
from unioncat.harvester.oai.periods import DAY, MARGIN, SECOND, Period
from unioncat.messages import Message
from unioncat.native import Native

_ZONES = [timedelta(minutes=minutes) for minutes in range(-14 * 60, 14 * 60 + 1, 15)]


def datestamps(visit: Visit) -> Iterator[Finding]:
    listing = visit.sample()
    form, name = (DAY_FORM, DAYS) if visit.by_day else (SECOND_FORM, SECONDS)
    latest = visit.now() + CLOCK_TOLERANCE
    natives = [each for each in listing.natives if each.identifier and (each.datestamp or each.kind != "unreadable")]
    readable = [(each, time) for each in natives if (time := moment(each.datestamp))]

    def examples(found: list[Native]) -> dict[str, object]:
        first, quoted = found[0], visit.recorder.quoted
        return {"count": len(found), "datestamp": quoted(first.datestamp), "identifier": quoted(first.identifier)}

    def asked(found: list[Native]) -> list[int]:
        return [listing.brought_by[found[0].identifier]]

    if unreadable := [each for each in natives if not moment(each.datestamp)]:
        text = Message(
            "Datestamps that cannot be read: {count:,}, such as “{datestamp}” of {identifier}.", **examples(unreadable)
        )
        yield fault(text, asked(unreadable))
    if future := [each for each, time in readable if time > latest]:
        text = Message("Datestamps in the future: {count:,}, such as {datestamp} of {identifier}.", **examples(future))
        yield fault(text, asked(future))
    if odd := [each for each, _ in readable if visit.by_day is not None and not form.fullmatch(each.datestamp)]:
        text = Message(
            "Datestamps that are not in the declared form {form}: {count:,}, such as {datestamp} of {identifier}.",
            form=name, **examples(odd),
        )  # fmt: skip
        yield fault(text, asked(odd))
    if early := [each for each, time in readable if visit.earliest and time < midnight(visit.earliest)]:
        text = Message(
            "Datestamps before earliestDatestamp: {count:,}, such as {datestamp} of {identifier}.", **examples(early)
        )
        yield note(text, asked(early))
    if not (unreadable or future or odd or early):
        yield fine(Message("The datestamps are well written, and none is in the future."), listing.requests)


def bounds(visit: Visit) -> Iterator[Finding]:
    times = visit.times()
    oldest, newest = times[0], times[-1]
    try:
        visit.first_records(Period(oldest, oldest), by_day=True)
    except FAILURES as failure:
        if not (isinstance(failure, RefusalError) and failure.is_too_large):
            yield fault(Message("from and until do not work as days: {cause}.", cause=failure), visit.last_request)
            return
    found = []
    if visit.by_day is False:
        try:
            visit.first_records(Period(oldest, oldest), by_day=False)
            visit.takes_times = True
        except FAILURES as failure:
            if not (isinstance(failure, RefusalError) and failure.is_too_large):
                text = Message("from and until do not work as times, which Identify declares: {cause}.", cause=failure)
                found.append(fault(text, visit.last_request))
    beyond = {
        "from": [Period(midnight(time) + 2 * MARGIN) for time in (newest, oldest)],
        "until": [Period(None, midnight(time) - 2 * MARGIN) for time in (oldest, newest)],
    }
    ignored = [finding for name, periods in beyond.items() if (finding := _ignored(visit, name, periods))]
    visit.heeds_dates = not ignored
    yield from found + ignored or [fine(Message("from and until are accepted, and narrow the list."))]


def _ignored(visit: Visit, name: str, periods: list[Period]) -> Finding | None:
    """Ask for the first of the periods that is not refused, as one beyond all of a partner's records may be."""
    for period in periods:
        with suppress(RefusalError):
            for each in visit.first_records(period, by_day=True):
                if (time := moment(each.datestamp)) and period.is_far_from(time):
                    text = Message(
                        "{argument} is ignored: {identifier} is listed, although its datestamp is {datestamp}.",
                        argument=name, identifier=visit.recorder.quoted(each.identifier), datestamp=written(time),
                    )  # fmt: skip
                    return fault(text, visit.last_request)
            break
    return None


def time_zone(visit: Visit) -> Iterator[Finding]:
    """Ask for a record by its own datestamp. If that does not bring it, look for the time that does."""
    times = visit.times()
    if not visit.heeds_dates:
        raise UntriedError(NO_DATES)
    by_day = not visit.takes_times or all(time == midnight(time) for time in times)
    unit, time = (DAY, midnight(times[len(times) // 2])) if by_day else (SECOND, times[len(times) // 2])

    def brings(start: timedelta, end: timedelta) -> bool:
        try:
            found = visit.first_records(Period(time + start, time + end), by_day=by_day)
        except RefusalError:
            raise UntriedError(NO_DATES) from None
        return any(_is_at(each, time, by_day) for each in found)

    datestamp = written(time, by_day=by_day)
    if brings(timedelta(), timedelta()):
        yield fine(Message("A record is found by its own datestamp."))
        return
    missed = visit.last_request
    if brings(-unit, unit):
        text = Message("A record stamped {datestamp} is found only if the period is widened.", datestamp=datestamp)
        yield (fault if by_day else note)(text, missed + visit.last_request)
        return
    zones = [] if by_day else _ZONES
    while len(zones) > 1:
        half = zones[: len(zones) // 2]
        zones = half if brings(half[0] - unit, half[-1] + unit) else zones[len(half) :]
    if zones and brings(zones[0] - unit, zones[0] + unit):
        text = Message(
            "A record stamped {datestamp} is found by asking for {asked}: from and until are read in another time "
            "zone, {hours:+g} hours from the datestamps.",
            datestamp=datestamp, asked=written(time + zones[0]), hours=zones[0] / timedelta(hours=1),
        )  # fmt: skip
        yield fault(text, missed + visit.last_request)
    else:
        yield fault(Message("A record stamped {datestamp} is not found by that date.", datestamp=datestamp), missed)


def _is_at(native: Native, time: datetime, by_day: bool) -> bool:
    found = moment(native.datestamp)
    return bool(found and (midnight(found) if by_day else found) == time)


def empty_period(visit: Visit) -> Iterator[Finding]:
    main = visit.the_list()
    if main.reading.failure and not (main.refusal and main.refusal.is_too_large):
        visit.sample()
    # Some servers refuse a `from` in the future; the present is then the emptiest period there is.
    for start, by_day in ((visit.now() + MARGIN, True), (visit.endpoint.now(), not visit.takes_times)):
        try:
            natives = visit.ask_period(Period(start), by_day=by_day).natives
        except RefusalError as refusal:
            if refusal.code == "badArgument":
                continue
            yield _judge_refusal(refusal)
            return
        if natives:
            break
        yield fault(Message("An empty period is answered with an empty list, and no error."))
        return
    raise UntriedError(Message("No empty period could be asked for."))


def _judge_refusal(refusal: RefusalError) -> Finding:
    if refusal.code != "noRecordsMatch":
        answer = refusal.code or f"HTTP {refusal.status}"
        return fault(Message("An empty period is answered with {answer}.", answer=answer[:40]))
    if refusal.status != 200:
        return note(
            Message(
                "noRecordsMatch comes with HTTP {status}, which some harvesters take for a failure.",
                status=refusal.status,
            )
        )
    return fine(Message("An empty period is answered with {answer}.", answer=refusal.code))
