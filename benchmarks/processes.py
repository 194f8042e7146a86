"""Starting and measuring the processes that take part."""

from __future__ import annotations

import os
import re
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

SHARED = Path(__file__).parents[2] / "shared"
PARTNER = SHARED / "tools/partner.py"
SERVE = "serve", "--port", "0", "--no-schedule"
Words = list[str | Path]


@dataclass(frozen=True)
class Cost:
    seconds: float
    megabytes: float  # the peak resident memory of the process and its children together
    allocated: float  # the same without mapped files, which the kernel takes back when it needs to


def unioncat(home: Path, *words: str) -> Words:
    return [sys.executable, "-m", "unioncat", "--home", home, *words]


def environment(**settings: str) -> dict[str, str]:
    """The embedded engines, whatever the shell has set, unless a measure asks for a server; and cached bytecode."""
    left_out = "UNIONCAT_", "PYTHONDONTWRITEBYTECODE"
    return {name: value for name, value in os.environ.items() if not name.startswith(left_out)} | settings


def _kilobytes(pid: int, kind: str) -> int:
    try:
        own = re.search(rf"{kind}:\s*(\d+)", Path(f"/proc/{pid}/status").read_text())
        children = [
            int(c) for task in Path(f"/proc/{pid}/task").iterdir() for c in (task / "children").read_text().split()
        ]
    except OSError:
        return 0
    return (int(own[1]) if own else 0) + sum(_kilobytes(child, kind) for child in children)


def measure(words: Words, **settings: str) -> Cost:
    began, peaks = time.perf_counter(), {"VmRSS": 0, "RssAnon": 0}
    with (
        tempfile.TemporaryFile("w+") as said,
        subprocess.Popen(words, stdout=subprocess.DEVNULL, stderr=said, env=environment(**settings)) as process,
    ):
        while process.poll() is None:
            peaks = {kind: max(peak, _kilobytes(process.pid, kind)) for kind, peak in peaks.items()}
            with suppress(subprocess.TimeoutExpired):
                process.wait(0.1)
        if process.returncode:
            said.seek(0)
            sys.exit(f"failed: {' '.join(map(str, words))}\n{said.read()}")
    return Cost(time.perf_counter() - began, peaks["VmRSS"] / 1024, peaks["RssAnon"] / 1024)


@contextmanager
def listening(words: Words, log: Path, **settings: str) -> Iterator[str]:
    """Run a server, and give the first address that it prints."""
    with (
        log.open("w") as file,
        subprocess.Popen(words, stdout=file, stderr=file, env=environment(**settings)) as server,
    ):
        try:
            while not (address := re.search(r"(http://127\.0\.0\.1:\d+)/", log.read_text())):
                if server.poll() is not None:
                    sys.exit(log.read_text())
                time.sleep(0.2)
            yield address[1]
        finally:
            server.terminate()
