import json
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest


@pytest.fixture
def webhook():
    """A receiver on loopback. It gives the answers in `statuses` first, and keeps what it accepted in `bodies`."""

    class Handler(BaseHTTPRequestHandler):
        def do_POST(self):
            body = json.loads(self.rfile.read(int(self.headers["Content-Length"])))
            status = server.statuses.pop(0) if server.statuses else 204
            if status == 204:
                server.bodies.append(body)
            self.send_response(status)
            self.end_headers()

        def log_message(self, *_):
            """Keep the test output clean."""

    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        server.url, server.bodies, server.statuses = f"http://127.0.0.1:{server.server_port}/secret", [], []
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        yield server
        server.shutdown()
