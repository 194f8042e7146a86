"""Making a catalogued source, filling it from files, and taking over one that has been harvested."""

from __future__ import annotations

import shutil
from dataclasses import replace
from pathlib import Path

from unioncat.account import Account
from unioncat.accounts import audit
from unioncat.catalogue import runs, sources, uploaded_files
from unioncat.catalogue.catalogue import Catalogue
from unioncat.endpoint_state import EndpointState
from unioncat.errors import UsageError
from unioncat.ingest import holds, importing, remap
from unioncat.ingest.writer import Writer
from unioncat.jobs import runner
from unioncat.jobs.job import Job
from unioncat.messages import Message
from unioncat.source import CATALOGUED, MappingVersion, Run, Source
from unioncat.store import latest_headers
from unioncat.store import sources as stored_sources


def create(catalogue: Catalogue, by: Account, name: str, version: MappingVersion, title: str = "") -> Source:
    """Add an empty source whose records are entered here."""
    source = sources.add(catalogue, Source(name, CATALOGUED, title, schedule=""), replace(version, author=by.name))
    audit.log(catalogue, by, "source.create", name, version.name)
    return source


def import_path(
    catalogue: Catalogue,
    by: Account,
    name: str,
    path: Path,
    watch: runs.Watch = lambda run: None,
    *,
    replace_edited: bool = False,
) -> Run:
    """Put the records of a file or a folder into a catalogued source, and return once they are searchable."""
    if not path.exists():
        raise UsageError(Message("there is no file {path}", path=path))
    job = Job(name, "import", path=path.resolve(), account=by.name, replace_edited=replace_edited)
    run = runner.run(catalogue, job, watch)
    audit.log(catalogue, by, "source.import", name, Message("{count:,} records", count=run.done))
    return run


def take_over(catalogue: Catalogue, by: Account, source: Source) -> Source:
    """Stop harvesting a source, and let its records be edited here. Every record keeps its address."""
    with runs.locked(catalogue, source.name) as source:
        if source.is_catalogued:
            raise UsageError(Message("{name} is catalogued here already", name=source.name))
        if source.state != "active" or source.proposed:
            raise UsageError(Message("a manager must first decide on {name}", name=source.name))
        if holds.waiting(catalogue, source):
            raise UsageError(Message("changes are waiting in {name}; release or discard them first", name=source.name))
        last = runs.history(catalogue, source.name, kind="harvest")
        if source.requested or not last or last[0].outcome not in ("ok", "held"):
            raise UsageError(
                Message("harvest {name} to its end first, so that no record is left behind", name=source.name)
            )
        writer = Writer(catalogue, source)
        remap.bring_up_to_date(writer, lambda run: None)
        importing.note_all(writer, by.name)
        uploaded = Path(source.location) if uploaded_files.is_uploaded(catalogue, source) else None
        with catalogue.database.atomic() as connection:
            latest_headers.discard_source(connection, source.name)
            harvesting = dict.fromkeys(("checkpoint", "token", "not_before", "requested", "fingerprint"))
            stored_sources.update(connection, source, **harvesting, endpoint=EndpointState(), paused=False)
            stored_sources.update(connection, source, location=CATALOGUED, schedule="", prefix="", set_spec="")
    if uploaded:  # their records are in the store, and a copy that nothing updates would outlast a deletion
        shutil.rmtree(uploaded, ignore_errors=True)
    audit.log(catalogue, by, "source.take_over", source.name)
    return source
