"""Checks of single records: their identifiers, their XML, GetRecord, and the search for one that breaks its page."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from unioncat.harvester.faults import FAILURES, RefusalError
from unioncat.harvester.oai.checks.findings import Finding, UntriedError, fault, fine, note
from unioncat.harvester.oai.checks.visit import NO_RECORDS, Visit
from unioncat.harvester.oai.evidence import one_identifier
from unioncat.messages import Message, text_of
from unioncat.native import Native
from unioncat.record import Issue

_MOST_KINDS = 5  # of damage, each with one example
_MOST_SUSPECTS = 60
_RECORD_EXCERPT = 1200


def identifiers(visit: Visit) -> Iterator[Finding]:
    listing = visit.sample()
    reading, shared = listing.reading, listing.shared_identifier
    if not shared and reading.received > 2 and reading.distinct == 1 and not reading.failure:
        shared = one_identifier(listing.natives[0].identifier, reading.received).args[0]
    if shared:
        yield fault(Message("Identifiers are not unique: {cause}.", cause=shared), listing.requests[:1])
    else:
        yield fine(Message("Different records have different identifiers."), listing.requests)


def xml(visit: Visit) -> Iterator[Finding]:
    listing = visit.sample()
    if listing is visit.headers:
        raise UntriedError(NO_RECORDS)
    kinds: dict[str, list[tuple[Native, Issue]]] = {}
    for native in listing.natives:
        for issue in native.issues[:1]:
            kinds.setdefault(getattr(issue.message, "id", issue.message), []).append((native, issue))
    found = [_damaged(visit, listing.brought_by, each) for each in list(kinds.values())[:_MOST_KINDS]]
    explained = {listing.brought_by[native.identifier] for each in kinds.values() for native, _ in each}
    # A page that is cut short has been reported as a failure of the list.
    pages = [each for each in listing.exchanges if each.number in listing.brought_by.values() and not visit.is_static]
    if other := [each.number for each in pages if not each.is_utf8]:
        found.append(fault(Message("A response is not in UTF-8."), other[:1]))
    elif broken := [each.number for each in pages if not each.is_well_formed and each.number not in explained]:
        found.append(fault(Message("A response is not well-formed XML outside its records."), broken[:1]))
    yield from found or [fine(Message("Every record that arrived is well-formed."), listing.requests)]


def _damaged(visit: Visit, brought_by: dict[str, int], alike: list[tuple[Native, Issue]]) -> Finding:
    native, issue = alike[0]
    number = brought_by[native.identifier]
    facts = {"count": len(alike), "identifier": visit.recorder.quoted(native.identifier) or "—", "cause": issue.message}
    if native.kind == "unreadable":
        found = fault(Message("Records that cannot be read: {count:,}, such as {identifier}. {cause}", **facts))
    else:
        text = Message("Records that had to be mended: {count:,}, such as {identifier}. {cause}", **facts)
        # Entities that are escaped twice are well-formed, and break no rule of the protocol.
        found = note(text) if visit.recorder.exchanges[number - 1].is_well_formed else fault(text)
    excerpt = visit.recorder.quoted(native.payload.decode(errors="replace"), _RECORD_EXCERPT)
    return replace(found, requests=[number], record=excerpt)


def get_record(visit: Visit) -> Iterator[Finding]:
    known = [each for each in visit.sample().natives if each.kind == "xml"]
    if not known:
        raise UntriedError(NO_RECORDS)
    identifier = known[0].identifier
    shown = visit.recorder.quoted(identifier)
    if visit.endpoint.record(identifier, visit.prefix):
        yield fine(Message("GetRecord gives {identifier}, which is listed.", identifier=shown))
    else:
        yield fault(Message("GetRecord does not give {identifier}, although it is listed.", identifier=shown))
    unknown = f"{identifier.rpartition(':')[0] or 'oai:unioncat.invalid'}:unioncat-no-such-record"
    try:
        natives = visit.ask(verb="GetRecord", identifier=unknown, metadataPrefix=visit.prefix).natives
    except FAILURES as failure:
        if isinstance(failure, RefusalError) and failure.code:
            text = Message("An unknown identifier is answered with {code}.", code=visit.recorder.quoted(failure.code))
            yield (fine if failure.code == "idDoesNotExist" else note)(text)
        else:
            yield fault(Message("An unknown identifier makes the request fail: {cause}.", cause=failure))
    else:
        text = Message("An unknown identifier is answered without an error.")
        yield (note if natives and natives[0].kind == "deleted" else fault)(text)


def breaking_record(visit: Visit) -> Iterator[Finding]:
    """Fetch one by one the records that a failed page should have brought, until one of them fails as well."""
    main = visit.the_list()
    if not main.reading.failure:
        visit.sample()
        yield fine(Message("No page that was read failed."), ())
        return
    if main.refusal and (main.refusal.is_too_large or main.refusal.code):
        raise UntriedError(Message("The list was refused, which does not point to a record."))
    listed = visit.headers.datestamps() if visit.headers else {}
    suspects = [each for each in listed if each not in main.brought_by]
    if not suspects:
        raise UntriedError(Message("ListIdentifiers did not name the records of the page that failed."))
    page_size = len(main.last_page) or _MOST_SUSPECTS
    suspects = suspects[: min(page_size, _MOST_SUSPECTS)]
    for identifier in suspects:
        if cause := _failure_of(visit, identifier):
            asked = [*main.ending, *visit.last_request]
            others = [each for each in listed if each != identifier]
            if others and all(_failure_of(visit, each) for each in dict.fromkeys((others[0], others[-1]))):
                raise UntriedError(Message("GetRecord fails for other records too."))
            shown = visit.recorder.quoted(identifier)
            yield fault(
                Message(
                    "The record {identifier} breaks its page, and fails alone too: {cause}.",
                    identifier=shown,
                    cause=cause,
                ),
                asked,
            )
            return
    yield note(
        Message("Records of the failed page that were fetched one by one: {count}. None failed.", count=len(suspects)),
        main.ending,
    )


def _failure_of(visit: Visit, identifier: str) -> str:
    try:
        visit.endpoint.record(identifier, visit.prefix)
    except FAILURES as failure:
        return text_of(failure)
    return ""
