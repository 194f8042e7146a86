"""What only a search server can do wrong."""

import json
import socket
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import httpx
import pytest

from tests.index.support import Log, find, generations, place, record
from unioncat.errors import UnavailableError, UsageError
from unioncat.index import Change, open_index


@pytest.fixture
def where(tmp_path):
    with place("elasticsearch", tmp_path) as where:
        yield where


@pytest.fixture
def server(where):
    with httpx.Client(base_url=where["url"], trust_env=False, timeout=60) as client:
        yield client


def test_a_server_that_is_down_is_unavailable(tmp_path):
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        index = open_index(tmp_path, f"http://reader:secret@127.0.0.1:{deaf.getsockname()[1]}")
        for attempt in (lambda: find(index), lambda: index.follow(Log(), "c"), lambda: index.checkpoint("c")):
            with pytest.raises(UnavailableError, match=r"cannot be reached.*refused") as raised:
                attempt()
            assert "secret" not in str(raised.value)


@pytest.mark.parametrize("options", [{"url": "127.0.0.1"}, {"url": "http://127.0.0.1:1", "name": "*"}])
def test_wrong_settings_are_a_usage_error(tmp_path, options):
    with pytest.raises(UsageError):
        open_index(tmp_path, **options)


def test_a_refused_record_holds_the_checkpoint(where, server):
    index, log = open_index(**where), Log(record("one"))
    index.follow(log, "c")
    server.put(f"/{where['name']}/_settings", json={"blocks.write": True}).raise_for_status()
    log.add(record("two"))
    with pytest.raises(UnavailableError, match=r"refused a record.*blocked"):
        index.follow(log, "c")
    assert index.checkpoint("c") == 1


def test_an_index_deleted_in_mid_run_is_rebuilt_by_the_next(where, server):
    index, log = open_index(**where), Log(record("one"), record("two"))

    def deleting(after):
        yield from log.changes
        server.delete(f"/{generations(where)[0]}").raise_for_status()

    with pytest.raises(UnavailableError):
        index.follow(deleting, "c")
    assert generations(where) == []
    index.follow(log, "c")
    assert find(index) == ["one", "two"]


def test_a_late_write_does_not_undo_a_newer_one(where):
    index = open_index(**where)
    index.follow(lambda _: [Change(9, "one", record("one", "新")), Change(3, "one", record("one", "舊"))], "c")
    assert (find(index, "新"), find(index, "舊")) == (["one"], [])


def test_an_offset_beyond_the_result_window(where):
    index = open_index(**where)
    index.follow(Log(*(record(f"r{n}") for n in range(10_010))), "c")
    assert find(index, offset=10_003, size=2) == ["r10003", "r10004"]


def test_what_a_busy_server_turns_away_is_sent_again(where, server):
    """A relay before the real server refuses the first bulk request whole, and the first item of the second."""
    bulk_sizes, credentials = [], set()

    class Relay(BaseHTTPRequestHandler):
        def relay(self):
            credentials.add(self.headers["Authorization"])
            body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
            bulk = "_bulk" in self.path
            bulk_sizes.extend([body.count(b"\n") // 2] * bulk)
            status, answer = 429, {}
            if not (bulk and len(bulk_sizes) == 1):
                partly = bulk and len(bulk_sizes) == 2
                body = body.split(b"\n", 2)[2] if partly else body
                reply = server.request(
                    self.command, self.path, content=body, headers={"Content-Type": "application/json"}
                )
                status, answer = reply.status_code, reply.json()
                if partly:
                    answer["items"].insert(0, {"index": {"status": 429, "error": {"type": "rejected_execution"}}})
            self.send_response(status)
            self.send_header("Content-Type", "application/json")
            self.send_header("X-Elastic-Product", "Elasticsearch")
            self.end_headers()
            self.wfile.write(json.dumps(answer).encode())

        do_GET = do_PUT = do_POST = relay

    with ThreadingHTTPServer(("127.0.0.1", 0), Relay) as relay:
        threading.Thread(target=relay.serve_forever, args=(0.05,), daemon=True).start()
        try:
            index = open_index(**where | {"url": f"http://127.0.0.1:{relay.server_port}"}, username="u", password="p")
            index.follow(Log(record("one"), record("two"), record("three")), "c")
        finally:
            relay.shutdown()
    assert (bulk_sizes, credentials) == ([3, 3, 1], {"Basic dTpw"})
    assert find(open_index(**where)) == ["one", "two", "three"]
