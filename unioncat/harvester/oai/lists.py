"""Getting all of a list from a partner that may not give it whole.

A list that shows no sign of a fault costs no further request. A doubtful one is checked against ListIdentifiers, and
what it lacks is fetched with GetRecord. Where that will not do, it is asked for in ever shorter periods.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Generator, Iterator
from dataclasses import dataclass, field, replace
from datetime import datetime

from unioncat.endpoint_state import Workaround
from unioncat.harvester.faults import HarvestError, RefusalError
from unioncat.harvester.oai.endpoint import Endpoint, Page
from unioncat.harvester.oai.evidence import Doubt, Reading, Sign
from unioncat.harvester.oai.fetching import MOST_FAILURES_IN_A_ROW, MOST_FETCHED, Fetcher
from unioncat.harvester.oai.passes import Passes
from unioncat.harvester.oai.periods import Period
from unioncat.messages import Message
from unioncat.native import Native

FEW_LACKING = 200  # up to so many records are fetched one by one; for more, shorter periods take fewer requests
_MOST_FAILED_PERIODS = 5
_MOST_PASSES = 8

Lacking = Callable[[list[Native]], list[Native]]  # of some headers, those whose records the caller still needs


@dataclass(slots=True)
class _Headers:
    """What ListIdentifiers says of a period."""

    reading: Reading
    lacking: list[Native] = field(default_factory=list)
    unlisted: set[str] = field(default_factory=set)  # known to exist, and left out

    @property
    def is_whole(self) -> bool:
        return not (self.reading.doubt() or self.unlisted)


class Lists:
    """One run's lists from one endpoint, in one format."""

    def __init__(self, endpoint: Endpoint, prefix: str, lacking: Lacking = lambda headers: headers) -> None:
        self._endpoint, self._state, self._lacking = endpoint, endpoint.state, lacking
        self.passes = Passes(endpoint, prefix)
        self.fetcher = Fetcher(endpoint, prefix, lambda: self.passes.sound_identifier)
        self.unresolved = ""  # a doubt about a list that the partner offers no way to check

    def changes(self, spec: str, start: datetime, token: str | None = None) -> Iterator[Page]:
        """Yield the pages of what has changed since `start`. Raise HarvestError if they cannot all be had.

        A page has a token only if a later run can go on from it.
        """
        reading = self.passes.reading(spec, Period(start))
        yield from self.passes.read(reading, token)
        yield from self._complete(reading)

    def whole(self, spec: str, token: str | None = None) -> Iterator[Page]:
        """Yield the pages of the whole list, as `changes` does. An empty one is asked for with and without dates."""
        dated = self._state.uses(Workaround.ALWAYS_DATED)
        reading = self.passes.reading(spec, self.passes.whole_period())
        yield from self.passes.read(reading, token)
        if not reading.received and not self._state.uses(Workaround.STATIC) and self._may_be_about_dates(reading):
            other = self.passes.reading(spec, Period(None if dated else self.passes.earliest))
            yield from _unresumable(self.passes.read(other))
            if other.received or (isinstance(other.failure, RefusalError) and other.failure.is_too_large):
                (self._state.forget if dated else self._state.remember)(Workaround.ALWAYS_DATED)
                reading = other
        yield from self._complete(reading)

    def again(self, spec: str, known: Collection[str]) -> Iterator[Page]:
        """Yield the whole list once more, after it proved wrong about the `known` records. Dates get past a cache."""
        reading, unlisted = self.passes.reading(spec, Period(self.passes.earliest)), set(known)
        for page in _unresumable(self.passes.read(reading)):
            unlisted.difference_update(each.identifier for each in page.natives)
            yield page
        if not unlisted and not reading.doubt():
            self._state.remember(Workaround.ALWAYS_DATED)
        yield from self._complete(reading, unlisted)

    def by_headers(self, spec: str) -> Generator[Page, None, bool]:
        """Yield the records that ListIdentifiers shows to be lacking. Return whether it gave a whole list."""
        headers = self._headers(self.passes.reading(spec, self.passes.whole_period()))
        yield from self.fetcher.take(headers.lacking)
        return headers.is_whole

    def _may_be_about_dates(self, reading: Reading) -> bool:
        fault = reading.failure
        return fault is None or (isinstance(fault, RefusalError) and not fault.is_too_large)

    def _headers(self, of: Reading, known: Collection[str] = ()) -> _Headers:
        request = replace(of.request, verb="ListIdentifiers", attempts=1 if of.failure and not of.pages else 2)
        headers = _Headers(Reading(request, replace(self._state)), unlisted=set(known))
        for page in self.passes.read(headers.reading):
            headers.unlisted.difference_update(each.identifier for each in page.natives)
            if len(headers.lacking) <= MOST_FETCHED:
                headers.lacking += self._lacking(page.natives)
        headers.lacking = list({each.identifier: each for each in headers.lacking}.values())
        if headers.reading.received < of.distinct - 2 or (not headers.reading.received and (of.received or of.failure)):
            # It cannot vouch for a list that it contradicts.
            headers.reading.failure = headers.reading.failure or HarvestError(
                Message("ListIdentifiers gives fewer records than ListRecords")
            )
        return headers

    def _complete(self, reading: Reading, known: Collection[str] = ()) -> Iterator[Page]:
        """Yield what a pass through a list may have missed. `known` are records that exist, and that it left out."""
        doubt = None if self._state.uses(Workaround.STATIC) and not reading.failure else reading.doubt()
        if known and not doubt:
            doubt = Doubt(Sign.CAPPED, Message("the list leaves out records that GetRecord gives"))
        outline = f"{reading.request.set_spec} {reading.received} {max(reading.datestamps(), default='')}"
        if doubt and (known or doubt.sign is not Sign.CAPPED or outline != self._state.proved_whole):
            yield from _unresumable(self._in_other_ways(reading, doubt, known))
            if doubt.sign is Sign.CAPPED and not self._state.uses(Workaround.PERIODS):
                self._state.proved_whole = outline
        if reading.pages == 1 and reading.size is None and reading.received != self._state.page_size:
            self._state.longest_single_page = max(self._state.longest_single_page, reading.received)

    def _in_other_ways(self, first: Reading, doubt: Doubt, known: Collection[str]) -> Iterator[Page]:
        waiting = [(first, doubt)]
        failures: list[Doubt] = []
        capped: list[Doubt] = []
        ask_headers, gained = True, False
        all_headers: _Headers | None = None
        while waiting and len(failures) < _MOST_FAILED_PERIODS:
            reading, doubt = waiting.pop()
            headers = self._headers(reading, known if reading is first else ()) if ask_headers else None
            ask_headers = bool(headers and headers.is_whole)
            all_headers = headers if ask_headers and reading is first else all_headers
            if headers and ask_headers and len(headers.lacking) <= FEW_LACKING:
                failed = yield from self.fetcher.pages(headers.lacking, must_exist=doubt.sign is not Sign.SHORT)
                if self.fetcher.works and len(failed) < max(MOST_FAILURES_IN_A_ROW, len(headers.lacking) / 2):
                    self.fetcher.give_up(failed)
                    continue
            if doubt.sign is Sign.RESUMED and headers and not headers.reading.pages:
                return  # fetching it all again would make resuming pointless
            shorter = self._shorter(reading, headers.reading if headers and ask_headers else reading)
            for each in shorter:
                for page in self.passes.read(each):
                    if self._lacking(page.natives):
                        gained = True
                        self._state.remember(Workaround.PERIODS)
                    yield page
                if found := each.doubt():
                    waiting.append((each, found))
            if not shorter and (remaining := (yield from self._last_resort(reading, doubt, headers))):
                (capped if remaining.sign is Sign.CAPPED else failures).append(remaining)
        if all_headers and not failures:  # a partner that reads `from` and `until` unalike leaves gaps between periods
            left = self._lacking(all_headers.lacking)
            yield from self.fetcher.take(each for each in left if each.identifier not in self.fetcher.asked)
        if gained and first.pages == 1 and first.size is None and not first.failure:
            self._state.page_size = first.received
        if capped and (
            (gained and not first.failure) or self._has_lost_its_tokens(first)
        ):  # a round length alone proves nothing
            failures += capped
        if failures and first.failure:
            raise first.failure
        if failures:
            raise HarvestError(Message("{doubt}, and no other way of asking gives the rest", doubt=failures[0].reason))

    def _has_lost_its_tokens(self, first: Reading) -> bool:
        """Whether a partner that used to send pages now ends even its longest list after one."""
        if not self._state.page_size or first.pages > 1:
            return False
        page = self._endpoint.first_page(replace(first.request, period=self.passes.whole_period()))
        return not page.token and page.size is None and len(page.natives) == self._state.page_size

    def _shorter(self, reading: Reading, guide: Reading) -> list[Reading]:
        """Return passes through the parts of a list's period, or none if the partner cannot give parts."""
        period = reading.request.period
        if self.passes.start_of_time is None or reading.ignores_period:
            return []
        parts = period.split(self.passes.earliest, self._endpoint.now(), guide.datestamps(), by_day=self.passes.by_day)
        return [Reading(replace(reading.request, period=part, attempts=1), self._state, reading) for part in parts]

    def _last_resort(
        self, reading: Reading, doubt: Doubt, headers: _Headers | None
    ) -> Generator[Page, None, Doubt | None]:
        """Yield what can still be had of a period that cannot be cut. Return the doubt if it remains."""
        headers = headers or self._headers(reading)
        yield from self.fetcher.take(headers.lacking, must_exist=doubt.sign is not Sign.SHORT)
        if headers.is_whole:
            return None
        if doubt.sign is not Sign.FAILED and not headers.reading.received and self.passes.start_of_time is None:
            self.unresolved = "" if doubt.sign is Sign.CAPPED else doubt.reason
            return None
        if doubt.sign in (Sign.SHIFTED, Sign.RESUMED):
            return None if (yield from self._until_all_are_seen(reading)) else doubt
        agree = headers.reading.received == reading.received and not headers.reading.failure
        if doubt.sign is Sign.STOPPED and agree and not reading.size:  # as some end a list that fills its last page
            self.unresolved = doubt.reason
            return None
        size_is_wrong = doubt.sign is Sign.SHORT and agree and reading.received and not reading.ends_in_full_page
        return None if size_is_wrong or (doubt.sign is Sign.STRAYED and not reading.size) else doubt

    def _until_all_are_seen(self, shifting: Reading) -> Generator[Page, None, bool]:
        """Yield a list whose order is unsteady again and again. Return whether it has then shown all its records."""
        seen = set(shifting.hashes)
        for _ in range(_MOST_PASSES):
            reading = Reading(shifting.request, self._state)
            yield from self.passes.read(reading)
            seen.update(reading.hashes)
            if reading.failure:
                break
            if not reading.doubt() or len(seen) >= max(reading.size or 0, reading.received):
                return True
        return False


def _unresumable(pages: Iterator[Page]) -> Iterator[Page]:
    return (replace(page, token=None, size=None, first=False) for page in pages)
