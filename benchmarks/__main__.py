"""Run the benchmarks, and print each figure beside its peer's. Linux only: memory is read from /proc."""

from __future__ import annotations

import argparse
import itertools
import os
import statistics
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from benchmarks import peers
from benchmarks.measures import Client, milliseconds, p95, query_mix
from benchmarks.processes import PARTNER, Cost, environment, listening, measure, unioncat
from unioncat.catalogue import Catalogue, reading
from unioncat.index.analysis import indexed_text
from unioncat.settings import Settings

SERVE = "serve", "--port", "0", "--no-schedule"


@dataclass(frozen=True)
class Loaded:
    home: Path
    count: int
    harvest: Cost
    export: Cost


def report(what: str, ours: float, peer: float, unit: str, reach: str, *, inverse: bool = False) -> None:
    ratio = peer / ours if inverse else ours / peer
    print(f"| {what} | {ours:,.0f} {unit} | {peer:,.0f} {unit} | {ratio:.2f}× | {reach} |", flush=True)


def load(home: Path, count: int, url: str) -> Loaded:
    measure(unioncat(home, "source", "add", "p", url))
    return Loaded(
        home, count, measure(unioncat(home, "harvest")), measure(unioncat(home, "export", "--format", "jsonl"))
    )


def against_peers(small: Loaded, url: str) -> None:
    sickle = peers.sickle_rate(url)
    report("first harvest, against Sickle", small.count / small.harvest.seconds, sickle, "records/s", "≥ 0.5×")
    again = measure(unioncat(small.home, "harvest", "--full"))
    report("unchanged full harvest, against Sickle", small.count / again.seconds, sickle, "records/s", "≥ 1×")
    with Catalogue(Settings(small.home)) as catalogue:
        oaipmh = peers.oaipmh_rate(reading.every(catalogue))
    with listening(unioncat(small.home, *SERVE), small.home / "log") as address:
        Client(address).page({"metadataPrefix": "oai_dc"})
        report(
            "ListRecords, against oaipmh", small.count / Client(address).list_records()[0], oaipmh, "records/s", "≥ 3×"
        )


def growth(small: Loaded, large: Loaded) -> None:
    for job in ("harvest", "export"):
        few, many = getattr(small, job), getattr(large, job)
        sizes = f"{large.count:,} against {small.count:,}"
        each = many.seconds / large.count * 1e6, few.seconds / small.count * 1e6
        report(f"{job}, time a record, {sizes}", *each, "µs", "≤ 1.3×")
        report(f"{job}, peak memory, {sizes}", many.megabytes, few.megabytes, "MB", "≤ 1.3×, under 1 GB")
        report(f"{job}, the same without mapped files", many.allocated, few.allocated, "MB", "")
    size = {name: sum(f.stat().st_size for f in large.home.glob(files) if f.is_file()) / large.count
            for name, files in (("store", "catalogue.db*"), ("index", "index/**/*"))}  # fmt: skip
    print(f"| disk a record | store {size['store']:,.0f} bytes, index {size['index']:,.0f} bytes | | | |")


def serving(large: Loaded, small_url: str, search_url: str | None) -> None:
    with Catalogue(Settings(large.home)) as catalogue:
        queries = query_mix(list(itertools.islice(reading.every(catalogue), 2000)))
        fts5 = peers.Fts5(large.home / "fts5.db", reading.every(catalogue))
    peer = p95(lambda text: fts5.search([indexed_text([word]) for word in text.split()]), queries)
    with listening(unioncat(large.home, *SERVE), large.home / "log") as address:
        client = Client(address)
        ends = client.list_records()[1], {"metadataPrefix": "oai_dc"}
        last, first = (statistics.median(milliseconds(partial(client.page, end)) for _ in range(9)) for end in ends)
        report("last page, against the first", last, first, "ms", "≤ 1.5×")
        p95(client.search, queries)
        idle = p95(client.search, queries * 3)
        report("search p95, times faster than FTS5", idle, peer, "ms", "≥ 10×", inverse=True)
        measure(unioncat(large.home, "source", "add", "more", small_url))
        with subprocess.Popen(
            unioncat(large.home, "harvest", "more"), stdout=subprocess.DEVNULL, env=environment()
        ) as run:
            busy = p95(client.search, itertools.takewhile(lambda _: run.poll() is None, itertools.cycle(queries)))
        report("search p95 during a harvest, against idle", busy, idle, "ms", "≤ 3×, no errors")
    if search_url:
        server = {"UNIONCAT_SEARCH_URL": search_url, "UNIONCAT_SEARCH_NAME": "unioncat-bench"}
        built = measure(unioncat(large.home, "reindex"), **server)
        with listening(unioncat(large.home, *SERVE), large.home / "log", **server) as address:
            p95(Client(address).search, queries)
            what = f"Elasticsearch search p95, times faster than FTS5 (reindexed in {built.seconds:,.0f} s)"
            report(what, p95(Client(address).search, queries * 3), peer, "ms", "", inverse=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--small", type=int, default=100_000)
    parser.add_argument("--large", type=int, default=1_000_000, help="0 leaves out the measures at scale")
    parser.add_argument("--no-serving", action="store_true", help="leave out paging and search at scale")
    options = parser.parse_args()
    if not PARTNER.exists():
        sys.exit("The benchmarks need ../shared/tools/partner.py.")
    print("| measure | unioncat | peer | ratio | goal |\n|---|---|---|---|---|")
    with tempfile.TemporaryDirectory(prefix="unioncat-bench-") as name:
        folder = Path(name)
        with listening([sys.executable, PARTNER, "--records", str(options.small)], folder / "small.log") as address:
            small = load(folder / "small", options.small, f"{address}/oai")
            against_peers(small, f"{address}/oai")
            if options.large:
                with listening([sys.executable, PARTNER, "--records", str(options.large)], folder / "large.log") as big:
                    large = load(folder / "large", options.large, f"{big}/oai")
                growth(small, large)
                if not options.no_serving:
                    serving(large, f"{address}/oai", os.environ.get("UNIONCAT_TEST_SEARCH_URL"))


main()
