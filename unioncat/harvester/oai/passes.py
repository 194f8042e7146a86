"""Single passes through a partner's lists: kept to their set, counted, and ended by a failure."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from datetime import datetime
from functools import cached_property, partial
from time import monotonic

from unioncat.datestamps import LARGEST_OFFSET, moment
from unioncat.endpoint_state import Workaround
from unioncat.harvester.faults import FAILURES, HarvestError, RefusalError
from unioncat.harvester.oai import sets
from unioncat.harvester.oai.endpoint import Endpoint, ListRequest, Page
from unioncat.harvester.oai.evidence import Reading, check_identifiers, one_identifier
from unioncat.harvester.oai.periods import DAY, EARLIEST, Period
from unioncat.messages import Message
from unioncat.native import Native

_MOST_TIMEOUTS = 20
_FATAL = ("cannotDisseminateFormat", "noSetHierarchy")


class Passes:
    """One run's passes through the lists of one endpoint, in one format, and what they have shown."""

    def __init__(self, endpoint: Endpoint, prefix: str) -> None:
        self._endpoint, self._state, self._prefix = endpoint, endpoint.state, prefix
        self._ignored: dict[str, bool] = {}
        self._wasted_seconds = 0.0
        self.requests = 0  # for the pages of ListRecords
        self.newest: dict[str, datetime] = {}  # datestamp, by set
        self.sound_identifier = ""  # of a record that a page has brought
        self.labels_are_partial = False  # a member's header need not name our set

    @property
    def by_day(self) -> bool:
        return bool(self._state.by_day) or self._state.uses(Workaround.EARLY_FROM)

    @property
    def earliest(self) -> datetime:
        return self.start_of_time or EARLIEST

    @cached_property
    def start_of_time(self) -> datetime | None:
        """Return the earliest `from` that the partner takes, or None if it is down or pays no heed to dates."""

        def heeds(start: datetime) -> bool:
            period = Period(start, start + DAY)
            try:
                found = self._endpoint.first_page(ListRequest(self._prefix, "", period, attempts=1)).natives
            except RefusalError as refusal:
                if refusal.code == "cannotDisseminateFormat" or refusal.is_too_large:
                    return True
                raise
            return not any(period.is_far_from(time) for each in found if (time := moment(each.datestamp)))

        with suppress(*FAILURES):
            try:
                return EARLIEST if heeds(EARLIEST) else None
            except RefusalError:
                declared = moment(self._endpoint.identify().earliest_datestamp)
                return declared if declared and heeds(declared) else None
        return None

    def whole_period(self) -> Period:
        return Period(self.earliest if self._state.uses(Workaround.ALWAYS_DATED) else None)

    def reading(self, spec: str, period: Period) -> Reading:
        return Reading(ListRequest(self._prefix, spec, period), self._state)

    def first_headers(self, spec: str, period: Period) -> list[Native]:
        """Return the first page of a period, in the cheapest form that the partner offers."""
        for verb in ("ListIdentifiers", "ListRecords"):
            with suppress(*FAILURES):
                return self._endpoint.first_page(ListRequest(self._prefix, spec, period, verb, 2)).natives
        return []

    def read(self, reading: Reading, token: str | None = None) -> Iterator[Page]:
        """Yield one pass through a list, kept to its set. A failure that another way may get round ends the pass."""
        request, began = reading.request, monotonic()
        chooser = sets.SetFilter(request.set_spec, partial(self._ignores_set, request)) if request.set_spec else None
        last: list[Native] = []
        try:
            for page in self._endpoint.listing(request, token):
                check_identifiers(page.natives)
                members = chooser.members(page) if chooser else page.natives
                reading.strayed = bool(chooser and chooser.strayed)
                reading.add(page, members if reading.strayed else page.natives)
                if request.verb == "ListRecords":
                    self.requests += 1
                    self.sound_identifier = next(
                        (e.identifier for e in members if e.kind == "xml"), self.sound_identifier
                    )
                    self._note_newest(members if reading.strayed else page.natives, request.set_spec)
                if reading.strayed:
                    self._state.remember(Workaround.SET_FILTER)
                last = page.natives[-1:] or last
                yield replace(page, natives=members)
        except FAILURES as fault:
            self._note_failure(reading, fault, monotonic() - began)
        reading.note_page_size()
        self.labels_are_partial |= bool(chooser and not chooser.names_members)
        if reading.received > 2 and not reading.failure and reading.pages > 2 and reading.distinct == 1:
            raise one_identifier(last[0].identifier, reading.received)
        if chooser and self._ignored.get(request.set_spec) and not (chooser.has_labels or request.period.is_dated):
            raise HarvestError(
                Message(
                    "the partner ignores the set “{set}”, and its headers name no sets, so nothing was taken",
                    set=request.set_spec,
                )
            )

    def _note_failure(self, reading: Reading, fault: HarvestError, seconds: float) -> None:
        request, code = reading.request, fault.code if isinstance(fault, RefusalError) else ""
        if code == "cannotDisseminateFormat" and request.period.is_dated and not reading.pages:
            # An empty list is checked against one that must have records, which shows if the format has really gone.
            self._state.remember(Workaround.WRONG_FORMAT_IS_EMPTY)
            reading.add(Page([], None, None, 0, first=True), [])
            return
        if request.verb == "ListRecords" and isinstance(fault, RefusalError) and not reading.pages:
            if request.set_spec and code in ("noSetHierarchy", "badArgument") and not request.period.is_dated:
                sets.check_exists(self._endpoint, request.set_spec)
            if code in _FATAL:
                raise fault
        reading.failure = fault
        self._wasted_seconds += 0 if reading.pages else seconds
        if self._wasted_seconds > _MOST_TIMEOUTS * self._endpoint.timeout:
            raise fault

    def _note_newest(self, natives: list[Native], spec: str) -> None:
        """Note the latest datestamp, unless it is further in the future than a time zone can explain."""
        limit = self._endpoint.now() + LARGEST_OFFSET
        for datestamp in sorted({each.datestamp for each in natives}, reverse=True):
            if (time := moment(datestamp)) and time <= limit:
                self.newest[spec] = max(self.newest.get(spec, time), time)
                return

    def _ignores_set(self, request: ListRequest, other: str) -> bool:
        spec = request.set_spec
        if spec not in self._ignored:
            self._ignored[spec] = sets.ignores_set(self._endpoint, request, other)
        if self._ignored[spec]:
            self._state.remember(Workaround.SET_FILTER)
        return self._ignored[spec]
