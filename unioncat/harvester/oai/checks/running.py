"""Running the steps of a check in turn, within its limits."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from datetime import UTC, datetime

from unioncat import addresses
from unioncat.harvester.faults import HarvestError
from unioncat.harvester.oai.checks import comparing, dates, description, paging, records, set_lists
from unioncat.harvester.oai.checks.findings import Finding, Limits, Result, UntriedError, Verdict, fault
from unioncat.harvester.oai.checks.recording import Recorder
from unioncat.harvester.oai.checks.topics import TOPICS
from unioncat.harvester.oai.checks.visit import Visit
from unioncat.harvester.oai.endpoint import Endpoint
from unioncat.messages import Message, text_of

Step = Callable[[Visit], Iterator[Finding]]

# In the order in which they are taken. Later ones use the lists that earlier ones have read.
_STEPS: dict[str, Step] = {
    "identify": description.identify,
    "formats": description.formats,
    "list": paging.whole_list,
    "tokens": paging.tokens,
    "order": paging.order,
    "undated": comparing.undated,
    "headers": comparing.headers,
    "identifiers": records.identifiers,
    "xml": records.xml,
    "datestamps": dates.datestamps,
    "get-record": records.get_record,
    "bounds": dates.bounds,
    "empty-period": dates.empty_period,
    "time-zone": dates.time_zone,
    "default-until": comparing.default_until,
    "sets": set_lists.set_lists,
    "omissions": comparing.omissions,
    "breaking-record": records.breaking_record,
    "clock": description.clock,
    "redirects": description.redirects,
    "steadiness": description.steadiness,
}
_FOR_STATIC = ("list", "identifiers", "xml", "sets")
_STATIC = Message("This does not apply to a static repository.")


def check(
    address: str,
    prefix: str,
    sets: Sequence[str] = (),
    *,
    contact: str,
    timeout: float = 30,
    public_only: bool = False,
    allowed_networks: Sequence[str] = (),
    limits: Limits | None = None,
) -> Result:
    """Try an endpoint, and return what was found. Only an address that is not one raises HarvestError."""
    began, limits = datetime.now(UTC), limits or Limits()
    recorder = Recorder(address, contact, public_only, allowed_networks, limits)
    names = list(_STEPS)
    if sets:  # the other lists are then tried within one of them
        names.insert(names.index("list"), names.pop(names.index("sets")))
    with Endpoint(address, contact=contact, timeout=timeout) as endpoint:
        endpoint.transport = recorder
        visit = Visit(endpoint, recorder, prefix, list(sets))
        found = {name: _take(name, visit) for name in names}
    findings = {name: found[name] for name in TOPICS}
    shown = addresses.shown(address)
    return Result(shown, prefix, list(sets), began, limits, findings, recorder.exchanges, recorder.stopped)


def _take(name: str, visit: Visit) -> list[Finding]:
    """Return a step's findings, each with its requests and without the address's secrets."""
    exchanges, found = visit.recorder.exchanges, []
    before = len(exchanges)
    for finding in _findings(name, visit):
        requests = range(before + 1, len(exchanges) + 1) if finding.requests is None else finding.requests
        text = addresses.scrubbed(finding.text, visit.recorder.address)
        found.append(replace(finding, text=text, requests=list(dict.fromkeys(requests))))
        before = len(exchanges)
    return found


def _findings(name: str, visit: Visit) -> Iterator[Finding]:
    try:
        if visit.is_static and name not in _FOR_STATIC:
            raise UntriedError(_STATIC)
        yield from _STEPS[name](visit)
    except UntriedError as reason:
        yield Finding(Verdict.UNTRIED, text_of(reason))
    except HarvestError as failure:
        yield fault(Message("A request failed: {cause}.", cause=failure), visit.last_request)
