"""What the operator does from a terminal. Unlike the desk, these may name any file or address."""

from __future__ import annotations

from collections.abc import Iterator

from unioncat import addresses
from unioncat.account import OPERATOR
from unioncat.accounts import audit
from unioncat.catalogue import runs, sources
from unioncat.catalogue.catalogue import Catalogue
from unioncat.jobs import runner
from unioncat.jobs.job import Job
from unioncat.source import MappingVersion, Run, Source


def add(catalogue: Catalogue, source: Source, version: MappingVersion) -> None:
    sources.add(catalogue, source, version)
    audit.log(catalogue, OPERATOR, "source.register", source.name, source.location)


def edit(catalogue: Catalogue, name: str, changes: dict[str, str]) -> None:
    """Change settings other than the mapping. An address from the operator may lead anywhere."""
    before = catalogue.source(name)
    if "location" in changes:
        changes = changes | {"location": addresses.restored(changes["location"], before.location)}
    sources.edit(catalogue, name, **changes, **({"public_only": False} if changes.get("location") else {}))
    if changes:
        audit.log(catalogue, OPERATOR, "source.edit", name, audit.differences(before, changes))


def to_harvest(catalogue: Catalogue, names: list[str]) -> list[str]:
    """Return these names, each once; or with none, those of all the sources that may be harvested."""
    every = (s.name for s in catalogue.sources() if s.state == "active" and not (s.paused or s.is_catalogued))
    return list(dict.fromkeys(names or every))


def harvest(catalogue: Catalogue, names: list[str], watch: runs.Watch, *, full: bool = False) -> Iterator[Run]:
    """Harvest these sources, or with no names all that may be, and yield each run as it ends."""
    return runner.run_all(catalogue, [Job(name, full=full) for name in to_harvest(catalogue, names)], watch)


def remap(catalogue: Catalogue, name: str, version: MappingVersion | None, watch: runs.Watch) -> Run:
    """Apply a new version of the source's mapping, or with none the one in use."""
    run = runner.run(catalogue, Job(name, "remap", version=version), watch)
    if version:
        audit.log(catalogue, OPERATOR, "mapping.apply", name, version.name)
    return run
