"""Harvesting a source: an endpoint's list, or the partner's files."""

from __future__ import annotations

from pathlib import Path

from unioncat import harvester
from unioncat.catalogue.catalogue import Catalogue
from unioncat.catalogue.runs import Watch
from unioncat.ingest import deletions, endpoints, files, remap
from unioncat.ingest.writer import Writer
from unioncat.source import Run, Source


def harvest(catalogue: Catalogue, source: Source, run: Run, watch: Watch, *, full: bool = False) -> None:
    """Bring the source's records into line with what the partner offers. The caller holds the source's lock."""
    writer = Writer(catalogue, source, run.counts)
    remap.bring_up_to_date(writer, watch)
    if source.is_endpoint:
        endpoints.take_changes(writer, run, watch, full=full)
    else:
        files.take_files(writer, run, watch, harvester.read_path(Path(source.location), writer.mapping.layout))
    if run.outcome == "running":
        deletions.conclude(writer, run)
