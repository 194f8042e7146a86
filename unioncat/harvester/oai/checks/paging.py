"""Checks of the list that a full harvest reads: whether it comes to its end, and how its pages follow each other."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator

from unioncat.endpoint_state import Workaround
from unioncat.harvester.faults import FAILURES
from unioncat.harvester.oai.checks.findings import Finding, UntriedError, fault, fine, note
from unioncat.harvester.oai.checks.visit import Listing, Visit
from unioncat.harvester.oai.evidence import Sign
from unioncat.messages import Message, text_of

_FAIR_ESTIMATE = 0.9  # completeListSize need not be exact
_ONE_PAGE = Message("The list did not go beyond its first page.")


def whole_list(visit: Visit) -> Iterator[Finding]:
    listing = visit.main = visit.read(visit.request())
    reading, last = listing.reading, listing.ending
    doubt, count, size = reading.doubt(), reading.distinct, reading.size
    stops = [each.number for each in listing.exchanges if each.has_token and each.code == "noRecordsMatch"]
    if listing.refusal and listing.refusal.is_too_large:
        yield fault(Message("The list is refused as too large, where it should come in pages."), last)
    elif doubt and doubt.sign is Sign.FAILED:
        yield fault(
            Message("The list fails: {cause}. Records before that: {count:,}.", cause=doubt.reason, count=count), last
        )
    elif stops and listing.ended and size and count >= size and stops[-1:] == last:
        yield note(Message("The last page has a token, which leads to noRecordsMatch."), last)
    elif stops:
        yield fault(Message("A token in the middle of the list was answered with noRecordsMatch."), stops[:1])
    elif not listing.ended:
        text = Message(
            "Nothing went wrong in the pages that were read ({pages}, with {count:,} records). The rest was not tried.",
            pages=reading.pages, count=count,
        )  # fmt: skip
        yield fine(text)
    elif not count:
        yield note(Message("The list is empty."))
    elif size and doubt and doubt.sign is Sign.SHORT:
        text = Message(
            "The list ends after {count:,} records, but completeListSize is {size:,}.", count=count, size=size
        )
        yield (fault if reading.ends_in_full_page or count < size * _FAIR_ESTIMATE else note)(text, last)
    elif size and size < count:
        yield note(
            Message("The list ends after {count:,} records, but completeListSize is {size:,}.", count=count, size=size),
            last,
        )
    else:
        yield fine(Message("The list came to its end. Records: {count:,}.", count=count))


def tokens(visit: Visit) -> Iterator[Finding]:
    listing, state = visit.the_list(), visit.endpoint.state
    resumed = [each for each in listing.exchanges if each.has_token]
    if not resumed:
        raise UntriedError(_ONE_PAGE)
    refused = [each.number for each in resumed if each.code.startswith("bad") and not each.is_workaround]
    if state.uses(Workaround.PREFIX_WITH_TOKEN) or state.uses(Workaround.ARGUMENTS_WITH_TOKEN):
        worked = [each.number for each in resumed if each.status == 200 and not each.code]
        text = Message("A token works only if metadataPrefix or other arguments are sent with it.")
        yield fault(text, [resumed[0].number, *worked[:1]])
    elif refused and listing.reading.failure and listing.ending == refused[-1:]:
        yield fault(Message("The server refuses a token that it has just given."), refused[:1])
    elif refused and not (listing.ended and listing.ending == refused):  # that is an error after records
        yield note(
            Message("The server refused a token that it had just given, and the list was begun again."), refused[:1]
        )
    elif listing.last_token and listing.last_page:
        yield _reissued(visit, listing)
    else:
        raise UntriedError(_ONE_PAGE)


def _reissued(visit: Visit, listing: Listing) -> Finding:
    first = [listing.brought_by[listing.last_page[0]]]
    try:
        again = visit.ask(verb="ListRecords", resumptionToken=listing.last_token).natives
    except FAILURES as failure:
        return note(Message("A token cannot be sent a second time: {cause}.", cause=text_of(failure)))
    if {each.identifier for each in again} != set(listing.last_page):
        return note(Message("A token that is sent a second time brings other records."), first + visit.last_request)
    return fine(Message("A token works alone, and brings the same page when it is sent again."))


def order(visit: Visit) -> Iterator[Finding]:
    listing = visit.the_list()
    if listing.reading.pages < 2:
        raise UntriedError(_ONE_PAGE)
    if listing.shared_identifier or (listing.reading.distinct == 1 and listing.reading.received > 2):
        raise UntriedError(Message("The records cannot be told apart by their identifiers."))
    counts = Counter(each.identifier for each in listing.natives if each.identifier)
    repeated = [identifier for identifier, count in counts.items() if count > 1]
    doubt = listing.reading.doubt()
    shifts = bool(doubt and doubt.sign is Sign.SHIFTED)
    if repeated:
        text = Message(
            "Records that come more than once: {count:,}, such as {identifier}. Where pages shift, others are skipped.",
            count=len(repeated), identifier=visit.recorder.quoted(repeated[0]),
        )  # fmt: skip
        yield (fault if shifts else note)(text, [listing.brought_by[repeated[0]]])
    elif shifts:
        text = Message("The cursor leaps or completeListSize shrinks between pages, so records may be skipped.")
        yield fault(text, listing.requests)
    else:
        yield fine(Message("No record came twice, and the pages follow on from each other."), listing.requests)
