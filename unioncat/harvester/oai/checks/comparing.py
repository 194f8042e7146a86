"""Checks that ask for the same records in two ways, and compare the answers."""

from __future__ import annotations

from collections.abc import Iterator
from datetime import timedelta

from unioncat.datestamps import compare, midnight, moment
from unioncat.endpoint_state import Workaround
from unioncat.harvester.faults import RefusalError
from unioncat.harvester.oai.checks.findings import Finding, UntriedError, fault, fine, note
from unioncat.harvester.oai.checks.visit import FEW_PAGES, NO_DATES, NO_RECORDS, Listing, Visit
from unioncat.harvester.oai.evidence import Sign
from unioncat.harvester.oai.periods import EARLIEST, MARGIN, Period
from unioncat.messages import Message

_FAR_AHEAD = timedelta(days=3650)
_RECENT = timedelta(days=7)


def undated(visit: Visit) -> Iterator[Finding]:
    """Compare the list without dates with one whose dates take in everything."""
    main = _comparable(visit)
    for period in (
        Period(EARLIEST, visit.now() + _FAR_AHEAD),
        Period(visit.earliest or EARLIEST, visit.endpoint.now()),
    ):
        dated = visit.read(visit.request(period), _pages_to_match(main))
        if dated.natives or not dated.refusal or dated.refusal.is_too_large:
            break
    if not dated.natives:
        raise UntriedError(NO_DATES if main.natives else NO_RECORDS)
    visit.dated = dated
    if not main.natives:
        text = Message("Without dates the list brings no records, but with from and until it does.")
        yield fault(text, [*main.requests[-1:], dated.brought_by[dated.natives[0].identifier]])
    elif differing := _lasting_differences(visit, main, dated):
        text = Message(
            "Records that differ with and without dates: {count:,}, such as {identifier}. One list may come from a "
            "stale cache.",
            count=len(differing), identifier=visit.recorder.quoted(differing[0]),
        )  # fmt: skip
        yield fault(text, _showing(differing[0], main, dated))
    else:
        yield _agreement(main, dated)


def headers(visit: Visit) -> Iterator[Finding]:
    main = _comparable(visit)
    records = main if main.natives or not visit.dated else visit.dated
    request = visit.request(records.reading.request.period, "ListIdentifiers")
    listed = visit.headers = visit.read(request, _pages_to_match(records))
    if failure := listed.reading.failure:
        if records.reading.failure:
            raise UntriedError(Message("ListIdentifiers fails, as ListRecords does."))
        yield fault(Message("ListIdentifiers fails: {cause}.", cause=failure), listed.ending)
    elif not records.natives and (records.reading.failure or not listed.natives):
        raise UntriedError(NO_RECORDS)
    elif differing := _lasting_differences(visit, records, listed):
        text = Message(
            "Records on which ListIdentifiers and ListRecords disagree: {count:,}, such as {identifier}.",
            count=len(differing), identifier=visit.recorder.quoted(differing[0]),
        )  # fmt: skip
        yield fault(text, _showing(differing[0], records, listed))
    else:
        yield _agreement(records, listed)


def omissions(visit: Visit) -> Iterator[Finding]:
    """Ask for each half of a list that has ended. A limit that cut the whole list short lets a half go further."""
    main = visit.the_list()
    if not main.is_whole:
        raise UntriedError(Message("The list was not read to its end."))
    if not _is_trusted(main):
        raise UntriedError(Message("The list's pages shift, which by itself leaves records out."))
    times = visit.times()
    if not visit.heeds_dates:
        raise UntriedError(NO_DATES)
    known = main.brought_by.keys() | (visit.dated.brought_by if visit.dated else ())
    middle = times[len(times) // 2]
    sizes = []
    for period in (Period(middle), Period(None, middle)):
        half = visit.read(visit.request(period))
        if not half.natives:  # each half holds the middle record
            raise UntriedError(NO_DATES)
        sizes.append(half.reading.received)
        if left_out := [each for each in half.datestamps() if each not in known]:
            again = visit.read(main.reading.request)
            if again.is_whole and (left_out := [each for each in left_out if each not in again.brought_by]):
                yield fault(_left_out(visit, main, left_out[0]), _showing(left_out[0], main, half))
                return
    doubt = main.reading.doubt()
    if doubt and doubt.sign is Sign.CAPPED and max(sizes) >= main.reading.received:
        text = Message(
            "The list has exactly {count:,} records and no token. That may be a limit, but no more could be found.",
            count=main.reading.received,
        )
        yield note(text, main.requests)
    else:
        yield fine(Message("Shorter periods brought no record that the whole list lacks."))


def _left_out(visit: Visit, main: Listing, identifier: str) -> Message:
    found = {"count": main.reading.received, "identifier": visit.recorder.quoted(identifier)}
    if main.reading.pages == 1:
        return Message("The list stops at {count:,} records and offers no token, yet {identifier} exists too.", **found)
    return Message("The list ends early, after {count:,} records: a shorter period also brings {identifier}.", **found)


def default_until(visit: Visit) -> Iterator[Finding]:
    """Ask for the latest changes with an `until` in the future, and with none."""
    main, state = visit.the_list(), visit.endpoint.state
    visit.sample()
    if not visit.heeds_dates:
        raise UntriedError(NO_DATES)
    start = midnight(visit.times()[-1] if main.is_whole else visit.endpoint.now() - _RECENT)
    try:
        ahead = visit.first_records(Period(start, visit.now() + _FAR_AHEAD), by_day=True)
    except RefusalError as refusal:
        if refusal.is_too_large:
            raise UntriedError(NO_DATES) from None
        yield note(Message("An until in the future is refused: {cause}.", cause=refusal))
        return
    if not ahead:
        raise UntriedError(Message("No record has changed lately with which to try this."))
    closed = visit.read(visit.request(Period(start, visit.now() + _FAR_AHEAD)), FEW_PAGES)
    state.remember(Workaround.NO_UNTIL)
    try:
        opened = visit.read(visit.request(Period(start)), FEW_PAGES)
    finally:
        state.forget(Workaround.NO_UNTIL)
    # The list without `until` came second, so it cannot lack a record merely because that is new.
    is_empty = bool(opened.refusal and opened.refusal.code == "cannotDisseminateFormat")
    lacking = [each for each in closed.datestamps() if each not in opened.brought_by]
    if lacking and (opened.is_whole or is_empty):
        text = Message(
            "Without until, the latest changes are left out, such as {identifier}.",
            identifier=visit.recorder.quoted(lacking[0]),
        )
        yield fault(text, _showing(lacking[0], closed, opened))
    elif opened.reading.failure and not opened.natives:
        raise opened.reading.failure
    else:
        yield _agreement(closed, opened)


def _comparable(visit: Visit) -> Listing:
    main = visit.the_list()
    if main.refusal and main.refusal.code == "cannotDisseminateFormat" and not visit.offers_prefix:
        raise UntriedError(NO_RECORDS)
    return main


def _pages_to_match(listing: Listing) -> int:
    """Return how many pages of a second list are worth reading; 0 for as many as the check allows."""
    return 0 if listing.ended or listing.reading.failure else FEW_PAGES


def _differences(one: Listing, other: Listing) -> list[str]:
    """Return the records that have different datestamps in the lists, or that a whole list lacks."""
    ours, theirs = one.datestamps(), other.datestamps()
    period = other.reading.request.period

    def is_expected(datestamp: str) -> bool:
        time = moment(datestamp)
        if not (period.start and period.end):
            return True
        return bool(time and period.start + MARGIN < time < period.end - MARGIN)

    found = [each for each, datestamp in ours.items() if each in theirs and compare(datestamp, theirs[each])]
    if _is_trusted(one):
        found += [each for each in theirs if each not in ours]
    if _is_trusted(other):
        found += [each for each, datestamp in ours.items() if each not in theirs and is_expected(datestamp)]
    return found


def _is_trusted(listing: Listing) -> bool:
    """Whether a record's absence from the list is news. A list that shifts has been reported as that."""
    doubt = listing.reading.doubt()
    return listing.is_whole and not (doubt and doubt.sign is Sign.SHIFTED)


def _lasting_differences(visit: Visit, first: Listing, second: Listing) -> list[str]:
    """Return the differences that remain when the first list is read again, and so come from no edit in between."""
    if not (found := _differences(first, second)):
        return []
    again = visit.read_again(first)
    before, after, lasting = first.datestamps(), again.datestamps(), set(_differences(again, second))
    return [each for each in found if each in lasting and before.get(each) == after.get(each)]


def _showing(identifier: str, *listings: Listing) -> list[int]:
    """Return for each list the request that brought the record, or else its last."""
    numbers = (each.brought_by.get(identifier) or max(each.requests, default=0) for each in listings)
    return list(filter(None, numbers))


def _agreement(one: Listing, other: Listing) -> Finding:
    sizes = one.reading.size, other.reading.size
    if one.is_whole and other.is_whole:
        return fine(Message("The two lists agree."))
    if sizes[0] and sizes[1] and abs(sizes[0] - sizes[1]) > 2:
        text = Message(
            "completeListSize is {one:,} in one list and {other:,} in the other.", one=sizes[0], other=sizes[1]
        )
        return note(text, [*one.requests[:1], *other.requests[:1]])
    return fine(Message("The two lists agree as far as they were read."))
