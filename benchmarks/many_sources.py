"""Pages that list every collection, when each source has a mapping of its own."""

from __future__ import annotations

import statistics
from functools import partial
from pathlib import Path

from benchmarks.measures import Client, milliseconds
from benchmarks.processes import SERVE, listening, unioncat
from benchmarks.report import line, report
from unioncat.catalogue import Catalogue, indexing, sources
from unioncat.jobs.job import Job, perform
from unioncat.settings import Settings
from unioncat.source import MappingVersion, Source

PAGES = {"home page": ("/", {}), "search page": ("/search", {"q": "檔案"}), "ListSets": ("/oai", {"verb": "ListSets"})}
_FIELDS = "".join(f"  欄位{n}: {{en: Field {n}, length: 50}}\n" for n in range(60))


def many_sources(folder: Path) -> None:
    home, table = folder / "many", folder / "many.csv"
    table.write_text("欄位0,欄位1\n" + "".join(f"{n},檔案{n}\n" for n in range(5)), "utf-8")
    times: dict[tuple[str, int], float] = {}
    for before, count in ((0, 20), (20, 100), (100, 500)):
        with Catalogue(Settings(home)) as catalogue:
            for n in range(before, count):
                text = f'title: 第{n}館\nid: "{{欄位0}}"\nfields:\n{_FIELDS}common: {{title: "{{欄位1}}"}}\n'
                sources.add(catalogue, Source(f"s{n}", str(table)), MappingVersion(f"s{n}.yaml", text))
                perform(catalogue, Job(f"s{n}"))
            indexing.catch_up(catalogue)
        with listening(unioncat(home, *SERVE), home / "log") as address:
            Client(address).get("/healthz")
            calls = {page: partial(Client(address).get, path, **arguments) for page, (path, arguments) in PAGES.items()}
            first = max(map(milliseconds, calls.values()))
            times |= {(page, count): statistics.median(map(milliseconds, [call] * 31)) for page, call in calls.items()}
    for page in PAGES:
        report(f"{page} with 100 mappings, against 20", times[page, 100], times[page, 20], "ms", "≤ 3×")
    at_500 = ", ".join(f"{times[page, 500]:.0f}" for page in PAGES)
    line("the same three with 500 mappings", f"{at_500} ms; at most {first:,.0f} ms when first asked", "", "", "quick")
