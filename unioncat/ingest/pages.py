"""Storing an endpoint's pages, each with its token, so that a run can go on from where another stopped."""

from __future__ import annotations

from collections.abc import Collection, Iterable
from datetime import UTC, datetime
from typing import TYPE_CHECKING

from unioncat import harvester
from unioncat.catalogue.runs import Watch
from unioncat.datestamps import compare, moment
from unioncat.ingest.intake import arriving, ordering
from unioncat.ingest.intake.draft import Arrival, digest
from unioncat.ingest.writer import Writer
from unioncat.native import Native
from unioncat.record import record_id
from unioncat.source import Run
from unioncat.store import held_updates, latest_headers, natives, sources
from unioncat.stored import HeldUpdate, Hold, LatestHeader, Version

if TYPE_CHECKING:
    from sqlalchemy import Connection


class PageWriter:
    def __init__(self, writer: Writer, endpoint: harvester.Endpoint, run: Run, watch: Watch) -> None:
        self.writer, self._endpoint, self._run, self._watch = writer, endpoint, run, watch
        self._source, self._database = writer.source, writer.catalogue.database
        # After a change of address or format, or an undo, what is held says nothing about the partner's datestamps.
        self._compares_with_held = bool(self._source.checkpoint)
        self.unconfirmed = ""  # why some records that a list lacks were neither deleted nor found
        self.begin(full=False, resuming=False)

    def begin(self, *, full: bool, resuming: bool) -> None:
        """Prepare for a list. Nothing of the last one is forgotten until its first page has come."""
        self.is_full, self.resumed, self._begun = full, resuming, resuming
        self.received = 0
        if full and not resuming:
            self._count_anew()
        self.earliest: dict[str, datetime] = {}  # datestamp, by set
        self.states_size = False
        self.filled_sets: set[str] = set()
        self.is_stale = False  # its responseDate or its records are older than those of the last list
        self.has_nameless = False  # an unreadable record, which may be any of ours

    def forget_list(self) -> None:
        """Forget which items the list has brought, before it is fetched again."""
        with self._database.atomic() as connection:
            natives.forget_listed(connection, self._source.name)
        self._count_anew()

    def _count_anew(self) -> None:
        """Clear the counts of whatever a whole list will bring again."""
        self._run.counts.update(unchanged=0, withheld=0, rejected=0, repaired=0)

    def store(self, pages: Iterable[harvester.Page], spec: str = "", *, resumable: bool = True) -> None:
        for page in pages:
            self.store_page(page, spec, resumable=resumable)

    def store_page(self, page: harvester.Page, spec: str = "", *, resumable: bool = False, asked: bool = False) -> None:
        """Store one page. `asked` says that its records answer GetRecord, which settles level datestamps."""
        source, run = self._source, self._run
        for native in page.natives:
            native.harvested = page.response_date or run.started
        self._note(page, spec)
        arrivals, unchanged = self._read(page.natives, asked)
        with self._database.write() as transaction:
            connection = transaction.connection
            if not self._begun:
                run.done = 0
                natives.forget_listed(connection, source.name)
                sources.update(connection, source, list_started=page.response_date, list_full=self.is_full, token=None)
            self.writer.receive(transaction, arrivals, unchanged)
            if resumable and page.token:
                source.endpoint.token_set = spec
                sources.update(connection, source, token=page.token, endpoint=source.endpoint)
            run.done += len(page.natives)
            sources.save_run(connection, run)
        self._begun = True
        self._watch(run)

    def _note(self, page: harvester.Page, spec: str) -> None:
        self.received += len(page.natives)
        if self.resumed and page.first and spec == (self._source.sets or [""])[0]:  # the saved token was refused
            self.resumed = self._begun = False
        self.has_nameless |= any(native.cuts_list or not native.identifier for native in page.natives)
        if any(not spec or each.kind != "deleted" for each in page.natives):  # any set may have deleted headers
            self.filled_sets.add(spec)
        if page.first and compare(page.response_date or "", self._source.checkpoint or "") == -1:
            self.is_stale = True
        self.states_size |= bool(page.size)
        for time in () if self.is_full else filter(None, (moment(each.datestamp) for each in page.natives)):
            self.earliest[spec] = min(self.earliest.get(spec, time), time)
        if page.size or page.first:
            self._run.expected = page.size
        if page.first and (screen := self.writer.screen):
            screen.expected = page.size or (None if page.token else len(page.natives))

    def _read(self, page: list[Native], asked: bool) -> tuple[list[Arrival], dict[str, LatestHeader | None]]:
        """Map a page. Return its arrivals, and the items that are unchanged, each with its header if that is new."""
        name = self._source.name
        latest, level = ordering.latest_copies([(arriving.item_id(name, each.identifier, each), each) for each in page])
        # A list's responseDate may come from a cache, and would make what is held look like the future.
        now = self._endpoint.now() if asked else max(self._endpoint.now(), datetime.now(UTC))
        with self._database.read() as connection:
            versions = _latest_versions(connection, name, latest)
            headers = self._headers(connection, latest, versions)
            conflicts = _conflicts(connection, latest, headers, versions, now) | dict.fromkeys(level, Hold.LEVEL)
            repeated = natives.listed_among(connection, name, headers) if self._begun and headers else set()
            causes = held_updates.causes_of(connection, name, repeated)
            unstored = {item for item, cause in causes.items() if cause is not Hold.REJECTED}
            # An older version that the same run has corrected shows a cache, although no conflict is left to settle.
            self.is_stale |= self.is_full and any(causes[item] is Hold.OLDER for item in causes.keys() - conflicts)
            settled = repeated - conflicts.keys() - unstored
            for item in _same_bytes(connection, latest, versions, settled):
                if latest[item].datestamp == headers[item].datestamp and not headers[item].deleted:
                    del latest[item], headers[item]  # it has been taken and counted
        unchanged: dict[str, LatestHeader | None] = {}
        holds = {}
        for item, header in headers.items():
            native, version, hold = latest[item], versions.get(item), conflicts.get(item)
            is_new_header = native.datestamp != header.datestamp and not hold
            if hold is Hold.OLDER and item in repeated:  # this very list has brought a newer version
                del latest[item]
            elif hold and (self._compares_with_held or item in repeated) and not (asked and hold is Hold.LEVEL):
                holds[item] = hold
            elif version and not native.issues and version.unchanged_digest == digest(native.payload):
                self.writer.counts["unchanged"] += version.records
                unchanged[item] = ordering.header_of(native) if is_new_header else None
                del latest[item]
        holds |= {item: Hold.LEVEL for item in level if item in latest and item not in holds and not asked}
        arrivals = self.writer.pool.read(list(latest.values()), for_storing=True)
        for item, arrival in zip(latest, arrivals, strict=True) if holds else ():
            if item in holds:
                example = arrival.records[0].record if arrival.records else None
                arrival.hold = HeldUpdate(item, holds[item], arrival.native, example=example)
        return arrivals, unchanged

    def _headers(
        self, connection: Connection, items: Collection[str], versions: dict[str, Version]
    ) -> dict[str, LatestHeader]:
        """Return the latest header of each of these items that has been seen before."""
        of_payloads = {item: LatestHeader(version.datestamp) for item, version in versions.items()}
        return of_payloads | latest_headers.get(connection, self._source.name, items)

    def lacking(self, headers: list[Native]) -> list[Native]:
        """Return those of the headers whose item this list has not brought, or brought in an older version."""
        name = self._source.name
        items = {record_id(name, each.identifier): each for each in headers if each.identifier}
        with self._database.read() as connection:
            listed = natives.listed_among(connection, name, items) if self._begun else set()
            held = self._headers(connection, listed, _latest_versions(connection, name, listed))
        return [
            each
            for item, each in items.items()
            if item not in listed or (item in held and compare(each.datestamp, held[item].datestamp) == 1)
        ]

    def knows_any(self, headers: list[Native]) -> bool:
        """Whether any of the headers is of an item that has been seen before."""
        return any(held for _, held in self._with_held(headers))

    def unseen(self, headers: list[Native]) -> list[Native]:
        """Return those of the headers that tell of a record or a change that no list has brought, tonight or before."""
        return [
            each
            for each, held in self._with_held(self.lacking(headers))
            if (compare(each.datestamp, held.datestamp) == 1 if held else each.kind != "deleted")
        ]

    def _with_held(self, headers: list[Native]) -> list[tuple[Native, LatestHeader | None]]:
        name = self._source.name
        items = {record_id(name, each.identifier): each for each in headers}
        with self._database.read() as connection:
            held = self._headers(connection, items, _latest_versions(connection, name, items))
        return [(each, held.get(item)) for item, each in items.items()]

    def unlisted(self, identifiers: list[str]) -> list[str]:
        """Return those of the identifiers whose item this list has not brought."""
        return [each.identifier for each in self.lacking([Native("xml", identifier=each) for each in identifiers])]

    def keep(self, connection: Connection, identifiers: Iterable[str]) -> None:
        """Count these items as listed, so that their records are not deleted."""
        natives.mark_listed(connection, self._source.name, {record_id(self._source.name, each) for each in identifiers})


def _conflicts(
    connection: Connection,
    latest: dict[str, Native],
    headers: dict[str, LatestHeader],
    versions: dict[str, Version],
    now: datetime,
) -> dict[str, Hold]:
    found = {}
    for item, header in headers.items():
        native, version = latest[item], versions.get(item)
        same = native.datestamp == header.datestamp and (native.kind == "deleted") == header.deleted
        if not same and (hold := ordering.conflict(native, header, version.datestamp if version else None, now)):
            found[item] = hold
    # The same bytes under an older datestamp overwrite nothing.
    for item in _same_bytes(connection, latest, versions, list(found)):
        if not headers[item].deleted:
            latest[item].datestamp = headers[item].datestamp
            del found[item]
    return found


def _same_bytes(
    connection: Connection, arrived: dict[str, Native], versions: dict[str, Version], items: Iterable[str]
) -> list[str]:
    """Return those of the items that have arrived with the very payload that is held."""
    held = natives.get(connection, (versions[item].id for item in items if item in versions)).values()
    return [each.version.item for each in held if each.native.payload == arrived[each.version.item].payload]


def _latest_versions(connection: Connection, source: str, items: Collection[str]) -> dict[str, Version]:
    found = sorted(natives.versions_of(connection, source, items).values(), key=lambda version: version.number)
    return {version.item: version for version in found if version.item in items}
