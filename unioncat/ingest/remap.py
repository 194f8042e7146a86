"""Applying a mapping to the stored payloads, without asking the partner for anything."""

from __future__ import annotations

from collections.abc import Iterator

from unioncat import mappings
from unioncat.catalogue.catalogue import Catalogue
from unioncat.catalogue.runs import running
from unioncat.ingest.intake import Arrival, Intake
from unioncat.source import MappingVersion, Run, Source
from unioncat.store import natives, sources
from unioncat.store.natives import ASIDE, StoredPayload


def remap(catalogue: Catalogue, name: str, version: MappingVersion | None = None) -> Run:
    """Make `version` the source's mapping, if one is given, and apply the mapping to every stored payload."""
    if version:
        mappings.load(version.name, version.text)
    with running(catalogue, name, "remap") as (source, run):
        if version:
            with catalogue.database.atomic() as connection:
                sources.add_version(connection, source, version)
        reapply(catalogue, source, run)
    return run


def reapply(catalogue: Catalogue, source: Source, run: Run, origin: Catalogue | None = None) -> None:
    """Until this has ended `mapped_with` is empty, so the next run of any kind finishes the job."""
    mapping = catalogue.mapping(source)
    intake = Intake(catalogue, source, mapping, run.counts)
    if origin:
        intake.read_date = origin.date_reader()
    with catalogue.database.atomic() as connection:
        sources.update(connection, source, mapped_with="", token=None)
        natives.forget_seen(connection, source.name)
    for page in _stored_payloads(origin or catalogue, source.name):
        arrivals = [Arrival(kept.id, kept.native, intake.map(kept.native)) for kept in page]
        with catalogue.database.write() as transaction:
            intake.write(transaction, arrivals, remapping=True)
            run.done += len(page)
            sources.save_run(transaction.connection, run)
    with catalogue.database.atomic() as connection:
        natives.forget_seen(connection, source.name)
        sources.update(connection, source, mapped_with=mapping.digest)


def _stored_payloads(catalogue: Catalogue, name: str) -> Iterator[list[StoredPayload]]:
    """In order of arrival, each update that was set aside straight after the version that it would replace."""
    with catalogue.database.read() as connection:
        last = natives.last(connection, name)
    after = 0
    while True:
        with catalogue.database.read() as connection:
            page = [kept for kept in natives.page(connection, name, after, 500) if kept.n <= last]
            twins = natives.get(connection, (k.id[:-1] if k.id.endswith(ASIDE) else k.id + ASIDE for k in page))
        if not page:
            return
        after = page[-1].n
        ordered: list[StoredPayload] = []
        for kept in page:
            if not kept.id.endswith(ASIDE):
                ordered += filter(None, [kept, twins.get(kept.id + ASIDE)])
            elif kept.id[:-1] not in twins:
                ordered.append(kept)
        yield ordered
