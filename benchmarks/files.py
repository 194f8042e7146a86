"""Sources that are files: one large finding aid, and a table that has not changed."""

from __future__ import annotations

from pathlib import Path

from benchmarks import inputs
from benchmarks.processes import measure, unioncat
from benchmarks.report import line, report

RECORDS = 50_000


def finding_aid(folder: Path) -> None:
    home, file = folder / "aid", folder / "aid.xml"
    inputs.write_finding_aid(file, RECORDS)
    measure(unioncat(home, "source", "add", "p", str(file), "--mapping", "ead"))
    costs = {"first harvest": measure(unioncat(home, "harvest"))}
    file.write_text(file.read_text("utf-8").replace("<unitid>F/1<", "<unitid>F/1a<"), "utf-8")
    costs["harvest after one change"] = measure(unioncat(home, "harvest"))
    for what, cost in costs.items():
        name = f"EAD of {RECORDS:,} components, {file.stat().st_size / 1e6:.0f} MB: {what}"
        line(name, f"{cost.megabytes:,.0f} MB, {cost.seconds:.0f} s", "", "", "≤ 400 MB")


def unchanged_table(folder: Path) -> None:
    home, file = folder / "table", folder / "table.csv"
    inputs.write_table(file, RECORDS)
    measure(unioncat(home, "source", "add", "p", str(file)))
    first, again = (measure(unioncat(home, "harvest")).seconds for _ in range(2))
    report(f"unchanged CSV of {RECORDS:,} rows, against its first harvest", again, first, "s", "≤ 0.15×")
