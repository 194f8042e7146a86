"""Checks of sets: whether each exists and has records, and whether its list keeps to it."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

from unioncat.harvester.faults import FAILURES, BrokenListError, HarvestError, RefusalError
from unioncat.harvester.oai import sets
from unioncat.harvester.oai.checks.findings import Finding, UntriedError, Verdict, fault, fine, note
from unioncat.harvester.oai.checks.visit import FEW_PAGES, Visit
from unioncat.harvester.oai.endpoint import Page
from unioncat.messages import Message

MOST_SETS = 5


def set_lists(visit: Visit) -> Iterator[Finding]:
    """Try the sets that were named, or else one of the partner's. The first sound named set serves the other checks."""
    if visit.sets and visit.is_static:
        yield fault(Message("A static repository has no sets."), ())
        return
    if visit.is_static or not (specs := visit.sets or _some_set(visit)):
        yield fine(Message("It has no sets."))
        return
    for spec in specs[:MOST_SETS]:
        yield _try(visit, spec)
    if rest := specs[MOST_SETS:]:
        yield Finding(Verdict.UNTRIED, Message("These sets were not tried: {names}.", names=", ".join(rest)[:500]), ())


def _some_set(visit: Visit) -> list[str]:
    """Return a set that a record has named, which must have members, or else the first that is listed."""
    try:
        root = visit.ask(verb="ListSets").root
    except RefusalError as refusal:
        if refusal.code in ("noSetHierarchy", "noRecordsMatch"):
            return []
        raise
    named = [spec for each in (visit.main.natives if visit.main else ()) for spec in each.sets]
    return [*named, *filter(None, ((each.text or "").strip() for each in root.iter("{*}setSpec")))][:1]


def _try(visit: Visit, spec: str) -> Finding:
    request, shown = replace(visit.request(), set_spec=spec), visit.recorder.quoted(spec)
    chooser = sets.SetFilter(spec, lambda _: False)  # a partner that ignores sets is found by another request
    strays: list[int] = []

    def watch(page: Page) -> None:
        try:
            chooser.members(page)
        except BrokenListError:
            chooser.strayed = True
        strays.extend(visit.last_request if chooser.strayed else ())

    listing = visit.read(request, FEW_PAGES, watch)
    failure = listing.reading.failure
    if not listing.natives:
        if cause := _unknown(visit, spec):
            return fault(Message("The set cannot be harvested: {cause}", cause=cause))
        if not failure:
            text = Message("The set “{set}” has no records.", set=shown)
            return note(text) if visit.sets else Finding(Verdict.UNTRIED, text)
    elif _is_ignored(visit, spec):
        text = Message("set is ignored: one that does not exist brings the same records as “{set}”.", set=shown)
        return fault(text, [*listing.requests[:1], visit.last_request[0] - 1])
    elif strays:
        text = Message("A token forgets the set “{set}”: later pages hold records of other sets.", set=shown)
        return fault(text, [listing.requests[0], strays[0]])
    if visit.sets and not visit.spec:
        visit.spec = spec
    if failure and visit.main and visit.main.reading.failure:
        return Finding(Verdict.UNTRIED, Message("The set's list fails, as the whole list does."))
    if failure:
        text = Message("The list of the set “{set}” fails: {cause}.", set=shown, cause=failure)
        return fault(text, listing.ending)
    return fine(Message("The list of the set “{set}” keeps to it.", set=shown))


def _is_ignored(visit: Visit, spec: str) -> bool:
    with suppress(*FAILURES):
        return sets.ignores_set(visit.endpoint, replace(visit.request(), set_spec=spec, attempts=1))
    return False


def _unknown(visit: Visit, spec: str) -> HarvestError | None:
    """Return why the set does not exist, if ListSets is short enough to show that."""
    with suppress(UntriedError), visit.recorder.allowing(visit.recorder.limits.pages):
        try:
            sets.check_exists(visit.endpoint, spec)
        except HarvestError as error:
            return error
    return None
