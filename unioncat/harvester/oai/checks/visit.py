"""What the steps of one check share: the endpoint, and the lists that have been read from it so far."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import UTC, datetime
from time import monotonic

from unioncat.datestamps import moment, written
from unioncat.endpoint_state import EndpointState, Workaround
from unioncat.harvester.faults import FAILURES, HarvestError, RefusalError
from unioncat.harvester.oai import retries
from unioncat.harvester.oai.checks.findings import Exchange, UntriedError
from unioncat.harvester.oai.checks.recording import Recorder
from unioncat.harvester.oai.endpoint import Endpoint, ListRequest, Page
from unioncat.harvester.oai.evidence import Reading, check_identifiers
from unioncat.harvester.oai.periods import Period
from unioncat.harvester.oai.response import Response
from unioncat.messages import Message, text_of
from unioncat.native import Native

FEW_PAGES = 3
_SHARE_OF_TIME = 0.2  # for one list, so that a slow partner's other checks get their turn
_KEPT_OF_RECORD = 200_000
NO_RECORDS = Message("No records arrived with which to try this.")
NO_DATES = Message("Lists with dates do not work well enough to try this.")


@dataclass(slots=True)
class Listing:
    """As much of one list as the check has read."""

    reading: Reading
    natives: list[Native] = field(default_factory=list)  # only those with issues keep their payloads
    brought_by: dict[str, int] = field(default_factory=dict)  # the number of each identifier's request
    exchanges: list[Exchange] = field(default_factory=list)
    ended: bool = False  # the partner said that there is no more
    shared_identifier: str = ""  # what is wrong, if different records have one identifier
    last_token: str = ""
    last_page: list[str] = field(default_factory=list)  # the identifiers that `last_token` led to

    @property
    def requests(self) -> list[int]:
        return [each.number for each in self.exchanges]

    @property
    def ending(self) -> list[int]:
        """Return the request at which the list ended or failed, passing over workarounds that were tried in vain."""
        tried_in_vain = not any(each.is_workaround and each.is_sound for each in self.exchanges)
        return [each.number for each in self.exchanges if not (tried_in_vain and each.is_workaround)][-1:]

    @property
    def refusal(self) -> RefusalError | None:
        return self.reading.failure if isinstance(self.reading.failure, RefusalError) else None

    @property
    def is_whole(self) -> bool:
        return self.ended and not any(each.code for each in self.exchanges[-1:] if self.natives)

    def datestamps(self) -> dict[str, str]:
        """Return the datestamp of each record that is not deleted. A partner need not list its deletions steadily."""
        return {each.identifier: each.datestamp for each in self.natives if each.identifier and each.kind != "deleted"}


class Visit:
    def __init__(self, endpoint: Endpoint, recorder: Recorder, prefix: str, sets: list[str]) -> None:
        self.endpoint, self.recorder, self.prefix, self.sets = endpoint, recorder, prefix, sets
        self.spec = ""  # the set in which lists are tried
        self.by_day: bool | None = None  # as Identify declares
        self.earliest: datetime | None = None
        self.is_static = False
        self.offers_prefix = False
        self.heeds_dates = self.takes_times = False
        self.main: Listing | None = None  # ListRecords without dates
        self.dated: Listing | None = None
        self.headers: Listing | None = None

    @property
    def last_request(self) -> list[int]:
        return [len(self.recorder.exchanges)]

    def now(self) -> datetime:
        """Return the later of the partner's time and ours."""
        return max(self.endpoint.now(), datetime.now(UTC).replace(microsecond=0))

    def request(self, period: Period | None = None, verb: str = "ListRecords") -> ListRequest:
        return ListRequest(self.prefix, self.spec, period or Period(), verb, attempts=2)

    def ask(self, **arguments: str) -> Response:
        """Send exactly these arguments, with none of the client's workarounds."""
        return retries.ask(self.recorder, arguments, self.endpoint.timeout, attempts=2)

    def ask_period(self, period: Period, *, by_day: bool) -> Response:
        bounds = {"from": period.start, "until": period.end}
        dates = {name: written(time, by_day=by_day) for name, time in bounds.items() if time}
        return self.ask(**self.request().arguments(), **dates)

    def first_records(self, period: Period, *, by_day: bool) -> list[Native]:
        """Return the first page of exactly this period, which is empty if the partner says so in any of its ways."""
        try:
            return self.ask_period(period, by_day=by_day).natives
        except RefusalError as refusal:
            if refusal.code in ("noRecordsMatch", "cannotDisseminateFormat"):
                return []
            raise
        except FAILURES:
            if self.main and self.main.reading.failure:  # whatever broke that list may have broken this one
                raise UntriedError(NO_DATES) from None
            raise

    def read(self, request: ListRequest, pages: int = 0, watch: Callable[[Page], None] = lambda _: None) -> Listing:
        """Read a list as a harvest would, up to a number of pages. A failure ends it, and is kept in its reading."""
        limits, exchanges = self.recorder.limits, self.recorder.exchanges
        listing = Listing(Reading(request, EndpointState()))
        before, deadline, token = len(exchanges), monotonic() + limits.seconds * _SHARE_OF_TIME, ""
        try:
            for page in self.endpoint.listing(request):
                if page.first:
                    listing.natives, token = [], ""
                listing.brought_by |= {each.identifier: len(exchanges) for each in page.natives}
                listing.last_token, listing.last_page = token, [each.identifier for each in page.natives]
                watch(page)
                self._add(listing, page)
                listing.ended, token = page.token is None, page.token or ""
                if listing.reading.pages >= min(pages or limits.pages, limits.pages) or monotonic() > deadline:
                    break
        except HarvestError as failure:
            listing.reading.failure = failure
        except UntriedError:
            if not listing.reading.pages:
                raise
        listing.exchanges = exchanges[before:]
        self.is_static |= self.endpoint.state.uses(Workaround.STATIC)
        return listing

    @staticmethod
    def _add(listing: Listing, page: Page) -> None:
        listing.reading.add(page, page.natives)
        try:
            check_identifiers(page.natives)
        except HarvestError as error:
            listing.shared_identifier = text_of(error)
        for each in page.natives:
            sent = (each.received or each.payload)[:_KEPT_OF_RECORD] if each.issues else b""
            kept = Native(each.kind, sent, each.identifier, each.datestamp, issues=each.issues, sets=each.sets)
            listing.natives.append(kept)

    def read_again(self, listing: Listing) -> Listing:
        return self.read(listing.reading.request, max(listing.reading.pages, 1))

    def the_list(self) -> Listing:
        """Return the list without dates, or raise UntriedError if the check did not get so far."""
        if self.main is None:
            raise UntriedError(self.recorder.stopped or NO_RECORDS)
        return self.main

    def sample(self) -> Listing:
        """Return the first list that brought any records, or raise UntriedError."""
        for listing in (self.main, self.dated, self.headers):
            if listing and listing.natives:
                return listing
        raise UntriedError(self.recorder.stopped or NO_RECORDS)

    def times(self) -> list[datetime]:
        """Return in order the readable datestamps of some live records, or raise UntriedError."""
        fresh = self.dated if self.dated and self.dated.natives else self.sample()  # dates get past a cache
        now = self.now()
        if times := sorted(time for time in map(moment, fresh.datestamps().values()) if time and time <= now):
            return times
        raise UntriedError(Message("No record has a datestamp that could be used to try this."))
