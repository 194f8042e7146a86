"""Harvesting an OAI-PMH endpoint: which lists to ask for, and how to check that they told the whole truth."""

from __future__ import annotations

from datetime import UTC, datetime

from unioncat import harvester
from unioncat.catalogue.catalogue import Catalogue
from unioncat.catalogue.runs import Watch
from unioncat.datestamps import LARGEST_OFFSET, moment, written
from unioncat.endpoint_state import EndpointState, Workaround
from unioncat.harvester.oai import periods, sets
from unioncat.harvester.oai.lists import Lists
from unioncat.harvester.oai.periods import MARGIN, Period
from unioncat.ingest import confirming, deletions, holds
from unioncat.ingest.increments import Increment, start_of
from unioncat.ingest.pages import PageWriter
from unioncat.ingest.writer import Writer
from unioncat.messages import Message, joined, text_of
from unioncat.native import Native
from unioncat.source import Run, Source, stamp
from unioncat.store import held_updates, natives, pending_deletions, sources
from unioncat.stored import LIVE, Hold

_PAGES_FOR_A_SPARE_REQUEST = 5  # a healthy partner's full harvest may cost a fifth more than its list
# A full harvest forgets these, because each shows itself again if the partner still needs it.
_FOUND_AGAIN = (
    Workaround.ONE_BY_ONE, Workaround.SET_FILTER, Workaround.NO_UNTIL, Workaround.DAYS, Workaround.EARLY_FROM
)  # fmt: skip


def endpoint_of(catalogue: Catalogue, source: Source, state: EndpointState | None = None) -> harvester.Endpoint:
    settings = catalogue.settings
    return harvester.Endpoint(
        source.location,
        contact=settings.contact,
        timeout=settings.timeout,
        public_only=source.public_only,
        allowed_networks=settings.allowed_networks,
        state=state,
    )


def take_changes(writer: Writer, run: Run, watch: Watch, *, full: bool) -> str:
    """Finish any list that was broken off, and take what has changed since the last complete one.

    Return why the run cannot be called right although it came to its end, if it cannot.
    """
    catalogue, source = writer.catalogue, writer.source
    if until := source.postponed_until():
        run.outcome, run.cause = "postponed", Message("the partner asked us not to return before {time}", time=until)
        return ""
    try:
        with endpoint_of(catalogue, source, source.endpoint) as endpoint:
            return _Harvest(writer, endpoint, run, watch).take(full)
    except harvester.HarvestError as fault:
        deletions.withhold_lookalikes(writer)
        postponed = {"not_before": stamp(fault.until)} if isinstance(fault, harvester.RetryLaterError) else {}
        with catalogue.database.atomic() as connection:
            sources.update(connection, source, endpoint=source.endpoint, **postponed)
        if not postponed:
            raise
        run.outcome, run.cause = "postponed", text_of(fault)
        return ""


class _Harvest:
    def __init__(self, writer: Writer, endpoint: harvester.Endpoint, run: Run, watch: Watch) -> None:
        self.writer, self.endpoint, self.run = writer, endpoint, run
        self.source, self.state, self.database = writer.source, writer.source.endpoint, writer.catalogue.database
        self.pages = PageWriter(writer, endpoint, run, watch)
        self.lists = Lists(endpoint, self.source.prefix or writer.mapping.profile.prefix, self.pages.lacking)
        self.specs = self.source.sets or [""]

    def take(self, full: bool) -> str:
        source, state = self.source, self.state
        token = source.token if (source.list_full or not full) and state.token_set in self.specs else None
        if source.checkpoint and state == EndpointState():
            self._adopt_checkpoint(source.checkpoint)
        if token and (source.list_full or not state.starts):
            self._take_whole(token)
        elif token and not self._take_changes(token):
            self._take_whole()
        # A resumed list is as old as its first page, so the present still has to be asked for.
        if not token or self.pages.resumed:
            whole = not (source.checkpoint and state.newest) or state.uses(Workaround.STATIC)
            if full or whole or not self._take_changes():
                self._take_whole()
        return self._outcome()

    def _adopt_checkpoint(self, checkpoint: str) -> None:
        """Work out where to go on from, for a source that a release harvested by `responseDate` alone."""
        with self.database.read() as connection:
            newest = moment(natives.newest_datestamp(connection, self.source.name, checkpoint))
        if newest and (began := moment(checkpoint)):
            self.state.newest = {self.specs[0]: written(newest)}
            self.state.starts = {self.specs[0]: written(began - MARGIN)}

    def _begin(self, token: str | None, *, full: bool) -> list[str]:
        """Prepare for one list of each set, and return the sets that are still to be asked for."""
        self.run.full |= full
        self.began, self.lists.passes.newest = datetime.now(UTC), {}
        self.pages.begin(full=full, resuming=bool(token))
        return self.specs[self.specs.index(self.state.token_set) :] if token else self.specs

    def _take_changes(self, token: str | None = None) -> bool:
        """Take what has changed. Return False if only the whole list can show how things stand."""
        for spec in self._begin(token, full=False):
            self.pages.store(self.lists.changes(spec, start_of(self.state, spec), token), spec)
            token = None
        if self.pages.is_stale:  # its clock has gone back, so tonight's changes may be dated before our `from`
            return False
        if not Increment(self.pages, self.lists).check():
            return False
        confirming.settle_conflicts(self.pages, self.lists)
        self._fetch_again(self.state.unfetched)
        self._finish(full=False)
        # Only the whole list shows whether the records that these look like have gone.
        waiting = holds.waiting(self.writer.catalogue, self.source)
        moved = waiting.updates[Hold.MOVED] if self.pages.received or not waiting.matches else 0
        return not (moved and holds.is_migration(moved, self.writer.size))

    def _take_whole(self, token: str | None = None) -> None:
        state, lists = self.state, self.lists
        state.by_day = None if state.uses(Workaround.DAYS) else state.by_day
        state.forget(*_FOUND_AGAIN)
        state.denied = ""
        requests = lists.passes.requests
        resumed_sets = self.specs[: self.specs.index(state.token_set) + 1] if token else []
        for spec in self._begin(token, full=True):
            self.pages.store(lists.whole(spec, token), spec)
            if spec and not token and spec not in self.pages.filled_sets:
                sets.check_exists(self.endpoint, spec)
            token = None
        if not state.uses(Workaround.STATIC):
            if lists.passes.requests - requests >= _PAGES_FOR_A_SPARE_REQUEST * len(self.specs):
                self._catch_up()
            confirming.confirm_whole_list(self.pages, lists, self.specs)
        elif self.pages.has_nameless:
            confirming.keep_unlisted(self.pages)
        state.empty_sets = [spec for spec in self.specs if spec not in resumed_sets]
        self._finish(full=True)

    def _catch_up(self) -> None:
        """Take what is newer than the whole list, which may have come from a cache or stopped short of the present."""
        for spec, newest in list(self.lists.passes.newest.items()):
            start = periods.after(newest, by_day=self.lists.passes.by_day)
            if self.pages.lacking(self.lists.passes.first_headers(spec, Period(start))):
                self.pages.store(self.lists.changes(spec, start), spec, resumable=False)

    def _fetch_again(self, identifiers: list[str]) -> None:
        """Try again the records that an earlier run could not fetch, unless tonight's list has brought them."""
        lacking = self.pages.lacking([Native("xml", identifier=each) for each in identifiers])
        self.pages.store(self.lists.fetcher.take(lacking), resumable=False)

    def _finish(self, *, full: bool) -> None:
        """Move the checkpoint, and after a whole list mark the records that it lacks."""
        source, state, lists = self.source, self.state, self.lists
        if not lists.unresolved:
            self._move_starts()
        state.empty_sets = [spec for spec in state.empty_sets if spec not in self.pages.filled_sets]
        state.unfetched = self.pages.unlisted(list(lists.fetcher.unfetched))
        with self.database.atomic() as connection:
            if full:
                self.pages.keep(connection, state.unfetched)
                pending_deletions.mark_unlisted(connection, source.name, (*LIVE, "rejected"))
                held_updates.drop_unlisted(connection, source.name)
            natives.forget_listed(connection, source.name)
            checkpoint = source.checkpoint if lists.unresolved else source.list_started or stamp(self.began)
            sources.update(connection, source, token=None, checkpoint=checkpoint, endpoint=state)

    def _move_starts(self) -> None:
        state = self.state
        earlier = {} if self.pages.is_full and not self.pages.resumed else state.newest
        state.newest = earlier | {spec: written(time) for spec, time in self.lists.passes.newest.items()}
        stated = moment(self.source.list_started or "") or self.began
        # A responseDate ahead of our own clock may be in local time.
        began = min(stated, max(self.began, stated - LARGEST_OFFSET))
        took = max(self.endpoint.now() - stated, datetime.now(UTC) - self.began)
        state.starts = {}
        for spec, newest in state.newest.items():
            start = periods.next_start(datetime.fromisoformat(newest), began, took, by_day=bool(state.by_day))
            state.starts[spec] = written(min(start, began - MARGIN) if state.uses(Workaround.EARLY_FROM) else start)

    def _outcome(self) -> str:
        """Give the run its notes, and return what keeps it from being right."""
        notes: list[str] = [
            Message("The set “{set}” has no records.", set=spec) for spec in self.state.empty_sets if spec
        ]
        if self.lists.unresolved:
            notes.append(
                Message(
                    "The list may not be whole ({doubt}), and the partner offers no way to check it.",
                    doubt=self.lists.unresolved,
                )
            )
        self.run.cause = joined(notes) if notes else ""
        if not (unfetched := self.state.unfetched):
            return self.pages.unconfirmed
        return Message(
            "records that the partner lists but fails to give: {count:,}, such as {identifier} ({cause}). All the "
            "others were taken, and each run asks for these again.",
            count=len(unfetched), identifier=unfetched[0], cause=self.lists.fetcher.unfetched[unfetched[0]],
        )  # fmt: skip
