"""What the operator does from a terminal. Unlike the desk, these may name any file or address."""

from __future__ import annotations

from collections.abc import Iterator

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
    sources.edit(catalogue, name, **changes, **({"public_only": False} if changes.get("location") else {}))
    if changes:
        audit.log(catalogue, OPERATOR, "source.edit", name, audit.differences(before, changes))


def harvest(catalogue: Catalogue, names: list[str], watch: runs.Watch, *, full: bool = False) -> Iterator[Run]:
    """Harvest these sources, or with no names all the approved ones, and yield each run as it ends."""
    names = names or [source.name for source in catalogue.sources() if source.state == "active"]
    return runner.run_all(catalogue, [Job(name, full=full) for name in dict.fromkeys(names)], watch)


def remap(catalogue: Catalogue, name: str, version: MappingVersion | None, watch: runs.Watch) -> Run:
    """Apply a new version of the source's mapping, or with none the one in use."""
    run = runner.run(catalogue, Job(name, "remap", version=version), watch)
    if version:
        audit.log(catalogue, OPERATOR, "mapping.apply", name, version.name)
    return run
