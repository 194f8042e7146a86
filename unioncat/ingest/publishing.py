"""A partner's own files as a catalogue with one record a payload, for the provider to offer.

The files are harvested like any source into an inner catalogue, which decides what is public and keeps the last good
version of each record. What it holds is then passed, item by item, through the intake of the catalogue that is offered.
"""

from __future__ import annotations

import hashlib
import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from unioncat import harvester, mappings, xmltext
from unioncat.catalogue import sources
from unioncat.catalogue.catalogue import Catalogue
from unioncat.ingest import deletions, files, remap
from unioncat.ingest.intake.arriving import stand_in_name
from unioncat.ingest.intake.draft import Arrival, digest, is_usable
from unioncat.ingest.intake.remapping import History
from unioncat.ingest.writer import Writer
from unioncat.native import Native
from unioncat.record import Mapped, Record, record_id
from unioncat.settings import Settings
from unioncat.source import MappingVersion, Run, Source, stamp
from unioncat.store import natives, pending_deletions, records
from unioncat.store import sources as stored_sources
from unioncat.stored import LIVE, Deletion, Stored

SET = "files"
NAMESPACE = "urn:unioncat:native"


class Publication:
    """It is kept under the home folder, so that datestamps, deletions and last good versions outlive a restart."""

    def __init__(self, settings: Settings, path: Path, version: MappingVersion, *, everything: bool) -> None:
        self.path, self.everything = path.resolve(), everything
        self.mapping = mappings.load(version.name, version.text)
        folder = hashlib.blake2b(f"{self.path} {everything}".encode(errors="replace"), digest_size=8).hexdigest()
        settings = replace(settings, home=settings.home / "published" / folder, database_url="", search_url="")
        self.catalogue = Catalogue(settings)
        self._inner = Catalogue(replace(settings, home=settings.home / "read"))
        for catalogue in (self.catalogue, self._inner):
            if not catalogue.sources():
                sources.add(catalogue, Source(SET, str(self.path), self.mapping.profile.title.zh, schedule=""), version)
        current = sources.versions(self._inner, SET)[0]
        if (current.name, current.text) != (version.name, version.text):
            sources.change_mapping(self._inner, self._inner.source(SET), version)
        self._read: list[tuple[Path, int, int, int]] | None = None

    def close(self) -> None:
        for catalogue in (self.catalogue, self._inner):
            catalogue.close()

    def payload(self, record: Record) -> bytes:
        with self.catalogue.database.read() as connection:
            id = records.get(connection, [record.id])[record.id].payload or ""
            return natives.get(connection, [id])[id].native.payload

    def refresh(self) -> Run | None:
        """Read the files again if any has changed. The run is `failed` if some could not be read.

        If the result cannot be stored, that is raised, and the next call tries again.
        """
        if (state := list(self._files())) == self._read:
            return None
        with self.catalogue.database.lock("the published files", wait=True):
            run = Run(SET, "harvest", stamp())
            inner = Writer(self._inner, self._inner.source(SET), run.counts)
            remap.bring_up_to_date(inner, lambda run: None)
            files.take_files(inner, run, lambda run: None, harvester.read_path(self.path, self.mapping.layout))
            whole = run.outcome != "failed"
            # The files are the partner's own word. A catalogue that harvests them holds too many deletions itself.
            deletions.promote_duplicates(inner)
            deletions.apply(inner, None if whole else Deletion.UNMAPPED)
            self._offer(inner, whole=whole)
        self._read = state
        return run

    def _files(self) -> Iterator[tuple[Path, int, int, int]]:
        for file in sorted(self.path.rglob("*")) if self.path.is_dir() else [self.path]:
            with suppress(OSError):  # it has just gone, which the reader will report
                if file.is_file():
                    status = file.stat()
                    yield file, status.st_mtime_ns, status.st_ctime_ns, status.st_size

    def _offer(self, inner: Writer, *, whole: bool) -> None:
        database = self.catalogue.database
        offered = Writer(self.catalogue, self.catalogue.source(SET))
        with database.atomic() as connection:
            natives.forget_listed(connection, SET)
        after = 0
        while True:
            with self._inner.database.read() as connection:
                page, after = natives.page(connection, SET, after, 500)
                items = list(dict.fromkeys(version.item for version in page))
                held = records.of_payloads(connection, natives.versions_of(connection, SET, items))
            if not page:
                break
            by_payload: dict[str | None, list[Stored]] = {}
            for each in held.values():
                by_payload.setdefault(each.payload, []).append(each)
            arrivals = []
            for history in inner.read_items(items):
                if history[0][0] in page:  # an item with payloads on two pages is offered once
                    arrivals += self._arrival(history, [s for v, _ in history for s in by_payload.get(v.id, ())])
            with database.write() as transaction:
                offered.receive(transaction, arrivals)
        with database.atomic() as connection:
            # Once the inner catalogue has held everything, what it lacks has gone, even if a file is unreadable now.
            if whole or self._inner.source(SET).checkpoint:
                pending_deletions.mark_unlisted(connection, SET, LIVE)
            natives.forget_listed(connection, SET)
        deletions.apply(offered)
        if whole:
            with self._inner.database.atomic() as connection:
                stored_sources.update(connection, inner.source, checkpoint=stamp())

    def _arrival(self, history: History, held: list[Stored]) -> list[Arrival]:
        """Return the item as it is offered: one record, whose payload is its XML without what must stay at home."""
        live = {each.key: each for each in held if each.is_live}
        readable = [read for _, read in history if read.native.kind != "unreadable"]
        if not readable or (not live and any(each.mapped.is_duplicate for each in held)):
            return []
        usable = [read for read in readable if any(map(is_usable, read.records))]
        read = (readable if self.everything else usable or readable)[-1]
        # The store knows what the payload alone does not: duplicates, the status of parents, and later restrictions.
        shown = [is_shown(mapped, live.get(mapped.record.id)) for mapped in read.records]
        name = read.records[0].record.source_id or stand_in_name(read.native)
        id = record_id(SET, name)
        overruled = history[-1][1].native.kind == "unreadable" and any(each.restricted_by for each in live.values())
        if overruled if self.everything else not any(shown):
            return [Arrival(Native("deleted", identifier=name), [])]
        payload = _namespaced(self.mapping.as_xml(read.native, None if self.everything else shown))
        described = next((m for m, public in zip(read.records, shown, strict=True) if public and is_usable(m)), None)
        if self.everything and usable:
            described = usable[-1].records[0]
        fields = (described or read.records[0]).record.fields
        # The digest makes a change to the native XML alone earn a new datestamp.
        record = Record(id, SET, name, fields=fields, native=[["digest", digest(payload).hex()]])
        return [Arrival(Native("xml", payload), [Mapped(record)])]


def is_shown(mapped: Mapped, stored: Stored | None) -> bool:
    """Whether a record of a payload is offered. A rejected one is if its last good version is, so that that stays."""
    if stored is None or stored.record.status != "published" or mapped.restricted:
        return False
    return not is_usable(mapped) or mapped.position == stored.mapped.position


def _namespaced(payload: bytes) -> bytes:
    """Give the XML a default namespace if it has none. Without one its elements would fall into OAI-PMH's own."""
    if None in xmltext.parse(payload).nsmap:
        return payload
    payload = re.sub(rb"""^(<[^>]*?) xmlns=(""|'')""", rb"\1", payload)
    return re.sub(rb"^<[^\s/>]+", lambda tag: tag[0] + f' xmlns="{NAMESPACE}"'.encode(), payload)
