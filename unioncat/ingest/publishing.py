"""A partner's own files as a catalogue with one item a payload, for the provider to offer."""

from __future__ import annotations

import hashlib
import re
from dataclasses import replace
from pathlib import Path

from unioncat import harvester, mappings, xmltext
from unioncat.catalogue import sources
from unioncat.catalogue.catalogue import Catalogue, scratch
from unioncat.errors import UnioncatError
from unioncat.ingest import deletions
from unioncat.ingest.harvest import take_files
from unioncat.ingest.intake import Intake, digest
from unioncat.native import Native
from unioncat.record import Mapped, Record
from unioncat.settings import Settings
from unioncat.source import MappingVersion, Run, Source, stamp
from unioncat.store import natives, records
from unioncat.store.natives import ASIDE, StoredPayload
from unioncat.store.records import Stored

SET = "files"
NAMESPACE = "urn:unioncat:native"


class Publication:
    """Kept under the home folder, so that datestamps and deletions outlive a restart."""

    def __init__(self, settings: Settings, path: Path, version: MappingVersion, *, everything: bool) -> None:
        self.path, self.version, self.everything = path.resolve(), version, everything
        self.mapping = mappings.load(version.name, version.text)
        folder = hashlib.blake2b(f"{self.path} {everything}".encode(errors="replace"), digest_size=8).hexdigest()
        settings = replace(settings, home=settings.home / "published" / folder, database_url="", search_url="")
        self.catalogue = Catalogue(settings)
        if not self.catalogue.sources():
            sources.add(
                self.catalogue, Source(SET, str(self.path), self.mapping.profile.title.zh, schedule=""), version
            )
        self._read: list[tuple[Path, int, int]] | None = None

    def payload(self, record: Record) -> bytes:
        with self.catalogue.database.read() as connection:
            return natives.get(connection, [record.id])[record.id].native.payload

    def refresh(self) -> Run | None:
        """Read the files again if any has changed."""
        files = sorted(self.path.rglob("*")) if self.path.is_dir() else [self.path]
        state = [(file, file.stat().st_mtime_ns, file.stat().st_size) for file in files if file.is_file()]
        if state == self._read:
            return None
        self._read = state
        with scratch(self.catalogue.settings) as trial, self.catalogue.database.lock("the published files", wait=True):
            source = sources.add(trial, Source(SET, str(trial.settings.home), schedule=""), self.version)
            run = Run(SET, "harvest", stamp())
            payloads = harvester.read_path(self.path, self.mapping.layout)
            take_files(trial, Intake(trial, source, self.mapping, run.counts), run, payloads, lambda run: None)
            self._offer(trial, whole=run.outcome != "failed")
        if run.outcome == "failed":
            raise UnioncatError(run.cause)
        return run

    def _offer(self, trial: Catalogue, *, whole: bool) -> None:
        """With an unreadable file, what has become restricted is withdrawn, but nothing is taken to have vanished."""
        database = self.catalogue.database
        with database.atomic() as connection:
            natives.forget_seen(connection, SET)
        after = 0
        while True:
            with trial.database.read() as connection:
                page = natives.page(connection, SET, after, 500)
                judged = records.of_natives(connection, (kept.id for kept in page))
            if not page:
                break
            after = page[-1].n
            items = {kept.id.removesuffix(ASIDE): self._item(kept, judged) for kept in page}
            with database.write() as transaction:
                held = records.get(transaction.connection, items)
                drafts = [replace(each, doomed=True) for id, each in held.items() if not items[id] and each.native]
                offered = {id: item for id, item in items.items() if item}
                for id, (record, _) in offered.items():
                    drafts.append(Stored(id, id, Mapped(record), row=held[id].row if id in held else None))
                natives.keep(transaction.connection, SET, (StoredPayload(id, item[1]) for id, item in offered.items()))
                natives.mark_seen(transaction, SET, offered)
                records.save(transaction, drafts)
        if whole:
            with database.atomic() as connection:
                records.doom_unseen(connection, SET, records.LIVE)
        deletions.apply(self.catalogue, SET)

    def _item(self, kept: StoredPayload, judged: dict[str, Stored]) -> tuple[Record, Native] | None:
        if kept.native.kind == "unreadable":
            return None
        mapped = self.mapping.apply(kept.native, SET)
        # The store knows what the payload alone does not: duplicates, and the status of parents.
        verdicts = [judged.get(f"{kept.id}#{n}") or judged.get(each.record.id) for n, each in enumerate(mapped)]
        stored = [verdict.mapped for verdict in verdicts if verdict]
        shown = [bool(verdict and verdict.record.status == "published") for verdict in verdicts]
        if not stored or any(issue.rule == "duplicate" for issue in stored[0].issues):
            return None
        if not (self.everything or any(shown)):
            return None
        payload = _namespaced(self.mapping.as_xml(kept.native, None if self.everything else shown))
        id = kept.id.removesuffix(ASIDE)
        fields = mapped[0 if self.everything else shown.index(True)].record.fields
        # The digest makes a change to the native XML alone earn a new datestamp.
        return Record(id, SET, id, fields=fields, native=[["digest", digest(payload).hex()]]), Native("xml", payload)


def _namespaced(payload: bytes) -> bytes:
    """OAI-PMH requires one; without it the elements would fall into the protocol's own."""
    if None in xmltext.parse(payload).nsmap:
        return payload
    payload = re.sub(rb"""^(<[^>]*?) xmlns=(""|'')""", rb"\1", payload)
    return re.sub(rb"^<[^\s/>]+", lambda tag: tag[0] + f' xmlns="{NAMESPACE}"'.encode(), payload)
