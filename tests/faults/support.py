"""The real command in a process that comes to harm, a link that can be cut, and what must hold afterwards."""

import itertools
import multiprocessing
import os
import resource
import select
import signal
import socket
import socketserver
import sys
import threading
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

from tests.harvester.partner import Item, Partner, identifier
from tests.support import harvest
from unioncat import cli
from unioncat.catalogue import indexing, listing, reading, search, sources
from unioncat.index import parse
from unioncat.query import Query
from unioncat.source import MappingVersion, Source

MAPPING = "extends: oai-dc\npublic_if: {rights: open}\n"
OPEN, CLOSED = "<dc:rights>open</dc:rights>", "<dc:rights>closed</dc:rights>"

# Forking from a process that has done the imports makes each command cost a tenth of a fresh start.
PROCESSES = multiprocessing.get_context("forkserver")
_LAZY = "unioncat.manage.operator_actions unioncat.index.embedded alembic.command httpcore psycopg"
PROCESSES.set_forkserver_preload(
    [__name__, *_LAZY.split(), "sqlalchemy.dialects.sqlite", "sqlalchemy.dialects.postgresql"]
)
_COUNTED = tuple(str(Path(cli.__file__).parents[1] / part) for part in ("store", "index", "catalogue", "ingest"))


def archive(count=60, page_size=6):
    """Every seventh record is restricted."""
    partner = Partner(0, page_size)
    for n in range(1, count + 1):
        partner.items[identifier(n)] = Item(f"題本第{n}件", raw=OPEN) if n % 7 else Item(f"內部題本{n}", raw=CLOSED)
    return partner


def open_titles(partner):
    return {key: title for key, title in partner.titles().items() if OPEN in partner.items[key].raw}


def add(catalogue, partner):
    sources.add(catalogue, Source("a", partner.url), MappingVersion("own.yaml", MAPPING))


def recover(catalogue, full=False):
    assert harvest(catalogue, "a", full=full).outcome == "ok"
    indexing.catch_up(catalogue)


def found(catalogue, text):
    return search.search(catalogue, Query(parse(text), size=200))


def public(catalogue):
    """The published titles, checked for what must hold at any moment: nothing is doubled or wrongly public."""
    listed = [each.record for each in listing.page(catalogue, listing.Window(), 100_000) if each.record]
    titles = {record.source_id: record.title for record in reading.every(catalogue)}
    assert sorted(record.source_id for record in listed) == sorted(titles)
    assert not [title for title in titles.values() if "內部" in title]
    return titles


def assert_whole(catalogue, expected):
    """The store and the index both hold exactly these records."""
    assert public(catalogue) == expected
    assert indexing.lag(catalogue) == 0
    results = found(catalogue, "題本")
    assert results.total == len(expected)
    assert all(expected[hit.source_id] == hit.title for hit in results.hits)
    assert len(results.hits) == min(len(expected), 200)
    assert found(catalogue, "內部").total == 0


@dataclass
class Ending:
    status: int
    said: str
    steps: int


def unioncat(settings, *words, kill_at=None, file_bytes=None):
    """Run the command. `kill_at` counts the calls made in the store, the index and the catalogue."""
    output = settings.home.parent / "output.txt"
    names = "home", "database_url", "search_url", "search_name"
    variables = {f"UNIONCAT_{name.upper()}": str(getattr(settings, name)) for name in names}
    steps = PROCESSES.RawValue("q")
    process = PROCESSES.Process(target=_command, args=(words, variables, output, kill_at, file_bytes, steps))
    process.start()
    process.join(120)
    process.kill()
    said = output.read_text()
    assert "Traceback" not in said
    assert "unexpected fault" not in said
    return Ending(process.exitcode, said, steps.value)


def _command(words, variables, output, kill_at, file_bytes, steps):
    calls = itertools.count(1)

    def count(frame, event, _):
        if frame.f_code.co_filename.startswith(_COUNTED):
            steps.value = step = next(calls)
            if step == kill_at:
                os.kill(os.getpid(), signal.SIGKILL)

    with output.open("w") as file:
        os.dup2(file.fileno(), 1)
        os.dup2(file.fileno(), 2)
    os.environ.update(variables)
    if file_bytes:
        resource.setrlimit(resource.RLIMIT_FSIZE, (file_bytes, file_bytes))
    sys.argv = ["unioncat", *map(str, words)]
    threading.settrace(count)
    sys.settrace(count)
    cli.main()


class Link(socketserver.ThreadingTCPServer):
    """A loopback proxy to a test server. Cutting it is the server's loss to us, and to nobody else."""

    daemon_threads = True

    def __init__(self, host, port):
        super().__init__(("127.0.0.1", 0), None)
        self.target, self.port = (host, port), self.server_address[1]
        self.up, self._open = True, set()

    def finish_request(self, near, _):
        if not self.up:
            return
        with suppress(OSError), socket.create_connection(self.target) as far:
            self._open.add(near)
            for end in (near, far):
                end.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            while data := (ready := select.select([near, far], [], [])[0][0]).recv(65536):
                (far if ready is near else near).sendall(data)

    def cut(self):
        self.up = False
        while self._open:
            with suppress(OSError):
                self._open.pop().shutdown(socket.SHUT_RDWR)


@contextmanager
def link_to(host, port):
    with Link(host, port) as link:
        threading.Thread(target=link.serve_forever, args=(0.01,), daemon=True).start()
        try:
            yield link
        finally:
            link.shutdown()
            link.cut()
