"""Harvesting, remapping, reindexing and listing one collection, beside Sickle and the oaipmh server."""

from __future__ import annotations

import itertools
import os
import shutil
import statistics
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any
from unittest.mock import patch

from benchmarks import peers
from benchmarks.measures import Client
from benchmarks.processes import SERVE, Cost, listening, measure, unioncat
from benchmarks.report import line, report, report_runs
from unioncat.catalogue import Catalogue, indexing, reading
from unioncat.ingest.arrivals import MapperPool
from unioncat.jobs.job import Job, perform
from unioncat.settings import Settings

RUNS = 3


@dataclass(frozen=True)
class Collection:
    name: str
    count: int
    url: str
    home: Path
    mapping: str = "oai-dc"

    def add(self) -> None:
        shutil.rmtree(self.home, ignore_errors=True)
        measure(unioncat(self.home, "source", "add", "p", self.url, "--mapping", self.mapping, "--prefix", "oai_dc"))

    def first_harvest(self) -> Cost:
        self.add()
        return measure(unioncat(self.home, "harvest"))

    def rate(self, *words: str) -> float:
        return self.count / measure(unioncat(self.home, *words)).seconds


def against_sickle(collection: Collection, *, goals: bool) -> Cost:
    """Report the first harvest and what may follow it. Return the cost of the last first harvest."""

    def goal(text: str) -> str:
        return text if goals else ""

    name, pairs = collection.name, []
    for _ in range(RUNS):
        cost = collection.first_harvest()
        pairs.append((collection.count / cost.seconds, peers.sickle_rate(collection.url)))
    report_runs(f"{name}: first harvest, against Sickle", pairs, "records/s", goal("≥ 0.5×"))
    disk(collection, goal("≤ 3,000 bytes"))
    first, sickle = map(statistics.median, zip(*pairs, strict=True))
    again = collection.rate("harvest", "--full")
    report(f"{name}: unchanged full harvest, against Sickle", again, sickle, "records/s", goal("≥ 1.1×"))
    for words in (["remap", "p"], ["reindex"]):
        report(f"{name}: {words[0]}, against the first harvest", collection.rate(*words), first, "records/s", "> 1×")
    return cost


def disk(collection: Collection, goal: str) -> None:
    store, index = (
        sum(file.stat().st_size for file in collection.home.glob(files) if file.is_file()) / collection.count
        for files in ("catalogue.db*", "index/**/*")
    )
    line(f"{collection.name}: disk a record", f"{store + index:,.0f} bytes, {index:,.0f} in the index", "", "", goal)


def against_oaipmh(collection: Collection) -> None:
    with Catalogue(Settings(collection.home)) as catalogue:
        records = list(itertools.islice(reading.every(catalogue), 30_000))
    with listening(unioncat(collection.home, *SERVE), collection.home / "log") as address:
        client = Client(address)
        client.page({"metadataPrefix": "oai_dc"})
        pairs = [(collection.count / client.list_records()[0], peers.oaipmh_rate(records)) for _ in range(RUNS)]
    report_runs(f"{collection.name}: ListRecords, against oaipmh", pairs, "records/s", "≥ 4×")


def by_cores(collection: Collection) -> None:
    """Report the first harvest on all cores against one, and how much of its work only the one writer can do."""
    pairs, cores = [], len(os.sched_getaffinity(0))
    for _ in range(RUNS):
        with _one_core():
            alone = collection.count / collection.first_harvest().seconds
        pairs.append((collection.count / collection.first_harvest().seconds, alone))
    report_runs(f"{collection.name}: first harvest on {cores} cores, against 1", pairs, "records/s", "")
    with _one_core():
        serial = _serial_share(collection)
    line(f"{collection.name}: share of the work that is neither mapping nor indexing", f"{serial:.0%}", "", "", "")


@contextmanager
def _one_core() -> Iterator[None]:
    cores = os.sched_getaffinity(0)
    os.sched_setaffinity(0, {min(cores)})
    try:
        yield
    finally:
        os.sched_setaffinity(0, cores)


def _serial_share(collection: Collection) -> float:
    collection.add()
    mapping, read = 0.0, MapperPool.read

    def timed(*arguments: Any, **named: Any) -> Any:
        nonlocal mapping
        began = time.thread_time()
        try:
            return read(*arguments, **named)
        finally:
            mapping += time.thread_time() - began

    with Catalogue(Settings(collection.home)) as catalogue, patch.object(MapperPool, "read", timed):
        began = time.process_time()
        perform(catalogue, Job("p"))
        harvesting = time.process_time() - began
        indexing.catch_up(catalogue)
        return (harvesting - mapping) / (time.process_time() - began)
