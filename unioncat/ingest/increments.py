"""Checking tonight's lists of changes against what earlier lists brought.

An empty or short list of changes looks the same whether little has changed or the partner is at fault.
"""

from __future__ import annotations

from datetime import datetime

from unioncat.datestamps import moment
from unioncat.endpoint_state import EndpointState, Workaround
from unioncat.harvester.faults import FAILURES
from unioncat.harvester.oai.lists import Lists
from unioncat.harvester.oai.periods import MARGIN, OVERLAP, SECOND, Period
from unioncat.harvester.oai.sets import is_member
from unioncat.ingest import holds
from unioncat.ingest.pages import PageWriter
from unioncat.store import natives
from unioncat.stored import Hold

_OLD_RECORDS_ASKED = 3


def start_of(state: EndpointState, spec: str) -> datetime:
    """Return the set's `from`. One that has had no records yet goes by the others."""
    return datetime.fromisoformat(state.starts.get(spec) or min(state.starts.values()))


class Increment:
    """The changes that one run has stored."""

    def __init__(self, pages: PageWriter, lists: Lists) -> None:
        self._pages, self._lists, self._writer = pages, lists, pages.writer
        self._source, self._state = pages.writer.source, pages.writer.source.endpoint
        self._has_asked_earlier = False

    def check(self) -> bool:
        """Take any changes that the lists have missed. Return False if the whole list is needed."""
        state, is_quiet = self._state, not self._pages.received
        specs = sorted(state.newest)
        turn = next((spec for spec in specs if spec > state.checked_set), specs[0])
        if is_quiet:  # the sets take turns, except those whose lists should not have been empty
            specs = [spec for spec in specs if spec == turn or start_of(state, spec) <= self._newest(spec)]
        if not all(map(self._dates_work, specs)):
            return False
        denied, state.denied = state.denied, ""
        if denied and self._pages.unlisted([denied]) and self._exists(denied):  # the partner was rebuilding its index
            return False
        has_spare_requests = not is_quiet or (len(self._source.sets) < 2 and not denied)
        if has_spare_requests and any(map(self._has_late_changes, specs)):
            self._ask_from_earlier()
        if self._pages.received and self._has_new_identifiers() and self._old_records_have_gone():
            return False
        state.checked_set = turn
        return True

    def _newest(self, spec: str) -> datetime:
        return datetime.fromisoformat(self._state.newest[spec])

    def _was_settled(self, spec: str) -> bool:
        """Whether the set had been unchanged for days when it was last harvested."""
        newest = self._newest(spec)
        return (moment(self._source.checkpoint or "") or newest) - newest > MARGIN

    def _earlier_start(self, spec: str) -> datetime:
        return min(start_of(self._state, spec), self._newest(spec)) - MARGIN

    def _dates_work(self, spec: str) -> bool:
        """Check that the partner still lists the newest record that it gave us; if not, ask from earlier."""
        newest, tonight = self._newest(spec), self._pages.earliest.get(spec)
        if tonight and (tonight <= newest or self._was_settled(spec)):
            return True
        if start_of(self._state, spec) > newest:  # otherwise tonight's list should have had it
            period = Period(newest - SECOND, tonight and newest + OVERLAP)
            headers = self._lists.passes.first_headers(spec, period)
            times = [time for each in headers if (time := moment(each.datestamp))]
            if times and (tonight or max(times) <= newest):
                # Unknown identifiers mean a migration that kept the datestamps.
                return self._pages.knows_any(headers) or self._state.uses(Workaround.SET_FILTER)
        self._ask_from_earlier()
        return spec in (found := self._lists.passes.newest) and found[spec] >= newest

    def _has_late_changes(self, spec: str) -> bool:
        """Whether a change has appeared that is dated before `from`, as when an index lags or summer time ends."""
        if self._has_asked_earlier or self._was_settled(spec) or self._state.uses(Workaround.EARLY_FROM):
            return False  # `from` was early enough
        period = Period(self._earlier_start(spec), start_of(self._state, spec))
        headers = self._lists.passes.first_headers(spec, period)
        if self._state.uses(Workaround.SET_FILTER):
            headers = [each for each in headers if is_member(each, spec)]
        return bool(self._pages.unseen(headers))

    def _ask_from_earlier(self) -> None:
        """Take every set's changes from two days earlier, and go on doing so if that brings any."""
        if self._has_asked_earlier:
            return
        self._has_asked_earlier = True
        state, counts = self._state, self._writer.counts
        was_early, before = state.uses(Workaround.EARLY_FROM), counts["new"] + counts["changed"]
        state.remember(Workaround.EARLY_FROM)
        try:
            for spec in state.newest:
                self._pages.store(self._lists.changes(spec, self._earlier_start(spec)), spec, resumable=False)
        finally:
            if not was_early and before == counts["new"] + counts["changed"]:
                state.forget(Workaround.EARLY_FROM)

    def _has_new_identifiers(self) -> bool:
        writer = self._writer
        return bool(writer.counts["new"] or holds.waiting(writer.catalogue, self._source).updates[Hold.MOVED])

    def _old_records_have_gone(self) -> bool:
        """Whether the partner denies the first few records from before tonight, so that the new ones may be those."""
        with self._writer.catalogue.database.read() as connection:
            old = natives.unlisted_identifiers(connection, self._source.name, _OLD_RECORDS_ASKED)
        denies_all = bool(old) and all(self._exists(each) is False for each in old)
        return denies_all and self._lists.fetcher.gives_sound_record()

    def _exists(self, identifier: str) -> bool | None:
        """Return whether GetRecord gives the record, or None if the request fails."""
        try:
            found = self._lists.fetcher.record(identifier)
        except FAILURES:
            return None
        return bool(found and found.kind != "deleted")
