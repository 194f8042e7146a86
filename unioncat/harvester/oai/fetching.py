"""Asking for records one by one with GetRecord, within a budget for the run."""

from __future__ import annotations

from collections.abc import Callable, Generator, Iterable
from contextlib import suppress

from unioncat.endpoint_state import Workaround
from unioncat.harvester.faults import FAILURES, HarvestError, RefusalError
from unioncat.harvester.oai.endpoint import Endpoint, Page
from unioncat.messages import Message, text_of
from unioncat.native import Native

MOST_FETCHED = 10_000
MOST_UNFETCHED = 100
MOST_FAILURES_IN_A_ROW = 10
_PAGE = 50


def page_of(natives: list[Native]) -> Page:
    """Return records that belong to no page of the partner's as one."""
    return Page(natives, None, natives[0].harvested or None, None, first=False)


class Fetcher:
    def __init__(self, endpoint: Endpoint, prefix: str, sound_identifier: Callable[[], str]) -> None:
        self._endpoint, self._prefix, self._sound_identifier = endpoint, prefix, sound_identifier
        self._failures_in_a_row = 0
        self._is_down = False
        self.asked: set[str] = set()
        self.unfetched: dict[str, str] = {}  # identifiers that are listed and cannot be had, each with the cause

    @property
    def works(self) -> bool:
        """Whether GetRecord may be asked. After many failures, it must first give a record known to be sound."""
        if self._failures_in_a_row >= MOST_FAILURES_IN_A_ROW and not self._is_down and self._sound_identifier():
            self._is_down = not self.gives_sound_record()
            self._failures_in_a_row = 0
        return len(self.asked) < MOST_FETCHED and self._failures_in_a_row < MOST_FAILURES_IN_A_ROW and not self._is_down

    def record(self, identifier: str) -> Native | None:
        """Return what GetRecord gives, or None if the record does not exist. Raise one of `FAILURES` if it fails."""
        if not self.works:
            raise RefusalError(Message("GetRecord has failed or been used too often in this run"))
        self.asked.add(identifier)
        try:
            found = self._endpoint.record(identifier, self._prefix)
        except FAILURES as fault:
            self._is_down |= isinstance(fault, RefusalError) and fault.code == "badVerb"
            self._failures_in_a_row += 1
            raise
        self._failures_in_a_row = 0
        return found

    def gives_sound_record(self) -> bool:
        """Whether GetRecord gives a record that a list has brought, so that other failures are those records' own."""
        with suppress(*FAILURES):
            return bool((identifier := self._sound_identifier()) and self._endpoint.record(identifier, self._prefix))
        return False

    def pages(self, headers: Iterable[Native], *, must_exist: bool) -> Generator[Page, None, dict[str, str]]:
        """Yield the records of these headers, in pages. Return the causes for those that could not be had."""
        failed: dict[str, str] = {}
        found: list[Native] = []
        for header in headers:
            try:
                if header.kind == "deleted":
                    found.append(header)
                elif native := self.record(header.identifier):
                    found.append(native)
                    self._endpoint.state.remember(Workaround.ONE_BY_ONE)
                elif must_exist:
                    failed[header.identifier] = Message("it is listed, but GetRecord denies that it exists")
            except FAILURES as fault:
                failed[header.identifier] = text_of(fault)
            if len(failed) > MOST_UNFETCHED:
                break
            if len(found) >= _PAGE:
                yield page_of(found)
                found = []
        if found:
            yield page_of(found)
        return failed

    def take(self, headers: Iterable[Native], *, must_exist: bool = False) -> Generator[Page, None, None]:
        """Yield the records of these headers, and give up those that cannot be had."""
        self.give_up((yield from self.pages(headers, must_exist=must_exist)))

    def give_up(self, failed: dict[str, str]) -> None:
        """Leave these records to a later run. Raise HarvestError if they are more than GetRecord can make up for."""
        self.unfetched |= failed
        if failed and len(self.unfetched) > (MOST_UNFETCHED if self.works else MOST_FAILURES_IN_A_ROW):
            cause = next(iter(self.unfetched.values()))
            raise HarvestError(
                Message("{count:,} listed records cannot be fetched: {cause}", count=len(self.unfetched), cause=cause)
            )
